"""A saved reading changes nothing until it is edited, and then each table obeys its own section."""

import re
from pathlib import Path

import pytest

import exactcg
from exactcg.testing import claim_tests

TABLE = "\\begin{table}\\caption{%s}\\begin{tabular}{cc}%s\\end{tabular}\\end{table}"
CYCLIC = r"M&d\\48&0.639\\64&0.563"
SAMPLES = sorted(set((Path(__file__).parents[1] / "data" / "meanings").glob("*-true.*")))


@pytest.fixture
def paper(table):
    return table(TABLE % ("Optimal codes in $R^4$", CYCLIC), TABLE % ("Abelian codes in $R^4$", CYCLIC), name="p.tex")


@pytest.fixture
def saved(run, paper, tmp_path):
    assert run("read", paper, "--save", tmp_path / "reading.toml")[0] == 0
    return tmp_path / "reading.toml"


def edit(path, number, key, value):
    head, section = path.read_text().split(f"[table.{number}]")
    path.write_text(f"{head}[table.{number}]" + re.sub(rf"(?m)^{key} = .*", f"{key} = {value}", section, count=1))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_an_unedited_reading_changes_nothing(sample, tmp_path):
    first = exactcg.read(sample, save=tmp_path / "reading.toml")
    again = exactcg.read(sample, reading=tmp_path / "reading.toml")
    assert [(claim, claim.meaning) for claim in again.claims] == [(claim, claim.meaning) for claim in first.claims]


def test_following_the_advice_gives_each_table_its_own_meaning(run, paper, saved):
    code, found, _ = run("audit", paper, "--json")
    advice = {each["advice"] for row in found["rows"] for each in row["meanings"] if each["verdict"] == "certified"}
    assert (code, advice) == (
        3,
        {'family = "cyclic" in [table.1] of a reading', 'claim = "achieved" in [table.2] of a reading'},
    )
    for key, value, number in (re.match(r"(\w+) = (\S+) in \[table.(\d)", each).groups() for each in advice):
        edit(saved, number, key, value)
    code, out, _ = run("audit", paper, "--reading", saved)
    assert code == 0
    assert re.search(r"table 1 .* claim optimum.*cyclic.*table 2 .* claim achieved", out.splitlines()[-1])
    edit(saved, 2, "claim", '"optimum"')
    assert [row.verdict[0] for row in exactcg.audit(paper, reading=saved).rows] == [*"ccrr"]


def test_a_section_goes_before_the_flags_and_may_skip_its_table(paper, saved):
    edit(saved, 1, "d", '"squared_distance"')
    edit(saved, 1, "family", '"all"')
    found = exactcg.read(paper, reading=saved, family="cyclic")
    assert [(claim.family, *claim.measures) for claim in found.claims[::2]] == [
        ("all", "squared_distance"),
        ("cyclic", "distance"),
    ]
    edit(saved, 1, "skip", "true")
    found = exactcg.read(paper, reading=saved)
    assert (len(found.claims), found.complete, "skips" in found.unchecked[0]) == (2, True, True)
    assert len(claim_tests(paper, reading=saved).pytestmark[0].args[1]) == 2


def test_a_refused_table_is_saved_so_that_it_can_be_mended(run, table, tmp_path):
    paper = table(*(TABLE % ("Optimal codes", rf"M&d\\20&{d}") for d in ("0.959", "1.240")), name="p.tex")
    code, _, err = run("read", paper, "--save", saved := tmp_path / "reading.toml")
    assert (code, "dimension is not known" in err) == (2, True)
    edit(saved, 1, "dim", 4)
    edit(saved, 2, "dim", 6)
    assert run("audit", paper, "--reading", saved)[0] == 0


def test_saving_again_loses_no_edit(run, paper, saved):
    edit(saved, 1, "family", '"cyclic"')
    edited = saved.read_text()
    run("read", paper, "--reading", saved, "--save", saved)
    assert 'family = "cyclic"' in saved.read_text()
    run("read", paper, "--save", saved)
    assert 'family = "cyclic"' not in saved.read_text()
    assert edited in [copy.read_text() for copy in saved.parent.glob("reading.toml.old-*")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[table.1\n", "not TOML.*line 1"),
        ("version = 2", "version 1, not 2"),
        ('claim = "achieved"', "holds only"),
        ("[table.first]", "no section"),
        ("[table.3]", r"\[table.3\]: there is no such table"),
        ("[table.1]\nfamly = 1", "'famly' is not one of"),
        ("[table.1]\nfamily = 1", r"\[table.1\]: family must be"),
        ('[table.1]\ndim = "four"', "dim must be"),
        ("[table.1]\ndim = 6", "dimension 6 was asked for"),
        ('[table.1]\nskip = "no"', "skip must be"),
        ('[table.1]\ncolumns.d = "far"', "the fields are"),
        ('[table.1]\ncolumns.e = "distance"', "no column is named 'e'"),
        ('[table.2]\ntitle = "Other codes"', "title is now"),
    ],
)
def test_a_bad_reading_names_its_fault(paper, table, text, cause):
    with pytest.raises(exactcg.InputError, match=cause):
        exactcg.read(paper, reading=table(text, name="reading.toml"))

"""Included files, and the second pass that finds what the readers lost."""

import hashlib
import zipfile
from pathlib import Path

import pytest

import exactcg
from exactcg.tables import limits
from exactcg.tables.formats import delimited

GOOD = "\\begin{tabular}{ccc}n&M&d\\\\ 4&10&1.224\\end{tabular}\n"


@pytest.mark.parametrize(
    "lost",
    [
        "\\begin{deluxetable}{cc}\n\\tablehead{\\colhead{$M$} & \\colhead{$d$}}"
        "\n\\startdata\n20 & 1.999\n\\enddata\\end{deluxetable}",
        "\\begin{tabbing}\n$M$ \\= $d$ \\\\\n20 \\> 1.999\n\\end{tabbing}",
        "\\halign{#&#\\cr M&d\\cr 20&$\\sqrt{3}$\\cr}",
        "\\begin{unknown}\n$M$ &\n$d$\\\\\n20 &\n1.999\\\\\n\\end{unknown}",
        "\\begin{unknown}\nNumber of & Minimum \\\\\npoints & distance \\\\\n20 & \\textbf{1.999}$^a$\n\\end{unknown}",
        "\\pgfplotstabletypeset{\nM,d\n20,1.999\n}",
        "\\[\\begin{matrix} M & d \\\\ 20 & 1.999\\end{matrix}\\]",
        "\\begin{verbatim}\nM  d\n20 1.999\n\\end{verbatim}",
        "\\begin{tabular}{cc}$M$&$d_E$\\\\ 20&1.999\\end{tabular}",
        "\\begin{tabular}{ccc}n&M&d\\\\ 4&10&1.224\\\\ \\row{20}{1.999}\\end{tabular}",
        "\\csvautotabular{data.csv}",
        "\\input{missing}",
    ],
)
def test_an_unread_table_of_claims_blocks(table, lost):
    assert not exactcg.read(table(GOOD + lost, name="t.tex")).complete


@pytest.mark.parametrize(
    "harmless",
    [
        "For $M$ points at distance $d$ take $\\begin{pmatrix}1&0\\\\0&1\\end{pmatrix}$, or 1.5 times it.",
        "\\begin{eqnarray} M &=& 10 \\\\ d &=& 2 \\end{eqnarray}",
        "% M & d \\\\ 20 & 1.999",
    ],
)
def test_formulas_are_no_tables(table, harmless):
    assert exactcg.read(table(GOOD + harmless, name="t.tex")).unchecked == []


def test_a_row_that_a_reader_drops_is_found(table, monkeypatch):
    records = delimited._records
    monkeypatch.setattr(delimited, "_records", lambda *given: (row for row in records(*given) if row[0] != 3))
    found = exactcg.read(table("n,M,d", "4,10,1.224", "4,20,1.999", "4,30,0.831"), strict=True)
    assert (len(found.claims), found.complete) == (2, False)
    assert "line 3: the figures in '4,20,1.999'" in found.unchecked[0]


def test_a_sheet_that_the_workbook_does_not_link_is_found(tmp_path):
    path = tmp_path / "t.xlsx"
    path.write_bytes((Path(__file__).parents[1] / "data/typed-tables/header-two-lines-false.xlsx").read_bytes())
    assert exactcg.read(path).complete
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/worksheets/sheet2.xml", archive.read("xl/worksheets/sheet1.xml"))
    assert not exactcg.read(path).complete


def test_included_files_are_followed_and_hashed(table, tmp_path):
    (tmp_path / "parts").mkdir()
    table("\\documentclass{subfiles}\\begin{document}\\input{inner}\\end{document}", name="parts/outer.tex")
    inner = table(GOOD, name="parts/inner.tex")
    (source,) = exactcg.read(table("\\import{parts/}{outer}\n" + GOOD, name="t.tex")).sources
    assert [claim.place.partition(", ")[2] for claim in source.claims] == ["line 1 of parts/inner.tex", "line 2"]
    assert dict(source.included)[str(inner)] == hashlib.sha256(inner.read_bytes()).hexdigest()
    assert source.unchecked == ()


@pytest.mark.parametrize(
    ("name", "cause"), [("../outside", "outside"), ("link", "outside"), ("t", "includes itself"), ("a", "deep")]
)
def test_what_is_not_followed(table, tmp_path, monkeypatch, name, cause):
    monkeypatch.setattr(limits, "INCLUDE_DEPTH", 1)
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper" / "link.tex").symlink_to(table(GOOD, name="outside.tex"))
    table("\\input{b}", name="paper/a.tex")
    table(GOOD, name="paper/b.tex")
    found = exactcg.read(table(GOOD + f"\\input{{{name}}}", name="paper/t.tex"))
    assert (len(found.claims), found.complete, cause in found.unchecked[0]) == (1, False, True)


def test_what_read_prints_reads_back(run, table):
    path = table("M,mod,gen,d^2,cos,squared radii", "100,20,(0 4) (1 2),0.219,0.891,1 / 2; 1 / 2")
    code, out, err = run("read", path, "--claim", "achieved")
    assert (code, "'cos' as cosine" in err) == (0, True)
    assert run("read", table(out, name="again.csv"), "--strict")[:2] == (0, out)


def test_an_ods_file_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    with pytest.raises(exactcg.InputError, match="OpenDocument"):
        exactcg.read(tmp_path / "t.xlsx")

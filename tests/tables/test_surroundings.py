"""The words and the tables around a table: what changes its claims is noticed, and what does not is let pass."""

import json

import openpyxl
import pytest

import exactcg

ROWS = r"M&d\\10&1.224"
PIPES = "|M|d|\n|-|-|\n|20|%s|\n"
FILLER = "Some other words. " * 80


def floated(caption="", rows=ROWS, columns="cc"):
    tabular = f"\\begin{{tabular}}{{{columns}}}{rows}\\end{{tabular}}"
    return f"\\begin{{table}}\\caption{{{caption}\\label{{t}}}}{tabular}\\end{{table}}\n"


@pytest.fixture
def read(table):
    return lambda text, name="t.tex", **options: exactcg.read(table(text, name=name), **options)


def figures(found):
    return [(claim.dim, claim.points, claim.distance.text) for claim in found.claims]


def is_plain(found):
    """Whether the column d is taken for the distance, and for nothing else."""
    return found.complete and found.claims[0].meaning.measure.values == ("distance",)


OUTRIGHT = [
    "Here $d$ is the packing radius.",
    "We denote by $d$ the diameter.",
    "$d$ is the angle between nearest points.",
    "$d$ equals twice the minimum distance.",
    "We report squared distances.",
    "Distances are geodesic.",
    "Values are given in dB.",
    "The radius of the sphere is 2.",
    "The constellations have average energy 2.",
    r"We take $\|x\|=2$.",
]
IMPLIED = [
    "Riemannian distances",
    r"$\ell_1$ distance",
    "Manhattan metric",
    "Halved minimum distances",
    "Distance per dimension",
    "Packing radius $d$",
    r"$d=\min\|x-y\|/2$",
    r"$d=\|x-y\|^2$",
    "Entries are $100d$",
    "Gain over PSK",
    r"Codes ($\times 10^{-1}$)",
    "Codes, times 10",
    "Codes [in dB]",
    "We list $10^2 d$",
    "Loss in distance",
    "$d$ is the density",
]


@pytest.mark.parametrize("caption", OUTRIGHT + IMPLIED)
def test_a_caption_that_changes_the_measure_counts_until_a_flag_overrules_it(read, caption):
    assert not is_plain(read(floated(caption), dim=4))
    assert is_plain(read(floated(caption), dim=4, columns={"d": "distance"}))


@pytest.mark.parametrize("caption", ["$M$ in thousands", "$M$ is the number of pairs of points", "With $2M$ points"])
def test_a_caption_that_changes_the_count_leaves_a_doubt(read, caption):
    assert not read(floated(caption), dim=4).complete
    assert read(floated(caption), dim=4, columns={"M": "points"}).complete


@pytest.mark.parametrize(
    "caption",
    [
        "$d$ denotes the largest possible minimum distance; $M$ is the number of distinct unit vectors",
        "We tabulate distances, and the resulting chordal distance",
        r"$d=\min_{g\in G,\,g\neq I}\|gx-x\|$",
        r"With $\|x\|=1$ and energy $E=1$",
        "Rotation angles are multiples of a step",
        "Codes with high coding gain",
    ],
)
def test_a_plain_caption_passes(read, caption):
    assert is_plain(read(floated(caption), dim=4))


def test_another_column_may_account_for_a_word(read):
    rows = r"M&d&gain (dB)\\10&1.224&0.5"
    assert is_plain(read(floated("Distances, and gain in dB", rows), dim=4))
    assert not is_plain(read(floated("Here $d$ is in dB", rows), dim=4))


@pytest.mark.parametrize("sentence", OUTRIGHT)
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.tex", floated() + "SAID"),
        ("t.tex", r"See Table~\ref{t}. SAID " + FILLER + floated()),
        ("t.md", PIPES % "0.959" + "\nSAID"),
        ("t.html", "<table><tr><th>M<th>d<tr><td>10<td>1.224</table><p>SAID"),
        ("t.csv", "M,d,remark\n10,1.224,SAID"),
    ],
    ids=["after", "reference", "md", "html", "cell"],
)
def test_an_outright_statement_nearby_counts(read, name, text, sentence):
    assert not is_plain(read(text.replace("SAID", sentence), name, dim=4))


@pytest.mark.parametrize(
    "prose",
    [
        "Let $d$ be a divisor of $M$.",
        "The squared distance is linear in the squared radii.",
        "The packing radius is half the minimum distance.",
        "The lattice has minimum norm 2.",
        r"\section{Packings} Here $d$ is the packing radius.",
    ],
)
def test_other_running_text_passes(read, prose):
    assert is_plain(read(floated() + prose, dim=4, strict=True))


@pytest.mark.parametrize(
    ("caption", "rows", "complete"),
    [
        ("More", r"$M\backslash n$&4&6\\10&1.999&1.999", False),
        ("More", r"M&First&Other\\10&1.999&1.999", False),
        ("More", r"M&10&20\\Mine&1.999&$\sqrt3$", False),
        ("Continued", r"30&1.999\\40&1.999", False),
        ("Running times", r"M&Exact&Heuristic\\10&1.999&1.999", True),
        ("Cost", r"M&time (s)\\10&0.12", True),
        ("Distinct groups", r"M&all&tested\\10&120&15.25", True),
        ("Lattices", r"k&$c_k$\\2&0.288", True),
    ],
)
def test_a_second_table_blocks_if_its_figures_may_be_distances(read, caption, rows, complete):
    assert read(floated() + floated(caption, rows), dim=4).complete == complete


@pytest.mark.parametrize("below", [True, False])
def test_captions_between_tables_go_to_the_right_one(read, below):
    pairs = [(PIPES % "0.959", "Table 1: n = 4\n"), (PIPES % "1.240", "Table 2: n = 6\n")]
    text = "\n".join(part for pair in pairs for part in (pair if below else pair[::-1]))
    assert figures(read(text, "t.md")) == [(4, 20, "0.959"), (6, 20, "1.240")]


def test_a_subfloat_has_its_own_caption(read):
    tables = "".join(rf"\subfloat[$n={dim}$]{{\begin{{tabular}}{{cc}}{ROWS}\end{{tabular}}}}" for dim in (4, 6))
    assert [claim.dim for claim in read(rf"\begin{{table}}\caption{{Codes}}{tables}\end{{table}}").claims] == [4, 6]


def test_a_dimension_centred_between_rules_is_not_continued_from_above(read):
    with pytest.raises(exactcg.InputError, match="blank after a rule"):
        read(floated(rows=r"n&M&d\\4&10&1.224\\\hline &10&1.414\\6&20&1.240\\&30&1.133"))
    ruled = floated(rows=r"n&M&d\\4&10&1.224\\\hline &20&0.959\\\hline 6&20&1.240")
    assert [claim.dim for claim in read(ruled).claims] == [4, 4, 6]


@pytest.mark.parametrize("columns", [r"r@{00\quad}l", "c>{$}c<{^2$}", r"c>{$}c<{\times10$}"])
def test_a_column_specification_that_prints_figures_is_refused(read, columns):
    with pytest.raises(exactcg.InputError, match="column specification"):
        read(floated(columns=columns), dim=4)


def test_one_that_only_makes_space_is_not(read):
    columns = r"@{}>{\columncolor[gray]{0.9}}c@{\hspace{2em}}>{$}c<{$}!{\vrule width 1pt}"
    assert figures(read(floated(columns=columns), dim=4)) == [(4, 10, "1.224")]


@pytest.mark.parametrize("cell", [r"\SI{1.224}{}", r"\qty{1.224}{}", r"1.224\rlap{$^*$}"])
def test_dressed_figures(read, cell):
    assert figures(read(floated("In Euclidean 4-space", rf"M&chordal distance\\10&{cell}"))) == [(4, 10, "1.224")]


def test_siunitx_angles_and_mathml(read):
    assert read(floated(rows=r"M&$\theta$\\10&\ang{75.52}"), dim=4).claims[0].angle_degrees.text == "75.52"
    square = '<math alttext="d^{2}"><msup><mi>d</mi><mn>2</mn></msup></math>'
    (claim,) = read(f"<table><tr><th>M<th>{square}<tr><td>10<td>1.500</table>", "t.html", dim=4).claims
    assert claim.squared_distance.text == "1.500"


def test_a_minus_sign_is_part_of_a_name(read):
    assert read(floated(rows=r"M&$-d$\\10&1.224"), dim=4).claims == []


@pytest.mark.parametrize("rest", ["\n- M = 20, d = 1.999\n", "\n|M\\n|4|6|\n|-|-|-|\n|20|1.999|1.999|\n"])
def test_figures_after_a_markdown_table_are_listed(read, rest):
    assert len(read(PIPES % "0.959" + rest, "t.md", dim=4).unchecked) == 1


@pytest.mark.parametrize("more", [{"M": 20, "d": 1.999}, {"distances": {"20": 1.999}}])
def test_figures_beside_the_rows_of_a_json_object_block(read, more):
    assert not read(json.dumps({"rows": [{"M": 10, "d": 1.224}], **more}), "t.json", dim=4).complete


def test_a_json_description_counts(read):
    text = json.dumps({"about": "Distances are squared.", "rows": [{"M": 10, "d": 1.224}]})
    assert not is_plain(read(text, "t.json", dim=4))


@pytest.mark.parametrize("where", ["comment", "sheet", "format"])
def test_a_workbook_may_change_a_column_outside_its_cells(tmp_path, where):
    book = openpyxl.Workbook()
    book.active.append(["n", "M", "d"])
    book.active.append([4, 10, 1.224])
    if where == "comment":
        book.active["C1"].comment = openpyxl.comments.Comment("squared", "")
    elif where == "sheet":
        book.create_sheet("Notes").append(["d is the squared distance"])
    else:
        book.active["C2"].number_format = '0.000" dB"'
    book.save(tmp_path / "t.xlsx")
    if where == "format":
        with pytest.raises(exactcg.InputError, match="dB"):
            exactcg.read(tmp_path / "t.xlsx")
    else:
        assert exactcg.read(tmp_path / "t.xlsx").claims[0].meaning.measure.values == ("distance", "squared_distance")

"""Text pasted from a PDF, and what MATLAB and pandas print."""

import json

import pytest

import exactcg
from exactcg.tables import formats
from exactcg.tables.notation.names import Names

CODES = [(4, 20, "0.959"), (4, 100, "0.468")]
PROSE = "We ran the search for several orders, M, and the distance, d, took 0.5 seconds for 100 points."


def figures(found):
    return [(claim.dim, claim.points, claim.distance and claim.distance.text) for claim in found.claims]


def words(path):
    return [(table.titles, table.notes) for table in formats.load(str(path), Names())[0].tables]


PASTED = {
    "layout": "Table 2: Codes in R4.\n  M  dmin   Group\n      20   0.959     Z20\n      100  0.468   Z5 × Z20\n\n7",
    "viewer": "Table 2: Codes in R4.\nOrder M Minimum distance Group\n20 0.959 Z20\n100 0.468 Z5 × Z20\n7",
    "caption below": "M dmin\n20 0.959\n100 0.468\nTabela 2: Codes in R4.",
    "caption in lines": "TABLE II\n  O PTIMUM C ODES\n  IN R4\n\nM    d\n20   0.959\n100  0.468",
    "scripts": "Table 2: Codes in R\n4\n.\nM d\nmin\n20 0.959\n100 0.468",
    "blank cell": "In R^4:\nM    Group   d\n20           0.959\n100  Z5xZ20  0.468",
    "tiers": "In R^4:\n\nNumber of   Minimum\n points     distance\n   20        0.959\n  100        0.468",
    "by rows": "Table 2: Codes in R4.\nM\n\ndmin\n\n20\n\n0.959\n\n100\n\n0.468\n\n7",
    "by columns": "Table 2: Codes in R4.\nM\n20\n100\n\ndmin\n0.959\n0.468\n\n7",
    "names first": "\nM\n\nTable 2: Codes in R4.\ndmin\n\n20\n100\n\n0.959\n0.468\n\n7",
    "two pages": "Table 2: Codes in R4.\nM  d\n20  0.959\n\n7\n\fA Journal of Things to Come\nM  d\n100  0.468",
    "no second header": "Table 2: Codes in R4.\nM  d\n20  0.959\n\n7\n\fA Journal of Things to Come\n100  0.468",
    "continued": "Table 2: Codes in R4.\nM  d\n20  0.959\n\nTable 2 (continued)\nM  d\n100  0.468",
    "transposed": "Table 2: Codes in R4.\nM 20 100\nMinimum distance 0.959 0.468",
    "one dimension": "n M d\n4 20 0.959\n100 0.468",
    "one blank": "In R^4:\nM Group d\n20 0.959\n100 Z5xZ20 0.468",
    "section": "Table 2: Codes.\nM    d\nn = 4\n20   0.959\n100  0.468",
}


@pytest.mark.parametrize("text", PASTED.values(), ids=PASTED)
def test_a_table_among_prose(table, text):
    found = exactcg.read(table("5. Results", PROSE, "", text, "", PROSE, name="t.txt"))
    assert (figures(found), found.unchecked) == (CODES, [])


def test_each_table_has_its_own_words(table):
    first, second = "Table 1: Cyclic codes in R4.", "Table 2: Codes in R6, truncated to three places."
    lines = ["5. Results", PROSE, "M d", "20 0.959", first, "Fonte: a search.", "M d2min", "10 2.000"]
    path = table(*lines, "Table 2: Codes in R6, trun-", "cated to three places.", "Note that it is slow.", name="t.txt")
    assert words(path) == [([first, "5. Results"], ["Fonte: a search."]), ([second, "5. Results"], [])]
    assert exactcg.read(path).claims[1].squared_distance.text == "2.000"


def test_the_sentence_before_is_the_title(table):
    path = table("It is slow. It is exact. We ran it. The codes in R^4 are:", "M d", "20 0.959", name="t.txt")
    assert words(path) == [(["The codes in R^4 are:"], [])]


def test_vectors_and_unknown_names_in_single_spaces(table):
    row = "100 0.468 (0.757, 0.653) (0, 20), (5, 10) 0.400 12.5 found by search"
    found = exactcg.read(table("M dmin Radii Generators Lower bound CPU time (s) Comment", row, name="t.txt"))
    assert found.to_csv().splitlines()[1] == "4,100,0.468,0.757 0.653,,(0 20) (5 10),,all,optimum"


def test_a_tier_over_groups_of_columns(table):
    lines = ["TABLE I", "OPTIMUM CODES", "", "R^4 R^6", "M d bound d bound", "10 1.224 1.474 1.414 1.820"]
    found = exactcg.read(path := table(*lines, name="t.txt"))
    assert (figures(found), words(path)) == ([(4, 10, "1.224"), (6, 10, "1.414")], [(["TABLE I OPTIMUM CODES"], [])])


def test_a_page_of_two_columns(table):
    text = "we ran the search for each of the orders"
    left = [text, text, text, "", "Table 1: Codes in R4.", "M    d", "20   0.959", "100  0.468"]
    found = exactcg.read(table(*(f"{line:46}{text}" for line in left), name="t.txt"))
    assert (figures(found), found.unchecked) == (CODES, [])


def test_a_raised_two_is_a_square(table):
    (claim,) = exactcg.read(table("           2", "n   M     d", "4   20    0.921", name="t.txt")).claims
    assert (claim.distance, claim.squared_distance.text) == (None, "0.921")


MATLAB = """>> T = table(n, M, dmin)

T =

  2×5 <a href="matlab:helpPopup table" style="font-weight:bold">table</a>

    <strong>n</strong>     <strong>M</strong>     <strong>dmin</strong>         radii            group
    _    ___    _____    ______________    ____________

    4     20    0.959    0.678    0.734    {'Z20'     }
    4    100    0.468    0.757    0.653    {'Z5 x Z20'}
"""
PRINTED = {
    "matlab": MATLAB,
    "old matlab": "T = \n\n    n     M     dmin\n    _    ___    _____\n\n    4     20    0.959\n    4    100    0.468",
    "column vectors": ">> M = [20; 100], d = [0.959 0.468]'\nn =\n  4\n  4\nM =\n  20\n  100\nd =\n  0.959\n  0.468",
    "wrapped matrix": "n M dmin\n  Columns 1 through 2\n\n  4  20\n  4  100\n\n  Column 3\n\n  0.959\n  0.468",
    "vectors": ">> n\nn =\n\n   4   4\n\nM =\n\n   20   100\n\ndmin =\n\n   0.959   0.468",
    "tabs": ">> run\nn\tM\tdmin\n4\t20\t0.959\n4\t100\t0.468\n>>",
    "frame": "Out[3]:\n   n    M  min distance\n0  4   20         0.959\n1  4  100         0.468\n[2 rows x 3 columns]",
    "sorted frame": "    n    M  d_min\n17  4   20  0.959\n12  4  100  0.468",
    "unindented frame": "n M d_min\n0 4 20 0.959\n1 4 100 0.468",
    "named index": "       d_min\nn M         \n4 20   0.959\n  100  0.468",
    "wrapped frame": "   n    M  \\\n0  4   20   \n1  4  100   \n\n   d_min  \n0  0.959  \n1  0.468  ",
    "missing": "   n    M  d_min  bound\n0  4   20  0.959    NaN\n1  4  100  0.468  0.476",
    "to_csv": ",n,M,d_min\n0,4,20,0.959\n1,4,100,0.468",
    "to_markdown": "|    | n | M | d_min |\n|---:|--:|--:|--:|\n| 0 | 4 | 20 | 0.959 |\n| 1 | 4 | 100 | 0.468 |",
    "to_latex": "\\begin{tabular}{lrrr} & n & M & d \\\\\n0 & 4 & 20 & 0.959 \\\\\n1 & 4 & 100 & 0.468 \\end{tabular}",
}
ROWS = [{"n": 4, "M": 20, "d": 0.959}, {"n": 4, "M": 100, "d": 0.468}]
ORIENTS = {
    "columns": {key: {"7": ROWS[0][key], "8": ROWS[1][key]} for key in ROWS[0]},
    "index": {"7": ROWS[0], "8": ROWS[1]},
    "split": {"columns": list(ROWS[0]), "index": [7, 8], "data": [list(row.values()) for row in ROWS]},
    "table": {"schema": {"primaryKey": ["index"]}, "data": [{"index": 7} | row for row in ROWS]},
}
PRINTED |= {
    f"{name} {indent}": json.dumps(frame, indent=indent) for name, frame in ORIENTS.items() for indent in (None, 1)
}


@pytest.mark.parametrize("text", PRINTED.values(), ids=PRINTED)
def test_what_a_program_prints(table, text):
    found = exactcg.read(path := table(text, name="t.txt"))
    assert (figures(found), found.unchecked, words(path)) == (CODES, [], [([], [])])


def test_a_summary_of_a_frame_is_no_table_of_codes(table):
    summary = [f"{name:5}  4.0  20.0  0.5" for name in ("count", "mean", "std", "min", "max")]
    found = exactcg.read(table(PRINTED["frame"], "Out[4]:", "         n     M    d", *summary, name="t.txt"))
    assert (figures(found), found.complete) == (CODES, True)


def test_cells_of_matlab(table):
    found = exactcg.read(table(MATLAB, name="t.txt"))
    assert found.to_csv().splitlines()[2] == "4,100,0.468,0.757 0.653,Z5 x Z20,,,all,optimum"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("    n    M      d\n0   4   20  0.959\n.. ..  ...    ...\n79  4  100  0.468", "leaves out rows"),
        ("   n   M  ...  group\n0  4  20  ...    Z20", "leaves out columns"),
        ("n    M    d\n_    __   _____\n4    20   0.959\n:    :      :\n4    40   0.714", "leaves out rows"),
        ("n    M      generators\n_    ___   ____________\n4    100   {2×2 double}", "only the size"),
        (f"n M d\n4 20 0.959\n\n{PROSE}\n{PROSE}\n{PROSE}\n{PROSE}\n4 100 0.999", "may belong"),
        ("n M d\n4 20 0.959\n\nTable 1: Codes.\n\nIt is slow.\n\nTable 2: More codes.\n\nIt is exact.", "no cells"),
    ],
)
def test_what_is_left_out_blocks(table, text, cause):
    found = exactcg.read(table(text, name="t.txt"))
    assert not found.complete
    assert cause in " ".join(found.unchecked)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n M dmin\n\n   1.0e+03 *\n\n   0.0040   1.0000   0.0001", "scaled by 1.0e"),
        ("n M d Group Bound\n4 20 0.959 Z20 1.054\n4 40 0.714 Z40 0.7 0.8", "line 3: spaces part the row into 6"),
        ("n   M    d\n         √\n4   8     2", "root sign"),
        ('{"columns": ["n", "M"], "data": [[4]]}', "a cell for each"),
    ],
)
def test_what_cannot_be_told_is_refused(table, text, cause):
    with pytest.raises(exactcg.InputError, match=cause):
        exactcg.read(table(text, name="t.txt"))

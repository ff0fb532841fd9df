"""Tables as authors type them end with the right exit code, and the advice in a refusal leads to it."""

import csv
import re
import shlex
from pathlib import Path

import pytest

FOLDER, MEANINGS = (Path(__file__).parents[1] / "data" / name for name in ("typed-tables", "meanings"))
EXPECTED = [
    case | {"path": folder / case["file"]}
    for folder in (FOLDER, MEANINGS)
    for case in csv.DictReader((folder / "expected.csv").read_text().splitlines())
]
AFTER_ADVICE = {
    "dimension-named-d.tsv": 0,
    "dimension-footnote.tex": 1,
    "dimension-remark.csv": 1,
    "unread-distance.tsv": 1,
    "doubles-true.csv": 0,
    "unread-column-false.tex": 1,
    "half-angle-true.tex": 0,
    "optimal-column-false.tex": 1,
} | dict.fromkeys(("cell-range.csv", "cell-plus-minus.csv", "cell-range-distance.tex", "cell-slash.csv"), 3)
"""The exit once the printed flags are given. A column with an unreadable cell can only be left unchecked."""
MEANT = {"half-angle-true.tex": "half angle", "optimal-column-false.tex": "all commutative groups"}
"""Where the audit offers several meanings, the author's."""


def advice(text):
    """Every flag with a value that the text names."""
    flags = re.findall(r"--column (?:'[^']*'|[^\s,;]*=\w+(?::\w+)?)|--(?:dim|places) \d+|--(?:claim|family) \w+", text)
    return shlex.split(" ".join(dict.fromkeys(flags)))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_the_exit_code_and_the_advice(run, case):
    arguments = ["audit", case["path"], *shlex.split(case.get("flags", ""))]
    code, out, err = run(*arguments)
    assert str(code) in case["right exits"].split(), case["why"]
    if code in (2, 3) and (flags := advice(out + err)):
        if offered := [each for row in run(*arguments, "--json")[1].get("rows", []) for each in row["meanings"]]:
            flags = advice(next(each["advice"] for each in offered if MEANT[case["file"]] in each["meaning"]))
        assert run(*arguments, *flags)[0] == AFTER_ADVICE[case["file"]], flags


@pytest.mark.parametrize(
    ("text", "true", "false"),
    [
        ("d,n,cos\n3,8,{}", "0.2613", "0.2610"),
        ("d,N,angle (deg)\n3,8,{}", "74.858", "74.958"),
        ("dim,N,cos\n3,8,{}", "0.2613", "0.2610"),
        ("n,N,d\n4,10,{}", "1.224", "1.324"),
        ("d,M,cos\n3,8,{}", "0.2613", "0.2610"),
        ("d,M,distance\n4,10,{}", "1.224", "1.324"),
        ("n,K,d\n4,10,{}", "1.224", "1.324"),
        ("n,M,angle\n4,10,{}", "1.318", "1.418"),
        ("n,M,d_E\n4,10,{}", "1.224", "1.324"),
        ("n,M,d_E^2\n4,10,{}", "1.500", "1.224"),
        ("n,M,Exact,Heuristic\n4,10,1.224,{}", "1.200", "1.324"),
        ("n,M,Lower bound,Upper bound\n4,10,{},1.474", "1.200", "1.324"),
        ("n,M,separation\n4,10,{}", "75.52", "76.52"),
        ("n,M,d [1],d [2]\n4,10,{},1.291", "1.225", "1.324"),
    ],
)
def test_following_the_advice_gives_the_right_verdict(run, table, text, true, false):
    for figure, code in ((true, 0), (false, 1)):
        first, out, err = run("audit", path := table(text.format(figure)))
        assert first in (2, 3)
        assert run("audit", path, *advice(out + err))[0] == code, out + err


def test_an_inferred_dimension_refutes_nothing_that_a_lower_one_makes_true(run, table):
    code, _, err = run("audit", path := table("M,d,radii", "4,1.632,0.816 0.577", "8,1.215,0.859 0.511"))
    assert code == 2
    assert run("audit", path, *advice(err))[0] == 0
    assert run("audit", table("M,d,radii", "8,1.915,0.859 0.511"))[0] == 1

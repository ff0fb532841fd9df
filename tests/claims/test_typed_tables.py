"""Tables as authors type them end with the right exit code, and the advice in a refusal leads to it."""

import csv
import re
import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "data" / "typed-tables"
EXPECTED = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))


def advice(text):
    """Every flag with a value that the text names."""
    flags = re.findall(r"--column (?:'[^']*'|[^\s,;]*=\w+(?::\w+)?)|--dim \d+|--(?:claim|family) \w+", text)
    return shlex.split(" ".join(dict.fromkeys(flags)))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_the_exit_code(run, case):
    assert str(run("audit", FOLDER / case["file"])[0]) in case["right exits"].split(), case["why"]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("dimension-named-d.tsv", 0),
        ("dimension-footnote.tex", 1),
        ("dimension-remark.csv", 1),
        ("unread-distance.tsv", 1),
        ("cell-range.csv", 3),
    ],
)
def test_advice_on_the_typed_tables(run, name, code):
    first, out, err = run("audit", FOLDER / name)
    assert first in (2, 3)
    assert run("audit", FOLDER / name, *advice(out + err))[0] == code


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

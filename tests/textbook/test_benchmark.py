"""The benchmark judges exactly, and the manual gives the totals of its stored results."""

import runpy
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).parents[2]
SCRIPT = runpy.run_path(str(ROOT / "benchmarks" / "textbook.py"))


def test_a_verdict_is_exact():
    met = SCRIPT["Question"]("[8 4 4]_2", "points", 8, 16, Fraction(2))
    asked = [met, met._replace(square=2 + Fraction(1, 10**40)), met._replace(given="distance", points=15)]
    assert [SCRIPT["ask"](question)["verdict"] for question in asked] == ["met", "missed", "beaten"]


def test_the_stored_results_are_whole_and_in_the_manual():
    path = ROOT / "proofs" / "data" / "textbook.csv"
    results = SCRIPT["read"](path)
    assert set(results) == set(SCRIPT["questions"]())
    assert SCRIPT["complete"](path, SCRIPT["questions"](), 1) == results  # It asks nothing again.
    assert SCRIPT["totals"](results) in (ROOT / "docs" / "reference" / "textbook.md").read_text(encoding="utf-8")

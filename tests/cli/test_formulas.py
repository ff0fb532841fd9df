import pytest

import exactcg
from exactcg.cli.code_text import LONGEST_FORMULA
from exactcg.results import formulas


def test_the_terminal_builds_no_formula_that_it_would_not_show(run, monkeypatch):
    command = ["evaluate", "--modulus", 307, "--generator", "1,5,41,117"]
    assert len(run(*command, "--json")[1]["squared_distance"]) > LONGEST_FORMULA
    monkeypatch.setattr(formulas, "squared_distance", lambda _: pytest.fail("the formula was built"))
    assert "exact, a ratio of sums of cosines (see --json)" in run(*command)[1]


def test_a_short_formula_is_still_shown(run):
    formula = str(exactcg.search(128, 4).squared_distance)
    assert "cos" in formula
    assert formula in run("search", "-M", 128, "-n", 4)[1]

"""Every question gives at least a textbook code."""

import csv
from fractions import Fraction
from itertools import pairwise

import pytest

import exactcg
from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.textbook import shelf
from exactcg.prover.textbook.choosing import best_design, code_at_distance

ANY_SIZE = range(2, 10**999)


def most(distance, dim, family="all", **options):
    with pytest.raises(exactcg.BudgetError) as raised:
        exactcg.search(distance=distance, dim=dim, family=family, budget=0, **options)
    return raised.value.proved


def built(points, dim):
    problem = Problem(points, dim, "all")
    return float(best_design(shelf.with_points(problem), problem, 0, 5e6).distance)


@pytest.mark.parametrize(("dim", "points"), [(16, 2**11), (17, 2**11), (24, 2**14), (32, 2**17), (48, 2**24)])
def test_the_most_points_at_distance_one_on_no_budget(dim, points):
    assert most(1, dim).points >= points


def test_a_long_binary_code_is_given_and_its_certificate_verifies(tmp_path, run):
    code = exactcg.search(2**23, 40, method="heuristic", effort=0.01)
    assert code.squared_distance >= Fraction(4, 5)
    code.save(tmp_path / "code.cert")
    assert run("verify", tmp_path / "code.cert")[0] == 0


@pytest.mark.parametrize(("family", "points"), [("rotation", 2**11), ("cyclic", 48)])
def test_a_narrower_family_gets_only_its_own_codes(family, points):
    code = most("sqrt(4/3)", 24, family)
    assert code.points >= points
    assert code.signs == 0 if family == "rotation" else len(code.group) == 1


def test_an_audit_certifies_a_linear_code_and_refutes_a_lesser_optimum(table):
    rows = [f"{2**36},48,0.707,achieved", f"{3**12},40,0.948,achieved", f"{2**17},32,0.97,optimum"]
    audit = exactcg.audit(table("points,dim,distance,claim", *rows))
    assert [row.verdict for row in audit.rows] == ["certified", "certified", "refuted"]


def test_a_code_serves_higher_dimensions_and_fewer_points():
    assert all(a <= b + 1e-12 for a, b in pairwise(built(2**9, dim) for dim in range(16, 21)))
    assert all(a <= b + 1e-12 for a, b in pairwise(built(2**k, 19) for k in range(11, 7, -1)))


def test_best_radii_reach_a_distance_that_equal_radii_do_not():
    """The [13, 3, 7] code has d^2 = 28/13, and the simplex in seven of its coordinates has 16/7."""
    assert code_at_distance(13, "all", Fraction(16, 7), ANY_SIZE, 5e6).points == 8
    distance = built(2**28, 34)
    assert distance**2 > 4 * 3 / 34 * 1.05
    assert code_at_distance(34, "all", Fraction(distance - 1e-9) ** 2, ANY_SIZE, 5e6).points >= 2**28


def test_a_code_that_misses_by_a_hair_is_not_taken():
    square = 1 + Fraction(1, 10**40)
    code = code_at_distance(16, "all", square, ANY_SIZE, 5e6)
    assert (code.side_of(square), code.points < 2**11) == (1, True)


def test_a_dear_code_needs_its_allowance():
    sizes = [code_at_distance(48, "all", Fraction(1), ANY_SIZE, allowance).points for allowance in (3e4, 5e6)]
    assert sizes[0] < sizes[1] == 2**24


def test_the_cores_change_nothing():
    codes = [exactcg.search(3**7, 26, method="heuristic", effort=0.06, seed=3, jobs=jobs) for jobs in (1, 2)]
    assert codes[0].to_json() == codes[1].to_json()


def test_the_shelf_meets_a_sample_of_the_reference(root):
    missed = []
    with (root / "proofs" / "data" / "linear-codes.csv").open(encoding="utf-8") as file:
        rows = [tuple(map(int, row.values())) for row in csv.DictReader(file)]
    for q, n, k, h in rows[::19]:
        if shelf.with_points(Problem(q**k, (q - 1) * n, "all"))[0].square < (6 - q) * h / n - 1e-9:
            missed.append((q, n, k, h))
    assert missed == []


def test_dear_designs_are_passed_over_for_a_cheap_one():
    code = code_at_distance(40, "all", Fraction(1, 10**10), ANY_SIZE, 1e5)
    assert code.points > 10**90


def test_a_race_in_a_lower_dimension_serves_a_higher_one():
    """With an odd order the last line is idle, and no textbook code has a prime order."""
    low, high = (exactcg.search(10**9 + 7, dim, method="heuristic", effort=0.02) for dim in (12, 13))
    assert (high.dim, high.distance >= low.distance) == (13, True)

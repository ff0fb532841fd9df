"""Optima from a separate double-precision search over all lattices (tests/data/optima.csv), and known facts."""

import csv
from functools import cache
from pathlib import Path

import mpmath
import pytest
import sympy

import exactcg
from exactcg.checker.code.group import Lattice
from exactcg.groups import canonical_form

search = cache(exactcg.search)
with open(Path(__file__).parent.parent / "data" / "optima.csv") as file:
    KNOWN = [(int(r["points"]), int(r["dim"]), r["family"], float(r["distance"])) for r in csv.DictReader(file)]


@pytest.mark.parametrize(
    ("points", "dim", "family", "distance"), [k for k in KNOWN if k[0] <= 1000 and k[:2] != (1000, 8)]
)
def test_the_separate_search(points, dim, family, distance):
    assert float(search(points, dim, family).distance) == pytest.approx(distance, abs=2e-10)


def test_the_papers_worked_example():
    result = search(128, 4, "rotation")
    assert (result.candidates, result.group, result.generators) == (89, [128], [[1, 11]])
    assert result.decimal(6) == "0.406179"
    assert [float(x) for x in result.initial_vector] == pytest.approx([0.65098, 0, 0.759095, 0], abs=1e-6)
    assert [tie.generators for tie in result.ties] == [[[1, 11]], [[1, 12]]]


@pytest.mark.parametrize(
    ("points", "dim", "value"),
    [(10, 4, "3/2"), (20, 4, "(5 - sqrt(5))/3"), (20, 6, "20/13"), (30, 6, "9/7"), (20, 8, "5/3"), (2, 1, "4")],
)
def test_closed_forms(points, dim, value):
    result = search(points, dim, "all")
    assert sympy.simplify(result.squared_distance - sympy.sympify(value)) == 0
    assert result.minimal_polynomial == sympy.minimal_polynomial(value, sympy.Symbol("x"), polys=True).set_domain("ZZ")


def test_the_exact_value_gives_any_number_of_digits():
    result = search(1000, 4, "all")
    low, high = result.enclosure(300)
    assert result.minimal_polynomial is result.closed_form is None
    with mpmath.workdps(320):
        true = mpmath.sqrt(mpmath.mpf(str(result.squared_distance.evalf(320))))
        assert mpmath.mpf(low) <= true <= mpmath.mpf(high) <= mpmath.mpf(low) + 2e-300
        assert abs(mpmath.mpf(result.decimal(300)) - true) <= 5e-301
        assert abs(result.distance - true) < 1e-49
    assert search(10, 6, "all").decimal(5000).startswith("1.41421356237309504880168872420969807856967187537694")


def test_the_best_group_need_not_be_unique():
    assert [tie.group for tie in search(300, 6, "all").ties] == [[300], [5, 60]]
    assert [len(search(points, 4, "rotation").ties) for points in (20, 50, 200)] == [2, 2, 2]
    # With sign lines a square is also an orbit of Z2 x Z2, which gives 20 points a third class.
    assert [len(search(points, 4, "all").ties) for points in (20, 50, 200)] == [3, 2, 2]


@pytest.mark.parametrize(("points", "dim"), [(8, 8), (16, 8), (4, 7), (64, 8)])
def test_no_class_is_listed_twice(points, dim):
    ties = search(points, dim, "all").ties
    assert len({(tie.signs, canonical_form(points, tie.generators, tie.signs)) for tie in ties}) == len(ties) > 1


def test_a_code_can_span_fewer_dimensions():
    assert search(10, 6, "all").span == exactcg.evaluate(10, [[3, 1, 5]]).span == 5


@pytest.mark.parametrize("points", [20, 28])
def test_sign_lines_win_in_r8(points):
    assert search(points, 8, "all").signs == 2
    assert search(points, 8, "all").distance > search(points, 8, "rotation").distance + 1e-3


@pytest.mark.parametrize(("points", "layer"), [(18, [[0, 6], [6, 0]]), (50, [[2, 14]])])
def test_the_layers_of_the_best_code_in_r5_are_not_the_best_in_r4(points, layer):
    (only,) = search(points, 5, "all").ties
    whole, half = Lattice(points, only.generators), exactcg.evaluate(points, layer)
    assert half.points == points // 2
    assert all(whole.contains([*row, 0]) for row in layer)
    assert half.distance < search(points // 2, 4, "all").distance - 0.01


def test_more_points_can_do_better():
    assert search(32, 6, "all").distance > search(30, 6, "all").distance


def test_a_polygon_with_very_many_points():
    with mpmath.workdps(80):
        assert abs(search(10**9, 2, "all").distance - 2 * mpmath.sinpi(mpmath.mpf(1) / 10**9)) < 1e-57
    assert search(2 * 10**8, 3, "all").generators == [[1, 10**8]]

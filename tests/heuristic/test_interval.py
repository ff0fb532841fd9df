"""`search` with the method heuristic: a code, a bound, and whether they meet."""

from fractions import Fraction

import pytest
import sympy

import exactcg
from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.bounds.upper_bound import prove_bound
from exactcg.prover.heuristic.interval import with_bound
from exactcg.results.result import result_of


def best(points, dim, family="all", **options):
    return exactcg.search(points, dim, family, method="heuristic", **options)


@pytest.mark.parametrize(
    ("points", "dim", "family", "square"),
    [
        (2, 1, "all", "4"),
        (2, 6, "rotation", "4"),
        (4, 3, "cyclic", "8/3"),
        (8, 8, "rotation", "16/7"),
        (6, 9, "all", "12/5"),
        (14, 7, "cyclic", "2"),
        (21, 14, "all", "2"),
        (60, 30, "all", "2"),
        (65, 64, "rotation", "65/32"),
        (128, 64, "all", "2"),
    ],
)
def test_rankins_range_is_proved_with_no_search(points, dim, family, square):
    result = best(points, dim, family)
    assert (result.optimal, result.squared_distance, result.ties) == (True, sympy.Rational(square), [])
    assert (result.family, result.to_json()["bound_method"], result.candidates) == (family, "rankin", 0)
    assert 0 <= result.upper_bound - result.distance < 2e-50
    assert result.theorem.endswith("ties are not listed.")


@pytest.mark.parametrize(("points", "dim"), [(5, 2), (2**100, 2), (3**50, 3)])
def test_the_polygon_is_optimal_at_any_size(points, dim):
    document = best(points, dim).to_json()
    assert document["optimal"]
    assert 0 <= Fraction(document["upper_bound"]) - Fraction(document["distance"]) < Fraction(1, 10**49)


def test_a_sharp_linear_program_proves_the_hemicube_optimal():
    hemicube = exactcg.evaluate(2, [[int(j in (i, 4)) for j in range(5)] for i in range(4)], signs=5)
    result = result_of(with_bound(hemicube._code, prove_bound(Problem(16, 5, "all"))))
    assert (result.optimal, result.squared_distance) == (True, sympy.Rational(8, 5))


def test_an_open_interval_holds_the_optimum_and_is_not_called_optimal(tmp_path):
    result, optimum = best(100, 4, effort=0.1, seed=3), exactcg.search(100, 4)
    assert result.distance <= optimum.distance < result.upper_bound
    assert (result.optimal, optimum.optimal) == (False, True)
    document = result.to_json(3)
    assert (document["upper_bound"], document["optimal"], "ties" in document) == ("0.473", False, False)
    result.save(tmp_path / "best.cert")
    assert exactcg.verify(tmp_path / "best.cert").theorem == result.theorem


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"effort": 0}, "effort must be"),
        ({"effort": float("nan")}, "effort must be"),
        ({"effort": "high"}, "effort must be"),
        ({"seed": -1}, "seed"),
        ({"scheduler": "nowhere"}, "takes no scheduler"),
        ({"method": "fast", "seed": 1}, "go with the method heuristic"),
        ({"method": "guess"}, "fast, reference or heuristic"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(exactcg.InputError, match=words):
        exactcg.search(60, 30, **{"method": "heuristic"} | options)

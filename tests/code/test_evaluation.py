import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import exactcg
from exactcg.groups.group import Group
from exactcg.prover.sweep.reference import squared_distance


def round_trip(result, tmp_path):
    result.save(tmp_path / "code.cert")
    return exactcg.verify(tmp_path / "code.cert")


@pytest.mark.parametrize("seed", range(12))
def test_best_radii_against_a_plain_lp(seed):
    chance = random.Random(seed)
    modulus, planes, signs = 2 * chance.randint(3, 70), chance.randint(1, 5), chance.randint(0, 2)
    rows = [chance.choices(range(1, modulus), k=planes) + chance.choices((0, modulus // 2), k=signs) for _ in range(2)]
    result = exactcg.evaluate(modulus, rows, signs=signs)
    assert float(result.distance) ** 2 == pytest.approx(squared_distance(Group.of(modulus, rows, signs)), rel=1e-6)
    assert (result.dim, result.family, result.ties) == (2 * planes + signs, None, [])


def test_the_near_miss_in_r6():
    assert exactcg.evaluate(1000, [[1, 626, 570]]).decimal(6) == "0.397742"


@pytest.mark.parametrize("radii", [[0.6, 0.8], [3, 4], ["3/5", "0.8"], (Fraction(3), 4), np.array([0.6, 0.8])])
def test_given_radii_are_exact_and_scaled(radii, tmp_path):
    result = exactcg.evaluate(8, [[1, -3]], radii)
    assert sympy.simplify(result.squared_distance - (2 - sympy.Rational(7, 25) * sympy.sqrt(2))) == 0
    assert "radii that round to 0.6000" in round_trip(result, tmp_path).theorem


def test_a_million_points_in_r48(tmp_path):
    modulus = 2**20
    generator = np.array([pow(4093, j, modulus) for j in range(24)])
    best = exactcg.evaluate(modulus, [generator], digits=120)
    y, multiples = np.array([float(radius) ** 2 for radius in best.radii]), np.arange(1, modulus // 2 + 1)
    sines = 4 * np.sin(np.pi * np.arange(modulus) / modulus) ** 2
    measured = sum(weight * sines[multiples * b % modulus] for weight, b in zip(y, generator, strict=True)).min()
    assert float(best.distance) ** 2 == pytest.approx(measured, rel=1e-12)
    assert (best.points, best.dim, best.exact, best.squared_distance) == (modulus, 48, False, None)
    low, high = best.enclosure(120)
    assert Fraction(high) - Fraction(low) <= Fraction(2, 10**120)
    assert round_trip(best, tmp_path).statement["best_radii"]
    with pytest.raises(exactcg.InputError, match="more digits"):
        best.decimal(2000)


def test_a_product_of_polygons_of_order_2_to_the_100(tmp_path):
    """Eight polygons, hidden by a change of generators. Their best d^2 is the harmonic sum of their own."""
    chance, modulus = random.Random(0), 2**13
    rows = [[(i == j) * (1 + (i < 4)) for j in range(8)] for i in range(8)]
    for _ in range(60):
        (i, j), factor = chance.sample(range(8), 2), chance.randrange(modulus)
        rows[i] = [a + factor * b for a, b in zip(rows[i], rows[j], strict=True)]
    best, equal = exactcg.evaluate(modulus, rows), exactcg.evaluate(modulus, rows, "equal")
    assert (best.points, best.dim, best.group) == (2**100, 16, [2**12] * 4 + [2**13] * 4)
    with mpmath.workdps(70):
        coarse, fine = (4 * mpmath.sinpi(mpmath.mpf(1) / order) ** 2 for order in (2**12, 2**13))
        assert abs(best.distance**2 - 1 / (4 / coarse + 4 / fine)) < 1e-54
        assert abs(equal.distance**2 - fine / 8) < 1e-54
    assert f"{2**100} points" in round_trip(best, tmp_path).theorem


def test_a_huge_group_whose_best_radii_are_nearly_all_zero():
    """The nearest elements are near the fractions p/q of a turn, and for q <= 8 those need tiny radii."""
    result = exactcg.evaluate(2**100, [range(1, 9)])
    assert float(result.distance) == pytest.approx(8 * 2 * np.pi / 2**100, rel=1e-12, abs=0)
    assert float(result.radii[7]) == pytest.approx(1)


def test_a_generic_group_of_order_2_to_the_100(tmp_path):
    chance = random.Random(1)
    rows = [[int(i == j) for j in range(4)] + chance.choices(range(2**25), k=4) for i in range(4)]
    best, equal = exactcg.evaluate(2**25, rows), exactcg.evaluate(2**25, rows, "equal")
    assert best.points == 2**100
    assert best.bound > best.distance > equal.distance > best.bound / 4
    assert round_trip(equal, tmp_path).statement["exact"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"modulus": 1}, "modulus must be at least 2"),
        ({"modulus": 12.0}, "whole number"),
        ({"generators": [1, 5]}, "list of lists"),
        ({"generators": [[1, 5], [2]]}, "one length"),
        ({"generators": [[0, 12]]}, "one point"),
        ({"signs": 1}, "on a sign line"),
        ({"signs": 3}, "only 2 entries"),
        ({"radii": [1]}, "1 radii"),
        ({"radii": [1, -1]}, "negative"),
        ({"radii": [0, 0]}, "coincide"),
        ({"generators": [[1, 4]], "radii": [0, 1]}, "coincide"),
        ({"radii": [float("nan"), 1]}, "radii must be"),
        ({"radii": ["1e-999999999", 1]}, "radii must be"),
        ({"radii": "best"}, "radii must be"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(exactcg.InputError, match=cause):
        exactcg.evaluate(**{"modulus": 12, "generators": [[1, 5]], **arguments})

from decimal import Decimal
from fractions import Fraction
from itertools import chain, product

import mpmath
import numpy as np
import pytest

from exactcg.points import read_points


def unit(source, first):
    """On the source's own scale, which its first coordinate gives."""
    points = read_points(source)
    return pytest.approx(float(points.unit / points.rows[0][0]) * first, rel=0.02, abs=0)


@pytest.mark.parametrize(
    ("style", "radius", "expected"),
    [("%.4f", 1, 1e-4), ("%.3f", 50, 1e-3), ("%g", 1, 1e-6), ("%.3e", 1, 1e-4), ("%.4g", 50, 1e-2), ("%d", 1000, 1)],
)
def test_the_last_place_as_printed(code, saved, style, radius, expected):
    code[-1] = [1, 0, 0, 6e-17]
    assert unit(saved(code * radius, fmt=style), code[0, 0] * radius) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.7000 0.7000\n-0.7000 0.7000\n1 0", 1e-4),
        ("0.71 0.71\n-0.71 0.71\n1.0 0", 1e-2),
        ("707 707\n-707 707\n1000 0", 1),
        ("7.0700e2 7.0700e2\n-7.0700e2 7.0700e2\n1.0000e3 0", 1),
        ("0.5 0.5\n-0.5 0.5\n0.25 31", 0),
        ("0.6 0.8\n-0.28 0.96\n1 0", 0),
    ],
)
def test_short_figures(saved, text, expected):
    assert unit(saved(text), float(text.split()[0])) == expected


def test_one_moved_point_leaves_a_cube_exact():
    cube = np.array(list(product([1.0, -1.0], repeat=3)))
    cube[5, 0] = -1.1
    assert read_points(cube).unit == 0
    assert read_points(cube[:7]).unit > 0


def test_rounding_shows_through_longer_figures(code, saved):
    rounded = code.round(4)
    for source in (rounded, rounded.astype(np.float32), saved(rounded), saved(rounded, "b.txt", fmt="%.10f")):
        assert unit(source, code[0, 0]) == 1e-4
    assert unit(np.loadtxt(saved(code, fmt="%.3g")), code[0, 0]) == 1e-3


def test_an_extra_column_does_not_set_the_precision(code, saved):
    path = saved(np.column_stack([np.arange(20), code, np.full(20, 0.05)]), fmt="%d %.4g %.4g %.4g %.4g %.12f")
    assert unit(path, code[0, 0]) == 1e-4


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_arrays_keep_their_binary_values(code, kind):
    values = code.astype(kind)
    rows = read_points(values).rows
    ratios = {x / Fraction(*y.as_integer_ratio()) for x, y in zip(chain(*rows), values.flat, strict=True)}
    assert len(ratios) == 1
    assert unit(values, code[0, 0]) == float(np.finfo(kind).eps) / 2


def test_other_numbers_of_python():
    third = Fraction(1, 3)
    points = read_points([[third, 1], [-1, third], [-third, -1]])
    assert (points.rows, points.unit) == ([[1, 3], [-3, 1], [-1, -3]], 0)
    points = read_points([[Decimal("0.710"), Decimal("0.710")], [-1, 0], [0, -1]])
    assert (points.rows, points.unit) == ([[710, 710], [-1000, 0], [0, -1000]], 1)
    assert read_points([mpmath.mpc(0.5, -1), mpmath.mpf(-2), 1j]).rows == [[1, -2], [-4, 0], [0, 2]]
    assert read_points([[2**70, 1], [-1, 2**70]]).rows == [[2**70, 1], [-1, 2**70]]
    assert read_points(np.array([[-128, 0], [0, -128]], np.int8)).rows == [[-128, 0], [0, -128]]

"""A distance is read as the exact number that was meant."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from exactcg import InputError
from exactcg.prover.running.distance import read_distance


@pytest.mark.parametrize(
    ("spellings", "square", "text"),
    [
        (["0.1", ".10", "1e-1", " 1/10 ", "10^-1", 0.1, np.float32(0.1), Decimal("0.1")], "1/100", "0.1"),
        ([np.float64(0.1), mpmath.mpf("0.1"), sympy.Float("0.1"), "sqrt(0.01)", "0.3-0.2"], "1/100", "0.1"),
        (["1/3", Fraction(1, 3), sympy.Rational(1, 3)], "1/9", "1/3"),
        ([2, np.int8(2), "2.", "+2", "02", sympy.Integer(2)], "4", "2"),
        (["sqrt(2)", "√2", "2**0.5", "2/sqrt(2)", "sqrt(8)-sqrt(2)", sympy.sqrt(2)], "2", "sqrt(2)"),
        (["sqrt(8/3)", "2sqrt(2/3)", sympy.sqrt(sympy.Rational(8, 3))], "8/3", "sqrt(8/3)"),
        (["2*sqrt(2)/3"], "8/9", "sqrt(8/9)"),
    ],
)
def test_spellings(spellings, square, text):
    for spelling in [*spellings, text]:
        distance = read_distance(spelling)
        assert (distance.square, distance.text) == (Fraction(square), text)
        assert read_distance(distance) == distance


@pytest.mark.parametrize(
    ("spellings", "reason"),
    [
        ([0, "-0.1", "-sqrt(2)", "1-2"], "above 0"),
        ([3, "2.0000000000000000000001", "sqrt(5)"], "at most 2"),
        (["sqrt(2-sqrt(2))", "sqrt(2)-1", "2^(1/3)", "sqrt(sqrt(2))"], "rational square"),
        (
            ["", "pi/4", "0,1", "1 1", "0.1.2", "sqrt()", "sqrt", "1//2", "exit()", float("nan"), "()"],
            "no exact number",
        ),
        (["1e-999999999", "1e-101", "0." + "1" * 500, "9^9^9", "(9^400)^400", 10**5000], "too many digits"),
        (["1/0", "0^-1"], "divides by zero"),
        (["sqrt(-1)"], "not a real number"),
        ([None, True, [1], 1j, b"1", sympy.Symbol("x")], "must be a number or text"),
    ],
    ids=range(8),
)
def test_refusals(spellings, reason):
    for spelling in spellings:
        with pytest.raises(InputError, match=reason):
            read_distance(spelling)

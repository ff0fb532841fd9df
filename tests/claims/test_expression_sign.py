from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcg.claims.exact.expression_sign import sign
from exactcg.tables import parse_figure


def sign_of(text):
    return sign(parse_figure(text).value)


@pytest.mark.parametrize(
    "zero",
    [
        "sqrt(2)*sqrt(3) - sqrt(6)",
        "sqrt(5+2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "4*cos(pi/5) - 1 - sqrt(5)",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "sin(pi/360)^2 + cos(pi/360)^2 - 1",
        "sqrt(sqrt(2)^2 - 2)",
        "(sqrt(3)^2 - 3)^2",
    ],
)
def test_an_identity_is_zero_and_a_hair_off_it_is_not(zero):
    assert [sign_of(zero + change) for change in ("", " + (1/10^50)^4", " - (1/10^50)^4")] == [0, 1, -1]


@given(st.integers(1, 400))
def test_the_best_approximations_of_a_root_are_told_from_it(steps):
    top, bottom = 1, 1
    for _ in range(steps):
        top, bottom = top + 2 * bottom, top + bottom
    assert sign(("-", Fraction(top, bottom), ("sqrt", Fraction(2)))) == top * top - 2 * bottom * bottom


@pytest.mark.parametrize(
    "text", ["1/(sqrt(2)^2 - 2)", "sqrt(1 - sqrt(2))", "0*sqrt(1 - sqrt(2))", "(1/(sqrt(2)^2-2))^0"]
)
def test_what_is_no_real_number_has_no_sign(text):
    assert sign_of(text) is None


def test_an_identity_too_costly_to_prove_is_undecided():
    turn = Fraction(1, 10**9 + 7)
    assert sign(("-", ("+", ("cos", 2 * turn), Fraction(1)), ("*", Fraction(2), ("pow", ("cos", turn), 2)))) is None


def test_roots_within_roots_of_a_hidden_zero():
    expression = parse_figure("sqrt(2)^2 - 2").value
    for _ in range(60):
        expression = ("sqrt", expression)
    assert sign(expression) == 0

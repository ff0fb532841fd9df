"""Each fact that a statement gives of its code (code.md, section 5)."""

import re
from typing import NamedTuple

from flint import fmpz_poly

from ..arithmetic.meter import Meter
from ..arithmetic.reals import ONE, ZERO, Real, Reals
from ..errors import require
from .distance import CheckedCode, Size, Value, check_code
from .records import Code, Enclosure, Statement

DECIMAL = re.compile(r"[0-9]\.[0-9]{30,400}")
RATIONAL = re.compile(r"(?P<a>[0-9]+)(/(?P<e>[0-9]+))?")
QUOTIENT = re.compile(r"\((?P<top>.*)\)/(?P<e>[0-9]+)")
SURD = re.compile(r"(?P<a>-?[0-9]+) (?P<sign>[+-]) ((?P<b>[0-9]+)\*)?sqrt\((?P<c>[0-9]+)\)")
MAX_CLOSED_FORM = 1000


class Surd(NamedTuple):
    """(a + b sqrt(c)) / e."""

    a: int
    b: int
    c: int
    e: int


def read_surd(text: str) -> Surd | None:
    """
    >>> read_surd("(5 - sqrt(5))/3"), read_surd("5/2")
    (Surd(a=5, b=-1, c=5, e=3), Surd(a=5, b=0, c=0, e=2))
    """
    if len(text) > MAX_CLOSED_FORM:
        return None
    rational = RATIONAL.fullmatch(text)
    if rational:
        return Surd(int(rational["a"]), 0, 0, int(rational["e"] or 1))
    quotient = QUOTIENT.fullmatch(text)
    top = SURD.fullmatch(quotient["top"] if quotient else text)
    if not top:
        return None
    b = int(top["sign"] + (top["b"] or "1"))
    return Surd(int(top["a"]), b, int(top["c"]), int(quotient["e"]) if quotient else 1)


def rounds_to(reals: Reals, text: str, low: Real, high: Real, scale: Real) -> bool:
    """Whether every x >= 0 with low <= scale * x^2 <= high is within half a place of `text`."""
    require(DECIMAL.fullmatch(text), f"{text[:50]!r} is no decimal with 30 to 400 places")
    # In halves of the last place, of which `one` make 1, x must lie between `least` and `most`.
    one = 2 * 10 ** (len(text) - 2)
    centre = 2 * int(text.replace(".", ""))
    least = max(centre - 1, 0)
    most = centre + 1
    return (
        reals.sign(low * one**2 - scale * least**2) >= 0
        and reals.sign(scale * most**2 - high * one**2) >= 0
    )


def span_of(reals: Reals, generators: list[list[int]], y: list[Real]) -> int:
    """The dimension that the orbit spans: the number of characters +-chi_j with y_j > 0."""
    characters = set()
    for j, y_j in enumerate(y):
        if reals.sign(y_j) > 0:
            characters.add(tuple(generator[j] % reals.modulus for generator in generators))
            characters.add(tuple(-generator[j] % reals.modulus for generator in generators))
    return len(characters)


def is_root(value: Value, polynomial: fmpz_poly) -> bool:
    """True only if L = H is a root: Horner's rule for scale^degree * polynomial(low / scale)."""
    reals = value.reals
    total = ZERO
    power_of_scale = ONE
    for coefficient in reversed(polynomial.coeffs()):
        total = reals.times(total, value.low) + coefficient * power_of_scale
        power_of_scale = reals.times(power_of_scale, value.scale)
    return value.exact and reals.is_zero(total)


def check_minimal_polynomial(value: Value, coefficients: list[int]) -> None:
    require(coefficients[0] > 0, "the minimal polynomial does not lead with a positive coefficient")
    polynomial = fmpz_poly(coefficients[::-1])  # FLINT lists the constant term first.
    require(is_root(value, polynomial), "d^2 is no root of the minimal polynomial")
    content, factors = polynomial.factor()
    is_irreducible = content == 1 and factors == [(polynomial, 1)]
    require(is_irreducible, "the minimal polynomial is not minimal")


def equals_surd(value: Value, surd: Surd) -> bool:
    """Whether e d^2 - a = b sqrt(c): their squares are equal, and their signs do not differ."""
    a, b, c, e = surd
    difference_of_squares = fmpz_poly([-a, e]) ** 2 - b * b * c
    if e == 0 or not is_root(value, difference_of_squares):
        return False
    return value.reals.sign(e * value.low - a * value.scale) * b >= 0


def _check_decimals(value: Value, statement: Statement, y: list[Real]) -> None:
    reals = value.reals
    require(
        rounds_to(reals, statement.distance, value.low, value.high, value.scale),
        "the distance's digits are wrong",
    )
    require(len(statement.radii) == len(y), "there is not one radius for each coordinate")
    total = sum(y, ZERO)
    for radius, y_j in zip(statement.radii, y, strict=True):
        require(rounds_to(reals, radius, y_j, y_j, total), "a radius's digits are wrong")


def _check_exact_forms(value: Value, statement: Statement) -> None:
    require(
        statement.exact == value.exact, "the distance is called exact and is not, or the reverse"
    )
    if statement.minimal_polynomial is not None:
        check_minimal_polynomial(value, statement.minimal_polynomial)
    if statement.closed_form is not None:
        surd = read_surd(statement.closed_form)
        require(surd is not None and equals_surd(value, surd), "d^2 is not the closed form")


def value_of(statement: Statement, enclosure: Enclosure, meter: Meter) -> Value:
    return Value(Size(statement.points, statement.dim, statement.modulus), enclosure, meter)


def check_statement(value: Value, statement: Statement, code: Code, *, best: bool) -> CheckedCode:
    """The code has its distance in [L, H], and all that the statement says of it is true."""
    checked = check_code(value, code, best=best)
    require(statement.name == code.name, "the generators are not the code's")
    require(statement.group == checked.group.invariants(), "the group is not the one named")
    _check_decimals(value, statement, checked.y)
    require(statement.span == span_of(value.reals, code.generators, checked.y), "the span is wrong")
    _check_exact_forms(value, statement)
    return checked

"""The exact sign of an expression in rationals, cosines and square roots (proofs/verdicts.md)."""

from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Any

from flint import arb, fmpq, fmpz

from ...checker.arithmetic.precision import precision
from ...checker.errors import InputError
from ...tables import parse_figure
from ...tables.model import Expression

MAX_BITS, MAX_WORK = 1 << 21, 1 << 24


def cosines(modulus: int, terms: list[list[int]]) -> Expression:
    """A certificate's number, the sum of c * 2 cos(2 pi e / modulus), as an expression."""
    return ("cosines", *((Fraction(2 * step, modulus), coefficient) for step, coefficient in terms))


def _rational(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def enclose(expression: Expression) -> arb:
    """A ball at the current precision. It is NaN where a division or a root could not be shown to be proper."""
    if isinstance(expression, Fraction):
        return arb(_rational(expression))
    operation, *parts = expression
    if operation == "cos":
        return arb.cos_pi_fmpq(_rational(parts[0]))
    if operation == "cos_radians":
        return arb(_rational(parts[0])).cos()
    if operation == "cosines":
        return sum((2 * c * arb.cos_pi_fmpq(_rational(turn)) for turn, c in parts), arb(0))
    a = enclose(parts[0])
    if operation == "sqrt":
        return a.sqrt() if a > 0 or sign(parts[0]) != 0 else arb(0)
    if operation == "pow":
        result = arb(1)
        for bit in bin(parts[1])[2:]:  # Arb's own power is NaN on a ball around 0.
            result = result * result * (a if bit == "1" else 1)
        return result if a.is_finite() else a
    b = enclose(parts[1])
    return a + b if operation == "+" else a - b if operation == "-" else a * b if operation == "*" else a / b


def _heights(expression: Expression, roots: set[Any], turns: list[Fraction]) -> tuple[int, int]:
    """Bits u and l such that the value is U / L for algebraic integers with all conjugates within 2^u and 2^l."""
    if isinstance(expression, Fraction):
        return expression.numerator.bit_length(), expression.denominator.bit_length()
    operation, *parts = expression
    if operation == "cos":
        turns.append(parts[0])
        return 1, 1
    if operation == "cos_radians":  # It is not algebraic, so no ball is small enough to prove a zero.
        return MAX_BITS, MAX_BITS
    if operation == "cosines":
        turns += [turn for turn, _ in parts]
        return sum(2 * abs(c) for _, c in parts).bit_length(), 0
    top, bottom = _heights(parts[0], roots, turns)
    if operation == "sqrt":
        roots.add(parts[0])
        return (top + bottom + 1) // 2, bottom
    if operation == "pow":
        return top * parts[1], bottom * parts[1]
    other_top, other_bottom = _heights(parts[1], roots, turns)
    if operation == "*":
        return top + other_top, bottom + other_bottom
    if operation == "/":
        return top + other_bottom, bottom + other_top
    return max(top + other_bottom, other_top + bottom) + 1, bottom + other_bottom


def _separation(expression: Expression) -> tuple[int, int]:
    """Bits b such that the value is 0 or at least 2^-b in size, and the number of cosines in it."""
    roots: set[Any] = set()
    turns: list[Fraction] = []
    top, bottom = _heights(expression, roots, turns)
    order = lcm(*(2 * turn.denominator for turn in turns))
    degree = (int(fmpz(order).euler_phi()) // 2 or 1) if order < 1 << 40 else order
    return top * ((degree << len(roots)) - 1) + bottom, len(turns)


@lru_cache(maxsize=256)  # `enclose` asks again for each root inside a root.
def sign(expression: Expression) -> int | None:
    """-1, 0 or 1, proved; None if that would take too many digits, or the expression is no real number."""
    working = 256
    while True:
        with precision(working):
            ball = enclose(expression)
            if ball > 0 or ball < 0 or ball.is_zero():
                return int(ball > 0) - int(ball < 0)
            bits, terms = _separation(expression)
            if bits < MAX_BITS and abs(ball) < arb(2) ** -bits:
                return 0
        affordable = bits < MAX_BITS and bits * terms < MAX_WORK and ball.is_finite()
        if working > (2 * bits + 4096 if affordable else 4096):
            return None
        working = max(4 * working, bits + 4096) if affordable and working > 256 else 4 * working


def bounds(expression: Expression, name: str) -> tuple[Fraction, Fraction]:
    """Close rational bounds on a real expression."""
    if isinstance(expression, Fraction):
        return expression, expression
    with precision(400):
        ball = enclose(expression)
        if (
            not abs(ball) < 10**400
            or (ball > 0 and not ball > fmpq(1, 10**400))
            or (ball < 0 and ball > -fmpq(1, 10**400))
        ):
            raise InputError(f"{name} is no real number of ordinary size")
        if not ball.rad() < abs(ball.mid()) / 2**100 + fmpq(1, 2**200):
            raise InputError(f"{name} loses too many digits in its differences; simplify it")
        return ends(ball + arb(0, fmpq(1, 2**2000)))


def ends(ball: arb) -> tuple[Fraction, Fraction]:
    low, high = ball.lower().fmpq(), ball.upper().fmpq()
    return Fraction(int(low.p), int(low.q)), Fraction(int(high.p), int(high.q))


def rational_square(expression: Expression, name: str) -> Fraction | None:
    """The square of the value, if that is a rational of modest height."""
    if isinstance(expression, Fraction):
        return expression**2
    guess = (bounds(expression, name)[0] ** 2).limit_denominator(10**40)
    return guess if sign(("-", ("pow", expression, 2), guess)) == 0 else None


def parse_squares(text: str) -> list[Fraction]:
    """The squares of radii typed with commas between them.

    >>> parse_squares("0.6, sqrt(1/2)")
    [Fraction(9, 25), Fraction(1, 2)]
    """
    squares = []
    for part in text.split("," if "," in text else None):
        value = parse_figure(part.strip()).value
        square = rational_square(value, repr(part))
        if square is None or sign(value) not in (0, 1):
            raise InputError(f"the radius {part!r} is negative, or its square is not rational; give it in decimals")
        squares.append(square)
    return squares

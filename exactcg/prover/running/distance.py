"""Reading a distance that is asked for. It is an exact number whose square is rational, not a printed figure."""

import ast
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt, sqrt

from ...checker.code.given_distance import MAX_TERM, distance_words
from ...checker.errors import InputError
from ...text import printable

MAX_TEXT, MAX_POWER, MAX_BITS = 420, 400, 1 << 13
DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e(?P<exponent>[-+]?[0-9]+))?")
UNREADABLE = "is no exact number, such as 0.1, 1/3 or sqrt(2)"
IRRATIONAL = "must have a rational square, as 0.1, 1/3 and sqrt(8/3) have; give a decimal just below it"
TOO_LONG = "has too many digits: its square must be a fraction of two numbers below 10^200"


@dataclass(frozen=True)
class Distance:
    """A distance in (0, 2]. `text` gives it exactly, and `read_distance` reads that back."""

    square: Fraction

    @property
    def pair(self) -> list[int]:
        """The `squared_distance` of a certificate."""
        return [self.square.numerator, self.square.denominator]

    @property
    def text(self) -> str:
        return distance_words(self.pair)

    @property
    def short(self) -> str:
        """For a title or a message."""
        return self.text if len(self.text) <= 30 else f"about {float(self):.12g}"

    def __str__(self) -> str:
        return self.text

    def __float__(self) -> float:
        return sqrt(self.square)


class _Unusable(Exception):
    """Its message ends the sentence "the distance ..."."""


def _rational(signed_square: Fraction) -> Fraction:
    """The x with x |x| = `signed_square`."""
    root = Fraction(isqrt(abs(signed_square.numerator)), isqrt(signed_square.denominator))
    if root**2 != abs(signed_square):
        raise _Unusable(IRRATIONAL)
    return root if signed_square >= 0 else -root


def _sum(left: Fraction, right: Fraction) -> Fraction:
    """x + y = x (1 + y / x), and its square is rational only if y / x is."""
    if left == 0:
        return right
    factor = 1 + _rational(right / left)
    return left * factor * abs(factor)


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if abs(exponent) > MAX_POWER:
        raise _Unusable(TOO_LONG)
    if exponent.denominator > 2:
        raise _Unusable(IRRATIONAL)
    if exponent.denominator == 2 and base < 0:
        raise _Unusable("is not a real number")
    return (base if exponent.denominator == 1 else _rational(base)) ** exponent.numerator


def _signed_square(node: ast.expr, decimals: list[Fraction]) -> Fraction:
    """x |x|, for the value x of an expression in which the integer i stands for `decimals[i]`."""
    match node:
        case ast.Constant(value=int(place)):
            result = decimals[place] ** 2
        case ast.UnaryOp(op=ast.UAdd() | ast.USub() as sign, operand=operand):
            result = _signed_square(operand, decimals) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument], keywords=[]):
            result = _power(_signed_square(argument, decimals), Fraction(1, 2))
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div() | ast.Pow() as operator):
            left, right = _signed_square(node.left, decimals), _signed_square(node.right, decimals)
            if isinstance(operator, ast.Pow):
                result = _power(left, _rational(right))
            elif isinstance(operator, ast.Mult | ast.Div):
                result = left * right if isinstance(operator, ast.Mult) else left / right
            else:
                result = _sum(left, right if isinstance(operator, ast.Add) else -right)
        case _:
            raise _Unusable(UNREADABLE)
    if max(abs(result.numerator), result.denominator).bit_length() > MAX_BITS:
        raise _Unusable(TOO_LONG)
    return result


def _read(text: str) -> Fraction:
    """Python's parser finds the shape of the expression. Nothing is run."""
    if len(text) > MAX_TEXT:
        raise _Unusable(TOO_LONG)
    text = text.strip().lower().replace("^", "**").replace("−", "-")
    text = re.sub(r"√\s*([0-9.]+)", r"sqrt(\1)", text).replace("√", "sqrt")
    text = re.sub(r"(?<=[0-9)])\s*sqrt", "*sqrt", text)
    decimals: list[Fraction] = []

    def set_aside(decimal: re.Match[str]) -> str:
        if abs(int(decimal["exponent"] or 0)) > MAX_POWER:
            raise _Unusable(TOO_LONG)
        decimals.append(Fraction(decimal[0]))
        return f" {len(decimals) - 1} "

    shape = DECIMAL.sub(set_aside, text).strip()
    if not re.fullmatch(r"(?:[-+*/() 0-9]|sqrt)+", shape):
        raise _Unusable(UNREADABLE)
    try:
        return _signed_square(ast.parse(shape, mode="eval").body, decimals)
    except ZeroDivisionError:
        raise _Unusable("divides by zero") from None
    except (SyntaxError, RecursionError, MemoryError):
        raise _Unusable(UNREADABLE) from None


def read_distance(given: object) -> Distance:
    """Text, or a number of Python, NumPy, mpmath or sympy. A float stands for the decimal that it prints as.

    >>> read_distance(0.1).square, read_distance("2*sqrt(2)/3").text
    (Fraction(1, 100), 'sqrt(8/9)')
    """
    if isinstance(given, Distance):
        given = given.text
    is_number = isinstance(given, numbers.Real | Decimal) or getattr(given, "is_number", None) is True
    if isinstance(given, bool) or not (is_number or isinstance(given, str)):
        raise InputError(f"the distance must be a number or text such as 'sqrt(2)', not {type(given).__name__}")
    try:
        text = str(given)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        raise InputError(f"the distance {TOO_LONG}") from None
    try:
        square = _read(text)
        if square <= 0:
            raise _Unusable("must be above 0")
        if square > 4:
            raise _Unusable("must be at most 2, the diameter of the unit sphere")
        if max(square.numerator, square.denominator) >= MAX_TERM:
            raise _Unusable(TOO_LONG)
    except _Unusable as reason:
        shown = printable(text if len(text) <= 40 else f"{text[:40]}...")
        raise InputError(f"the distance {shown!r} {reason}") from None
    return Distance(square)

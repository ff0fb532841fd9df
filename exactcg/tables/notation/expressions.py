"""Exact expressions in plain spelling, parsed by recursive descent."""

import re
from fractions import Fraction

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from ..model import Expression

_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|sqrt|sin|cos|pi|\*\*|\\?[a-z]+|\S")
_SAME = {"**": "^", "×": "*", "÷": "/", "[": "(", "]": ")"}
_PI = ("pi",)


def parse_expression(text: str) -> Expression:
    """Return the exact value of an expression, with its rational parts worked out.

    >>> parse_expression("2 sqrt(3/2)")
    ('*', Fraction(2, 1), ('sqrt', Fraction(3, 2)))
    """
    parser = _Parser(text)
    value = parser.sum(0)
    if parser.peek():
        raise InputError(f"{quote(parser.peek())} is not expected here")
    _size(value)
    return value


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [_SAME.get(token, token) for token in reversed(_TOKEN.findall(text.lower()))]
        limits.at_most(len(self.tokens), limits.EXPRESSION_TOKENS, "symbols in an expression")

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.peek() in wanted else ""

    def sum(self, depth: int) -> Expression:
        terms = [("+", self.product(depth))]
        while sign := self.take("+", "-"):
            terms.append((sign, self.product(depth)))
        return _total(terms)

    def product(self, depth: int) -> Expression:
        value, operator = self.power(depth), ""
        while self.peek() in ("*", "/", "(", "sqrt", "sin", "cos", "pi"):
            previous, operator = operator, self.take("*", "/")
            factor = self.power(depth)
            # Readers disagree on 1/2 sqrt(3), and 1.224(3) or 1(1/2) may be no product at all.
            if not operator and (previous == "/" or (isinstance(value, Fraction) and isinstance(factor, Fraction))):
                raise InputError("the product is ambiguous; write * or add brackets")
            value = _combine(operator or "*", value, factor)
        return value

    def power(self, depth: int) -> Expression:
        limits.at_most(depth, limits.NESTING, "levels of nesting")
        if sign := self.take("+", "-"):
            return _combine(sign, Fraction(0), self.power(depth + 1))
        decimal = "." in self.peek()
        value = self.atom(depth)
        if not self.take("^"):
            return value
        if decimal:
            raise InputError("a raised figure after a decimal may be a power or a footnote mark")
        return _power(value, self.power(depth + 1))

    def atom(self, depth: int) -> Expression:
        limits.at_most(depth, limits.NESTING, "levels of nesting")
        token = self.tokens.pop() if self.tokens else ""
        if "0" <= token[:1] <= "9":
            limits.at_most(len(token), limits.DIGITS, "digits")
            return Fraction(token)
        if token == "(":
            value = self.sum(depth + 1)
            if not self.take(")"):
                raise InputError("a closing bracket is missing")
            return value
        if token == "pi":
            return _PI
        if token == "sqrt":
            return _power(self.atom(depth + 1), Fraction(1, 2))
        if token in ("sin", "cos"):
            exponent = self.atom(depth + 1) if self.take("^") else Fraction(1)
            if self.peek() != "(" or exponent not in range(1, limits.EXPONENT + 1):
                raise InputError(f"write {token}(angle) or {token}^2(angle)")
            turn, degree = _multiple_of_pi(self.atom(depth + 1))
            if turn and degree != 1:
                raise InputError("an angle must be a rational multiple of pi")
            return _power(("cos", turn if token == "cos" else Fraction(1, 2) - turn), exponent)
        raise InputError(f"{quote(token)} is not expected here" if token else "a number is missing")


def _total(terms: list[tuple[str, Expression]]) -> Expression:
    """Return the signed sum of the terms times the first sign, as a balanced tree: a long sum stays shallow."""
    half = len(terms) // 2
    if not half:
        return terms[0][1]
    return _combine("+" if terms[0][0] == terms[half][0] else "-", _total(terms[:half]), _total(terms[half:]))


def _combine(operator: str, left: Expression, right: Expression) -> Expression:
    if operator == "/" and right == 0:
        raise InputError("it divides by zero")
    if not (isinstance(left, Fraction) and isinstance(right, Fraction)):
        return (operator, left, right)
    _size((operator, left, right))
    if operator in "+-":
        return left + right if operator == "+" else left - right
    return left * right if operator == "*" else left / right


def _power(base: Expression, exponent: Expression) -> Expression:
    if not isinstance(exponent, Fraction) or exponent.denominator > 2:
        raise InputError("an exponent must be a whole number or a half")
    count = abs(exponent.numerator)
    limits.at_most(count, limits.EXPONENT, "as an exponent")
    if exponent.denominator == 2:
        if isinstance(base, Fraction) and base < 0:
            raise InputError("it takes the root of a negative number")
        base = ("sqrt", base)
    if count != 1:
        _size(("pow", base, count))
        base = base**count if isinstance(base, Fraction) else ("pow", base, count)
    return _combine("/", Fraction(1), base) if exponent < 0 else base


def _multiple_of_pi(angle: Expression, depth: int = 0) -> tuple[Fraction, int]:
    """Return q and k with angle = q pi^k."""
    limits.at_most(depth, limits.EXPRESSION_DEPTH, "operations inside one another")
    if isinstance(angle, Fraction):
        return angle, 0
    if angle == _PI:
        return Fraction(1), 1
    if angle[0] in ("+", "-", "*", "/"):
        (left, j), (right, k) = (_multiple_of_pi(part, depth + 1) for part in angle[1:])
        factor = _combine(angle[0], left, right)
        if isinstance(factor, Fraction) and (angle[0] in "*/" or j == k or left == 0):
            return factor, {"*": j + k, "/": j - k}.get(angle[0], k)
    raise InputError("an angle must be a rational multiple of pi")


def _size(value: Expression, depth: int = 0) -> int:
    """Return about how many bits the value takes when multiplied out. Refuse too many, and pi outside an angle."""
    if isinstance(value, Fraction):
        return max(value.numerator.bit_length(), value.denominator.bit_length())
    if value == _PI:
        raise InputError("pi may stand only in the angle of sin or cos, as a rational multiple")
    limits.at_most(depth, limits.EXPRESSION_DEPTH, "operations inside one another")
    if value[0] == "pow":
        size = _size(value[1], depth + 1) * value[2]
    else:
        size = sum(_size(part, depth + 1) for part in value[1:])
    limits.at_most(size, limits.EXPRESSION_BITS, "bits in an expression")
    return size

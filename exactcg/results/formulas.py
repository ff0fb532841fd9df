"""A proved code's d^2 in sympy, which is slow to import and so is imported late."""

from typing import TYPE_CHECKING

from ..prover.code.proved import ProvedCode
from ..prover.running.turns import alone

if TYPE_CHECKING:
    from sympy import Expr, Poly

SPECIAL_TERMS = 26  # Of the angles up to pi, 13 have a cosine that sympy writes out; and a ratio has two sums.


def minimal_polynomial(code: ProvedCode) -> "Poly | None":
    with alone():
        import sympy

        coefficients = code.statement["minimal_polynomial"]
        return coefficients and sympy.Poly(coefficients, sympy.Symbol("x"))


def closed_form(code: ProvedCode) -> "Expr | None":
    if (stated := code.statement["closed_form"]) is None:
        return None
    with alone():
        import sympy

        roots = sympy.roots(minimal_polynomial(code), multiple=True)
        return max(roots) if " + " in stated else min(roots)


def squared_distance(code: ProvedCode) -> "Expr | None":
    """The closed form, or else a ratio of sums of cosines. None unless the value is exact."""
    if code.statement["closed_form"] or not code.exact:
        return closed_form(code)

    def term(step: int, coefficient: int) -> "Expr":
        angle = sympy.Rational(2 * step, code.modulus)
        return coefficient * sympy.cos(angle * sympy.pi, evaluate=angle.q <= 6)

    with alone():
        import sympy

        top, bottom = (sympy.Add(*(term(*pair) for pair in code.proof["value"][key])) for key in ("low", "scale"))
        return top / bottom


def formula_text(code: ProvedCode, longest: int | None) -> str | None:
    """`squared_distance` as text. None if there is none, or if it surely takes more than `longest` characters."""
    if not code.exact:
        return None
    if longest is not None and not code.statement["closed_form"]:
        terms = len(code.proof["value"]["low"]) + len(code.proof["value"]["scale"])
        if (terms - SPECIAL_TERMS) * len("cos(pi/7)") > longest:
            return None
    expression = squared_distance(code)
    with alone():
        return str(expression)

"""The screen's three inner loops, on vectors. Every row that they touch must be padded to a multiple of LANES."""

from math import factorial, pi
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..running.vectors import DOUBLE, LANES, SINGLE, Code

# 2 sin(pi f) / f as a polynomial in f^2, highest power first; good to 1e-7 for |f| <= 1/2.
SINE = [2 * (-1) ** k * pi ** (2 * k + 1) / factorial(2 * k + 1) for k in reversed(range(6))]


@intrinsic
def fill_last(_: Any, s: Any, last: Any, coefficients: Any, turns: Any, rank: Any, count: Any) -> Any:
    """Set s[last, e] to about 4 sin^2(pi sum_g coefficients[g, e] turns[g]) for e < count.

    Returns the e at which the larger of s[last, e] and s[last + 1, e] is least.
    """

    def emit(*site: Any) -> Any:
        code = Code(*site)
        b, (s, last, coefficients, turns, rank, count) = code.b, code.arguments

        def larger(start: Any) -> Any:
            turn = code.combine(coefficients, rank, start, DOUBLE, lambda g: b.load(b.gep(turns.data, [g])))
            f = b.fptrunc(b.fsub(turn, code.call(f"rint.v{LANES}f64", turn.type, turn)), ir.VectorType(SINGLE, LANES))
            square, sine = b.fmul(f, f), code.spread(SINGLE(SINE[0]))
            for coefficient in SINE[1:]:
                sine = code.multiply_add(sine, square, code.spread(SINGLE(coefficient)))
            own, other = b.fmul(b.fmul(sine, sine), square), code.load(s, b.add(last, last.type(1)), start, SINGLE)
            b.store(own, code.pointer(s, last, start, SINGLE), align=4)
            return b.select(b.fcmp_ordered(">", own, other), own, other)

        return code.argmin(count, larger)

    return types.intp(s, types.intp, coefficients, turns, types.intp, types.intp), emit


@intrinsic
def cheapest(_: Any, s: Any, prices: Any, length: Any, count: Any) -> Any:
    """The e < count at which the sum of prices[j] * s[j, e] over j < length is least."""

    def emit(*site: Any) -> Any:
        code = Code(*site)
        b, (s, prices, length, count) = code.b, code.arguments
        return code.argmin(
            count, lambda e: code.combine(s, length, e, SINGLE, lambda j: b.load(b.gep(prices.data, [j])))
        )

    return types.intp(s, prices, types.intp, types.intp), emit


@intrinsic
def blend(_: Any, rows: Any, into: Any, own_factor: Any, other: Any, other_factor: Any) -> Any:
    """rows[into] = own_factor * rows[into] + other_factor * rows[other], for rows padded to half of LANES."""

    def emit(*site: Any) -> Any:
        code = Code(*site, lanes=LANES // 2)  # type: ignore[misc]
        b, (rows, into, own_factor, other, other_factor) = code.b, code.arguments
        width = b.extract_value(rows.shape, 1)
        with cgutils.for_range_slice(b, width.type(0), width, width.type(code.lanes)) as (start, _):
            own = b.fmul(code.spread(own_factor), code.load(rows, into, start, DOUBLE))
            total = code.multiply_add(code.spread(other_factor), code.load(rows, other, start, DOUBLE), own)
            b.store(total, code.pointer(rows, into, start, DOUBLE), align=4)

    return types.void(rows, types.intp, types.float64, types.intp, types.float64), emit

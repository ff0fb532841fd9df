"""The screen's three inner loops, written on LLVM's portable vectors.

Their rows are a few dozen entries long, too short for the compiler's own vectoriser to pay. Every row that they
touch must be padded to a multiple of LANES.
"""

from collections.abc import Callable
from math import factorial, pi
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16
SINGLE, DOUBLE, INDEX = ir.FloatType(), ir.DoubleType(), ir.IntType(32)
# 2 sin(pi f) / f as a polynomial in f^2, highest power first; good to 1e-7 for |f| <= 1/2.
SINE = [2 * (-1) ** k * pi ** (2 * k + 1) / factorial(2 * k + 1) for k in reversed(range(6))]


class _Code:
    """Shorthand for emitting vector instructions on two-dimensional arrays in C order."""

    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any, lanes: int = LANES) -> None:
        self.b, self.lanes = builder, lanes
        self.arguments = [
            context.make_array(kind)(context, builder, value) if isinstance(kind, types.Array) else value
            for kind, value in zip(signature.args, arguments, strict=True)
        ]

    def pointer(self, array: Any, row: Any, column: Any, kind: Any, *, vector: bool = True) -> Any:
        offset = self.b.add(self.b.mul(row, self.b.extract_value(array.shape, 1)), column)
        pointer = self.b.gep(array.data, [offset])
        return self.b.bitcast(pointer, ir.VectorType(kind, self.lanes).as_pointer()) if vector else pointer

    def load(self, array: Any, row: Any, column: Any, kind: Any) -> Any:
        return self.b.load(self.pointer(array, row, column, kind), align=4)

    def spread(self, scalar: Any) -> Any:
        empty = ir.Constant(ir.VectorType(scalar.type, self.lanes), None)
        zeros = ir.Constant(ir.VectorType(INDEX, self.lanes), None)
        return self.b.shuffle_vector(self.b.insert_element(empty, scalar, INDEX(0)), empty, zeros)

    def call(self, name: str, result: Any, *values: Any) -> Any:
        signature = ir.FunctionType(result, [value.type for value in values])
        return self.b.call(cgutils.get_or_insert_function(self.b.module, signature, f"llvm.{name}"), values)

    def multiply_add(self, a: Any, b: Any, c: Any) -> Any:
        return self.b.fadd(self.b.fmul(a, b, flags=["contract"]), c, flags=["contract"])

    def combine(self, rows: Any, count: Any, start: Any, kind: Any, factor: Callable[[Any], Any]) -> Any:
        """The sum of factor(i) * rows[i, start:start + lanes] over i < count."""
        total = cgutils.alloca_once_value(self.b, self.spread(kind(0)))
        with cgutils.for_range(self.b, count) as loop:
            term = self.spread(factor(loop.index)), self.load(rows, loop.index, start, kind)
            self.b.store(self.multiply_add(*term, self.b.load(total)), total)
        return self.b.load(total)

    def argmin(self, count: Any, values: Callable[[Any], Any]) -> Any:
        """The place of the least, or nearly so, of `count` single floats that are not negative."""
        b, integers = self.b, ir.VectorType(INDEX, LANES)
        lane = ir.Constant(integers, list(range(LANES)))
        least, place = (cgutils.alloca_once_value(b, self.spread(INDEX(start))) for start in (2**31 - 1, 0))
        with cgutils.for_range_slice(b, count.type(0), count, count.type(LANES)) as (start, _):
            keys = b.bitcast(values(start), integers)  # Such floats are in the order of their bits.
            places = b.add(self.spread(b.trunc(start, INDEX)), lane)
            inside = b.icmp_signed("<", places, self.spread(b.trunc(count, INDEX)))
            better = b.and_(inside, b.icmp_signed("<", keys, b.load(least)))
            b.store(b.select(better, keys, b.load(least)), least)
            b.store(b.select(better, places, b.load(place)), place)
        tagged = b.or_(b.and_(b.load(least), self.spread(INDEX(-LANES))), lane)
        winner = b.and_(self.call(f"vector.reduce.smin.v{LANES}i32", INDEX, tagged), INDEX(LANES - 1))
        return b.sext(b.extract_element(b.load(place), winner), count.type)


@intrinsic
def fill_last(_: Any, s: Any, last: Any, coefficients: Any, turns: Any, rank: Any, count: Any) -> Any:
    """Set s[last, e] to about 4 sin^2(pi sum_g coefficients[g, e] turns[g]) for e < count.

    Returns the e at which the larger of s[last, e] and s[last + 1, e] is least.
    """

    def emit(*site: Any) -> Any:
        code = _Code(*site)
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
        code = _Code(*site)
        b, (s, prices, length, count) = code.b, code.arguments
        return code.argmin(
            count, lambda e: code.combine(s, length, e, SINGLE, lambda j: b.load(b.gep(prices.data, [j])))
        )

    return types.intp(s, prices, types.intp, types.intp), emit


@intrinsic
def blend(_: Any, rows: Any, into: Any, own_factor: Any, other: Any, other_factor: Any) -> Any:
    """rows[into] = own_factor * rows[into] + other_factor * rows[other], for rows padded to half of LANES."""

    def emit(*site: Any) -> Any:
        code = _Code(*site, lanes=LANES // 2)  # type: ignore[misc]
        b, (rows, into, own_factor, other, other_factor) = code.b, code.arguments
        width = b.extract_value(rows.shape, 1)
        with cgutils.for_range_slice(b, width.type(0), width, width.type(code.lanes)) as (start, _):
            own = b.fmul(code.spread(own_factor), code.load(rows, into, start, DOUBLE))
            total = code.multiply_add(code.spread(other_factor), code.load(rows, other, start, DOUBLE), own)
            b.store(total, code.pointer(rows, into, start, DOUBLE), align=4)

    return types.void(rows, types.intp, types.float64, types.intp, types.float64), emit

"""Writing loops on LLVM's portable vectors, for rows too short for the compiler's own vectoriser to pay."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

LANES = 16
SINGLE, DOUBLE, INDEX = ir.FloatType(), ir.DoubleType(), ir.IntType(32)


class Code:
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

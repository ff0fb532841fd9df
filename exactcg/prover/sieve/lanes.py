"""The sieve's inner loops, on vectors. Rows are padded to a multiple of COLUMNS, and a tableau's have WIDTH entries."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..running.vectors import INDEX, LANES, SINGLE, Code

COLUMNS, WIDTH = 64, 96
BYTE, SHORT, WORD = ir.IntType(8), ir.IntType(16), ir.IntType(64)


def padded(count: int) -> int:
    return -(-count // COLUMNS) * COLUMNS


def _numbered(kind: Any, lanes: int) -> Any:
    return ir.Constant(ir.VectorType(kind, lanes), list(range(lanes)))


def _mixer(lanes: int) -> Any:
    @intrinsic
    def mix(_: Any, out: Any, into: Any, start: Any, rows: Any, names: Any, factors: Any, count: Any) -> Any:
        """out[into, start:] = the sum of factors[i] * rows[names[i], start:] over i < count."""

        def emit(*site: Any) -> Any:
            code = Code(*site)
            b, (out, into, start, rows, names, factors, count) = code.b, code.arguments
            totals = {part: cgutils.alloca_once(b, ir.VectorType(SINGLE, LANES)) for part in range(0, lanes, LANES)}
            with cgutils.for_range_slice(b, start, b.extract_value(rows.shape, 1), WORD(lanes)) as (column, _):
                for total in totals.values():
                    b.store(code.spread(SINGLE(0)), total)
                with cgutils.for_range(b, count) as loop:
                    name, factor = (b.load(b.gep(each.data, [loop.index])) for each in (names, factors))
                    for part, total in totals.items():
                        term = code.spread(factor), code.load(rows, name, b.add(column, WORD(part)), SINGLE)
                        b.store(code.multiply_add(*term, b.load(total)), total)
                for part, total in totals.items():
                    b.store(b.load(total), code.pointer(out, into, b.add(column, WORD(part)), SINGLE), align=4)

        return types.void(out, types.intp, types.intp, rows, names, factors, types.intp), emit

    return mix


mix_long, mix_short = _mixer(COLUMNS), _mixer(WIDTH)


@intrinsic
def largest(_: Any, rows: Any, row: Any, start: Any, end: Any, sign: Any) -> Any:
    """The x from `start` to `end` at which sign * rows[row, x] is largest, to 2^-14. The entries are within 32 of 0."""

    def emit(*site: Any) -> Any:
        code = Code(*site)
        b, (rows, row, start, end, sign) = code.b, code.arguments
        best = cgutils.alloca_once_value(b, code.spread(INDEX(-(2**31))))
        with cgutils.for_range_slice(b, b.and_(start, WORD(-LANES)), end, WORD(LANES)) as (column, _):
            places = b.add(code.spread(b.trunc(column, INDEX)), _numbered(INDEX, LANES))
            scaled = b.fmul(code.load(rows, row, column, SINGLE), code.spread(b.fmul(sign, SINGLE(2**14))))
            keys = b.or_(b.shl(b.fptosi(scaled, places.type), code.spread(INDEX(12))), places)
            ends = (
                b.icmp_signed(side, places, code.spread(b.trunc(x, INDEX))) for side, x in ((">=", start), ("<", end))
            )
            better = b.and_(b.and_(*ends), b.icmp_signed(">", keys, b.load(best)))
            b.store(b.select(better, keys, b.load(best)), best)
        return b.zext(b.and_(code.call(f"vector.reduce.smax.v{LANES}i32", INDEX, b.load(best)), INDEX(4095)), WORD)

    return types.intp(rows, types.intp, types.intp, types.intp, types.float32), emit


@intrinsic
def entering(_: Any, tableau: Any, row: Any) -> Any:
    """The dual simplex's ratio test against row 0. It gives the last column, the right side, if none can enter."""

    def emit(*site: Any) -> Any:
        code = Code(*site)
        b, (tableau, row) = code.b, code.arguments
        least = code.spread(INDEX(2**31 - 1 - 127 + WIDTH - 1))
        for column in range(0, WIDTH, LANES):
            places = ir.Constant(least.type, list(range(column, column + LANES)))
            price, fall = (
                code.load(tableau, WORD(0), WORD(column), SINGLE),
                code.load(tableau, row, WORD(column), SINGLE),
            )
            price = b.fadd(code.call(f"fabs.v{LANES}f32", price.type, price), code.spread(SINGLE(1e-6)))
            ratio = b.bitcast(
                b.fdiv(price, b.fneg(fall)), least.type
            )  # Positive floats are in the order of their bits.
            keys = b.or_(b.and_(ratio, code.spread(INDEX(-128))), places)
            falls = b.fcmp_ordered("<", fall, code.spread(SINGLE(-2e-4)))
            allowed = b.and_(falls, b.icmp_signed("<", places, code.spread(INDEX(WIDTH - 1))))
            least = b.select(b.and_(allowed, b.icmp_signed("<", keys, least)), keys, least)
        return b.zext(b.and_(code.call(f"vector.reduce.smin.v{LANES}i32", INDEX, least), INDEX(127)), WORD)

    return types.intp(tableau, types.intp), emit


@intrinsic
def pivot(_: Any, tableau: Any, row: Any, column: Any, height: Any, into: Any) -> Any:
    """Clear the column in the first `height` rows by means of `row`, and put that row, scaled, in row `into`."""

    def emit(*site: Any) -> Any:
        code = Code(*site)
        b, (tableau, row, column, height, into) = code.b, code.arguments

        def entry(i: Any) -> Any:
            return b.load(code.pointer(tableau, i, column, SINGLE, vector=False))

        scale, parts = code.spread(b.fdiv(SINGLE(1), entry(row))), [WORD(part) for part in range(0, WIDTH, LANES)]
        leads = [b.fmul(code.load(tableau, row, part, SINGLE), scale) for part in parts]
        with cgutils.for_range(b, height) as loop:
            factor = code.spread(b.fneg(entry(loop.index)))
            for part, lead in zip(parts, leads, strict=True):
                cleared = code.multiply_add(factor, lead, code.load(tableau, loop.index, part, SINGLE))
                b.store(cleared, code.pointer(tableau, loop.index, part, SINGLE), align=4)
        for part, lead in zip(parts, leads, strict=True):
            b.store(lead, code.pointer(tableau, into, part, SINGLE), align=4)

    return types.void(tableau, types.intp, types.intp, types.intp, types.intp), emit


@intrinsic
def strike_pairs(_: Any, left: Any, first: Any, cells: Any, number: Any, limit: Any) -> Any:
    """From word `first` on, clear bit b of `left` wherever cells[number, b] is below the limit."""

    def emit(*site: Any) -> Any:
        code = Code(*site, lanes=COLUMNS)  # type: ignore[misc]
        b, (left, first, cells, number, limit) = code.b, code.arguments
        with cgutils.for_range_slice(b, first, b.extract_value(left.shape, 0), WORD(1)) as (word, _):
            own = code.load(cells, number, b.mul(word, WORD(COLUMNS)), BYTE)
            stay = b.bitcast(b.icmp_unsigned(">=", own, code.spread(b.trunc(limit, BYTE))), WORD)
            pointer = b.gep(left.data, [word])
            b.store(b.and_(b.load(pointer), stay), pointer)

    return types.void(left, types.intp, cells, types.intp, types.intp), emit


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    return types.intp(types.int64), lambda _, b, __, arguments: b.cttz(arguments[0], ir.IntType(1)(0))


@intrinsic
def widest(_: Any, shares: Any, a: Any, b: Any, slacks: Any, count: Any) -> Any:
    """Of the first `count` witnesses that settle the pair (a, b), the one that leaves most to b; or a negative number.

    Witness w settles it if shares[a, w] is below slacks[0, w] and shares[a, w] + shares[b, w] is below slacks[1, w].
    """

    def emit(*site: Any) -> Any:
        code = Code(*site, lanes=COLUMNS // 2)  # type: ignore[misc]
        build, (shares, a, b, slacks, count) = code.b, code.arguments
        shorts, integers = (ir.VectorType(kind, code.lanes) for kind in (SHORT, INDEX))
        best = cgutils.alloca_once_value(build, code.spread(INDEX(-1)))
        with cgutils.for_range_slice(build, WORD(0), count, WORD(code.lanes)) as (column, _):
            first, second = (build.sext(code.load(shares, x, column, BYTE), shorts) for x in (a, b))
            alone, spare = (build.sub(code.load(slacks, WORD(i), column, SHORT), first) for i in (0, 1))
            places = build.add(code.spread(build.trunc(column, SHORT)), _numbered(SHORT, code.lanes))
            settles = build.and_(
                build.icmp_signed(">", alone, code.spread(SHORT(0))), build.icmp_signed(">", spare, second)
            )
            settles = build.and_(settles, build.icmp_signed("<", places, code.spread(build.trunc(count, SHORT))))
            keys = build.shl(build.sext(build.add(spare, code.spread(SHORT(512))), integers), code.spread(INDEX(16)))
            keys = build.or_(keys, build.zext(places, integers))
            better = build.and_(settles, build.icmp_signed(">", keys, build.load(best)))
            build.store(build.select(better, keys, build.load(best)), best)
        key = code.call(f"vector.reduce.smax.v{code.lanes}i32", INDEX, build.load(best))
        return build.sext(build.trunc(key, SHORT), WORD)

    return types.intp(shares, types.intp, types.intp, slacks, types.intp), emit

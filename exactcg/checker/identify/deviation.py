"""How far the given points are from a turned copy of a proved code (identify.md, section 7)."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from flint import arb, arb_mat, fmpq, fmpq_mat, fmpz_mat

from ..arithmetic.precision import precision
from ..code.group import Lattice
from ..code.near import listing
from ..code.records import Statement
from ..errors import require
from .directions import Rows

BITS = 128
BLOCK_ENTRIES = 1 << 16
RADIUS_ERROR = fmpq(1, 10**30)  # A statement's radii are right to 30 places or more.


class Placement(NamedTuple):
    """Where the code is said to lie. Element k of its group, as listed, is at point order[k]."""

    order: Sequence[int]
    turn: fmpq_mat  # It acts on rows, from the right, and is nearly orthogonal.
    radius: fmpq


def elements_of(group: Lattice) -> Iterator[list[int]]:
    """All elements, each once, the identity first."""
    yield [0] * group.length
    for exponent, block in listing(group):
        unit = group.modulus // exponent  # It can pass 64 bits, so NumPy must not multiply by it.
        for element in block.tolist():
            yield [entry * unit for entry in element]


def _turn_error(turn: fmpq_mat) -> arb:
    """Lemma 8: a bound on the distance in norm from the turn to an orthogonal matrix."""
    size = turn.nrows()
    identity = fmpz_mat(size, size, [i == j for i in range(size) for j in range(size)])
    defect = turn * turn.transpose() - identity
    return arb(sum(entry * entry for entry in defect.entries())).sqrt()


def _code_points(code: Statement) -> Iterator[list[arb]]:
    """The orbit of (r_1, 0, r_2, 0, ...), in the order of `elements_of`."""
    group = Lattice(code.modulus, code.generators)
    planes = group.length - code.signs
    radii = [arb(text) + arb(0, RADIUS_ERROR) for text in code.radii]
    sine_and_cosine = cache(lambda b: arb.sin_cos_pi_fmpq(fmpq(2 * b, code.modulus)))
    for element in elements_of(group):
        point = []
        for j, b in enumerate(element):
            sine, cosine = sine_and_cosine(b)
            point.append(radii[j] * cosine)
            if j < planes:
                point.append(radii[j] * sine)
        yield point


def deviation(rows: Rows, code: Statement, placement: Placement) -> fmpq:
    """A bound on the distance from each point, over the radius, to its own point of the copy.

    The statement must be one that the checker has accepted.
    """
    order, turn, radius = placement
    require(len(rows) == code.points, "the code has another number of points")
    require({len(row) for row in rows} == {code.dim}, "the code has another dimension")
    require(sorted(order) == list(range(len(rows))), "the points are not matched one to one")
    require(turn.nrows() == turn.ncols() == code.dim, "the turn has another dimension")
    require(radius > 0, "the radius is not positive")

    largest = fmpq(0)  # It bounds each squared distance so far.
    size = BLOCK_ENTRIES // code.dim
    with precision(BITS):
        matched = zip(order, _code_points(code), strict=True)
        turning = arb_mat(turn)
        while block := list(islice(matched, size)):
            given = arb_mat([list(rows[i]) for i, _ in block]) / arb(radius)
            copy = arb_mat([point for _, point in block]) * turning
            for difference in (given - copy).tolist():
                square = sum((entry * entry for entry in difference), arb(0))
                largest = max(largest, square.upper().fmpq())  # Rationals are compared, not balls.
        return (arb(largest).sqrt() + _turn_error(turn)).upper().fmpq()

"""Codes over Z_2, Z_3, Z_4 and Z_8 that glue polygons together, as in Constructions A, B and D of lattices."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import combinations, pairwise
from typing import NamedTuple

from flint import nmod_mat, nmod_poly

from ...checker.code.group import Lattice
from ..linear import Linear, Quaternary, largest_linear, quaternary_codes

Rows = list[list[int]]
FIELDS = {3: 0b1011, 4: 0b10011, 5: 0b100101}  # Irreducible polynomials, by degree.
# The extended BCH code in which the first i of these power sums vanish has the i-th of these distances.
POWERS, BCH_DISTANCES = (0, 1, 3, 5, 7, 11), (1, 2, 4, 6, 8, 12, 16)


class Glue(NamedTuple):
    """The rows generate `points` words modulo `radix`, or a multiple of that.

    For each word but 0 the `profile` has a pair (step, count) such that, if the entries are steps on polygons with a
    multiple of `radix` corners, their squared chords add up to at least `count` of that step's.
    """

    radix: int
    planes: int
    points: int
    profile: tuple[tuple[int, int], ...]
    rows: Callable[[], Rows]


def best_of_length(q: int, length: int) -> list[Linear]:
    """The largest linear code for each distance that has one of its own."""
    codes = filter(None, (largest_linear(q, length, distance) for distance in range(1, length + 1)))
    return list({code.dimension: code for code in codes}.values())


def shortened(code: Quaternary, places: range) -> Rows:
    """The words that are 0 in these places, without them."""
    rows = [[*(row[j] for j in places), *row[: places.start], *row[places.stop :]] for row in code.rows()]
    return [row[len(places) :] for row in Lattice(4, rows).basis[len(places) :]]


def quaternary_glues(planes: int) -> list[Glue]:
    """Codes over Z4, shortened to this length: for each Lee distance, the largest."""
    largest: dict[int, Glue] = {}
    for code in quaternary_codes():
        cut = code.planes - planes
        points = 2 ** max(code.bits - 2 * cut, 0) if code.signs == 0 and cut >= 0 else 1
        if points > (largest[code.distance].points if code.distance in largest else 1):
            largest[code.distance] = Glue(
                4, planes, points, ((1, code.distance),), partial(shortened, code, range(cut))
            )
    return list(largest.values())


def _construction_b(code: Linear) -> Rows:
    """The code with a parity check, and twice each word of even weight."""
    pairs = [[2 * (j in (0, i)) for j in range(code.length + 1)] for i in range(1, code.length + 1)]
    return [[*row, sum(row) % 2] for row in code.rows()] + pairs


@cache
def _bch(length: int, checks: int) -> dict[int, list[int]]:
    """An echelon basis, by its leading places, of a shortened extended BCH code. More checks give a subcode."""
    degree = max((length - 1).bit_length(), min(FIELDS))
    field, *places = (nmod_poly([x >> i & 1 for i in range(degree + 1)], 2) for x in (FIELDS[degree], *range(length)))
    rows = [[int((x**power % field)[i]) for x in places] for power in POWERS[:checks] for i in range(degree)]
    kernel, size = nmod_mat([*rows, [0] * length], 2).nullspace()
    basis = [[int(entry) for entry in row] for row in kernel.transpose().rref()[0].tolist()[:size]]
    return {row.index(1): row for row in basis}


def _construction_d(length: int, chain: tuple[int, ...]) -> Rows:
    """Each row of a basis of the nested codes, times 2^i if it first appears in the i-th."""
    rows: dict[int, list[int]] = {}
    for level, checks in enumerate(chain):
        rows = {lead: [entry << level for entry in row] for lead, row in _bch(length, checks).items()} | rows
    return list(rows.values())


def _chains(planes: int) -> Iterator[Glue]:
    usable = [checks for checks in reversed(range(len(BCH_DISTANCES))) if _bch(planes, checks)]
    for chain in (chain for levels in (2, 3) for chain in combinations(usable, levels)):
        distances = [BCH_DISTANCES[checks] for checks in chain]
        # A step that is twice as long has a squared chord from 2 to 4 times as long.
        if all(2 * later <= earlier <= 4 * later for earlier, later in pairwise(distances)) and distances[-1] <= 4:
            profile = tuple((1 << level, distance) for level, distance in enumerate(distances))
            bits = sum(len(_bch(planes, checks)) for checks in chain)
            yield Glue(1 << len(chain), planes, 1 << bits, profile, partial(_construction_d, planes, chain))


@cache
def glues(planes: int) -> list[Glue]:
    """All for this many planes, up to 32."""
    binary = [code for code in best_of_length(2, planes) if code.distance <= 4]
    plain = [
        Glue(code.q, planes, code.q**code.dimension, ((1, code.distance),), code.rows)
        for code in (*binary, *best_of_length(3, planes))
    ]
    punctured = filter(None, (largest_linear(2, planes - 1, distance) for distance in (3, 5, 7) if distance < planes))
    even = [
        Glue(
            4,
            planes,
            1 << code.dimension + planes - 1,
            ((1, code.distance + code.distance % 2), (2, 2)),
            partial(_construction_b, code),
        )
        for code in punctured
    ]
    return [*plain, *quaternary_glues(planes), *even, *_chains(planes)]

"""The list of `candidates.py`, made in arrays and cut into blocks (sweep.md, section 2).

Each function does for many candidates at once what the function that it names does for one.
The last axis of every array runs over the candidates.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import pairwise
from math import gcd, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.arrays import BLOCK, digits, remainders
from ..arithmetic.sines import Integers
from ..errors import BudgetError
from .candidates import Problem, Shape, Split, follows_plane_of_index_one, shapes
from .records import MAX_POINTS

Mask = NDArray[np.bool_]


class Block(NamedTuple):
    """Candidates of one shape."""

    shape: Shape
    matrices: Integers  # T as [generator, coordinate, candidate], sign lines first.

    @property
    def size(self) -> int:
        return self.matrices.shape[2]

    def generators(self, candidate: int) -> list[list[int]]:
        """One candidate as users write it, sign lines last."""
        return np.roll(self.matrices[..., candidate], -self.shape.signs, axis=1).tolist()


class Grown(NamedTuple):
    """Matrices with their first columns, and what rule T needs to know of the last of these."""

    matrices: Integers  # [generator, coordinate, candidate]
    pool: Integers  # [generator, column]: the allowed columns, in one run for each parent matrix.
    place: Integers  # For each candidate, the place of its last column in the pool,
    run_end: Integers  # and the end of that column's run.


Step = Callable[[], Grown]
"""Work put off, so that another thread or machine can do it."""


def _entries_above(shape: Shape, matrices: Integers, relations: Integers) -> Integers:
    """`next_column`: the entries above the pivot, for each pair (matrix, relation) in turn."""
    _, j, count = matrices.shape
    core = shape.core_before(j)
    h = digits(relations, [shape.indices[i] for i in core])
    totals = np.zeros((len(core), count, len(relations)), np.int64)
    for row, i in enumerate(core):  # Column i is zero below its own row.
        totals[: row + 1] += matrices[: row + 1, i, :, None] * h[row]
    entries = remainders(totals // shape.indices[j], shape.pivot(j))
    return entries.reshape(len(core), count * len(relations))


def _rule_n(above: Integers, pivot: int) -> Mask:
    """`rule_n`: the first entry that is not its own negative must be below half the pivot."""
    obeys = np.ones(above.shape[1], bool)
    for entries in above[::-1]:  # Invariant: `obeys` is the rule for the rows gone through.
        twice = 2 * entries
        is_smaller = (twice > 0) & (twice < pivot)
        is_larger = twice > pivot
        obeys = is_smaller | (obeys & ~is_larger)
    return obeys


@lru_cache(maxsize=1)
def _gcds(points: int) -> Integers:
    """Entry b is gcd(b, M)."""
    return np.gcd(np.arange(points), points)


def _rule_o(shape: Shape, j: int, above: Integers) -> Mask:
    """`rule_o`, as a_i * gcd(T_ij, ..., T_jj) >= M."""
    points = shape.problem.points
    obeys = np.ones(above.shape[1], bool)
    plane_indices = shape.indices[shape.signs : j + 1]
    if prod(plane_indices[1:]) == 1:  # One plane carries all the order, so none can have more.
        return obeys
    core = shape.core_before(j)
    common = np.array(shape.pivot(j))
    for row in reversed(range(shape.split.rank, len(core))):  # The rows of the planes.
        common = np.gcd(common, _gcds(points).take(above[row]))
        obeys &= common * shape.indices[core[row]] >= points
    return obeys


def _rule_c(shape: Shape, j: int, above: Integers) -> Mask:
    """`rule_c`."""
    points = shape.problem.points
    if shape.problem.family != "cyclic" or shape.indices[j] == 1:
        return np.ones(above.shape[1], bool)
    order_before = prod(shape.indices[:j])
    common = np.gcd.reduce(above, initial=gcd(points // order_before, shape.pivot(j)))
    return common == points // (order_before * shape.indices[j])


def _plane_columns(shape: Shape, matrices: Integers, h: Integers) -> tuple[Integers, Integers]:
    """The columns that obey rules N, O and C, and their places among the pairs (matrix, h)."""
    j = matrices.shape[1]
    above = _entries_above(shape, matrices, h)
    places = np.flatnonzero(_rule_n(above, shape.pivot(j)))
    above = above.take(places, axis=1)
    obeys = _rule_o(shape, j, above) & _rule_c(shape, j, above)
    return above.compress(obeys, axis=1), places.compress(obeys)


def _rule_s(earlier: Integers, h: Integers) -> Mask:
    """`rule_s` as [matrix, h], given the relations of the `earlier` lines as [line, matrix].

    Bit i of x >> 1 is bit i + 1 of x, so these operations compare each bit with its neighbour.
    """
    does_not_decrease = h >= earlier.max(axis=0, initial=0)[:, None]
    told_apart = np.bitwise_or.reduce(earlier ^ (earlier >> 1), axis=0)[:, None]
    reads_one_zero = (h >> 1) & ~h
    swap_lowers = (reads_one_zero & ~told_apart) != 0
    return does_not_decrease & ~swap_lowers


def _sign_columns(shape: Shape, matrices: Integers, h: Integers) -> tuple[Integers, Integers]:
    """The columns that obey rule S, and their places among the pairs (matrix, h).

    The column of a line outside the basis is M/2 times the binary digits of its relation.
    """
    basis = len(shape.core_before(matrices.shape[1]))
    half = shape.problem.points // 2
    place_values = 2 ** np.arange(basis)[::-1]
    earlier_digits = matrices[:basis, basis:] // half  # [digit, line, matrix]
    earlier = np.tensordot(place_values, earlier_digits, 1)  # The sum over the digits.
    places = np.flatnonzero(_rule_s(earlier, h))
    columns = digits(h, [2] * basis) * half
    return columns.take(places % len(h), axis=1), places


def _append(matrices: Integers, pool: Integers, start: Integers, end: Integers) -> Grown:
    """Extend matrix c by each of the columns pool[:, start[c]:end[c]] in turn."""
    counts = end - start
    first_child = np.cumsum(counts) - counts
    place = np.arange(counts.sum()) + np.repeat(start - first_child, counts)
    parents = np.repeat(matrices, counts, axis=2)
    columns = pool.take(place, axis=1)
    children = np.concatenate([parents, columns[:, None]], axis=1)
    return Grown(children, pool, place, np.repeat(end, counts))


def _append_allowed(shape: Shape, matrices: Integers, relations: range) -> Grown:
    """Extend each matrix by the column of each of these relations that the rules allow."""
    rank, j, count = matrices.shape
    allowed_columns = _sign_columns if j < shape.signs else _plane_columns
    above, places = allowed_columns(shape, matrices, np.arange(relations.start, relations.stop))
    pool = np.zeros((rank, len(places)), np.int64)
    pool[: len(above)] = above
    if shape.indices[j] > 1:
        pool[len(above)] = shape.pivot(j)
    # The pairs of matrix c have their places from c * len(relations) on.
    run_edges = np.searchsorted(places, np.arange(count + 1) * len(relations))
    return _append(matrices, pool, run_edges[:-1], run_edges[1:])


def _steps_by_relation(shape: Shape, matrices: Integers) -> Iterator[Step]:
    """Try every relation on every matrix, about 2 * BLOCK pairs to a step."""
    _, j, count = matrices.shape
    is_basis_line = j < shape.split.rank
    relations = range(1 if is_basis_line else prod(shape.indices[:j]))  # A basis line has h = 0.
    is_last = j + 1 == len(shape.indices)
    height = max(1, 2 * BLOCK // len(relations))
    width = 2 * BLOCK if is_last else len(relations)  # Rule T needs whole runs before the last.
    for top in range(0, count, height):
        for left in range(0, len(relations), width):
            some_matrices = matrices[..., top : top + height]
            yield partial(_append_allowed, shape, some_matrices, relations[left : left + width])


def _steps_by_rule_t(grown: Grown) -> Iterator[Step]:
    """`rule_t`: take any column from the last one to the end of its run, about BLOCK to a step."""
    step_of_each = np.cumsum(grown.run_end - grown.place) // BLOCK
    _, starts = np.unique(step_of_each, return_index=True)
    for start, end in pairwise([*starts.tolist(), len(step_of_each)]):
        some = slice(start, end)
        matrices = grown.matrices[..., some]
        yield partial(_append, matrices, grown.pool, grown.place[some], grown.run_end[some])


def _completions(shape: Shape, grown: Grown) -> Iterator[Step]:
    """`_completions`, leaving the last column's work to whoever calls the step."""
    j = grown.matrices.shape[1]
    if follows_plane_of_index_one(shape, j):
        steps = _steps_by_rule_t(grown)
    else:
        steps = _steps_by_relation(shape, grown.matrices)
    for step in steps:
        if j + 1 == len(shape.indices):
            yield step
        else:
            yield from _completions(shape, step())


def plan(problem: Problem, split: Split | None = None) -> Iterator[tuple[Shape, Step]]:
    """`candidates`, in blocks. With a split, only its candidates."""
    if problem.points > MAX_POINTS:
        raise BudgetError("the candidates cannot be listed in 64 bits past 2^31 points")
    for shape in shapes(problem):
        if split is not None and shape.split != split:
            continue
        no_columns = np.zeros((len(shape.radices), 0, 1), np.int64)
        unused = np.zeros(0, np.int64)
        for step in _completions(shape, Grown(no_columns, unused, unused, unused)):
            yield shape, step

"""Every group of a family, up to isometry, in a fixed order (soundness.md, section 4)."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import pairwise
from math import gcd, isqrt, prod
from typing import NamedTuple

import numpy as np

from .sines import Integers

FAMILIES = ("all", "rotation", "cyclic")
BLOCK = 1 << 15


class Problem(NamedTuple):
    points: int
    dim: int
    family: str


class Shape(NamedTuple):
    """A split into sign lines and planes, sign lines first, with the index a_j of each coordinate."""

    problem: Problem
    signs: int
    indices: tuple[int, ...]

    @property
    def radices(self) -> list[int]:
        return [a for a in self.indices if a > 1]


Grown = tuple[Integers, Integers, Integers, Integers]
"""Matrices as [generator, coordinate, candidate]; the pool of columns that their last column came from;
and for each candidate, the place of that column in the pool and the end of its run there."""
Step = Callable[[], Grown]


def _factorisations(rest: int, length: int, divisors: list[int]) -> Iterator[tuple[int, ...]]:
    if rest == 1:
        yield (1,) * length
    elif length:
        for place, a in enumerate(divisors):
            if rest % a == 0 and a**length >= rest:
                yield from ((a, *more) for more in _factorisations(rest // a, length - 1, divisors[place:]))


def shapes(problem: Problem) -> Iterator[Shape]:
    points, dim, family = problem
    small = [a for a in range(1, isqrt(points) + 1) if points % a == 0]
    divisors = sorted({*small, *(points // a for a in small)} - {1}, reverse=True)
    for signs in range(dim % 2, 1 if family == "rotation" else dim + 1, 2):
        for rank in range(min(signs, 1 if family == "cyclic" else signs) + 1):
            if points % 2**rank == 0:
                for planes in _factorisations(points >> rank, (dim - signs) // 2, divisors):
                    yield Shape(problem, signs, (2,) * rank + (1,) * (signs - rank) + planes)


def digits(numbers: Integers, radices: list[int]) -> Integers:
    """Mixed-radix digits along a new first axis, the most significant first."""
    result = np.empty((len(radices), *numbers.shape), np.int64)
    for place in reversed(range(len(radices))):
        quotient = numbers // radices[place] if place else 0
        result[place], numbers = numbers - quotient * radices[place], np.asarray(quotient)
    return result


def _append(matrices: Integers, pool: Integers, low: Integers, high: Integers) -> Grown:
    """Extend matrix c by each of the columns pool[:, low[c]:high[c]] in turn."""
    sizes = high - low
    picked = np.arange(sizes.sum()) + np.repeat(high - np.cumsum(sizes), sizes)
    grown = np.concatenate([np.repeat(matrices, sizes, axis=2), pool.take(picked, axis=1)[:, None]], axis=1)
    return grown, pool, picked, np.repeat(high, sizes)


def _sign_columns(shape: Shape, matrices: Integers, h: Integers) -> tuple[Integers, Integers]:
    """Rule S. Gives the columns, and each one's place among all pairs (matrix, relation h)."""
    known, half = shape.indices[: matrices.shape[1]].count(2), shape.problem.points // 2
    earlier = np.tensordot(1 << np.arange(known)[::-1], matrices[:known, known:] // half, 1)
    told_apart = np.bitwise_or.reduce(earlier ^ (earlier >> 1), axis=0)[:, None]
    places = np.flatnonzero((h >= earlier.max(axis=0, initial=0)[:, None]) & ((h >> 1) & ~h & ~told_apart == 0))
    return (digits(h, [2] * known) * half).take(places % len(h), axis=1), places


@lru_cache(maxsize=1)
def _gcds(points: int) -> Integers:
    return np.gcd(np.arange(points), points)


def _plane_columns(shape: Shape, matrices: Integers, h: Integers) -> tuple[Integers, Integers]:
    """Rules N, O and C. Gives the columns, and each one's place among all pairs (matrix, relation h)."""
    (_, j, count), points, a = matrices.shape, shape.problem.points, shape.indices
    core, step = [i for i in range(j) if a[i] > 1], points // a[j]
    pool: Integers = np.zeros((len(core), count, len(h)), np.int64)
    for row, relation in enumerate(digits(h, [a[i] for i in core])):
        pool[: row + 1] += matrices[: row + 1, core[row], :, None] * relation
    pool = (pool // a[j] - pool // points * step).reshape(len(core), count * len(h))
    keep = np.ones(count * len(h), bool)
    for twice in 2 * pool[::-1]:  # Rule N
        keep = (twice <= step) & (keep | (twice > 0) & (twice < step))
    places = np.flatnonzero(keep)
    pool, keep, common = pool.take(places, axis=1), np.ones(len(places), bool), np.array(step)
    if j > shape.signs and a[shape.signs] < prod(a[shape.signs : j + 1]):  # Rule O
        for row in reversed(range(a[: shape.signs].count(2), len(core))):
            common = np.gcd(common, _gcds(points).take(pool[row]))
            keep &= common * a[core[row]] >= points
    if shape.problem.family == "cyclic" and a[j] > 1:  # Rule C
        keep &= np.gcd.reduce(pool, initial=gcd(step, points // prod(a[:j]))) * prod(a[: j + 1]) == points
    return pool.compress(keep, axis=1), places.compress(keep)


def _append_new(shape: Shape, matrices: Integers, start: int, stop: int) -> Grown:
    """Extend each matrix by the column of each relation h in range(start, stop) that the rules allow."""
    rank, j, count = matrices.shape
    above, places = (_sign_columns if j < shape.signs else _plane_columns)(shape, matrices, np.arange(start, stop))
    pool = np.zeros((rank, len(places)), np.int64)
    pool[: len(above)] = above
    if shape.indices[j] > 1:
        pool[len(above)] = shape.problem.points // shape.indices[j]
    ends = np.searchsorted(places, np.arange(count + 1) * (stop - start))
    return _append(matrices, pool, ends[:-1], ends[1:])


def _grow(shape: Shape, matrices: Integers, pool: Integers, low: Integers, high: Integers) -> Iterator[Step]:
    (_, j, count), a = matrices.shape, shape.indices
    last = j + 1 == len(a)
    if j > shape.signs and a[j - 1] == 1:  # Rule T: the rest of the run that the previous column came from.
        cuts = np.flatnonzero(np.diff(np.cumsum(high - low) // BLOCK, prepend=-1, append=-2)).tolist()
        steps = (partial(_append, matrices[..., s:e], pool, low[s:e], high[s:e]) for s, e in pairwise(cuts))
    else:
        relations = 1 if j < shape.signs and a[j] == 2 else prod(a[:j])
        height, width = max(1, 2 * BLOCK // relations), 2 * BLOCK if last else relations
        steps = (
            partial(_append_new, shape, matrices[..., s : s + height], h, min(h + width, relations))
            for s in range(0, count, height)
            for h in range(0, relations, width)
        )
    for step in steps:
        yield from [step] if last else _grow(shape, *step())


def plan(problem: Problem) -> Iterator[tuple[Shape, Step]]:
    """The candidates in blocks. Calling a step does the costly last part of making its block."""
    for shape in shapes(problem):
        nothing = np.zeros((len(shape.radices), 0, 1), np.int64)
        yield from ((shape, step) for step in _grow(shape, nothing, nothing, nothing, nothing))

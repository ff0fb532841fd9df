"""The given points scaled to unit length, in whole numbers (identify.md, section 2)."""

from collections.abc import Iterator, Sequence
from math import isqrt
from operator import index
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..arithmetic.sines import Integers
from ..code.records import MAX_DIM
from ..errors import require

Rows = Sequence[Sequence[int]]
COARSE = 1 << 26
FINE = COARSE**3
BLOCK_ENTRIES = 1 << 20


class Nearest(NamedTuple):
    """The minimum distance, and that of these two points, are between `low` and `high`."""

    low: fmpq
    high: fmpq
    first: int
    second: int


def squared_length(row: Sequence[int]) -> int:
    return sum(index(entry) ** 2 for entry in row)  # As Python's integers, which cannot overflow.


def _digits(row: Sequence[int]) -> list[tuple[int, int, int]]:
    """Each coordinate of FINE * u, cut off towards 0, in three signed digits to the base COARSE."""
    square = squared_length(row)
    require(square > 0, "a point at the origin has no direction")
    digits = []
    for entry in row:
        sign = 1 if entry > 0 else -1
        rest, last = divmod(isqrt((FINE * index(entry)) ** 2 // square), COARSE)
        first, middle = divmod(rest, COARSE)
        digits.append((sign * first, sign * middle, sign * last))
    return digits


class Directions:
    """Lemma 2: the root of a squared distance here, rounded down, is off by less than `blur`."""

    def __init__(self, rows: Rows) -> None:
        self.count = len(rows)
        require(self.count >= 2, "there are fewer than two points")
        self.dim = len(rows[0])
        require(self.dim <= MAX_DIM, "the points have too many coordinates")
        self.blur = 2 * (isqrt(self.dim) + 1) + 1
        self.digits = np.empty((self.count, 3, self.dim), np.int64)
        for i, row in enumerate(rows):
            require(len(row) == self.dim, "the points differ in dimension")
            self.digits[i] = list(zip(*_digits(row), strict=True))
        self.coarse = self.digits[:, 0].copy()

    def fine_squares(self, firsts: Integers, seconds: Integers) -> Iterator[int]:
        """The squared distance of each pair, in units of 1 / FINE^2."""
        places = np.array([COARSE**2, COARSE, 1], object)
        weights = np.outer(places, places).ravel()
        size = BLOCK_ENTRIES // (3 * self.dim)
        for start in range(0, len(firsts), size):
            block = slice(start, start + size)
            differences = self.digits[firsts[block]] - self.digits[seconds[block]]
            products = np.einsum("psn,ptn->pst", differences, differences).reshape(-1, 9)
            yield from products.astype(object) @ weights


def coarse_squares(firsts: Integers, seconds: Integers) -> Integers:
    """The squared distance from each of some rows of `coarse` to each of some others."""
    squares = -2 * np.einsum("in,jn->ij", firsts, seconds)
    squares += np.einsum("in,in->i", firsts, firsts)[:, None]
    squares += np.einsum("jn,jn->j", seconds, seconds)
    return squares


def _close_pairs(directions: Directions) -> Iterator[tuple[Integers, Integers]]:
    """Lemma 3: blocks of pairs of different points, among which is a nearest pair."""
    axis = np.ptp(directions.coarse, axis=0).argmax()
    order = directions.coarse[:, axis].argsort(kind="stable")
    coarse = directions.coarse[order]
    heights = coarse[:, axis].copy()
    reach = 2 * COARSE
    size = min(max(8 * BLOCK_ENTRIES // directions.count, 1), 64)
    for start in range(0, directions.count - 1, size):
        block = coarse[start : start + size]
        end = heights.searchsorted(block[-1, axis] + reach, side="right")
        squares = coarse_squares(block, coarse[start:end])
        squares[np.tril_indices(len(block))] = (3 * COARSE) ** 2  # Those are not later points.
        reach = min(reach, isqrt(squares.min()) + 2 * directions.blur)
        firsts, seconds = np.nonzero(squares <= reach**2)
        yield order[start + firsts], order[start + seconds]


def _close_squares(directions: Directions) -> Iterator[tuple[int, int, int]]:
    """Each close pair's fine squared distance, and its two points."""
    for firsts, seconds in _close_pairs(directions):
        squares = directions.fine_squares(firsts, seconds)
        yield from zip(squares, map(int, firsts), map(int, seconds), strict=True)


def minimum_distance(directions: Directions) -> Nearest:
    """Lemma 3: the least distance between two of the directions."""
    measured = _close_squares(directions)
    square, first, second = next(measured)
    for other in measured:
        if square == 0:  # Nothing is less, and many copies of one point have very many pairs.
            break
        square, first, second = min((square, first, second), other)
    low = max(isqrt(square) - directions.blur, 0)
    high = min(isqrt(square) + directions.blur, 2 * FINE)
    return Nearest(fmpq(low, FINE), fmpq(high, FINE), first, second)

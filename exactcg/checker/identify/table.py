"""The measured distances that a group would have to keep (identify.md, section 4)."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from flint import fmpq

from ..arithmetic.meter import Meter
from ..arithmetic.sines import Integers
from ..errors import require
from .directions import COARSE, Directions, coarse_squares
from .obstacles import slack

KEPT_ENTRIES = 1 << 25


def roots(squares: Integers) -> Integers:
    """The square roots, rounded down. Floating point proposes them."""
    proposed = np.sqrt(squares).astype(np.int64)
    proposed -= proposed**2 > squares
    is_floor = (proposed**2 <= squares) & (squares < (proposed + 1) ** 2)
    require(is_floor.all(), "a square root is wrong")
    return proposed


class Table:
    """D(x, z), in units of 1 / COARSE. Two entries are *alike* if they are within the slack."""

    def __init__(self, directions: Directions, tolerance: fmpq, meter: Meter) -> None:
        self.count = directions.count
        self.dim = directions.dim
        self.coarse = directions.coarse
        self.slack = slack(directions, tolerance, COARSE)
        self.meter = meter
        self.row = lru_cache(maxsize=max(KEPT_ENTRIES // self.count, 2))(self._row)

    def _row(self, point: int) -> Integers:
        return self.between(self.coarse[point], self.coarse)

    def between(self, firsts: Integers, seconds: Integers) -> Integers:
        """D for rows of `coarse`, pair by pair."""
        differences = firsts - seconds
        self.meter.distances(4 * differences.size // self.dim, self.dim)
        return roots(np.einsum("...n,...n->...", differences, differences))

    def alike(self, firsts: Integers, seconds: Integers) -> np.ndarray:
        self.meter.comparisons(firsts.size)
        return np.abs(firsts - seconds) <= self.slack

    def windows(self, ordered: Integers, values: Integers) -> tuple[Integers, Integers]:
        """For each value, where the entries that are like it begin and end in a sorted row."""
        begins = ordered.searchsorted(values - self.slack, side="left")
        ends = ordered.searchsorted(values + self.slack, side="right")
        return begins, ends

    def images(self, sources: Integers, target: int) -> Iterator[Integers]:
        """For each source x, the z with D(target, z) like D(0, x) and D(x, z) like D(0, target)."""
        order = self.row(target).argsort(kind="stable")
        coarse = self.coarse[order]
        step = int(self.row(0)[target])
        least = max(step - self.slack, 0) ** 2
        beyond = (step + self.slack + 1) ** 2
        begins, ends = self.windows(self.row(target)[order], self.row(0)[sources])
        for source, begin, end in zip(sources, begins, ends, strict=True):
            self.meter.distances(2 * int(end - begin), self.dim)
            squares = coarse_squares(self.coarse[source, None], coarse[begin:end])[0]
            yield order[begin:end][(least <= squares) & (squares < beyond)]

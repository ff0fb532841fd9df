"""The near elements of a group with many coordinates of small order (code.md, section 3).

Elements are grown one entry at a time, and dropped once their entries so far cost too much.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpz_poly

from ..arithmetic.arrays import remainders
from ..arithmetic.meter import Meter, branching_price
from ..arithmetic.sines import SCALE, Integers, sine_table
from .group import Lattice

MAX_LENGTH = 64
MAX_TURNS = 1 << 16
PARTS = 8
WEIGHT_UNIT = 1 << 24
BATCH_ENTRIES = 1 << 19
BUCKETS = 1 << 10


def whole_terms(y: Sequence[fmpq], reach: fmpq) -> tuple[list[int], int]:
    """Weights and a limit: a near element has sum weights_j * sine_table[b_j] <= limit."""
    weights = [int((y_j * WEIGHT_UNIT).floor()) for y_j in y]
    limit = int((reach * SCALE * WEIGHT_UNIT).ceil())
    return weights, min(limit, 4 * SCALE * WEIGHT_UNIT)  # No element's sum is larger.


def turns_of(group: Lattice) -> list[int]:
    """For each coordinate the number n_j of its entries, which are the multiples of N / n_j."""
    columns = zip(*group.basis, strict=True)
    return [group.modulus // gcd(group.modulus, *column) for column in columns]


def is_branchable(group: Lattice) -> bool:
    return group.length <= MAX_LENGTH and max(turns_of(group)) <= MAX_TURNS


class Level(NamedTuple):
    """The choice of one entry. All entries are in units of N / n_j."""

    place: int
    turns: int
    row: Integers  # Of the Hermite basis, so 0 in the places of the earlier levels.
    limit: int  # That of its part, on the cost of this entry and the earlier ones together.
    entries: Integers  # All those that alone keep to the limit.
    costs: Integers

    @property
    def stride(self) -> int:
        return int(self.row[self.place])


Search = list[Level]


class Tree:
    """A branchable group, with its Hermite basis for each rotation of the parts."""

    def __init__(self, group: Lattice, meter: Meter) -> None:
        self.length = group.length
        self.meter = meter
        self.turns = turns_of(group)
        self.units = [group.modulus // turns for turns in self.turns]
        # Entries have this type, often narrower than `Integers` says, and are never reduced.
        # Each level adds a product of two numbers up to some n_j.
        self.integer = np.min_scalar_type(-2 * self.length * max(self.turns) ** 2)

        parts = [list(range(first, self.length, PARTS)) for first in range(PARTS)]
        self.rotations = [parts[first:] + parts[:first] for first in range(PARTS)]
        self.bases = [self._basis(group, rotation) for rotation in self.rotations]

    def _basis(self, group: Lattice, parts: list[list[int]]) -> Integers:
        """Row j is the one that begins in place j, when the places are taken in this order."""
        order = [place for part in parts for place in part]
        generators = [[row[place] for place in order] for row in group.basis]
        units = [self.units[place] for place in order]
        rows = Lattice(group.modulus, generators, self.meter).basis
        basis = np.zeros((self.length, self.length), self.integer)
        for place, row in zip(order, rows, strict=True):
            basis[place, order] = [entry // unit for entry, unit in zip(row, units, strict=True)]
        return basis

    def searches(self, y: Sequence[fmpq], reach: fmpq) -> list[Search]:
        """Lemma 3: every near element keeps to all the limits of one of these."""
        weights, whole_limit = whole_terms(y, reach)
        costs = []
        for weight, turns in zip(weights, self.turns, strict=True):
            self.meter.table(turns)
            costs.append(weight * sine_table(turns, upper=False))

        searches = []
        for parts, basis in zip(self.rotations, self.bases, strict=True):
            levels: Search = []
            for part in parts:
                limit = whole_limit * (len(levels) + len(part)) // self.length
                for j in part:
                    entries = np.flatnonzero(costs[j] <= limit).astype(self.integer)
                    self.meter.entries(len(entries))
                    levels.append(
                        Level(j, self.turns[j], basis[j], limit, entries, costs[j][entries])
                    )
            searches.append(levels)
        return searches

    def _grown(self, levels: Search, elements: Integers, spent: Integers) -> Iterator[Integers]:
        """The completions that keep to the limits. The elements' earlier entries cost `spent`."""
        if not levels:
            yield elements
            return
        level = levels[0]
        size = max(BATCH_ENTRIES // (len(level.entries) * self.length), 1)
        for start in range(0, len(elements), size):
            batch = elements[start : start + size]
            # These tables have a row for each entry, and a column for each element.
            gaps = remainders(level.entries[:, None] - batch[:, level.place], level.turns)
            multiples = gaps // level.stride
            totals = level.costs[:, None] + spent[start : start + size]
            fits = (multiples * level.stride == gaps) & (totals <= level.limit)
            kept = np.flatnonzero(fits)
            self.meter.branches(fits.size, len(kept), self.length)

            children = batch.take(remainders(kept, len(batch)), axis=0)
            if level.stride < level.turns:  # Otherwise every multiple is 0.
                children += multiples.take(kept)[:, None] * level.row
            yield from self._grown(levels[1:], children, totals.take(kept))

    def leaves(self, searches: list[Search]) -> Iterator[Integers]:
        """The elements but 0 that the searches reach, in blocks of rows, in units of N / n_j."""
        zero = np.zeros((1, self.length), self.integer)
        for levels in searches:
            for block in self._grown(levels, zero, np.zeros(1, np.int64)):
                elements = block % self.turns
                yield elements[elements.any(axis=1)]

    def lifted(self, leaf: Sequence[int]) -> list[int]:
        return [entry * unit for entry, unit in zip(leaf, self.units, strict=True)]

    def elements(self, searches: list[Search]) -> Iterator[list[int]]:
        """The same elements, each once, with entries in [0, N). All are found before it returns."""
        found: set[tuple[int, ...]] = set()
        for block in self.leaves(searches):
            found.update(map(tuple, block.tolist()))
            self.meter.leaves(len(block), len(found), self.length)
        return map(self.lifted, sorted(found))


def usual_work(searches: list[Search]) -> int:
    """What they would cost for a random group with these strides. It only chooses a method."""
    work = 0
    for levels in searches:
        bucket = levels[-1].limit // BUCKETS + 1
        by_cost = fmpz_poly([1])  # Counts the lists of entries so far, by their cost.
        index = 1  # One in so many of those begins an element.
        parents = 1
        for level in levels:
            own = fmpz_poly(np.bincount(level.costs // bucket).tolist())
            by_cost = by_cost.mul_low(own, level.limit // bucket + 1)
            index *= level.stride
            children = 1 + int(by_cost(1)) // index
            tried = parents * len(level.entries)
            batches = 1 + tried * len(levels) // BATCH_ENTRIES
            work += branching_price(batches, tried, children, len(levels))
            parents = children
    return work

"""The account of which sets have been checked (sieve.md, section 5)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from flint import fmpq

from ..errors import require
from ..sweep.candidates import Problem
from ..sweep.ledger import Run, in_turn
from . import loops
from .blocks import Stage, Supplier, check_block, fast
from .characters import MAX_DIM, MAX_ORDER, Abelian, Sets, characters_of, groups_of


class Distinct:
    """Sets of one size, each held once, in the order in which they came."""

    def __init__(self, size: int) -> None:
        self._held = np.empty((0, size), np.int16)
        self._slots = np.empty(0, np.int32)
        self._count = 0

    @property
    def sets(self) -> Sets:
        """No later `add` changes these rows."""
        return self._held[: self._count]

    def add(self, sets: Sets) -> None:
        needed = self._count + len(sets)
        if needed > len(self._held):
            earlier = self.sets
            self._held = np.empty((2 * needed, earlier.shape[1]), np.int16)
            self._slots = np.full(3 * needed, -1, np.int32)
            self._count = fast(loops.enter)(earlier, self._held, 0, self._slots)
        self._count = fast(loops.enter)(sets, self._held, self._count, self._slots)


def blocks_of(group: Abelian, sets: Sets) -> list[Sets]:
    """The sets in slices, enough to share out. Each set has up to count^2 pairs to settle."""
    longest = min(max((1 << 23) // characters_of(group).count ** 2, 4), 1 << 10)
    length = min(max(len(sets) // 8, 64), longest)
    return [sets[start : start + length] for start in range(0, len(sets), length)]


def the_empty_set() -> Sets:
    return np.empty((1, 0), np.int16)


@dataclass
class SieveLedger:
    """Invariant: a code with d^2 >= level lies on a copy of a finalist, or its group is not done.

    If its group is the one in hand, its heaviest characters are a copy of a set that is `waiting`
    or `grown`. A group is done when both are empty.
    """

    problem: Problem
    level: fmpq
    done: int = 0  # How many groups.
    waiting: Sets = field(default_factory=the_empty_set)
    grown: Distinct = field(default_factory=lambda: Distinct(1))  # Sets with one member more.
    finalists: list[tuple[Abelian, Sets]] = field(default_factory=list)
    candidates: int = 0  # How many sets have been checked.

    def __post_init__(self) -> None:
        is_small_enough = self.problem.points <= MAX_ORDER and self.problem.dim <= MAX_DIM
        require(is_small_enough, "the problem is past the limits of the sieve")
        self.groups = groups_of(self.problem)

    @property
    def complete(self) -> bool:
        return self.done == len(self.groups)

    def sweep(self, supply: Supplier, run: Run = map) -> Iterator[None]:
        """Check the sets that are waiting, pausing after each block. Then take up the next ones."""
        group = self.groups[self.done]
        work = partial(check_block, Stage(group, self.problem.dim, self.level), supply)
        mine = self.waiting
        for receipt in in_turn(work, blocks_of(group, mine), 0, run):
            require(self.waiting is mine, "another pass has moved the ledger on")
            if receipt is None:
                self._go_on()
            else:
                self.grown.add(receipt.grown)
                if len(receipt.finalists) > 0:
                    self.finalists.append((group, receipt.finalists))
                self.waiting = mine = mine[receipt.sets :]
                self.candidates += receipt.sets
                yield

    def _go_on(self) -> None:
        """To the next size, or else to the next group."""
        self.waiting = self.grown.sets
        if len(self.waiting) == 0:
            self.done += 1
            self.waiting = the_empty_set()
        self.grown = Distinct(self.waiting.shape[1] + 1)

    def retry(self, level: fmpq, supply: Supplier) -> None:
        """Go on at a level that is no lower, and ask again for witnesses of the finalists."""
        require(level >= self.level, "a ledger's level cannot be lowered")
        self.level = level
        left = [
            (group, check_block(Stage(group, self.problem.dim, level), supply, sets).finalists)
            for group, sets in self.finalists
        ]
        self.finalists = [(group, sets) for group, sets in left if len(sets) > 0]

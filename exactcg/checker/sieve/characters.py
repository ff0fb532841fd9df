"""The abstract groups of a problem, and their characters (sieve.md, section 1)."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from ..arithmetic.arrays import digits
from ..arithmetic.sines import Integers
from ..sweep.candidates import Problem

MAX_ORDER = 1 << 12
MAX_DIM = 64

Shorts = NDArray[np.int16]
Sets = Shorts
"""Sets of one size, a row each. A member is the place of a character in `Characters.names`."""


class Abelian(NamedTuple):
    """The product of cyclic groups of these orders, each of which divides the one before."""

    orders: tuple[int, ...]
    has_lines: bool  # Whether a real character may be a sign line. If not, it takes a plane.


def _chains(rest: int, earlier: int) -> Iterator[tuple[int, ...]]:
    """The lists of factors of `rest` in which each divides the one before, and so `earlier`."""
    if rest == 1:
        yield ()
    for first in range(2, rest + 1):
        if rest % first == 0 and earlier % first == 0:
            for others in _chains(rest // first, first):
                yield (first, *others)


def least_dim(group: Abelian) -> int:
    """Lemma 1: in fewer dimensions the group does not act faithfully."""
    return sum(1 if order == 2 and group.has_lines else 2 for order in group.orders)


def groups_of(problem: Problem) -> list[Abelian]:
    """Every group of the family that fits, the cyclic one last.

    >>> [group.orders for group in groups_of(Problem(16, 3, "all"))]
    [(8, 2), (16,)]
    """
    points, dim, family = problem
    chains = [(points,)] if family == "cyclic" else _chains(points, points)
    groups = [Abelian(orders, has_lines=family != "rotation") for orders in chains]
    return [group for group in groups if least_dim(group) <= dim]


class Characters:
    """The characters other than 1, up to conjugation: first the planes, then the sign lines.

    A number below M, in digits of the orders, stands for an element and also for a character.
    Of a number and its negative, the smaller is the name of both.
    """

    def __init__(self, group: Abelian) -> None:
        self.group = group
        self.points = prod(group.orders)
        self.orders = np.array(group.orders, np.int64)
        numbers = np.arange(self.points)
        self.digits = digits(numbers, list(group.orders)).T.copy()  # [number, factor]
        negatives = self.numbers_of(-self.digits)

        is_name = (numbers > 0) & (numbers <= negatives)
        is_line = (numbers == negatives) & group.has_lines
        self.names = np.concatenate([numbers[is_name & ~is_line], numbers[is_name & is_line]])
        self.count = len(self.names)
        self.costs = np.where(is_line[self.names], 1, 2)
        self.planes = int((self.costs == 2).sum())

        self.places = np.zeros(self.points, np.int64)  # Of each number but 0, among the names.
        self.places[self.names] = self.places[negatives[self.names]] = np.arange(self.count)
        self.minimal = self._minimal_subgroups()
        for array in (self.orders, self.digits, self.names, self.costs, self.places, self.minimal):
            array.flags.writeable = False

    def numbers_of(self, vectors: Integers) -> Integers:
        """The number of each row of digits, which need not be reduced."""
        weights = [prod(self.group.orders[i + 1 :]) for i in range(len(self.orders))]
        return vectors % self.orders @ np.array(weights, np.int64)

    def _minimal_subgroups(self) -> Integers:
        """The least generator of each subgroup of prime order."""
        found = []
        for prime in (int(factor) for factor, _ in fmpz(self.points).factor()):
            of_this_order = np.flatnonzero(self.numbers_of(prime * self.digits) == 0)[1:]
            least = of_this_order
            for times in range(2, prime):
                least = np.minimum(least, self.numbers_of(times * self.digits[of_this_order]))
            found.append(np.unique(least))
        return np.concatenate(found)

    def generators(self, members: Sequence[int] | Integers) -> Integers:
        """[factor, member]: the angle b, in turns of 1 / M, of each character on each generator."""
        chosen = self.digits[self.names[np.asarray(members, np.int64)]]
        return (chosen * (self.points // self.orders)).T

    def steps(self, members: Sequence[int] | Integers) -> Integers:
        """[element, member]: the same on each element that has a name."""
        return self.digits[self.names] @ self.generators(members) % self.points


@lru_cache(maxsize=4)
def characters_of(group: Abelian) -> Characters:
    return Characters(group)

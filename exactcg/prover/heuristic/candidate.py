"""A code as the searches propose it, and the bench on which they measure one."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from ...checker.code.near import listable
from ...groups.group import Group
from ..exact.nearby import Ellipsoid, finder
from ..exact.nearby.price import NODES, price
from ..exact.nearby.turns import Array, loop
from .radii import best_radii

ROUNDS = 40


@dataclass(frozen=True)
class Candidate:
    """A group, and d^2 at its best radii in floating point."""

    value: float
    group: Group


@dataclass
class Bench:
    """One turn of one search: its work, its random numbers and what it has found.

    A unit of work is about a nanosecond. It is counted from the sizes of the operands, never from a clock.
    """

    work: float
    random: np.random.Generator
    goal: float  # The d^2 that ends the search.
    allowance: float
    best: float = 0.0
    found: list[Candidate] = field(default_factory=list)
    refused: int = 0  # Codes that the checker could not afford.

    @property
    def open(self) -> bool:
        return self.work > 0 and self.best < self.goal

    def solve(self, chords: Array, floor: float) -> tuple[float, Array]:
        """The best d^2 and squared radii for these elements alone. The value is 0 if it is not above `floor`."""
        y, scale = np.zeros(chords.shape[1]), chords.mean(axis=1).min()
        value, pivots = loop(best_radii)(np.minimum(chords.T / scale, 1e6, order="C"), floor / scale, y)
        self.work -= 3e4 + pivots * (chords.size / 5 + len(chords) + len(y) ** 2)
        value = float(value * scale)
        if value < self.goal < value * (1 + 1e-9):  # The pivots' rounding may hide that the goal is met.
            tight = chords[chords @ y < value * (1 + 1e-9)][:, y > 0]
            prices = np.maximum(np.linalg.lstsq(tight, np.ones(len(tight)))[0], 0)
            value = max(value, float((chords[:, y > 0] @ prices).min() / prices.sum()))
        return value, y

    def offer(self, group: Group) -> None:
        """Keep the group if it beats the best so far, and if the checker can afford it."""
        nearby, k = finder(group.lattice), group.length
        if isinstance(nearby, Ellipsoid):
            nearby.most_nodes = 4 * NODES
        rows = nearby.some(np.full(k, 1 / k), 16 * k).chords
        for _ in range(ROUNDS):
            value, y = self.solve(rows, self.best * (1 + 1e-10))
            if value == 0:
                break
            reach = value * (1 - 1e-9)
            if isinstance(nearby, Ellipsoid):  # Radii far from the best can make a vast ellipsoid.
                quick = nearby.some(y, 4 * k).chords
                if len(quick := quick[quick @ y < reach]):
                    rows = np.concatenate([rows, quick])
                    continue
            nearer = nearby.within(y, reach, 16 * k)
            if not len(nearer.chords):
                if nearer.complete and self.affords(group, y, value):
                    self.best = value
                    self.found.append(Candidate(value, group))
                else:
                    self.refused += 1
                break
            rows = np.concatenate([rows, nearer.chords])
        self.work -= nearby.work + 300 * k * k * len(group.generators)

    def affords(self, group: Group, y: Array, value: float) -> bool:
        if listable(group.lattice):
            return True
        units, work = price(group, y, value)
        self.work -= work
        return units <= self.allowance


class Search(Protocol):
    """One entrant of the race. It works until the bench closes, and may be given further turns."""

    def run(self, bench: Bench) -> None: ...

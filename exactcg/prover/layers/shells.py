"""The roomiest tori of a lattice packing. They come in classes, whose members differ by a permutation of the planes.

With c the unit vector of k equal radii, a torus has the radii sqrt(1 - |w|^2 - z^2) c + w, and the height z if there
is a sign line. Here w is a *pattern* of k whole numbers, less its mean and scaled. Dropping the part along c brings
tori no further apart, so it is enough that the pairs (w, z) are a packing.

Two patterns whose sums differ by d modulo k are at least sqrt(d (k - d) / k) apart, or sqrt(2) if d = 0. So one sum
gives the root lattice A_(k-1), and sums that are far enough apart give more, such as E_7 and E_8.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from math import factorial, gcd, inf, prod, sqrt
from typing import NamedTuple

import numpy as np

from .tori import worth

UNIT = 10**18
PATIENCE, LEAST_SEEN = 1.5, 300  # How many times further than the first full plan needs, the classes are listed.
Pattern = tuple[int, ...]  # It falls, and ends in 0.


class Shell(NamedTuple):
    """A class of tori, or `copies` of its members. The weights are in proportion to the squared radii of one."""

    weights: tuple[int, ...]
    copies: int
    worth: float


@dataclass
class Plan:
    """Classes that are all far enough apart, the roomiest first. It `is_full` if a limit has left out any."""

    shells: list[Shell] = field(default_factory=list)
    tori: int = 0
    is_full: bool = False

    def add(self, shell: Shell, most_tori: int, most_shells: int) -> None:
        copies = min(shell.copies, most_tori - self.tori) if len(self.shells) < most_shells else 0
        self.is_full |= copies < shell.copies
        if copies:
            self.shells.append(shell._replace(copies=copies))
            self.tori += copies

    @property
    def worth(self) -> float:
        return sum(shell.copies * shell.worth for shell in self.shells)


def _neighbours(pattern: Pattern) -> Iterator[Pattern]:
    for entry in set(pattern):
        place = pattern.index(entry)
        for step in (1, -1):
            moved = sorted([*pattern[:place], entry + step, *pattern[place + 1 :]], reverse=True)
            yield tuple(each - moved[-1] for each in moved)


def _shell(pattern: Pattern, height: float | None, spacing: float) -> Shell | None:
    """None if there is no such torus."""
    planes, heights = len(pattern), [] if height is None else [height]
    mean = sum(pattern) / planes
    offsets = [(entry - mean) * spacing / sqrt(2) for entry in pattern]
    room = 1 - sum(part * part for part in offsets + heights)
    if room < 0 or sqrt(room / planes) + offsets[-1] < 0:
        return None
    radii = [sqrt(room / planes) + offset for offset in offsets] + heights
    weights = [round(UNIT * radius * radius) for radius in radii]
    unit = gcd(*weights)
    copies = factorial(planes) // prod(map(factorial, Counter(pattern).values()))
    value = float(worth(np.array(radii), spacing, len(heights)))
    return Shell(tuple(weight // unit for weight in weights), copies, value)


def _by_worth(planes: int, lowest: float | None, spacing: float) -> Iterator[tuple[Shell, int]]:
    """The classes from the centre outwards, each with its sum. Each storey shifts the sums by one, to lie deeper."""
    storey = spacing * sqrt(1 - (planes - 1) / (2 * planes))
    waiting: list[tuple[float, Pattern, int, Shell]] = []
    seen = set()

    def meet(pattern: Pattern, level: int) -> None:
        if (pattern, level) not in seen:
            seen.add((pattern, level))
            if shell := _shell(pattern, None if lowest is None else lowest + level * storey, spacing):
                heappush(waiting, (-shell.worth, pattern, level, shell))

    meet((0,) * planes, 0)
    while waiting:
        _, pattern, level, shell = heappop(waiting)
        yield shell, sum(pattern) + level % 2
        for neighbour in _neighbours(pattern):
            meet(neighbour, level)
        if lowest is not None:
            meet(pattern, level + 1)


def _sums(planes: int) -> list[int]:
    """As many sums modulo k as are sqrt(2) apart."""
    step = next((d for d in range(1, planes) if d * (planes - d) >= 2 * planes), planes)
    return list(range(0, planes - step + 1, step))


def plans(planes: int, signs: int, spacing: float, most_tori: int, most_shells: int) -> list[Plan]:
    """One for each shift of the sums, and with a sign line for a first storey on the equator and just clear of it."""
    every, sums = [], _sums(planes)
    for lowest in (0, spacing / 2) if signs else (None,):
        shifted, last = [Plan() for _ in range(planes)], inf
        for count, (shell, own_sum) in enumerate(_by_worth(planes, lowest, spacing)):
            for plan in (shifted[(own_sum - each) % planes] for each in sums):
                plan.add(shell, most_tori, most_shells)
                if plan.is_full:
                    last = min(last, PATIENCE * count + LEAST_SEEN)
            if count >= last or all(plan.is_full for plan in shifted):
                for plan in shifted:
                    plan.is_full = True
                break
        every += [plan for plan in shifted if plan.shells]
    return every


def arrangements(weights: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The permutations that give different lists of weights. The weights must be sorted, one way or the other."""

    def completions(free: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if not free:
            yield ()
        for i, place in enumerate(free):
            if i == 0 or weights[place] != weights[free[i - 1]]:
                yield from ((place, *rest) for rest in completions(free[:i] + free[i + 1 :]))

    return completions(tuple(range(len(weights))))

"""Searching one small or symmetric group for its best characters, in a table of them."""

from dataclasses import dataclass
from math import gcd, lcm

import numpy as np

from ...checker.code.near import listable
from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from ..exact.nearby.turns import Array, loop
from ..textbook.design import on_least_modulus
from .candidate import Bench
from .orbits import images, orbits_of, tabulate
from .radii import best_radii
from .symmetry import Module, primes_of
from .tabu import draw, tabu_search

MOST_ENTRIES = 1 << 22
MARGIN = 0.11  # The target lies above the best d^2 by this much of it.


def overhead(module: Module) -> float:
    """The work of finding a module's orbits."""
    return 5e5 + module.order * (20 + len(module.radices))


@dataclass
class ColumnSearch:
    """`slots` are the dimensions given to each orbit of characters. If there are none, the first turn draws them.

    The module's order may be a multiple of the number of points: the code is then a subgroup.
    """

    problem: Problem
    module: Module
    slots: list[int] | None = None

    def run(self, bench: Bench) -> None:
        elements, characters = orbits_of(self.module)
        bench.work -= overhead(self.module)
        dims = characters.sizes
        if self.problem.family == "rotation":
            dims = np.where(self._is_real(characters.numbers), 2 * dims, dims)
        if self.slots is None:
            self.slots = self._draw_slots(dims, bench.random)
        if not self.slots:
            return

        entry = self.module.period * (0.2 + len(self.module.radices) / 20) + 0.5
        most = min(MOST_ENTRIES, max(bench.work, 0) / entry / (1 if len(self.slots) == 1 else 2))
        pool = self._draw_pool(dims, max(16, int(most / len(elements.numbers))), bench.random)
        table = tabulate(self.module, elements.numbers, characters.numbers[pool])
        bench.work -= table.size * entry

        ends = np.searchsorted(dims[pool], self.slots, "right")
        base, best = np.array(self.slots) / sum(self.slots), np.zeros(len(ends), np.int64)
        choices = float(np.prod(ends, dtype=float))  # A small table is soon exhausted.
        work = min(max(bench.work, table.size), 1e6 + choices * 10 * len(table))
        state, margin = bench.random.integers(1, 2**31 - 1, 1), MARGIN * bench.random.uniform(0.6, 1.3)
        search = loop(tabu_search, [best_radii, draw])
        value, left = search(table, ends, base, margin, bench.goal * (1 - 2e-6), float(work), state, best)
        bench.work -= work - left
        if value > 1e-9 and (group := self._group(characters.numbers[pool[best]], bench.random)):
            bench.offer(group)

    def _is_real(self, characters: Array) -> Array:
        radices = np.array(self.module.radices)[:, None]
        return (2 * images(self.module._replace(period=1), characters)[0] % radices == 0).all(axis=0)

    def _draw_slots(self, dims: Array, random: np.random.Generator) -> list[int]:
        """Sizes of orbits that fill the dimension as far as they can: mostly the largest that fits."""
        stock, slots, left = np.bincount(dims), [], self.problem.dim
        while len(sizes := np.flatnonzero(stock[: left + 1])):
            size = int(sizes[-1] if random.random() < 0.9 else random.choice(sizes))
            stock[size] -= 1
            slots.append(size)
            left -= size
        return slots if 4 * left <= self.problem.dim else []

    def _draw_pool(self, dims: Array, width: int, random: np.random.Generator) -> Array:
        """About `width` orbits by rising dimension, with some for each slot."""
        slots = self.slots or []
        if len(dims) <= width:
            return np.argsort(dims, kind="stable")
        parts = []
        for size in sorted(set(slots)):
            own = np.flatnonzero(dims == size)
            share = max(4, width * size * slots.count(size) // sum(slots))
            parts.append(random.choice(own, min(share, len(own)), replace=False))
        return np.concatenate(parts)

    def _group(self, characters: Array, random: np.random.Generator) -> Group | None:
        """The code of these orbits. None if it is not of the right order, or has too many coordinates to list."""
        radices, (points, dim, family) = self.module.radices, self.problem
        modulus = lcm(*radices)
        planes: list[tuple[int, ...]] = []
        lines: list[tuple[int, ...]] = []
        for orbit in images(self.module, characters).transpose(2, 0, 1) * [modulus // radix for radix in radices]:
            for column in sorted({min(tuple(own.tolist()), tuple((-own % modulus).tolist())) for own in orbit}):
                is_line = family != "rotation" and not any(2 * entry % modulus for entry in column)
                (lines if is_line else planes).append(column)
        spare_planes, spare_lines = divmod(dim - 2 * len(planes) - len(lines), 2)
        idle = (0,) * len(radices)
        columns = planes + [idle] * spare_planes + lines + [idle] * spare_lines
        rows = subgroup([list(row) for row in zip(*columns, strict=True)], radices, self.module.order // points, random)
        group = tidy(modulus, rows, len(lines) + spare_lines)
        is_measurable = listable(group.lattice) or group.length <= 6
        return group if group.lattice.order == points and is_measurable else None


def subgroup(
    rows: list[list[int]], radices: tuple[int, ...], index: int, random: np.random.Generator
) -> list[list[int]]:
    """Generators of a subgroup of this index, from those of a product of cyclic groups of orders `radices`."""
    orders = list(radices)
    for prime, power in primes_of(index):
        for _ in range(power):
            i = int(random.choice([i for i, order in enumerate(orders) if order % prime == 0]))
            orders[i] //= prime
            rows[i] = [prime * entry for entry in rows[i]]
    return rows


def tidy(modulus: int, rows: list[list[int]], signs: int) -> Group:
    """The group with its least modulus, and with one generator if it is cyclic and the sum of these is one."""
    group = on_least_modulus(modulus, rows, signs)
    modulus, total = group.modulus, [sum(column) for column in zip(*group.generators, strict=True)]
    if modulus // gcd(modulus, *total) == group.lattice.order:
        return Group.of(modulus, [total], signs)
    return Group.of(modulus, group.lattice.generators(), signs)

"""Near elements, by measuring one of each pair g, -g."""

from math import gcd, prod, sqrt

import numpy as np

from ....checker.arithmetic.arrays import digits
from ....checker.code.group import Lattice
from .turns import Array, Near, chord, chords, coarse, fixed, loop

RUN = 128  # The least length of the inner loop.
MOST_TIES = 1 << 16
SPARE = 16  # For repeats of the identity.


def _measure_all(outer: Array, inner: Array, y: Array, distances: Array) -> None:
    """distances[a, b] is d^2 for the element with the angles outer[:, a] + inner[:, b]."""
    for a in range(outer.shape[1]):
        row = distances[a]
        for j in range(len(y)):
            start, angles, weight = outer[j, a], inner[j], y[j]
            for b in range(len(row)):
                row[b] += weight * chord(np.int32(start + angles[b]))


def _widened(reach: float) -> float:
    """A bound on what single precision and angles of 32 bits can make of `reach`."""
    return (sqrt(reach) * (1 + 1e-5) + 1e-8) ** 2


class Listing:
    """`work` counts what it has done, in units of about a nanosecond."""

    def __init__(self, lattice: Lattice) -> None:
        self.unit = gcd(lattice.modulus, *(gcd(*row) for row in lattice.generators()))
        self.exponent = lattice.modulus // self.unit
        self.work = 0.0
        counts = [lattice.indices[0] // 2 + 1, *lattice.indices[1:]]
        self.radices: list[int] = []
        steps = []
        for count, row in zip(counts, lattice.generators(), strict=True):
            step = [entry // self.unit for entry in row]
            if count > 4 * RUN:  # Two digits, which may overshoot and so repeat a few elements.
                self.radices.append(-(-count // (2 * RUN)))
                steps.append([2 * RUN * entry % self.exponent for entry in step])
                count = 2 * RUN
            self.radices.append(count)
            steps.append(step)
        self.steps = np.array(steps)
        cut = max((i for i in range(len(steps)) if prod(self.radices[i:]) >= RUN), default=0)
        self.outer = self._angles(self.radices[:cut], steps[:cut], lattice.length)
        self.inner = self._angles(self.radices[cut:], steps[cut:], lattice.length)

    def _angles(self, radices: list[int], steps: list[list[int]], length: int) -> Array:
        angles = np.zeros((length, 1), np.uint64)
        for radix, step in zip(radices, steps, strict=True):
            multiples = np.outer(fixed(step, self.exponent), np.arange(radix, dtype=np.uint64))
            angles = (angles[:, :, None] + multiples[:, None, :]).reshape(length, -1)
        return coarse(angles)

    def some(self, y: Array, limit: int) -> Near:
        """The `limit` nearest elements."""
        return self.within(y, 5.0, limit)

    def within(self, y: Array, reach: float, limit: int) -> Near:
        """The elements with d^2 at most `reach`, or the `limit` nearest of them."""
        table = np.zeros((self.outer.shape[1], self.inner.shape[1]), np.float32)
        loop(_measure_all, [chord])(self.outer, self.inner, y.astype(np.float32), table)
        rough = table.ravel()
        sample = rough[rough <= _widened(reach)] if reach < 4 else rough
        is_cut = len(sample) > limit + SPARE
        edge = float(np.partition(sample, limit + SPARE)[limit + SPARE]) if is_cut else reach
        numbers = np.flatnonzero(rough <= _widened(min(_widened(edge), reach)))
        complete = len(numbers) == len(sample) <= MOST_TIES
        if len(numbers) > MOST_TIES:
            numbers = np.sort(numbers[np.argpartition(rough[numbers], MOST_TIES)[:MOST_TIES]])
        entries = digits(numbers, self.radices).T @ self.steps % self.exponent
        rows = chords(entries / self.exponent)
        distances = rows @ y
        inside = np.flatnonzero((distances <= reach) & entries.any(axis=1))
        kept = inside[np.argsort(distances[inside], kind="stable")[:limit]]
        self.work += 1e5 + table.size * (1 + len(y) / 5) + rows.size * (20 + len(self.radices))

        def elements() -> list[list[int]]:
            return [[entry * self.unit for entry in row] for row in entries[kept].tolist()]

        return Near(rows[kept], elements, complete and len(inside) <= limit)

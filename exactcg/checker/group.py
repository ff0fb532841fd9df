"""One group, and a complete list of its elements near the identity (soundness.md, section 6)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count
from math import gcd, isqrt, prod

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from .candidates import BLOCK, digits
from .errors import BudgetError, Meter
from .sines import MAX_TABLE, SCALE, sine_table

MAX_LISTED, MAX_NODES = 1 << 27, 1 << 20


def diagonal(entries: Sequence[int]) -> list[list[int]]:
    return [[entry * (i == j) for j in range(len(entries))] for i, entry in enumerate(entries)]


class Lattice:
    """The group that `generators` generate modulo `modulus`, as the lattice of all its lifts to Z^m."""

    def __init__(self, modulus: int, generators: Sequence[Sequence[int]], meter: Meter | None = None) -> None:
        self.modulus, self.length, self.meter = modulus, len(generators[0]), meter or Meter()
        self.basis = basis = diagonal([modulus] * self.length)
        self.meter.spend(self.length * (self.length + len(generators)), "reducing generators")
        for generator in generators:
            row = [entry % modulus for entry in generator]
            for i, top in enumerate(basis):  # Invariant: `row` is 0 before entry i. Each step has determinant 1.
                if row[i]:
                    p, q = top[i] // (common := gcd(top[i], row[i])), row[i] // common
                    v = pow(q, -1, p)
                    basis[i], row = self._blend((1 - v * q) // p, top, v, row), self._blend(-q, top, p, row)
        self.core = [i for i, row in enumerate(basis) if row[i] < modulus]
        for i, j in combinations(self.core, 2):
            basis[i] = self._blend(1, basis[i], -(basis[i][j] // basis[j][j]), basis[j])
        self.order = prod(modulus // basis[i][i] for i in self.core)

    def _blend(self, u: int, first: Sequence[int], v: int, second: Sequence[int]) -> list[int]:
        self.meter.spend(2 + self.length * (100 + self.modulus.bit_length()) // 512, "reducing generators")
        return [(u * x + v * y) % self.modulus for x, y in zip(first, second, strict=True)]

    def invariants(self) -> list[int]:
        rows = [self.basis[i] for i in self.core]
        while any(sum(row) > max(row) for row in rows):  # The columns generate a copy of the group.
            dual = Lattice(self.modulus, list(zip(*rows, strict=True)), self.meter)
            rows = [dual.basis[i] for i in dual.core]
        return [int(n) for n in fmpz_mat(diagonal([self.modulus // max(row) for row in rows])).snf().entries() if n > 1]

    def contains(self, element: Sequence[int]) -> bool:
        for i in self.core:
            element = self._blend(1, element, -(element[i] // self.basis[i][i]), self.basis[i])
        return not any(entry % self.modulus for entry in element)

    def listable(self) -> bool:
        return self.order <= (1 << 12 if self.length <= 6 else min(MAX_TABLE, MAX_LISTED // self.length))

    def listing(self) -> Iterator[tuple[int, np.ndarray]]:
        """All elements but the identity, in blocks of rows, in units of modulus / exponent; with the exponent."""
        unit = gcd(self.modulus, *(entry for row in self.basis for entry in row))
        rows, exponent = np.array([[entry // unit for entry in self.basis[i]] for i in self.core]), self.modulus // unit
        radices = [self.modulus // self.basis[i][i] for i in self.core]
        self.meter.spend(exponent // 32 + self.order * self.length * (8 + len(rows)) // 1024, "listing a group")
        for start in range(1, self.order, BLOCK):
            b = digits(np.arange(start, min(start + BLOCK, self.order)), radices).T @ rows
            yield exponent, b - b // exponent * exponent

    def near(self, y: Sequence[fmpq], reach: fmpq) -> Iterator[list[int]]:
        """Every non-identity g with sum y_j s_j(g) <= reach, and perhaps others. Needs 0 <= y_j, sum y <= 1."""
        if not self.listable():
            yield from (g for g in self._short(y, reach) if any(g) and 2 * max(map(abs, g)) <= self.modulus)
            return
        weights, limit = np.array([int((w * 2**24).floor()) for w in y]), int((reach * SCALE * 2**24).ceil())
        for exponent, b in self.listing():
            for row in b[sine_table(exponent, upper=False).take(b) @ weights <= limit].tolist():
                yield [entry * (self.modulus // exponent) for entry in row]

    def _short(self, y: Sequence[fmpq], reach: fmpq) -> Iterator[list[int]]:
        """All lattice points of an ellipsoid that holds the near elements, by Fincke and Pohst's method."""
        m, nodes = self.length, count()
        slopes = [int((max(16 * w, 39 * (w - reach / 4)) / reach * 2**32).floor()) for w in y]
        scales = [isqrt(max(slope, 2**32)) for slope in slopes]
        bits = 128 + (self.modulus * max(scales)).bit_length()
        self.meter.spend(m * m * self.order.bit_length() * bits // 256, "reducing a lattice")
        reduced = (fmpz_mat(self.basis) * fmpz_mat(diagonal(scales))).lll()
        gram = fmpq_mat(reduced * reduced.transpose()).tolist()
        for i, k in combinations(range(m), 2):  # Then |x B|^2 = sum of (sum over l >= i of g_il x_l)^2 / g_ii.
            if ratio := gram[k][i] / gram[i][i]:
                self.meter.spend(m * (1 + ratio.height_bits() // 128), "reducing a lattice")
                gram[k] = [own - ratio * entry for own, entry in zip(gram[k], gram[i], strict=True)]

        def walk(later: list[int], room: fmpq) -> Iterable[list[int]]:
            if (i := m - 1 - len(later)) < 0:
                point = (fmpz_mat([later]) * reduced).entries()
                yield [int(entry) // scale for entry, scale in zip(point, scales, strict=True)]
                return
            centre = -sum(x * entry for x, entry in zip(later, gram[i][i + 1 :], strict=True)) / gram[i][i]
            middle, width = int(centre.floor()), isqrt(int((room / gram[i][i]).floor())) + 1
            for x in range(middle - width, middle + width + 1):
                self.meter.spend(4 + m * (1 + room.height_bits() // 256) // 4, "enumerating near elements")
                if next(nodes) > MAX_NODES:
                    raise BudgetError("the group has too many elements near the identity to go through")
                if (rest := room - gram[i][i] * (x - centre) ** 2) >= 0:
                    yield from walk([x, *later], rest)

        yield from walk([], (2**32 + fmpq(sum(max(2**32 - slope, 0) for slope in slopes), 4)) * self.modulus**2)

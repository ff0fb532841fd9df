"""One group, and a complete list of its elements near the identity (soundness.md, section 6)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import gcd, isqrt, prod

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from .candidates import BLOCK, digits
from .errors import BudgetError
from .sines import MAX_TABLE, SCALE, sine_table

MAX_LISTED, MAX_NODES = 1 << 27, 1 << 20


def diagonal(entries: Sequence[int]) -> list[list[int]]:
    return [[entry * (i == j) for j in range(len(entries))] for i, entry in enumerate(entries)]


class Lattice:
    """The group that `generators` generate modulo `modulus`, as the lattice of all its lifts to Z^m."""

    def __init__(self, modulus: int, generators: Sequence[Sequence[int]]) -> None:
        self.modulus, self.length = modulus, len(generators[0])
        rows = fmpz_mat([*map(list, generators), *diagonal([modulus] * self.length)]).hnf().tolist()
        self.basis = [[int(entry) for entry in row] for row in rows[: self.length]]
        self.order = prod(modulus // row[i] for i, row in enumerate(self.basis))

    def invariants(self) -> list[int]:
        smith = fmpz_mat(self.basis).snf()
        return sorted(n for i in range(self.length) if (n := self.modulus // int(smith[i, i])) > 1)

    def contains(self, element: Sequence[int]) -> bool:
        for i, row in enumerate(self.basis):
            element = [b - element[i] // row[i] * entry for b, entry in zip(element, row, strict=True)]
        return not any(element)

    def listable(self) -> bool:
        return self.order <= (1 << 12 if self.length <= 6 else min(MAX_TABLE, MAX_LISTED // self.length))

    def listing(self) -> Iterator[tuple[int, np.ndarray]]:
        """All elements but the identity, in blocks of rows, in units of modulus / exponent; with the exponent."""
        unit = gcd(self.modulus, *(entry for row in self.basis for entry in row))
        kept = [(row, self.modulus // row[i]) for i, row in enumerate(self.basis) if row[i] < self.modulus]
        rows, exponent = np.array([[entry // unit for entry in row] for row, _ in kept]), self.modulus // unit
        for start in range(1, self.order, BLOCK):
            b = digits(np.arange(start, min(start + BLOCK, self.order)), [radix for _, radix in kept]).T @ rows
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
        slopes = (max(16 * w, 39 * (w - reach / 4)) / reach + fmpq(1, 16 * m) for w in y)
        scales = [isqrt(int((slope * 2**32).floor())) for slope in slopes]
        reduced = (fmpz_mat(self.basis) * fmpz_mat(diagonal(scales))).lll()
        gram = fmpq_mat(reduced * reduced.transpose()).tolist()
        for i in range(m):  # Afterwards |x B|^2 = sum over i of (sum over l >= i of gram[i][l] x_l)^2 / gram[i][i].
            for k in range(i + 1, m):
                gram[k] = [own - gram[k][i] / gram[i][i] * entry for own, entry in zip(gram[k], gram[i], strict=True)]

        def walk(later: list[int], room: fmpq) -> Iterable[list[int]]:
            if (i := m - 1 - len(later)) < 0:
                point = (fmpz_mat([later]) * reduced).entries()
                yield [int(entry) // scale for entry, scale in zip(point, scales, strict=True)]
                return
            centre = -sum(x * entry for x, entry in zip(later, gram[i][i + 1 :], strict=True)) / gram[i][i]
            middle, width = int(centre.floor()), isqrt(int((room / gram[i][i]).floor())) + 1
            for x in range(middle - width, middle + width + 1):
                if next(nodes) > MAX_NODES:
                    raise BudgetError("the group has too many elements near the identity to go through")
                if (rest := room - gram[i][i] * (x - centre) ** 2) >= 0:
                    yield from walk([x, *later], rest)

        yield from walk([], fmpq(65 * 2**26 * self.modulus**2))

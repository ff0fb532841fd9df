"""One group: its Hermite basis, order, structure and members (code.md, section 2)."""

from collections.abc import Sequence
from itertools import combinations
from math import gcd, prod

from flint import fmpz_mat

from ..arithmetic.meter import Meter

Vector = Sequence[int]


def diagonal(entries: Vector) -> list[list[int]]:
    size = len(entries)
    return [[entries[i] if i == j else 0 for j in range(size)] for i in range(size)]


class Lattice:
    """The group that `generators` generate modulo N, as the lattice of all its lifts to Z^m.

    `basis` is its Hermite basis T, so two groups are equal exactly when their bases are.

    >>> group = Lattice(100, [[0, 20], [5, 90]])
    >>> group.basis, group.order, group.invariants()
    ([[5, 10], [0, 20]], 100, [5, 20])
    """

    def __init__(
        self, modulus: int, generators: Sequence[Vector], meter: Meter | None = None
    ) -> None:
        self.modulus = modulus
        self.length = len(generators[0])
        self.meter = meter or Meter()
        self.meter.generators(len(generators), self.length)

        self.basis = diagonal([modulus] * self.length)
        for generator in generators:
            self._take_in(generator)
        self.core = [i for i in range(self.length) if self.basis[i][i] < modulus]
        for i, j in combinations(self.core, 2):
            self.basis[i] = self._reduced(self.basis[i], j)
        self.indices = [modulus // self.basis[i][i] for i in self.core]
        self.order = prod(self.indices)

    def _combination(self, u: int, first: Vector, v: int, second: Vector) -> list[int]:
        """u * first + v * second, modulo N."""
        self.meter.row_operation(self.length, self.modulus)
        return [(u * x + v * y) % self.modulus for x, y in zip(first, second, strict=True)]

    def _take_in(self, generator: Vector) -> None:
        """Add a generator to the lattice, and keep the basis triangular."""
        rest = [entry % self.modulus for entry in generator]
        for i in range(self.length):  # Invariant: `rest` is 0 before entry i.
            if rest[i] != 0:
                row = self.basis[i]
                c = gcd(row[i], rest[i])
                p = row[i] // c
                q = rest[i] // c
                v = pow(q, -1, p)  # The inverse of q modulo p.
                u = (1 - v * q) // p  # So u p + v q = 1.
                self.basis[i] = self._combination(u, row, v, rest)
                rest = self._combination(-q, row, p, rest)

    def _reduced(self, vector: Vector, j: int) -> list[int]:
        """The vector less the multiple of row j that brings its entry j into [0, T_jj)."""
        quotient = vector[j] // self.basis[j][j]
        return self._combination(1, vector, -quotient, self.basis[j])

    def generators(self) -> list[list[int]]:
        """The rows of the core."""
        return [self.basis[i] for i in self.core]

    def contains(self, element: Vector) -> bool:
        for j in self.core:
            element = self._reduced(element, j)
        return self.is_identity(element)

    def is_identity(self, element: Vector) -> bool:
        return all(entry % self.modulus == 0 for entry in element)

    def invariants(self) -> list[int]:
        """The invariant factors above 1, each dividing the next."""
        rows = self.generators()
        while not all(_has_one_entry(row) for row in rows):
            columns = list(zip(*rows, strict=True))  # They generate a copy of the group.
            rows = Lattice(self.modulus, columns, self.meter).generators()
        cyclic_orders = [self.modulus // max(row) for row in rows]  # The maximum is the one entry.
        smith_form = fmpz_mat(diagonal(cyclic_orders)).snf()
        return [int(entry) for entry in smith_form.entries() if entry > 1]


def _has_one_entry(row: Vector) -> bool:
    return sum(entry != 0 for entry in row) == 1

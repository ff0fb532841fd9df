"""The simple modules of a group over GF(p), found by chance inside its algebra, as Parker's Meat-Axe would.

An element of the algebra is the list of its coefficients. A module that is missed, or is not simple, costs only luck.
"""

from dataclasses import dataclass
from random import Random

import numpy as np
from flint import nmod_poly
from numba import njit

from exactcg.prover.linear.matrices import Matrix

from .cyclic import coefficients, factors
from .groups import Group

RELATIONS = 10


@dataclass(frozen=True)
class Simple:
    """A word that the `relations` all kill generates this module. Its images under the elements `basis` span it."""

    relations: Matrix
    basis: Matrix


@njit(cache=True)
def _reduce(p: int, rows: Matrix) -> Matrix:
    """Bring the rows to reduced echelon form, and give the columns of the pivots."""
    pivots = np.zeros(len(rows), np.int64)
    rank = 0
    for column in range(rows.shape[1]):
        for i in range(rank, len(rows)):
            if rows[i, column]:
                chosen = rows[i] * rows[i, column] % p
                rows[i] = rows[rank]
                for other in np.flatnonzero(rows[:, column]):
                    factor = p - rows[other, column]
                    for j in range(column, len(chosen)):
                        total = rows[other, j] + factor * chosen[j]
                        rows[other, j] = total & 1 if p == 2 else total % 3
                rows[rank], pivots[rank] = chosen, column
                rank += 1
                break
    return pivots[:rank]


class Algebra:
    def __init__(self, p: int, group: Group) -> None:
        self.p, self.order = p, len(group.table)
        self._quotients = np.argsort(group.table)  # The entry (g, h) is g^-1 h.

    def images(self, element: Matrix) -> Matrix:
        """Row g is g times the element."""
        return element[self._quotients]

    def product(self, left: Matrix, right: Matrix) -> Matrix:
        return left @ self.images(right) % self.p

    def singular(self, element: Matrix) -> list[tuple[Matrix, Matrix]]:
        """For each factor f^e of the element's least polynomial m, the values of m / f^e and of f at the element."""
        powers, images = [np.eye(self.order, dtype=np.int64)[0]], self.images(element)
        for _ in range(self.order):
            powers.append(powers[-1] @ images % self.p)
        columns = np.array(powers).T.copy()
        degree = len(_reduce(self.p, columns))
        least = nmod_poly([*(-columns[:degree, degree]).tolist(), 1], self.p)

        def value(polynomial: nmod_poly) -> Matrix:
            return np.array(coefficients(polynomial)) @ powers[: polynomial.degree() + 1] % self.p

        return [(value(least // factor**power), value(factor)) for factor, power in factors(least)]

    def descend(self, vector: Matrix, part: Matrix, lowering: Matrix) -> Matrix:
        """A multiple of the vector that `lowering` kills, if `part` leaves one."""
        lower = self.product(part, vector)
        while lower.any():
            vector, lower = lower, self.product(lowering, lower)
        return vector


def simple_modules(random: Random, p: int, group: Group) -> list[Simple]:
    algebra = Algebra(p, group)
    order = algebra.order

    def anything(*shape: int) -> Matrix:
        return np.array(random.choices(range(p), k=int(np.prod(shape)))).reshape(shape)

    singular = [pair for _ in range(6) for pair in algebra.singular(anything(order))]
    singular += [pair for g in group.generators for pair in algebra.singular(np.eye(order, dtype=np.int64)[g])]
    found: dict[bytes, Simple] = {}
    for start in singular:
        vector = anything(order)
        for pair in [start, *random.choices(singular, k=60)]:
            vector = algebra.descend(vector, *pair)
        columns = algebra.images(vector).T.copy()
        basis = _reduce(p, columns)
        relations = anything(RELATIONS, order)
        relations[:, basis] -= relations @ columns[: len(basis)].T
        # Row i of `columns` has coordinate i of each image, so these sums are the module's character.
        character = sum(columns[i, group.table[:, element]] for i, element in enumerate(basis)) % p
        if len(basis):
            found.setdefault(np.append(character, len(basis)).tobytes(), Simple(relations % p, basis))
    return list(found.values())

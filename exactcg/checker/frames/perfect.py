"""The perfect forms, their chambers and their edges (frames.md, section 2)."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from math import gcd, isqrt
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from ..arithmetic.precision import DOUBLE, precision

Vector = tuple[int, ...]


class Form(NamedTuple):
    """A root lattice, by its Dynkin diagram. Its Gram matrix G has the minimum 2."""

    name: str
    planes: int
    bonds: tuple[tuple[int, int], ...]
    sorted_pairs: tuple[tuple[int, int], ...]  # The diagram's symmetries can make x_i >= x_j.

    @property
    def gram(self) -> fmpz_mat:
        gram = fmpz_mat(self.planes, self.planes)
        for i in range(self.planes):
            gram[i, i] = 2
        for i, j in self.bonds:
            gram[i, j] = gram[j, i] = -1
        return gram

    @property
    def adjugate(self) -> fmpz_mat:
        """det G times the inverse of G."""
        return (self.gram.inv() * self.gram.det()).numer_denom()[0]

    @property
    def walls(self) -> list[list[int]]:
        """Lemma 1: every vector has an image x under a symmetry of G with all wall . x >= 0."""
        coordinates = range(self.planes)
        orderings = [[(c == i) - (c == j) for c in coordinates] for i, j in self.sorted_pairs]
        return [*self.gram.tolist(), *orderings]


# Korkine and Zolotarev: up to scale and a change of basis, there is no other perfect form.
PERFECT_FORMS = {
    2: [Form("A2", 2, bonds=((0, 1),), sorted_pairs=((0, 1),))],
    3: [Form("A3", 3, bonds=((0, 1), (1, 2)), sorted_pairs=((0, 2),))],
    4: [
        Form("D4", 4, bonds=((0, 1), (1, 2), (1, 3)), sorted_pairs=((0, 2), (2, 3))),
        Form("A4", 4, bonds=((0, 1), (1, 2), (2, 3)), sorted_pairs=((0, 3),)),
    ],
}


class Edge(NamedTuple):
    """A direction R in which G can change with no minimal vector getting shorter."""

    direction: fmpz_mat
    lowest: fmpq  # lowest * G[x] <= R[x] <= highest * G[x] for every x.
    highest: fmpq


def coordinate_bounds(form: Form, norm: int) -> list[int]:
    """If G[x] <= norm, then x_l^2 <= norm * (G^-1)_ll by Cauchy and Schwarz."""
    adjugate, determinant = form.adjugate, form.gram.det()
    return [isqrt(int(norm * adjugate[i, i] // determinant)) for i in range(form.planes)]


def minimal_vectors(form: Form) -> list[Vector]:
    """The vectors with G[v] = 2, one of each pair v and -v."""
    gram = form.gram
    box = product(*(range(-bound, bound + 1) for bound in coordinate_bounds(form, 2)))
    zero = (0,) * form.planes
    return [v for v in box if v > zero and norm_of(gram, v) == 2]


def norm_of(matrix: fmpz_mat, v: Sequence[int]) -> int:
    row = fmpz_mat([v])
    return int((row * matrix * row.transpose())[0, 0])


def _vanishing_forms(planes: int, vectors: Sequence[Vector]) -> Iterator[fmpz_mat]:
    """R and -R, if the symmetric matrices that vanish on these vectors are the multiples of R."""
    places = list(combinations_with_replacement(range(planes), 2))
    equations = [[v[i] * v[j] * (1 if i == j else 2) for i, j in places] for v in vectors]
    solutions, nullity = fmpz_mat(equations).nullspace()
    if nullity == 1:
        entries = [int(solutions[row, 0]) for row in range(len(places))]
        matrix = fmpz_mat(planes, planes)
        for (i, j), entry in zip(places, entries, strict=True):
            matrix[i, j] = matrix[j, i] = entry // gcd(*entries)
        yield matrix
        yield -matrix


def _edge(form: Form, direction: fmpz_mat) -> Edge:
    """The values of R[x] / G[x] lie between the eigenvalues of G^-1 R, which are real."""
    characteristic = (form.gram.inv() * fmpq_mat(direction)).charpoly()
    with precision(DOUBLE):
        eigenvalues = [root.real for root, _ in characteristic.complex_roots()]
        lowest = min(value.lower().fmpq() for value in eigenvalues)
        highest = max(value.upper().fmpq() for value in eigenvalues)
    return Edge(direction, lowest, highest)


@cache
def edges(form: Form) -> list[Edge]:
    """Lemma 2: the extreme rays of the cone of all R with R[v] >= 0 on the minimal vectors."""
    minimal = minimal_vectors(form)
    unknowns = form.planes * (form.planes + 1) // 2
    directions = []
    for tight in combinations(minimal, unknowns - 1):
        for direction in _vanishing_forms(form.planes, tight):
            is_in_cone = all(norm_of(direction, v) >= 0 for v in minimal)
            if is_in_cone and direction not in directions:
                directions.append(direction)
    return [_edge(form, direction) for direction in directions]

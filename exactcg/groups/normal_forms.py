"""The normal forms of "Optimum Commutative Group Codes" (arXiv:1205.4067), section 4.1. Every result is exact."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import gcd, lcm
from typing import TypeAlias

from flint import fmpq_mat, fmpz_mat

from ..checker.code.group import diagonal
from ..checker.errors import InputError
from .group import integer_rows, whole

Matrix: TypeAlias = fmpz_mat | Sequence[Sequence[int]]


def _nonsingular(matrix: Matrix, name: str) -> fmpz_mat:
    result = fmpz_mat(integer_rows(matrix, name))
    if not result.is_square() or result.det() == 0:
        raise InputError(f"{name} must be square and non-singular, and {result.tolist()} is not")
    return result


def _column_gcd(matrix: fmpz_mat, first_row: int, column: int) -> int:
    return gcd(*(int(matrix[row, column]) for row in range(first_row, matrix.nrows())))


def special_hermite_form(basis: Matrix) -> tuple[fmpz_mat, fmpz_mat, fmpz_mat]:
    """Return T, U, V with T = U B V, U unimodular and V a permutation (the paper's Theorem 4.1).

    T is in Hermite form, and T[i, i] is at most the gcd of each later column from row i down.

    >>> B = fmpz_mat([[4, 6], [8, 3]])
    >>> T, U, V = special_hermite_form(B)
    >>> T.tolist(), U * B * V == T
    ([[3, 8], [0, 12]], True)
    """
    matrix = _nonsingular(basis, "basis")
    size = matrix.nrows()
    columns, order = diagonal([1] * size), fmpz_mat(diagonal([1] * size))
    for i in range(size):  # Invariant: the first i columns are final.
        form = (matrix * order).hnf()
        _, least = min((_column_gcd(form, i, j), j) for j in range(i, size))
        columns.insert(i, columns.pop(least))
        order = fmpz_mat(columns).transpose()
    form, transform = (matrix * order).hnf(transform=True)
    return form, transform, order


def relation_matrix(form: Matrix, points: int) -> fmpq_mat:
    """W = M T^-1. It is integral exactly when the lattice of T holds M Z^k, and so describes a group.

    >>> relation_matrix([[1, 11], [0, 128]], 128).tolist()
    [[128, -11], [0, 1]]
    """
    return _nonsingular(form, "form").inv() * whole(points, "points", 1)


def failed_conditions(form: Matrix, points: int) -> list[str]:
    """The conditions of the paper's Theorem 4.2 that T breaks; none if it stands for a group of order `points`.

    >>> failed_conditions([[1, 11], [0, 128]], 128)
    []
    >>> failed_conditions([[2, 3, 0], [0, 6, 6], [0, 0, 12]], 12)
    ['W = M T^-1 is not integral']
    """
    matrix, (_, denominator) = _nonsingular(form, "form"), relation_matrix(form, points).numer_denom()
    size = matrix.nrows()
    pivots = [int(matrix[i, i]) for i in range(size)]
    ordered = all(pivots[i] <= _column_gcd(matrix, i, j) for i, j in combinations(range(size), 2))
    conditions = {
        "T is not in special Hermite form": matrix.is_hnf() and ordered,
        "det T is not M^(k-1)": matrix.det() == points ** (size - 1),
        "W = M T^-1 is not integral": denominator == 1,
        "the diagonal is not M / a_i for a non-increasing list of divisors a_i": pivots == sorted(pivots)
        and all(pivot > 0 and points % pivot == 0 for pivot in pivots),
    }
    return [failure for failure, holds in conditions.items() if not holds]


def smith_generators(form: Matrix, modulus: int) -> tuple[list[int], list[list[int]]]:
    """The invariant factors of the group of T, each dividing the next, and a generator of each order.

    With D = V W U the Smith form of W, the generators are rows of U^-1 T (the paper's Theorem 4.5).

    >>> smith_generators([[5, 10], [0, 20]], 100)
    ([5, 20], [[0, 20], [5, 90]])
    """
    basis, (smith, denominator) = _nonsingular(form, "form"), relation_matrix(form, modulus).numer_denom()
    if denominator != 1:
        raise InputError(f"form {basis.tolist()} describes no group modulo {modulus}: M T^-1 is not integral")
    size = basis.nrows()
    while not (smith := smith.hnf()).is_snf():  # Invariant: the rows of smith * basis generate M Z^k.
        if smith.is_diagonal():
            i, j = next((i, j) for i, j in combinations(range(size), 2) if smith[j, j] % smith[i, i])
            move = fmpz_mat(diagonal([1] * size))
            move[j, i] = 1
        else:
            move = smith.transpose().hnf(transform=True)[1].transpose()
        smith, basis = smith * move, move.inv().numer_denom()[0] * basis
    kept = [(int(smith[i, i]), row) for i, row in enumerate(integer_rows(basis, "form")) if smith[i, i] > 1]
    return [order for order, _ in kept], [least_multiple(row, modulus) for _, row in kept]


def least_multiple(element: Sequence[int], modulus: int) -> list[int]:
    """A generator of the same cyclic group whose first non-zero entry divides the modulus."""
    first = next(entry for entry in element if entry % modulus)
    period = modulus // gcd(first, modulus)
    unit = pow(first // gcd(first, modulus), -1, period)
    while gcd(unit, modulus) > 1:
        unit += period
    return [unit * entry % modulus for entry in element]


def invariant_factors(orders: Iterable[int]) -> list[int]:
    """The invariant factors of a product of cyclic groups.

    >>> invariant_factors([4, 25]), invariant_factors([10, 4])
    ([100], [2, 20])
    """
    factors = list(orders)
    for i, j in combinations(range(len(factors)), 2):
        factors[i], factors[j] = gcd(factors[i], factors[j]), lcm(factors[i], factors[j])
    return [factor for factor in factors if factor > 1]

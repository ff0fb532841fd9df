"""A complete list of a group's elements near the identity (code.md, section 3)."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, count
from math import gcd, isqrt

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from ..arithmetic.arrays import BLOCK, digits, remainders
from ..arithmetic.meter import Meter, listing_price
from ..arithmetic.sines import MAX_TABLE, Integers, sine_table
from ..errors import BudgetError
from .group import Lattice, diagonal
from .tree import Tree, is_branchable, usual_work, whole_terms

MAX_LISTED = 1 << 27
LEAST_BRANCHED = 1 << 17
MAX_BRANCHING = 8 * 10**6
SLOPE_UNIT = 1 << 32


def near(group: Lattice, y: Sequence[fmpq], reach: fmpq) -> Iterator[list[int]]:
    """Every element g != 0 with sum y_j s_j(g) <= reach, and perhaps other elements g != 0.

    It needs y_j >= 0, sum y_j <= 1 and reach > 0. The reach is U in the proof.
    """
    if most_work := branching_limit(group):
        with suppress(BudgetError):
            tree = Tree(group, group.meter.aside())
            searches = tree.searches(y, reach)
            if usual_work(searches) <= most_work:
                return _within_ellipsoid(tree.elements(searches), group.modulus, y, reach)
    if listable(group):
        return _near_by_listing(group, y, reach)
    return _near_by_ellipsoid(group, y, reach)


def branching_limit(group: Lattice) -> int:
    """The work up to which the tree looks quickest. The proof needs only 0 if it cannot be used."""
    if group.length <= 6 or group.order <= LEAST_BRANCHED or not is_branchable(group):
        return 0
    if listable(group):
        return listing_price(group.order, 0, len(group.core), group.length)
    return min(128 << group.length, MAX_BRANCHING)


def listable(group: Lattice) -> bool:
    """Whether listing beats the ellipsoid. The proof needs only that then order <= MAX_TABLE."""
    if group.length <= 6:
        return group.order <= 1 << 12
    return group.order <= min(MAX_TABLE, MAX_LISTED // group.length)


def listing(group: Lattice) -> Iterator[tuple[int, Integers]]:
    """Lemma 1 in sweep.md: all elements but 0, in blocks of rows, each with the group's exponent.

    The entries are taken modulo that exponent: they are the true ones over N / exponent.
    """
    unit = gcd(group.modulus, *(entry for row in group.basis for entry in row))
    exponent = group.modulus // unit
    generators = np.array([[entry // unit for entry in row] for row in group.generators()])
    group.meter.listing(group.order, exponent, len(generators), group.length)
    for start in range(1, group.order, BLOCK):
        numbers = np.arange(start, min(start + BLOCK, group.order))
        yield exponent, remainders(digits(numbers, group.indices).T @ generators, exponent)


def _near_by_listing(group: Lattice, y: Sequence[fmpq], reach: fmpq) -> Iterator[list[int]]:
    """Small groups: keep each element unless a lower bound on its distance is above the reach."""
    weights, limit = whole_terms(y, reach)
    for exponent, elements in listing(group):
        lower_bounds = sine_table(exponent, upper=False).take(elements) @ np.array(weights)
        for element in elements[lower_bounds <= limit].tolist():
            yield [entry * (group.modulus // exponent) for entry in element]


def _ellipsoid(y: Sequence[fmpq], reach: fmpq) -> tuple[list[int], fmpq]:
    """Lemma 2: scales c_j and a size, with sum (c_j b_j / N)^2 <= size for each near element."""
    scales = []
    size = fmpq(SLOPE_UNIT)
    for y_j in y:
        kappa = max(16 * y_j, 39 * (y_j - reach / 4))
        sigma = int((SLOPE_UNIT * kappa / reach).floor())
        delta = max(SLOPE_UNIT - sigma, 0)
        scales.append(isqrt(sigma + delta))
        size += fmpq(delta, 4)
    return scales, size


def _within_ellipsoid(
    elements: Iterator[list[int]], modulus: int, y: Sequence[fmpq], reach: fmpq
) -> Iterator[list[int]]:
    """Drop those that Lemma 2 shows not to be near. The tree lets many through at tiny radii."""
    scales, size = _ellipsoid(y, reach)
    limit = size * modulus**2
    for g in elements:
        if sum((c * min(b, modulus - b)) ** 2 for c, b in zip(scales, g, strict=True)) <= limit:
            yield g


def _near_by_ellipsoid(group: Lattice, y: Sequence[fmpq], reach: fmpq) -> Iterator[list[int]]:
    """Large groups: the lifts b with |b_j| <= N / 2 that lie in the ellipsoid."""
    scales, size = _ellipsoid(y, reach)
    group.meter.reduction(group.length, group.order, group.modulus * max(scales))
    basis = (fmpz_mat(group.basis) * fmpz_mat(diagonal(scales))).lll()
    for coefficients in _short_vectors(basis, size * group.modulus**2, group.meter):
        scaled = (fmpz_mat([coefficients]) * basis).entries()
        b = [int(entry) // scale for entry, scale in zip(scaled, scales, strict=True)]
        is_least_lift = all(2 * abs(b_j) <= group.modulus for b_j in b)
        if is_least_lift and any(b):
            yield b


def _sum_of_squares(basis: fmpz_mat, meter: Meter) -> list[list[fmpq]]:
    """The triangular q with |x B|^2 = sum over i of (sum over l >= i of q_il x_l)^2 / q_ii."""
    q = fmpq_mat(basis * basis.transpose()).tolist()
    for i, k in combinations(range(len(q)), 2):  # Gaussian elimination on the Gram matrix.
        ratio = q[k][i] / q[i][i]
        if ratio != 0:
            meter.elimination(len(q), ratio)
            q[k] = [own - ratio * other for own, other in zip(q[k], q[i], strict=True)]
    return q


def _short_vectors(basis: fmpz_mat, limit: fmpq, meter: Meter) -> Iterator[list[int]]:
    """Every integer vector x with |x B|^2 <= limit, by Fincke and Pohst's method."""
    q = _sum_of_squares(basis, meter)
    nodes = count()

    def completions(later: list[int], room: fmpq) -> Iterator[list[int]]:
        """`later` is x_(i+1), ..., and `room` is what their squares leave of the limit."""
        i = len(q) - 1 - len(later)
        if i < 0:
            yield later
            return
        # The i-th square is q_ii (x_i - centre)^2.
        centre = -sum(q_il * x_l for q_il, x_l in zip(q[i][i + 1 :], later, strict=True)) / q[i][i]
        middle = int(centre.floor())
        width = isqrt(int((room / q[i][i]).floor())) + 1
        for x_i in range(middle - width, middle + width + 1):
            meter.node(next(nodes), len(q), room)
            rest = room - q[i][i] * (x_i - centre) ** 2
            if rest >= 0:
                yield from completions([x_i, *later], rest)

    return completions([], limit)

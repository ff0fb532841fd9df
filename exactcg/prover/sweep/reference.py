"""Algorithm 1 of "Optimum Commutative Group Codes" (arXiv:1205.4067), plainly: one cvxpy LP for each matrix T.

It shares no enumeration with the fast path for rotation groups, which are all that the paper treats.
For the splits with sign lines it solves one LP for each of the checker's candidates.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import gcd, prod

import numpy as np

from ...checker.code.near import listing
from ...checker.errors import InternalError
from ...checker.sweep.blocks import Block, plan
from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from ...groups.isometry import canonical_form
from ..running.turns import alone

Columns = list[list[int]]


def _columns(
    points: int, t: Columns, w: Columns, pivot: int, lower: list[int]
) -> Iterator[tuple[list[int], list[int]]]:
    """Each next column of T, filled from the pivot upwards, with its column of W = M T^-1."""
    j, i = len(t), len(t) - len(lower) - 1
    if i < 0:
        above = [-sum(w[c][row] * lower[c] for c in range(row, j)) // pivot for row in range(j)]
        yield [*lower, pivot], [*above, points // pivot]
        return
    for entry in range(pivot if i else pivot // 2 + 1):  # Negating the plane brings the top entry under half.
        column = [entry, *lower]
        if gcd(pivot, *column) >= t[i][i] and sum(w[c][i] * column[c - i] for c in range(i, j)) % pivot == 0:
            yield from _columns(points, t, w, pivot, column)


def matrices(points: int, planes: int) -> Iterator[list[list[int]]]:
    """Every T that meets the conditions of the paper's Theorem 4.2.

    >>> sum(1 for _ in matrices(128, 2))
    89
    """

    def complete(a: tuple[int, ...], t: Columns, w: Columns) -> Iterator[list[list[int]]]:
        if len(t) == planes:
            yield [[column[i] if i < len(column) else 0 for column in t] for i in range(planes)]
        else:
            for t_column, w_column in _columns(points, t, w, points // a[len(t)], []):
                yield from complete(a, [*t, t_column], [*w, w_column])

    divisors = [a for a in range(points, 0, -1) if points % a == 0]
    for a in combinations_with_replacement(divisors, planes):
        if prod(a) == points:
            yield from complete(a, [], [])


def classes(problem: Problem) -> Iterator[Group]:
    """Step 1: the groups to test. A matrix isometric to an earlier one, by Ádám's relation or not, is discarded."""
    points, dim, _ = problem
    seen = set()
    for form in matrices(points, dim // 2) if dim % 2 == 0 else []:
        if (name := canonical_form(points, form)) not in seen:
            seen.add(name)
            if len((group := Group.of(points, form)).lattice.invariants()) == 1 or problem.family != "cyclic":
                yield group
    for block in (Block(shape, step()[0]) for shape, step in plan(problem) if shape.signs):
        yield from (Group.of(points, block.generators(c), block.shape.signs) for c in range(block.matrices.shape[2]))


def squared_distance(group: Group) -> float:
    """Step 2: the initial vector problem, with one constraint for each pair of inverse elements."""
    with alone():
        import cvxpy

    folded = np.vstack([np.minimum(b, exponent - b) / exponent for exponent, b in listing(group.lattice)])
    rows = 4 * np.sin(np.pi * np.unique(folded, axis=0)) ** 2
    scale = rows.mean(axis=1).min()  # The solver's tolerances are absolute.
    y, z = cvxpy.Variable(group.length, nonneg=True), cvxpy.Variable()
    cvxpy.Problem(cvxpy.Maximize(z), [rows / scale @ y >= z, cvxpy.sum(y) == 1]).solve(solver=cvxpy.HIGHS)
    if z.value is None:
        raise InternalError(f"HiGHS did not solve the LP of {group.generators}")
    return float(z.value * scale)


def algorithm_1(problem: Problem) -> float:
    """The largest d^2, in floating point."""
    return max(map(squared_distance, classes(problem)))

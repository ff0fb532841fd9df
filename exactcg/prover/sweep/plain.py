"""The screen of `kernel.py` in NumPy, for small problems: the same simplex, on many candidates at once.

Floating point throughout: its witnesses are proposals. The axes are c for the candidate, e for the element, j for
the coordinate and i for the tableau's row. Sums are Python's, which add in one order whatever the arrays' shapes, so
what a candidate gets depends on it and the target alone.
"""

from typing import Any

import numpy as np

from ...checker.arithmetic.arrays import digits, remainders
from ...checker.arithmetic.sines import Integers
from ...checker.sweep.blocks import Block
from ..exact.nearby.turns import float_sines

Array = Any
ENTRIES_AT_ONCE = 1 << 18


def _pivot(tableau: Array, column: Array) -> tuple[Array, Array]:
    """Bring column[i, c] into the basis. Returns the row that it takes, and whether any would do."""
    m, each = len(tableau) - 1, np.arange(column.shape[1])
    is_usable = column[:m] > 1e-10 * np.abs(column[:m]).max(axis=0)
    ratios = np.divide(np.maximum(tableau[:m, m], 0), column[:m], np.full(is_usable.shape, np.inf), where=is_usable)
    row = ratios.argmin(axis=0)
    moves = is_usable[row, each]
    scaled = tableau[row, :, each] / np.where(moves, column[row, each], 1)[:, None]
    tableau -= column[:, None] * scaled.T
    tableau[row, :, each] = scaled
    return row, moves


def _rounded(x: Array, total: Array, target: float, top: int) -> Array:
    """The smallest whole weights for x[i, c] that the slack allows, since they compress best."""
    largest = np.minimum(np.ceil((x > 0).sum(axis=0) * total * target / (total * target - 1)), top)
    return np.minimum(np.floor(x * (largest / x.max(axis=0)) + 1e-4), top)


def _simplex(s: Array, target: float, top: int) -> tuple[Integers, Integers, float]:
    """From s[j, c, e]: names[i, c] and weights[i, c] of the witnesses, and the largest d^2 of a candidate with none.

    The tableau's columns are the m slacks and the right side, and its row m is the objective's. A slack has the name 0.
    """
    m, count, _ = s.shape
    names, weights, best = np.zeros((m, count), np.int64), np.zeros((m, count), np.int64), 0.0
    highest = s[:, :, 1:].max(axis=0)
    names[0], weights[0] = highest.argmin(axis=1) + 1, highest.min(axis=1) < target  # Most often one element is enough.
    left = np.flatnonzero(weights[0] == 0)
    s, basis, tableau = s[:, left], np.zeros((m, len(left)), np.int64), np.zeros((m + 1, m + 1, len(left)))
    tableau[:m, :m] = np.eye(m)[..., None]
    tableau[:m, m] = 1 + 2.0**-33 * np.sqrt(np.arange(m)[:, None] + 0.7)  # Unequal sides, or exact ties could cycle.
    for step in range(60 + 20 * m):
        if not len(left):
            break
        each, prices, total = np.arange(len(left)), tableau[m, :m], tableau[m, m]
        costs: Array = sum(prices[j, :, None] * s[j] for j in range(m)) if step else sum(s)
        name = costs[:, 1:].argmin(axis=1) + 1
        column: Array = sum(tableau[:, j] * s[j, each, name] for j in range(m))
        column[m] -= 1
        if (frees_slack := prices.min(axis=0) < -1e-10 * total).any():
            column = np.where(frees_slack, tableau[:, prices.argmin(axis=0), each], column)
            name[frees_slack] = 0
        goes_on = frees_slack | (column[m] <= -1e-11)
        if not goes_on.all():
            best = max(best, float(1 / total[~goes_on].min()))
            if not goes_on.any():
                break

        row, moves = _pivot(tableau, column)
        basis[row, each] = name
        goes_on &= moves
        if len(ready := np.flatnonzero(goes_on & (tableau[m, m] * target > 1))):
            x = np.maximum(tableau[:m, m, ready], 0) * (basis[:, ready] > 0)
            whole = _rounded(x, tableau[m, m, ready], target, top)
            sums: Array = sum(whole[i] * s[:, ready, basis[i, ready]] for i in range(m))
            holds = sums.max(axis=0) < target * whole.sum(axis=0)
            found = ready[holds]
            names[:, left[found]], weights[:, left[found]], goes_on[found] = basis[:, found], whole[:, holds], False
        if not goes_on.all():
            left, s, basis, tableau = left[goes_on], s[:, goes_on], basis[:, goes_on], tableau[..., goes_on]
    return names, weights, best


def screen(
    block: Block, best: float, shrink: float, *, rising: bool, top: int
) -> tuple[tuple[Integers, Integers, Integers], float]:
    """Witnesses, with weights up to `top`, for the candidates that are clearly below `best`; and the new best.

    If `rising`, the candidates left open raise `best` to their own values.
    """
    points, radices = block.shape.problem.points, block.shape.radices
    half = min(points, (radices[0] // 2 + 1) * (points // radices[0]))  # The elements after these are inverses.
    coefficients, parts = digits(np.arange(half), radices), []
    at_once = max(1, ENTRIES_AT_ONCE // (half * block.matrices.shape[1]))
    for start in range(0, block.size, at_once):
        entries = np.einsum("gjc,ge->jce", block.matrices[..., start : start + at_once], coefficients)
        target = (best - 2.0**-25 * best**0.5 - 2.0**-33) * shrink  # Room for the rounding in the checker's table.
        names, weights, highest = _simplex(float_sines(points).take(remainders(entries, points)), target, top)
        used = weights.T > 0
        parts.append((used.sum(axis=1), names.T[used], weights.T[used]))
        best = max(best, highest) if rising else best
    sizes, names, weights = map(np.concatenate, zip(*parts, strict=True))
    return (sizes, names, weights), best

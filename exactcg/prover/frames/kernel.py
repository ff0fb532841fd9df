"""Witnesses for groups from frames, among the short vectors of their lattice. Floating point: these are proposals.

As in the screen, a witness is a vector x >= 0 on the elements with sum_g x_g s_j(g) <= aim for every j. It shows
d^2 <= aim / sum x, so the simplex stops as soon as sum x is well past 1.
"""

from math import pi, sin
from typing import Any

import numpy as np

Array = Any
CLEAR = 1.002  # A witness this far below the aim passes the checker's quick test.
MAX_PIVOTS, TINY = 200, 1e-13


def _measure(order: int, generators: Array, vectors: Array, aim: float, planes: int, s: Array, rows: range) -> None:
    """Row e of s is the s_j of vector e: over the aim on planes, and over 4 on a sign line."""
    for e in rows:
        moves = False
        for j in range(len(generators)):
            b = 0
            for g in range(len(generators)):
                b += vectors[e, g] * generators[g, j]
            b -= order * int(np.rint(b / order))
            moves |= b != 0
            s[e, j] = 4 * sin(pi * b / order) ** 2 / aim if j < planes else 1.0 * (b != 0)
        if not moves:
            s[e, 0] = np.nan  # The identity never enters.


def _entering(tableau: Array, s: Array, known: int) -> int:
    """The element that gains most, or -1 - j for the slack j, or `known` if nothing gains."""
    m, choice, lowest = len(tableau) - 1, known, -TINY
    for j in range(m):
        if tableau[m, j] < lowest:
            choice, lowest = -1 - j, tableau[m, j]
    for e in range(known):
        cost = -1.0
        for j in range(m):
            cost += tableau[m, j] * s[e, j]
        if cost < lowest:
            choice, lowest = e, cost
    return choice


def _pivot(tableau: Array, basis: Array, s: Array, choice: int) -> bool:
    """The tableau's columns are the m slacks, the right side, and room for the entering column."""
    m, row, least = len(basis), -1, np.inf
    for i in range(m + 1):
        entry = tableau[i, -1 - choice] if choice < 0 else -1.0 * (i == m)
        for j in range(m if choice >= 0 else 0):
            entry += tableau[i, j] * s[choice, j]
        tableau[i, m + 1] = entry
        if i < m and entry > 1e-11 and max(tableau[i, m], 0.0) < least * entry:
            row, least = i, max(tableau[i, m], 0.0) / entry
    if row < 0:
        return False
    for c in range(m + 1):
        tableau[row, c] /= tableau[row, m + 1]
        for i in range(m + 1):
            if i != row:
                tableau[i, c] -= tableau[i, m + 1] * tableau[row, c]
    basis[row] = choice
    return True


def find_witnesses(
    orders: Array, generators: Array, vectors: Array, tiers: Array, planes: int, threshold: float, best: float, top: int
) -> tuple[Array, Array, float]:
    """Coefficients and weights up to `top` for each group below the threshold, and the best d^2 seen so far.

    The first `tiers[0]` vectors are tried first, and so on. A group's d^2 is worked out only if it may pass `best`.
    """
    count, m = len(orders), generators.shape[1]
    coefficients, weights = np.zeros((count, m, m), np.int64), np.zeros((count, m), np.int64)
    s, tableau, basis = np.empty((len(vectors), m)), np.empty((m + 1, m + 2)), np.empty(m, np.int64)
    for c in range(count):
        aim = min(threshold, max(best, threshold / 2))
        for i in range(m + 1):
            for j in range(m + 1):
                tableau[i, j] = 1.0 * (i == j and i < m)
        for j in range(m):
            basis[j], tableau[j, m] = -1, 1.0 if j < planes else aim / 4
        known = tier = 0
        for _ in range(MAX_PIVOTS):
            choice = _entering(tableau, s, known)
            if choice < known:
                if not _pivot(tableau, basis, s, choice) or tableau[m, m] > CLEAR:
                    break
            elif tier < len(tiers):
                _measure(orders[c], generators[c], vectors, aim, planes, s, range(known, tiers[tier]))
                known, tier = tiers[tier], tier + 1
            else:
                best = max(best, aim / tableau[m, m])
                break
        if tableau[m, m] * threshold > aim:
            for i in range(m):
                if basis[i] >= 0:
                    weights[c, i] = min(max(int(tableau[i, m] / tableau[m, m] * top), 0), top)
                    for g in range(m):
                        coefficients[c, i, g] = vectors[basis[i], g]
    return coefficients, weights, best


HELPERS = (_measure, _entering, _pivot)

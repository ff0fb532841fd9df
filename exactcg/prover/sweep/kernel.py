"""The compiled screen. Floating point throughout: its witnesses are proposals.

A witness of value v is a vector x >= 0 on the elements with sum_g x_g s_j(g) <= 1 for every j and sum x = 1 / v,
so a simplex that starts at x = 0 can stop as soon as sum x passes 1 / target. Neighbouring candidates share all
coordinates but the last. The elements that are short in the shared ones are listed once for the whole run, and
nearly every witness is found among them. What a candidate gets depends on it and the target alone.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit

from ...checker.arithmetic.compiler import knows_nrt
from .lanes import LANES, blend, cheapest, fill_last

Array = Any
REACH = 1.5  # An element is short if its s, summed over the shared coordinates, is below REACH * m * target.
FOUND, STALLED = -1.0, 0.0
# Nothing here allocates, so count no references.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"} | ({"_nrt": False} if knows_nrt() else {})
_inner = njit(forceinline=True, **OPTIONS)


class Work(NamedTuple):
    """One block's arrays. Elements are named by their number, as in a certificate."""

    matrices: Array
    radices: Array
    sines: Array
    columns: Array  # [j, name]: entry j of each element, up to a number that leaves out only inverses.
    sums: Array  # [j, name]: its s summed over the coordinates before j.
    names: Array  # The short elements ...
    coefficients: Array  # ... their digits ...
    s: Array  # ... and roughly their s by coordinate, with the largest shared one in a last row.
    turns: Array
    prices: Array
    tableau: Array  # By columns: the m slacks, the right side, the one entering. Entry m is the objective's.
    basis: Array
    basic: Array  # [row, j]: the s of the basic elements; in a last row, of the one entering.
    sizes: Array
    elements: Array
    weights: Array


def workspace(matrices: Array, radices: Array, sines: Array) -> Work:
    (rank, m, count), points = matrices.shape, len(sines)
    half = min(points, (radices[0] // 2 + 1) * (points // radices[0]))
    room, frozen = (half // LANES + 1) * LANES, matrices.view()
    frozen.flags.writeable = False  # The checker's are, and each kind of array would be compiled for anew.
    return Work(
        frozen,
        radices,
        sines,
        columns=np.empty((m, half), np.uint32),
        sums=np.zeros((m, half), np.float32),
        names=np.empty(room, np.uint32),
        coefficients=np.zeros((rank, room)),
        s=np.zeros((m + 1, room), np.float32),
        turns=np.empty(rank),
        prices=np.empty(m, np.float32),
        tableau=np.zeros((2 * m + 3, (m // (LANES // 2) + 1) * (LANES // 2))),
        basis=np.empty(m, np.int64),
        basic=np.zeros((m + 1, m)),
        sizes=np.zeros(count, np.int64),
        elements=np.empty(count * m, np.int64),
        weights=np.empty(count * m, np.int64),
    )


@_inner
def _fill_column(w: Work, j: int, c: int) -> None:
    column, points, filled = w.columns[j], len(w.sines), 1
    column[0] = 0
    for g in range(len(w.radices) - 1, -1, -1):
        end, shift = min(filled * w.radices[g], len(column)), w.matrices[g, j, c]
        while filled < end:  # Doubling keeps the inner loop free of dependencies.
            source, destination = column[: min(filled, end - filled)], column[filled:]
            for e in range(len(source)):
                b = np.uint32(source[e] + shift)
                destination[e] = min(b, np.uint32(b - points))
            filled, shift = filled + len(source), 2 * shift - points * (2 * shift >= points)


@_inner
def _update_shared(w: Work, c: int) -> bool:
    """Bring the shared columns up to candidate c; say whether any changed."""
    rank, m, _ = w.matrices.shape
    changed = m - 1 if c else 0
    for j in range(m - 1 if c else 0):
        differs = 0
        for g in range(rank):
            differs |= w.matrices[g, j, c] ^ w.matrices[g, j, c - 1]
        if differs:
            changed = j
            break
    for j in range(changed, m - 1):
        _fill_column(w, j, c)
        column, before, after = w.columns[j], w.sums[j], w.sums[j + 1]
        for e in range(len(column)):
            after[e] = before[e] + np.float32(w.sines[column[e]])
    return changed < m - 1 or c == 0


@_inner
def _list_short(w: Work, cutoff: float) -> int:
    rank, m, _ = w.matrices.shape
    sums, short = w.sums[m - 1], 0
    for name in range(1, len(sums)):
        w.names[np.uint32(short)] = name
        short += sums[name] < cutoff
    for e in range(short):
        rest, highest = w.names[e], 0.0
        for g in range(rank - 1, 0, -1):
            quotient = np.uint32(rest // np.uint32(w.radices[g]))
            w.coefficients[g, e], rest = rest - quotient * w.radices[g], quotient
        w.coefficients[0, e] = rest
        for j in range(m - 1):
            w.s[j, e] = value = w.sines[w.columns[j, w.names[e]]]
            highest = max(highest, value)
        w.s[m, e] = highest
    return short


@_inner
def _last_sine(w: Work, e: int) -> float:
    """The last coordinate's s for short element e, to full precision."""
    turn = 0.0
    for g in range(len(w.turns)):
        turn += w.coefficients[g, e] * w.turns[g]
    return w.sines[np.uint32(abs(turn - np.rint(turn)) * len(w.sines) + 0.5)]


@_inner
def _load(w: Work, name: int, last_sine: float) -> None:
    """Make an element the entering column."""
    m = len(w.basis)
    blend(w.tableau, m + 1, 0.0, 2 * m + 2, -1.0)
    for j in range(m):
        w.basic[m, j] = w.sines[w.columns[j, name]] if j < m - 1 else last_sine
        blend(w.tableau, m + 1, 1.0, j, w.basic[m, j])


@njit(**OPTIONS)
def _nearest_of_all(w: Work, c: int, short: int, cutoff: float, first: bool) -> int:
    """The slow, precise choice of the entering element. Its column is loaded."""
    m, name, lowest, floor = len(w.basis), 1, np.inf, np.inf
    _fill_column(w, m - 1, c)
    for j in range(m - 1):
        floor = min(floor, w.tableau[j, m] * cutoff)
    listed = short > 0 and floor > 1.001  # Then no element but a short one can gain.
    for i in range(short if listed else w.columns.shape[1] - 1):
        e, cost = int(w.names[i]) if listed else i + 1, 0.0
        for j in range(m):
            cost += (1.0 if first else w.tableau[j, m]) * w.sines[w.columns[j, e]]
        if cost < lowest:
            name, lowest = e, cost
    _load(w, name, w.sines[w.columns[m - 1, name]])
    return name


@_inner
def _pivot(w: Work, name: int) -> bool:
    """Bring the entering column into the basis; a slack has the name 0."""
    m, t, row, largest, least = len(w.basis), w.tableau, -1, 0.0, np.inf
    for i in range(m):
        largest = max(largest, abs(t[m + 1, i]))
    for i in range(m):
        ratio = max(t[m, i], 0.0) / t[m + 1, i] if t[m + 1, i] > 1e-10 * largest else np.inf
        row, least = (i, ratio) if ratio < least else (row, least)
    if row < 0:
        return False
    factor = -1.0 / t[m + 1, row]
    blend(t, m + 1, factor, m + 2 + row, -factor)
    for j in range(m + 1):
        blend(t, j, 1.0, m + 1, t[j, row])
    w.basis[row] = name
    for j in range(m):
        w.basic[row, j] = w.basic[m, j]
    return True


@_inner
def _emit(w: Work, c: int, used: int, target: float, top: int) -> bool:
    """Round x to the smallest weights that the slack allows, since they compress best; keep them if they do."""
    m, t, size, largest, weight, highest = len(w.basis), w.tableau, 0, 0.0, 0, 0.0
    for i in range(m):
        size, largest = size + (w.basis[i] > 0), max(largest, t[m, i] * (w.basis[i] > 0))
    factor = min(float(top), np.ceil(size * t[m, m] * target / (t[m, m] * target - 1.0))) / largest
    for i in range(m):
        w.weights[used + i] = min(int(max(t[m, i], 0.0) * factor + 1e-4), top) * (w.basis[i] > 0)
        weight += w.weights[used + i]
    for j in range(m):
        total = 0.0
        for i in range(m):
            total += w.weights[used + i] * w.basic[i, j]
        highest = max(highest, total)
    if not highest < target * weight:
        return False
    size = 0
    for i in range(m):
        w.elements[used + size], w.weights[used + size] = w.basis[i], w.weights[used + i]
        size += w.weights[used + size] > 0
    w.sizes[c] = size
    return True


@_inner
def _simplex(w: Work, c: int, used: int, short: int, cutoff: float, target: float, top: int) -> float:
    """FOUND, with the witness written; or the candidate's own d^2; or STALLED."""
    m, t = len(w.basis), w.tableau
    blend(t, m, 0.0, m, 0.0)
    for j in range(m):
        blend(t, j, 0.0, m + 2 + j, 1.0)
        blend(t, m, 1.0, m + 2 + j, 1.0 + 2.0**-33 * np.sqrt(j + 0.7))  # Unequal sides, or exact ties could cycle.
        w.basis[j], w.prices[j] = 0, 1.0
    for step in range(60 + 20 * m):
        slack, name = 0, 0
        for j in range(m if step else 0):
            w.prices[j], slack = max(t[j, m], 0.0), j if t[j, m] < t[slack, m] else slack
        if t[slack, m] < -1e-10 * t[m, m]:
            blend(t, m + 1, 0.0, slack, 1.0)
        else:
            if short:
                e = cheapest(w.s, w.prices, m, short)
                name = int(w.names[e])
                _load(w, name, _last_sine(w, e))
            if not short or t[m + 1, m] > -1e-11:
                name = _nearest_of_all(w, c, short, cutoff, step == 0)
                if t[m + 1, m] > -1e-11:
                    return 1.0 / t[m, m]
        if not _pivot(w, name):
            break
        if t[m, m] * target > 1.0 and _emit(w, c, used, target, top):
            return FOUND
    return STALLED


def screen(w: Work, best: float, typical: float, shrink: float, rising: bool, top: int) -> tuple[int, float]:
    """Write witnesses, with weights up to `top`, for the candidates that are clearly below `best`.

    If `rising`, each candidate left open raises `best` to its own value. `typical` is a rough d^2 for the start.
    Returns the number of elements written and the new best.
    """
    rank, m, count = w.matrices.shape
    for j in range(m + 1):
        w.tableau[m + 2 + j, j] = 1.0  # Unit vectors to blend with: a lone store would stall the next vector load.
    used, short, cutoff, target, aimed_at = 0, 0, 0.0, 0.0, -1.0
    for c in range(count):
        if best > aimed_at:  # Leave room for the rounding in the checker's table.
            aimed_at, target = best, (best - 2.0**-25 * np.sqrt(best) - 2.0**-33) * shrink
        if _update_shared(w, c) or REACH * m * target > 1.1 * cutoff:
            cutoff = REACH * m * max(target, typical)
            short = _list_short(w, cutoff)
        for g in range(rank):
            w.turns[g] = w.matrices[g, m - 1, c] / len(w.sines)
        e = fill_last(w.s, m - 1, w.coefficients, w.turns, rank, short)
        if short and max(w.s[m - 1, e], w.s[m, e]) < target * (1 - 1e-5):  # Most often one element is enough.
            w.sizes[c], w.elements[used], w.weights[used] = 1, w.names[e], 1
        else:
            value = _simplex(w, c, used, short, cutoff, target, top)
            best = max(best, value) if rising else best
        used += w.sizes[c]
    return used, best

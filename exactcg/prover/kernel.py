"""The compiled screen. Floating point throughout: its witnesses are proposals.

A witness of value v is a vector x >= 0 on the elements with sum_g x_g s_j(g) <= 1 for every j and sum x = 1 / v,
so a simplex that starts at x = 0 can stop as soon as sum x passes 1 / target. Neighbouring candidates share all
coordinates but the last. The elements that are short in the shared ones are listed once for the whole run, and
nearly every witness is found among them. What a candidate gets depends on it and the target alone.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

Array = Any
FOUND, OPTIMAL, STALLED = 0, 1, 2
REACH = 1.6  # An element is short if its s, summed over the shared coordinates, is below REACH * m * target.


def _compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "nsz", "nnan"}}
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # No folder can hold the cache.
        return njit(**options)(function)


_inlined = njit(inline="always")


@_inlined
def _target(best: float, shrink: float) -> float:
    """What a witness must stay under, leaving room for the rounding in the checker's table."""
    return (best - 2.0**-25 * np.sqrt(best) - 2.0**-33) * shrink


@_compiled
def _fill_column(column: Array, matrices: Array, j: int, c: int, radices: Array, points: int) -> None:
    """Coordinate j of the first len(column) elements of candidate c."""
    column[0], filled = 0, 1
    for g in range(len(radices) - 1, -1, -1):
        end, shift = min(filled * radices[g], len(column)), matrices[g, j, c]
        while filled < end:  # Doubling keeps the inner loop free of dependencies.
            span = min(filled, end - filled)
            source, destination = column[:span], column[filled : filled + span]
            for e in range(span):
                b = source[e] + shift
                destination[e] = b - points if b >= points else b
            filled, shift = filled + span, 2 * shift % points


@_compiled
def screen(
    matrices: Array, radices: Array, sines: Array, best: float, typical: float, shrink: float, rising: bool, top: int
) -> tuple[Array, Array, Array, float]:
    """Witnesses with weights up to `top` for all candidates that are clearly below `best`, and the new best.

    If `rising`, each candidate left open raises `best` to its own value. `typical` is a rough d^2 for the start.
    """
    rank, m, count = matrices.shape
    points, shared, max_steps = len(sines), m - 1, 60 + 20 * m
    half = min(points, (radices[0] // 2 + 1) * (points // radices[0]))  # These elements hold g or -g for every g.
    sizes, used = np.zeros(count, np.int64), 0
    elements, weights = np.empty(count * m, np.int64), np.empty(count * m, np.int64)
    columns, sums = np.empty((m, half), np.int32), np.zeros((m, half), np.float32)
    room = half + max_steps
    names, coefficients, s = np.empty(room, np.int64), np.empty((rank, room)), np.empty((m, room))
    boxed, last, cost = np.empty(room, np.uint32), np.empty(room), np.empty(room)
    inverse, x, y, u = np.empty((m, m)), np.empty(m), np.empty(m), np.empty(m)
    basis, rounded = np.empty(m, np.int64), np.empty(m, np.int64)
    modulus, reciprocal = float(points), 1.0 / points
    target, listed_for, cutoff, short, boxes = _target(best, shrink), -1.0, 0.0, 0, 0

    for c in range(count):
        changed = shared if c else 0
        for j in range(shared - 1 if c else -1, -1, -1):
            for g in range(rank):
                if matrices[g, j, c] != matrices[g, j, c - 1]:
                    changed = j
        for j in range(changed, shared):
            _fill_column(columns[j], matrices, j, c, radices, points)
            for e in range(half):
                sums[j + 1, e] = sums[j, e] + sines[np.uint32(columns[j, e])]
        if changed < shared or c == 0 or target > 1.1 * listed_for:
            listed_for = max(target, typical)
            cutoff, short, boxes = REACH * m * listed_for, 0, 0
            for e in range(1, half):
                names[short] = e
                short += sums[shared, e] < cutoff
            for e in range(short):
                rest, highest = names[e], 0.0
                for g in range(rank - 1, 0, -1):
                    coefficients[g, e], rest = rest % radices[g], rest // radices[g]
                coefficients[0, e] = rest
                for j in range(shared):
                    s[j, e] = sines[columns[j, names[e]]]
                    highest = max(highest, s[j, e])
                boxed[boxes] = e
                boxes += highest < target

        # Most often one element is under the target in every coordinate.
        single = -1
        for i in range(boxes):
            b = 0.0
            for g in range(rank):
                b += coefficients[g, boxed[i]] * matrices[g, shared, c]
            if sines[np.uint32(abs(b - np.rint(b * reciprocal) * modulus))] < target:
                single = names[boxed[i]]
                break
        if single > 0:
            sizes[c], elements[used], weights[used] = 1, single, 1
            used += 1
            continue

        for e in range(short):
            last[e] = 0.0
        for g in range(rank):
            entry = float(matrices[g, shared, c])
            for e in range(short):
                last[e] += coefficients[g, e] * entry
        for e in range(short):
            s[shared, e] = sines[np.uint32(abs(last[e] - np.rint(last[e] * reciprocal) * modulus))]
        for i in range(m):
            x[i], y[i], basis[i] = 1.0, 0.0, -1
            for j in range(m):
                inverse[i, j] = i == j
        total, known, outcome = 0.0, short, STALLED
        for step in range(max_steps):
            # Choose what enters: a slack, else the listed element nearest at the radii y, else any element.
            entering, gain = -1, 0.0
            for j in range(m):
                if y[j] < -1e-10 * total and -y[j] > gain:
                    entering, gain = j, -y[j]
            if entering >= 0:
                for i in range(m):
                    u[i] = inverse[i, entering]
                entering = -1
            else:
                for e in range(known):
                    cost[e] = 0.0
                for j in range(m):
                    price = y[j] if step else 1.0
                    for e in range(known):
                        cost[e] += price * s[j, e]
                lowest = 1e300
                for e in range(known):
                    if cost[e] < lowest:
                        entering, lowest = e, cost[e]
                gain = 1.0 - lowest if step else min(known, 1.0)
                if gain < 1e-11:
                    if short == half - 1 or (step > 0 and shared > 0 and y[:shared].min() * cutoff > 1.001):
                        outcome = OPTIMAL
                        break
                    _fill_column(columns[shared], matrices, shared, c, radices, points)
                    entering, lowest = known, 1e300
                    for e in range(1, half):
                        distance = 0.0
                        for j in range(m):
                            distance += (y[j] if step else 1.0) * sines[columns[j, e]]
                        if distance < lowest:
                            names[known], lowest = e, distance
                    gain = 1.0 - lowest if step else 1.0
                    if gain < 1e-11:
                        outcome = OPTIMAL
                        break
                    for j in range(m):
                        s[j, known] = sines[columns[j, names[known]]]
                    known += 1
                for i in range(m):
                    value = 0.0
                    for j in range(m):
                        value += inverse[i, j] * s[j, entering]
                    u[i] = value

            row, largest = -1, 0.0
            for i in range(m):
                largest = max(largest, abs(u[i]))
            for i in range(m):
                if u[i] > 1e-10 * largest and (row < 0 or x[i] * u[row] < x[row] * u[i]):
                    row = i
            if row < 0:
                break
            pivot = 1.0 / u[row]
            x[row] *= pivot
            for j in range(m):
                inverse[row, j] *= pivot
                y[j] += gain * inverse[row, j]
            for i in range(m):
                if i != row:
                    x[i] = max(x[i] - u[i] * x[row], 0.0)
                    for j in range(m):
                        inverse[i, j] -= u[i] * inverse[row, j]
            total, basis[row] = total + gain * x[row], entering
            if total * target <= 1.0:
                continue

            # Round to the smallest weights that the slack allows, since they compress best, and try them.
            size, largest = 0, 0.0
            for i in range(m):
                if basis[i] >= 0:
                    size, largest = size + 1, max(largest, x[i])
            factor = min(float(top), np.ceil(size * total * target / (total * target - 1.0))) / largest
            weight, highest = 0, 0.0
            for i in range(m):
                rounded[i] = int(x[i] * factor + 1e-6) if basis[i] >= 0 else 0
                weight += rounded[i]
            for j in range(m):
                value = 0.0
                for i in range(m):
                    if rounded[i]:
                        value += rounded[i] * s[j, basis[i]]
                highest = max(highest, value)
            if highest < target * weight:
                for i in range(m):
                    if rounded[i]:
                        elements[used], weights[used] = names[basis[i]], min(rounded[i], top)
                        sizes[c], used = sizes[c] + 1, used + 1
                outcome = FOUND
                break
        if rising and outcome == OPTIMAL and best * total < 1.0:
            best = 1.0 / total
            target = _target(best, shrink)
    return sizes, elements[:used], weights[:used], best

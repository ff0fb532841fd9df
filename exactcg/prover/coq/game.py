"""The shares of one witness, by a simplex in double precision. This is plain Python that Numba can compile.

A witness mixes elements so that the mean of s / high^2 is under 1 on each edge of a cone of weights. The sieve's game
is the same, but its single precision cannot part a tie from an end that is 4e-12 above it.
"""

from typing import NamedTuple

import numpy as np

from .mixtures import Array

STEEP = 20.0  # The edges short of the last count this much more, so that the slack goes to the last.
EVEN = 2.0  # The payoff of an edge whose mean is 1. That of the last edge is at least 1, so the program is bounded.
MOST_FILLINGS = 128


class Tables(NamedTuple):
    """One group in R^dim, at one upper end. Elements and characters go by their places among the names."""

    dim: int
    costs: Array
    phases: Array  # [character, element], and the reverse.
    chords: Array  # For each phase, s / high^2,
    gains: Array  # and the entry of Coq's table, or a little less.
    level: int


def payoffs(tables: Tables, path: Array, heavy: int, steep: float, spare: int) -> Array:
    """[edge, element], with spare rows below. The first `heavy` of the path are in no order, and the rest are.

    The edges are each heavy character alone, each longer prefix, and last the whole path.
    """
    count = len(tables.costs)
    rows, total, used = np.zeros((len(path) + 1 + spare, count)), np.zeros(count), 0
    for i in range(len(path)):
        phases, cost = tables.phases[path[i]], tables.costs[path[i]]
        used += cost
        for g in range(count):
            chord = tables.chords[phases[g]]
            total[g] += cost * chord
            rows[i, g] = EVEN + steep * ((chord if i < heavy else total[g] / used) - 1)
    for g in range(count):
        rows[len(path), g] = EVEN + total[g] / max(used, 1) - 1
    return rows


def _pivot(tableau: Array, row: int, column: int) -> None:
    lead, scale = tableau[row], 1 / tableau[row, column]
    lead[column] = 1.0
    for j in range(len(lead)):
        lead[j] *= scale
    for i in range(len(tableau)):
        own, factor = tableau[i], tableau[i, column]
        if i != row and factor != 0:
            own[column] = 0.0
            for j in range(len(lead)):
                own[j] -= factor * lead[j]


def least_payoff(rows: Array, shares: Array) -> float:
    """Fill in the mixture of columns whose largest payoff is least, and return that payoff.

    The program is: maximise sum x with rows @ x <= 1 and x >= 0. It starts from the best single column.
    """
    height, width = rows.shape
    tableau, worst = np.zeros((height + 1, width + 1)), np.zeros(width)
    inside, outside = np.arange(width, width + height), np.arange(width)
    for i in range(height):
        tableau[i, width] = 1 + 2e-15 * (i * i % 61)  # Unequal, against cycling.
        for j in range(width):
            tableau[i, j], worst[j] = rows[i, j], max(worst[j], rows[i, j])
    column = 0
    for j in range(width):
        tableau[height, j], shares[j] = -1.0, 0.0
        column = j if worst[j] < worst[column] else column

    for _ in range(30 * height):
        row, ratio = -1, np.inf
        for i in range(height):
            if tableau[i, column] > 1e-9 and tableau[i, width] + 1e-15 < ratio * tableau[i, column]:
                row, ratio = i, (max(tableau[i, width], 0.0) + 1e-15) / tableau[i, column]
        if row < 0:
            break
        _pivot(tableau, row, column)
        inside[row], outside[column] = outside[column], inside[row]
        column, lowest = -1, -2e-13
        for j in range(width):
            if tableau[height, j] < lowest:
                column, lowest = j, tableau[height, j]
        if column < 0:
            break

    for i in range(height):
        if inside[i] < width and tableau[i, width] > 1e-13:
            shares[inside[i]] = tableau[i, width] / tableau[height, width]
    return 1 / tableau[height, width]


def closing_shares(tables: Tables, heavy: Array, room: int, shares: Array) -> bool:
    """Whether one witness seems to serve these heavy characters and all that can fill the room. If so, fill it in.

    A filling is those followed by one character that takes the whole room. It is an edge once it is violated.
    """
    count, size = len(tables.costs), len(heavy) + 1
    rows, part = payoffs(tables, heavy, len(heavy), 1.0, MOST_FILLINGS), room / tables.dim
    whole, points = rows[len(heavy)], len(tables.chords)
    mean_chord = tables.chords.sum() / (points - 1)  # Over the characters, at any element.
    if (1 - part) * whole.min() + part * (EVEN + mean_chord - 1) >= EVEN:
        return False

    fillings = np.zeros(count)
    while least_payoff(rows[:size], shares) < EVEN:
        fillings[:] = 0.0
        for g in range(count):
            if shares[g] > 0:
                for x in range(count):
                    filler = EVEN + tables.chords[tables.phases[g, x]] - 1
                    fillings[x] += shares[g] * ((1 - part) * whole[g] + part * filler)
        if fillings.max() < EVEN:
            return True
        for _ in range(1 + (size - len(heavy)) // 2):
            if size == len(rows):
                return False
            x = int(fillings.argmax())
            for g in range(count):
                rows[size, g] = (1 - part) * whole[g] + part * (EVEN + tables.chords[tables.phases[x, g]] - 1)
            fillings[x], size = 0.0, size + 1
    return False

"""The best radii for a list of elements, by a compiled simplex in floating point. It only ranks codes."""

import numpy as np

from ..exact.nearby.turns import Array


def best_radii(chords: Array, floor: float, y: Array) -> tuple[float, int]:
    """max over y in the simplex of the least entry of y @ chords, and the number of pivots.

    It fills in `y`, or returns 0 as soon as the value is seen to be at most `floor`. The program solved is the
    witness's: maximise sum x with chords @ x <= 1 and x >= 0. Its value only rises, to the reciprocal of ours.
    """
    k, count = chords.shape
    tableau = np.zeros((k + 1, k + 1))  # The basis's inverse, with x to its right and the prices below.
    column, distances = np.zeros(k + 1), np.zeros(count)
    for j in range(k):
        tableau[j, j], tableau[j, k] = 1.0, 1 + 1e-13 * (j * j % 61)  # Unequal, against cycling.
    prices = tableau[k]
    for pivots in range(40 * k):
        cheapest = 0
        for g in range(count):
            distances[g] = 0.0
        for j in range(k):
            price, row = prices[j], chords[j]
            cheapest = j if price < prices[cheapest] else cheapest
            if price != 0:
                for g in range(count):
                    distances[g] += price * row[g]
        nearest, least = 0, distances[0]
        for g in range(count):
            if distances[g] < least:
                nearest, least = g, distances[g]

        if prices[cheapest] < -1e-11 * prices[k]:
            for i in range(k + 1):
                column[i] = tableau[i, cheapest]
        elif least < 1 - 1e-11:
            for i in range(k):
                total = 0.0
                for j in range(k):
                    total += tableau[i, j] * chords[j, nearest]
                column[i] = total
            column[k] = least - 1
        else:
            for j in range(k):
                y[j] = prices[j] / prices[k] if prices[j] > 1e-13 * prices[k] else 0.0
            return least / prices[k], pivots

        leaving, ratio = -1, 1e300
        for i in range(k):
            if column[i] > 1e-9 and tableau[i, k] < ratio * column[i]:
                leaving, ratio = i, tableau[i, k] / column[i]
        if leaving < 0:
            return 0.0, pivots
        lead = tableau[leaving]
        for j in range(k + 1):
            lead[j] /= column[leaving]
        for i in range(k + 1):
            if i != leaving:
                factor, own = column[i], tableau[i]
                for j in range(k + 1):
                    own[j] -= factor * lead[j]
        if prices[k] * floor >= 1:
            return 0.0, pivots
    return 0.0, 40 * k

"""Tabu search for a few columns of a table whose weighted sum has the greatest least entry."""

import numpy as np

from ..exact.nearby.turns import Array
from .radii import best_radii

PULL, DECAY = 0.3, 0.06  # How fast the radii follow the near elements, and how fast they forget.
PATIENCE = 15  # Moves for each slot without a gain, before a fresh start.


def draw(state: Array, count: int) -> int:
    """A number below `count`, by Park and Miller's generator."""
    state[0] = state[0] * 48271 % 2147483647
    return state[0] * count >> 31


def tabu_search(
    table: Array, ends: Array, base: Array, margin: float, goal: float, work: float, state: Array, best: Array
) -> tuple[float, float]:
    """Fill `best` with a column below ends[j] for each slot j. Returns their d^2 and the work that is left.

    A move changes the one slot that leaves the least energy: the sum of the squared shortfalls of the elements below
    a target, which is the best d^2 so far times 1 + margin. The squared radii y start from `base`.
    """
    (count, width), slots = table.shape, len(ends)
    held, distances, weights = np.zeros((slots, count)), np.zeros(count), np.zeros((3, slots))
    y, pulls, scratch = weights[0], weights[1], weights[2]
    energies = np.zeros(width, np.float32)
    clock = np.zeros(width + 2 * slots, np.int64)
    banned, frozen, chosen = clock[:width], clock[width : width + slots], clock[width + slots :]
    record, level, move, restart = 0.0, 0.0, 0, 0
    while work > 0 and record < goal:
        move += 1
        if move > restart:
            level, restart = 0.0, move + PATIENCE * slots
            for j in range(slots):
                y[j], chosen[j] = base[j], draw(state, ends[j])
                for g in range(count):
                    held[j, g] = table[g, chosen[j]]
        value, pivots = best_radii(held, level * (1 + 1e-6), scratch)
        work -= 200 + (1 + pivots) * (30 + count * (1 + slots / 8) + slots * slots / 2)
        if value > level:
            level, restart = value, move + PATIENCE * slots
        if value > record:
            record = value
            for j in range(slots):
                best[j] = chosen[j]
        target = min(record * (1 + margin), 4.0) if record > 0 else 0.5

        for g in range(count):
            distances[g] = 0.0
        for j in range(slots):
            weight, own = y[j], held[j]
            for g in range(count):
                distances[g] += weight * own[g]

        slot, column, least = -1, 0, 1e30
        for j in range(slots):
            if frozen[j] > move:
                continue
            end, share, near = ends[j], np.float32(y[j]), 0
            for c in range(end):
                energies[c] = 0.0
            for g in range(count):
                gap = np.float32(target - distances[g] + y[j] * held[j, g])
                if gap > 0:
                    near += 1
                    row = table[g]
                    for c in range(end):
                        short = max(gap - share * row[c], np.float32(0))
                        energies[c] += short * short
            work -= count + 2 * end + near * (10 + end / 12)
            for c in range(end):
                if energies[c] < least and banned[c] <= move and c != chosen[j]:
                    slot, column, least = j, c, energies[c]
        if slot < 0:
            slot = draw(state, slots)
            column = draw(state, ends[slot])
        banned[chosen[slot]] = move + 3 + draw(state, min(width // 2, 12) + 1)
        frozen[slot] = move + 2 + draw(state, slots // 3 + 1)
        chosen[slot] = column

        for g in range(count):
            distances[g] += y[slot] * (table[g, column] - held[slot, g])
            held[slot, g] = table[g, column]
            distances[g] = max(target - distances[g], 0.0)
        mean, total = 1e-30, 0.0
        for j in range(slots):
            pull, own = 1e-30, held[j]
            for g in range(count):
                pull += distances[g] * own[g]
            pulls[j] = pull
            mean += y[j] * pull
        for j in range(slots):
            y[j] = (1 - DECAY) * y[j] * (1 + PULL * min(pulls[j] / mean - 1, 2.0)) + DECAY * base[j]
            total += y[j]
        for j in range(slots):
            y[j] /= total
        work -= count * (4 + slots / 3)
    return record, work

"""The compiled moves of the search in a large cyclic group."""

import numpy as np

from ..exact.nearby.turns import Array, chord
from .tabu import draw

BLOCK, MOST_NEAR, TIERS = 256, 4096, 12
HALF_WORD = np.uint64(32)


def angle(number: int, step: int, unit: int) -> np.int32:
    """The angle of `number` times `step`, where `unit` is 2^63 over the modulus."""
    return np.int32(np.uint64(number) * np.uint64(2 * step * unit) >> HALF_WORD)


def add_column(distances: Array, step: int, unit: int, weight: float) -> None:
    share = np.float32(weight)
    for g in range(len(distances)):
        distances[g] += share * chord(angle(g, step, unit))


def scan(numbers: Array, gaps: Array, unit: int, first: int, blocks: int, own: int) -> tuple[int, float, float]:
    """Among the steps from `first` on, but for `own`, one with about the least sum of max(gap - s, 0)^2.

    Returns it, its sum and that of `own`. The gaps fall, so the first sixth of the terms weigh most. These are summed
    for a whole block of steps, and the rest only for the lowest few.
    """
    count, zero = len(gaps), np.float32(0)
    partial, head = np.zeros(BLOCK, np.float32), min(count, 8 + count // 6)
    best, least, bar, present = own, 1e30, 0.0, zero
    for g in range(count):
        short = max(gaps[g] - chord(angle(numbers[g], own, unit)), zero)
        present += short * short
    for start in range(first, first + blocks * BLOCK, BLOCK):
        for g in range(head):
            origin, stride, gap = angle(numbers[g], start, unit), angle(numbers[g], 1, unit), gaps[g]
            for m in range(BLOCK):
                short = max(gap - chord(np.int32(origin + m * stride)), zero)
                partial[m] += short * short
        passed = 0
        for m in range(BLOCK if start == first else 0):
            bar += partial[m] / (2 * BLOCK)
        for m in range(BLOCK):
            if partial[m] <= bar and start + m != own:
                passed, total = passed + 1, zero
                for g in range(count):
                    short = max(gaps[g] - chord(angle(numbers[g], start + m, unit)), zero)
                    total += short * short
                if total < least:
                    best, least = start + m, float(total)
                    bar = min(bar, least)
            partial[m] = 0.0
        bar = min(least, bar * (1.08 if passed < 5 else 0.92 if passed < 20 else 0.7))
    return best, least, float(present)


def anneal(
    points: int, steps: Array, y: Array, target: float, tolerances: Array, width: float, state: Array, distances: Array
) -> tuple[int, float]:
    """One move in each of the first planes, one for each tolerance. Returns the number of changes, and the work.

    A move takes out one plane of steps[0], lists the elements that are then nearer than the target, and spends about
    `width` on finding the other step that leaves the least energy. It changes to that step if the energy grows by
    less than the tolerance, as a factor. steps[1] gets the generator of least energy, and `distances` the last d^2 of
    the elements 0, 1, 2, ...
    """
    unit, half = (2**63 - 1) // points, len(distances)
    lists, sizes = np.zeros((2, MOST_NEAR), np.int64), np.zeros((2, MOST_NEAR), np.float32)
    changes, work, lowest = 0, half * len(y) / 4, 1e30
    distances[0] = 8.0
    for j in range(len(y)):
        add_column(distances, steps[0, j], unit, y[j])
    for j in range(len(tolerances) if target > 0 else 0):
        add_column(distances, steps[0, j], unit, -y[j])
        count, widest = 0, 0.0
        for g in range(half):
            if distances[g] < target and count < MOST_NEAR:
                lists[0, count], sizes[0, count] = g, (target - distances[g]) / y[j]
                widest = max(widest, sizes[0, count])
                count += 1
        place = 0
        for tier in range(TIERS - 1, -1, -1):
            for g in range(count):
                if int(sizes[0, g] / widest * (TIERS - 0.5)) == tier:
                    lists[1, place], sizes[1, place] = lists[0, g], sizes[0, g]
                    place += 1
        price = BLOCK * (2.5 + place / 32)
        blocks = 1 + int(min(half // BLOCK, width / price))
        first = 0 if blocks * BLOCK > half else draw(state, half - blocks * BLOCK + 1)
        step, energy, present = scan(lists[1, :place], sizes[1, :place], unit, first, blocks, steps[0, j])
        step = min(step % points, -step % points)
        if step != steps[0, j] and energy < present * tolerances[j]:
            steps[0, j], present, changes = step, energy, changes + 1
        add_column(distances, steps[0, j], unit, y[j])
        if present * y[j] ** 2 < lowest:
            lowest = present * y[j] ** 2
            for i in range(len(y)):
                steps[1, i] = steps[0, i]
        work += half + blocks * price + 30 * count
    return changes, work

"""Coq's walk over the light characters of a node, which adds a witness wherever none survives.

This is plain Python that Numba can compile. A witness never unsettles a branch, so one walk is enough.
"""

from typing import NamedTuple

import numpy as np

from .game import Tables
from .mixtures import Array
from .pool import Pool, add_witness


class Survivors(NamedTuple):
    """The witnesses that survive each prefix of the path, by the number of its light characters."""

    counts: Array
    witnesses: Array  # [depth, survivor]
    slacks: Array


def _enter(pool: Pool, alive: Survivors, witness: int, light: Array) -> None:
    """Record a witness that survives these light characters."""
    slack = pool.slacks[witness]
    for depth in range(len(light) + 1):
        slack += pool.excess[witness, light[depth - 1]] if depth > 0 else 0
        alive.witnesses[depth, alive.counts[depth]], alive.slacks[depth, alive.counts[depth]] = witness, slack
        alive.counts[depth] += 1


def _advance(pool: Pool, alive: Survivors, depth: int, x: int, room: int) -> bool:
    """Find the survivors of one more character. Stop, and return True, if one closes the room that it leaves."""
    count = 0
    for i in range(alive.counts[depth]):
        witness = alive.witnesses[depth, i]
        slack = alive.slacks[depth, i] + pool.excess[witness, x]
        if slack >= 0:
            if slack >= room * pool.deficits[witness]:
                return True
            alive.witnesses[depth + 1, count], alive.slacks[depth + 1, count] = witness, slack
            count += 1
    alive.counts[depth + 1] = count
    return False


def settle(tables: Tables, pool: Pool, path: Array, heavy: int, is_open: Array) -> int:
    """Settle each open name as the first light character after `path[:heavy]`, and strike it out.

    Return 0 if all are settled. Otherwise `path` begins with a sequence of the length returned, which needs a witness:
    the pool is full, or none was found. Give it one, and call again.
    """
    count, capacity, room, lines = len(tables.costs), len(pool.slacks), tables.dim, 0
    is_taken = np.zeros(count, np.bool_)
    for x in range(count):
        lines += tables.costs[x] == 1
    for x in path[:heavy]:
        is_taken[x], room, lines = True, room - tables.costs[x], lines - (tables.costs[x] == 1)
    witnesses, slacks = np.empty((room + 1, capacity), np.int64), np.empty((room + 1, capacity), np.int64)
    alive = Survivors(np.zeros(room + 1, np.int64), witnesses, slacks)
    for witness in range(pool.size[0]):
        _enter(pool, alive, witness, path[:0])

    depth, x = 0, 0  # Invariant: `room`, `lines` and `is_taken` are those of path[: heavy + depth].
    while depth > 0 or x < count:
        if x == count:
            depth -= 1
            x = path[heavy + depth]
            is_taken[x], room, lines = False, room + tables.costs[x], lines + (tables.costs[x] == 1)
        elif not is_taken[x] and tables.costs[x] <= room and (depth > 0 or is_open[x]):
            length, left, lines_left = heavy + depth + 1, room - tables.costs[x], lines - (tables.costs[x] == 1)
            is_last = left == 0 or (left == 1 and lines_left == 0)
            path[length - 1] = x
            if not _advance(pool, alive, depth, x, 0 if is_last else left):
                if not is_last:
                    is_taken[x], room, lines, depth, x = True, left, lines_left, depth + 1, 0
                    continue
                if pool.size[0] == capacity or not add_witness(tables, pool, path[:length], heavy):
                    return length
                _enter(pool, alive, pool.size[0] - 1, path[heavy : length - 1])
        if depth == 0:
            is_open[x] = False
        x += 1
    return 0

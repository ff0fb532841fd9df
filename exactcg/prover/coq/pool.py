"""The witnesses of one node, each tested in integers. This is plain Python that Numba can compile."""

from typing import NamedTuple

import numpy as np

from .game import STEEP, Tables, closing_shares, least_payoff, payoffs
from .mixtures import Array, product, whole_weights


class Pool(NamedTuple):
    size: Array  # The number of witnesses, as its one entry.
    weights: Array  # [witness, element]
    excess: Array  # [witness, character]: at most cost * (gain - level).
    slacks: Array  # The sum of that over the heavy characters.
    deficits: Array  # At least the largest level - gain, and 0.


def new_pool(capacity: int, count: int) -> Pool:
    weights, excess = np.zeros((2, capacity, count), np.int64)
    slacks, deficits = np.zeros((2, capacity), np.int64)
    return Pool(np.zeros(1, np.int64), weights, excess, slacks, deficits)


def enlarged(pool: Pool) -> Pool:
    return Pool(pool.size, *(np.concatenate([array, np.zeros_like(array)]) for array in pool[1:]))


def admit(tables: Tables, pool: Pool, path: Array, heavy: int, room: int, shares: Array) -> bool:
    """Add the witness with these shares, if it survives the path and closes the room. The pool must not be full."""
    new, count = pool.size[0], len(shares)
    if not shares.sum() > 0:
        return False
    weights, excess, deficit = whole_weights(shares), pool.excess[new], 0
    for x in range(count):
        pool.weights[new, x], excess[x] = weights[x], -tables.level
    for g in range(count):
        if weights[g] > 0:
            weight, phases = weights[g], tables.phases[g]
            for x in range(count):
                excess[x] += product(weight, tables.gains[phases[x]])
    for x in range(count):
        deficit = max(deficit, -excess[x])
        excess[x] *= tables.costs[x]

    slack = pool.slacks[new] = 0
    for i in range(len(path)):
        slack += excess[path[i]]
        if (excess[path[i]] if i < heavy else slack) < 0:
            return False
        if i < heavy:
            pool.slacks[new] = slack
    if room > 0 and slack // room < deficit:
        return False
    pool.deficits[new] = deficit
    pool.size[0] += 1
    return True


def add_witness(tables: Tables, pool: Pool, path: Array, heavy: int) -> bool:
    """Seek the witness for the path that has about the most slack, since that one serves the most other paths."""
    shares = np.zeros(len(tables.costs))
    for steep in (STEEP, 1.0):
        least_payoff(payoffs(tables, path, heavy, steep, 0), shares)
        if admit(tables, pool, path, heavy, 0, shares):
            return True
    return False


def add_closing_witness(tables: Tables, pool: Pool, heavy: Array, room: int) -> bool:
    """Seek one witness that settles the whole node."""
    shares = np.zeros(len(tables.costs))
    return closing_shares(tables, heavy, room, shares) and admit(tables, pool, heavy, len(heavy), room, shares)

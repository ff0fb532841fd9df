"""The size of a search by the sieve, in the budget's units, estimated before it starts.

It counts the sets of each cost, and guesses what share of them is visited from how far the level is above the value
that such a set would reach if its room were filled in the best way. The constants are fitted to timed runs, and
docs/reference/performance.md compares the estimates with others.
"""

from functools import lru_cache
from math import exp, log, prod

import numpy as np
from flint import fmpz, fmpz_poly

from ...checker.sieve.characters import MAX_DIM, Abelian, groups_of
from ...checker.sweep.candidates import Problem

SIEVE_DIMS = range(8, MAX_DIM + 1)  # Where it may be the cheapest proof.
FIXED_SIEVE_UNITS = 9_000_000
OWN_SHARE, FILLED_VALUE = 0.913, 2.39  # A usual set's d^2 over the optimum's in its dimension, and that of the room.
SPREAD, PARENTS = 0.012, 13.6  # How much sets differ in that value, and how many chances each has to be reached.
SET_UNITS = 20


def _usual(points: int, dim: float) -> float:
    return 1.893 * exp(-3.127 * (max(log(points / (1.253 * dim)), 0) / dim) ** 1.24)


def usual_value(problem: Problem) -> float:
    """The optimum's d^2, most often to within two per cent."""
    points, dim, _ = problem
    return _usual(points, dim - (dim % 2 and points % 2 and dim > 1))


def _automorphisms(group: Abelian) -> int:
    """The endomorphisms, times the chance that one is invertible on each block of equal prime powers."""
    count = prod(order ** (2 * i + 1) for i, order in enumerate(group.orders))
    for prime, _ in fmpz(group.orders[0]).factor():
        powers = [int(fmpz(order).gcd(prime**12)) for order in group.orders if order % prime == 0]
        for i, power in enumerate(powers, 1):
            size = int(prime) ** powers[:i].count(power)
            count = count // size * (size - 1)
    return count


@lru_cache(maxsize=1 << 12)
def _sets_by_cost(problem: Problem) -> tuple[np.ndarray, int]:
    """About how many sets there are of each cost below the dimension, up to copies; and the number of groups."""
    total, groups = np.zeros(problem.dim), groups_of(problem)
    for group in groups:
        real = 2 ** sum(order % 2 == 0 for order in group.orders) - 1
        lines = real if group.has_lines else 0
        planes = (problem.points - 1 + real) // 2 - lines
        ways = fmpz_poly([1, 0, 1]).pow_trunc(planes, problem.dim) * fmpz_poly([1, 1]).pow_trunc(lines, problem.dim)
        copies = _automorphisms(group) / 2
        total += [float(ways[cost]) / copies for cost in range(problem.dim)]
    return total, len(groups)


def sieve_work(problem: Problem, level: float) -> int:
    """One pass at this level, with no start and no ties."""
    points, dim, _ = problem
    sets, groups = _sets_by_cost(problem)
    costs = np.arange(dim)
    own = np.array([_usual(points, max(cost, 1)) for cost in range(dim)])
    lead = (OWN_SHARE * own * costs + FILLED_VALUE * (dim - costs)) / dim - level
    survive = 1 / (1 + np.exp(np.minimum(-lead / SPREAD, 200)))
    visited = np.minimum(PARENTS * np.concatenate([[1, 1], survive])[:dim], 1) * (costs <= dim - 4)
    pairs = 0.115 * points**1.34 * np.exp(1.28 * np.minimum(lead, 1))
    each = SET_UNITS + survive * np.where(costs >= dim - 5, pairs, points / 12)
    return int((sets * visited) @ each + groups * (500 * dim + 0.45 * points**2))

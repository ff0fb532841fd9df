"""Searching for a good code, and certifying it."""

from contextlib import suppress
from fractions import Fraction
from math import inf, sqrt

import numpy as np

from ...checker.code.records import MAX_MODULUS
from ...checker.errors import BudgetError, InputError
from ...checker.sweep.candidates import Problem
from ...groups.group import Group, whole
from ..bounds.meeting import meeting_code
from ..code.evaluation import prove_code
from ..code.proved import ProvedCode
from ..running.settings import Settings
from .candidate import Candidate
from .capped import capped
from .lifting import with_second_layer
from .price import allowance, is_listed
from .race import race

MAX_DIM, MAX_EFFORT = 64, 1e6
ATTEMPTS = 3
CROWDED_DIM, CROWDED_WIDTH = 31, 3  # In more dimensions, with fewer points to each, most lattices cost too much.
CAPPED_GAIN = 1.2  # How much greater a d^2 it takes to give up the best radii.


def _at_equal_radii(group: Group) -> ProvedCode:
    return prove_code(group, [Fraction(j < group.planes) for j in range(group.length)])


def best_code(
    problem: Problem, settings: Settings, effort: float = 1, seed: int = 0, enough: float = inf
) -> ProvedCode:
    """The best code found, certified at its best radii (docs/reference/heuristic.md).

    The search ends early once a distance reaches `enough`, to within rounding. The result is at equal radii instead
    where the checker can afford no code nearly as good at its best radii.
    """
    if not isinstance(effort, int | float) or not 0 < effort <= MAX_EFFORT:
        raise InputError(f"effort must be a number above 0 and at most {MAX_EFFORT:.0f}, not {effort!r}")
    seed = whole(seed, "seed", 0)
    if problem.points <= MAX_MODULUS and (known := meeting_code(problem)):
        return prove_code(known[0])
    if problem.points > MAX_MODULUS or problem.dim > MAX_DIM:
        raise InputError(f"the heuristic takes at most 2^512 points and {MAX_DIM} dimensions")
    if problem.dim == 3:  # The antiprism. With an odd number of points, the polygon has met its bound.
        return prove_code(with_second_layer(Group.of(problem.points // 2, [[1]])))

    goal = min(max(enough, 1e-150), sqrt(2)) ** 2 * (1 - 2e-12)  # Only a simplex passes sqrt(2) (Rankin).
    candidates = race(problem, settings, effort, seed, goal)
    with settings.stage("certifying the code"):
        return _certified(problem, candidates, goal, effort, seed)


def _certified(problem: Problem, candidates: list[Candidate], goal: float, effort: float, seed: int) -> ProvedCode:
    best = candidates[0].value if candidates else 0.0
    is_crowded = problem.dim > CROWDED_DIM and problem.points < CROWDED_WIDTH**problem.dim and not is_listed(problem)
    if best < goal and is_crowded:
        spare = capped(problem, np.random.default_rng(seed), allowance(effort))
        if spare.value > min(CAPPED_GAIN * best, goal):
            with suppress(BudgetError):
                return _at_equal_radii(spare.group)
    for group in list(dict.fromkeys(candidate.group for candidate in candidates))[:ATTEMPTS]:
        with suppress(BudgetError):
            return prove_code(group)
    return _at_equal_radii(capped(problem, np.random.default_rng(seed), allowance(effort) / 4).group)

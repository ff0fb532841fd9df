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
from ..textbook import shelf
from ..textbook.choosing import best_design
from ..textbook.shelf import MAX_DIM
from .candidate import Candidate
from .capped import capped
from .lifting import with_second_layer
from .price import allowance, is_listed
from .race import race

MAX_EFFORT, QUICK_EFFORT = 1e6, 0.05
CLEARLY = 1 + 1e-10
ATTEMPTS = 3
CROWDED_DIM, CROWDED_WIDTH = 31, 3  # In more dimensions, with fewer points to each, most lattices cost too much.
CAPPED_GAIN = 1.2  # How much greater a d^2 it takes to give up the best radii.


def _at_equal_radii(group: Group) -> ProvedCode:
    return prove_code(group, [Fraction(j < group.planes) for j in range(group.length)])


def _goal(enough: float) -> float:
    return min(max(enough, 1e-150), sqrt(2)) ** 2 * (1 - 2e-12)  # Only a simplex passes sqrt(2) (Rankin).


def _classical(problem: Problem) -> ProvedCode | None:
    """The answer where it needs no search."""
    if problem.points <= MAX_MODULUS and (known := meeting_code(problem)):
        return prove_code(known[0])
    if problem.points > MAX_MODULUS or problem.dim > MAX_DIM:
        raise InputError(f"the heuristic takes at most 2^512 points and {MAX_DIM} dimensions")
    if problem.dim == 3:  # The antiprism. With an odd number of points, the polygon has met its bound.
        return prove_code(with_second_layer(Group.of(problem.points // 2, [[1]])))
    return None


def _raced(problem: Problem, settings: Settings, effort: float, seed: int, goal: float) -> ProvedCode:
    candidates = race(problem, settings, effort, seed, goal)
    with settings.stage("certifying the code"):
        return _certified(problem, candidates, goal, effort, seed)


def quick_code(problem: Problem, settings: Settings) -> ProvedCode:
    """The winner of a short race, with no textbook code."""
    return _classical(problem) or _raced(problem, settings, QUICK_EFFORT, 0, _goal(inf))


def best_code(
    problem: Problem, settings: Settings, effort: float = 1, seed: int = 0, enough: float = inf
) -> ProvedCode:
    """The best code that is found or built, certified (docs/reference/heuristic.md).

    The search ends early once a distance reaches `enough`, to within rounding. The result is at its best radii where
    the checker can afford them.
    """
    if not isinstance(effort, int | float) or not 0 < effort <= MAX_EFFORT:
        raise InputError(f"effort must be a number above 0 and at most {MAX_EFFORT:.0f}, not {effort!r}")
    seed, goal = whole(seed, "seed", 0), _goal(enough)
    if code := _classical(problem):
        return code
    designs = shelf.with_points(problem)

    def built(floor: float) -> ProvedCode | None:
        with settings.stage("building textbook codes"):
            return best_design(designs, problem, floor, allowance(effort))

    if designs and designs[0].square >= goal and (code := built(goal)):
        return code
    code = _raced(problem, settings, effort, seed, goal)
    if (floor := float(code.distance) ** 2 * CLEARLY) >= goal:
        return code
    if better := built(floor):
        return better
    # A search for the most points runs this race, and may be lucky in it.
    lucky = race(problem, settings, QUICK_EFFORT, seed, goal)[:1] if effort > QUICK_EFFORT else []
    with suppress(BudgetError):
        return prove_code(lucky[0].group) if lucky and lucky[0].value > floor else code
    return code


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

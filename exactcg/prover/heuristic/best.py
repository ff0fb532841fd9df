"""The best code that can be found or built for a number of points, certified."""

from contextlib import suppress
from math import inf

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
from .lifting import with_second_layer
from .outcome import QUICK_EFFORT, Outcome, goal_for, is_crowded
from .price import allowance, is_listed

MAX_EFFORT = 1e6
CLEARLY = 1 + 1e-10
ANCHORS = (30, 48)  # Above each, the lattices that the checker can afford get worse for a while.


def classical_code(problem: Problem) -> ProvedCode | None:
    """The optimum, where it can be written down."""
    if problem.points <= MAX_MODULUS and (known := meeting_code(problem)):
        return prove_code(known[0])
    if problem.points > MAX_MODULUS or problem.dim > shelf.MAX_DIM:
        raise InputError(f"the heuristic takes at most 2^512 points and {shelf.MAX_DIM} dimensions")
    if problem.dim == 3:  # The antiprism. With an odd number of points, the polygon has met its bound.
        return prove_code(with_second_layer(Group.of(problem.points // 2, [[1]])))
    return None


def _other_races(problem: Problem, effort: float) -> list[tuple[int, float]]:
    """Dimensions and efforts: the short race of a search by distance, and lower dimensions that may do better."""
    points, dim, _ = problem
    lower = {anchor for anchor in ANCHORS if anchor < dim and is_crowded(problem)}
    if dim % 2 and (points % 2 or not is_listed(problem)):
        lower.add(dim - 1)
    return [(dim, QUICK_EFFORT)] * (effort > QUICK_EFFORT) + [(each, effort) for each in sorted(lower)]


def best_code(
    problem: Problem, settings: Settings, effort: float = 1, seed: int = 0, enough: float = inf
) -> ProvedCode:
    """The race's winner or a textbook code, whichever is better (docs/reference/heuristic.md).

    The search ends early once a distance reaches `enough`, to within rounding. The result is at its best radii where
    the checker can afford them.
    """
    if not isinstance(effort, int | float) or not 0 < effort <= MAX_EFFORT:
        raise InputError(f"effort must be a number above 0 and at most {MAX_EFFORT:.0f}, not {effort!r}")
    seed, goal = whole(seed, "seed", 0), goal_for(enough)
    if code := classical_code(problem):
        return code
    designs = shelf.with_points(problem)

    def built(floor: float) -> ProvedCode | None:
        with settings.stage("building textbook codes"):
            return best_design(designs, problem, floor, allowance(effort))

    if designs and designs[0].square >= goal and (code := built(goal)):
        return code
    outcome = Outcome(problem, settings, effort, seed, goal)
    if outcome.value < goal and (code := built(outcome.value * CLEARLY)):
        return code
    others = _other_races(problem, effort) if outcome.value < goal else []
    rivals = [Outcome(problem._replace(dim=dim), settings, own, seed, goal) for dim, own in others]
    for rival in sorted(rivals, key=lambda rival: -rival.value):
        with suppress(BudgetError):
            if rival.value > outcome.value * CLEARLY and _square(lucky := rival.certified(problem.dim)) > outcome.value:
                return lucky
    raced = outcome.certified(problem.dim)
    floor = _square(raced) * CLEARLY
    return raced if floor >= outcome.value else built(floor) or raced  # The winner may have been too dear.


def _square(code: ProvedCode) -> float:
    return float(code.distance) ** 2

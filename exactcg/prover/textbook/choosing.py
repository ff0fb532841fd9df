"""The best design that the checker can afford, certified."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import count

from ...checker.code.distance import WHOLE_CHORDS
from ...checker.code.near import listable
from ...checker.errors import BudgetError, InputError
from ...checker.sweep.candidates import Problem
from ..code.evaluation import prove_code, whole_shares
from ..code.proved import ProvedCode
from ..exact.nearby.price import checking_work
from . import shelf
from .design import Design

GAIN = 1.13  # The best radii seldom raise a design's d^2 by more than this factor.
MOST_TRIED, MOST_STEPS = 40, 2
RIVALS, FEW_POINTS = 3, 1 << 21  # So many lead where they are quickly certified, and else one.
BEST_RADII_WORK = 1_500_000  # They take several times the checker's work.


def _certified(design: Design, points: int, dim: int, allowance: float) -> ProvedCode | None:
    """At its best radii if those are quickly had, or else at its own. None if the checker cannot afford it."""
    with suppress(BudgetError, InputError):  # The second is for the limits of a certificate.
        group, squares = design.made(points, dim)
        if squares is None:
            return prove_code(group)
        if (work := checking_work(group, whole_shares(squares), design.square)) > allowance:
            return None
        if work <= BEST_RADII_WORK and (listable(group.lattice) or group.modulus in WHOLE_CHORDS):
            with suppress(BudgetError):
                return prove_code(group)
        return prove_code(group, squares)
    return None


def best_design(designs: list[Design], problem: Problem, floor: float, allowance: float) -> ProvedCode | None:
    """Of `shelf.with_points(problem)`, the code of the greatest distance, if its d^2 seems to be above `floor`.

    A design that is behind may win at its best radii. Those are tried that are among the first in their own dimension,
    so a higher dimension tries all that a lower one does.
    """
    best, tries, leaders = None, count(), list[int]()
    places = RIVALS if problem.points <= FEW_POINTS else 1
    for design in designs:
        is_settled = design.is_at_best and design.points == problem.points
        is_leading = sum(dim <= design.dim for dim in leaders) < places
        is_hopeful = design.square > floor if is_settled else is_leading and GAIN * design.square > floor
        if is_hopeful and next(tries) < MOST_TRIED and (code := _certified(design, *problem[:2], allowance)):
            leaders += [] if is_settled else [design.dim]
            if (square := float(code.distance) ** 2) > floor:
                best, floor = code, square * (1 + shelf.TIE)
    return best


def _thinned(designs: list[Design]) -> Iterator[Design]:
    """The first few, and then ever fewer, so that a long run of dear ones is soon passed."""
    place = 0
    while place < len(designs):
        yield designs[place]
        place += 1 + place // 4


def code_at_distance(dim: int, family: str, square: Fraction, sizes: range, allowance: float) -> ProvedCode | None:
    """The largest code with one of these sizes that is proved to reach the squared distance."""
    larger = [design for design in shelf.at_distance(dim, family, square) if design.points in sizes]
    codes = (_certified(design, design.points, dim, allowance) for design in _thinned(larger))
    best = next((code for code in codes if code and code.side_of(square) == 1), None)
    for base in (2, 3):  # A design that seems to fall short may reach at its best radii.
        left = range(best.points + 1, sizes.stop) if best else sizes
        for points in [base**power for power in range(1, dim + 1) if base**power in left][:MOST_STEPS]:
            problem = Problem(points, dim, family)
            code = best_design(shelf.with_points(problem), problem, float(square) * (1 - shelf.TIE), allowance)
            if not code or code.side_of(square) != 1:
                break
            best = code
    return best

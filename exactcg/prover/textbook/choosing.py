"""The best design that the checker can afford, certified."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from ...checker.code.distance import WHOLE_CHORDS
from ...checker.code.near import listable
from ...checker.errors import BudgetError, InputError
from ...checker.sweep.candidates import Problem
from ..code.evaluation import prove_code, whole_shares
from ..code.proved import ProvedCode
from ..exact.nearby.price import checking_work
from . import shelf
from .design import Built, Design

GAIN = 1.06  # The best radii seldom raise a design's d^2 by more than this factor.
RIVALS = 3  # So many designs are certified, at most, for one answer.
MOST_PRICED = 40
BEST_RADII_WORK = 1_500_000


def _affordable(
    designs: Iterable[Design], points: int | None, dim: int, allowance: float
) -> Iterator[tuple[Design, Built, bool]]:
    """Each with its code, of `points` points or all, and whether its best radii are affordable too."""
    for design in islice(designs, MOST_PRICED):
        with suppress(InputError):  # Past the limits of a certificate.
            code = group, squares = design.made(points or design.points, dim)
            work = checking_work(group, whole_shares(squares), design.square) if squares else 0
            if work <= allowance:
                is_simple = listable(group.lattice) or group.modulus in WHOLE_CHORDS
                yield design, code, not squares or (is_simple and work <= BEST_RADII_WORK)


def _certified(code: Built, at_best_radii: bool) -> ProvedCode | None:
    for squares in [None] * at_best_radii + [code.squares] * bool(code.squares):
        with suppress(BudgetError, InputError):
            return prove_code(code.group, squares)
    return None


def best_design(designs: list[Design], problem: Problem, floor: float, allowance: float) -> ProvedCode | None:
    """Of `shelf.with_points(problem)`, the code of the greatest distance, if its d^2 seems to be above `floor`."""
    hopeful = [design for design in designs if GAIN * design.square > floor]
    best = None
    for design, code, at_best_radii in islice(_affordable(hopeful, problem.points, problem.dim, allowance), RIVALS):
        if design.square * (GAIN if at_best_radii else 1) <= floor:
            break
        if (proved := _certified(code, at_best_radii)) and float(proved.distance) ** 2 > floor:
            best, floor = proved, float(proved.distance) ** 2 * (1 + shelf.TIE)
    return best


def code_at_distance(dim: int, family: str, square: Fraction, above: int, allowance: float) -> ProvedCode | None:
    """The largest code that is proved to reach the squared distance, if it has more than `above` points."""
    larger = [design for design in shelf.at_distance(dim, family, square) if design.points > above]
    codes = (_certified(*parts) for _, *parts in islice(_affordable(larger, None, dim, allowance), RIVALS))
    best = next((code for code in codes if code and code.side_of(square) == 1), None)
    for base in (2, 3):  # At its best radii, a code that seems to fall short may reach.
        points = base
        while points <= (best.points if best else above):
            points *= base
        if points > 2**shelf.MAX_DIM:
            break
        problem = Problem(points, dim, family)
        code = best_design(shelf.with_points(problem), problem, float(square) * (1 - shelf.TIE), allowance)
        best = code if code and code.side_of(square) == 1 else best
    return best

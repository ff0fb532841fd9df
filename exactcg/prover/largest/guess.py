"""A code with many points that reaches the distance: a classical one, a textbook one, or one from short races."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from math import exp, isqrt, log, sqrt

from ...checker.code.records import MAX_MODULUS
from ...checker.errors import BudgetError, InputError
from ...checker.sweep.candidates import Problem
from ..bounds.meeting import meeting_code
from ..code.evaluation import prove_code
from ..code.proved import ProvedCode
from ..exact.recheck import context
from ..heuristic.best import classical_code
from ..heuristic.outcome import QUICK_EFFORT, Outcome, goal_for
from ..heuristic.price import allowance
from ..running.settings import Settings
from ..textbook.choosing import code_at_distance
from ..textbook.shelf import MAX_DIM, TIE

TRIES = 6
FREE_WORK = 1.2e7  # About two seconds of tries are made on any budget, so that a small question gets a good code.
UNITS_A_CHECK = 12  # Of the budget, for each unit of the checker's meter that a textbook code takes.
HOPELESS = 4  # The tries end once they aim at so many times fewer points than are known to fit.
NEAR_ENOUGH = 200  # The tries end once a success and a failure are within one part in so many.
AIM = 1.002  # A try aims at a distance this much too large, since only a success is of use.
LEAST_SHARE = 0.15  # A try keeps this share of the gap, in logarithms, away from a failure.


def _work_of_a_try(dim: int) -> int:
    """With its certificate, in the budget's units. The number of points matters far less than the dimension."""
    return 1_500_000 + 12_000 * dim**2 if 3 < dim <= MAX_DIM else 0


def work_of_all_tries(dim: int) -> float:
    """What they take from the budget."""
    return max(TRIES * _work_of_a_try(dim) - FREE_WORK, 0)


def _classical_sizes(dim: int, square: Fraction) -> list[int]:
    """The sizes of an antiprism, a polygon, and a cross-polytope or simplex that may reach it, the largest first."""
    sure = 2 * dim if square <= 2 else min(dim + 1, int(square / (square - 2)))
    if dim not in (2, 3) or square >= 2:
        return [sure]
    mp = context(500)
    turns = mp.pi / mp.asin(mp.sqrt(mp.mpf(square.numerator) / square.denominator) / 2)
    corners = int(turns + mp.mpf(10) ** -350)  # The hexagon meets the distance 1 exactly.
    sizes = [corners] if dim == 2 else [2 * corners, 2 * corners - 2]
    return [*(size for size in sizes if size > sure), sure]


def _next_size(tried: list[tuple[int, float]], low: int, high: int, dim: int, square: Fraction) -> int:
    """Between `low` and `high`. Like a lattice's, the size goes as a power of the distance, which the tries tell."""
    points = isqrt(low * high)
    if tried:
        size, distance = tried[-1]
        power = float(dim // 2)
        if tried[1:] and tried[-2][1] != distance:
            power = max(power, log(size / tried[-2][0]) / log(tried[-2][1] / distance))
        aim = log(size) + power * (log(distance / AIM) - log(square) / 2)
        if aim > log(low):
            points = int(exp(min(aim, log(high) - LEAST_SHARE * log(high / low))))
    elif square < Fraction(1, 4):  # Then Hermite's bound is not far off.
        points = max(points, high >> dim // 8 + 1)
    points = min(max(points, low + 1), high - 1)
    step = 1 << max(min(points.bit_length() - 9, (points - low).bit_length() - 2), 0)
    return points // step * step  # Round orders do well.


def _textbook_allowance(dim: int, budget: float) -> float:
    """In the units of the checker's meter, from what the tries leave of the budget."""
    return min((FREE_WORK + max(budget - work_of_all_tries(dim), 0)) / UNITS_A_CHECK, allowance(1))


def _classical(problem: Problem) -> ProvedCode | None:
    with suppress(BudgetError, InputError):  # Past the limits of a certificate.
        known = meeting_code(problem)
        return prove_code(*known) if known else classical_code(problem)
    return None


def _certified(outcome: Outcome) -> ProvedCode | None:
    with suppress(BudgetError, InputError):
        return outcome.certified(outcome.problem.dim)
    return None


def _successes(scope: Problem, square: Fraction, failed: int, known: int, settings: Settings) -> list[Outcome]:
    """The races that seem to reach the distance with over `known` points, the largest first.

    They bisect from the scope's points up to `failed`, while the budget pays and such a code is in sight.
    """
    low, dim, family = scope
    tried: list[tuple[int, float]] = []
    successes = []
    for done in range(TRIES):
        is_paid_for = (done + 1) * _work_of_a_try(dim) <= FREE_WORK + settings.budget
        if not is_paid_for or failed <= known or failed - low <= max(1, failed // NEAR_ENOUGH):
            break
        points = _next_size(tried, low, failed, dim, square)
        if tried[1:] and points * HOPELESS < known:
            break
        settings.report("trying numbers of points", done, TRIES)
        outcome = Outcome(Problem(points, dim, family), settings, QUICK_EFFORT, 0, goal_for())
        tried = [*tried, (points, sqrt(outcome.value))] if outcome.value else []
        if outcome.value >= square * (1 - TIE):
            low = points
            successes += [outcome] * (points > known)
        else:
            failed = points
    settings.report("trying numbers of points", TRIES, TRIES)
    return successes[::-1]


def many_points(
    dim: int, family: str, square: Fraction, ceiling: int, settings: Settings, above: int = 0
) -> ProvedCode:
    """A certified code that reaches the distance. No pains are taken over one with at most `above` points."""

    def first_to_reach(codes: Iterable[ProvedCode | None]) -> ProvedCode | None:
        return next((code for code in codes if code and code.side_of(square) == 1), None)

    with settings.stage("certifying a classical code"):
        classical = first_to_reach(_classical(Problem(size, dim, family)) for size in _classical_sizes(dim, square))
    if classical is None:
        raise BudgetError(f"no code in R^{dim} could be certified")
    if dim <= 3 or square >= 2:
        return classical
    with settings.stage("building textbook codes"):
        sizes = range(max(classical.points, above) + 1, ceiling)
        best = code_at_distance(dim, family, square, sizes, _textbook_allowance(dim, settings.budget)) or classical
    if dim > MAX_DIM:
        return best
    start = Problem(classical.points, dim, family)
    successes = _successes(start, square, min(ceiling, MAX_MODULUS), max(best.points, above), settings)
    return first_to_reach(map(_certified, successes)) or best

"""A code with many points that reaches the distance, found by the heuristic."""

from contextlib import suppress
from fractions import Fraction
from math import isqrt, log, sqrt

from ....checker.candidates import Problem
from ....checker.errors import BudgetError, InputError
from ....checker.records import MAX_MODULUS
from ...evaluation import prove_code
from ...result import Result
from ...running.settings import Settings
from ..bounds.meeting import meeting_code
from ..heuristic import best_code

TRIES, EFFORT = 10, 0.1


def side_of(code: Result, square: Fraction) -> int | None:
    """1 if the code is proved to reach the squared distance, -1 if it is proved not to, and else None."""
    value = code._value
    if value.reals.sign(value.low * square.denominator - value.scale * square.numerator) >= 0:
        return 1
    return -1 if value.reals.sign(value.high * square.denominator - value.scale * square.numerator) < 0 else None


def _try(problem: Problem, square: Fraction, settings: Settings) -> Result | None:
    if known := meeting_code(problem):
        return prove_code(*known)
    with suppress(BudgetError, InputError):  # Past the limits of a certificate.
        return best_code(problem, settings, EFFORT)
    return None


def many_points(dim: int, family: str, square: Fraction, ceiling: int, settings: Settings) -> Result:
    """A certified code that reaches the distance. Each try interpolates between a success and a failure."""
    # A cross-polytope, or else a simplex, is known to reach it.
    few = 2 * dim if square <= 2 else min(dim + 1, int(square / (square - 2)))
    best, failed, failed_at = _try(Problem(few, dim, family), square, settings), min(ceiling, MAX_MODULUS), None
    if best is None:
        raise BudgetError(f"no code in R^{dim} could be certified")
    for done in range(TRIES):
        settings.report("trying numbers of points", done, TRIES)
        if failed - best.points < 2:
            break
        points = isqrt(best.points * failed)
        if failed_at and float(best.distance) > failed_at:
            share = log(float(best.distance) / sqrt(square)) / log(float(best.distance) / failed_at)
            points = int(best.points * (failed / best.points) ** min(max(share, 0.1), 0.9))
        points = min(max(points, best.points + 1), failed - 1)
        step = 1 << max(min(points.bit_length() - 8, (points - best.points).bit_length() - 2), 0)
        points = failed - 1 if dim == 2 else points // step * step  # Round orders do well.
        code = _try(Problem(points, dim, family), square, settings)
        if code and side_of(code, square) == 1:
            best = code
        else:
            failed, failed_at = points, code and float(code.distance)
    settings.report("trying numbers of points", TRIES, TRIES)
    return best

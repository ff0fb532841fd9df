"""The most points at a given distance, in one group."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import inf

from flint import fmpq

from ...checker.certificate.schema import Json
from ...checker.code.records import MAX_DIM
from ...checker.errors import BudgetError, InputError, InternalError
from ...checker.frames.scope import Scope
from ..code.proved import ProvedCode, as_code
from ..exact.proved import accepted
from ..running.budget import LONGEST_SUGGESTED, figure, past_the_budget
from ..running.distance import Distance
from ..running.settings import Settings, pose
from .ceiling import ceiling_for
from .descent import QUICK, Windows
from .guess import many_points, work_of_all_tries

OVERRUN = 2  # A descent that was estimated to fit the budget is given up at so many times the budget.
SURE_SHARE = Fraction(3, 4)  # Where a descent can finish, the guess has more than this share of the most points.


def _certified(code: ProvedCode, distance: Distance, ceiling: Json, windows: Windows) -> ProvedCode:
    """One certificate for the code and all that the windows have settled."""
    family, at_most = windows.scope.family, max(windows.settled_above, code.points)
    own = {"version": 2, "kind": "largest", "family": family, "squared_distance": distance.pair, "at_most": at_most}
    proof = code.proof | {"ceiling": ceiling, "near": windows.near_cases()}
    return as_code(accepted(code.statement | own, proof, windows.account))


def _settle(windows: Windows, guess: Callable[[], ProvedCode]) -> float:
    """Go down from the ceiling as far as the budget allows. Return the work that is left."""
    budget = windows.settings.budget
    if windows.scope.dim <= 3 or windows.square >= 2:  # A classical code meets the ceiling, or nearly.
        windows.start_from(guess())
    windows.descend(min(QUICK, budget))
    if not windows.is_finished and windows.usual_work(budget) <= budget:
        windows.descend(OVERRUN * budget)
    if windows.is_finished:
        return 0

    # A known code limits the orders that are left, and so the work. Any budget that covers it will do.
    if windows.known is None:
        windows.start_from(guess())
    if windows.is_finished:
        return 0
    work = work_of_all_tries(windows.scope.dim) + windows.work(windows.scope, max(budget, LONGEST_SUGGESTED))
    while work <= budget and work < inf and not windows.is_finished:
        windows.advance()
    return work


def _descent(distance: Distance, dim: int, family: str, settings: Settings, least: int = 2) -> tuple[Json, Windows]:
    """The ceiling, and the windows from there down to `least` points."""
    threshold = fmpq(*distance.pair)
    with settings.stage("bounding the number of points"):
        ceiling = ceiling_for(dim, family, threshold)
    return ceiling, Windows(Scope(least, ceiling["points"] - 1, dim, family, threshold), settings, resumable=True)


def best_group(distance: Distance, dim: int, settings: Settings, above: int) -> ProvedCode | None:
    """The code that `most_points` gives in the family all, if it has more than `above` points."""
    ceiling, windows = _descent(distance, dim, "all", settings, above + 1)
    if windows.is_finished:
        return None
    guess = cache(
        lambda: many_points(dim, "all", distance.square, ceiling["points"], settings, int(above * SURE_SHARE))
    )
    if windows.usual_work(QUICK) > QUICK and guess().points <= above * SURE_SHARE:
        return None
    _settle(windows, guess)
    windows.discard_checkpoints()
    code = windows.found or windows.known
    return code if code and code.points > above else None


def most_points(distance: Distance, dim: int, family: str, settings: Settings) -> ProvedCode:
    """The largest code of the family at the distance. Past the budget, `BudgetError` has what is `proved`."""
    _, dim, family = pose(2, dim, family)
    if settings.proof != "auto":
        raise InputError("a search for the most points takes no choice of proof")
    if dim > MAX_DIM:
        raise BudgetError(f"a certificate ends at R^{MAX_DIM}")
    ceiling, windows = _descent(distance, dim, family, settings)
    work_left = _settle(windows, lambda: many_points(dim, family, distance.square, ceiling["points"], settings))
    code = windows.found or windows.known
    if code is None:
        raise InternalError("the descent found no code, not even two points")
    with settings.stage("checking the certificate"):
        result = _certified(code, distance, ceiling, windows)
    if result.optimal:
        windows.discard_checkpoints()
        return result
    gap = f"the most points in R^{dim} at distance {distance.short} are from {result.points} to {result.at_most}"
    if work_left > LONGEST_SUGGESTED and settings.budget < (tries := work_of_all_tries(dim)):
        gap += f" (--budget {figure(int(1.1 * tries)).replace(',', '')} would try harder for a large code)"
    raise BudgetError(f"{gap}; closing that gap {past_the_budget(work_left, settings.budget)}", proved=result)

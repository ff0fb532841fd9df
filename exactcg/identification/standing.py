"""How given points stand beside the best commutative group code of their size."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from ..checker.errors import BudgetError, InputError
from ..checker.sweep.candidates import Problem
from ..options import DEFAULT_BUDGET
from ..prover.bounds.meeting import meeting_code
from ..prover.bounds.upper_bound import prove_bound
from ..prover.code.proved import ProvedCode, compare
from ..prover.heuristic.interval import best_interval, meets_bound, with_bound
from ..prover.heuristic.outcome import QUICK_EFFORT
from ..prover.optimum import prove_optimum
from ..prover.running.budget import costs
from ..prover.running.settings import Settings
from .given import Given

BRIEF_BUDGET = 3e7
PROMISING = 0.9  # A code that reaches this share of the bound may well be optimal.
PLACES = 20


@dataclass(frozen=True)
class Standing:
    """The optimum lies between `low`, which `best` reaches, and `high`."""

    best: ProvedCode | None
    low: Fraction
    high: Fraction
    is_affordable: bool = False  # Whether the optimum is open, and the usual budget would prove it.

    @property
    def is_proved(self) -> bool:
        return bool(self.best and self.best.optimal)

    def beside(self, given: Given, code: ProvedCode | None) -> Literal["better", "equal", "worse", "open"]:
        """The points beside the optimum: by their exact code, or else by their distance, less what errors could do."""
        if code:
            side = self.best and compare(code, self.best)
            return "worse" if side == -1 else "equal" if side == 0 and self.is_proved else "open"
        if given.directions.count < given.count:  # The distance is of fewer points.
            return "open"
        margin = 2 * (given.tolerance + given.tolerance**3)
        if given.low - margin > self.high:
            return "better"
        if given.high + margin < self.low:
            return "worse"
        return "equal" if self.is_proved else "open"


def _found(problem: Problem, code: ProvedCode | None, settings: Settings) -> ProvedCode | None:
    """The better of the code and the winner of a short race, with the bound above it."""
    with suppress(BudgetError, InputError):  # The heuristic has limits of its own.
        found = best_interval(problem, settings, QUICK_EFFORT)
        if code is None or compare(code, found) != 1:
            return found
    return code and with_bound(code, prove_bound(problem))


def _best(problem: Problem, code: ProvedCode | None, settings: Settings, *, brief: bool) -> ProvedCode | None:
    if code:
        if meets_bound(code, bound := prove_bound(problem)):
            return with_bound(code, bound)
        brief &= float(code.distance) < PROMISING * float(bound.text)
    if not meeting_code(problem):
        with suppress(BudgetError):
            return prove_optimum(problem, replace(settings, budget=BRIEF_BUDGET) if brief else settings)
    found = _found(problem, code, settings)
    if brief and code and found and not found.optimal and compare(code, found) != -1:
        with suppress(BudgetError):
            return prove_optimum(problem, settings)
    return found


def _is_affordable(problem: Problem, settings: Settings) -> bool:
    with suppress(BudgetError):
        return min(costs(problem, settings).values()) <= DEFAULT_BUDGET
    return False


def standing_of(problem: Problem, code: ProvedCode | None, settings: Settings, *, brief: bool) -> Standing | None:
    """If `brief`, a long search is made only for a code that may be optimal. None if there is no code of the size."""
    if problem.dim == 1 and problem.points > 2:
        return None
    settings = replace(settings, ties="not shown")
    best = _best(problem, code, settings, brief=brief)
    low, high = map(Fraction, best.enclosure(PLACES)) if best else (Fraction(0), Fraction(2))
    if best and best.optimal:
        return Standing(best, low, high)
    return Standing(best, low, Fraction(prove_bound(problem).decimal(PLACES)), _is_affordable(problem, settings))

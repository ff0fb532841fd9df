"""Whether the points are a group code. Each answer but "undecided" is the checker's."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Literal

from flint import fmpq

from ..checker.arithmetic.meter import Meter
from ..checker.certificate.schema import parse
from ..checker.code.records import CodeStatement
from ..checker.errors import BudgetError
from ..checker.identify.action import Action
from ..checker.identify.deviation import deviation
from ..checker.identify.directions import Directions
from ..checker.identify.obstacles import differ_in_length, differ_in_surroundings
from ..checker.identify.search import regular_actions
from ..checker.identify.table import Table
from ..prover.code.proved import ProvedCode
from ..prover.identify.fitting import Fit, fits
from ..prover.identify.stretching import stretched
from ..prover.identify.surroundings import Contrast, contrast, unit_vectors
from ..prover.running.estimates import exact
from ..prover.running.settings import Settings
from .given import MOST_TOLERANCE, Given, rounded_up

SEARCH_WORK, BUDGET_A_UNIT = 3 * 10**7, 64  # A budget above the default raises the search's work in proportion.
BRIEFLY = 8  # A search that is only a try, or has little hope, gets the work over this.
MOST_ACTIONS, SHARP = 3, 1000
CLEARLY = 4  # Points show a code only if they are nearer to it than its distance over this.
TOO_SHORT = "the figures have too few digits"
Obstacle = Literal["sphere", "distances", "search", "optimum"]


@dataclass(frozen=True)
class Verdict:
    """`near` is the closest fit that was not accepted. It is not proved, and serves only for advice."""

    is_group_code: bool | None
    reason: str
    obstacle: Obstacle | None = None
    code: ProvedCode | None = None
    deviation: Fraction | None = None
    near: Fit | None = None


def _apart(first: float, second: float) -> tuple[str, str]:
    """Two numbers, to enough figures to show that the second is larger.

    >>> _apart(0.5, 2 / 3), _apart(1 / 3, 1 / 3 + 2e-8)
    (('0.5', '0.666667'), ('0.3333333333', '0.3333333533'))
    """
    figures = next((n for n in range(6, 16) if second - first > 10 ** (2 - n) * second), 16)
    return f"{first:.{figures}g}", f"{second:.{figures}g}"


def _off_sphere(given: Given) -> Verdict | None:
    shorter, longer = (given.squares.index(extreme(given.squares)) for extreme in (min, max))
    if not differ_in_length(given.rows, shorter, longer, exact(given.tolerance)):
        return None
    share = _apart((given.squares[shorter] / given.squares[longer]) ** 0.5, 1)[0]
    lengths = f"{given.points.place(shorter)} has {share} times the length of {given.points.place(longer)}"
    return Verdict(False, f"the points are on no common sphere about the origin: {lengths}", "sphere")


def _unlike(given: Given, found: Contrast) -> Verdict | None:
    first, second, rank, near, far = found
    if not differ_in_surroundings(given.directions, first, second, rank, exact(given.tolerance)):
        return None
    place, (near_text, far_text) = given.points.place, _apart(near, far)
    which = "the nearest neighbour" if rank == 1 else f"neighbour number {rank}, counted from the nearest,"
    seen = f"{which} is at {near_text} from {place(first)}, and at {far_text} from {place(second)}"
    return Verdict(False, f"two points see different distances: {seen}", "distances")


def _accepted(given: Given, fit: Fit) -> Verdict | None:
    code = fit.proved()
    placement = fit.placement._replace(radius=fit.placement.radius * given.scale)
    bound = deviation(given.rows, parse(CodeStatement, code.statement, "statement"), placement)
    is_shown = given.is_chosen or CLEARLY * bound < exact(Fraction(code.distance))
    if bound > exact(given.accepting) or not is_shown:
        return None
    shown = min(rounded_up(bound * fmpq(10**9 + 1, 10**9)), given.tolerance)  # It stays a bound as a double.
    reason = f"each point is within {float(shown)} of its own point in a turned copy of the code"
    return Verdict(True, reason, code=code, deviation=shown)


def _actions(
    directions: Directions, tolerance: Fraction | float, meter: Meter, *, is_hasty: bool = True
) -> Iterator[Action]:
    return islice(regular_actions(Table(directions, exact(tolerance), meter), is_hasty=is_hasty), MOST_ACTIONS)


class _Searches:
    """The searches for a group of one set of points, and the closest fit that they have led to."""

    def __init__(self, given: Given, budget: float) -> None:
        self.given, self.work = given, max(SEARCH_WORK, budget / BUDGET_A_UNIT)
        self.near: Fit | None = None

    def _fitted(self, action: Action) -> Verdict | None:
        for fit in fits(action, self.given.scaled(), float(self.given.accepting)):
            if self.near is None or fit.miss < self.near.miss:
                self.near = fit
            if fit.miss <= self.given.accepting and (verdict := _accepted(self.given, fit)):
                return verdict
        return None

    def at_precision(self, directions: Directions, precision: float) -> Verdict | None:
        """A try that allows only the errors that the points show. It can find a code, and disproves nothing."""
        is_sharp = precision < self.given.low / SHARP  # Then only symmetry makes it long, and another order may help.
        for is_hasty in (True, False) if is_sharp else (True,):
            with suppress(BudgetError):
                actions = _actions(directions, min(precision, 0.5), Meter(self.work / BRIEFLY), is_hasty=is_hasty)
                return next(filter(None, map(self._fitted, actions)), None)
        return None

    def tried(self, gap: float) -> Verdict | None:
        """The tries that are likelier to find a code than the complete search is."""
        if gap < self.given.tolerance and (verdict := self.at_precision(self.given.directions, gap)):
            return verdict
        thick = stretched(self.given.units, float(self.given.accepting))
        return self.at_precision(thick, contrast(unit_vectors(thick)).gap) if thick else None

    def complete(self) -> Verdict:
        is_crowded = CLEARLY * self.given.tolerance > self.given.low
        meter, doubt = Meter(self.work / (BRIEFLY if is_crowded or self.given.is_short else 1)), None
        try:
            for action in _actions(self.given.directions, self.given.tolerance, meter):
                doubt = "a group nearly keeps their distances, but no code of it was found within the tolerance"
                if verdict := self._fitted(action):
                    return verdict
        except BudgetError as error:
            more = f"raise it with --budget {10 * self.work * BUDGET_A_UNIT:.0e}"
            doubt = f"the search for a group is past the budget; {more}" if meter.units < 0 else str(error)
        if doubt is None:
            return Verdict(False, "a complete search finds no commutative group that acts regularly on them", "search")
        if self.given.is_short:
            return Verdict(None, TOO_SHORT)
        return Verdict(None, "the tolerance is too coarse for points so close together" if is_crowded else doubt)


def _decided(given: Given, searches: _Searches) -> Verdict:
    """The cheap obstacles first; then the search; and where that finds no code, the plainest reason."""
    if verdict := _off_sphere(given):
        return verdict
    sampled = contrast(given.units)
    if not (verdict := _unlike(given, sampled)):
        verdict = searches.tried(sampled.gap) or searches.complete()
    if verdict.is_group_code:
        return verdict
    return _unlike(given, given.contrast) or verdict


def _may_be_near(given: Given, verdict: Verdict) -> bool:
    """Whether points that are none look like a code with errors past the tolerance, so that advice can name it."""
    if verdict.is_group_code is not False or max(given.squares) > 2 * min(given.squares):
        return False
    has_errors = verdict.obstacle == "sphere" or given.contrast.gap > given.tolerance
    return has_errors and given.contrast.gap < given.low / CLEARLY**2


def decide(given: Given, settings: Settings) -> Verdict:
    if given.tolerance > MOST_TOLERANCE:
        return Verdict(None, TOO_SHORT)
    searches = _Searches(given, settings.budget)
    with settings.stage("searching for a group"):
        verdict = _decided(given, searches)
        if _may_be_near(given, verdict):
            searches.at_precision(given.directions, given.contrast.gap)
    return replace(verdict, near=None if verdict.is_group_code else searches.near)

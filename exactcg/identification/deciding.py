"""Whether the points are a group code. Each answer but "open" is the checker's."""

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
from ..checker.identify.deviation import deviation
from ..checker.identify.obstacles import differ_in_length, differ_in_surroundings
from ..checker.identify.search import regular_actions
from ..checker.identify.table import Table
from ..prover.code.proved import ProvedCode
from ..prover.identify.fitting import Fit, fits
from ..prover.identify.surroundings import Contrast, contrast
from ..prover.running.settings import Settings
from .given import MOST_TOLERANCE, Given, rounded_up

SEARCH_WORK, BUDGET_A_UNIT = 3 * 10**7, 64  # A budget above the default raises the search's work in proportion.
MOST_ACTIONS, CONTRAST_ENTRIES = 3, 1 << 27
CLEARLY = 4  # Points show a code only if they are nearer to it than its distance over this.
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


def _exact(number: Fraction | float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def _apart(first: float, second: float) -> tuple[str, str]:
    """Two numbers, to enough figures to show their difference."""
    figures = next((n for n in range(6, 16) if abs(first - second) > 10 ** (2 - n) * second), 16)
    return f"{first:.{figures}g}", f"{second:.{figures}g}"


class _Inquiry:
    def __init__(self, given: Given, settings: Settings) -> None:
        self.given, self.settings = given, settings
        self.tolerance = _exact(given.tolerance)
        self.work = max(SEARCH_WORK, settings.budget / BUDGET_A_UNIT)
        self.near: Fit | None = None

    def off_sphere(self) -> Verdict | None:
        given, place = self.given, self.given.points.place
        shorter, longer = (given.squares.index(extreme(given.squares)) for extreme in (min, max))
        if given.squares[shorter] == 0:
            return Verdict(False, f"the points are on no common sphere: {place(shorter)} is the origin", "sphere")
        if given.tolerance > MOST_TOLERANCE or not differ_in_length(given.rows, shorter, longer, self.tolerance):
            return None
        share = _apart((given.squares[shorter] / given.squares[longer]) ** 0.5, 1)[0]
        lengths = f"{place(shorter)} has {share} times the length of {place(longer)}"
        return Verdict(False, f"the points are on no common sphere about the origin: {lengths}", "sphere")

    def unlike(self, found: Contrast) -> Verdict | None:
        first, second, rank, near, far = found
        if not differ_in_surroundings(self.given.directions, first, second, rank, self.tolerance):
            return None
        place, (near_text, far_text) = self.given.points.place, _apart(near, far)
        which = "the nearest neighbour" if rank == 1 else f"neighbour number {rank}, counted from the nearest,"
        seen = f"{which} is at {near_text} from {place(first)}, and at {far_text} from {place(second)}"
        return Verdict(False, f"two points see different distances: {seen}", "distances")

    def candidates(self, tolerance: fmpq, work: float) -> Iterator[Iterator[Fit]]:
        """For each group that the checker's search leaves at this tolerance, the codes to try."""
        actions = regular_actions(Table(self.given.directions, tolerance, Meter(work)))
        for action in islice(actions, MOST_ACTIONS):
            yield fits(action, self.given.scaled(), float(self.given.tolerance))

    def accepted(self, fit: Fit) -> Verdict | None:
        given = self.given
        if self.near is None or fit.miss < self.near.miss:
            self.near = fit
        if fit.miss > given.tolerance:
            return None
        code = fit.proved()
        placement = fit.placement._replace(radius=fit.placement.radius * given.scale)
        bound = deviation(given.rows, parse(CodeStatement, code.statement, "statement"), placement)
        is_shown = given.is_chosen or CLEARLY * bound < _exact(Fraction(code.distance))
        if bound > self.tolerance or not is_shown:
            return None
        shown = min(rounded_up(bound * fmpq(10**9 + 1, 10**9)), given.tolerance)
        reason = f"each point is within {float(shown):g} of its own point in a turned copy of the code"
        return Verdict(True, reason, code=code, deviation=shown)

    def at_their_own_precision(self, gap: float) -> Verdict | None:
        """A search that allows only the errors that the points show. It can find a code, and disproves nothing."""
        with suppress(BudgetError):
            for codes in self.candidates(_exact(gap), self.work / 8):
                if verdict := next(filter(None, map(self.accepted, codes)), None):
                    return verdict
        return None

    def searched(self) -> Verdict:
        is_exhausted = True
        try:
            for codes in self.candidates(self.tolerance, self.work):
                is_exhausted = False
                if verdict := next(filter(None, map(self.accepted, codes)), None):
                    return verdict
        except BudgetError:
            if is_exhausted:
                more = f"{10 * self.work * BUDGET_A_UNIT:.0e}"
                return self.left_open(f"the search for a group is past the budget; raise it with --budget {more}")
        if is_exhausted:
            return Verdict(False, "a complete search finds no commutative group that acts regularly on them", "search")
        return self.left_open("a group nearly keeps their distances, but no code of it was found within the tolerance")

    def left_open(self, reason: str) -> Verdict:
        is_crowded = CLEARLY * self.given.tolerance > self.given.low
        return Verdict(None, "the tolerance is too coarse for points so close together" if is_crowded else reason)

    def verdict(self) -> Verdict:
        given = self.given
        verdict = self.off_sphere()
        if verdict and (0 in given.squares or max(given.squares) > 2 * min(given.squares)):
            return verdict
        if given.tolerance > MOST_TOLERANCE:
            return Verdict(None, "the figures have too few digits")

        gap = (sampled := contrast(given.units)).gap
        verdict = verdict or self.unlike(sampled)
        is_coarse = gap < given.tolerance > given.low / 1000
        if not verdict and is_coarse and (found := self.at_their_own_precision(gap)):
            return found
        if not verdict and (verdict := self.searched()).is_group_code:
            return verdict

        if verdict.obstacle != "sphere":
            gap = (whole := contrast(given.units, CONTRAST_ENTRIES)).gap
            verdict = self.unlike(whole) or verdict
        if not self.near and given.tolerance * (verdict.obstacle != "sphere") < gap < given.low / (4 * CLEARLY):
            self.at_their_own_precision(gap)
        return replace(verdict, near=self.near)


def decide(given: Given, settings: Settings) -> Verdict:
    with settings.stage("searching for a group"):
        return _Inquiry(given, settings).verdict()

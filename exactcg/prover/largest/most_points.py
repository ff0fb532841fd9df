"""The most points at a given distance, in one group."""

import io
from collections.abc import Callable
from html import escape
from math import inf
from typing import Any

from flint import fmpq

from ...checker.certificate.reader import Certificate
from ...checker.certificate.schema import Json
from ...checker.code.given_distance import distance_words
from ...checker.code.records import MAX_DIM
from ...checker.errors import BudgetError, InputError, InternalError, ProofError
from ...checker.frames.scope import Scope
from ...checker.theorem import check
from ...files import PathLike, replacing
from ..exact import certificates
from ..result import Result, Tie
from ..running.budget import LONGEST_SUGGESTED, past_the_budget
from ..running.distance import Distance
from ..running.settings import Progress, Settings, pose
from .ceiling import ceiling_for
from .descent import QUICK, Windows
from .guess import many_points

OVERRUN = 2  # A descent that was estimated to fit the budget is given up at so many times the budget.


class Largest(Result):
    """A code that reaches a given distance, and the most points that any of its family can have there."""

    @property
    def at_distance(self) -> str:
        """The distance that was asked for, exactly."""
        return distance_words(self._statement["squared_distance"])

    @property
    def at_most(self) -> int:
        return self._statement["at_most"]

    @property
    def optimal(self) -> bool:
        """Whether no code of the family has more points at that distance."""
        return self.at_most == self.points

    @property
    def upper_bound(self) -> Any:
        """None: this result bounds the number of points, and not the distance."""
        return None

    @property
    def ties(self) -> list[Tie]:
        """Empty: other groups with as many points are not listed."""
        return []

    def __repr__(self) -> str:
        most = "the most possible" if self.optimal else f"and at most {self.at_most} possible"
        return f"<Result: {self.points} points in R^{self.dim} at distance {self.at_distance}, {most}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self.theorem)}</p>"

    def _document(self, digits: int | None, longest_formula: int | None = None) -> Json:
        document = super()._document(digits, longest_formula)
        own = {"claim": "largest" if self.optimal else "achieved", "at_distance": self.at_distance}
        kept = {key: value for key, value in document.items() if key not in ("ties", "proof")}
        return kept | own | {"at_most": self.at_most, "optimal": self.optimal}

    def save(
        self, path: PathLike, witnesses: str = "auto", *, jobs: int | None = None, progress: Progress | None = None
    ) -> None:
        """Write the certificate. Its witnesses are always made again by `verify`."""
        if witnesses not in ("auto", "streamed"):
            raise InputError(f"a certificate for the most points is streamed, and cannot be {witnesses!r}")
        with replacing(path) as file:
            file.write(certificates.head(self._statement, self._proof) + certificates.END)


def _certified(code: Result, distance: Distance, ceiling: Json, windows: Windows) -> Largest:
    """One certificate for the code and all that the windows have settled: written out, read back and checked."""
    family, at_most = windows.scope.family, max(windows.settled_above, code.points)
    own = {"version": 2, "kind": "largest", "family": family, "squared_distance": distance.pair, "at_most": at_most}
    proof = code._proof | {"ceiling": ceiling, "near": windows.near_cases()}
    try:
        certificate = Certificate(io.BytesIO(certificates.head(code._statement | own, proof) + certificates.END))
        theorem = check(certificate, lambda _: windows.account)
    except (ProofError, InputError) as error:
        raise InternalError(f"the checker rejects the prover's own certificate: {error}") from error
    return Largest(certificate.statement_json, certificate.proof_json, *theorem)


def _settle(windows: Windows, guess: Callable[[], Result]) -> float:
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
    work = 0 if windows.is_finished else windows.work(windows.scope, max(budget, LONGEST_SUGGESTED))
    while work <= budget and work < inf and not windows.is_finished:
        windows.advance()
    return work


def most_points(distance: Distance, dim: int, family: str, settings: Settings) -> Largest:
    """The largest code of the family at the distance. Past the budget, `BudgetError` has what is `proved`."""
    _, dim, family = pose(2, dim, family)
    if settings.proof != "auto":
        raise InputError("a search for the most points takes no choice of proof")
    if dim > MAX_DIM:
        raise BudgetError(f"a certificate ends at R^{MAX_DIM}")
    threshold = fmpq(*distance.pair)
    ceiling = ceiling_for(dim, family, threshold)
    windows = Windows(Scope(2, ceiling["points"] - 1, dim, family, threshold), settings, resumable=True)
    work_left = _settle(windows, lambda: many_points(dim, family, distance.square, ceiling["points"], settings))
    code = windows.found or windows.known
    if code is None:
        raise InternalError("the descent found no code, not even two points")
    result = _certified(code, distance, ceiling, windows)
    if result.optimal:
        windows.discard_checkpoints()
        return result
    gap = f"the most points in R^{dim} at distance {distance.short} are from {result.points} to {result.at_most}"
    raise BudgetError(f"{gap}; closing that gap {past_the_budget(work_left, settings.budget)}", proved=result)

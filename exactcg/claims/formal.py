"""Which rows of an audit become Coq theorems. Every other row is listed with its reason."""

import logging
from collections.abc import Sequence

from ..checker.errors import BudgetError, InputError
from ..checker.sweep.candidates import Problem
from ..coq.scope import claim_refusal
from ..coq.writing import reserve, write_project
from ..coq.written import CoqProject, LeftOut
from ..files import PathLike
from ..options import Progress
from ..prover.code.proved import ProvedCode
from ..tables.model import Claim
from ..text import printable
from .case import Case


def _problem(claim: Claim) -> Problem:
    return Problem(claim.points, claim.dim, claim.family)


def _left_out(claim: Claim, reason: str) -> LeftOut:
    return LeftOut(claim.place, claim.dim, claim.points, reason)


def _for(rows: Sequence[LeftOut]) -> str:
    return f"for {rows[0]}" if len(rows) == 1 else f"for {len(rows):,} rows; the first is {rows[0]}"


class Plan:
    """Made before any search. It refuses the audit if no row can have a theorem; with `strict`, if any cannot."""

    def __init__(self, path: PathLike, claims: Sequence[Claim], *, strict: bool) -> None:
        reasons = [(claim, claim_refusal(claim.claim, _problem(claim))) for claim in claims]
        refused = [_left_out(claim, reason) for claim, reason in reasons if reason]
        served = [(claim.dim, claim.points) for claim, reason in reasons if not reason]
        if refused and (strict or not served):
            advice = "; without --strict, the other rows get theirs" * bool(served)
            raise InputError(f"no Coq theorem can be written {_for(refused)}{advice}")
        self._folder = reserve(path, served)
        if refused:
            logging.getLogger("exactcg").warning("No Coq theorem will be written %s.", printable(_for(refused)))
        self._optima: dict[Problem, ProvedCode] = {}
        self._left_out: list[LeftOut] = []

    def take(self, claim: Claim, case: Case) -> None:
        """Keep the true optimum for a row that has been decided, whatever its verdict."""
        problem, found = _problem(claim), case.found
        if reason := claim_refusal(claim.claim, problem):
            self._left_out.append(_left_out(claim, reason))
        elif found and found.optimal and found.family == problem.family:  # It met a bound, with no search.
            self._optima.setdefault(problem, found)
        elif problem not in self._optima:
            try:
                self._optima[problem] = case.library.optimum(problem)
            except BudgetError as error:
                self._left_out.append(_left_out(claim, f"its optimum is not proved: {error}"))

    def write(self, progress: Progress | None) -> CoqProject:
        optima = [optimum.statement for optimum in self._optima.values()]
        return CoqProject(self._folder.name, write_project(self._folder, optima, progress), tuple(self._left_out))

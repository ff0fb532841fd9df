"""A proved interval for the optimum: the best code found, and a bound above it."""

import io
from functools import cached_property
from math import inf

from flint import fmpq

from ...checker.bounds.theorems import meets
from ...checker.certificate.reader import Certificate
from ...checker.certificate.schema import Json
from ...checker.errors import InputError, InternalError, ProofError
from ...checker.sweep.candidates import Problem
from ...checker.theorem import check
from ...files import PathLike, replacing
from ...groups.group import whole
from ..bounds.meeting import meeting_code
from ..bounds.upper_bound import UpperBound, prove_bound
from ..code.evaluation import prove_code
from ..exact import certificates
from ..result import Result, Tie
from ..running.settings import Progress, Settings
from . import best_code

MAX_EFFORT = 10**6


class Interval(Result):
    """A code of the family, and a bound on all of them. Its certificate is of the kind `interval`."""

    @property
    def optimal(self) -> bool:
        """Whether the code meets the bound."""
        return self._statement["optimal"]

    @cached_property
    def _upper(self) -> UpperBound:
        return UpperBound(self._statement, self._proof, self.theorem)

    @cached_property
    def ties(self) -> list[Tie]:
        """Empty: without a search, ties are not known."""
        return []

    def __repr__(self) -> str:
        return super().__repr__() if self.optimal else f"{super().__repr__()[:-1]}, at most {self._upper.short}>"

    def _document(self, digits: int | None, longest_formula: int | None = None) -> Json:
        document = super()._document(digits, longest_formula) | self._upper_json(digits) | {"optimal": self.optimal}
        document["claim"] = "optimum" if self.optimal else "achieved"  # So that it audits back as what it proves.
        return {key: value for key, value in document.items() if key not in ("ties", "candidates", "proof")}

    def save(
        self, path: PathLike, witnesses: str = "auto", *, jobs: int | None = None, progress: Progress | None = None
    ) -> None:
        """Write the certificate. It needs no integer witnesses, so the options change nothing."""
        with replacing(path) as file:
            file.write(certificates.head(self._statement, self._proof) + certificates.END)


def meets_bound(code: Result, bound: UpperBound) -> bool:
    """Whether the code, which must be of the bound's problem, is proved to do as well as any can."""
    return meets(code._value, bound.problem, fmpq(*bound.squared.as_integer_ratio()))


def with_bound(code: Result, bound: UpperBound) -> Interval:
    """One certificate for a certified code and its problem's bound: written out, read back and checked."""
    statement = code._statement | bound.statement | {"kind": "interval", "optimal": meets_bound(code, bound)}
    try:
        certificate = Certificate(
            io.BytesIO(certificates.head(statement, code._proof | bound.proof) + certificates.END)
        )
        theorem = check(certificate)
    except (ProofError, InputError) as error:
        raise InternalError(f"the checker rejects the prover's own certificate: {error}") from error
    return Interval(certificate.statement_json, certificate.proof_json, *theorem)


def best_interval(
    problem: Problem, settings: Settings, effort: float = 1, seed: int = 0, enough: float = inf
) -> Interval:
    """The best code found, and the least bound. The search ends at the bound, or once a distance reaches `enough`."""
    if isinstance(effort, bool) or not isinstance(effort, int | float) or not 0 < effort <= MAX_EFFORT:
        raise InputError(f"effort must be a number above 0 and at most {MAX_EFFORT:,}, not {effort!r}")
    seed, bound = whole(seed, "seed", 0), prove_bound(problem)
    if known := meeting_code(problem):
        return with_bound(prove_code(*known), bound)
    return with_bound(best_code(problem, settings, effort, seed, min(enough, float(bound.text))), bound)

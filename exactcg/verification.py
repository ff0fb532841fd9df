"""Checking a certificate file. Unless its witnesses are streamed, this loads nothing but the checker."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .allowance import allowance
from .checker.arithmetic.locks import TURN
from .checker.certificate.reader import Certificate
from .checker.certificate.schema import Json
from .checker.errors import ExactcgError, InputError
from .checker.frames.scope import Scope
from .checker.sweep.candidates import Problem
from .checker.theorem import Remade, check
from .files import PathLike
from .options import DEFAULT_BUDGET, Progress, Proof


@dataclass(frozen=True)
class Verification:
    """What an accepted certificate proves."""

    theorem: str
    statement: dict[str, Any]
    candidates: int
    remade: bool
    """Whether the witnesses were made again by the prover, to be checked, since the file holds none."""


@contextmanager
def opened(path: PathLike) -> Iterator[Certificate]:
    """The certificate, not yet checked. Any error in the block names the file."""
    try:
        with open(path, "rb") as file:
            yield Certificate(file)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except ExactcgError as error:
        raise type(error)(f"{path}: {error}") from None


def verify_with_proof(
    path: PathLike,
    *,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    proof: Proof = "auto",
) -> tuple[Verification, Json]:
    """What the certificate proves, and its second line."""
    budget = _checked(budget)
    remade: list[Problem | Scope] = []

    def remake(question: Problem | Scope) -> Remade:
        with TURN:
            from .prover.remaking import remake_largest, remake_optimum
            from .prover.running.settings import Settings

        settings = Settings(budget, jobs, scheduler, progress, proof)
        remade.append(question)
        if isinstance(question, Scope):
            return remake_largest(question, settings)
        return remake_optimum(question, certificate, settings)

    with opened(path) as certificate:
        theorem, candidates = check(certificate, remake, allowance(certificate.statement, budget))
    return Verification(theorem, certificate.statement_json, candidates, bool(remade)), certificate.proof_json


def _checked(budget: float) -> float:
    try:
        if not isinstance(budget, str) and float(budget) >= 0:
            return float(budget)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"budget must be a number that is not negative, not {budget!r}")


def verify(
    path: PathLike,
    *,
    budget: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    proof: Proof = "auto",
) -> Verification:
    """Check every step of a certificate, and return what it proves.

    Raises `ProofError` at the first step that fails, `InputError` if the file cannot be read, and `BudgetError`
    if streamed witnesses would cost more than `budget` to make again. `proof` forces one proof for those.
    """
    allowed = DEFAULT_BUDGET if budget is None else budget
    return verify_with_proof(path, budget=allowed, jobs=jobs, progress=progress, proof=proof)[0]

"""What a search is asked, and how it may run."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, get_args

from ...checker.errors import InputError
from ...checker.sweep.candidates import FAMILIES, Problem
from ...groups.group import real, whole
from ...options import DEFAULT_BUDGET, Progress, Proof

PROOFS = get_args(Proof)


@dataclass(frozen=True)
class Settings:
    """None of these changes an optimum. Where its ties are many, they decide whether all are listed."""

    budget: float = DEFAULT_BUDGET
    jobs: int | None = None
    scheduler: str | None = None
    progress: Progress | None = None
    proof: Proof = "auto"
    ties: Literal["shown", "not shown", "claimed"] = "shown"  # By a search, by a table, by a certificate.

    def __post_init__(self) -> None:
        object.__setattr__(self, "budget", real(self.budget, "budget"))
        if self.budget < 0:
            raise InputError(f"budget must be a number that is not negative, not {self.budget:g}")
        if self.proof not in PROOFS:
            raise InputError(f"proof must be one of {', '.join(PROOFS)}, not {self.proof!r}")
        if self.jobs is not None:
            object.__setattr__(self, "jobs", whole(self.jobs, "jobs", 1))
        if self.jobs is not None and self.jobs > 1024:
            raise InputError(f"jobs must be at most 1024, not {self.jobs}")

    def report(self, work: str, done: int, total: int) -> None:
        if self.progress:
            self.progress(work, done, total)

    @contextmanager
    def stage(self, work: str) -> Iterator[None]:
        """Report a piece of work that has no steps to count."""
        self.report(work, 0, 1)
        try:
            yield
        finally:
            self.report(work, 1, 1)


def pose(points: int, dim: int, family: str) -> Problem:
    """Validate a question."""
    problem = Problem(whole(points, "the number of points", 2), whole(dim, "the dimension", 1), family)
    if family not in FAMILIES:
        raise InputError(f"family must be one of {', '.join(FAMILIES)}, not {family!r}")
    if family == "rotation" and dim % 2:
        raise InputError(f"the family rotation needs an even dimension, not {dim}")
    if dim == 1 and points > 2:
        raise InputError(f"no group of order {points} acts faithfully on R^1, whose sphere has two points")
    return problem


def describe(problem: Problem) -> str:
    family = "" if problem.family == "all" else f" ({problem.family})"
    return f"{problem.points} points in R^{problem.dim}{family}"

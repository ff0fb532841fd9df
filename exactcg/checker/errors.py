"""The outcomes other than success."""

from math import inf


class ExactcgError(Exception):
    """Base of every error that exactcg raises on purpose."""


class ProofError(ExactcgError):
    """A certificate was read, and a step of its proof fails."""


class InputError(ExactcgError, ValueError):
    """The input cannot be read or used."""


class BudgetError(ExactcgError):
    """The question is left undecided: it needs more work than is allowed."""


class InternalError(ExactcgError):
    """Two parts of exactcg disagree. Nothing is claimed."""


def require(condition: object, failure: str) -> None:
    """Make one step of a proof."""
    if not condition:
        raise ProofError(failure)


class Meter:
    """The work that is still allowed, in units of roughly a microsecond. It can stop a proof, never advance one."""

    def __init__(self, units: float = inf) -> None:
        self.units = units

    def spend(self, units: int, task: str) -> None:
        self.units -= units
        if self.units < 0:
            raise BudgetError(f"{task} takes more work than is allowed for a certificate of this size")

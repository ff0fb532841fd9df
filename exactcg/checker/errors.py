"""The outcomes other than success."""


class ExactcgError(Exception):
    """Base of every error that exactcg raises on purpose."""


class ProofError(ExactcgError):
    """A certificate was read, and a step of its proof fails."""


class InputError(ExactcgError, ValueError):
    """The input cannot be read or used."""


class CompilerOffError(ExactcgError):
    """The question needs compiled code. No `InputError`: callers catch those to try another way."""


class BudgetError(ExactcgError):
    """The question is left undecided: it needs more work than is allowed."""

    def __init__(self, message: str, proved: object = None) -> None:
        super().__init__(message)
        self.proved = proved  # A partial answer, where there is one.


class InternalError(ExactcgError):
    """Two parts of exactcg disagree. Nothing is claimed."""


def require(condition: object, failure: str) -> None:
    """One step of a proof: `condition` must hold, and `failure` says what is wrong if not."""
    if not condition:
        raise ProofError(failure)

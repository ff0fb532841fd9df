"""The exit code of each outcome."""

import os
import traceback

from ..checker.errors import BudgetError, CompilerOffError, InputError, ProofError

PROVED, REFUTED, UNUSABLE, UNDECIDED, INTERNAL, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 3, 4, 130, 141
OUTCOMES = {
    ProofError: (REFUTED, "proof fails"),
    InputError: (UNUSABLE, "error"),
    CompilerOffError: (UNUSABLE, "error"),
    BudgetError: (UNDECIDED, "undecided"),
    KeyboardInterrupt: (INTERRUPTED, "interrupted"),
}


def outcome(error: BaseException) -> tuple[int, str, str]:
    """The exit code, the label and the message for an error."""
    if isinstance(error, KeyboardInterrupt):
        return *OUTCOMES[KeyboardInterrupt], "stopped before the end"
    if type(error) in OUTCOMES:
        return *OUTCOMES[type(error)], str(error)
    if os.environ.get("EXACTCG_DEBUG"):
        traceback.print_exception(error)
    hint = "Nothing is claimed. Please report this; EXACTCG_DEBUG=1 shows where it happened."
    return INTERNAL, "internal error", f"{type(error).__name__}: {error}. {hint}"

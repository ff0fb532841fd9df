"""Libraries that keep state for the whole process, and so serve one thread at a time."""

from contextlib import AbstractContextManager

from ...checker.arithmetic.precision import DOUBLE, precision


def alone() -> AbstractContextManager[None]:
    """The turn to use cvxpy (counters, warning filters), sympy (mpmath's precision) or mpmath's stored constants.

    A late import takes it too: a fork waits for the turn, and a child would wait for ever on half an import.

    It is the turn that Arb's users take, since one lock cannot deadlock, and the same rules hold inside it.
    """
    return precision(DOUBLE)

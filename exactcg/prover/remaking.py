"""The witnesses behind a streamed certificate, made again from the start and with no checkpoint."""

from math import inf

from ..checker.code.distance import Value
from ..checker.errors import BudgetError
from ..checker.frames.account import Account
from ..checker.frames.scope import Scope
from ..checker.sweep.candidates import Problem
from ..checker.sweep.ledger import Ledger
from .exact.decimals import as_float
from .frames.descent import Descent
from .largest.descent import Windows
from .running.budget import choose_proof, past_the_budget
from .running.settings import Settings
from .sweep.passes import sweep
from .sweep.screen import Screen


def remake_optimum(problem: Problem, value: Value, cases: int, settings: Settings) -> Ledger | Account:
    """By the cheaper proof, whichever found the optimum."""
    if choose_proof(problem, settings) == "frames":
        return Descent(problem, settings, resumable=False).confirm(value.floor, cases)
    return sweep(problem, Screen(as_float(value.reals, value.low, value.scale)), settings, most_open=cases)


def remake_largest(scope: Scope, settings: Settings) -> Account:
    """For the most points at a distance. The account is cut short at a larger code that reaches it."""
    windows = Windows(scope, settings, resumable=False)
    windows.slack = max(windows.slack, windows.step * windows.usual_slack())
    while not windows.is_finished:
        if (work := windows.next_work(settings.budget)) > settings.budget or work == inf:
            raise BudgetError(f"making its witnesses again {past_the_budget(work, settings.budget)}")
        windows.advance()
    return windows.account

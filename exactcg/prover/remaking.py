"""The witnesses behind a streamed certificate, made again from the start and with no checkpoint."""

from typing import Any

from ..checker.candidates import Problem
from ..checker.code import Value
from ..checker.frames.account import Account
from ..checker.ledger import Ledger
from .exact.decimals import as_float
from .proposing.frames.descent import Descent
from .proposing.screen import Screen
from .proposing.sweep import sweep
from .running.budget import choose_proof
from .running.settings import Settings


def remake_optimum(problem: Problem, value: Value, cases: int, **running: Any) -> Ledger | Account:
    """By the cheaper proof, whichever found the optimum."""
    settings = Settings(**running)
    if choose_proof(problem, settings) == "frames":
        return Descent(problem, settings, resumable=False).confirm(value.floor, cases)
    return sweep(problem, Screen(as_float(value.reals, value.low, value.scale)), settings, most_open=cases)

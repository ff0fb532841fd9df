"""The witnesses behind a streamed certificate, made again from the start and with no checkpoint."""

from dataclasses import replace
from math import inf

from ..checker.arithmetic.meter import Meter
from ..checker.certificate.reader import Certificate
from ..checker.code.statement import value_of
from ..checker.errors import BudgetError
from ..checker.frames.account import Account
from ..checker.frames.scope import Scope
from ..checker.sieve.records import SiftedProof
from ..checker.sweep.candidates import Problem
from ..checker.theorem import Remade
from ..groups.group import Group
from .exact.decimals import as_float
from .frames.descent import Descent
from .largest.descent import Windows
from .running.budget import LONGEST_SUGGESTED, choose_proof, past_the_budget
from .running.settings import Settings
from .sieve.optimum import confirm
from .sweep.passes import sweep
from .sweep.screen import Screen


def remake_optimum(problem: Problem, certificate: Certificate, settings: Settings) -> Remade:
    """By the cheapest proof, whichever found the optimum. Version 3 has only the sieve."""
    statement, proof = certificate.statement, certificate.proof
    value = value_of(statement, proof.value, Meter())
    if isinstance(proof, SiftedProof):
        if settings.proof not in ("auto", "sieve"):
            raise BudgetError(
                "a certificate of version 3 names no candidates, so only the sieve can check it; leave out --proof"
            )
        settings = replace(settings, proof="sieve")
    chosen = choose_proof(problem, replace(settings, ties="claimed"))
    if chosen == "sieve":
        listed = proof.codes if getattr(statement, "ties_complete", True) else []
        return confirm(problem, value, [Group.of(problem.points, c.generators, c.signs) for c in listed], settings)
    cases = len(proof.ties) + len(proof.near)
    if chosen == "frames":
        return Descent(problem, settings, resumable=False).confirm(value.floor, cases)
    return sweep(problem, Screen(as_float(value.reals, value.low, value.scale)), settings, most_open=cases)


def remake_largest(scope: Scope, settings: Settings) -> Account:
    """For the most points at a distance. The account is cut short at a larger code that reaches it."""
    windows = Windows(scope, settings, resumable=False)
    windows.slack = max(windows.slack, windows.step * windows.usual_slack())
    while not windows.is_finished:
        if (work := windows.next_work(settings.budget)) > settings.budget or work == inf:
            work = max(work, windows.work(scope, LONGEST_SUGGESTED))  # No later window needs more.
            raise BudgetError(f"making its witnesses again {past_the_budget(work, settings.budget)}")
        windows.advance()
    return windows.account

"""A proved interval for the optimum: the best code found, and a bound above it."""

from math import inf

from flint import fmpq

from ...checker.bounds.theorems import meets
from ...checker.errors import InputError
from ...checker.sweep.candidates import Problem
from ...groups.group import whole
from ..bounds.meeting import meeting_code
from ..bounds.upper_bound import UpperBound, prove_bound
from ..code.evaluation import prove_code
from ..code.proved import ProvedCode, as_code
from ..exact.proved import accepted
from ..running.settings import Settings
from .best import best_code

MAX_EFFORT = 10**6


def meets_bound(code: ProvedCode, bound: UpperBound) -> bool:
    """Whether the code, which must be of the bound's problem, is proved to do as well as any can."""
    return meets(code.value, bound.problem, fmpq(*bound.squared.as_integer_ratio()))


def with_bound(code: ProvedCode, bound: UpperBound) -> ProvedCode:
    """One certificate, of the kind `interval`, for a proved code and its problem's bound."""
    statement = code.statement | bound.statement | {"kind": "interval", "optimal": meets_bound(code, bound)}
    return as_code(accepted(statement, code.proof | bound.proof))


def best_interval(
    problem: Problem, settings: Settings, effort: float = 1, seed: int = 0, enough: float = inf
) -> ProvedCode:
    """The best code found, and the least bound. The search ends at the bound, or once a distance reaches `enough`."""
    if isinstance(effort, bool) or not isinstance(effort, int | float) or not 0 < effort <= MAX_EFFORT:
        raise InputError(f"effort must be a number above 0 and at most {MAX_EFFORT:,}, not {effort!r}")
    seed, bound = whole(seed, "seed", 0), prove_bound(problem)
    if known := meeting_code(problem):
        return with_bound(prove_code(*known), bound)
    return with_bound(best_code(problem, settings, effort, seed, min(enough, float(bound.text))), bound)

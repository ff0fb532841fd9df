"""Choosing the cheaper proof, and refusing a search that is past the budget."""

from math import inf

from ...checker.arithmetic.sines import MAX_TABLE
from ...checker.errors import BudgetError, InputError
from ...checker.frames.limits import MAX_ORDER
from ...checker.sweep.candidates import Problem
from ...checker.sweep.optimum import MAX_STORED
from ...checker.sweep.records import MAX_POINTS, MAX_SEARCH_DIM
from .estimates import FRAME_DIMS, UNITS_A_SECOND, estimate_candidates, frames_work, kernel_order, sweep_work
from .settings import Settings, describe

LONGEST_SUGGESTED = 30 * 86_400 * UNITS_A_SECOND


def figure(number: int) -> str:
    return f"{number:,}" if number < 10**6 else f"{number:.1e}" if number < 10**300 else "over 1e+300"


def _duration(seconds: int) -> str:
    units = {"days": 86_400, "hours": 3_600, "minutes": 60}
    return next(
        (f"{figure(seconds // size)} {name}" for name, size in units.items() if seconds >= 2 * size),
        f"{seconds + 1} s",
    )


def past_the_budget(work: float, budget: float, *, timed: bool = True, offer: str = "") -> str:
    """Says what the work comes to, and names a larger budget only if somebody could wait for it."""
    if work == inf:
        return f"is past the limits of a search, whatever the --budget{offer}"
    work = int(work)
    needs = f"needs about {figure(work)} units of work"
    if work > LONGEST_SUGGESTED:
        return f"{needs}, past the budget of {budget:g} and over a month on two cores{offer}"
    time = f" (roughly {_duration(work // UNITS_A_SECOND)} on two cores)" if timed else ""
    enough = figure(work * 11 // 10).replace(",", "")
    return f"{needs}{time}, past the budget of {budget:g}{offer}; {'or ' * bool(offer)}raise it with --budget {enough}"


def _last_points(problem: Problem, proof: str, method: str) -> int:
    """The most points that this proof can take, whatever the budget."""
    if proof == "frames":
        return MAX_ORDER[problem.dim // 2] * (problem.points // kernel_order(problem))
    return MAX_POINTS if problem.dim <= 3 and method != "reference" else MAX_TABLE


def costs(problem: Problem, proof: str = "auto", method: str = "fast") -> dict[str, int]:
    """The estimated work of each proof that is allowed and possible, or `BudgetError` if there is none."""
    if proof == "frames" and problem.dim not in FRAME_DIMS:
        raise InputError(f"the proof by frames is for R^4 to R^9, not R^{problem.dim}; leave out --proof")
    if problem.dim > MAX_SEARCH_DIM:
        raise BudgetError(f"{describe(problem)}: whatever the --budget, a search ends at R^{MAX_SEARCH_DIM}")
    allowed = [proof] if proof != "auto" else ["sweep", "frames"] if problem.dim in FRAME_DIMS else ["sweep"]
    possible = [name for name in allowed if problem.points <= _last_points(problem, name, method)]
    if method == "reference" and problem.points > MAX_TABLE:
        allowed, possible = ["sweep"], []
    if not possible:
        last = max(_last_points(problem, name, method) for name in allowed).bit_length() - 1
        raise BudgetError(f"{describe(problem)}: whatever the --budget, such a search ends at 2^{last} points")
    extra = sweep_work(problem, method) if method == "reference" else 0
    return {name: max(extra, frames_work(problem) if name == "frames" else sweep_work(problem)) for name in possible}


def check_storable(problem: Problem) -> None:
    if problem.dim > 3 and (problem.points > MAX_TABLE or estimate_candidates(problem) > MAX_STORED):
        raise InputError(f"{describe(problem)} has too many candidates to store witnesses for; use streamed ones")


def choose_proof(problem: Problem, settings: Settings, method: str = "fast", offer: str = "") -> str:
    """The cheaper proof, "sweep" or "frames". Refuses a search past the budget, or past what any budget allows."""
    try:
        work = costs(problem, settings.proof, method)
    except BudgetError as error:
        raise BudgetError(f"{error}{offer}") from None
    proof = min(work, key=work.__getitem__)
    if work[proof] > settings.budget:
        size = "by frames" if proof == "frames" else f"has about {figure(estimate_candidates(problem))} candidates and"
        reason = past_the_budget(work[proof], settings.budget, timed=method == "fast", offer=offer)
        raise BudgetError(f"{describe(problem)} {size} {reason}")
    return proof

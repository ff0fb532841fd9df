"""Choosing the cheapest proof, and refusing a search that is past the budget."""

from dataclasses import replace
from math import inf

from ...checker.arithmetic.sines import MAX_TABLE
from ...checker.errors import BudgetError, InputError
from ...checker.frames.limits import MAX_ORDER
from ...checker.sieve.characters import MAX_ORDER as MAX_SIFTED_ORDER
from ...checker.sweep.candidates import Problem
from ...checker.sweep.optimum import MAX_STORED
from ...checker.sweep.records import MAX_POINTS, MAX_SEARCH_DIM
from ...groups.bound import simplex_vertices
from .estimates import (
    FRAME_DIMS,
    UNITS_A_SECOND,
    estimate_candidates,
    estimate_ties,
    frames_work,
    kernel_order,
    sweep_work,
    ties_work,
)
from .settings import Settings, describe
from .sieve_estimates import FIXED_SIEVE_UNITS, SIEVE_DIMS, sieve_work, usual_value

LONGEST_SUGGESTED = 30 * 86_400 * UNITS_A_SECOND
USUAL_DIMS = {"sweep": range(1, MAX_SEARCH_DIM + 1), "frames": FRAME_DIMS, "sieve": SIEVE_DIMS}
FORCED_DIMS = {"frames": FRAME_DIMS, "sieve": range(1, SIEVE_DIMS.stop)}
MOST_TIES = 100  # Groups, unless `must_list_ties`.
ALWAYS_LISTED_DIM, BRIEFLY, RANKIN_UNITS = 12, UNITS_A_SECOND, 1_000_000


def figure(number: int) -> str:
    return f"{number:,}" if number < 10**6 else f"{number:.1e}" if number < 10**300 else "over 1e+300"


def duration(seconds: int) -> str:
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
    time = f" (roughly {duration(work // UNITS_A_SECOND)} on two cores)" if timed else ""
    enough = figure(work * 11 // 10).replace(",", "")
    return f"{needs}{time}, past the budget of {budget:g}{offer}; {'or ' * bool(offer)}raise it with --budget {enough}"


def _last_points(problem: Problem, proof: str, method: str) -> int:
    """The most points that this proof can take, whatever the budget."""
    if proof == "frames":
        return MAX_ORDER[problem.dim // 2] * (problem.points // kernel_order(problem))
    if proof == "sieve":
        return MAX_SIFTED_ORDER
    return MAX_POINTS if problem.dim <= 3 and method != "reference" else MAX_TABLE


def must_list_ties(problem: Problem, settings: Settings) -> bool:
    """Wherever the sweep could list them. In many dimensions, a table or a forced sieve waits only briefly."""
    waits = problem.dim <= ALWAYS_LISTED_DIM or (settings.ties, settings.proof) == ("shown", "auto")
    return settings.ties == "claimed" or sweep_work(problem) <= min(settings.budget, inf if waits else BRIEFLY)


def is_left_to_rankin(problem: Problem, settings: Settings) -> bool:
    """Whether the sieve need not start, since a code meets Rankin's bound and its ties will not be listed."""
    if not simplex_vertices(problem.points, problem.dim) or must_list_ties(problem, settings):
        return False
    is_quick = estimate_ties(problem) <= MOST_TIES and _sifting(problem) <= min(settings.budget, 5 * FIXED_SIEVE_UNITS)
    return not (settings.ties == "shown" and is_quick)


def _sifting(problem: Problem) -> int:
    return FIXED_SIEVE_UNITS + sieve_work(problem, usual_value(problem)) + ties_work(problem)


def _work(problem: Problem, proof: str, settings: Settings) -> int:
    if proof == "sieve":
        return RANKIN_UNITS if is_left_to_rankin(problem, settings) else _sifting(problem)
    return frames_work(problem) if proof == "frames" else sweep_work(problem)


def costs(problem: Problem, settings: Settings, method: str = "fast") -> dict[str, int]:
    """The estimated work of each proof that is allowed and possible, or `BudgetError` if there is none."""
    proof = settings.proof
    if proof in FORCED_DIMS and problem.dim not in (dims := FORCED_DIMS[proof]):
        name = "the sieve" if proof == "sieve" else "the proof by frames"
        raise InputError(f"{name} is for R^{dims[0]} to R^{dims[-1]}, not R^{problem.dim}; leave out --proof")
    if problem.dim > MAX_SEARCH_DIM:
        raise BudgetError(f"{describe(problem)}: whatever the --budget, a search ends at R^{MAX_SEARCH_DIM}")
    allowed = [proof] if proof != "auto" else [name for name, dims in USUAL_DIMS.items() if problem.dim in dims]
    possible = [name for name in allowed if problem.points <= _last_points(problem, name, method)]
    if method == "reference" and problem.points > MAX_TABLE:
        allowed, possible = ["sweep"], []
    if not possible:
        last = max(_last_points(problem, name, method) for name in allowed).bit_length() - 1
        raise BudgetError(f"{describe(problem)}: whatever the --budget, such a search ends at 2^{last} points")
    extra = sweep_work(problem, method) if method == "reference" else 0
    return {name: max(extra, _work(problem, name, settings)) for name in possible}


def check_storable(problem: Problem) -> None:
    if problem.dim > 3 and (problem.points > MAX_TABLE or estimate_candidates(problem) > MAX_STORED):
        raise InputError(f"{describe(problem)} has too many candidates to store witnesses for; use streamed ones")


def choose_proof(problem: Problem, settings: Settings, method: str = "fast", offer: str = "") -> str:
    """The name of the cheapest proof. Refuses a search past the budget, or past what any budget allows."""
    try:
        work = costs(problem, settings, method)
    except BudgetError as error:
        raise BudgetError(f"{error}{offer}") from None
    proof = min(work, key=work.__getitem__)
    if work[proof] > settings.budget:
        ways = {"frames": "by frames", "sieve": "by the sieve"}
        size = ways.get(proof) or f"has about {figure(estimate_candidates(problem))} candidates and"
        reason = past_the_budget(work[proof], settings.budget, timed=method == "fast", offer=offer)
        raise BudgetError(f"{describe(problem)} {size} {reason}")
    return proof


def needs_the_sieve(problem: Problem, settings: Settings) -> bool:
    """Whether the choice of proof is open, and the sieve is the only one within the budget."""
    if settings.proof != "auto" or problem.dim not in SIEVE_DIMS or problem.points > MAX_SIFTED_ORDER:
        return False
    return [name for name, work in costs(problem, settings).items() if work <= settings.budget] == ["sieve"]


def waits_for_ties(problem: Problem, settings: Settings) -> bool:
    """Whether Rankin's bound gives the value at once, and a search would still wait long for its ties."""
    if settings.proof != "auto" or problem.dim not in SIEVE_DIMS or not simplex_vertices(problem.points, problem.dim):
        return False
    return must_list_ties(problem, settings) and not must_list_ties(problem, replace(settings, ties="not shown"))

"""Finding the optimum by the sieve: start from a good code, sift, and write the oldest certificate that serves."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from math import inf, pi, sin

from ...checker.certificate.schema import Json
from ...checker.code.distance import Value
from ...checker.code.records import GivenGroup
from ...checker.errors import ProofError
from ...checker.sieve.characters import Abelian
from ...checker.sieve.finalists import Sifted, fillings, supports_of
from ...checker.sieve.ledger import SieveLedger
from ...checker.sweep.candidates import Problem
from ...checker.sweep.cases import is_of_family
from ...checker.sweep.ledger import Ledger
from ...groups.bound import simplex_vertices
from ...groups.group import Group
from ..code.evaluation import prove_code
from ..code.proved import ProvedCode, as_code, certified
from ..exact.certificates import state
from ..exact.decimals import as_float
from ..exact.solution import Solution
from ..exact.values import value_from
from ..heuristic.candidate import Candidate
from ..heuristic.interval import best_interval
from ..heuristic.race import race
from ..running.budget import MOST_TIES, is_left_to_rankin, must_list_ties
from ..running.checkpoint import Checkpoint
from ..running.estimates import exact
from ..running.settings import Settings
from ..running.sieve_estimates import sieve_work, usual_value
from ..sweep.finalists import settle, winners_among
from ..sweep.passes import sweep
from ..sweep.screen import Screen, case_level
from .candidates import Copies, TooMany
from .finalists import closed
from .passes import best_of, resumed, sift
from .values import CLOSE, parts_reaching, value_of

COPY_STEPS = 20_000  # About a second, to find the copies that version 1 must name.
WORK_AN_EFFORT, EFFORTS = 2e7, (0.25, 50.0)


def _good_code(problem: Problem, settings: Settings, share: float = 1) -> Candidate:
    """The polygon, unless the heuristic does better. It gets about a tenth of the time that the sieve will take."""
    points, dim, _ = problem
    polygon = Group.of(points, [[1] + [0] * ((dim - 1) // 2)], dim % 2) if dim > 1 else Group.of(2, [[1]], 1)
    effort = min(max(sieve_work(problem, usual_value(problem)) / WORK_AN_EFFORT, EFFORTS[0]), EFFORTS[1])
    found = race(problem, settings, share * effort, 0) if dim > 3 else []
    return max([Candidate(4 * sin(pi / points) ** 2, polygon), *found[:1]], key=lambda code: code.value)


def _groups_reaching(ledger: SieveLedger, floor: float) -> Iterator[tuple[Abelian, GivenGroup]]:
    for support in parts_reaching(supports_of(ledger), floor):
        for given in fillings(support, ledger.problem.dim):
            yield support.group, given


def _as_the_sweep(ledger: SieveLedger, best: float, steps: float, settings: Settings) -> tuple[Solution, Json]:
    """The very proof that the sweep would write."""
    if ledger.problem.dim <= 3:  # There it names all of its few candidates.
        return settle(sweep(ledger.problem, Screen(best), settings), best, settings)
    copies = Copies(ledger.problem, steps)
    for group, given in _groups_reaching(ledger, case_level(ledger.problem, best)):
        copies.add(group, given)
    return settle(Ledger(ledger.problem, open=copies.blocks()), best, settings)


def _simplest(ledger: SieveLedger, best: float) -> list[GivenGroup]:
    """A few of the many groups that tie: of those that are quickly found, the ones with the fewest sign lines."""

    def complexity(given: GivenGroup) -> tuple[int, int]:
        return given.signs, len(given.generators)

    leaders = [support for support in supports_of(ledger) if value_of(support) >= best * (1 - CLOSE / 1000)]
    parts = islice(parts_reaching(sorted(leaders, key=lambda each: complexity(each.given)), best * (1 - CLOSE)), 1000)
    groups = [min(islice(fillings(part, ledger.problem.dim), 100), key=complexity) for part in (*leaders, *parts)]
    return sorted(groups, key=complexity)[:4]


def _proof(ledger: SieveLedger, most_ties: float, settings: Settings) -> tuple[Solution, Json, Json]:
    """The winner, the proof, and what the statement has that version 1 does not."""
    problem, best = ledger.problem, best_of(ledger)
    tied = _groups_reaching(ledger, best * (1 - CLOSE))
    groups = [given for _, given in (tied if most_ties == inf else islice(tied, int(most_ties) + 1))]
    is_complete = len(groups) <= most_ties
    if is_complete:
        with suppress(TooMany):
            return *_as_the_sweep(ledger, best, inf if most_ties == inf else COPY_STEPS, settings), {}
    chosen = groups if is_complete else _simplest(ledger, best)
    winners = winners_among(
        [Group.of(problem.points, each.generators, each.signs) for each in chosen], problem, settings
    )
    proof = {"value": winners.proof["value"], "codes": winners.proof["codes"]}
    return winners.solution, proof, {"version": 3, "ties_complete": is_complete}


def by_sieve(problem: Problem, settings: Settings, checkpoint: Checkpoint) -> ProvedCode:
    if is_left_to_rankin(problem, settings):
        return as_code(best_interval(problem, settings), "sieve")
    level_for = partial(case_level, problem)
    ledger = resumed(problem, checkpoint)
    if ledger is None:
        ledger = SieveLedger(problem, exact(level_for(_good_code(problem, settings).value * (1 - CLOSE))))
    sift(ledger, settings, checkpoint, level_for=lambda best: level_for(best * (1 - CLOSE)))
    winner, proof, own = _proof(ledger, inf if must_list_ties(problem, settings) else MOST_TIES, settings)
    if not own.get("ties_complete", True) and simplex_vertices(problem.points, problem.dim):
        return as_code(best_interval(problem, settings), "sieve")
    statement = state(winner, "optimum", {"family": problem.family, "witnesses": "streamed"}) | own
    listed = [Group.of(problem.points, code["generators"], code["signs"]) for code in proof["codes"]]
    codes = listed if own.get("ties_complete", True) else []
    return certified(statement, proof, closed(ledger, value_from(statement, proof["value"]), settings, codes))


def confirm(problem: Problem, value: Value, codes: list[Group], settings: Settings) -> Sifted:
    """The sieve at a claimed optimum. Far under the truth it would never end, so a better code is sought first."""
    enough = as_float(value.reals, value.low, value.scale) * (1 + CLOSE)
    if (rival := _good_code(problem, settings, share=0.25)).value > enough:
        better = prove_code(rival.group)
        has_the_size = (better.points, better.dim) == (problem.points, problem.dim)
        competes = has_the_size and is_of_family(problem.family, better.signs, rival.group.lattice)
        if competes and better.value.floor > value.reach:
            raise ProofError(f"a code of the family does better. {better.theorem}")
    ledger = SieveLedger(problem, value.floor)
    sift(ledger, settings, enough=enough)
    return closed(ledger, value, settings, codes)

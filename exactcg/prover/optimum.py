"""The search for the optimum."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from math import inf
from time import monotonic

from ..checker.arithmetic.sines import MAX_TABLE
from ..checker.errors import InternalError, ProofError
from ..checker.sweep.candidates import Problem
from ..options import Method
from .code.proved import ProvedCode, certified
from .exact.certificates import state
from .frames.descent import Descent
from .frames.finalists import settle_frames
from .running.budget import choose_proof, costs
from .running.checkpoint import Checkpoint, name_of
from .running.estimates import FIXED_UNITS
from .running.passes import CHECKPOINT_SECONDS
from .running.settings import Settings
from .sieve.optimum import by_sieve
from .sweep.finalists import settle
from .sweep.passes import sweep
from .sweep.reference import algorithm_1
from .sweep.screen import SEARCH_MARGIN, Screen

OFFER = "; try `search --method heuristic` for the best code found and a proved bound above it"


def _by_sweep(problem: Problem, settings: Settings, checkpoint: Checkpoint) -> ProvedCode:
    screen = Screen(margin=SEARCH_MARGIN, rising=True)
    ledger = sweep(problem, screen, settings, checkpoint)
    ledger.retry(screen)
    winner, proof = settle(ledger, screen.best, settings)
    return certified(state(winner, "optimum", {"family": problem.family, "witnesses": "streamed"}), proof, ledger)


def _by_frames(descent: Descent) -> ProvedCode:
    account = descent.find()
    winner, proof = settle_frames(account, descent)
    statement = state(winner, "optimum", {"family": descent.problem.family, "witnesses": "streamed"})
    return certified(statement | {"version": 2 if descent.problem.points > MAX_TABLE else 1}, proof, account)


def prove_optimum(problem: Problem, settings: Settings) -> ProvedCode:
    """By the cheapest proof, unless the settings force one or a sweep has a checkpoint to go on from."""
    proof, checkpoint = choose_proof(problem, settings), Checkpoint(name_of(problem))
    is_begun = settings.proof == "auto" and checkpoint.path.exists()
    if is_begun and costs(problem, settings).get("sweep", inf) <= settings.budget:
        proof = "sweep"
    if proof == "sieve":
        checkpoint = Checkpoint(f"{name_of(problem)}-sieve")
    descent = Descent(problem, settings, resumable=True) if proof == "frames" else None
    discard = descent.discard_checkpoints if descent else checkpoint.discard
    try:
        by_one_ledger = by_sieve if proof == "sieve" else _by_sweep
        result = _by_frames(descent) if descent else by_one_ledger(problem, settings, checkpoint)
    except (ProofError, InternalError) as error:
        discard()
        raise InternalError(f"the proof for {name_of(problem)} did not go through: {error}") from error
    discard()
    return result


class Series:
    """The searches of one command. Until `close`, those that are finished are kept for a second start."""

    def __init__(self, problems: Iterable[Problem], settings: Settings) -> None:
        self.settings, self.started = settings, monotonic()
        self.name = hashlib.sha256(repr([tuple(problem) for problem in problems]).encode()).hexdigest()[:16]
        self.kept: list[Checkpoint] = []
        self.saving = True

    def search(self, problem: Problem) -> ProvedCode:
        choose_proof(problem, self.settings)
        self.kept.append(checkpoint := Checkpoint(f"{self.name}-{name_of(problem)}"))
        if kept := checkpoint.load():
            return ProvedCode(**kept)
        result = prove_optimum(problem, self.settings)
        if self.saving and monotonic() - self.started > CHECKPOINT_SECONDS / 2:
            parts = {"statement": result.statement, "proof": result.proof, "by": result.by}
            self.saving = checkpoint.save({**parts, "theorem": result.theorem, "candidates": result.candidates})
        return result

    def close(self) -> None:
        for checkpoint in self.kept:
            checkpoint.discard()


def _confirmed(result: ProvedCode, problem: Problem) -> ProvedCode:
    if abs((found := algorithm_1(problem) ** 0.5) / float(result.distance) - 1) > 1e-6:
        raise InternalError(f"Algorithm 1 finds {found}, and the proved optimum is {result.distance}")
    return result


@contextmanager
def search_each(
    problems: Sequence[Problem], settings: Settings, method: Method = "fast"
) -> Iterator[Iterator[ProvedCode]]:
    """The optima in order, none started unless all are within the budget. Resumable until the block ends well."""
    for problem in problems:
        choose_proof(problem, settings, method, OFFER)
    series = Series(problems, settings)
    works = [min(costs(problem, settings).values()) + FIXED_UNITS for problem in problems]

    def results() -> Iterator[ProvedCode]:
        for problem, done in zip(problems, accumulate(works, initial=0), strict=False):
            if len(problems) > 1:
                settings.report("table", done, total)
            result = series.search(problem)
            yield result if method == "fast" else _confirmed(result, problem)

    total = sum(works)
    yield results()
    series.close()

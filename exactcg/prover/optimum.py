"""The search for the optimum."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from time import monotonic

from ..checker.candidates import Problem
from ..checker.errors import InputError, InternalError, ProofError
from .exact.certificates import state
from .exact.finalists import settle
from .proposing.reference import algorithm_1
from .proposing.screen import SEARCH_MARGIN, Screen
from .proposing.sweep import CHECKPOINT_SECONDS, sweep
from .result import Result, certified
from .running.budget import FIXED_UNITS, check_budget, estimate_work
from .running.checkpoint import Checkpoint, name_of
from .running.settings import DEFAULT_BUDGET, Progress, Settings, pose


def prove_optimum(problem: Problem, settings: Settings) -> Result:
    screen, checkpoint = Screen(margin=SEARCH_MARGIN, rising=True), Checkpoint(name_of(problem))
    try:
        ledger = sweep(problem, screen, settings, checkpoint)
        ledger.retry(screen)
        winner, proof = settle(ledger, screen.best, settings)
        result = certified(state(winner, "optimum", family=problem.family, witnesses="streamed"), proof, ledger)
    except (ProofError, InternalError) as error:
        checkpoint.discard()
        raise InternalError(f"the proof for {name_of(problem)} did not go through: {error}") from error
    checkpoint.discard()
    return result


class Series:
    """The searches of one command. Until `close`, those that are finished are kept for a second start."""

    def __init__(self, problems: Iterable[Problem], settings: Settings) -> None:
        self.settings, self.started = settings, monotonic()
        self.name = hashlib.sha256(repr([tuple(problem) for problem in problems]).encode()).hexdigest()[:16]
        self.kept: list[Checkpoint] = []
        self.saving = True

    def search(self, problem: Problem) -> Result:
        check_budget(problem, self.settings.budget)
        self.kept.append(checkpoint := Checkpoint(f"{self.name}-{name_of(problem)}"))
        if kept := checkpoint.load():
            return Result(**kept)
        result = prove_optimum(problem, self.settings)
        if self.saving and monotonic() - self.started > CHECKPOINT_SECONDS / 2:
            parts = {"statement": result._statement, "proof": result._proof}
            self.saving = checkpoint.save({**parts, "theorem": result.theorem, "candidates": result.candidates})
        return result

    def close(self) -> None:
        for checkpoint in self.kept:
            checkpoint.discard()


def _confirmed(result: Result, problem: Problem) -> Result:
    if abs((found := algorithm_1(problem) ** 0.5) / result.distance - 1) > 1e-6:
        raise InternalError(f"Algorithm 1 finds {found}, and the proved optimum is {result.distance}")
    return result


@contextmanager
def search_each(problems: Sequence[Problem], settings: Settings, method: str = "fast") -> Iterator[Iterator[Result]]:
    """The optima in order, none started unless all are within the budget. Resumable until the block ends well."""
    if method not in ("fast", "reference"):
        raise InputError(f"method must be fast or reference, not {method!r}")
    for problem in problems:
        check_budget(problem, settings.budget, method)
    series, costs = Series(problems, settings), [estimate_work(problem) + FIXED_UNITS for problem in problems]

    def results() -> Iterator[Result]:
        for problem, done in zip(problems, accumulate(costs, initial=0), strict=False):
            if len(problems) > 1:
                settings.report("table", done, total)
            result = series.search(problem)
            yield result if method == "fast" else _confirmed(result, problem)

    total = sum(costs)
    yield results()
    series.close()


def search(
    points: int,
    dim: int,
    family: str = "all",
    *,
    method: str = "fast",
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """The optimum code with `points` points in R^dim. It is returned only once the checker has accepted its proof.

    >>> result = search(points=128, dim=4)
    >>> result.decimal(6), result.generators
    ('0.406179', [[1, 11]])
    """
    with search_each([pose(points, dim, family)], Settings(budget, jobs, scheduler, progress), method) as results:
        return next(results)

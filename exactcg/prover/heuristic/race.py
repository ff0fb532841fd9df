"""Sharing the work among the searches: a short turn for all, and longer turns for the best."""

from math import inf

import numpy as np

from ...checker.sweep.candidates import Problem
from ..running.parallel import all_cores, thread_map
from ..running.settings import Settings
from .candidate import Bench, Candidate, Search
from .entrants import entrants
from .price import allowance, is_listed

MOST_WORK, LEAST_WORK = 6e9, 4e7
FIRST_SHARE = 0.46
FINALISTS = (12, 4, 2)
LONGEST_TURN = 1e9


def default_work(problem: Problem) -> float:
    """The work at effort 1. Small problems need less."""
    planes = problem.dim // 2
    most = MOST_WORK if is_listed(problem) else MOST_WORK / 2  # There, certifying takes the other half.
    return min(most, LEAST_WORK + 5e4 * problem.points * planes**2, 2e7 * planes**3)


def race(problem: Problem, settings: Settings, effort: float, seed: int, goal: float = inf) -> list[Candidate]:
    """The codes found, best first. The race ends with the first turn, in their fixed order, whose d^2 reaches `goal`.

    A turn depends only on the seed and on the same search's earlier turns, so the number of jobs changes nothing.
    """
    work = effort * default_work(problem)
    kinds = entrants(problem, work * FIRST_SHARE / 2, np.random.default_rng([seed, 0]))
    searches = [search for kind in kinds for search in kind]
    weights = [min(len(kind), 4) for kind in kinds]
    first = work * FIRST_SHARE / max(sum(weights), 1)
    turns = [first * weight / len(kind) for kind, weight in zip(kinds, weights, strict=True) for _ in kind]
    scores, found, done = [0.0] * len(searches), [], 0.0

    def take_turn(task: tuple[int, int, float]) -> Bench:
        stage, number, share = task
        bench = Bench(share, np.random.default_rng([seed, stage, number]), goal, allowance(effort), scores[number])
        search: Search = searches[number]
        search.run(bench)
        return bench

    # With much effort, the finals are run several times over, so that no turn is long.
    repeats = max(1, round(work * (1 - FIRST_SHARE) / len(FINALISTS) / FINALISTS[-1] / LONGEST_TURN))
    for stage, count in enumerate([0, *(count for count in FINALISTS for _ in range(repeats))], 1):
        if count:
            leaders = sorted(range(len(searches)), key=lambda number: -scores[number])[:count]
            share = work * (1 - FIRST_SHARE) / len(FINALISTS) / repeats / len(leaders)
            tasks = [(stage, number, share) for number in leaders]
        else:
            tasks = [(stage, number, share) for number, share in enumerate(turns)]
        benches = thread_map(take_turn, tasks, settings.jobs or all_cores())
        for (_, number, share), bench in zip(tasks, benches, strict=True):
            scores[number] = bench.best
            found += bench.found
            done += share
            settings.report("searching for a good code", round(1000 * done / work), 1000)
            if bench.best >= goal:
                return sorted(found, key=lambda candidate: -candidate.value)
    return sorted(found, key=lambda candidate: -candidate.value)

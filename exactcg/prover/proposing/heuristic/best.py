"""Searching for a good code, and certifying it."""

from math import inf

import numpy as np

from ....checker.candidates import Problem
from ....groups.group import Group
from ...evaluation import prove_code
from ...result import Result
from ...running.settings import Settings

LISTED = 1 << 16


def _descend(points: int, planes: int, rounds: int, seed: int, enough: float) -> list[int]:
    """Coordinate descent from the first steps 1, 2, 3, ..., which give a simplex where one fits."""
    random, numbers = np.random.default_rng(seed), np.arange(1, points // 2 + 1)
    sines = 4 * np.sin(np.pi * np.arange(points) / points) ** 2 / planes
    steps = [(2 * j + 1 if points == 4 * planes else j + 1) % points for j in range(planes)]
    total = sum(sines[numbers * step % points] for step in steps)
    for _ in range(rounds):
        if np.min(total) >= enough**2:
            break
        j, step = int(random.integers(planes)), int(random.integers(1, points))
        trial = total - sines[numbers * steps[j] % points] + sines[numbers * step % points]
        if trial.min() > np.min(total):
            total, steps[j] = trial, step
    return steps


def best_code(problem: Problem, settings: Settings, effort: float = 1, seed: int = 0, enough: float = inf) -> Result:
    """The best code found, certified at its best radii. The search ends once a distance reaches `enough`."""
    points, (planes, signs) = problem.points, divmod(problem.dim, 2)
    if planes == 0:
        steps = []
    elif points <= LISTED:
        steps = _descend(points, planes, int(2000 * effort), seed, enough)
    else:
        base = max(2, round(points ** (1 / planes)))
        steps = [base**j for j in range(planes)]
    settings.report("searching for a good code", 1, 1)
    return prove_code(Group.of(points, [steps + [0 if points % 2 else points // 2] * signs], signs))

"""The winner of one race. Certifying it can take longer than the race, so that waits until it is wanted."""

from contextlib import suppress
from fractions import Fraction
from math import inf, sqrt

import numpy as np

from ...checker.errors import BudgetError
from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from ..code.evaluation import prove_code
from ..code.proved import ProvedCode
from ..running.settings import Settings
from ..textbook.design import Built, widened
from .candidate import Candidate
from .capped import capped
from .price import allowance, is_listed
from .race import race

QUICK_EFFORT = 0.05
ATTEMPTS = 3
CROWDED_DIM, CROWDED_WIDTH = 31, 3  # In more dimensions, with fewer points to each, most lattices cost too much.
CAPPED_GAIN = 1.2  # How much greater a d^2 it takes to give up the best radii.


def goal_for(enough: float = inf) -> float:
    """The d^2 that ends a race. Only a simplex passes sqrt(2) (Rankin)."""
    return min(max(enough, 1e-150), sqrt(2)) ** 2 * (1 - 2e-12)


def _at_equal_radii(group: Group, dim: int) -> ProvedCode:
    return prove_code(*widened(Built(group, [Fraction(j < group.planes) for j in range(group.length)]), dim))


def is_crowded(problem: Problem) -> bool:
    return problem.dim > CROWDED_DIM and problem.points < CROWDED_WIDTH**problem.dim and not is_listed(problem)


class Outcome:
    """`value` is the winner's d^2 in floating point."""

    def __init__(self, problem: Problem, settings: Settings, effort: float, seed: int, goal: float) -> None:
        self.problem, self.settings, self.effort, self.seed = problem, settings, effort, seed
        self.candidates = race(problem, settings, effort, seed, goal)
        self.value = self.candidates[0].value if self.candidates else 0.0
        self.spare: Group | None = None  # It wins at equal radii.
        if self.value < goal and is_crowded(problem):
            spare = self._capped(1)
            if spare.value > min(CAPPED_GAIN * self.value, goal):
                self.value, self.spare = spare.value, spare.group
        if not self.value:
            spare = self._capped(1 / 4)
            self.value, self.spare = spare.value, spare.group

    def _capped(self, share: float) -> Candidate:
        return capped(self.problem, np.random.default_rng(self.seed), share * allowance(self.effort))

    def certified(self, dim: int) -> ProvedCode:
        """The winner in R^dim, or a lesser code if the checker cannot afford it after all."""
        with self.settings.stage("certifying the code"):
            with suppress(BudgetError):
                if self.spare:
                    return _at_equal_radii(self.spare, dim)
            for group in list(dict.fromkeys(candidate.group for candidate in self.candidates))[:ATTEMPTS]:
                with suppress(BudgetError):
                    return prove_code(widened(Built(group, None), dim).group)
            return _at_equal_radii(self._capped(1 / 4).group, dim)

"""Searching a large cyclic group: one step of its generator at a time, against the near elements alone."""

from math import exp, gcd

import numpy as np

from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from ..exact.nearby.turns import chord, chords, loop
from .annealing import MOST_NEAR, add_column, angle, anneal, scan
from .candidate import Bench
from .tabu import draw

MARGIN = 0.13  # The target lies above the best d^2 by this much of it.
PULL, DECAY = 0.2, 0.1  # How fast the radii follow the near elements, and how fast they forget.
CHANGES = 0.25  # The share of moves that should change a step.
SWEEPS = 8  # A turn has at least so many, if need be with only a sample of the steps in each move.


class CyclicSearch:
    """Anneals the generator of a group that can be listed. In an odd dimension it changes the sign, if it can."""

    def __init__(self, problem: Problem) -> None:
        self.points, (self.planes, self.signs) = problem.points, divmod(problem.dim, 2)
        line = min(0.5, 4 * self.points ** (-2 / self.planes)) if self.points % 2 == 0 else 0.0
        base = np.array([1.0] * self.planes + [line] * self.signs)
        self.y = self.base = base / base.sum()
        self.steps = np.zeros((2, len(base)), np.int64)
        self.level = 0.0  # The best d^2 so far at the radii y.
        self.heat = 0.05

    def _sweep(self, bench: Bench, width: float) -> None:
        target, distances = self.level * (1 + MARGIN), np.zeros(self.points // 2 + 1, np.float32)
        tolerances = 1 + self.heat * bench.random.exponential(size=self.planes)
        state = bench.random.integers(1, 2**31 - 1, 1)
        moves = loop(anneal, [chord, angle, add_column, scan, draw])
        changes, work = moves(self.points, self.steps, self.y, target, tolerances, width, state, distances)
        bench.work -= work + 1e5
        self.heat = min(max(self.heat * exp(1.5 * (CHANGES - changes / self.planes)), 1e-3), 100)

        near = np.flatnonzero(distances < target)[:MOST_NEAR]
        pulls = (target - distances[near]) @ chords(np.outer(near, self.steps[0]) % self.points / self.points)
        if pulls @ self.y > 0:
            y = self.y * (1 + PULL * np.minimum(pulls / (pulls @ self.y) - 1, 1))
            self.y = (1 - DECAY) * y / y.sum() + DECAY * self.base
        self.level = max(self.level, float(distances.min()))

    def run(self, bench: Bench) -> None:
        while self.level <= 1e-6:  # With no target, a sweep only measures.
            self.level = 0.0
            self.steps[0, : self.planes] = bench.random.integers(1, self.points // 2, self.planes)
            self.steps[0, self.planes :] = self.points // 2 * (1 - self.points % 2)
            self._sweep(bench, 0.0)
        width, last = max(bench.work, 0) / (SWEEPS * self.planes), None
        while True:
            self._sweep(bench, width)
            if (steps := self.steps[1].tolist()) != last and gcd(self.points, *steps) == 1:
                bench.offer(Group.of(self.points, [last := steps], self.signs))
            if not bench.open:
                break

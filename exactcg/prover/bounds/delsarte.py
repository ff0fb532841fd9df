"""Delsarte's linear program, solved by cvxpy and HiGHS, in more degrees than Levenshtein's polynomial has.

For a cosine s: minimise f(1) over f = 1 + sum f_k G_k with all f_k >= 0 and f <= 0 on a grid in [-1, s].
"""

import warnings
from contextlib import suppress
from math import log, pi, sqrt

import numpy as np
from flint import arb, fmpq, fmpq_poly

from ...checker.arithmetic.meter import Meter
from ...checker.bounds.polynomials import gegenbauer_basis, gegenbauer_coefficients, is_non_positive
from ..running.turns import alone
from .levenshtein import Levenshtein
from .proposal import Proposal, decimal_above

MAX_DEGREE, EXTRA_DEGREES, ROUNDS, FIGURES = 40, 9, 8, 9
MARGIN = 1e-8  # How far f stays under 0 on the grid, beside the size of its terms.
SHORTFALL = 1e-5  # How far f(1) is aimed under M, relative to it.
HIGHS = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9, "presolve": "off"}


def _values(dim: int, degree: int, t: np.ndarray) -> np.ndarray:
    """G_0 to G_degree in the columns, with a row for each t."""
    columns = [np.ones_like(t), t]
    for k in range(1, degree):
        columns.append(((2 * k + dim - 2) * t * columns[k] - k * columns[k - 1]) / (k + dim - 2))
    return np.stack(columns, axis=1)


class _Program:
    """The columns are scaled by Levenshtein's coefficients, and each row by the size of its terms."""

    def __init__(self, start: Levenshtein) -> None:
        self.dim, self.degree = start.dim, start.degree + EXTRA_DEGREES
        exact = gegenbauer_coefficients(start.rounded().polynomial, start.dim)
        sizes = np.maximum.accumulate([float(f_k / exact[0]) for f_k in exact])
        self.sizes = np.concatenate([sizes, sizes[-1] * 0.5 ** np.arange(1, EXTRA_DEGREES + 1)])
        self.places = np.linspace(0, 1, 8 * self.degree)  # The grid: 0 stands for s, and 1 for -1.

    def _rows(self, cosine: float, places: np.ndarray) -> np.ndarray:
        angle = np.arccos(cosine)
        rows = _values(self.dim, self.degree, np.cos(angle + (pi - angle) * places)) * self.sizes
        return rows / np.abs(rows).sum(axis=1, keepdims=True)

    def solve(self, cosine: float) -> np.ndarray | None:
        """The f_k, if HiGHS finds them. The grid is then refined about the peaks of f."""
        with alone():
            import cvxpy as cp

        rows, cost = self._rows(cosine, self.places), self.sizes[1:] / self.sizes.max()
        with alone(), suppress(cp.SolverError, ValueError), warnings.catch_warnings(action="ignore"):
            x = cp.Variable(self.degree, nonneg=True)
            problem = cp.Problem(cp.Minimize(cost @ x), [rows[:, 1:] @ x <= -rows[:, 0] - MARGIN])
            problem.solve(solver=cp.HIGHS, **HIGHS)
        if x.value is None:
            return None
        scaled = np.concatenate([[1], np.maximum(x.value, 0)])
        self._refine(cosine, scaled)
        return scaled * self.sizes

    def _refine(self, cosine: float, scaled: np.ndarray) -> None:
        fine = np.linspace(0, 1, 512 * self.degree)
        f = self._rows(cosine, fine) @ scaled
        peaks = fine[1:-1][(f[1:-1] >= f[:-2]) & (f[1:-1] > f[2:]) & (f[1:-1] > -MARGIN / 2)]
        steps = fine[1] * np.array([0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24])
        self.places = np.union1d(self.places, np.clip(np.add.outer(peaks, [*steps, *-steps]), 0, 1))


def _exact(coefficients: np.ndarray, dim: int) -> fmpq_poly:
    basis = gegenbauer_basis(dim, len(coefficients) - 1)
    return sum((fmpq(*float(f_k).as_integer_ratio()) * g_k for f_k, g_k in zip(coefficients, basis, strict=True)), 0)


def delsarte_proposal(start: Levenshtein) -> Proposal | None:
    """A bound below Levenshtein's, if the program finds one. Newton's method moves s until f(1) is just under M."""
    if start.degree > MAX_DEGREE or start.dim == 2:  # On a circle, the polygon is known to be best.
        return None
    program, best, cosine = _Program(start), None, float(start.cosine)
    slope = log(2) / (float(Levenshtein(2 * start.points, start.dim).cosine) - cosine)  # That of log f(1) in s.
    earlier = None
    for _ in range(ROUNDS):
        squared_distance = decimal_above(arb(sqrt(2 - 2 * cosine)), FIGURES) ** 2
        cosine = float(1 - squared_distance / 2)
        if (coefficients := program.solve(cosine)) is None:
            break
        room = log(start.points / coefficients.sum())
        if earlier is None and room < SHORTFALL:  # The grid only relaxes the program, so there is nothing to gain.
            break
        if room > SHORTFALL / 100 and (best is None or squared_distance < best.squared_distance):
            f = _exact(coefficients, start.dim)
            if is_non_positive(f, fmpq(-1), 1 - squared_distance / 2, Meter()):
                best = Proposal(squared_distance, "delsarte", f)
                if room < 4 * SHORTFALL:
                    break
        if earlier and abs(earlier[1] - room) > 1e-2:
            slope = max((earlier[1] - room) / (cosine - earlier[0] or 1), slope / 2)
        earlier = cosine, room
        cosine += (room - 2 * SHORTFALL) / slope
    return best

"""An exact code near the points: its radii, and how it is turned."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, log10
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat

from ...checker.errors import BudgetError
from ...checker.identify.action import Action
from ...checker.identify.deviation import Placement, elements_of
from ...groups.group import Group
from ..exact.lp import best_vertex
from .characters import Shape, shape_of

NOISE = 1e-13
CHANCE = 0.02  # A denominator q is believed while q^2 times the tolerance stays under this.
LEAST_PLACES = 6


class Fit(NamedTuple):
    """`squares` is None for the best radii. The `farthest` point is about `miss` from its place."""

    group: Group
    squares: list[Fraction] | None
    placement: Placement
    miss: float
    farthest: int


def _exactly(number: float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


class _Fitter:
    def __init__(self, shape: Shape, points: np.ndarray) -> None:
        self.shape, self.points = shape, points[shape.order]
        group = shape.group
        angles = 2 * np.pi * np.array(list(elements_of(group.lattice))) / group.modulus
        self.owners = np.repeat(np.arange(group.length), [2] * group.planes + [1] * group.signs)
        self.torus = np.cos(angles[:, self.owners])
        self.torus[:, 1 : 2 * group.planes : 2] = np.sin(angles[:, : group.planes])

    def fit(self, squares: list[Fraction] | None, shares: np.ndarray) -> Fit:
        """The turn and the radius of least squares (Procrustes' problem), for squared radii like `shares`."""
        code = self.torus * np.sqrt(shares / shares.sum())[self.owners]
        left, sizes, right = np.linalg.svd(code.T @ self.points)
        turn, radius = left @ right, float(sizes.sum() / len(code))
        misses = np.linalg.norm(self.points / radius - code @ turn, axis=1)
        exact_turn = fmpq_mat([[_exactly(entry) for entry in row] for row in turn.tolist()])
        placement = Placement(self.shape.order.tolist(), exact_turn, _exactly(radius))
        return Fit(self.shape.group, squares, placement, float(misses.max()), int(self.shape.order[misses.argmax()]))

    def at(self, squares: list[Fraction]) -> Fit:
        return self.fit(squares, np.array(squares, float))

    def at_decimals(self, tolerance: float) -> Fit:
        places = max(ceil(-log10(tolerance)) + 1, LEAST_PLACES)
        return self.at([Fraction(f"{radius:.{places}e}") ** 2 for radius in self.shape.radii])

    def special(self, tolerance: float) -> Iterator[Fit]:
        """At radii that a designer would choose: the best ones, and those whose squares are simple fractions."""
        group, shares = self.shape.group, self.shape.radii**2
        with suppress(BudgetError):
            yield self.fit(None, np.maximum([float(y) for y in best_vertex(group).y], 0))
        used = shares > 0
        simple = range(1, min(int((CHANCE / tolerance) ** 0.5), 1000) + 1)
        for denominator in sorted({*simple, int(used.sum()), int(used[self.owners].sum())}):
            whole = np.round(shares * denominator).astype(int)
            if whole[used].all() and np.linalg.norm(np.sqrt(whole / whole.sum()) - self.shape.radii) <= tolerance:
                yield self.at([Fraction(int(weight)) for weight in whole])


def fits(action: Action, points: np.ndarray, tolerance: float) -> Iterator[Fit]:
    """Codes on which the group acts as it does on the points, the most natural first. The last is the closest.

    The points have a length of about 1, and the placements' radii are in that unit.
    """
    shapes = [shape for floor in (tolerance, NOISE) if (shape := shape_of(action, points, floor))]
    for shape in shapes:
        fitter = _Fitter(shape, points)
        free = fitter.at_decimals(tolerance)
        if free.miss <= tolerance:
            yield from fitter.special(tolerance)
        yield free

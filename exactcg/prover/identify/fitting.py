"""An exact code near the points: its radii, and how it is turned."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, log10
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat

from ...checker.arithmetic.precision import precision
from ...checker.errors import BudgetError
from ...checker.identify.action import Action
from ...checker.identify.deviation import Placement
from ...groups.group import Group
from ..code.evaluation import prove_code, prove_vertex
from ..code.proved import ProvedCode
from ..exact.lp import Limit, Vertex, best_vertex, limit
from ..running.estimates import exact
from .characters import Shape, shapes_of

NOISE = 1e-13
CHANCE = 0.02  # A denominator q is believed while q^2 times the tolerance stays under this.
LEAST_PLACES = 6
SAME_VALUE = 2.0**-200
NARROWLY, MOST_ROUNDS, ROUND_ENTRIES, LEAST_WEIGHT = 2.5, 300, 1 << 23, 1e-9


class Fit(NamedTuple):
    """The radii are a vertex's best ones, or given by their squares. The `farthest` point is `miss` from its place."""

    group: Group
    radii: Vertex | list[Fraction]
    placement: Placement
    miss: float
    farthest: int

    def proved(self) -> ProvedCode:
        if isinstance(self.radii, Vertex):
            return prove_vertex(self.group, self.radii)
        return prove_code(self.group, self.radii)


def _box(radii: np.ndarray, width: float) -> list[Limit]:
    """Each radius within `width` of the given one."""
    whole = 10 ** ceil(2 - log10(width))
    return [
        limit(len(radii), j, side, Fraction(round(max(radius - side * width, 0) * whole), whole) ** 2)
        for j, radius in enumerate(radii.tolist())
        for side in (1, -1)
    ]


class _Fitter:
    def __init__(self, shape: Shape, points: np.ndarray, tolerance: float) -> None:
        self.group, self.radii, elements, self.order = shape
        self.points, self.tolerance = points[shape.order], tolerance
        group = self.group
        self.angles = 2 * np.pi * elements / group.modulus
        self.owners = np.repeat(np.arange(group.length), [2] * group.planes + [1] * group.signs)
        self.torus = np.cos(self.angles[:, self.owners])
        self.torus[:, 1 : 2 * group.planes : 2] = np.sin(self.angles[:, : group.planes])
        places = max(ceil(-log10(tolerance)) + 1, LEAST_PLACES)
        self.closest = self.at([Fraction(f"{radius:.{places}e}") ** 2 for radius in self.radii])

    def _turned(self, code: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        """Each point's miss, the turn and the common radius, by weighted least squares: Procrustes' problem."""
        left, sizes, right = np.linalg.svd(code.T * weights @ self.points)
        turn, radius = left @ right, float(sizes.sum() / weights.sum())
        return np.linalg.norm(self.points / radius - code @ turn, axis=1), turn, radius

    def _placed(self, code: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        """Where least squares miss narrowly, Lawson's weights lessen the largest miss."""
        weights = np.ones(len(code))
        first = latest = self._turned(code, weights)
        for _ in range(min(MOST_ROUNDS, ROUND_ENTRIES // code.size)):
            if not self.tolerance < latest[0].max() < NARROWLY * self.tolerance:
                break
            weights = weights * latest[0] / (weights @ latest[0]) + LEAST_WEIGHT
            latest = self._turned(code, weights)
        return latest if latest[0].max() <= self.tolerance else first

    def at(self, radii: Vertex | list[Fraction]) -> Fit:
        shares = np.maximum([float(y) for y in (radii.y if isinstance(radii, Vertex) else radii)], 0)
        misses, turn, radius = self._placed(self.torus * np.sqrt(shares / shares.sum())[self.owners])
        exact_turn = fmpq_mat([[exact(entry) for entry in row] for row in turn.tolist()])
        placement = Placement(self.order.tolist(), exact_turn, exact(radius))
        return Fit(self.group, radii, placement, float(misses.max()), int(self.order[misses.argmax()]))

    def at_best_radii(self) -> Iterator[Fit]:
        """A group can have many best radii. If the first that are found do not fit, some near the points' own may."""
        best = best_vertex(self.group)
        yield self.at(best)
        own = 2 * (np.sin(self.angles[1:] / 2) ** 2 @ self.radii**2).min() ** 0.5
        for reach in sorted({max(self.closest.miss, NOISE), self.tolerance / 2}):
            if float(best.value) ** 0.5 - own <= 2 * reach:
                boxed = best_vertex(self.group, _box(self.radii, reach / self.group.length**0.5))
                with precision(best.precision):
                    is_as_good = boxed.value > best.value - best.value * SAME_VALUE
                if is_as_good:
                    yield self.at(boxed)

    def at_simple_radii(self) -> Iterator[Fit]:
        """Those whose squares are short fractions, such as equal radii."""
        used = self.radii > 0
        short = range(1, min(int((CHANCE / self.tolerance) ** 0.5), 1000) + 1)
        for denominator in sorted({*short, int(used.sum()), int(used[self.owners].sum())}):
            whole = np.round(self.radii**2 * denominator).astype(int)
            if whole[used].all() and np.linalg.norm(np.sqrt(whole / whole.sum()) - self.radii) <= self.tolerance:
                yield self.at([Fraction(int(weight)) for weight in whole])


def fits(action: Action, points: np.ndarray, tolerance: float) -> Iterator[Fit]:
    """Codes on which the group acts as it does on the points: at best radii, at simple ones, then at the closest.

    The points have a length of about 1, and the placements' radii are in that unit.
    """
    for shape in shapes_of(action, points, (tolerance, NOISE)):
        fitter = _Fitter(shape, points, tolerance)
        if fitter.closest.miss <= NARROWLY * tolerance:
            with suppress(BudgetError):
                yield from fitter.at_best_radii()
            yield from fitter.at_simple_radii()
        yield fitter.closest

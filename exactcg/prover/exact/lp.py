"""The best radii of one group: cvxpy and HiGHS find the vertex, and high precision settles its basis."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import lcm
from typing import SupportsFloat

import numpy as np
from flint import arb, fmpq

from ...checker.arithmetic.precision import precision
from ...checker.code.distance import WHOLE_CHORDS, grain_of
from ...groups.group import Group
from ..running.turns import alone
from .neighbours import Element, Neighbours
from .simplex import maximise

GROUPS_AN_LP, MAX_ROUNDS, MOST_GRAINS = 64, 50, 10**5
Limit = Sequence[int]
"""A constraint sum_j limit_j y_j >= 0 on the squared radii."""


def limit(length: int, j: int, side: int, end: Fraction) -> list[int]:
    """The share of y_j is at least `end` if the side is 1, and at most `end` if it is -1."""
    return [side * (end.denominator * (i == j) - end.numerator) for i in range(length)]


@dataclass(frozen=True)
class Vertex:
    """An optimal basis, with its values as midpoints at `precision` bits. The y and the weights each sum to 1."""

    group: Group
    elements: list[Element]
    limits: list[Limit]
    coordinates: list[int]
    y: list[arb]
    weights: list[arb]  # Those of the elements, then the multipliers of the limits.
    value: arb
    precision: int


def highs_radii(matrices: Sequence[np.ndarray]) -> list[tuple[list[float], float]]:
    """For each matrix, the y in the simplex that maximises the least entry of matrix @ y, and that entry.

    All go into one LP, since building it costs more than solving it. The list is empty if HiGHS gives up.
    """
    with alone():
        import cvxpy
        from scipy.sparse import block_diag

    # The solver's tolerances are absolute, and d^2 can be tiny.
    rows = block_diag([np.minimum(matrix / matrix.mean(axis=1).min(), 1e9) for matrix in matrices], "csr")
    heights, widths = zip(*(matrix.shape for matrix in matrices), strict=True)
    owners, totals = block_diag([np.ones((n, 1)) for n in heights]), block_diag([np.ones((1, n)) for n in widths])
    with alone(), warnings.catch_warnings(action="ignore"):
        y, least = cvxpy.Variable(sum(widths), nonneg=True), cvxpy.Variable(len(matrices))
        problem = cvxpy.Problem(cvxpy.Maximize(cvxpy.sum(least)), [rows @ y >= owners @ least, totals @ y == 1])
        with suppress(cvxpy.SolverError, ValueError):  # The second is how cvxpy reports a status of unknown.
            problem.solve(solver=cvxpy.HIGHS)
    if y.value is None or not np.allclose(totals @ y.value, 1, atol=0.01):  # At a limit, HiGHS may stop anywhere.
        return []
    parts = [part / part.sum() for part in np.split(np.maximum(y.value, 0), np.cumsum(widths)[:-1])]
    return [(part.tolist(), float((matrix @ part).min())) for matrix, part in zip(matrices, parts, strict=True)]


def _tight_elements(groups: Sequence[Neighbours]) -> list[list[Element]]:
    """The elements at the minimum distance at the radii that HiGHS finds, adding rows until none is violated."""
    elements = [own.more([1 / own.group.length] * own.group.length, limit=12 * own.group.length) for own in groups]
    unsettled = list(range(len(groups)))
    for _ in range(MAX_ROUNDS):
        solved = highs_radii([np.array([groups[i].row(g) for g in elements[i]]) for i in unsettled])
        attempted, unsettled = unsettled, []
        for i, (y, value) in zip(attempted, solved, strict=False):
            if value and (violated := groups[i].more(y, value * (1 - 2e-5), 4 * len(y))):
                elements[i] += violated
                unsettled.append(i)
            elif value:
                elements[i] = [g for g in elements[i] if groups[i].distance(y, g) <= value * (1 + 1e-5)]
        if not unsettled:
            break
    return elements


def working_precision(group: Group, digits: int, numbers: Sequence[int] = ()) -> int:
    return 8 * digits + 8 * group.modulus.bit_length() + 8 * max((n.bit_length() for n in numbers), default=0)


def best_vertices(groups: Sequence[Group], limits: Sequence[Limit] = (), digits: int = 50) -> Iterator[Vertex]:
    """For each group, a proposal for the best squared radii within `limits`, which some y must meet."""
    for start in range(0, len(groups), GROUPS_AN_LP):
        batch = [Neighbours(group) for group in groups[start : start + GROUPS_AN_LP]]
        for neighbours, active in zip(batch, _tight_elements(batch), strict=True):
            yield _refined(neighbours, active, limits, digits)


def best_vertex(group: Group, limits: Sequence[Limit] = (), digits: int = 50) -> Vertex:
    return next(best_vertices([group], limits, digits))


def _whole_weights(y: Sequence[arb]) -> list[int] | None:
    """Small whole numbers in the same proportion, if there seem to be any."""
    shares = [Fraction(float(weight)).limit_denominator(MOST_GRAINS) for weight in y]
    if not all(
        abs(weight * share.denominator - share.numerator) < 1e-100 for weight, share in zip(y, shares, strict=True)
    ):
        return None
    common = lcm(*(share.denominator for share in shares))
    return [int(share * common) for share in shares]


def _doubt(group: Group, value: SupportsFloat, weights: Sequence[int] | None) -> float:
    """The reach, for doubles, within which lie all elements that are nearer than one at `value`.

    Where the distances come in coarse steps it leaves out the ties, which can be very many.
    """
    grain = grain_of(group.modulus, list(weights)) if weights and group.modulus in WHOLE_CHORDS else 0
    return float(value) - 0.999 * float(grain) if grain * MOST_GRAINS > 1 else float(value) * (1 + 1e-9)


def _refined(neighbours: Neighbours, active: list[Element], limits: Sequence[Limit], digits: int) -> Vertex:
    """Solve on the active elements at high precision, and add any that the solution brings too near."""
    group = neighbours.group
    bits = working_precision(group, digits, [n for row in limits for n in row])
    sine = cache(lambda b: 4 * arb.sin_pi_fmpq(fmpq(b, group.modulus)) ** 2)
    with precision(bits):
        while True:
            columns = [*([sine(b) for b in g] for g in active), *([arb(n) for n in row] for row in limits)]
            x, prices = maximise(columns, [1] * len(active) + [0] * len(limits))
            value = arb(1 / sum(prices.values())).mid()
            y = [(prices.get(j, 0) * value).mid() for j in range(group.length)]
            rough, reach = [max(float(weight), 0.0) for weight in y], _doubt(group, value, _whole_weights(y))
            floor = value * (1 - arb(2) ** -(bits // 2))
            fresh = [g for g in neighbours.found.values() if g not in active and neighbours.distance(rough, g) <= reach]
            while not (violated := [g for g in fresh if sum(w * sine(b) for w, b in zip(y, g, strict=True)) < floor]):
                if not (fresh := neighbours.more(rough, reach, max(4 * group.length, 4 * len(fresh)))):
                    elements = [active[i] for i in x if i < len(active)]
                    tight = [limits[i - len(active)] for i in x if i >= len(active)]
                    weights = [(weight * value).mid() for weight in x.values()]
                    return Vertex(group, elements, tight, list(prices), y, weights, value, bits)
            active += violated


def nearest_element(group: Group, y: Sequence[int]) -> Element:
    """A proposal for the element nearest to the identity when the squared radii are in proportion to `y`."""
    neighbours, rough = Neighbours(group), [weight / sum(y) for weight in y]
    reach = neighbours.distance(rough, neighbours.more(rough, limit=1)[0])
    while nearer := neighbours.more(rough, _doubt(group, reach, y), max(64, 4 * len(neighbours.found))):
        reach = min(reach, neighbours.distance(rough, nearer[0]))
    close: dict[tuple[tuple[int, int], ...], Element] = {}  # One of those that differ only where the radii are equal.
    for steps, g in neighbours.found.items():
        if neighbours.distance(rough, steps) <= reach * (1 + 1e-9):
            close.setdefault(tuple(sorted(zip(y, steps, strict=True))), g)

    def distance(g: Element) -> arb:
        return arb(sum(w * arb.sin_pi_fmpq(fmpq(b, group.modulus)) ** 2 for w, b in zip(y, g, strict=True))).mid()

    with precision(working_precision(group, 50, y)):
        return min(close.values(), key=distance)

"""The best radii of one group: cvxpy and HiGHS find the vertex, and high precision settles its basis."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from flint import arb, ctx, fmpq

from ..groups.group import Group
from .neighbours import Element, Neighbours
from .simplex import maximise

Limit = Sequence[int]
"""A constraint sum_j limit_j y_j >= 0 on the squared radii."""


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


def highs_radii(rows: np.ndarray) -> tuple[list[float], float] | None:
    """Maximise the least entry of rows @ y over the simplex, in double precision. None if HiGHS gives up."""
    import cvxpy

    scale = rows.mean(axis=1).min()  # The solver's tolerances are absolute, and d^2 can be tiny.
    y, least = cvxpy.Variable(rows.shape[1], nonneg=True), cvxpy.Variable()
    problem = cvxpy.Problem(cvxpy.Maximize(least), [np.minimum(rows / scale, 1e9) @ y >= least, cvxpy.sum(y) == 1])
    try:
        with warnings.catch_warnings(action="ignore"):
            problem.solve(solver=cvxpy.HIGHS)
    except cvxpy.SolverError:
        return None
    if y.value is None:
        return None
    radii = np.maximum(y.value, 0) / np.maximum(y.value, 0).sum()
    return radii.tolist(), float((rows @ radii).min())


def _tight_elements(neighbours: Neighbours) -> list[Element]:
    """The elements at the minimum distance at the radii that HiGHS finds, adding rows until none is violated."""
    length = neighbours.group.length
    elements = neighbours.more([1 / length] * length, limit=12 * length)
    for _ in range(50):
        if (solved := highs_radii(np.array([neighbours.row(g) for g in elements]))) is None or not solved[1]:
            break
        y, value = solved
        if not (violated := neighbours.more(y, value * (1 - 1e-6), 4 * length)):
            return [g for g in elements if neighbours.distance(y, g) <= value * (1 + 1e-5)]
        elements += violated
    return elements


def working_precision(group: Group, digits: int, numbers: Sequence[int] = ()) -> int:
    return 8 * digits + 8 * group.modulus.bit_length() + 8 * max((n.bit_length() for n in numbers), default=0)


def best_vertex(group: Group, limits: Sequence[Limit] = (), digits: int = 50) -> Vertex:
    """A proposal for the best squared radii within `limits`, which some y must meet."""
    neighbours, precision = Neighbours(group), working_precision(group, digits, [n for row in limits for n in row])
    active, sine = _tight_elements(neighbours), cache(lambda b: 4 * arb.sin_pi_fmpq(fmpq(b, group.modulus)) ** 2)
    with ctx.workprec(precision):
        while True:
            columns = [*([sine(b) for b in g] for g in active), *([arb(n) for n in row] for row in limits)]
            x, prices = maximise(columns, [1] * len(active) + [0] * len(limits))
            value = arb(1 / sum(prices.values())).mid()
            y = [(prices.get(j, 0) * value).mid() for j in range(group.length)]
            rough, reach = [max(float(weight), 0.0) for weight in y], float(value) * (1 + 1e-9)
            floor = value * (1 - arb(2) ** -(precision // 2))
            fresh = [g for g in neighbours.found.values() if g not in active and neighbours.distance(rough, g) <= reach]
            while not (violated := [g for g in fresh if sum(w * sine(b) for w, b in zip(y, g, strict=True)) < floor]):
                if not (fresh := neighbours.more(rough, reach, 4 * group.length)):
                    elements = [active[i] for i in x if i < len(active)]
                    tight = [limits[i - len(active)] for i in x if i >= len(active)]
                    weights = [(weight * value).mid() for weight in x.values()]
                    return Vertex(group, elements, tight, list(prices), y, weights, value, precision)
            active += violated


def nearest_element(group: Group, y: Sequence[int]) -> Element:
    """A proposal for the element nearest to the identity when the squared radii are in proportion to `y`."""
    neighbours, rough = Neighbours(group), [weight / sum(y) for weight in y]
    reach = neighbours.distance(rough, neighbours.more(rough, limit=1)[0])
    while nearer := neighbours.more(rough, reach * (1 + 1e-9)):
        reach = min(reach, neighbours.distance(rough, nearer[0]))

    def distance(g: Element) -> arb:
        return arb(sum(w * arb.sin_pi_fmpq(fmpq(b, group.modulus)) ** 2 for w, b in zip(y, g, strict=True))).mid()

    with ctx.workprec(working_precision(group, 50, y)):
        return min(neighbours.found.values(), key=distance)

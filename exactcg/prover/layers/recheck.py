"""The second opinion on a code in layers: measure in mpmath, within each layer and across them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...checker.certificate.schema import Json
from ...checker.errors import InternalError
from ...groups.group import Group
from ..exact.neighbours import Neighbours
from ..exact.recheck import applied, blocks, context, initial_vector, orbit

ALL_POINTS, NEAREST = 2000, 6
Vector = list[Any]


def _others(mp: Any, layer: Json, start: Vector, square: float, whole: bool) -> list[Vector]:
    """The other points of a layer: all of them, or those nearest to its initial vector."""
    group = Group.of(layer["modulus"], layer["generators"])
    if whole or layer["points"] == 1:
        return orbit(mp, group, start)[1:]
    nearest = Neighbours(group).more([float(radius) ** 2 for radius in layer["radii"]], 1.1 * square, NEAREST)
    return [applied(mp, blocks(mp, group, element), start) for element in nearest]


def _close_pairs(points: Sequence[Vector], square: float) -> Iterator[tuple[int, int]]:
    """The pairs that floating point cannot put well beyond the distance."""
    floats = np.array(points, float)
    for k in range(len(floats)):
        for i in np.flatnonzero(floats[:k] @ floats[k] > 1 - 0.5001 * square - 1e-12).tolist():
            yield i, k


def recheck_layers(layers: Sequence[Json], square: Fraction) -> None:
    """Raise unless the points have norm 1 and are the distance apart, to within the last places of the radii.

    A small code is built whole, and all its pairs are measured. Of a large one, each initial vector is measured
    against its nearest neighbours in its own layer, and against the other initial vectors, which are the nearest
    points of the other tori.
    """
    places = min(len(radius) for layer in layers for radius in layer["radii"]) - 2
    mp = context(places + 10)
    least, tolerance = mp.sqrt(mp.mpf(square.numerator) / square.denominator), mp.mpf(10) ** (2 - places)
    whole = sum(layer["points"] for layer in layers) <= ALL_POINTS

    def measure(first: Vector, second: Vector, where: str) -> None:
        difference = [a - b for a, b in zip(first, second, strict=True)]
        if (measured := mp.sqrt(mp.fdot(difference, difference))) < least - tolerance:
            raise InternalError(f"mpmath measures {measured} {where}, under the distance {least}")

    points: list[Vector] = []
    numbers: list[int] = []
    for number, layer in enumerate(layers, 1):
        start = initial_vector([mp.mpf(radius) for radius in layer["radii"]], 0)
        others = _others(mp, layer, start, float(square), whole)
        if any(abs(mp.fdot(point, point) - 1) > tolerance for point in [start, *others]):
            raise InternalError(f"mpmath finds a point of layer {number} off the unit sphere")
        for point in others:
            measure(start, point, f"in layer {number}")
        points += [start, *others] if whole else [start]
        numbers += [number] * (len(points) - len(numbers))
    for i, k in _close_pairs(points, float(square)):
        if numbers[i] != numbers[k]:
            measure(points[i], points[k], f"between layers {numbers[i]} and {numbers[k]}")

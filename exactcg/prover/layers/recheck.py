"""The second opinion on a code in layers: measure in mpmath, within each layer and across them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from ...checker.certificate.schema import Json
from ...checker.errors import InternalError
from ...groups.group import Group
from ..exact.neighbours import Neighbours
from ..exact.recheck import applied, blocks, context, initial_vector, orbit

ALL_POINTS, NEAREST = 2000, 6
Vector = list[Any]


def _others(mp: Any, layer: Json, signs: int, start: Vector, square: float, whole: bool) -> list[Vector]:
    """The other points of a layer: all of them, or those nearest to its initial vector."""
    group = Group.of(layer["modulus"], layer["generators"], signs)
    if whole or layer["points"] == 1:
        return orbit(mp, group, start)[1:]
    nearest = Neighbours(group).more([float(radius) ** 2 for radius in layer["radii"]], 1.1 * square, NEAREST)
    return [applied(mp, blocks(mp, group, element), start) for element in nearest]


def _shape(layer: Json, signs: int) -> tuple[Any, ...]:
    """It is the same for layers that differ by a permutation of their planes and of their lines."""
    coordinates = list(zip(layer["radii"], *layer["generators"], strict=True))
    planes = len(coordinates) - signs
    return layer["modulus"], *sorted(coordinates[:planes]), None, *sorted(coordinates[planes:])


def _pairing(first: Sequence[Any], second: Sequence[Any]) -> tuple[Any, ...]:
    """It fixes the distance of two vectors."""
    return tuple(sorted(zip(first, second, strict=True)))


def _close_pairs(floats: np.ndarray, square: float) -> Iterator[tuple[int, int]]:
    """The pairs that floating point cannot put well beyond the distance."""
    for k in range(len(floats)):
        for i in np.flatnonzero(floats[:k] @ floats[k] > 1 - 0.5001 * square - 1e-12).tolist():
            yield i, k


class _Ruler:
    """It measures to within the last places of the radii."""

    def __init__(self, layers: Sequence[Json], square: Fraction, signs: int) -> None:
        places = min(len(radius) for layer in layers for radius in layer["radii"]) - 2
        self.mp = mp = context(places + 10)
        self.least, self.tolerance = mp.sqrt(mp.mpf(square.numerator) / square.denominator), mp.mpf(10) ** (2 - places)
        self.square, self.signs, self.number = float(square), signs, cache(mp.mpf)

    def start(self, layer: Json) -> Vector:
        return initial_vector([self.number(radius) for radius in layer["radii"]], self.signs)

    def measure(self, first: Vector, second: Vector, where: str) -> None:
        difference = [a - b for a, b in zip(first, second, strict=True) if a is not b]
        if (measured := self.mp.sqrt(self.mp.fdot(difference, difference))) < self.least - self.tolerance:
            raise InternalError(f"mpmath measures {measured} {where}, under the distance {self.least}")

    def points_of(self, layer: Json, number: int, whole: bool) -> list[Vector]:
        """The initial vector and the others, measured from it."""
        start = self.start(layer)
        others = _others(self.mp, layer, self.signs, start, self.square, whole)
        if any(abs(self.mp.fdot(point, point) - 1) > self.tolerance for point in [start, *others]):
            raise InternalError(f"mpmath finds a point of layer {number} off the unit sphere")
        for point in others:
            self.measure(start, point, f"in layer {number}")
        return [start, *others]


def _recheck_whole(layers: Sequence[Json], ruler: _Ruler) -> None:
    orbits = [ruler.points_of(layer, number, True) for number, layer in enumerate(layers, 1)]
    points = [point for points in orbits for point in points]
    numbers = [number for number, points in enumerate(orbits, 1) for _ in points]
    names: dict[Any, int] = {}  # Of the entries. On sign lines they are few, and ties are many.
    named = [[names.setdefault(entry, len(names)) for entry in point] for point in points]
    measured = set()
    for i, k in _close_pairs(np.array(points, float), ruler.square):
        if numbers[i] != numbers[k] and (pairing := _pairing(named[i], named[k])) not in measured:
            ruler.measure(points[i], points[k], f"between layers {numbers[i]} and {numbers[k]}")
            measured.add(pairing)


def _recheck_nearest(layers: Sequence[Json], ruler: _Ruler) -> None:
    measured = set()
    for number, layer in enumerate(layers, 1):
        if (shape := _shape(layer, ruler.signs)) not in measured:
            ruler.points_of(layer, number, False)
            measured.add(shape)
    for i, k in _close_pairs(np.array([layer["radii"] for layer in layers], float), ruler.square):
        if (pairing := _pairing(layers[i]["radii"], layers[k]["radii"])) not in measured:
            ruler.measure(ruler.start(layers[i]), ruler.start(layers[k]), f"between layers {i + 1} and {k + 1}")
            measured.add(pairing)


def recheck_layers(layers: Sequence[Json], square: Fraction, signs: int = 0) -> None:
    """Raise unless the points have norm 1 and are the distance apart, to within the last places of the radii.

    A small code is built whole, and all its pairs are measured. Of a large one, each initial vector is measured
    against its nearest neighbours in its own layer, and against the other initial vectors, which are the nearest
    points of the other tori. What differs only by a permutation of the coordinates is measured once.
    """
    is_small = sum(layer["points"] for layer in layers) <= ALL_POINTS
    (_recheck_whole if is_small else _recheck_nearest)(layers, _Ruler(layers, square, signs))

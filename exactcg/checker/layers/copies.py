"""A layer that is an earlier one with its coordinates permuted (layers.md, section 3)."""

import json
from typing import NamedTuple

from ..arithmetic.meter import Meter
from ..code.records import Numbers
from .layer import Torus, check_layer, check_lengths, torus_of
from .records import Layer, LayersStatement, signs_of


class Shape(NamedTuple):
    """All that the certificate has of a layer, but for the order of its planes and of its lines."""

    modulus: int
    points: int
    group: tuple[int, ...]
    planes: tuple[str, ...]
    lines: tuple[str, ...]


def _coordinates(layer: Layer, squared_radii: Numbers) -> list[str]:
    """For each coordinate, its number, its decimal and its column of the generators.

    They are kept as text, which takes far less memory. Equal texts stand for equal values.
    """
    columns = zip(*layer.generators, strict=True)
    return [json.dumps(parts) for parts in zip(squared_radii, layer.radii, columns, strict=True)]


def _shape(layer: Layer, coordinates: list[str], signs: int) -> Shape:
    count = len(coordinates) - signs
    planes = tuple(sorted(coordinates[:count]))
    lines = tuple(sorted(coordinates[count:]))
    return Shape(layer.modulus, layer.points, tuple(layer.group), planes, lines)


class Originals:
    """The layers of one statement that have passed `check_layer`."""

    def __init__(self, statement: LayersStatement, meter: Meter) -> None:
        self.statement = statement
        self.meter = meter
        self.positive: dict[Shape, set[str]] = {}  # The coordinates of each that have r_j > 0.

    def check(self, layer: Layer, squared_radii: Numbers) -> Torus:
        """Lemma 2: all that `check_layer` proves, without its work for a copy."""
        check_lengths(self.statement, layer, squared_radii)
        coordinates = _coordinates(layer, squared_radii)
        shape = _shape(layer, coordinates, signs_of(self.statement))
        if shape not in self.positive:
            torus = check_layer(self.statement, layer, squared_radii, self.meter)
            self.positive[shape] = {coordinates[j] for j in torus.support}
            return torus
        positive = self.positive[shape]
        support = frozenset(j for j, text in enumerate(coordinates) if text in positive)
        return torus_of(layer, squared_radii, support)

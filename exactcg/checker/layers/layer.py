"""One layer: its order, its own distance and its radii (layers.md, section 2)."""

from typing import NamedTuple

from flint import fmpq

from ..arithmetic.meter import Meter
from ..arithmetic.reals import ZERO
from ..code.distance import Size, check_reached
from ..code.given_distance import distance_value
from ..code.records import GivenGroup, Numbers
from ..code.statement import rounds_to
from ..errors import require
from .records import Layer, LayersStatement


class Torus(NamedTuple):
    """The radii r of a layer that has been checked."""

    modulus: int
    squared_radii: Numbers  # None is negative, and r_j^2 is number j over their positive sum.
    support: frozenset[int]  # The planes j with r_j > 0.
    upper: list[fmpq]  # r_j <= upper[j] <= r_j + 10^-30.


def _above(decimal: str) -> fmpq:
    """The decimal plus half a unit in its last place."""
    places = len(decimal) - 2
    return fmpq(2 * int(decimal.replace(".", "")) + 1, 2 * 10**places)


def check_layer(
    statement: LayersStatement, layer: Layer, squared_radii: Numbers, meter: Meter
) -> Torus:
    """The orbit has `layer.points` points, at least D apart, and is as the statement says."""
    size = Size(layer.points, statement.dim, layer.modulus)
    value = distance_value(size, statement.squared_distance, meter)
    rotations = GivenGroup(signs=0, generators=layer.generators)
    group, y = check_reached(value, rotations, squared_radii)
    require(layer.group == group.invariants(), "the group is not the one named")

    require(len(layer.radii) == len(y), "there is not one radius for each plane")
    total = sum(y, ZERO)
    for radius, y_j in zip(layer.radii, y, strict=True):
        require(rounds_to(value.reals, radius, y_j, y_j, total), "a radius's digits are wrong")

    support = frozenset(j for j, y_j in enumerate(y) if value.reals.sign(y_j) > 0)
    return Torus(layer.modulus, squared_radii, support, [_above(radius) for radius in layer.radii])

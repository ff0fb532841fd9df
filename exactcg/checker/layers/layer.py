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
from .records import Layer, LayersStatement, signs_of


class Torus(NamedTuple):
    """The radii r of a layer that has been checked."""

    modulus: int
    squared_radii: Numbers  # None is negative, and r_j^2 is number j over their positive sum.
    support: frozenset[int]  # The coordinates j with r_j > 0.
    upper: list[fmpq]  # r_j <= upper[j] <= r_j + 10^-30.


def _above(decimal: str) -> fmpq:
    """The decimal plus half a unit in its last place."""
    places = len(decimal) - 2
    return fmpq(2 * int(decimal.replace(".", "")) + 1, 2 * 10**places)


def torus_of(layer: Layer, squared_radii: Numbers, support: frozenset[int]) -> Torus:
    return Torus(layer.modulus, squared_radii, support, [_above(radius) for radius in layer.radii])


def check_lengths(statement: LayersStatement, layer: Layer, squared_radii: Numbers) -> None:
    """Each list of the layer has one entry for each coordinate."""
    signs = signs_of(statement)
    planes, rest = divmod(statement.dim - signs, 2)
    require(planes >= 0 and rest == 0, f"R^{statement.dim} is not planes and {signs} sign lines")
    length = planes + signs
    lengths = {len(generator) for generator in layer.generators}
    require(lengths == {length}, f"the generators do not act on R^{statement.dim}")
    require(len(layer.radii) == length, "there is not one radius for each coordinate")
    require(len(squared_radii) == length, "a squared radius is missing or extra")


def _idle_lines(signs: int, layer: Layer, squared_radii: Numbers) -> int:
    """1 if the last coordinate is a sign line of radius 0 that nothing moves, and else 0."""
    is_still = all(generator[-1] == 0 for generator in layer.generators)
    is_empty = len(squared_radii[-1]) == 0
    return 1 if signs > 0 and is_still and is_empty else 0


def check_layer(
    statement: LayersStatement, layer: Layer, squared_radii: Numbers, meter: Meter
) -> Torus:
    """The orbit has `layer.points` points, at least D apart, and is as the statement says.

    It needs `check_lengths`. An idle line is left out, so that it costs nothing.
    """
    signs = signs_of(statement)
    idle = _idle_lines(signs, layer, squared_radii)
    in_use = len(squared_radii) - idle
    size = Size(layer.points, statement.dim - idle, layer.modulus)
    value = distance_value(size, statement.squared_distance, meter)
    given = GivenGroup(signs - idle, [generator[:in_use] for generator in layer.generators])
    checked = check_reached(value, given, squared_radii[:in_use])
    require(layer.group == checked.group.invariants(), "the group is not the one named")

    y = checked.y + [ZERO] * idle
    total = sum(y, ZERO)
    for radius, y_j in zip(layer.radii, y, strict=True):
        require(rounds_to(value.reals, radius, y_j, y_j, total), "a radius's digits are wrong")

    support = frozenset(j for j, y_j in enumerate(y) if value.reals.sign(y_j) > 0)
    return torus_of(layer, squared_radii, support)

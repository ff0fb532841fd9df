"""What a certificate of the kind `layers` holds (docs/reference/certificate-format-2.md, -4.md)."""

from dataclasses import dataclass
from typing import Annotated

from ..code.given_distance import SquaredDistance
from ..code.records import FEW, MAX_DIGITS, MAX_DIM, Heading, Modulus, Numbers, Row, Rows

MAX_LAYERS = 1 << 15
LAYERS = range(1, MAX_LAYERS + 1)

Count = Annotated[int, range(1, 10**MAX_DIGITS)]


@dataclass(frozen=True)
class Layer:
    """One orbit of a group, on the flat torus with these radii."""

    points: Count
    group: Row
    modulus: Modulus
    generators: Rows
    radii: Annotated[list[str], FEW]


@dataclass(frozen=True)
class LayersStatement(Heading):
    """Version 2: every coordinate is a plane."""

    points: Count
    dim: Annotated[int, range(2, MAX_DIM + 1, 2)]
    squared_distance: SquaredDistance
    layers: Annotated[list[Layer], LAYERS]


@dataclass(frozen=True)
class SignedLayersStatement(LayersStatement):
    """Version 4: in every layer, the last `signs` coordinates are sign lines."""

    dim: Annotated[int, range(1, MAX_DIM + 1)]
    signs: Annotated[int, range(1, MAX_DIM + 1)]


def signs_of(statement: LayersStatement) -> int:
    return statement.signs if isinstance(statement, SignedLayersStatement) else 0


@dataclass(frozen=True)
class LayersProof:
    """For each layer, numbers over its modulus. Its squared radii are these over their sum."""

    squared_radii: Annotated[list[Numbers], LAYERS]

"""What a certificate of the kind `optimum` holds (docs/reference/certificate-format.md)."""

from dataclasses import dataclass
from typing import Annotated, Literal

from ..code.records import (
    AT_LEAST_ONE,
    Code,
    Enclosure,
    Family,
    GivenGroup,
    Row,
    Statement,
    Witness,
)

MAX_POINTS = 1 << 31
MAX_SEARCH_DIM = 128
MAX_PACKET = 1 << 16


@dataclass(frozen=True)
class Tie(GivenGroup):
    """A group that `map` carries onto the group of the code with this number."""

    code: int
    map: Row


@dataclass(frozen=True)
class NearCase(GivenGroup):
    """A group that is below the optimum by too little for an integer witness."""

    witness: Witness


@dataclass(frozen=True)
class OptimumStatement(Statement):
    points: Annotated[int, range(2, MAX_POINTS + 1)]
    dim: Annotated[int, range(1, MAX_SEARCH_DIM + 1)]
    family: Family
    witnesses: Literal["stored", "streamed"]


@dataclass(frozen=True)
class LargeOptimumStatement(OptimumStatement):
    """Version 2: an optimum with too many points for the sweep's integer witnesses."""

    points: Annotated[int, range((1 << 24) + 1, (1 << 41) + 1)]
    dim: Annotated[int, range(4, 10)]
    witnesses: Literal["streamed"]


@dataclass(frozen=True)
class OptimumProof:
    value: Enclosure
    codes: Annotated[list[Code], AT_LEAST_ONE]
    ties: list[Tie]
    near: list[NearCase]


@dataclass(frozen=True)
class Packet:
    """A line with the compressed integer witnesses of so many candidates."""

    candidates: Annotated[int, range(1, MAX_PACKET + 1)]
    data: str


@dataclass(frozen=True)
class End:
    end: Literal[True]

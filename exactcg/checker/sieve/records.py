"""What an optimum of version 3 holds (docs/reference/certificate-format-3.md)."""

from dataclasses import dataclass
from typing import Annotated, Literal

from ..code.records import AT_LEAST_ONE, Code, Enclosure
from ..sweep.records import OptimumStatement
from .characters import MAX_DIM, MAX_ORDER


@dataclass(frozen=True)
class SiftedStatement(OptimumStatement):
    """An optimum that names none of the sweep's candidates, so that only the sieve can prove it."""

    points: Annotated[int, range(2, MAX_ORDER + 1)]
    dim: Annotated[int, range(1, MAX_DIM + 1)]
    witnesses: Literal["streamed"]
    ties_complete: bool  # Whether every group that attains the optimum is a copy of a listed one.


@dataclass(frozen=True)
class SiftedProof:
    value: Enclosure
    codes: Annotated[list[Code], AT_LEAST_ONE]

"""What the kinds `bound` and `interval` hold (docs/reference/certificate-format-2.md)."""

from dataclasses import dataclass
from typing import Annotated, Literal

from ..code.records import FEW, MAX_DIGITS, CodeProof, CodeStatement, Family, Heading

MAX_DEGREE = 128
NAMES = {"rankin": "Rankin's bound", "delsarte": "Delsarte's bound", "torus": "the torus bound"}

Positive = Annotated[int, range(1, 10**MAX_DIGITS)]


@dataclass(frozen=True)
class Argument:
    """Why a bound holds. Only Delsarte's has a polynomial, given from the highest power down."""

    method: Literal["rankin", "delsarte", "torus"]
    polynomial: Annotated[list[int], range(2, MAX_DEGREE + 2)] | None


@dataclass(frozen=True)
class Bound:
    """d^2 <= numerator / denominator."""

    numerator: Positive
    denominator: Positive
    argument: Argument


@dataclass(frozen=True)
class BoundStatement(Heading):
    points: Annotated[int, range(2, 10**MAX_DIGITS)]
    dim: Annotated[int, FEW[1:]]
    family: Family
    upper_bound: str


@dataclass(frozen=True)
class BoundProof:
    bound: Bound


@dataclass(frozen=True)
class IntervalStatement(CodeStatement):
    family: Family
    upper_bound: str
    optimal: bool


@dataclass(frozen=True)
class IntervalProof(CodeProof):
    bound: Bound

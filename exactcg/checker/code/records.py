"""What a certificate holds of one code (docs/reference/certificate-format.md).

A record is only what the file says. Nothing in it is known to be true until it has been checked.
"""

from dataclasses import dataclass
from typing import Annotated, Literal

FORMAT = "exactcg certificate"
MAX_DIGITS = 1000
MAX_DIM = 256
MAX_DEGREE = 64
MAX_MODULUS = 1 << 512

FEW = range(MAX_DIM + 1)
AT_LEAST_ONE = range(1, 1 << 63)

Row = Annotated[list[int], FEW]
Rows = Annotated[list[Row], FEW]
Number = Annotated[list[Annotated[list[int], (2,)]], range(1 << 16)]
"""Pairs [e, c], which stand for the sum of c * 2 cos(2 pi e / N)."""
Numbers = Annotated[list[Number], FEW]
Modulus = Annotated[int, range(2, MAX_MODULUS + 1)]
Family = Literal["all", "rotation", "cyclic"]


@dataclass(frozen=True)
class GivenGroup:
    """The last `signs` entries of each generator belong to sign lines."""

    signs: int
    generators: Rows

    @property
    def name(self) -> str:
        return str((self.signs, self.generators))


@dataclass(frozen=True)
class Witness:
    """The g_i and w_i of Lemma 1."""

    elements: Rows
    weights: Numbers


@dataclass(frozen=True)
class Code(GivenGroup):
    """A group with radii that reach the distance, and a witness that it goes no further."""

    squared_radii: Numbers
    witness: Witness


@dataclass(frozen=True)
class Enclosure:
    """low / scale <= d^2 <= high / scale."""

    low: Number
    high: Number
    scale: Number


@dataclass(frozen=True)
class Heading:
    """What the first line of every certificate has."""

    format: Literal["exactcg certificate"]
    version: int
    kind: str


@dataclass(frozen=True)
class Statement(Heading, GivenGroup):
    """What is said of one code."""

    points: Annotated[int, range(2, 10**MAX_DIGITS)]
    dim: Annotated[int, FEW[1:]]
    modulus: Modulus
    group: Row
    distance: str
    radii: Annotated[list[str], FEW]
    span: int
    exact: bool
    minimal_polynomial: Annotated[list[int], range(2, MAX_DEGREE + 2)] | None
    closed_form: str | None


@dataclass(frozen=True)
class CodeStatement(Statement):
    best_radii: bool


@dataclass(frozen=True)
class CodeProof:
    value: Enclosure
    codes: Annotated[list[Code], (1,)]

"""What a claims table says, once read."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

Expression = Fraction | tuple[Any, ...]
"""A real algebraic number as a tree: a `Fraction`; `(op, a, b)` with op one of `+ - * /`; `("sqrt", a)`;
`("pow", a, n)` with an int n >= 0; or `("cos", q)`, which is cos(pi q) for a `Fraction` q."""


@dataclass(frozen=True)
class Figure:
    """A number as printed."""

    text: str
    value: Expression
    unit: Fraction | None
    """One unit in the last printed place (1 for a bare whole number), or None for an exact expression."""


@dataclass(frozen=True)
class Claim:
    """One row of a table. A cell that the row leaves out is None."""

    place: str
    """Where the row stands, such as `table.csv, line 3`."""
    points: int
    dim: int
    family: str = "all"
    claim: str = "optimum"
    distance: Figure | None = None
    squared_distance: Figure | None = None
    radii: tuple[Figure, ...] | Literal["equal"] | None = None
    group: tuple[int, ...] | None = None
    """The orders of the cyclic factors, as printed."""
    generators: tuple[tuple[int, ...], ...] | None = None
    modulus: int | None = None
    """The modulus of the generators, where it is not `points`."""
    bound: Figure | None = None


@dataclass(frozen=True)
class Source:
    """Everything read from one file."""

    path: str
    sha256: str
    claims: tuple[Claim, ...]
    unchecked: tuple[str, ...]
    """One sentence for each table, column or row that was passed over, with its place."""

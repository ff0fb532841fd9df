"""What a claims table says, once read."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, get_args

from ..options import ClaimKind
from .meaning import Choice, Meaning

Expression = Fraction | tuple[Any, ...]
"""A real algebraic number as a tree: a `Fraction`; `(op, a, b)` with op one of `+ - * /`; `("sqrt", a)`;
`("pow", a, n)` with an int n >= 0; or `("cos", q)`, which is cos(pi q) for a `Fraction` q."""

CLAIM_KINDS = get_args(ClaimKind)
MEASURES = ("distance", "squared_distance", "angle_degrees", "angle_radians", "cosine")
"""The fields that say how far apart the points are."""


@dataclass(frozen=True)
class Figure:
    """A number as printed."""

    text: str
    value: Expression
    unit: Fraction | None
    """One unit in the last printed place (1 for a bare whole number), or None for an exact expression."""
    squared: bool = field(default=False, repr=False)
    """Whether this stands among the radii, and is the square of one."""
    loose: bool = field(default=False, repr=False)
    """Whether it has more places than are compared. It then holds within one `unit` either way."""


@dataclass(frozen=True)
class Claim:
    """One code of a table. A cell that the row leaves out is None."""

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
    angle_degrees: Figure | None = None
    angle_radians: Figure | None = None
    cosine: Figure | None = None
    unread: str = ""
    """Why the row cannot be certified as it was read, if columns that were not understood may hold its claim."""
    other_bound: str = field(default="", compare=False)
    """Why the bound may be another than the one that exactcg knows, with the flags that settle it."""
    any_bound: bool = field(default=False, compare=False)
    """Whether nothing suggests which bound it is, so that it may claim only to be one."""
    not_optimal: bool = False
    """Whether the row answers "no" to "Optimal?"."""
    noncyclic: bool = False
    """Whether the row says that its group is not cyclic."""
    meaning: Meaning | None = field(default=None, compare=False, repr=False)
    """What else the row may mean. Its other fields are those of the likeliest meaning."""
    dim_inferred: bool = field(default=False, compare=False)
    """Whether nothing states the dimension, which is then twice the number of radii."""

    @property
    def measures(self) -> dict[str, Figure]:
        return {name: figure for name in MEASURES if (figure := getattr(self, name))}

    @property
    def squared_radii(self) -> bool:
        return isinstance(self.radii, tuple) and self.radii[0].squared


@dataclass(frozen=True)
class Omission:
    """Something in the file that is part of no claim."""

    kind: str
    """One of table, column, row, note, file and key."""
    sentence: str
    blocking: bool = False
    """Whether it may well hold claims, so that the file cannot be certified without it."""


@dataclass
class Reading:
    """One table as it is printed, and what it was taken for."""

    place: str
    title: str
    cells: list[list[str]]
    columns: list[tuple[str, str]] = field(default_factory=list)
    """The name of each column, and the field that it was taken for or "not checked"."""
    dimension: list[str] = field(default_factory=list)
    """Where the dimension came from."""
    taken: list[str] = field(default_factory=list)
    """What else was concluded: the table's shape, and what its words say."""
    marks: list[tuple[int, int, int, str]] = field(default_factory=list)
    """For each cell of a claim: its row, its column, the claim's index in the file, and the field."""
    head: list[int] = field(default_factory=list)
    """The rows of the header."""
    number: int = 0
    """Its number among the tables of all the files, from 1."""
    meaning: tuple[tuple[str, Choice], ...] = ()
    doubts: tuple[str, ...] = ()
    keys: tuple[tuple[str, str, str], ...] = ()
    """For each column: the name by which `--column` means it alone, its field, and what the caller gave for it."""

    def taken_as(self, *, sources: bool = False) -> str:
        """Say what it was taken to claim. Radii are named only where they may be squares."""
        parts = [(name, each) for name, each in self.meaning if name != "radii" or each.values[1:]]
        return ", ".join(f"{name} {each.text(source=sources)}" for name, each in parts)

    @property
    def sentence(self) -> str:
        columns = ", ".join(f"'{name}' {'as ' * (taken != 'not checked')}{taken}" for name, taken in self.columns)
        return "; ".join(
            [columns, "dimension from " + " and ".join(self.dimension), *self.taken, self.taken_as(sources=True)]
        ).strip("; ")


@dataclass(frozen=True)
class Source:
    """Everything read from one file."""

    path: str
    sha256: str
    claims: tuple[Claim, ...]
    omissions: tuple[Omission, ...]
    tables: tuple[Reading, ...] = ()
    included: tuple[tuple[str, str], ...] = ()
    """The path and the SHA-256 of each file that this one includes."""

    @property
    def unchecked(self) -> tuple[str, ...]:
        """One sentence for each table, column or row that was passed over, with its place."""
        return tuple(omission.sentence for omission in self.omissions)

"""One row of cells as a claim."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from exactcg.checker.candidates import FAMILIES
from exactcg.checker.errors import InputError
from exactcg.tables import limits
from exactcg.tables.columns import Columns
from exactcg.tables.figures import parse_figure, parse_integer
from exactcg.tables.grid import PlacedError, Row, Shown, Table
from exactcg.tables.groups import parse_group
from exactcg.tables.markup import plain, unmarked
from exactcg.tables.model import Claim, Figure
from exactcg.tables.text import quote
from exactcg.tables.vectors import parse_generators, parse_radii, parse_radius

T = TypeVar("T")
_BLANK = re.compile(r"-{0,3}|n/?a|null|none", re.IGNORECASE)


@dataclass
class Context:
    """What the caller and the table say of the rows."""

    path: str
    dim: int | None
    family: str | None
    decimal_mark: str | None = None
    titled: frozenset[int] = frozenset()
    """The dimensions that the caption or the section names."""
    above: int | None = None
    """The last entry of the dimension column."""


def blank(text: str) -> bool:
    """Tell whether a cell prints nothing, or a sign for nothing."""
    try:
        return not text[:1].isdigit() and _BLANK.fullmatch(plain(text)) is not None
    except InputError:
        return False


class RowReader:
    """Reads the cells of one row, and names the cell in every error."""

    def __init__(self, table: Table, columns: Columns, row: Row, context: Context) -> None:
        self.table, self.columns, self.row, self.context = table, columns, row, context

    def claim(self, unfinished: str = "") -> Claim:
        """Return the row's claim. `unfinished` holds the generators that a further line was taken to continue."""
        points = self.integer("points", 2)
        if points is None:
            raise self.error("points", "the number of points is missing")
        modulus = self.integer("modulus", 2) or points
        radii, generators = self.radii(), self.read("generators", _generators)
        if unfinished:
            earlier = self.read("generators", lambda _: parse_generators(unfinished)) or ()
            if math.prod(modulus // math.gcd(modulus, *generator) for generator in earlier) >= points:
                raise self.error("generators", "the next row may continue these generators or give another code")
        length = len(generators[0]) if generators else len(radii) if isinstance(radii, tuple) else None
        if isinstance(radii, tuple) and len(radii) != length:
            raise self.error("radii", f"there are {len(radii)} radii, but a generator has {length} entries")
        dim = self.dimension(length, "generators" if generators else "radii")
        for generator in generators or ():
            for entry in generator[dim - len(generator) :]:
                if 2 * entry % modulus:
                    cause = (
                        f"in dimension {dim} the entry {entry} is on a sign line, and must be 0 or half of {modulus}"
                    )
                    raise self.error("generators", cause)
        family = self.word("family", FAMILIES) or self.context.family or "all"
        if family == "rotation" and dim % 2:
            raise self.error("family", f"the family rotation needs an even dimension, not {dim}")
        if dim == 1 and points != 2:
            raise self.error("points", f"dimension 1 has room for 2 points, not {points}")
        return Claim(
            place=f"{self.context.path}, {self.table.place(self.row)}",
            points=points,
            dim=dim,
            family=family,
            claim=self.word("claim", ("optimum", "achieved")) or "optimum",
            distance=self.cell("distance", parse_figure),
            squared_distance=self.cell("squared_distance", parse_figure),
            radii=radii,
            group=self.cell("group", lambda text: (points,) if _word(text) == "cyclic" else parse_group(text)),
            generators=generators,
            modulus=None if modulus == points else modulus,
            bound=self.cell("bound", parse_figure),
        )

    def dimension(self, length: int | None, vector: str) -> int:
        """Settle the dimension, given the number of entries in the field `vector`."""
        context, signs, dim = self.context, self.integer("signs", 0), self.integer("dim", 1)
        titled = " and ".join(map(str, sorted(context.titled)))
        if dim is not None:
            context.above = dim
            if context.dim not in (None, dim):
                raise self.error("dim", f"the row has dimension {dim}, but dimension {context.dim} was asked for")
        elif context.dim is not None:
            dim = context.dim
            if context.titled and dim not in context.titled:
                raise self.error("dim", f"the caption names dimension {titled}, but dimension {dim} was asked for")
        elif len(context.titled) == 1:
            (dim,) = context.titled
        elif length is None:
            raise self.error("dim", "the dimension is not known; add a column dim, or give --dim")
        else:
            dim = 2 * length - (signs or 0)
            if context.titled and dim not in context.titled:
                raise self.error("dim", f"the caption names dimensions {titled}; add a column dim, or give --dim")
            if signs is None and (2 * length - 1 in context.titled or context.above not in (None, dim)):
                raise self.error("dim", f"the dimension may be {dim} or that of the caption or the row above; state it")
        if not 1 <= dim <= limits.DIM:
            raise self.error("dim", f"the dimension must be from 1 to {limits.DIM}, not {dim}")
        if length is not None and not length <= dim <= 2 * length:
            raise self.error(vector, f"dimension {dim} needs {(dim + 1) // 2} to {dim} entries, not {length}")
        if signs is not None and (signs > dim or (dim - signs) % 2 or length not in (None, (dim + signs) // 2)):
            entries = "" if length is None else f" with {length} entries"
            raise self.error("signs", f"{signs} sign lines do not fit dimension {dim}{entries}")
        return dim

    def radii(self) -> tuple[Figure, ...] | Literal["equal"] | None:
        def parse(texts: list[str]) -> tuple[Figure, ...] | Literal["equal"]:
            if all(_word(text) == "equal" for text in texts):
                return "equal"
            return parse_radii(texts[0]) if len(texts) == 1 else tuple(map(parse_radius, texts))

        return self.read("radii", parse)

    def integer(self, field: str, least: int) -> int | None:
        value = self.cell(field, lambda text: _integer(text, self.context.decimal_mark))
        if value is not None and value < least:
            raise self.error(field, f"{field} must be at least {least}, not {value}")
        return value

    def word(self, field: str, allowed: tuple[str, ...]) -> str | None:
        word = self.cell(field, _word)
        if word is not None and word not in allowed:
            raise self.error(field, f"{field} must be {' or '.join(allowed)}, not {quote(word)}")
        return word

    def cell(self, field: str, parse: Callable[[str], T]) -> T | None:
        return self.read(field, lambda texts: parse(texts[0]))

    def read(self, field: str, parse: Callable[[list[str]], T]) -> T | None:
        """Parse a field's cells, if it has any. Of several columns, only the last may be blank."""
        columns = self.columns.fields.get(field, [])
        filled = [column for column in columns if column in self.row.cells and not blank(self.row.cells[column])]
        if not filled:
            return None
        try:
            if filled != columns[: len(filled)]:
                raise InputError("a cell is empty, and a later one is not")
            return parse([self.row.cells[column] for column in filled])
        except InputError as error:
            raise self.error(field, str(error)) from None

    def error(self, field: str, cause: str) -> PlacedError:
        columns = self.columns.fields.get(field)
        if not columns:
            return PlacedError(f"{self.table.place(self.row)}: {cause}")
        names = self.columns.name(columns[0]) + (f" to {self.columns.name(columns[-1])}" if columns[1:] else "")
        return PlacedError(f"{self.table.place(self.row, columns[0])}, {names}: {cause}")


def _word(text: str) -> str:
    word = unmarked(plain(text)).lower()
    return {"optimal": "optimum", "rotations": "rotation"}.get(word, word)


def _integer(text: str, decimal_mark: str | None) -> int:
    return parse_integer(text.stored if isinstance(text, Shown) else text, decimal_mark)


def _generators(texts: list[str]) -> tuple[tuple[int, ...], ...]:
    """Several cells hold a generator each, or one entry each of a single generator."""
    return parse_generators("\n".join(text.stored if isinstance(text, Shown) else text for text in texts))

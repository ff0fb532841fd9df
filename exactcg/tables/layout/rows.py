"""One row of cells as a claim."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any, Literal, TypeVar

from ...checker.arithmetic.locks import cached_property
from ...checker.errors import InputError
from ...checker.sweep.candidates import FAMILIES
from .. import limits
from ..decoding import quote
from ..grid import PlacedError, Row, Shown, Table
from ..model import CLAIM_KINDS, Claim, Figure
from ..notation.captions import section_dimension
from ..notation.figures import parse_angle, parse_figure, parse_integer
from ..notation.group_symbols import parse_group
from ..notation.markup import blank, plain, printed, unmarked
from ..notation.names import CLAIMS, DIMENSIONS
from ..notation.vectors import parse_generators, parse_radii, parse_radius, radii_in
from ..variants import to_places, with_modulus
from ..vocabulary import kinds_in
from .columns import Columns, tick
from .dimension import ASKED, ENTRIES, Statements
from .options import Options
from .parts import Part
from .wording import Wording

T = TypeVar("T")


@dataclass
class Context:
    """What the caller and the table say of the rows."""

    path: str
    options: Options
    wording: Wording
    statements: Statements
    decimal_mark: str | None = None
    bounds: dict[int, tuple[str, bool]] = field(default_factory=dict)
    """For each column of bounds, what `Wording.other_bound` says."""
    above: int | None = None
    """The last entry of the dimension column."""
    stated_later: bool = False
    """Whether the dimension column has an entry in any row."""
    sources: dict[str, None] = field(default_factory=dict)
    """Where the rows' dimensions came from."""

    @cached_property
    def marks(self) -> set[str]:
        return self.wording.raised_marks()


class RowReader:
    """Reads the cells of one code, and names the cell in every error."""

    def __init__(self, table: Table, columns: Columns, part: Part, row: Row, context: Context) -> None:
        self.table, self.columns, self.part, self.row, self.context = table, columns, part, row, context

    def claim(self, unfinished: str = "") -> Claim:
        """Return the row's claim, with an empty kind and family unless its own cells state them.

        `unfinished` holds the generators that a further line was taken to continue.
        """
        points, options = self.integer("points", 2), self.context.options
        if points is None:
            raise self.error("points", "the number of points is missing")
        (group, noncyclic), generators = self.group(points), self.read("generators", _generators)
        if generators and self.columns.leading_one:
            generators = ((1, *generators[0]),)
        modulus = self.integer("modulus", 2) or points
        if generators and options.modulus and "modulus" not in self.part.fields:
            if (found := with_modulus(options.modulus, points, generators, group)) is None:
                raise self.error("generators", f"the row's group does not give the modulus {options.modulus}")
            modulus, generators = found
        radii, whole, unread = self.radii(), None, ""
        if vector := self.read("initial_vector", _vector):
            radii, whole, unread = self.initial_vector(vector, len(generators[0]) if generators else None)
        if unfinished:
            earlier = self.read("generators", lambda _: parse_generators(unfinished)) or ()
            if math.prod(modulus // math.gcd(modulus, *generator) for generator in earlier) >= points:
                raise self.error("generators", "the next row may continue these generators or give another code")
        length = len(generators[0]) if generators else len(radii) if isinstance(radii, tuple) else None
        if isinstance(radii, tuple) and len(radii) != length:
            raise self.error(
                "initial_vector" if vector else "radii",
                f"there are {len(radii)} radii, but a generator has {length} entries",
            )
        dim, inferred = self.dimension(length, "generators" if generators else "radii", whole)
        for generator in generators or ():
            for entry in generator[dim - len(generator) :]:
                if 2 * entry % modulus:
                    cause = (
                        f"in dimension {dim} the entry {entry} is on a sign line, and must be 0 or half of {modulus}"
                    )
                    raise self.error("generators", cause)
        family = self.word("family", FAMILIES) or ""
        if (family or self.part.sense.family or options.family) == "rotation" and dim % 2:
            raise self.error("family", f"the family rotation needs an even dimension, not {dim}")
        if dim == 1 and points != 2:
            raise self.error("points", f"dimension 1 has room for 2 points, not {points}")
        optimal = self.cell("optimal", _answer)
        other_bound, any_bound = self.context.bounds.get(self.part.fields.get("bound", [-1])[0], ("", False))
        claim = Claim(
            place=f"{self.context.path}, {self.table.place(self.row)}{self.part.suffix}",
            points=points,
            dim=dim,
            family=family,
            claim=self.kind(optimal),
            radii=radii,
            group=group,
            generators=generators,
            modulus=None if modulus == points else modulus,
            bound=self.cell("bound", parse_figure),
            unread=unread,
            other_bound=other_bound,
            any_bound=any_bound,
            not_optimal=optimal == "no" and self.context.wording.worded,
            noncyclic=noncyclic,
            dim_inferred=inferred,
            **self.measures(),
        )
        return to_places(claim, options.places) if options.places else claim

    def kind(self, optimal: str | None) -> str:
        if self.part.sense.forced_claim:
            return self.part.sense.claim or ""
        if "optimal" in self.part.fields:  # A blank among marks is no mark.
            return "optimum" if optimal == "yes" else "achieved"
        return self.word("claim", CLAIM_KINDS) or ""

    def group(self, points: int) -> tuple[tuple[int, ...] | None, bool]:
        """Return the row's group, and whether it says that this is not cyclic."""

        def parse(text: str) -> tuple[int, ...] | str:
            kinds = kinds_in(word) if not re.search(r"\d|_", word := _word(text)) else set()
            return "yes" if kinds == {"cyclic"} else "no" if kinds == {"noncyclic"} else parse_group(text)

        named, cyclic = self.cell("group", parse), self.cell("cyclic", _answer)
        if isinstance(named, str):
            named, cyclic = None, named
        if named and cyclic == "yes" and math.lcm(*named) != math.prod(named):
            raise self.error("cyclic", "the row calls its group cyclic, and names one that is not")
        return named or ((points,) if cyclic == "yes" else None), cyclic == "no"

    def initial_vector(
        self, vector: tuple[Figure, ...], length: int | None
    ) -> tuple[tuple[Figure, ...] | None, int | None, str]:
        """Return its radii, the dimension if it is written with its zeros, and why it is not read, if it is not."""
        squares = [figure.value**2 for figure in vector if isinstance(figure.value, Fraction)]
        if sum(squares) > Fraction(3, 2) and len(squares) == len(vector):
            cause = "the initial vector is not scaled to unit length, so its radii are not checked"
            return None, None, f"{cause}; to leave it out, give {self.ignoring('initial_vector')}"
        if len(vector) == length:
            return vector, None, ""
        radii, planes = radii_in(vector, length and max(len(vector) - length, 0))
        dim: int | None
        try:
            dim = self.dimension_cell() or self.part.sense.dim or self.context.statements.settle(None)[0]
        except InputError:
            dim = len(vector) if length or 2 * planes == len(vector) > 2 else None
        if dim != len(vector) and not length:
            return vector, None, ""
        if len(radii) == (length or (len(vector) + 1) // 2) or (not length and planes and not vector[2 * planes :][3:]):
            return radii, len(vector), ""
        cause = "the initial vector is not of the form (r1, 0, r2, 0, ...), so its radii are not checked"
        return None, None, f"{cause}; to leave it out, give {self.ignoring('initial_vector')}"

    def measures(self) -> dict[str, Any]:
        found = {name: self.cell(name, parse_figure) for name in ("distance", "squared_distance", "cosine")}
        for name in ("angle_degrees", "angle_radians"):
            if angle := self.cell(name, partial(parse_angle, field=name)):
                if found.get(angle[0]):
                    raise self.error(name, f"the row gives its {angle[0].replace('_', ' in ')} twice")
                found[angle[0]] = angle[1]
        return found

    def dimension_cell(self) -> int | None:
        """Return the dimension that the row's own cell gives, or the cell above that a blank continues."""
        context = self.context
        for name in DIMENSIONS.keys() & self.part.fields.keys():
            (column,), (times, plus) = self.part.fields[name], DIMENSIONS[name]
            text = self.row.cells.get(column, "")
            if not text[:1].isdigit() and (dim := section_dimension(text)):
                context.above = dim
            elif (value := self.integer(name, 1)) is not None:
                context.above = times * value + plus
            elif self.table.keyed:
                return None
            elif context.above is None:
                if context.stated_later and not (context.options.dim or context.statements.section):
                    raise self.error(name, "the cell is blank, and there is none above it to continue; fill it in")
                return None
            context.sources[self.columns.name(column)] = None
            return context.above
        return None

    def dimension(self, length: int | None, vector: str, whole: int | None) -> tuple[int, bool]:
        """Return the dimension and whether it is only inferred, given the number of entries in the field `vector`.

        `whole` is the length of an initial vector that is written with its zeros.
        """
        context, signs, dim, source = self.context, self.integer("signs", 0), self.dimension_cell(), ""
        if dim is None and self.part.sense.dim:
            dim, source = self.part.sense.dim, "the header"
        if dim is None:
            for column in self.part.unknown if context.options.dim is None else []:
                if (
                    re.search(r"(?<!/)(?<!per )\bdim|^[nN]\W", self.columns.labels.get(column, ""), re.I)
                    and column not in self.columns.ignored
                ):
                    cause = f"{self.columns.name(column)} is not understood"
                    raise self.error("dim", f"{cause}; if it is the dimension, give {self.columns.flag(column, 'dim')}")
            try:
                dim, source = context.statements.settle(whole or (length and 2 * length - (signs or 0)))
            except InputError as error:
                raise self.error("dim", str(error)) from None
        use, asked = context.options.dim_use, context.options.dim
        use.needed |= source == ASKED
        if asked not in (None, dim) and not use.contradiction:
            cause = f"{source or 'the row'} gives dimension {dim}, but dimension {asked} was asked for"
            use.contradiction = f"{context.path}, {self.error('dim', cause)}"
        if source:
            context.sources[source] = None
        if not 1 <= dim <= limits.DIM:
            raise self.error("dim", f"the dimension must be from 1 to {limits.DIM}, not {dim}")
        if whole not in (None, dim):
            raise self.error("initial_vector", f"it has {whole} entries, but the dimension is {dim}")
        if length is not None and not length <= dim <= 2 * length:
            raise self.error(vector, f"dimension {dim} needs {(dim + 1) // 2} to {dim} entries, not {length}")
        if signs is not None and (signs > dim or (dim - signs) % 2 or length not in (None, (dim + signs) // 2)):
            entries = "" if length is None else f" with {length} entries"
            raise self.error("signs", f"{signs} sign lines do not fit dimension {dim}{entries}")
        return dim, source == ENTRIES and signs is None and whole is None

    def radii(self) -> tuple[Figure, ...] | Literal["equal"] | None:
        def parse(texts: list[str]) -> tuple[Figure, ...] | Literal["equal"]:
            if all(_word(text) == "equal" for text in texts):
                return "equal"
            return _vector(texts)

        radii, squares = self.read("radii", parse), self.read("squared_radii", parse)
        if radii and squares:
            raise self.error(
                "squared_radii", f"the row has both radii and their squares{self.way_out('squared_radii')}"
            )
        return (
            tuple(replace(square, squared=True) for square in squares)
            if isinstance(squares, tuple)
            else squares or radii
        )

    def integer(self, field: str, least: int) -> int | None:
        def parse(text: str) -> int:
            if "^" in (shown := printed(text)) and self.context.marks & set(re.findall(r"\^\(?(\d+)\)?$", shown)):
                raise InputError(f"the raised figure in {quote(text)} may be a power or the mark of a note")
            return _integer(text, self.context.decimal_mark)

        value = self.cell(field, parse)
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
        columns = self.part.fields.get(field, [])
        filled = [column for column in columns if column in self.row.cells and not blank(self.row.cells[column])]
        if not filled:
            return None
        try:
            if filled != columns[: len(filled)]:
                raise InputError("a cell is empty, and a later one is not")
            return parse([self.row.cells[column] for column in filled])
        except InputError as error:
            raise self.error(field, f"{error}{self.way_out(field)}") from None

    def ignoring(self, field: str) -> str:
        return " ".join(self.columns.flag(column, "ignore") for column in self.part.fields[field])

    def way_out(self, field: str) -> str:
        return f"; correct the cell, or leave the column unchecked with {self.ignoring(field)}" * (field in CLAIMS)

    def error(self, field: str, cause: str) -> PlacedError:
        columns = self.part.fields.get(field)
        if not columns:
            return PlacedError(f"{self.table.place(self.row)}: {cause}")
        names = self.columns.name(columns[0]) + (f" to {self.columns.name(columns[-1])}" if columns[1:] else "")
        return PlacedError(f"{self.table.place(self.row, columns[0])}, {names}: {cause}")


def _word(text: str) -> str:
    word = unmarked(plain(text)).lower()
    return {"optimal": "optimum", "rotations": "rotation"}.get(word, word)


def _answer(text: str) -> str:
    if (found := tick(plain(text))) is None:
        raise InputError(f"{quote(text)} is neither yes nor no")
    return found


def _vector(texts: list[str]) -> tuple[Figure, ...]:
    return parse_radii(texts[0]) if len(texts) == 1 else tuple(map(parse_radius, texts))


def _integer(text: str, decimal_mark: str | None) -> int:
    return parse_integer(text.stored if isinstance(text, Shown) else text, decimal_mark)


def _generators(texts: list[str]) -> tuple[tuple[int, ...], ...]:
    """Several cells hold a generator each, or one entry each of a single generator."""
    whole = (text.stored if isinstance(text, Shown) else re.sub(r"^(\d+)\.0{4,}$", r"\1", text) for text in texts)
    return parse_generators("\n".join(whole))

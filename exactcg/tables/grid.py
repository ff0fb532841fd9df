"""Tables of text: what every format is reduced to before any cell is understood."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..checker.arithmetic.locks import TURN
from ..checker.errors import InputError
from . import limits
from .model import Omission

NOTE = re.compile(
    r"\s*(?:\\?[*†‡§¶^∗]|\$\^|[¹²³ᵃᵇᶜ]|\(?[a-d]\) (?!.*\^)|(?i:n\.?b\.?|all|entries|values)\b"
    r"|(?i:not[ae]s?|remarks?|remarques?|anmerkung(?:en)?|hinweis|obs|observa[çc]\w+)\b(?! (?:that|que|also|how)\b|-se)"
    r"|(?i:sources?|fontes?|fuentes?|quellen?) ?[:.–—-])"
)
"""How a note under a table begins."""
CAPTION = re.compile(
    r"(?:(?:Supplementary )?(?:Table|Tabela|Tabla|Cuadro|Quadro|Tableau|Tabelle)|Tab\."
    r"|T ?(?:ABLE|ABELA|ABLA|ABLEAU|ABELLE)|CUADRO|QUADRO)(?![^\W\d])|:"
)
"""How a caption begins."""
_LINE = re.compile(r"lines? \d++(?: to \d++)?+(?! of )")


class Copy(str):
    """The text of a merged cell, in a position other than its first."""


class Shown(str):
    """A spreadsheet number as its format shows it."""

    stored: str


class PlacedError(InputError):
    """An error whose message begins with its place in the file."""


@dataclass(slots=True)
class Row:
    line: int
    cells: dict[int, str]
    """The cells that are not empty, by column from 0."""
    width: int
    last: int = 0
    """The line on which it ends."""
    file: str = ""
    """The included file in which it stands, if any."""
    origin: dict[int, tuple["Row", int]] = field(default_factory=dict)
    """In a row that was gathered from others, where each cell is printed."""
    suffix: str = ""
    ruled: bool = False
    """Whether a rule is drawn across the table above it."""
    settled: bool = False
    """Whether it was taken for a header, a title or a claim, or is listed as not checked."""

    aside: str = ""
    """What is printed in it and is no claim, such as the index of a data frame."""

    def settle(self) -> None:
        for row in (self, *(source for source, _ in self.origin.values())):
            row.settled = True


@dataclass(eq=False)
class Table:
    line: int
    rows: list[Row] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    """Captions and headings, the nearest first."""
    sheet: str = ""
    keyed: bool = False
    """Whether the rows are JSON objects, with their keys as the first row."""
    notes: list[str] = field(default_factory=list)
    """Footnotes, and other text that stands with the table."""
    nearby: list[str] = field(default_factory=list)
    """Running text that may speak of the table."""
    flaw: str = ""
    """Why its cells are not what it prints, if they are not."""
    gaps: bool = False
    """Whether a skipped line is a printed gap between two rows."""

    def place(self, row: Row, column: int | None = None) -> str:
        """Say where a row stands, or in a spreadsheet one of its cells."""
        if not self.sheet:
            return f"line {row.line}{row.file and f' of {row.file}'}{row.suffix}"
        if column is None:
            return f"sheet {self.sheet}, row {row.line}{row.suffix}"
        row, column = row.origin.get(column, (row, column))
        with TURN:
            from openpyxl.utils import get_column_letter

        return f"sheet {self.sheet}, cell {get_column_letter(column + 1)}{row.line}"


@dataclass
class Paragraph:
    """Words outside any table."""

    text: str
    line: int = 0
    file: str = ""
    level: int = 0
    """Its level from 1, if it is a heading."""
    caption: bool | None = None
    """Whether it is a caption, if the format tells. Otherwise its first words do."""
    minor: bool = False
    """Whether it only adds to the caption or the sentence before it, as "(b) In R^6" does."""
    notes: list[str] = field(default_factory=list)
    """Its footnotes."""
    picture: bool = False
    """Whether a picture stands here in place of words."""


def within(file: str, sentence: str) -> str:
    """Return a message about one part of a file, with the name of that part in its place."""
    if place := _LINE.match(sentence):
        return f"{place[0]} of {file}{sentence[place.end() :]}"
    return sentence if sentence.startswith("line") else f"{file}: {sentence}"


@contextmanager
def reading(file: str) -> Iterator[None]:
    """Place the errors that arise in one part of a file."""
    try:
        yield
    except InputError as error:
        raise PlacedError(within(file, str(error))) from None


@dataclass
class Document:
    """The tables of one file. It counts what it is given, so that an oversized file is refused before it is parsed."""

    prose: bool = False
    """Whether the format holds text, among which tables need not be about codes."""
    tables: list[Table] = field(default_factory=list)
    flow: list[Paragraph | Table] = field(default_factory=list)
    """Paragraphs and tables in their order, where only that order tells which words belong to a table."""
    omissions: dict[Omission, None] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    """The raw text of the file, under the empty name, and of each that it includes."""
    included: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each included file."""
    latex: bool = False
    rows: int = 0
    cells: int = 0
    characters: int = 0

    def omit(self, kind: str, sentence: str, *, blocking: bool = False) -> None:
        self.omissions[Omission(kind, sentence, blocking)] = None

    def add(self, table: Table, line: int, cells: dict[int, str], width: int, last: int = 0, file: str = "") -> None:
        """Append a row to a table, unless it is empty."""
        row = Row(line, {column: text for column, text in cells.items() if text and not text.isspace()}, width)
        row.last, row.file = max(line, last), file
        self.rows += bool(row.cells)
        try:
            limits.at_most(self.rows, limits.ROWS, "rows")
            limits.at_most(max(row.cells, default=0) + 1, limits.COLUMNS, "columns")
            self.count(len(cells), sum(map(len, row.cells.values())))
            limits.at_most(max(map(len, row.cells.values()), default=0), limits.CELL_CHARACTERS, "characters in a cell")
        except InputError as error:
            raise PlacedError(f"{table.place(row)}: {error}") from None
        if row.cells:
            table.rows.append(row)

    def take(self, part: "Document", file: str) -> None:
        """Add the tables of a part, such as a notebook's cell or an archive's member, under its name."""
        for table in part.tables:
            for row in table.rows:
                row.file = row.file or file
        self.tables += part.tables
        self.texts |= {name or file: text for name, text in part.texts.items()}
        self.included |= part.included
        for omission in part.omissions:
            self.omit(omission.kind, within(file, omission.sentence), blocking=omission.blocking)
        self.rows += part.rows
        limits.at_most(self.rows, limits.ROWS, "rows")
        self.count(part.cells, part.characters)

    def count(self, cells: int, characters: int) -> None:
        """Charge cells and their text to the limits."""
        self.cells += cells
        self.characters += characters
        limits.at_most(self.cells, limits.CELLS, "cells")
        limits.at_most(self.characters, limits.FILE_BYTES, "characters in all cells")

    def merge(self, rows: list[Row], first: int, width: int, text: str) -> None:
        """Repeat the text of a merged cell in the empty positions that it covers."""
        self.count(len(rows) * width, len(rows) * width * len(text))
        copy = Copy(text)
        for row in rows:
            for column in range(first, first + width):
                row.cells.setdefault(column, copy)

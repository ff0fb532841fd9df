"""Tables of text: what every format is reduced to before any cell is understood."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from exactcg.checker.errors import InputError
from exactcg.tables import limits
from exactcg.tables.model import Omission

NOTE = re.compile(
    r"\s*(?:\\?[*†‡§¶^]|\$\^|[¹²³ᵃᵇᶜ]|\(?[a-d]\) (?!.*\^)|(?i:notes?|remarks?|n\.?b\.?|all|entries|values)\b)"
)
"""How a note under a table begins."""
CAPTION = re.compile(r"(?:Table|TABLE|Tab\.)(?!\w)|:")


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
    next_caption: str = ""
    """A caption that follows it, and may be its own or the next table's."""
    flaw: str = ""
    """Why its cells are not what it prints, if they are not."""
    gaps: bool = False
    """Whether a skipped line is a printed gap between two rows."""

    def followed_by(self, text: str, is_caption: bool = False) -> bool:
        """Take the paragraph after the table if it is a caption or a note. Tell whether it can belong to no other."""
        if NOTE.match(text):
            self.notes.append(text)
            return True
        if not (is_caption or CAPTION.match(text)):
            self.nearby.append(text)
        elif not any(map(CAPTION.match, self.titles)):
            self.titles.insert(0, text)
        self.next_caption = self.next_caption or (text if CAPTION.match(text) else "")
        return is_caption

    def place(self, row: Row, column: int | None = None) -> str:
        """Say where a row stands, or in a spreadsheet one of its cells."""
        if not self.sheet:
            return f"line {row.line}{row.file and f' of {row.file}'}{row.suffix}"
        if column is None:
            return f"sheet {self.sheet}, row {row.line}{row.suffix}"
        row, column = row.origin.get(column, (row, column))
        from openpyxl.utils import get_column_letter

        return f"sheet {self.sheet}, cell {get_column_letter(column + 1)}{row.line}"


@dataclass
class Document:
    """The tables of one file. It counts what it is given, so that an oversized file is refused before it is parsed."""

    prose: bool = False
    """Whether the format holds text, among which tables need not be about codes."""
    tables: list[Table] = field(default_factory=list)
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

    def pair_captions(self) -> None:
        """Where a run of tables and captions begins with a table and ends with a caption, each caption is below."""
        runs: list[list[Table]] = []
        for table in self.tables:
            if runs and runs[-1][-1].next_caption and runs[-1][-1].next_caption in table.titles:
                runs[-1].append(table)
            else:
                runs.append([table])
        for run in runs:
            if run[-1].next_caption and run[0].next_caption in run[0].titles[:1]:
                for above, table in pairwise(run):
                    table.titles = [table.next_caption, *(text for text in table.titles if text != above.next_caption)]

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

"""Tables of text: what every format is reduced to before any cell is understood."""

from dataclasses import dataclass, field

from exactcg.checker.errors import InputError
from exactcg.tables import limits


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


@dataclass(eq=False)
class Table:
    line: int
    rows: list[Row] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    """Captions and headings, the nearest first."""
    sheet: str = ""
    keyed: bool = False
    """Whether the rows are JSON objects, with their keys as the first row."""

    def place(self, row: Row, column: int | None = None) -> str:
        """Say where a row stands, or in a spreadsheet one of its cells."""
        if not self.sheet:
            return f"line {row.line}"
        if column is None:
            return f"sheet {self.sheet}, row {row.line}"
        from openpyxl.utils import get_column_letter

        return f"sheet {self.sheet}, cell {get_column_letter(column + 1)}{row.line}"


@dataclass
class Document:
    """The tables of one file. It counts what it is given, so that an oversized file is refused before it is parsed."""

    prose: bool = False
    """Whether the format holds text, among which tables need not be about codes."""
    tables: list[Table] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    rows: int = 0
    cells: int = 0
    characters: int = 0

    def add(self, table: Table, line: int, cells: dict[int, str], width: int) -> None:
        """Append a row to a table, unless it is empty."""
        row = Row(line, {column: text for column, text in cells.items() if text and not text.isspace()}, width)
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

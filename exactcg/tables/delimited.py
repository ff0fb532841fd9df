"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from exactcg.checker.errors import InputError
from exactcg.tables import limits
from exactcg.tables.columns import fields, is_header
from exactcg.tables.grid import Document, PlacedError, Row, Table

_DELIMITERS = ",;\t|"
_COMMENT = re.compile(r" *#(?!N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+[,;\t])")  # Spreadsheet errors are data.
_HEADER_WITHIN = 200


def read(text: str) -> Document:
    """Read one table, with the delimiter under which the header names the most fields."""
    delimiter = max(_DELIMITERS, key=lambda delimiter: _score(text, delimiter))
    if not _score(text, delimiter)[0] and (uncommented := _uncommented(text)):
        text, delimiter = uncommented
    table = Table(1)
    document = Document(tables=[table])
    for line, cells in _records(text, delimiter):
        document.add(table, line, dict(enumerate(cells)), len(cells))
    return document


def _score(text: str, delimiter: str) -> tuple[bool, int]:
    best = (False, 0)
    try:
        for line, cells in islice(_records(text[: 2**20], delimiter), _HEADER_WITHIN):
            row = Row(line, dict(enumerate(cells[: limits.COLUMNS])), len(cells))
            best = max(best, (is_header(row), len(fields(row))))
            if best[0] and best[1] > 1:
                break
    except InputError:
        pass  # It is raised again if this delimiter is chosen.
    return best


def _uncommented(text: str) -> tuple[str, str] | None:
    """Return the text and its delimiter if the last of the opening comments is the header, as NumPy writes it."""
    opening = re.match(r"(?:\s*+#.*)++", text)
    if opening:
        mark = text.index("#", text.rfind("\n", 0, opening.end()) + 1)
        for delimiter in _DELIMITERS:
            if _score(text[mark + 1 : opening.end()], delimiter) >= (True, 2):
                return text[:mark] + text[mark + 1 :], delimiter
    return None


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with its first line. Comments stand between records only."""
    start = 0  # The first line of the record being read, or 0 between records.

    def lines() -> Iterator[str]:
        nonlocal start
        for number, line in enumerate(io.StringIO(text), 1):
            if start or (line.strip(",; \t\n") and not _COMMENT.match(line)):
                start = start or number
                yield line
        if start:
            raise csv.Error("a quotation mark is never closed")

    try:
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if len(cells) > limits.SHEET_COLUMNS:
                raise csv.Error(f"more than {limits.COLUMNS:,} columns, which is the limit")
            inner = [line for cell in cells if "\n" in cell for line in cell.split("\n")[1:]]
            if any(line.count(delimiter) >= max(len(cells) - 1, 1) and line[0] not in "([" for line in inner):
                raise csv.Error("a quotation mark takes the next row into one cell")
            yield start, cells
            start = 0
    except csv.Error as error:
        raise PlacedError(f"line {start}: {error}") from None

"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...checker.errors import InputError
from .. import limits
from ..grid import Document, PlacedError, Row, Table
from ..layout.headers import fields, is_header
from ..notation.names import Names

_DELIMITERS = ",;\t|"
_COMMENT = re.compile(r" *#(?!N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+[,;\t])")  # Spreadsheet errors are data.
_HEADER_WITHIN = 200


def read(text: str, names: Names) -> Document | None:
    """Read one table, with the delimiter under which the header names the most fields. None if spaces part it."""
    scores = {delimiter: _score(text, delimiter, names) for delimiter in _DELIMITERS}
    delimiter = max(scores, key=scores.__getitem__)
    if not scores[delimiter][0] and (uncommented := _uncommented(text, names)):
        text, delimiter = uncommented
    elif scores[delimiter][1] < 2:
        lines = [line.strip() for line in text[: 2**16].split("\n") if re.match(r" *\d", line)]
        if lines and all(re.match(r"[^,;|\t ]+ +[^ ,;|\t]", line) for line in lines):
            return None
        if lines:  # No row is a header, as in a grid or a transposed table.
            delimiter = max("\t;|,", key=lambda mark: all(mark in line for line in lines))
        elif not any(mark in text for mark in _DELIMITERS) and re.search(r"\d +\d", text):
            return None
        elif not scores[delimiter][0]:
            delimiter = next((mark for mark in "\t;|" if mark in text), ",")
    table = Table(1, gaps=True)
    document = Document(tables=[table])
    comments: list[str] = []
    for line, cells in _records(text, delimiter, comments):
        if not table.rows:
            table.titles += [" ; ".join(comments)] * bool(comments)
            comments.clear()
        last = line + sum(cell.count("\n") for cell in cells)
        document.add(table, line, dict(enumerate(cells)), len(cells), last)
    table.notes += [" ; ".join(comments)] * bool(comments)
    return document


def has_header(text: str, names: Names) -> bool:
    """Tell whether some delimiter parts a header and the figures under it, and not just the words of a sentence."""
    for delimiter in _DELIMITERS:
        header = 0
        with suppress(InputError):
            for line, cells in islice(_records(text[: 2**20], delimiter, []), _HEADER_WITHIN):
                if len(cells) > 1 and is_header(Row(line, dict(enumerate(cells[: limits.COLUMNS])), len(cells)), names):
                    header = line
                elif header and line <= header + 6 and cells[1:] and any(cell.strip().isdecimal() for cell in cells):
                    return True
    return False


def _score(text: str, delimiter: str, names: Names) -> tuple[bool, int]:
    best = (False, 0)
    try:
        for line, cells in islice(_records(text[: 2**20], delimiter, []), _HEADER_WITHIN):
            row = Row(line, dict(enumerate(cells[: limits.COLUMNS])), len(cells))
            best = max(best, (is_header(row, names), len(set(fields([row], names)))))
            if best[0] and best[1] > 1:
                break
    except InputError:
        pass  # It is raised again if this delimiter is chosen.
    return best


def _uncommented(text: str, names: Names) -> tuple[str, str] | None:
    """Return the text and its delimiter if the last of the opening comments is the header, as NumPy writes it."""
    opening = re.match(r"(?:\s*+#.*)++", text)
    if opening:
        mark = text.index("#", text.rfind("\n", 0, opening.end()) + 1)
        for delimiter in _DELIMITERS:
            if _score(text[mark + 1 : opening.end()], delimiter, names) >= (True, 2):
                return text[:mark] + text[mark + 1 :], delimiter
    return None


def _records(text: str, delimiter: str, comments: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with its first line. Comments stand between records only, and go to `comments`."""
    start = 0  # The first line of the record being read, or 0 between records.

    def lines() -> Iterator[str]:
        nonlocal start
        for number, line in enumerate(io.StringIO(text), 1):
            if start or (line.strip(",; \t\n") and not _COMMENT.match(line)):
                start = start or number
                yield line
            elif re.search(r"[^\W\d]{3}", line) and not re.match(r"[ #]*\d", line):
                comments.append(line.strip("# \n")[: limits.CELL_CHARACTERS])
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

"""What a LaTeX column specification prints in each row."""

import re
from itertools import accumulate

from ..decoding import quote
from ..grid import Copy, Row

_INSERTED = re.compile(r"[@<>!] ?\{(?:[\s$]|\\[,;])*+((?:[\d.]|\^(?!\{?\\circ)|\\times|\\cdot)[^{}$]{0,20})")
"""Part of a number."""
_POINT = re.compile(r"(?<=r)@\{\.\}(?=l)")
_NO_COLUMN = re.compile(r"[@!]\{[^{}]*\}|\|")


def decimal_points(specification: str) -> tuple[frozenset[int], str]:
    """Return the columns that hold the decimals of the column before them, or else why the table cannot be read.

    >>> decimal_points("c|r@{.}l")
    (frozenset({2}), '')
    """
    parts = _POINT.split("".join(specification.split()))
    letters = [_NO_COLUMN.sub("", part) for part in parts]
    countable = all(re.fullmatch("[lcr]+", part) for part in letters[:-1])
    if inserted := _INSERTED.search("".join(parts) if countable else specification):
        return frozenset(), f"the column specification prints {quote(inserted[1])} in each row; write it in the cells"
    return frozenset(accumulate(map(len, letters[:-1]))), ""


def join_decimals(row: Row, decimals: frozenset[int]) -> None:
    """Make one cell of each figure that is split at its decimal point."""
    cells: dict[int, str] = {}
    dropped = 0
    for column in range(row.width):
        dropped += column in decimals
        if (text := row.cells.get(column)) is None:
            continue
        if column not in decimals:
            cells[column - dropped] = text
        elif not (isinstance(text, Copy) and text == row.cells.get(column - 1)):  # Else one cell spans the two.
            joined = f"{row.cells.get(column - 1, '')}.{text}"
            cells[column - dropped] = Copy(joined) if isinstance(text, Copy) else joined
    row.cells, row.width = cells, row.width - dropped

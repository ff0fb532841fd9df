"""Setting what the readers took from a file against what the census finds in it."""

from collections import Counter
from collections.abc import Iterator

from ..checker.errors import InputError
from . import census, limits
from .decoding import quote
from .grid import Document, Shown
from .model import Omission


def lost(document: Document, data: bytes) -> Iterator[Omission]:
    """Yield the rows of figures that the census finds, and that are neither part of a claim nor listed."""
    settled = [[row for row in table.rows if row.settled] for table in document.tables]
    if not document.texts:
        seen = sum(any(isinstance(text, Shown) for text in row.cells.values()) for rows in settled for row in rows)
        if (count := _rows_in_workbook(data) - seen) > 0:
            yield Omission("row", f"{count} of the workbook's rows of figures are not checked", blocking=True)
    spans: dict[str, list[tuple[int, int, Counter[str]]]] = {file: [] for file in document.texts}
    for table, rows in zip(document.tables, settled if document.texts else [], strict=False):
        seen_in: dict[str, Counter[str]] = {}
        lines: dict[str, list[int]] = {}
        for row in rows:
            seen_in.setdefault(row.file, Counter()).update(census.digits(" ".join([*row.cells.values(), row.aside])))
            lines.setdefault(row.file, []).extend((row.line, row.last))
        for file, numbers in lines.items():
            first, last = (1, limits.FILE_BYTES) if table.keyed else (min(numbers), max(numbers))
            spans.setdefault(file, []).append((first, last, seen_in[file]))
    for file, text in document.texts.items():
        for stray in census.strays(text, document.latex, spans[file]):
            place = f"line {stray.first}" if stray.first == stray.last else f"lines {stray.first} to {stray.last}"
            sentence = f"the figures in {quote(stray.text)} are not checked: they are in no table that could be read"
            advice = "; copy them to a plain table, and audit that" * stray.headed
            yield Omission("table", f"{place}{file and f' of {file}'}: {sentence}{advice}", stray.headed)


def _rows_in_workbook(data: bytes) -> int:
    try:
        return census.rows_in_workbook(data, limits.UNPACKED_BYTES)
    except Exception as error:  # A damaged archive fails in zipfile or zlib, in many ways.
        raise InputError(f"this is not a readable xlsx workbook: {type(error).__name__}") from None

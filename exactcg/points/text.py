"""From text to a table: its header, its counts, its labels and its numbers."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from ..checker.errors import InputError
from ..tables.decoding import quote
from . import limits
from .cells import Row, last_comment, rows_of
from .decimals import Decimals, is_number
from .lengths import lengths
from .names import are_known, kind_of, refuse_angles, refuse_claims
from .table import Side, Table

HEADER_LINES = 50
_NO_NAME = re.compile(
    r"(?:nan|na|inf|infinity|none|null|true|false|pi|.\d*\.\d.*|.*sqrt.*|(?:cos|sin|exp)[\[(].*)", re.I
)


def _is_name(cell: str) -> bool:
    return bool(re.match(r"['$\\_]*[^\W\d_]", cell)) and not _NO_NAME.fullmatch(cell) and not is_number(cell)


def _is_header(cells: list[str]) -> bool:
    """Names alone, or a sentence. Neither can be a line of figures with a slip in it."""
    cells = [cell for cell in cells if not re.fullmatch(r"[\[(][^\W\d_]+[])]", cell)]  # A unit, as in `x (m)`.
    if all(re.fullmatch(r"[-=_+]{2,}", cell) for cell in cells) and cells:
        return True
    if any(map(_is_name, cells)) and all(_is_name(cell) or cell in ("", "=", "i", "j", "I") for cell in cells):
        return True
    numbers = list(map(is_number, cells))
    words = sum(_is_name(cell) and bool(re.match(r"[^\W\d_]{3}", cell)) for cell in cells)
    counts_points = len(cells) > 1 and cells[0].isdigit() and cells[1].lower() == "points"
    return (words >= 2 or counts_points) and not any(map(min, numbers, numbers[1:]))


def _small_numbers(cells: list[str]) -> list[int]:
    """The cells' values if all are written as counts are, and else none."""
    return list(map(int, cells)) if all(re.fullmatch(r"[0-9]{1,7}", cell) for cell in cells) else []


def _numbers_columns(cells: list[str]) -> bool:
    return len(cells) > 1 and _small_numbers(cells) in (list(range(len(cells))), list(range(1, len(cells) + 1)))


def _are_counts(counts: list[int], table: Table) -> bool:
    if 1 in (table.height, table.width):
        size = table.height * table.width
        return bool(counts) and (
            counts[0] * counts[1] == size if len(counts) == 2 else size % (counts[0] or size + 1) == 0
        )
    shapes = [[table.height, width] for width in (table.width, table.dim, table.width - 1)]
    return any(sorted(counts) == sorted(shape) or counts in (shape[:1], [table.width]) for shape in shapes)


def _body(word: str, first: Row, rows: Iterator[Row]) -> Table:
    """The first row shows which columns hold labels, and every other row must agree."""
    start, model = first
    width = len(model)
    left = next((j for j, cell in enumerate(model) if not _is_name(cell)), 0)
    right = width - next((j for j, cell in enumerate(reversed(model)) if not _is_name(cell)), 0)
    labels = [*range(left), *range(right, width)]
    decimals, numbers = Decimals(), array("i")
    for number, cells in chain([first], rows):
        for j in labels:
            if j < len(cells) and is_number(cells[j]):
                raise InputError(f"{word} {start}: {quote(model[j])} is not a number")
        limits.check_count(len(decimals.mantissas) + right - left)
        try:
            for cell in cells[left : len(cells) - (width - right)]:
                decimals.add(cell)
        except InputError as error:
            raise InputError(f"{word} {number}: {error}") from None
        if len(cells) != width or not width:
            entries = f"{len(cells)} {'entry' if len(cells) == 1 else 'entries'}"
            raise InputError(f"{word} {number} has {entries}" + f", and {word} {start} has {width}" * bool(width))
        numbers.append(number)
    across = Side("column", np.arange(left, right) + 1)
    notes = tuple(f"column {j + 1} holds labels" for j in labels)
    return Table(decimals.figures(right - left), Side(word, np.array(numbers)), across, notes)


def _starts_with_a_point(table: Table) -> bool:
    """Whether a first line such as `0,1`, which could be a header or counts, is one of the points."""
    scale = np.abs(table.doubles).max()
    whole, rest, rows = lengths(table), lengths(table.below(1)), table.doubles / scale
    if abs(np.linalg.norm(rows[0]) - rest.radius / scale) > rest.slack / scale:
        return (
            table.height < table.width
            and lengths(table.turned()).strays == 0
            and lengths(table.below(1).turned()).strays > 0
        )
    # It is on the sphere. A point is not repeated, is written as the others are, and most codes sum to zero.
    noise = whole.slack / scale * table.height**0.5
    if (rows[1:] == rows[0]).all(axis=1).any():
        return False
    last = table.figures.printed[0][1:]
    if (last >= 0).any() or np.linalg.norm(rows.sum(axis=0)) <= noise < 0.5:
        return True
    if np.linalg.norm(rows[1:].sum(axis=0)) <= noise:
        return False
    raise InputError(f"{table.down.name(0)} may be a header or a point; remove it, or write it with decimal points")


def _stands_apart(table: Table) -> bool:
    """Whether the first line, such as `3 4 1.633`, alone is off the sphere of points that are written as decimals."""
    rest = table.below(1)
    return lengths(rest).strays == 0 < lengths(table).strays and bool((rest.figures.printed[0] < 0).any(axis=1).all())


def _refuse_blanks(text: str) -> None:
    """Between tabs, an empty cell would shift its neighbours into the wrong columns."""
    lines = enumerate((line.split("\t") for line in text[:100_000].split("\n")[:-1]), 1)
    blanks = {n: tuple(not cell.strip() for cell in cells) for n, cells in lines if any(map(is_number, cells))}
    if len(set(map(len, blanks.values()))) == 1 and len(set(blanks.values())) > 1:
        raise InputError(f"line {next(n for n in blanks if any(blanks[n]))}: a cell is empty; write 0 if it is zero")


def _counted(word: str, first: Row, rows: Iterator[Row], *, has_header: bool) -> Table:
    """The table, below a first line of whole numbers if that counts its points or numbers its columns."""
    (number, cells), second = first, next(rows, None)
    if second is None:
        return _body(word, first, rows)
    counts = _small_numbers(cells) if len(cells) <= 2 else []
    header, gives_counts = f"{word} {number} is a header", f"{word} {number} gives the counts"
    if len(second[1]) == len(cells) + 1 and (cells == ["0"] or _numbers_columns(cells)):
        return _under(_body(word, second, rows), header)
    if len(second[1]) != len(cells) and counts:
        if not _are_counts(counts, table := _body(word, second, rows)):
            raise InputError(
                f"{word} {number}, {quote(' '.join(cells))}, is no point, and does not count "
                f"the {table.height} by {table.width} numbers below it"
            )
        return _under(table, gives_counts)
    table = _body(word, first, chain([second], rows))
    if word == "line" and table.height > 2 and table.width > 1:
        are_counts = sorted(counts) == sorted([table.height - 1, table.dim])
        if (are_counts or (_numbers_columns(cells) and not has_header)) and not _starts_with_a_point(table):
            return _under(table.below(1), gives_counts if are_counts else header)
        if str(table.height - 1) in cells and _stands_apart(table):
            return _under(table.below(1), gives_counts)
    return table


def _under(table: Table, *notes: str) -> Table:
    return replace(table, notes=notes + table.notes)


def _named(table: Table, names: list[str], place: str | None) -> Table:
    """With the names of a header at `place`, or else of a comment, if there is one for each column."""
    columns = table.width + sum(note.endswith("labels") for note in table.notes)
    fits = len(names) in (columns, columns - 1) and (place or are_known(names))
    if fits or list(map(kind_of, names[:columns])) == ["angles"] * columns:
        refuse_angles(names, place or "the comment")
    if len(names) != columns or not are_known(names):
        return table
    return replace(table, names=tuple(names[j - 1] for j in table.across.numbers))


def text_table(text: str) -> Table:
    _refuse_blanks(text)
    word, rows = rows_of(text)
    headers: list[Row] = []
    for first in islice(rows, HEADER_LINES):
        if len(first[1]) > limits.NUMBERS // 2 or not _is_header(first[1]):
            break
        headers.append(first)
    else:
        raise InputError("it holds no points")
    names, place = (headers[-1][1], f"{word} {headers[-1][0]}") if headers else (last_comment(text), None)
    try:
        table = _counted(word, first, rows, has_header=bool(headers))
    except InputError:
        refuse_claims(names if headers else ())
        raise
    if headers and table.doubles.min() >= 0:
        refuse_claims(names)
    return _under(_named(table, names, place), *(f"{word} {number} is a header" for number, _ in headers))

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
from .others import refuse_header
from .table import Side, Table

HEADER_LINES = 50
_NO_NAME = re.compile(
    r"(?:nan|na|inf|infinity|none|null|true|false|pi|.\d*\.\d.*|.*sqrt.*|(?:cos|sin|exp)[\[(].*)", re.I
)


def _is_name(cell: str) -> bool:
    return bool(re.match(r"['$\\_]*[^\W\d_]", cell)) and not _NO_NAME.fullmatch(cell) and not is_number(cell)


def _is_header(cells: list[str]) -> bool:
    """Names alone, or a sentence. Neither can be a line of figures with a slip in it."""
    if any(map(_is_name, cells)) and all(_is_name(cell) or cell in ("", "i", "j", "I") for cell in cells):
        return True
    numbers = list(map(is_number, cells))
    words = sum(_is_name(cell) and bool(re.match(r"[^\W\d_]{3}", cell)) for cell in cells)
    return words >= 2 and not any(map(min, numbers, numbers[1:]))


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


def text_table(text: str) -> Table:
    word, rows = rows_of(text)
    names, named_at, notes = last_comment(text), "the comment", []
    for first in islice(rows, HEADER_LINES):
        if len(first[1]) > limits.NUMBERS // 2 or not _is_header(first[1]):
            break
        names, named_at = first[1], f"{word} {first[0]}"
        notes.append(f"{named_at} is a header")
        if all(map(_is_name, names)) and len(names) > 1:
            refuse_header([name for name in names if not re.match("(?i)angle|phase", name)], named_at)
    else:
        raise InputError("it holds no points")
    (number, cells), second = first, next(rows, None)
    counts = _small_numbers(cells) if len(cells) <= 2 else []
    if second and len(second[1]) != len(cells) and _numbers_columns(cells) and len(second[1]) == len(cells) + 1:
        table = _body(word, second, rows)
        notes.append(f"{word} {number} is a header")
    elif second and len(second[1]) != len(cells) and counts:
        table = _body(word, second, rows)
        if not _are_counts(counts, table):
            raise InputError(
                f"{word} {number}, {quote(' '.join(cells))}, is no point, and does not count "
                f"the {table.height} by {table.width} numbers below it"
            )
        notes.append(f"{word} {number} gives the counts")
    else:
        table = _body(word, first, chain([second] if second else [], rows))
        if word == "line" and table.height > 2 and table.width > 1:
            is_counts = bool(counts) and sorted(counts) == sorted([table.height - 1, table.dim])
            if (is_counts or (_numbers_columns(cells) and not notes)) and not _starts_with_a_point(table):
                table = table.below(1)
                notes.append(f"line {number} {'gives the counts' if is_counts else 'is a header'}")
    columns = len((second or first)[1])
    if len(names) in (columns, columns - 1) and all(map(is_number, names)) is False:
        refuse_header(names, named_at)
        names = [""] * (columns - len(names)) + names
        table = replace(table, names=tuple(names[j - 1] for j in table.across.numbers))
    return replace(table, notes=(*notes, *table.notes))

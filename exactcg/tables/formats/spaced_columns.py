"""Parting a header and its rows into the same columns, where only spaces show them."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from .. import limits
from ..grid import Copy
from ..notation.names import Names
from .spaced_lines import Line, Piece, kind

Cells = dict[int, str]
_UNFINISHED = re.compile(
    r"(?:min|max)(?:\.|im\w+)|lower|upper|half|twice|squared?|normali[sz]ed|scaled|average|mean|relative|log|cos|best"
    r"|known|angular|of|the|per|in|to|de|da|do|del|des|der",
    re.IGNORECASE,
)
"""Words that belong to the name after them."""
_KINDS: dict[str, tuple[str, ...]] = {
    "points": ("whole", "real"),
    "dim": ("whole", "real"),
    "group": ("group", "vector", "word", "whole"),
    **dict.fromkeys(("distance", "squared_distance", "bound"), ("whole", "real", "vector")),
}
"""What the cells of a field may look like."""
_LONGEST_NAME = 6
_MOST_WORDS = 80


@dataclass
class Layout:
    """A header and its rows, parted."""

    header: Cells
    spans: list[Piece]
    """Where each column stands in the lines."""
    rows: list[Cells]
    """A row that fits no column is empty."""
    fields: set[str]

    @property
    def fits(self) -> bool:
        return all(self.rows)


def lay_out(header: Line, rows: list[Line], names: Names) -> Layout:
    """Part a header in the way that fits all rows and leaves the fewest names unknown, or else names most fields."""
    if header.rule and (ruled := _ruled(header, rows, names)).fits:
        return ruled
    layouts = []
    for cells, pieces in _ways(header, rows, names):
        spans, parted = part(rows, len(pieces), pieces)
        parted = _with_one_blank(rows, parted, cells, names)
        layouts.append(Layout(cells, spans, parted, _fields(cells, names)))
    if fitting := [layout for layout in layouts if layout.fits and "points" in layout.fields]:
        return min(fitting, key=lambda layout: sum(not names.sense([name]) for name in set(layout.header.values())))
    return max(layouts, key=lambda layout: (len(layout.fields), layout.fits))


def _with_one_blank(rows: list[Line], parted: list[Cells], header: Cells, names: Names) -> list[Cells]:
    """Place the rows that lack a cell, where the looks of the others show which. A dimension need not be repeated."""
    looks = {tuple(map(kind, cells.values())) for cells in parted if len(cells) == len(header)}
    if len(looks) != 1 or all(parted) or len(header) > _MOST_WORDS:
        return parted
    model, leading = looks.pop(), _fields({0: header.get(0, "")}, names) == {"dim"}
    placed = []
    for row, cells in zip(rows, parted, strict=True):
        look = tuple(kind(cell[2]) for cell in row.cells)
        blanks = [] if cells else [c for c in range(len(model)) if model[:c] + model[c + 1 :] == look]
        if len(blanks) == 1 or (leading and blanks == [0, 1]):
            cells = {index + (index >= blanks[0]): cell[2] for index, cell in enumerate(row.cells)}
        placed.append(cells)
    return placed


def over_groups(line: Line, lower: Cells) -> Cells:
    """Return a line of a header that has one name for each group of names below it, as R^4 and R^6 over d r d r."""
    repeated = next((name for name, count in Counter(lower.values()).items() if count > 1), None)
    starts = [column for column, name in lower.items() if name == repeated]
    pieces = next((way for way in (line.phrases, line.cells) if len(way) == len(starts) > 1), [])
    if not pieces or len({other - one for one, other in pairwise([*starts, max(lower) + 1])}) > 1:
        return {}
    step = starts[1] - starts[0]
    return {
        start + offset: Copy(piece[2]) if offset else piece[2]
        for start, piece in zip(starts, pieces, strict=True)
        for offset in range(step)
    }


def _fields(header: Cells, names: Names) -> set[str]:
    return {sense.field for text in header.values() if (sense := names.sense([text]))}


def _ways(header: Line, rows: list[Line], names: Names) -> Iterator[tuple[Cells, list[Piece]]]:
    def named(pieces: list[Piece]) -> tuple[Cells, list[Piece]]:
        return {column: piece[2] for column, piece in enumerate(pieces) if piece[2]}, pieces

    if len(header.phrases) > 1:
        yield named(header.phrases)
    if any(len(row.phrases) > 1 for row in rows):
        for spans in (extents([row.phrases for row in rows]), extents([row.cells for row in rows])):
            if cells := tier(header, spans, names):
                yield cells, spans
    indexed = [row.cells[0][2] for row in rows[:3]] == ["0", "1", "2"][: len(rows)]
    for sample in _samples(rows):
        if indexed and (pieces := _partition(header, sample[1:], names)) and pieces[0][2] not in ("i", "#", "No."):
            yield named([(-1, 0, ""), *pieces])
        if pieces := _partition(header, sample, names):
            yield named(pieces)
    yield named(_longest_names(header, names))


def _samples(rows: list[Line]) -> Iterator[list[Piece]]:
    """Yield a row of the usual width and one of the greatest, with words in a row taken as one cell and as several."""
    seen = set()
    for parted in ([_with_remarks(row) for row in rows], [row.cells for row in rows]):
        widths = Counter(map(len, parted))
        for width in (widths.most_common(1)[0][0], max(widths)):
            if width not in seen:
                seen.add(width)
                yield next(cells for cells in parted if len(cells) == width)


def extents(rows: list[list[Piece]]) -> list[Piece]:
    """Return where the columns stand, by the rows with the most cells. Return none if they run into each other."""
    width = max(map(len, rows), default=0)
    columns = zip(*(row for row in rows if len(row) == width), strict=True)
    spans = [(min(cell[0] for cell in column), max(cell[1] for cell in column), "") for column in columns]
    return spans if all(one[1] <= other[0] for one, other in pairwise(spans)) else []


def part(rows: list[Line], width: int, header: list[Piece]) -> tuple[list[Piece], list[Cells]]:
    """Return the columns' places and each row's cells. A row has one for each column, or each stands in one column."""
    wide = extents([row.phrases for row in rows if len(row.phrases) == width])
    spans = wide or extents([row.cells for row in rows if len(row.cells) == width])
    parted = []
    for row in rows:
        cells = _in_order(row.phrases, width)
        aligned = len(row.phrases) > 1 or row.text[0] == " "
        cells = cells or (_aligned(row.phrases, wide) if aligned else {}) or _in_order(row.cells, width)
        for places in (spans, header) if aligned else ():
            cells = cells or _aligned(row.phrases, places) or _aligned(row.cells, places)
        parted.append(cells or _in_order(_with_remarks(row), width))
    return spans or header, parted


def _in_order(pieces: list[Piece], width: int) -> Cells:
    return {column: piece[2] for column, piece in enumerate(pieces)} if len(pieces) == width else {}


def _with_remarks(row: Line) -> list[Piece]:
    """Return a row's cells, with the words that follow one another as one."""
    pieces: list[Piece] = []
    for index, (start, end, _) in enumerate(row.cells):
        if index and not (row.figures[index] or row.figures[index - 1]):
            start = pieces.pop()[0]
        pieces.append((start, end, ""))
    return [(start, end, row.text[start:end]) for start, end, _ in pieces]


def _under(piece: Piece, spans: list[Piece]) -> range:
    """Return the columns that a piece overlaps."""
    return range(bisect_right(spans, piece[0], key=lambda span: span[1]), bisect_left(spans, (piece[1],)))


def _aligned(pieces: list[Piece], spans: list[Piece]) -> Cells:
    """Return the cells by column, if each overlaps one column and no two the same."""
    cells = {}
    for piece in pieces:
        if len(under := _under(piece, spans)) != 1 or under[0] in cells:
            return {}
        cells[under[0]] = piece[2]
    return cells


def tier(line: Line, spans: list[Piece], names: Names) -> Cells:
    """Return a line of a header by its place. A name may span columns, and one between two belongs to both."""
    cells: Cells = {}
    for piece in _flush(line, spans, names) if spans else ():
        under = _under(piece, spans)
        if not under:
            left, right = max(under.start - 1, 0), min(under.start, len(spans) - 1)
            before, after = abs(piece[0] - spans[left][1]), abs(spans[right][0] - piece[1])
            under = range(right if before > 2 * after + 1 else left, (left if after > 2 * before + 1 else right) + 1)
        if any(column in cells for column in under):
            return {}
        cells |= {column: Copy(piece[2]) if column > under[0] else piece[2] for column in under}
    return cells


def _flush(line: Line, spans: list[Piece], names: Names) -> Iterator[Piece]:
    """Yield the phrases. One that is no name is parted where a word is flush with its column's edge."""
    lefts, rights = {span[0] for span in spans}, {span[1] for span in spans}
    for start, end, text in line.phrases:
        if len(_under((start, end, text), spans)) > 1 and not names.sense([text]):
            for space in [start + index for index, letter in enumerate(text) if letter == " "]:
                if space in rights or space + 1 in lefts:
                    yield start, space, line.text[start:space]
                    start = space + 1
        yield start, end, line.text[start:end]


def _ruled(header: Line, rows: list[Line], names: Names) -> Layout:
    """Part by the strokes under the names. A cell may hold several figures, and a row's name stands before all."""
    spans = [(0, header.rule[0][0], "")] * any(row.cells[0][1] < header.rule[0][0] for row in rows) + header.rule

    def cut(line: Line) -> Cells:
        places: dict[int, tuple[int, int]] = {}
        for piece in line.cells:
            if len(under := _under(piece, spans)) != 1:
                return {}
            places[under[0]] = (places.get(under[0], piece)[0], piece[1])
        return {column: line.text[start:end] for column, (start, end) in places.items()}

    cells = cut(header)
    return Layout(cells, spans, [cut(row) if cells else {} for row in rows], _fields(cells, names))


def _longest_names(header: Line, names: Names) -> list[Piece]:
    """Join words into the longest known names."""
    words, grouped, index = header.cells[: limits.COLUMNS], [], 0
    while index < len(words):
        start = words[index][0]
        for end in range(min(index + _LONGEST_NAME, len(words)) - 1, index, -1):
            if "  " not in (name := header.text[start : words[end][1]]) and names.sense([name]):
                index = end
                break
        while index + 1 < len(words) and (words[index + 1][2][0] == "(" or _UNFINISHED.fullmatch(words[index][2])):
            index += 1
        grouped.append((start, words[index][1], header.text[start : words[index][1]]))
        index += 1
    return grouped


def _partition(header: Line, sample: list[Piece], names: Names) -> list[Piece]:
    """Group a header's words into one name for each cell of a row. Return none if the best ways differ in meaning."""
    words = header.cells
    if len(words) > min(_MOST_WORDS, 4 * len(sample)) or len(sample) > _MOST_WORDS:
        return []
    # For each number of words and of cells used up: the best score, and the ways to it by the fields that they name.
    best: dict[tuple[int, int], tuple[int, dict[tuple[str, ...], list[Piece]]]] = {(0, 0): (0, {(): []})}
    for first, column in ((first, column) for first in range(len(words)) for column in range(len(sample))):
        if (first, column) not in best:
            continue
        score, ways = best[first, column]
        for end in range(first + 1, min(first + _LONGEST_NAME, len(words)) + 1):
            start, stop = words[first][0], words[end - 1][1]
            if "  " in (name := header.text[start:stop]):
                break
            field = sense.field if (sense := names.sense([name])) else ""
            if not field and end < len(words) and _UNFINISHED.fullmatch(words[end - 1][2]):
                continue
            gain = _gain([word[2] for word in words[max(first - 1, 0) : end]], bool(first), field, sample[column][2])
            spread = field in ("radii", "squared_radii") and sense is not None and sense.number is None
            for count in range(1, len(sample) - column + 1 if spread else 2):
                if count > 1 and {kind(cell[2]) for cell in sample[column : column + count]} != {"real"}:
                    break
                pieces = [(start, stop, Copy(name) if copy else name) for copy in range(count)]
                found = {(*fields, *[field] * count): way + pieces for fields, way in list(ways.items())[:2]}
                state, total = (end, column + count), score + gain - (count > 1)
                if state not in best or total > best[state][0]:
                    best[state] = total, found
                elif total == best[state][0]:
                    best[state][1].update(found)
    _, ways = best.get((len(words), len(sample)), (0, {}))
    return ways.popitem()[1] if len(ways) == 1 else []


def _gain(words: list[str], preceded: bool, field: str, cell: str) -> int:
    """Return how well some words serve as the name over a cell. If `preceded`, the first is the word before them."""
    before, words = (words[0], words[1:]) if preceded else ("", words)
    suits = kind(cell) in _KINDS.get(field, (kind(cell),)) and not (
        field in ("points", "dim") and cell[:2] in ("0.", "0,")
    )
    lowered = re.fullmatch(r"[A-Z][\w-]{2,}", before) and re.fullmatch(r"(?!dm[ií]n)[a-zà-ÿ]{4,}", words[0])
    broken = lowered or words[0][0] == "("
    return (0 if not field else 10 + len(words) if suits else -10) - 25 * bool(broken)

"""Finding a table's headers, each with all its tiers, and the titles and rows that belong to it."""

import re
from dataclasses import dataclass, field

from ..grid import NOTE, Copy, Row, Table
from ..notation.captions import section_dimension
from ..notation.markup import blank, printed, unmarked
from ..notation.names import FIGURES, SEPARATIONS, Names
from ..notation.qualified import field_of

_NUMERIC = re.compile(r"[\s$({\[]*[-+]?\.?\d[\d\s.,$)}\]]*")
_FIGURE_FIRST = re.compile(r"[-+≈(<>≤≥ ]*(?:\.?\d|sqrt)")
_METADATA = re.compile(r"(?:authors?|date|title|source|version|exported|created|table \w+)\b|.*:$", re.IGNORECASE)
_QUALIFIER = re.compile(
    r"\((?![a-z]\)|cont).*\)$|\\?(?:log|ln)(?:\b|_).{0,8}$|(?:half|twice|[×x*] ?10).{0,8}$|.* (?:of|the)$", re.I
)
"""A lone text that is part of a column's name, and no title."""
MOST_TIERS = 5


@dataclass
class Block:
    """One header and the rows under it."""

    tiers: list[Row]
    above: list[Row]
    """The titles before it, and whatever else stands before a first header."""
    body: list[Row] = field(default_factory=list)

    def names(self) -> dict[int, list[str]]:
        return stacked(self.tiers)


def stacked(tiers: list[Row]) -> dict[int, list[str]]:
    """Return the texts that stand above one another in each column."""
    names: dict[int, list[str]] = {}
    for row in tiers:
        for column, text in row.cells.items():
            stack = names.setdefault(column, [])
            if printed(text) and not (stack and isinstance(text, Copy) and text == stack[-1]):
                stack.append(text)
    return {column: stack for column, stack in sorted(names.items()) if stack}


def numeric(text: str) -> bool:
    """Tell whether a cell looks like data rather than a name."""
    return _NUMERIC.fullmatch(text) is not None


def own(row: Row) -> dict[int, str]:
    """Return the cells that print something of their own."""
    return {column: text for column, text in row.cells.items() if not isinstance(text, Copy) and not blank(text)}


def fields(tiers: list[Row], names: Names) -> list[str]:
    """Return the fields that these rows would name as a header."""
    stacks = stacked(tiers).items()
    return [sense.field for column, stack in stacks if not numeric(stack[-1]) and (sense := names.sense(stack, column))]


def is_header(row: Row, names: Names) -> bool:
    """Tell whether a row names the number of points, and is no row of data with a label in it."""
    if not row.cells or numeric(row.cells[min(row.cells)]):
        return False
    named, numbers = set(fields([row], names)), sum(map(numeric, row.cells.values()))
    if "points" not in named and not numbers and len(row.cells) > 1:  # As in "d, Largest M" or "d, R^4, R^6".
        loose = {field_of(text, names) for text in row.cells.values()}
        return bool(loose & SEPARATIONS and loose & {"points", FIGURES})
    return "points" in named and (numbers == 0 or (len(named) > 1 and numbers < len(named)))


def _has_figures(row: Row) -> bool:
    texts = (text for text in row.cells.values() if not isinstance(text, Copy))
    return any(
        numeric(text) or (_FIGURE_FIRST.match(unmarked(printed(text))) and not section_dimension(text))
        for text in texts
    )


def _is_tier(row: Row, tiers: list[Row], names: Names, *, above: bool) -> bool:
    """Tell whether a row next to a header is part of it. If so, its words count, whether they are understood or not."""
    together = [row, *tiers] if above else [*tiers, row]
    if len(tiers) >= MOST_TIERS or _has_figures(row):
        return False
    cells = own(row)
    if len(cells) != 1:
        return bool(cells) and not _METADATA.match(printed(cells[min(cells)]))
    ((column, text),) = cells.items()
    spanned = sum(other == text for other in row.cells.values())
    if spanned >= len(stacked(tiers)) > 1:
        return False
    if section_dimension(text) and spanned == 1:
        return False
    if spanned > 1 or _QUALIFIER.match(printed(text)) or (names.sense(stacked(together).get(column, []), column)):
        return True
    return column > min(stacked(tiers)) and not (above and len(text.split()) > 3 and not text.endswith((" of", " the")))


def find_blocks(table: Table, names: Names) -> list[Block]:
    """Split a table at its headers. A row that names the points alone counts only for want of a better."""
    rows = table.rows
    if table.keyed:
        return [Block(rows[:1], [], rows[1:])] if "points" in fields(rows[:1], names) else []
    spans: list[tuple[int, int]] = []
    index = 0
    while index < len(rows):
        start, end = index, index + 1
        if not is_header(rows[index], names):
            pair = rows[index : index + 2]  # "Number" above "of points".
            if any(map(_has_figures, pair)) or is_header(pair[-1], names) or "points" not in fields(pair, names):
                index += 1
                continue
            end += 1
        floor = spans[-1][1] if spans else 0
        while start > floor and not (table.gaps and rows[start].line > rows[start - 1].last + 1):
            if not _is_tier(rows[start - 1], rows[start:end], names, above=True):
                break
            start -= 1
        while end < len(rows) and _is_tier(rows[end], rows[start:end], names, above=False):
            end += 1
        spans.append((start, end))
        index = end
    spans = [span for span in spans if len(stacked(rows[slice(*span)])) > 1 and _named(rows, span)] or spans[:1]
    blocks: list[Block] = []
    for (start, end), following in zip(spans, [*(span[0] for span in spans[1:]), len(rows)], strict=False):
        above = _titles_at_end(blocks[-1].body) if blocks else rows[:start]
        blocks.append(Block(rows[start:end], above, rows[end:following]))
    return blocks


def _named(rows: list[Row], span: tuple[int, int]) -> bool:
    return len({text for row in rows[slice(*span)] for text in row.cells.values()}) > 1


def _titles_at_end(body: list[Row]) -> list[Row]:
    """Take from a block's rows the titles of the next block."""
    titles = []
    while body and len(cells := own(body[-1])) == 1 and not _has_figures(body[-1]):
        if min(cells) > min(body[0].cells) or NOTE.match(printed(cells[min(cells)])):
            break
        titles.append(body.pop())
    return titles[::-1]

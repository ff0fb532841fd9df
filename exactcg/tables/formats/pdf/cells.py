"""A block as a grid: the tiers of its header, then its rows, with wrapped and merged cells."""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise

from ...grid import Copy
from ...notation.captions import section_dimension
from ...notation.names import Names
from .blocks import Block
from .columns import Columns
from .lines import WORD, Line
from .phrases import DECIMAL, Phrase
from .spelling import joined

_TIERS = 10


@dataclass(eq=False)
class _Cell:
    span: range
    lines: list[Line]
    texts: list[str]
    last: Phrase

    @property
    def y(self) -> float:
        return (self.lines[0].y + self.lines[-1].y) / 2

    @property
    def text(self) -> str:
        """A list keeps its line breaks, which may part its entries."""
        if self.texts == [".", ".", "."]:
            return "..."
        is_list = not WORD.search(self.texts[0]) and all(t.count("(") == t.count(")") for t in self.texts)
        return "\n".join(self.texts) if is_list else joined(self.texts)


@dataclass(eq=False)
class GridRow:
    lines: list[Line]
    """The line on which it stands, then any others that hold a part of it."""
    cells: dict[int, str] = field(default_factory=dict)
    ruled: bool = False

    def put(self, cell: _Cell, *, copy: bool = False) -> None:
        for column in cell.span:
            self.cells[column] = Copy(cell.text) if copy or column > cell.span[0] else cell.text
        self.lines += [] if copy else cell.lines

    def is_free(self, cell: _Cell) -> bool:
        return not any(column in self.cells for column in cell.span)


class Grid:
    def __init__(self, block: Block, names: Names) -> None:
        self.block, self.ruling = block, block.flow.ruling
        self.flaw = ""
        count = self._header_lines()
        head, body = block.lines[:count], block.lines[count:]
        self.header_words = sorted(word for line in head for word in line.text.split())
        self.columns = Columns(head, body, self.ruling, names)
        self.head = self._tiers(head, body)
        self.body = self._rows(body)

    def _doubt(self, line: Line, cause: str) -> None:
        self.flaw = self.flaw or f"in line {line.number} of page {line.page}, {cause}"

    def _ruled(self, above: Line, below: Line, span: range | None = None) -> bool:
        """Tell whether a rule parts two lines in these columns, or across the block."""
        left, right = self.block.left, self.block.right
        if span:
            left, right = self.columns.lefts[span[0]], self.columns.rights[span[-1]]
        return bool(self.ruling.between(above.y + 0.5, below.y - 0.4 * below.size, left, right))

    def _header_lines(self) -> int:
        """Count the lines above the first figure, less any that title the rows below them."""
        lines = self.block.lines
        count = next((index for index, line in enumerate(lines[:_TIERS]) if _has_figure(line)), 1)
        while 0 < count < len(lines) and _begins_cell(lines[count - 1], lines[count]):
            count -= 1
        last = max((index for index in range(count) if len(lines[index].phrases) > 1), default=count - 1)
        for index in range(last + 1, count):
            line = lines[index]
            wrapped = line.y - lines[index - 1].y < 1.35 * line.size and not section_dimension(line.text)
            closed = index + 1 < len(lines) and self._ruled(line, lines[index + 1])
            if self._ruled(lines[index - 1], line) or not (wrapped or closed):
                return index
        return count

    def _cells(self, placed: list[tuple[Phrase, range, Line]], rows: set[Line]) -> list[_Cell]:
        """Return the cells in the order in which they were drawn. The lines of one cell are drawn together."""
        cells: list[_Cell] = []
        for phrase, span, line in sorted(placed, key=lambda entry: entry[0].order):
            cell = cells[-1] if cells and cells[-1].span == span else None
            if cell and line is cell.lines[-1]:
                if phrase.left < cell.last.right - 0.5 or (phrase.figure and cell.last.figure and not phrase.glued):
                    self._doubt(line, "two entries stand in one column")
                cell.texts[-1] += " " + phrase.text
                cell.last = phrase
            elif cell and self._wraps(cell, phrase, line, rows):
                cell.lines.append(line)
                cell.texts.append(phrase.text)
                cell.last = phrase
            else:
                cells.append(_Cell(span, [line], [phrase.text], phrase))
        return cells

    def _wraps(self, cell: _Cell, phrase: Phrase, line: Line, rows: set[Line]) -> bool:
        above = cell.lines[-1]
        if not 0 < line.y - above.y < 2.2 * line.size or self._ruled(above, line, cell.span):
            return False
        if section_dimension(cell.last.text) or section_dimension(phrase.text):
            return False
        begins_row = phrase is line.phrases[0] and (phrase.figure or len(above.phrases) == 1) and not cell.span[0]
        return line not in rows or not (begins_row or rows.intersection(cell.lines))

    def _tiers(self, head: list[Line], body: list[Line]) -> list[GridRow]:
        """Return the header with each name as low as it can stand, so that the last tier names every column."""
        placed: list[tuple[Phrase, range, Line]] = []
        drawn = sorted((phrase for line in head for phrase in line.phrases), key=lambda phrase: phrase.order)
        stacked = {a for a, b in pairwise(drawn) if b.y > a.y and self.columns.near(a) == self.columns.near(b)}
        named = {column for phrase in drawn for column in self.columns.near(phrase)}
        figures = body[:1] if 3 * len(named) <= 2 * len(self.columns) else []  # They are the last tier of a grid.
        for index, line in enumerate(head):
            lower = head[index + 1 :] + figures
            for phrase in line.phrases:
                over = [other for other in lower if any(self._is_over(phrase, each) for each in other.phrases)]
                if over and (phrase not in stacked or self._ruled(line, over[0], self.columns.near(phrase))):
                    placed.append((phrase, self.columns.spanned(phrase, line, over[0]), line))
                else:
                    parts = [phrase] if over else self.columns.divided(phrase)
                    placed += [(part, self.columns.near(part), line) for part in parts]
        tiers: list[GridRow] = []
        for cell in sorted(self._cells(placed, set()), key=lambda cell: -cell.y):
            level = max((index + 1 for index, tier in enumerate(tiers) if not tier.is_free(cell)), default=0)
            if level == len(tiers):
                tiers.append(GridRow([]))
            tiers[level].put(cell)
        return tiers[::-1]

    def _is_over(self, phrase: Phrase, other: Phrase) -> bool:
        mine, theirs = self.columns.near(phrase), self.columns.near(other)
        return mine.start < theirs.stop and theirs.start < mine.stop

    def _rows(self, body: list[Line]) -> list[GridRow]:
        placed = []
        for line in body:
            for phrase in line.phrases:
                apart = len(line.phrases) > 1 or all(word.figure for word in phrase.words)
                parts = self.columns.divided(phrase) if apart else [phrase]
                placed += [(part, self.columns.near(part), line) for part in parts]
        close = [pair for pair in pairwise(body) if pair[1].y - pair[0].y < 0.8 * pair[0].size]
        between_rows = {
            min(pair, key=lambda line: line.figures) for pair in close if pair[0].figures != pair[1].figures
        }
        between_rows = {line for line in between_rows if not DECIMAL.search(line.text)}
        full = [line for line in body if self._is_row(line) and line not in between_rows]
        rows = {line: GridRow([line]) for line in full}
        cells = self._cells(placed, set(full))
        heights = [line.y for line in full]
        homes = {cell: next((line for line in cell.lines if line in rows), None) for cell in cells}
        for cell in cells:
            at = bisect_left(heights, cell.y)
            beside = [line for line in full[max(at - 1, 0) : at + 1] if abs(line.y - cell.y) < 0.45 * line.size]
            homes[cell] = homes[cell] or (beside[0] if beside else None)
        merged = {cell: start for index, cell in enumerate(cells) if (start := _drawn_with(cells, index, homes))}
        for cell in cells:
            if cell not in merged:
                self._place(cell, homes[cell], rows)
        for cell, start in merged.items():
            if not self._spread(cell, start, [rows[line] for line in full]):
                self._place(cell, homes[cell], rows)
        ordered = sorted(rows.values(), key=lambda row: row.lines[0].y)
        for above, row in pairwise(ordered):
            row.ruled = self._ruled(above.lines[0], row.lines[0])
            self._continue_open_cells(above, row)
        if ordered and self.head:
            ordered[0].ruled = self._ruled(self.head[-1].lines[0], ordered[0].lines[0])
        return ordered

    def _is_row(self, line: Line) -> bool:
        count = len({self.columns.near(phrase) for phrase in line.phrases})
        return count > 1 and (line.figures > 1 or 2 * count > len(self.columns) or line.phrases[0].figure)

    def _place(self, cell: _Cell, home: Line | None, rows: dict[Line, GridRow]) -> None:
        line = home or cell.lines[0]
        if home is None and len(line.phrases) == 1:
            centred = abs(cell.last.middle - self.columns.middle(range(len(self.columns)))) < 2 * line.size
            if section_dimension(cell.text) or (WORD.search(cell.text) and (centred or len(cell.span) > 1)):
                cell.span = range(len(self.columns))  # A section's title, or a note.
        row = rows.setdefault(line, GridRow([line]))
        if not row.is_free(cell):
            self._doubt(line, "two entries stand in one column")
        if cell.last.figure and len(cell.span) > 1 and len(cell.last.words) > 1:
            self._doubt(line, "figures run across several columns")
        row.put(cell)

    def _spread(self, cell: _Cell, start: Line, rows: list[GridRow]) -> bool:
        """Give a cell to the rows at whose centre it stands, of which the first or last is `start`."""
        pitch = min((b.lines[0].y - a.lines[0].y for a, b in pairwise(rows)), default=0)
        reach = abs(cell.y - start.y) + 0.6 * pitch
        at = next(index for index, row in enumerate(rows) if row.lines[0] is start)
        covered: list[GridRow] = []
        for row in rows[at:] if cell.y > start.y else rows[at::-1]:
            above, below = sorted((row.lines[0], (covered or [row])[-1].lines[0]), key=lambda line: line.y)
            if abs(row.lines[0].y - cell.y) > reach or not row.is_free(cell) or self._ruled(above, below, cell.span):
                break
            covered.append(row)
        for index, row in enumerate(sorted(covered, key=lambda row: row.lines[0].y)):
            row.put(cell, copy=index > 0)
        return bool(covered)

    def _continue_open_cells(self, above: GridRow, row: GridRow) -> None:
        """Where the rule between two rows leaves out a column, its cell is merged."""
        top, bottom = above.lines[0], row.lines[0]
        blank = above.cells.keys() - row.cells.keys()
        if blank and not row.ruled and len(row.cells) > 1 and len(set(above.cells.values())) > 1:
            parted = {
                column for column in range(len(self.columns)) if self._ruled(top, bottom, range(column, column + 1))
            }
            if parted >= {column for column, text in row.cells.items() if not isinstance(text, Copy)}:
                row.cells |= {column: Copy(above.cells[column]) for column in blank - parted}


def _begins_cell(line: Line, below: Line) -> bool:
    """Tell whether a line is the top of a tall cell in the first row."""
    return below.y - line.y < 0.8 * line.size or (len(line.phrases) == 1 and bool(re.match(r"[(\[]-?\d", line.text)))


def _has_figure(line: Line) -> bool:
    return line.figures > 0 or any(
        phrase.words and all(word.figure for word in phrase.words[:2]) for phrase in line.phrases
    )


def _drawn_with(cells: list[_Cell], index: int, homes: dict[_Cell, Line | None]) -> Line | None:
    """Return the row with which a cell was drawn, if it stands at another height. It then spans several rows."""
    cell = cells[index]
    before, after = cells[max(index - 1, 0)], cells[min(index + 1, len(cells) - 1)]
    for other in cells[index + 1 : index + 4]:  # Merged cells may stand side by side.
        after = other
        if other.y < cell.y - 0.3 * cell.last.size or homes[other] is homes[cell] is not None:
            break
    if after.span.start >= cell.span.stop and (home := homes[after]):
        lowered = home.y < cell.lines[0].y - 0.3 * home.size and home is not homes[cell]
        if lowered or (home.y > cell.y and before.y > cell.y + 0.3 * home.size and home is not homes[cell]):
            return home
    if before.span.stop <= cell.span.start and (home := homes[before]) and home is not homes[cell]:
        follows = cells[index + 1] if index + 1 < len(cells) else cell
        returns = follows.y < cell.y + 0.8 * home.size and follows.span.start < cell.span.start
        return home if returns or home.y > cell.y else None
    return None

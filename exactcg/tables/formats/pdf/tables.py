"""From the pieces of all pages to a document: which blocks are tables, and which go on from an earlier page."""

import re
from itertools import pairwise

from ...decoding import quote
from ...grid import Copy, Document, Table
from ...notation.captions import section_dimension
from ...notation.names import Names
from . import captions
from .blocks import FIGURE_CAPTION, Block, Caption, Piece, is_panel
from .cells import Grid
from .lines import WORD, Line, aligned
from .marks import UNKNOWN
from .phrases import DECIMAL

_REACH = 12
_FRACTIONAL = re.compile(r"\d[.,/]\d|sqrt|frac|√")
_RELATION = re.compile(r"^[=≤≥<>≡∈]|[=≤≥≡∈]$|\b(?:if|for|otherwise|se|si)\b")


def place(line: Line) -> str:
    return f"line {line.number} of page {line.page}"


class Builder:
    def __init__(self, document: Document, pieces: list[Piece], names: Names) -> None:
        self.document, self.pieces = document, pieces
        blocks = [piece for piece in pieces if isinstance(piece, Block)]
        self.grids = {block: Grid(block, names) for block in blocks}
        self.captions = captions.pair(pieces, {block for block in blocks if block.lines[1:] or block.rules})
        self.taken: set[Piece] = {piece for piece in pieces if isinstance(piece, Caption)}
        """The pieces that are not running text."""
        self.parts: dict[Table, list[Block]] = {}
        self.index = {piece: index for index, piece in enumerate(pieces)}

    def build(self) -> None:
        found = [block for block, grid in self.grids.items() if block in self.captions or self._is_table(block, grid)]
        self._share_captions(found)
        last: Table | None = None
        tables = set(found)
        for block in self.grids:
            if last and self._goes_on(block, self.parts[last]):
                self._append(last, block)
            elif block in tables:
                last = Table(block.lines[0].number)
                self.parts[last] = []
                self._append(last, block)
        self.document.tables += self.parts
        self._add_words()
        self._list_doubts()

    def _around(self, piece: Piece, step: int) -> list[Piece]:
        at = self.index[piece]
        return self.pieces[at + 1 : at + 1 + _REACH] if step > 0 else self.pieces[max(at - _REACH, 0) : at][::-1]

    def _is_table(self, block: Block, grid: Grid) -> bool:
        """Tell a table without a caption from a formula, a list, or the labels of a plot."""
        rows = [line for line in block.lines if line.figures and line.divided and not is_axis(line)]
        named = bool(grid.head) and len(grid.head[-1].cells) >= max(len(grid.columns) - 1, 2)
        after = next((piece for piece in self._around(block, 1) if _ends_figure(piece)), block)
        if FIGURE_CAPTION.match(after.text) and not (named and len(rows) > 1):
            return False
        if len(block.rules) > 1 and rows and block.lines[1:]:
            return True
        if any(_RELATION.search(phrase.text) for line in block.lines[:2] for phrase in line.phrases):
            return False
        decimals = sum(any(each.figure and DECIMAL.search(each.text) for each in row.phrases[1:]) for row in rows)
        if named:
            return bool(decimals) or (len(rows) > 1 and 2 * len(rows) >= len(grid.body))
        return decimals > 0 and len(rows) > 1 and 3 * len(rows) > len(block.lines)

    def _goes_on(self, block: Block, parts: list[Block]) -> bool:
        """Tell whether a block is the rest of a table that the end of a page or column cut."""
        last, grid, first = parts[-1], self.grids[block], self.grids[parts[0]]
        same_head = bool(grid.head) and grid.header_words == first.header_words
        has_figures = any(line.figures > 1 or DECIMAL.search(line.text) for line in block.lines if not is_axis(line))
        if self.index[block] - self.index[last] > _REACH or not (same_head if grid.head else has_figures):
            return False
        if not self._captions_allow(block, parts):
            return False
        others = self._strays(last, block)
        if last.flow is block.flow:
            fits = not others and not grid.head and len(grid.columns) == len(first.columns) and last.gap(block) < 8
        elif grid.head:
            new_page = block.flow.page > last.flow.page or block in self.captions
            fits = new_page and all(each.flow is last.flow and section_dimension(each.text) for each in others)
        else:
            fits = not others or (len(others) <= 3 and bool(DECIMAL.search(block.text)))
        if fits and grid.body and len(grid.columns) != len(first.columns) and not self._fit(grid, self.grids[last]):
            if DECIMAL.search(block.text):
                cause = "the rows may go on with the table before them, but their columns differ, and are not checked"
                self.document.omit("table", f"{place(block.lines[0])}: {cause}", blocking=True)
            return False
        return fits

    def _between(self, above: Piece, below: Piece) -> list[Piece]:
        return self.pieces[self.index[above] + 1 : self.index[below]]

    def _captions_allow(self, block: Block, parts: list[Block]) -> bool:
        """A later part has no caption, or the first part's again, or the one caption that stands under the table."""
        last, between = parts[-1], self._between(parts[-1], block)
        caption, earlier = self.captions.get(block), self.captions.get(parts[0])
        if any(map(is_panel, between + self._around(last, -1)[:1])):
            return False
        if caption in between:
            return bool(caption and earlier and caption.number == earlier.number and last.flow is not block.flow)
        if any(isinstance(piece, Caption) for piece in between):
            return False
        return not (caption and earlier) or (caption is earlier and not self.grids[block].head)

    def _strays(self, above: Block, below: Block) -> list[Piece]:
        """Return what stands between two parts of a table, except captions, footnotes and words such as "continued"."""
        strays = []
        for piece in self._between(above, below):
            at_foot = piece.flow is above.flow is not below.flow
            footnote = (
                at_foot and piece.lines[0].size < 0.95 * above.lines[0].size and not section_dimension(piece.text)
            )
            if not (footnote or isinstance(piece, Caption) or captions.CONTINUED.search(piece.text)):
                strays.append(piece)
        return strays

    def _fit(self, grid: Grid, earlier: Grid) -> bool:
        """Renumber the columns of a later part, if it has more or fewer and they stand where the earlier ones do."""
        stretches = list(zip(grid.columns.lefts, grid.columns.rights, strict=True))
        spans = [earlier.columns.meeting(left, right) for left, right in stretches]
        if any(len(span) != 1 for span in spans):
            return False
        for row in grid.body:
            cells, row.cells = sorted(row.cells.items()), {}
            for column, text in cells:
                known = row.cells.get(spans[column][0])
                row.cells[spans[column][0]] = f"{known} {text}" if known else text
        grid.columns = earlier.columns
        return True

    def _append(self, table: Table, block: Block) -> None:
        grid = self.grids[block]
        repeated = bool(self.parts[table]) and bool(self.grids[self.parts[table][0]].head)
        for piece in self._strays(self.parts[table][-1], block) if self.parts[table] else []:
            # It may title the rows that follow, as when a page ends with "Dimension 6".
            title = {column: Copy(piece.text) if column else piece.text for column in range(len(grid.columns))}
            self.document.add(table, piece.lines[0].number, title, len(title), file=f"page {piece.flow.page}")
            self.taken.add(piece)
        self.parts[table].append(block)
        if block in self.captions:
            self.captions.setdefault(self.parts[table][0], self.captions[block])
        self.taken.add(block)
        table.flaw = table.flaw or grid.flaw
        for row in grid.body if repeated else grid.head + grid.body:
            if len(set(row.cells.values())) == 1 and captions.CONTINUED.search(row.lines[0].text):
                continue
            numbers = [line.number for line in row.lines]
            cells, page = dict(sorted(row.cells.items())), f"page {block.flow.page}"
            self.document.add(table, numbers[0], cells, len(grid.columns), max(numbers), page)
            table.rows[-1].ruled = row.ruled

    def _share_captions(self, blocks: list[Block]) -> None:
        """Tables that follow one another with no text between them share the caption that one of them has."""
        for step in (1, -1):
            for owner, block in pairwise(blocks[::step]):
                caption = self.captions.get(owner)
                if not caption or block in self.captions or owner.flow.page != block.flow.page:
                    continue
                between = self._between(*[owner, block][::step])
                beyond = (self.index[owner] - self.index[caption]) * step > 0
                if beyond and len(between) < 3 and all(map(_is_label, between)):
                    self.captions[block] = caption

    def _add_words(self) -> None:
        panels = self._panels()
        for table, parts in self.parts.items():
            table.titles += panels.get(parts[0], [])
            for part in parts:
                table.notes += captions.take_notes(part, self._around(part, 1), self.taken)
        prose = captions.Prose(self.pieces, self.taken)
        shared: dict[Caption, list[Table]] = {}
        numbered: dict[str, Caption] = {}
        for table, (block, *more) in self.parts.items():
            caption = self.captions.get(block)
            if caption:
                table.titles.insert(0, caption.text)
                original = numbered.setdefault(caption.number, caption)
                if original is not caption and captions.CONTINUED.search(caption.text):
                    table.titles[0] = original.text
                shared.setdefault(caption, []).append(table)
            elif type(next(iter(self._around(block, -1)), None)) in (Piece, Block):
                table.titles.append(prose.lead_in(block))
            table.nearby = [
                text for part in [block, *more[-1:]] for text in prose.nearby(part, caption.number if caption else "")
            ]
            if any(UNKNOWN in text for text in table.titles):
                table.flaw = table.flaw or "the caption has a sign whose font does not say what it is"
        for tables in shared.values():
            notes = list(dict.fromkeys(note for table in tables for note in table.notes))
            for table in tables:
                table.notes = notes

    def _panels(self) -> dict[Block, list[str]]:
        """Return the lines between each table and its caption, or its own title as one of several under a caption."""
        groups: dict[Caption, list[Block]] = {}
        for block, *_ in self.parts.values():
            if block in self.captions:
                groups.setdefault(self.captions[block], []).append(block)
        found: dict[Block, list[str]] = {}
        for caption, blocks in groups.items():
            above = self._around(blocks[0], -1)[:1]
            below_caption = self.index[caption] < self.index[blocks[0]]
            titled_above = any(is_panel(each) or (below_caption and type(each) is Piece) for each in above)
            for block in blocks if titled_above or blocks[1:] else []:
                for piece in self._around(block, -1 if titled_above else 1)[:3]:
                    if piece in self.taken or piece.flow is not block.flow or not (titled_above or is_panel(piece)):
                        break
                    found.setdefault(block, []).append(piece.text)
                    self.taken.add(piece)
                    if is_panel(piece):
                        break
        return found

    def _list_doubts(self) -> None:
        """List the captions without a table, and the rows of figures that stand next to a table and are not in it."""
        used = set(self.captions.values())
        numbers = {caption.number for caption in used}
        for piece in self.pieces:
            if isinstance(piece, Caption) and piece not in used:
                listed = piece.number in numbers and re.search(r"\d$", piece.text)  # In a list of tables.
                if not (listed or "......" in piece.text.replace(" ", "")):
                    cause = f"no table was found for the caption {quote(piece.text)}; it may be a picture"
                    self.document.omit("table", f"{place(piece.lines[0])}: {cause}", blocking=True)
                    beside = self._around(piece, -1)[:1] + self._around(piece, 1)[:1]
                    for table in (
                        table for table, parts in self.parts.items() if any(each in parts for each in beside)
                    ):
                        table.notes = [*table.notes, piece.text]  # Two tables may have been taken for one.
        for first, *_ in self.parts.values():
            opening = next((line for line in first.lines if line.spaced), first.lines[0])
            is_row = sum(phrase.figure for phrase in opening.phrases) > 1 or DECIMAL.search(opening.text)
            nameless = not self.grids[first].head and is_row
            sized = any(line.phrases[0].text.isdecimal() and _is_row_of_figures(line) for line in first.lines)
            if nameless and sized:
                cause = "the rows of figures have no header, and are not checked"
                self.document.omit("table", f"{place(opening)}: {cause}", blocking=True)
        for block in (part for parts in self.parts.values() for part in parts):
            for piece in self._around(block, -1)[:2] + self._around(block, 1)[:2]:
                near = piece.flow is not block.flow or max(piece.gap(block), block.gap(piece)) < 5
                for line in piece.lines if near and piece not in self.taken else []:
                    rows = filter(_is_row_of_figures, block.lines[-3:])
                    lined_up = line.phrases[0].figure and any(aligned(line, row) for row in rows)
                    if _is_row_of_figures(line) or (
                        lined_up and len(WORD.findall(line.text)) < 2 and not is_axis(line)
                    ):
                        cause = f"the figures in {quote(line.text)} stand beside a table, fit none of its rows"
                        self.document.omit("row", f"{place(line)}: {cause}, and are not checked", blocking=True)


def _ends_figure(piece: Piece) -> bool:
    return bool(FIGURE_CAPTION.match(piece.text)) or len(WORD.findall(piece.lines[0].text)) > 5


def _is_label(piece: Piece) -> bool:
    """Tell whether a line may be the title of a part of a table."""
    return is_panel(piece) or (type(piece) is Piece and len(piece.text) < 60 and not piece.text.endswith((".", ":")))


def _is_row_of_figures(line: Line) -> bool:
    words = [word for phrase in line.phrases for word in phrase.words or [phrase]]
    figures = [word.text for word in words if word.figure]
    worded = len(WORD.findall(line.text)) > 2 or "=" in line.text or "......." in line.text.replace(" ", "")
    return len(figures) > 1 and any(map(_FRACTIONAL.search, figures)) and not worded and not is_axis(line)


def is_axis(line: Line) -> bool:
    """Tell whether a line's figures are the ticks of plots: at equal steps along it, or a few short ones beside it."""
    texts = [phrase.text.replace("−", "-").replace(",", ".") for phrase in line.phrases if phrase.figure]
    beside = line.phrases[0].figure or len(set(texts)) < len(texts)
    if beside and len(texts) < 5 and all(re.fullmatch(r"-?\d\.\d\d?|10\^.*", text) for text in texts):
        return True
    if len(texts) < max(len(line.phrases), 3) or not all(re.fullmatch(r"-?\d{1,9}(?:\.\d{1,9})?", t) for t in texts):
        return False
    steps = [round(float(after) - float(before), 9) for before, after in pairwise(texts)]
    return 2 * sum(step == following > 0 for step, following in pairwise(steps)) >= len(steps) - 1

"""Text whose columns are parted by spaces alone, as pasted from a PDF or printed by a program."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

from ..decoding import quote
from ..grid import NOTE, Document, Paragraph, PlacedError, Table
from ..notation.captions import section_dimension
from ..notation.names import Names
from . import spaced_lines
from .spaced_columns import Cells, Layout, lay_out, over_groups, part, tier
from .spaced_lines import Line, kind
from .surroundings import is_caption

_PAGE_NUMBER = re.compile(r"(?:- ?|Page |Página |Seite )?\d{1,5}(?: ?-| ?(?:of|de|von|/) ?\d+)?")
_DECIMAL = re.compile(r"\d[.,]\d\d")
_HEADING = re.compile(r"(?:(?P<number>\d{1,2}(?:\.\d{1,2}){0,3})\.?|[IVX]{1,4}\.|[A-H]\.) [A-ZÀ-Ý][^.,:;=]{2,70}")
_CHAPTER = r"\d{1,2}(?:\.\d)?\.? +[A-ZÀ-Ý][^\W\d]{3}[^\d]{0,70}"
_RUNNING_HEAD = re.compile(rf"\d{{1,4}} +{_CHAPTER}|{_CHAPTER} \d{{1,4}}")
_BROKEN_WORD = re.compile(r"(?<!\bbest)(?<!\bnon)(?<!\bnear)(?<=[a-zà-ÿ])-\n(?=[a-zà-ÿ])(?!dimens)")
_SMALL_CAPITALS = re.compile(r"(?<!TABLE )\b([A-Z]) (?!(?:IN|ON|OF|AND|FOR|WITH|POINTS)\b)(?=[A-Z]{2})")
_RADICALS = "a root sign stands apart from its figure; type the cell as sqrt(...)"
_LOOSE_ROOT = re.compile(r"√(?:$|  | ?\d\.\d)|^[ pq√]+$")
_HEADER_LINES = 5
_CAPTION_LINES = 6


@dataclass
class _Open:
    """The last table, which later rows may carry on."""

    table: Table
    header: Line
    layout: Layout


def read(text: str, names: Names) -> Document:
    """Read each run of rows under its header as a table, and the other lines as paragraphs."""
    reader = _Reader(names)
    for words, rows in _runs(_without_page_numbers(spaced_lines.split(text, names)), names):
        reader.run(words, rows)
    reader.paragraphs(reader.waiting, before_table=False)
    document = reader.document
    document.prose = len(document.tables) > 1
    return document


def _without_page_numbers(lines: list[Line]) -> Iterator[Line]:
    """A lone number is part of a table if it stands right against a row, in the columns or where a cell is missing."""
    edge, paged = Line(0, "", 0, gap=True), False
    for before, line, after in zip([edge, *lines], lines, [*lines[1:], edge], strict=False):
        between = not (line.gap or after.gap or after.page)
        regular = before.is_row and after.is_row and len(before.phrases) == 1 and before.figures == after.figures
        raised = not after.gap and line.text.strip() == "2" and line.text[0] == " " and not after.page
        lone = _PAGE_NUMBER.fullmatch(line.text.strip()) and not (raised or (between and after.is_row and not regular))
        if lone or _is_running_head(line, before):
            paged = True
        else:
            yield replace(line, page=True, gap=True) if paged else line
            paged = False


def _is_running_head(line: Line, before: Line) -> bool:
    """Tell whether a page's number and a chapter's heading follow a row of decimals that has no words."""
    after_figures = before.is_row and _DECIMAL.search(before.text) and not re.search(r"[^\W\d]{3}", before.text)
    return bool(after_figures and _RUNNING_HEAD.fullmatch(line.text.strip()))


def _runs(lines: Iterator[Line], names: Names) -> Iterator[tuple[list[Line], list[Line]]]:
    """Yield each run of rows with the lines before it."""
    words: list[Line] = []
    rows: list[Line] = []
    for line in lines:
        if rows and not line.prompt and _carries_on(rows[-1], line, names):
            rows.append(line)
            continue
        if rows:
            yield words, rows
            words, rows = [], []
        (rows if line.is_row else words).append(line)
    yield words, rows


def _carries_on(row: Line, line: Line, names: Names) -> bool:
    if line.gap or line.page:
        return line.is_row and (len(line.cells) == len(row.cells) or bool(_DECIMAL.search(line.text)))
    if line.is_row or all(line.figures) or ("√" in line.text and len(line.text.split()) == line.text.count("√")):
        return True
    first = line.cells[0][2]
    transposed = not row.figures[0] and len(line.cells) == len(row.cells) and names.sense([first])
    return bool(transposed or (first.isdecimal() and not re.search(r"[^\W\d]{3}", line.text)))


class _Reader:
    def __init__(self, names: Names) -> None:
        self.document, self.names = Document(), names
        self.waiting: list[Line] = []
        """The lines since the last table."""
        self.open: _Open | None = None
        self.captioned = False
        """Whether a caption is among them."""

    def run(self, words: list[Line], rows: list[Line]) -> None:
        self.waiting += words
        self.captioned |= any(is_caption(line.text.strip()) for line in words)
        if not rows:
            return
        labels = list(takewhile(lambda line: line.is_label, words[: -_HEADER_LINES - 1 : -1]))[::-1]
        found = self.header(labels, rows)
        if found and "points" in found[1].fields:
            self.headed(*found, labels, rows)
        elif self.goes_on(rows, found):
            pass
        elif not self.may_be_table(rows, found):
            self.waiting += rows
        elif found:
            self.headed(*found, labels, rows)
        elif len(rows) > 1 and (len({sum(row.figures) for row in rows}) == 1 or all(row.phrases[1:] for row in rows)):
            self.headless(labels, rows)
        else:
            self.list_stray(rows)
            self.waiting += rows

    def may_be_table(self, rows: list[Line], found: tuple[Line, Layout] | None) -> bool:
        """Formulas, too, come out as rows of figures. A table has decimals, known names or a caption."""
        named = len(found[1].fields) > 1 if found else any(self.names.sense([row.cells[0][2]]) for row in rows[:9])
        captioned = any(is_caption(line.text.strip()) for line in self.waiting[-_CAPTION_LINES - 2 :])
        alone = not self.document.tables and len(self.waiting) < 3
        return (
            (named and (len(rows) > 1 or alone)) or captioned or alone or any(_DECIMAL.search(row.text) for row in rows)
        )

    def header(self, labels: list[Line], rows: list[Line]) -> tuple[Line, Layout] | None:
        """Return the nearest line that names the points and fits the rows, or else another that is a header."""
        if not any(row.figures[0] for row in rows) and any(
            self.names.sense([cell[2]]) for cell in (rows[0].phrases[0], rows[0].cells[0])
        ):
            return None  # The names stand in the rows.
        tried = []
        for line in reversed(labels):
            tried.append((line, layout := lay_out(line, rows, self.names)))
            if layout.fits and "points" in layout.fields and _is_plausible(line, layout):
                return line, layout
        for line, layout in tried:
            if "points" in layout.fields and 2 * len(layout.fields) > len(layout.header) > 1:
                return line, layout
        for line, layout in tried[:1]:
            apart = len(line.phrases) > 1 or (len(line.cells) == len(layout.header) > 1 and not any(line.figures))
            if layout.fits and (apart or len(layout.fields) > 1) and rows[0].figures[0]:
                return line, layout
        return None

    def headed(self, header: Line, layout: Layout, labels: list[Line], rows: list[Line]) -> None:
        index = next(index for index, line in enumerate(labels) if line is header)
        above, below = labels[:index], labels[index + 1 :]
        head, top = [(header, layout.header)], header
        while above and not top.gap and (cells := self.upper_tier(above[-1], head[0][1], layout)):
            head.insert(0, (top := above.pop(), cells))
        for line in below:
            section = section_dimension(line.text.strip()) and len(line.phrases) == 1
            placed = not section and len(rows[0].phrases) > 1 and tier(line, layout.spans, self.names)
            head.append((line, placed or {0: line.text.strip()}))
        del self.waiting[len(self.waiting) - len(head) :]
        _raise_squares(head, layout.header)
        if self.open and self.open.layout.header == layout.header and self.turns_page(top):
            self.open.table.nearby += [line.text.strip() for line in self.waiting]
            self.waiting = []
        else:
            self.open = _Open(self.begin(top), header, layout)
        for line, cells in head:
            self.add(self.open.table, line, cells, len(layout.spans))
        self.add_rows(self.open, rows, layout.rows)

    def turns_page(self, top: Line) -> bool:
        """Tell whether only a page's foot and head stand between the last table and a line."""
        lines = [*self.waiting[:4], top]
        paged = len(self.waiting) < 4 and any(line.page for line in lines) and not self.captioned
        return paged and all(line.is_label and not section_dimension(line.text.strip()) for line in lines)

    def upper_tier(self, line: Line, lower: Cells, layout: Layout) -> Cells:
        """Return the cells of a line above a header, unless it is a title."""
        marked = len(line.phrases) > 1 or all(section_dimension(cell[2]) for cell in line.cells)
        if marked and (cells := over_groups(line, lower)):
            return cells
        cells = tier(line, layout.spans, self.names)
        if len(line.phrases) > 1 or line.text.strip() == "2":
            return cells
        text = line.text.strip()
        known = all(self.names.sense([text, lower.get(column, "")]) for column in cells)
        if known and len(cells) < len(lower) and not section_dimension(text):
            return cells
        index = len(self.waiting) - next(n for n, each in enumerate(reversed(self.waiting), 1) if each is line)
        in_caption = index > 0 and not line.gap and is_caption(self.waiting[index - 1].text.strip())
        in_caption = in_caption and not self.waiting[index - 1].text.endswith(".")
        narrow = len(line.cells) <= 3 and not in_caption and len(cells) == 1 and not section_dimension(text)
        return cells if narrow and (0 not in cells or text.endswith(" of")) else {}

    def goes_on(self, rows: list[Line], found: tuple[Line, Layout] | None) -> bool:
        """Add rows to the last table, if they are like its own and only a section's title or a page's edge precedes."""
        if not self.open or self.captioned or len(self.waiting) > 3 or rows[0].prompt:
            return False
        layout = self.open.layout
        if (found and (found[1].fields or found[0].phrases[2:])) or "points" not in layout.fields:
            return False
        _, parted = part(rows, len(layout.spans), layout.spans)
        model = layout.rows[0]
        if not all(parted) or any(kind(parted[0].get(c, text)) != kind(text) for c, text in list(model.items())[:2]):
            return False
        paged = any(line.page for line in [*self.waiting, rows[0]])
        for line in self.waiting:
            if paged and len(line.cells) > 4 and not NOTE.match(line.text):
                self.open.table.nearby.append(line.text.strip())
            else:
                self.add(self.open.table, line, {0: " ".join(line.text.split())}, 1)
        self.waiting = []
        self.add_rows(self.open, rows, parted)
        return True

    def headless(self, labels: list[Line], rows: list[Line]) -> None:
        """Read a table with no line of names, such as a grid or one with a code in each column."""
        self.list_stray([row for row in rows if row.figures[0]])
        wide = all(len(row.phrases) > 1 for row in rows)
        width = max(len(row.phrases) if wide else sum(row.figures) + (not row.figures[0]) for row in rows)
        spans, parted = part(rows, width, [])
        tiers = [(line, tier(line, spans, self.names)) for line in labels[-1:] if wide and not rows[0].gap]
        tiers = [(line, cells) for line, cells in tiers if cells and (line.phrases[1:] or len(line.cells) == 1)]
        del self.waiting[len(self.waiting) - len(tiers) :]
        table, self.open = self.begin(tiers[0][0] if tiers else rows[0]), None
        for line, cells in [*tiers, *zip(rows, parted, strict=True)]:
            table.flaw = table.flaw or ("" if cells else f"line {line.number} does not stand in the columns")
            self.add(table, line, cells or {column: cell[2] for column, cell in enumerate(line.cells)}, width)

    def list_stray(self, rows: list[Line]) -> None:
        """Rows of figures that come after a table of codes, before any caption, may be more of it."""
        if self.open and "points" in self.open.layout.fields and not self.captioned and len(self.waiting) < 20:
            for row in [row for row in rows if row.cells[0][2].isdecimal() and _DECIMAL.search(row.text)][:1]:
                sentence = f"line {row.number}: {quote(row.text)} is not checked, and may belong to the table above"
                self.document.omit("row", sentence, blocking=True)

    def begin(self, top: Line) -> Table:
        self.paragraphs(self.waiting, before_table=True)
        self.waiting, self.captioned = [], False
        self.document.tables.append(table := Table(top.number))
        self.document.flow.append(table)
        return table

    def add_rows(self, into: _Open, rows: list[Line], parted: list[Cells]) -> None:
        table, header = into.table, into.layout.header
        lists = [c for c, name in header.items() if (sense := self.names.sense([name])) and sense.field == "generators"]
        for line, cells in zip(rows, parted, strict=True):
            if not cells and len(lists) == 1 and line.is_lone_figure and kind(line.text.strip()) == "vector":
                cells = {lists[0]: line.text.strip()}
            if not cells or not line.text.strip("√ "):
                counts = f"spaces part the row into {len(line.cells)} cells, and the header into {len(header)}"
                cause = _RADICALS if "√" in line.text else f"{counts}; align the columns, or part them by tabs"
                if len(into.layout.fields) > 1:
                    raise PlacedError(f"line {line.number}: {cause}")
                table.flaw = table.flaw or f"in line {line.number}, {cause}"
            self.add(table, line, cells or dict(enumerate(cell[2] for cell in line.cells)), len(into.layout.spans))

    def add(self, table: Table, line: Line, cells: Cells, width: int) -> None:
        self.document.add(table, line.number, cells, width, line.last)
        if cells:
            table.rows[-1].aside = line.aside
        # In a PDF a root sign stands high, and so falls into the line above. The larger ones come out as p or q.
        above = table.rows[-2].cells if table.rows[1:] else {}
        fallen = any(
            "√" in above.get(column, "") and re.fullmatch(r"[2-9]|\d\d", text) for column, text in cells.items()
        )
        table.flaw = table.flaw or line.flaw or _RADICALS * bool(fallen or _LOOSE_ROOT.search(line.text))

    def paragraphs(self, lines: list[Line], *, before_table: bool) -> None:
        loose = [line for line in lines if line.is_lone_figure and re.search(r"\d[.,]\d{3}", line.text)]
        texts = (line.text.strip() for line in lines)
        if len(loose) > 1 and (self.open or any(is_caption(text) or self.names.sense([text]) for text in texts)):
            sentence = (
                f"lines {loose[0].number} to {loose[-1].number}: figures that stand one in a line are not checked"
            )
            self.document.omit("table", f"{sentence}; use pdftotext -layout", blocking=True)
        groups: list[list[Line]] = []
        for index, line in enumerate(lines):
            close = before_table and len(lines) - index < _CAPTION_LINES
            if groups and not _begins_paragraph(groups[-1], line, close=close):
                groups[-1].append(line)
            else:
                groups.append([line])
        for group in groups:
            text = " ".join(_BROKEN_WORD.sub("", "\n".join(line.text.strip() for line in group)).split())
            if not re.search(r"[^\W\d]", text):
                continue
            paragraph = Paragraph(
                _SMALL_CAPITALS.sub(r"\1", text) if _in_small_capitals(text) else text, group[0].number
            )
            short = len(group) == 1 and len(text) < 80 and group[0].is_label
            if heading := _HEADING.fullmatch(text):
                paragraph.level = 2 + (heading["number"] or "").count(".") + (text[0] in "ABCDEFGH")
            elif short and not self.document.flow and group is not groups[-1]:
                paragraph.level = 1
            paragraph.minor = short and not paragraph.level and bool(section_dimension(text))
            self.document.flow.append(paragraph)


def _in_small_capitals(text: str) -> bool:
    """pdftotext prints them as "O PTIMUM C ODES"."""
    return text.isupper() and len(_SMALL_CAPITALS.findall(text)) > 1


def _is_plausible(line: Line, layout: Layout) -> bool:
    """A sentence that happens to hold the letter M is no header."""
    return len(line.phrases) > 1 or len(layout.fields) > 1 or len(line.cells) <= len(layout.header) + 2


def _raise_squares(head: list[tuple[Line, Cells]], names: Cells) -> None:
    """A 2 that stands in a line of its own over a name is its exponent."""
    for _, cells in head:
        if cells is not names and set(cells.values()) == {"2"}:
            names |= {column: f"{names.get(column, '')}^2" for column in cells}
            cells.clear()


def _begins_paragraph(group: list[Line], line: Line, *, close: bool) -> bool:
    """`close` tells that a table follows within a few lines."""
    text, first, last = line.text.strip(), group[0].text.strip(), group[-1].text.strip()
    ended = last.endswith((".", ":", "?", "!")) or group[-1].is_lone_figure
    if line.gap or line.page or _HEADING.fullmatch(" ".join(first.split())):
        return True
    if is_caption(text):
        return ended or not re.search(r"\b[a-zà-ÿ]+$", last) or ":" in text[:16] or text[:16].isupper()
    if re.match(r"\([a-h]\) |Fig\w*\.? ?\d+[:.]", text) or (section_dimension(text) and not is_caption(first)):
        return ended or len(group) == 1
    if is_caption(first) and not (ended and NOTE.match(text) and ":" in text[:12]):
        return not close and (len(group) >= _CAPTION_LINES or (ended and len(last.split()) > 2))
    return ended and bool(NOTE.match(text) or _HEADING.fullmatch(" ".join(text.split())) or len(last) < 0.7 * len(text))

"""One grid, read: its rows sorted into titles, headers, sections, notes and claims."""

import re
from dataclasses import replace
from itertools import pairwise

from ...checker.errors import InputError
from .. import census, limits
from ..decoding import quote
from ..grid import CAPTION, Copy, Document, PlacedError, Row, Table
from ..meaning import summary
from ..model import Claim, Reading
from ..notation.captions import section_dimension, without_dimension, words
from ..notation.markup import blank, printed, unmarked
from ..notation.names import CLAIMS, DIMENSIONS, SEPARATIONS, label
from . import inferring, shapes, unknown
from .columns import Columns
from .dimension import Statements
from .headers import Block, fields, find_blocks, numeric, own, stacked
from .options import Options
from .parts import Part, parts_of
from .plausible import Plausible
from .rows import Context, RowReader
from .wording import Wording

_DECIMAL_MARK = re.compile(r"(?<![\d.,])\d\{?([.,])\}?\d+(?![\d.,])")
_NOT_A_CLAIM = re.compile(r"\.{3,}|(?:grand )?totals?:?|sum|mean|average", re.IGNORECASE)
_DITTO = re.compile(r"-* ?(?:[\"”“„〃»]|''|,,|′′|do\.|ditto|idem|id\.|\\(?:ditto|textquotedbl)\w*) ?-*", re.IGNORECASE)
_FIGURES = re.compile(r"\d[.,]\d|sqrt")
_MATH = re.compile(r"sqrt|\b(?:arc)?(?:sin|cos) ?[(^]")
NO_POINTS = "no header names the number of points (M or points)"
_JOINS = tuple(",;×⊕⊗x")


def read_table(
    path: str, document: Document, table: Table, found: Reading, options: Options, claims: list[Claim]
) -> None:
    """Append a table's claims, say in `found` how it was read, and note in the document whatever is passed over."""
    reader, before = _Reader(path, document, table, found, options, claims), len(claims)
    try:
        reader.run()
    finally:
        found.keys = tuple((name, *sense) for name, sense in reader.keys.items())
    if len(claims) > before:
        reader.list_notes()
        width = max(max(row.cells) for row in table.rows) + 1
        found.cells = [
            ["" if isinstance(text := row.cells.get(column, ""), Copy) else text for column in range(width)]
            for row in table.rows
        ]
        meanings = list({id(claim.meaning): claim.meaning for claim in claims[before:] if claim.meaning}.values())
        found.meaning = tuple(summary(meanings).items())
        found.doubts = tuple(dict.fromkeys(doubt.cause for each in meanings for doubt in each.doubts))


def unread(path: str, table: Table, number: int) -> Reading:
    """Return the reading of a table of which nothing is known yet."""
    title = next((text for text in map(words, table.titles) if text), "")
    return Reading(f"{path}, {table.place(Row(table.line, {}, 0, file=table.rows[0].file))}", title, [], number=number)


class _Reader:
    def __init__(
        self, path: str, document: Document, table: Table, found: Reading, options: Options, claims: list[Claim]
    ) -> None:
        self.path, self.document, self.options, self.claims = path, document, options, claims
        self.printed_rows = {id(row): index for index, row in enumerate(table.rows)}
        self.original = self.table = table
        self.first = Row(table.line, {}, 0, file=table.rows[0].file)
        self.reading = found
        self.section: tuple[str, int] | None = None
        self.titles: list[str] = []
        self.carried: tuple[dict[int, str], int | None] = ({}, None)
        self.last_wording = Wording([], [])
        self.keys: dict[str, tuple[str, str]] = {}
        self.nearby = list(dict.fromkeys(map(words, table.nearby)))

    def wording(self, notes: list[str]) -> Wording:
        titles = [text for text in map(words, self.titles + self.table.titles) if text]
        found = Wording(titles, list(dict.fromkeys(map(words, notes))), self.nearby, self.document.prose)
        self.last_wording = self.last_wording if found == self.last_wording else found  # It keeps what it worked out.
        return self.last_wording

    def blocks(self) -> list[Block]:
        """Find the headers. If none names the points, the caption may give their letter, or leave N to them."""
        wording, names = self.wording(self.table.notes), self.options.names
        firsts = (label([row.cells[min(row.cells)]]) for row in self.original.rows[:3] if wording.worded)
        letters = [*sorted(wording.counts)[:5], *(name for name in firsts if re.fullmatch("[pqmKL]", name))]
        for attempt in [names, *(names.knowing({letter}, "points") for letter in dict.fromkeys(letters))]:
            table, shape = shapes.upright(self.original, attempt)
            if blocks := find_blocks(table, attempt):
                self.options = replace(self.options, names=attempt)
                self.table, self.reading.taken = table, [shape] * bool(shape)
                return blocks
        return []

    def run(self) -> None:
        if not (blocks := self.blocks()):
            self.pass_over(self.first, self.original.rows, self.why_no_header(), self.wording(self.table.notes))
        notes = [text for block in blocks for text in self.notes_in(block)] + self.table.notes
        self.nearby = [" ; ".join(self.nearby)] if blocks[8:] else self.nearby  # One text is searched once for all.
        for block in blocks:
            self.read_titles(block)
            # A footnote serves all the pages of one table, but a sheet or a text file may hold unrelated tables.
            wording = self.wording(
                [*self.notes_in(block), *self.table.notes] if self.table.gaps or blocks[8:] else notes
            )
            try:
                self.read_block(block, wording)
            except PlacedError:
                raise
            except InputError as error:
                raise PlacedError(f"{self.table.place(block.tiers[0])}: {error}") from None
            if wording.unknown:
                said = f"words not known: {', '.join(map(quote, wording.unknown[:5]))}"
                self.reading.taken = list(dict.fromkeys([*self.reading.taken, said]))

    def list_notes(self) -> None:
        """A note is searched for words that change the claims, but what it says is not checked."""
        for note in map(words, dict.fromkeys(self.table.notes)):
            worded = self.document.prose and len(re.findall(r"(?<![\\\w])[^\W\d_]{3,}", note[:1000])) > 1
            if worded or _FIGURES.search(note):
                self.omit("note", self.first, f"the note {quote(note)} is not checked")

    def read_titles(self, block: Block) -> None:
        fresh, stray = [], []
        for row in block.above:
            text = " ".join(own(row).values())
            if sum(map(numeric, row.cells.values())) > (len(row.cells) < 3):
                stray.append(row)
            elif dim := section_dimension(text):
                self.section = words(text), dim
                fresh.append(without_dimension(text))
            else:
                fresh.append(text)
            row.settle()
        text = " ".join([*fresh, *(cell for row in stray[:3] for cell in row.cells.values())])
        for row in stray:
            blocking = census.names_points_and_distance(text) or len(row.cells) == len(block.names())
            blocking &= sum(map(numeric, row.cells.values())) > 1 or any(map(_FIGURES.search, row.cells.values()))
            self.omit("row", row, "the row is not checked: it stands above the header", blocking=blocking)
        if any(CAPTION.match(words(title).capitalize()) for title in fresh):
            self.titles = []
        self.titles = [*fresh, *self.titles][:50]

    def notes_in(self, block: Block) -> list[str]:
        lone = [cells.popitem()[1] for row in block.body if len(cells := own(row)) == 1]
        return [text for text in lone if not numeric(text) and not section_dimension(text)]

    def read_block(self, block: Block, wording: Wording) -> None:
        header = block.tiers[0]
        inferring.complete(columns := Columns(block.names(), block.body, self.options.names), wording)
        for row in block.tiers:
            row.settle()
            self.reading.head += [self.printed_rows[id(row)]] if id(row) in self.printed_rows else []
        if not columns.holding("points"):
            self.list_columns(columns)
            self.pass_over(header, block.tiers + block.body, f"{NO_POINTS}; {columns.advice_without_points()}", wording)
            return
        if not self.is_about_codes(columns):
            cause = "it has no distance, radii, group, generators or bound"
            if likely := unknown.likely_distances(
                columns, [c for c in columns.filled if c not in columns.senses], wording
            ):
                cause += f"; {columns.name(likely[0])} may hold distances; {unknown.advice(columns, likely, wording)}"
            if block.body:
                self.list_columns(columns)
                self.pass_over(header, block.tiers + block.body, cause, wording)
            return
        if self.table.flaw:
            raise InputError(self.table.flaw)
        try:
            wording.settle_columns(columns)
            parts = parts_of(columns)
        finally:
            self.list_columns(columns)
        for column in columns.filled:
            if column not in columns.senses:
                self.omit_column(block, columns, column, wording)
        context = Context(self.path, self.options, wording, Statements(wording, self.options.dim))
        context.decimal_mark = _decimal_mark(columns)
        context.bounds = {column: wording.other_bound(columns, column) for column in columns.holding("bound")}
        section = self.section
        for part in parts:
            self.section, context.statements.section = section, None
            if section:
                context.statements.begin_section(*section)
            # A later half, or a later page, goes on under the dimension cell with which the one before it ended.
            if not part.suffix.startswith(", part"):
                repeated = self.carried[0] == columns.labels and not any(map(_is_new_title, block.above))
                context.above = self.carried[1] if repeated else None
            first = len(self.claims)
            asides = self.read_rows(block, columns, part, context)
            text = next((source for source in context.sources if source.startswith("the text")), "")
            rows = Plausible(
                self.reading.number, wording, columns, part, self.options, self.claims[first:], asides, text
            )
            self.claims[first:] = rows.settled()
        self.carried = columns.labels, context.above
        self.reading.dimension = list(dict.fromkeys([*self.reading.dimension, *context.sources]))

    def list_columns(self, columns: Columns) -> None:
        for column in sorted({*columns.labels, *columns.filled}):
            taken = columns.senses[column].field if column in columns.senses else "not checked"
            self.keys.setdefault(columns.key(column), (taken, columns.given(column)))
            if (entry := (columns.labels.get(column, f"#{column + 1}"), taken)) not in self.reading.columns:
                self.reading.columns.append(entry)

    def omit_column(self, block: Block, columns: Columns, column: int, wording: Wording) -> None:
        nested = self.table.keyed and any(
            "{" in (text := row.cells.get(column, "")) and census.names_points_and_distance(text) for row in block.body
        )
        cause = unknown.why_blocking(columns, column, wording)
        sentence = f"{columns.name(column)} is not checked{cause and f', and {cause}'}"
        self.omit("column", block.tiers[0], sentence, blocking=nested or bool(cause))

    def is_about_codes(self, columns: Columns) -> bool:
        """In prose, a table with points and no claim is about something else, unless it is all that there is."""
        signs = (len(self.document.tables) == 1, len(columns.senses) == len(columns.labels))
        return bool(self.table.keyed or columns.holding(*CLAIMS) or (all if self.document.prose else any)(signs))

    def read_rows(self, block: Block, columns: Columns, part: Part, context: Context) -> list[dict[int, str]]:
        """Append the part's claims. Return what each of their rows prints in the columns that were not understood."""
        asides = []
        used = {column: name for name, members in part.fields.items() for column in members}
        width = max(max(row.width for row in block.tiers), max(columns.labels) + 1)
        dimension = [column for column, name in used.items() if name in DIMENSIONS]
        context.stated_later = any(columns.texts(column) for column in dimension) and not self.table.keyed
        rows, index = block.body, 0
        if dimension and (centred := _centred(rows, dimension[0])):
            cause = "the dimension is blank after a rule, and may be that of the cell above or of the one below"
            raise PlacedError(f"{self.table.place(centred)}: {cause}; fill it in, or use \\multirow")
        above: dict[int, str] = {}
        headings = [] if self.table.keyed else columns.headings(worded=context.wording.worded)
        likely, no_distance, no_figure = unknown.why_unread(columns, part.unknown, context.wording)
        while index < len(rows):
            source, unfinished = rows[index], ""
            source.settle()
            index += 1
            if self.is_remark(source, columns, part, context):
                continue
            if max(source.cells) >= width and not self.table.sheet:
                cause = f"the row has {max(source.cells) + 1} cells, and the header {width}"
                raise PlacedError(f"{self.table.place(source)}: {cause}; is a separator inside a cell?")
            row = replace(source, cells=dict(source.cells))
            for column in used.keys() & above.keys() & row.cells.keys():
                if not row.cells[column][0].isdigit() and _DITTO.fullmatch(printed(row.cells[column])):
                    row.cells[column] = above[column]
            row.cells = {column: above[column] for column in headings if column in above} | row.cells
            while index < len(rows) and (more := self.continuation(row, rows[index], used)):
                for column, text in more.items():
                    if used[column] == "generators" and not _joined(row.cells[column], text):
                        unfinished = row.cells[column]
                    row.cells[column] += "\n" + text
                    self.mark(rows[index], column, used[column])
                rows[index].settle()
                index += 1
            above = row.cells
            reader = RowReader(self.table, columns, part, row, context)
            if part.private and all(blank(row.cells.get(column, "")) for column in part.private):
                reader.dimension_cell()
                continue
            claim = reader.claim(unfinished)
            if "signs" in part.fields and not claim.generators and not isinstance(claim.radii, tuple):
                sentence = "the number of sign lines is not checked in rows without generators or radii"
                self.omit("column", block.tiers[0], sentence)
            for column in used.keys() & row.cells.keys():
                self.mark(source, column, used[column])
            if not claim.measures and any(re.search(r"\d", row.cells.get(column, "")) for column in likely):
                claim = replace(claim, unread=no_distance)
            elif no_figure and not (claim.measures or claim.radii or claim.group or claim.generators or claim.bound):
                claim = replace(claim, unread=claim.unread or no_figure)
            self.claims.append(claim)
            asides.append({column: printed(row.cells[column]) for column in part.unknown if column in row.cells})
        return asides

    def mark(self, row: Row, column: int, field: str) -> None:
        source, place = row.origin.get(column, (row, column))
        self.reading.marks.append((self.printed_rows[id(source)], place, len(self.claims), field))

    def is_remark(self, row: Row, columns: Columns, part: Part, context: Context) -> bool:
        """Deal with a row that is no claim: a spacer, a section title, a footnote, dots or a total."""
        (points,) = part.fields["points"]
        if self.table.keyed:
            return False
        count = row.cells.get(points, "").strip()
        if (count.isdigit() or unmarked(printed(count)).isdigit()) and not isinstance(row.cells[points], Copy):
            return False
        if not (cells := own(row)):
            return True
        first = min(cells)
        text = printed(cells[first])
        leading = first <= max([points, *columns.holding(*DIMENSIONS)[:1]]) or row.cells.get(first + 1) == cells[first]
        if len(cells) == 1 and leading and (dim := section_dimension(text)):
            self.section, context.above = (words(text), dim), None
            context.statements.begin_section(*self.section)
            return True
        if len(cells) == 1 and text.isdecimal() and first in columns.holding(*DIMENSIONS):
            RowReader(self.table, columns, part, row, context).dimension_cell()
            return True
        is_note = len(cells) == 1 and len(columns.labels) > 1 and re.search(r"[^\W\d_]{3}|^[*†^]", _MATH.sub("", text))
        aside = not any(column in columns.senses for column in cells)
        if aside or (leading and ((is_note and not text[0].isdigit()) or _NOT_A_CLAIM.fullmatch(text))):
            # Figures with hardly a word beside them may be a row that was typed in some other way.
            hidden = len(re.findall(r"\d+", text)) > 1 and len(re.findall(r"(?<![\\\w])[^\W\d_]{3,}", text)) < 2
            self.omit(
                "row",
                row,
                f"the row {quote(text)} is not checked",
                blocking=hidden and not aside and bool(_FIGURES.search(text)),
            )
            return True
        return False

    def continuation(self, row: Row, below: Row, used: dict[int, str]) -> dict[int, str]:
        """Return the cells with which the next row carries on this one's generators or group, if it does no more."""
        more = {column: text for column, text in own(below).items() if column in used}
        for column, text in more.items():
            if self.table.keyed or used[column] not in ("generators", "group") or column not in row.cells:
                return {}
            if len(row.cells[column]) > limits.CELL_CHARACTERS or row.cells[column].count("\n") >= limits.CONTINUATIONS:
                raise PlacedError(f"{self.table.place(below)}: the cell above is continued past the limit")
            if used[column] == "group" and not _joined(row.cells[column], text):
                return {}
        return more

    def why_no_header(self) -> str:
        cause, rows = NO_POINTS, self.table.rows
        for index, row in enumerate(rows[:50]):
            if set(fields([row], self.options.names)) & CLAIMS:
                columns = Columns(stacked([row]), rows[index + 1 :], self.options.names)
                self.list_columns(columns)
                return f"{cause}; {columns.advice_without_points()}"
        self.list_columns(Columns(stacked(rows[:1]), rows[1:], self.options.names))
        return cause

    def pass_over(self, place: Row, rows: list[Row], cause: str, wording: Wording) -> None:
        """List a table as not checked. It blocks the verdict if it may be about codes."""
        figures = any(re.search(r"\d", text) for row in rows[1:] or rows for text in row.cells.values())
        for row in rows:
            row.settle()
        blocking = figures and ("=points" in cause or unknown.may_be_about_codes(rows, wording))
        self.omit("table", place, f"the table is not checked: {cause}", blocking=blocking)

    def omit(self, kind: str, row: Row, sentence: str, *, blocking: bool = False) -> None:
        self.document.omit(kind, f"{self.table.place(row)}: {sentence}", blocking=blocking)


def _centred(rows: list[Row], column: int) -> Row | None:
    """Return the first of some rows between two rules that have their one entry of this column in the middle."""
    starts = [index for index, row in enumerate(rows) if row.ruled and index]
    for start, end in pairwise([*starts, len(rows)]):
        run = [row for row in rows[start:end] if len(own(row)) > 1 and any(map(numeric, row.cells.values()))]
        filled = [index for index, row in enumerate(run) if not blank(row.cells.get(column, ""))]
        if len(filled) == 1 and 0 < filled[0] < len(run) - 1 and abs(2 * filled[0] + 1 - len(run)) <= 1:
            return run[0]
    return None


def _is_new_title(row: Row) -> bool:
    return not any(re.search(r"continue|cont\.|cont'd", text, re.IGNORECASE) for text in row.cells.values())


def _joined(first: str, second: str) -> bool:
    """Tell whether punctuation joins two lines of a cell."""
    first, second = printed(first[first.rfind("\n") + 1 :]), printed(second)
    return first.endswith(_JOINS) or second.startswith(_JOINS)


def _decimal_mark(columns: Columns) -> str | None:
    """Return the decimal mark of the table's figures, if they agree on one."""
    figures = columns.holding(*SEPARATIONS, "bound", "radii", "squared_radii", "initial_vector")
    texts = (row.cells.get(column, "") for row in columns.rows for column in figures)
    marks = {mark for text in texts for mark in _DECIMAL_MARK.findall(text)}
    return marks.pop() if len(marks) == 1 else None

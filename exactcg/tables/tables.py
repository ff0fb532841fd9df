"""A table's rows, sorted into titles, headers, sections, notes and claims."""

import re
from collections.abc import Iterator

from exactcg.checker.errors import InputError
from exactcg.tables import limits
from exactcg.tables.columns import Columns, find_headers, header_names, numeric, understand, why_no_header
from exactcg.tables.grid import Copy, Document, PlacedError, Row, Table
from exactcg.tables.headers import CLAIMS, dimensions, meaning
from exactcg.tables.markup import plain
from exactcg.tables.model import Claim
from exactcg.tables.rows import Context, RowReader, blank
from exactcg.tables.text import quote

_DECIMAL_MARK = re.compile(r"(?<![\d.,])\d\{?([.,])\}?\d+(?![\d.,])")
_NOT_A_CLAIM = re.compile(r"\.{3,}|(?:grand )?totals?:?|sum|mean|average", re.IGNORECASE)
_CAVEAT = re.compile(r"(?<![-\w])(?:cyclic|best[- ]known)\b", re.IGNORECASE)
_JOINS = tuple(",;×⊕⊗x")


class TableReader:
    """Reads one table, and notes in the document whatever it passes over."""

    def __init__(self, document: Document, table: Table, context: Context) -> None:
        self.document, self.table, self.context = document, table, context
        self.noted: set[str] = set()
        self.titles = list(table.titles)

    def claims(self) -> Iterator[Claim]:
        table, rows = self.table, self.table.rows
        headers = find_headers(table)
        if not headers:
            self.note(Row(table.line, {}, 0), f"the table is not checked: {why_no_header(table)}")
            return
        for row in rows[: headers[0]]:
            if sum(map(numeric, row.cells.values())) > (len(row.cells) < 3):
                self.note(row, "the row is not checked: it stands above the header")
        above = [text for row in rows[: headers[0]] for text in row.cells.values() if not isinstance(text, Copy)]
        self.titles.insert(0, " ".join(above)[-limits.CELL_CHARACTERS :])
        for title in reversed(self.titles):
            self.context.titled = self.dimensions(rows[0], title) or self.context.titled
        for index, end in zip(headers, [*headers[1:], len(rows)], strict=True):
            names, start = header_names(table, index)
            senses = [meaning(name) for name in names.values()]
            signs = (len(self.document.tables) == 1, all(senses))  # that a bare column of points is meant to be read
            if (
                table.keyed
                or (all if self.document.prose else any)(signs)
                or CLAIMS & {sense[0] for sense in senses if sense}
            ):
                yield from self.body(rows[index], understand(table, rows[index], names), rows[start:end])
            else:
                self.note(
                    rows[index], "the table is not checked: it has no distance, radii, group, generators or bound"
                )

    def body(self, header: Row, columns: Columns, rows: list[Row]) -> Iterator[Claim]:
        """Read the rows under one header."""
        used = {column: field for field, members in columns.fields.items() for column in members}
        self.context.decimal_mark = _decimal_mark(rows, used)
        self.context.above = None
        for column in sorted({column for row in rows for column in row.cells} - set(used)):
            self.note(header, f"{columns.name(column)} is not checked")
        index = 0
        while index < len(rows):
            row, unfinished = rows[index], ""
            index += 1
            if self.is_remark(row, columns):
                continue
            if max(row.cells) >= columns.width and not self.table.sheet:
                cause = f"the row has {max(row.cells) + 1} cells, and the header {columns.width}"
                raise PlacedError(f"{self.table.place(row)}: {cause}; is a separator inside a cell?")
            while index < len(rows) and (more := self.continuation(row, rows[index], used)):
                for column, text in more.items():
                    if used[column] == "generators" and not _joined(row.cells[column], text):
                        unfinished = row.cells[column]
                    row.cells[column] += "\n" + text
                index += 1
            claim = RowReader(self.table, columns, row, self.context).claim(unfinished)
            self.caveats(header, columns)
            if "signs" in columns.fields and not claim.generators and not isinstance(claim.radii, tuple):
                self.note(header, "the number of sign lines is not checked in rows without generators or radii")
            yield claim

    def is_remark(self, row: Row, columns: Columns) -> bool:
        """Deal with a row that is no claim: a spacer, a section title, a footnote, dots or a total."""
        (points,) = columns.fields["points"]
        if self.table.keyed:
            return False
        if row.cells.get(points, "").strip().isdigit() and not isinstance(row.cells[points], Copy):
            return False
        own = {column: text for column, text in row.cells.items() if not isinstance(text, Copy) and not blank(text)}
        if not own:
            return True
        text = _printed(own[min(own)])
        if len(own) == 1 and (titled := self.dimensions(row, text)):
            self.context.titled, self.context.above = titled, None
            self.titles.append(text)
            return True
        words = len(own) == 1 and columns.width > 1 and re.search(r"[^\W\d_]{3}", text) and not text[0].isdigit()
        aside = not any(column in own for members in columns.fields.values() for column in members)
        if aside or (min(own) <= points and (words or _NOT_A_CLAIM.fullmatch(text))):
            self.note(row, f"the row {quote(text)} is not checked")
            return True
        return False

    def continuation(self, row: Row, below: Row, used: dict[int, str]) -> dict[int, str]:
        """Return the cells with which the next row carries on this one's generators or group, if it does no more."""
        more = {
            column: text
            for column, text in below.cells.items()
            if column in used and not isinstance(text, Copy) and not blank(text)
        }
        for column, text in more.items():
            if self.table.keyed or used[column] not in ("generators", "group") or column not in row.cells:
                return {}
            if len(row.cells[column]) > limits.CELL_CHARACTERS or row.cells[column].count("\n") >= limits.CONTINUATIONS:
                raise PlacedError(f"{self.table.place(below)}: the cell above is continued past the limit")
            if used[column] == "group" and not _joined(row.cells[column], text):
                return {}
        return more

    def caveats(self, header: Row, columns: Columns) -> None:
        """Point out words in a title that would weaken the claims, since no title sets the family or the claim."""
        while self.titles:
            for word in _CAVEAT.findall(self.titles.pop()):
                if word.lower() != "cyclic" and "claim" not in columns.fields:
                    self.note(header, "a title says 'best known', but the rows are read as claims of optimality")
                elif word.lower() == "cyclic" and "family" not in columns.fields and not self.context.family:
                    self.note(header, "a title says 'cyclic', but the family is read as all; see --family")

    def dimensions(self, row: Row, title: str) -> frozenset[int]:
        try:
            return dimensions(title)
        except InputError as error:
            raise PlacedError(f"{self.table.place(row)}: the title {quote(title)} cannot be read: {error}") from None

    def note(self, row: Row, sentence: str) -> None:
        sentence = f"{self.table.place(row)}: {sentence}"
        if sentence not in self.noted:
            self.noted.add(sentence)
            self.document.unchecked.append(sentence)


def _printed(text: str) -> str:
    try:
        return plain(text)
    except InputError:
        return text


def _joined(first: str, second: str) -> bool:
    """Tell whether punctuation joins two lines of a cell."""
    first, second = _printed(first[first.rfind("\n") + 1 :]), _printed(second)
    return first.endswith(_JOINS) or second.startswith(_JOINS)


def _decimal_mark(rows: list[Row], used: dict[int, str]) -> str | None:
    """Return the decimal mark of the table's figures, if they agree on one."""
    figures = {column for column, field in used.items() if field in ("distance", "squared_distance", "bound", "radii")}
    texts = (text for row in rows for column, text in row.cells.items() if column in figures)
    marks = {mark for text in texts for mark in _DECIMAL_MARK.findall(text)}
    return marks.pop() if len(marks) == 1 else None

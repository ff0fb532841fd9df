"""The tables of a LaTeX document, with their captions."""

import re
from dataclasses import dataclass, field

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from ..grid import Document, PlacedError, Row, Table
from ..layout.headers import fields, is_header
from ..notation.names import CLAIMS, Names
from . import latex_columns, latex_includes
from .latex_prose import Prose
from .latex_tokens import Stream, join

# The arguments after the name, one letter each: * a star, o in [], p in (), m mandatory.
_TABLES = (
    dict.fromkeys(("tabular", "array", "longtable", "supertabular", "xtabular", "tblr", "longtblr"), "om")
    | dict.fromkeys(
        ("longtable*", "talltblr", "mpsupertabular", "mpxtabular", "booktabs", "longtabs", "talltabs"), "om"
    )
    | dict.fromkeys(("tabular*", "tabularx", "tabulary", "xltabular", "supertabular*", "xtabular*"), "mom")
    | dict.fromkeys(("matrix", "pmatrix", "bmatrix", "Bmatrix", "smallmatrix", "psmallmatrix"), "")
    | {"NiceTabular": "omo", "NiceTabular*": "momo", "NiceTabularX": "momo"}
)
_RULES = (
    dict.fromkeys(("hline", "hdashline", "endhead", "endfirsthead", "endfoot", "endlastfoot", "newpage"), "")
    | dict.fromkeys(("tableline", "colrule", "botrule", "br", "mr", "firsthline", "lasthline"), "")
    | dict.fromkeys(("toprule", "midrule", "bottomrule", "addlinespace", "pagebreak", "nopagebreak"), "o")
    | dict.fromkeys(("cline", "cdashline", "hhline", "noalign", "Xhline"), "m")
    | {"cmidrule": "opm", "specialrule": "mmm", "rowcolor": "om", "arrayrulecolor": "om", "morecmidrules": ""}
)
_LENGTH = re.compile(r"[-+\d.,\s]*(?:pt|ex|em|mm|cm|in|bp|\\[a-zA-Z]+)\s*")
_FLOAT = re.compile(r"(?:sideways|wrap)?(?:table|figure)\*?|threeparttable")
_WITH_NOTES = re.compile(rf"{_FLOAT.pattern}|center")
_BOXES = {"adjustbox": "m", "minipage": "ooom", "subtable": "om", "tablenotes": "o", "table": "o", "table*": "o"}
_CAPTIONS = (r"\caption", r"\subcaption", r"\captionof", r"\tablecaption", r"\topcaption", r"\bottomcaption", r"\tbl")
_FOOTNOTES = (r"\footnote", r"\tablefootnote", r"\footnotetext")
_REFERENCES = (r"\ref", r"\cref", r"\Cref", r"\autoref", r"\vref")
_LABEL = re.compile(r"\\label \{([^{}]*)\}")
_FULL_RULES = (r"\hline", r"\midrule", r"\hdashline")
_MARKS = (r"\tnote", r"\tablenotemark")
_MORE_THAN_A_MARK = re.compile(r"\d\.\d|[^\W\d_]{2} [^\W_]")
_SETTINGS = {
    r"\resizebox": "*mm",
    r"\scalebox": "mo",
    r"\setlength": "mm",
    r"\vspace": "*m",
    r"\hspace": "*m",
    r"\rowcolors": "*ommm",
    r"\captionsetup": "om",
    r"\sisetup": "m",
    r"\adjustbox": "m",
    r"\includegraphics": "*om",
}


@dataclass
class _Scope:
    """An open environment, with the tables and captions found in it so far."""

    name: str
    tables: list[Table] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    subcaption: str = ""
    """The caption of the \\subfloat that was opened last."""
    words: list[str] = field(default_factory=list)
    """In a float, the tokens outside its tables and captions: the notes."""


@dataclass
class _Draft:
    """A table that is being read."""

    table: Table
    line: int = 0
    file: str = ""
    tokens: list[str] = field(default_factory=list)
    cells: dict[int, str] = field(default_factory=dict)
    column: int = 0
    braces: int = 0
    width: int = 1
    height: int = 1
    ruled: bool = False
    after_rule: bool = False
    decimals: frozenset[int] = frozenset()
    """The columns that follow a decimal point."""
    rows: list[Row] = field(default_factory=list)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """The row, column, height and width of each merged cell."""


def read(text: str, path: str, names: Names) -> Document:
    """Read every table of a paper or of a fragment."""
    reader = _Reader(text, path, names)
    try:
        reader.run()
    except PlacedError:
        raise
    except InputError as error:
        raise PlacedError(f"{reader.stream.place}: {error}") from None
    return reader.document


class _Reader:
    def __init__(self, text: str, path: str, names: Names) -> None:
        self.stream, self.names = Stream(text), names
        self.document = Document(prose=True, latex=True)
        self.includes = latex_includes.Includes(path, self.stream, self.document)
        self.in_preamble = False
        self.prose = Prose()
        self.scopes = [_Scope("")]
        self.drafts: list[_Draft] = []
        self.marked: Table | None = None  # The last table with a mark whose footnote is set outside it.

    def run(self) -> None:
        stream = self.stream
        while token := stream.next():
            if token in (r"\begin", r"\end"):
                name = "".join(stream.argument())
                if f"{token}{{{name}}}" in stream.macros:
                    stream.expand(f"{token}{{{name}}}")
                elif name == "document":
                    self.in_preamble = False
                    if token == r"\end" and not stream.suspended:
                        break
                    if token == r"\end":
                        stream.leave()
                elif token == r"\begin":
                    self.begin(name)
                else:
                    self.end(name)
            elif token in _CAPTIONS:
                self.skip("*mo" if token == r"\captionof" else "*o")
                self.add_caption(stream.text(stream.argument()))
            elif token in (r"\subfloat", r"\subtable"):
                entry = stream.optional()  # Of two options, the first is for the list of tables.
                self.scopes[-1].subcaption = stream.text(stream.optional() or entry or [])
            elif token == r"\label":
                self.scopes[-1].labels.append("".join(stream.argument()).strip())
            elif token in latex_includes.COMMANDS:
                self.includes.follow(token, in_preamble=self.in_preamble)
            elif token == r"\documentclass":
                self.in_preamble = True
            elif self.drafts:
                self.in_table(self.drafts[-1], token)
            elif token in _SETTINGS:
                self.skip(_SETTINGS[token])
            elif floats := [scope for scope in self.scopes if _WITH_NOTES.fullmatch(scope.name)]:
                mark = stream.optional() if token in (r"\item", r"\footnotetext") else None
                floats[-1].words += [" ", "^", *mark, " "] if mark else [token]
            elif token == r"\footnotetext" and self.marked:
                self.skip("o")
                self.marked.notes.append(stream.text(stream.argument()))
            elif token == r"\footnotemark":
                self.marked = None
            elif token in _REFERENCES:
                self.prose.refer("".join(stream.argument()))
            elif not self.in_preamble:
                self.prose.tokens.append(token)
        if self.drafts:
            raise PlacedError(f"line {self.drafts[-1].table.line}: the table never ends")
        while len(self.scopes) > 1:
            self.end(self.scopes[-1].name)
        loose = [table for table in self.scopes[0].tables if not table.titles]
        if len(loose) == len(self.scopes[0].captions):
            self.caption(loose, self.scopes[0].captions)
        self.prose.hand_out()

    def add_caption(self, text: str) -> None:
        """A caption's footnote is part of the title. If it holds a figure it is also a note, and so is listed."""
        scope = self.scopes[-1]
        scope.captions.append(text.replace("\\footnote ", " "))
        scope.labels += _LABEL.findall(text)
        if re.search(r"\d\.\d", footnote := text.partition("\\footnote ")[2]):
            scope.words += [" ", footnote, " "]

    def skip(self, arguments: str) -> str:
        """Pass over arguments, and return the last that is mandatory."""
        last: list[str] = []
        for kind in arguments:
            if kind == "m":
                last = self.stream.argument()
            elif kind == "*":
                self.stream.skip("*")
            else:
                self.stream.optional("[]" if kind == "o" else "()")
        return join(last)

    def number(self) -> int:
        text = self.stream.text(self.stream.argument()).strip()
        if not re.fullmatch(r"-?[1-9]\d{0,5}", text):
            raise InputError(f"a merged cell cannot span {quote(text)} rows or columns")
        return int(text)

    def begin(self, name: str) -> None:
        limits.at_most(len(self.scopes), limits.NESTING, "nested environments")
        self.scopes.append(_Scope(name))
        if name in _TABLES:
            self.drafts.append(_Draft(Table(self.stream.line)))
            if name.endswith(("tblr", "tabs")):  # Their captions and notes are options.
                self.drafts[-1].table.titles.append(self.stream.text(self.stream.optional() or []))
            table = self.drafts[-1].table
            table.titles += [scope.subcaption for scope in self.scopes if scope.subcaption]
            self.drafts[-1].decimals, table.flaw = latex_columns.decimal_points(self.skip(_TABLES[name]))
        else:
            self.skip(_BOXES.get(name, ""))

    def end(self, name: str) -> None:
        if len(self.scopes) == 1 or name != self.scopes[-1].name:
            if name in _TABLES or self.drafts:
                raise InputError(f"the end of {quote(name)} does not match its beginning")
            if any(scope.name == name for scope in self.scopes[1:]):
                self.end(self.scopes[-1].name)
                self.end(name)
            return
        scope = self.scopes.pop()
        if name in _TABLES and (table := self.end_table(name)):
            scope.tables.append(table)
            self.document.tables.append(table)
            self.prose.places[table] = len(self.prose.tokens)
        self.scopes[-1].tables += scope.tables
        if scope.tables:
            self.document.count(len(scope.labels) * len(scope.tables), 0)
            self.prose.labels |= dict.fromkeys(scope.labels, scope.tables)
            if note := re.sub(r"[{}]", "", join(scope.words).strip()).strip():
                self.document.count(0, len(note) * len(scope.tables))
                for each in scope.tables:
                    each.notes.append(note)
            self.caption(scope.tables, scope.captions)
            if any("\\footnotemark" in caption for caption in scope.captions):
                self.marked = scope.tables[-1]
        elif not _FLOAT.fullmatch(name):
            self.scopes[-1].words += scope.words
            self.scopes[-1].captions += scope.captions

    def caption(self, tables: list[Table], captions: list[str]) -> None:
        """Pair captions with tables if they are as many; else all captions speak of each table."""
        if captions:
            titles = captions if len(captions) == len(tables) else [" ; ".join(captions)] * len(tables)
            self.document.count(0, sum(map(len, titles)))
            for table, title in zip(tables, titles, strict=True):
                table.titles.append(title)

    def in_table(self, draft: _Draft, token: str) -> None:
        if token == "&" and not draft.braces:
            self.end_cell(draft)
        elif token in ("\\\\", r"\tabularnewline", r"\cr") and not draft.braces:
            self.end_row(draft)
            self.stream.skip("*")
            space = self.stream.optional()
            if space is not None and not _LENGTH.fullmatch(join(space)):
                self.stream.push(["[", *space, "]"])
        elif token[0] == "\\" and token[1:] in _RULES:
            draft.ruled = True
            draft.after_rule |= token in _FULL_RULES
            self.skip(_RULES[token[1:]])
        elif token in _FOOTNOTES:
            self.skip("o")
            draft.table.notes.append(self.stream.text(self.stream.argument()))
        elif token in _MARKS:
            if _MORE_THAN_A_MARK.search(mark := self.stream.text(self.stream.argument())):
                draft.table.notes.append(mark)
        elif token == r"\multicolumn":
            draft.width = max(self.number(), 1)
            self.skip("m")
        elif token == r"\multirow":
            self.skip("o")
            draft.height = self.number()
            self.skip("omo")
        elif token != " " or draft.tokens:
            if token == r"\footnotemark":
                self.marked = draft.table
            draft.braces += (token == "{") - (token == "}")
            if not draft.line:
                draft.line, draft.file = self.stream.line, self.stream.file
            draft.tokens.append(token)
            limits.at_most(len(draft.tokens), limits.CELL_CHARACTERS, "characters in a cell")

    def end_cell(self, draft: _Draft) -> None:
        limits.at_most(draft.column + draft.width, limits.COLUMNS, "columns")
        if (text := join(draft.tokens).strip()).strip("{} "):
            draft.cells[draft.column] = text
            if (draft.height, draft.width) != (1, 1):
                draft.merged.append((len(draft.rows), draft.column, draft.height, draft.width))
        draft.column += draft.width
        draft.tokens, draft.width, draft.height = [], 1, 1

    def end_row(self, draft: _Draft) -> None:
        self.end_cell(draft)
        limits.at_most(len(draft.rows), limits.ROWS, "rows")
        last = self.stream.line if draft.file == self.stream.file else draft.line
        draft.rows.append(Row(draft.line or self.stream.line, draft.cells, draft.column, last, draft.file))
        draft.rows[-1].ruled, draft.after_rule = draft.after_rule, False
        draft.cells, draft.column, draft.line = {}, 0, 0

    def end_table(self, name: str) -> Table | None:
        """Finish a table. One that only lays out a cell joins that cell, and a matrix in a formula is no table."""
        draft = self.drafts.pop()
        if draft.braces:
            raise PlacedError(f"line {draft.line}: the braces in this row do not match")
        self.end_row(draft)
        rows, table = draft.rows, draft.table
        headed = any(is_header(row, self.names) and CLAIMS & set(fields([row], self.names)) for row in rows)
        if self.drafts and not headed:
            lines = "\n".join(" ".join(row.cells.values()) for row in rows if row.cells)
            self.document.count(0, len(lines))
            self.in_table(self.drafts[-1], lines or " ")
            return None
        floated = any(_FLOAT.fullmatch(scope.name) for scope in self.scopes)
        tabulated = floated or (draft.ruled and is_header(rows[0], self.names)) or (headed and len(rows) > 2)
        if name.endswith("matrix") or (name == "array" and not tabulated):
            return None
        for index, column, height, width in draft.merged:
            top = index if height > 0 else max(index + height + 1, 0)
            text = rows[index].cells[column]
            if top < index and column not in rows[top].cells:
                rows[top].cells[column] = rows[index].cells.pop(column)
            self.document.merge(rows[top : top + abs(height)], column, width, text)
        for row in rows:
            if draft.decimals:
                latex_columns.join_decimals(row, draft.decimals)
            self.document.add(table, row.line, row.cells, row.width, row.last, row.file)
            if row.cells:
                table.rows[-1].ruled = row.ruled
        return table

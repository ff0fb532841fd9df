"""What pandas and MATLAB print around a table and in it, and is no claim."""

import re

from ..decoding import quote
from ..grid import Document, Row, Table
from ..layout.headers import fields, is_header
from ..notation.names import Names

_CHATTER = re.compile(
    r"""(?:K?>>>?|EDU>>|sage:|gap>|julia>|octave:\d+>|In\ ?\[[\d\ ]*\]:|\.{3}:)(?:\ .*)?
    | \$\ [\w./]+\ [^$]* | Out ?\[\d*\]:
    | [A-Za-z][\w.]*\ = | (?:\w+\ =\ ?)?\d+\ ?[×x]\ ?\d+\ (?:(?:time)?table|double|(?:cell|string)\ array|matrix)
    | \[?\d+\ rows\ [×x]\ \d+\ columns\]? | (?:Name:\ .*,\ )?(?:Length:\ \d+,\ )?dtype:\ \w+
    | Columns?\ \d+(?:\ (?:through|and)\ \d+)?:?
    | Display\ all\ \d+\ rows\.? | Elapsed\ time\ is\ [\d.]+\ seconds\. | (?:CPU\ times|Wall\ time):\ .* | <svg> |""",
    re.VERBOSE,
)
_DRESS = re.compile(r"</?strong>|<a href=[^<>]{0,500}>|</a>|\x1b\[[\d;]{0,20}m")
_PROMPT = re.compile(r"^Out ?\[\d*\]:", re.MULTILINE)
_COMMAND = re.compile(r" *(?:K?>>>?|EDU>>|sage:|gap>|julia>|octave:\d+>|In ?\[\d*\]:|\$) ")
_COMMENT = re.compile(rf"^{_COMMAND.pattern} *[%#]+ *", re.MULTILINE)
"""What stands before the words of a comment that was typed at a prompt."""
_COMMAND_LINES = 12
_INDEX_NAME = re.compile(r"|index|Unnamed: 0(?:\.\d)?|level_0|Row")
_CUT = re.compile(r"\.{2,3}|[…⋮:]")
_SIZE = re.compile(r"[\[{]?\d+[×x]\d+ (?:double|cell|u?int\d+|sym) *[\]}]?")
_MISSING = ("NaN", "nan", "<NA>", "<missing>", "<undefined>")
_SUMMARY = {"count", "mean", "std", "min", "max"}


def is_chatter(line: str) -> bool:
    """Tell whether a line is empty, or is a prompt or a label that a program printed."""
    return _CHATTER.fullmatch(line.strip()) is not None


def undressed(text: str) -> str:
    """Return a terminal's text without its markup, in the same lines."""
    return _COMMENT.sub("", _PROMPT.sub(lambda prompt: " " * len(prompt[0]), _DRESS.sub("", text)))


def add_commands(document: Document, text: str) -> None:
    """The commands that were typed just before a table may name its dimension or its family."""
    lines = text.split("\n")
    for table in document.tables:
        before = lines[max(table.line - _COMMAND_LINES, 0) : table.line]
        table.nearby += [line.replace("_", " ") for line in before if _COMMAND.match(line)]


def tidy(document: Document, names: Names) -> None:
    """In each data frame, set aside the index and the missing values, and list the rows or columns that are cut."""
    for table in document.tables:
        if table.keyed or table.sheet or len(table.rows) < 2:
            continue
        start = next((index for index, row in enumerate(table.rows[:5]) if is_header(row, names)), None)
        header, body = table.rows[start or 0], table.rows[(start or 0) + 1 :]
        corner = table.rows[0].cells.get(0, "").strip()
        framed = bool(_INDEX_NAME.fullmatch(corner))
        labels = [row.cells.get(0, "").strip() for row in body]
        if framed and set(labels) >= _SUMMARY:
            document.omit("table", f"{table.place(header)}: the table is not checked: it summarizes another")
            first, *rest = table.rows
            first.aside, first.last = " ".join(text for row in rest for text in row.cells.values()), rest[-1].last
            first.settled, table.rows = True, [first]
            continue
        if framed or any(set(row.cells.values()) == {":"} for row in body):
            _list_cuts(document, table, header, body if start is not None else [])
        if start is None:
            continue
        for column, name in header.cells.items():
            if framed or fields([Row(0, {column: name}, 1)], names) in (["radii"], ["generators"]):
                _set_aside([row for row in body if row.cells.get(column, "").strip() in _MISSING], column)
            hidden = [row for row in body if _SIZE.fullmatch(row.cells.get(column, ""))]
            if hidden and names.sense([name]):
                sentence = f"the display gives only the size of cells in column {quote(name)}, which are not checked"
                document.omit("column", f"{table.place(hidden[0])}: {sentence}", blocking=True)
                _set_aside(hidden, column)
        numbers = [label for label in labels if not _CUT.fullmatch(label)]
        unnamed = framed and header.cells.get(0, "").strip() == corner
        if unnamed and all(map(str.isdecimal, numbers)) and len(set(numbers)) == len(numbers):
            _set_aside([header, *body], 0)
        table.rows[:] = [row for row in table.rows if row.cells]


def _list_cuts(document: Document, table: Table, header: Row, body: list[Row]) -> None:
    advice = "print the whole of it, as to_string() does"
    for column in [column for column, name in header.cells.items() if _CUT.fullmatch(name.strip())]:
        sentence = f"{table.place(header)}: the display leaves out columns, which are not checked; {advice}"
        document.omit("column", sentence, blocking=True)
        _set_aside(table.rows, column)
    for row in body:
        if row.cells and all(_CUT.fullmatch(text.strip()) for text in row.cells.values()):
            sentence = f"{table.place(row)}: the display leaves out rows, which are not checked; {advice}"
            document.omit("row", sentence, blocking=True)
            row.cells.clear()
    table.rows[:] = [row for row in table.rows if row.cells]


def _set_aside(rows: list[Row], column: int) -> None:
    for row in rows:
        row.aside += f" {row.cells.pop(column, '')}"

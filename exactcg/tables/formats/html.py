"""HTML tables, with their captions and the text beside them."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ...checker.errors import InputError
from .. import limits
from ..grid import Copy, Document, Paragraph, PlacedError, Table

_INLINE = {"br": "\n", "sub": "_{", "sup": "^{", "/sub": "}", "/sup": "}", "p": " ", "div": " ", "li": " "}
_UNREAD = ("s", "del", "strike", "img", "math", "svg")  # Left in the text, so that no parser accepts the cell.
_ANNOTATED = re.compile(
    r"<math\b(?:(?!</?math\b|<annotation\b).){0,5000}+<annotation encoding=.application/x-tex.>([^<]*+)</annotation>"
    r"\s*+</semantics>\s*+</math>",
    re.DOTALL,
)
_HEADING = re.compile(r"h[1-6]")


@dataclass
class _Draft:
    table: Table
    line: int = 0
    cells: dict[int, str] = field(default_factory=dict)
    column: int = 0
    text: list[str] | None = None
    span: tuple[int, int] = (1, 1)
    hanging: dict[int, tuple[int, str]] = field(default_factory=dict)
    """For each column that a merged cell above still covers: the rows left, and its text."""


def read(text: str, document: Document | None = None, first_line: int = 1) -> Document:
    """Read every table, into `document` if the HTML is part of one."""
    parser = _Parser(document or Document(prose=True), first_line - 1)
    try:
        parser.feed(_ANNOTATED.sub(_source_of, text))
        parser.close()
        while parser.drafts:
            parser.handle_endtag("table")
        parser.end_paragraph("")
    except PlacedError:
        raise
    except (InputError, AssertionError) as error:  # HTMLParser asserts on a malformed declaration.
        raise PlacedError(f"line {parser.line}: {error}") from None
    return parser.document


def _source_of(formula: re.Match[str]) -> str:
    """Return the LaTeX from which some MathML was made, in as many lines."""
    return f"${formula[1]}$" + "\n" * (formula[0].count("\n") - formula[1].count("\n"))


class _Parser(HTMLParser):
    def __init__(self, document: Document, lines_before: int) -> None:
        super().__init__()
        self.document, self.lines_before = document, lines_before
        self.drafts: list[_Draft] = []
        self.prose: list[str] = []
        self.hidden = self.formula = False

    @property
    def line(self) -> int:
        return self.getpos()[0] + self.lines_before

    def write(self, text: str) -> None:
        cell = self.drafts[-1].text if self.drafts else None
        (self.prose if cell is None else cell).append(text)

    def handle_data(self, data: str) -> None:
        if not (self.hidden or self.formula):
            self.write(re.sub(r"\s+", " ", data))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.formula:
            return
        self.hidden = tag in ("script", "style")
        if tag == "math" and (source := dict(attrs).get("alttext")):  # The LaTeX from which it was made.
            self.write(f"${source}$")
            self.formula = True
        elif tag == "table":
            limits.at_most(len(self.drafts), limits.NESTING, "nested tables")
            self.end_paragraph("")
            self.drafts.append(_Draft(Table(self.line)))
        elif self.drafts and tag == "tr":
            self.end_row(self.drafts[-1])
        elif self.drafts and tag in ("td", "th"):
            draft = self.drafts[-1]
            self.end_cell(draft)
            spans = [(dict(attrs).get(name) or "1").strip() for name in ("rowspan", "colspan")]
            if not all(re.fullmatch(r"[1-9]\d{0,5}", span, re.ASCII) for span in spans):
                raise InputError("the span of a merged cell is no positive number")
            draft.line, draft.text, draft.span = draft.line or self.line, [], (int(spans[0]), int(spans[1]))
        elif not self.drafts and (tag in ("p", "figcaption") or _HEADING.fullmatch(tag)):
            self.end_paragraph("")
        else:
            self.write(f"<{tag}>" if tag in _UNREAD else _INLINE.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        if self.formula and tag not in ("td", "th", "tr", "table"):
            self.formula = tag != "math"
            return
        self.hidden = self.formula = False
        if not self.drafts:
            if tag in ("p", "figcaption", "title", "div", "body") or _HEADING.fullmatch(tag):
                self.end_paragraph(tag)
        elif tag in ("td", "th"):
            self.end_cell(self.drafts[-1])
        elif tag == "tr":
            self.end_row(self.drafts[-1])
        elif tag == "table":
            self.end_row(self.drafts[-1])
            table, caption = self.drafts.pop().table, "".join(self.prose).strip()  # All text outside its cells.
            table.titles, self.prose = [caption] * bool(caption), []
            self.document.tables.append(table)
            self.document.flow.append(table)
        self.write(_INLINE.get(f"/{tag}", ""))

    def end_paragraph(self, tag: str) -> None:
        text, self.prose = "".join(self.prose).strip(), []
        if text and tag != "title":
            level = int(tag[1]) if _HEADING.fullmatch(tag) else 0
            self.document.flow.append(Paragraph(text, self.line, level=level, caption=tag == "figcaption" or None))

    def end_cell(self, draft: _Draft) -> None:
        if draft.text is not None:
            text, (height, width) = "".join(draft.text).strip(), draft.span
            while draft.column in draft.hanging:
                draft.column += 1
            limits.at_most(draft.column + width, limits.COLUMNS, "columns")
            for offset in range(width):
                draft.cells[draft.column + offset] = Copy(text) if offset else text
                draft.hanging[draft.column + offset] = (height, text)
            draft.column, draft.text = draft.column + width, None

    def end_row(self, draft: _Draft) -> None:
        self.end_cell(draft)
        if draft.line:
            cells = {column: Copy(text) for column, (_, text) in draft.hanging.items()} | draft.cells
            self.document.add(draft.table, draft.line, dict(sorted(cells.items())), max(cells) + 1, last=self.line)
            draft.hanging = {column: (left - 1, text) for column, (left, text) in draft.hanging.items() if left > 1}
        draft.line, draft.cells, draft.column = 0, {}, 0

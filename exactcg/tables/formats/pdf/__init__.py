"""PDF files with a text layer. Tables are found by the places of their glyphs, whatever their headers say.

Each module takes one step. `drawing`, with `streams` and `fonts`, lists the glyphs and rules of a page. `formulas`,
`spelling` and `phrases` make text of them, and `margins` and `lines` put it in reading order. `blocks` finds what falls
into columns, and `columns` and `cells` make grids of that. `captions` and `tables` tell which grids are tables, and
what is said of each.
"""

import re

from ....checker.errors import InputError
from ...grid import Document
from ...notation.names import Names
from . import blocks, lines, margins, phrases, tables
from .drawing import Drawing, drawings
from .marks import UNKNOWN

_FEW_GLYPHS = 150
"""A scanned page may bear a stamp or a running head of so many glyphs."""
_SCAN = "it is a scan or a picture"


def read(data: bytes, names: Names) -> Document:
    """Return the tables of a PDF file, with whatever could not be read as an omission, or raise `InputError`."""
    document = Document(prose=True)
    sheets = []
    unread: dict[int, str] = {}
    for page, drawing in enumerate(drawings(data), 1):
        document.texts[f"page {page}"] = ""
        sheets += [(page, *sheet, drawing.pictured > 0.02) for sheet in phrases.sheets(drawing.glyphs, drawing.strokes)]
        if cause := _why_unread(drawing):
            unread[page] = cause
            document.omit("table", f"page {page}: the page is not checked in full: {cause}", blocking=True)
    if not sheets or list(unread.values()).count(_SCAN) == len(document.texts):
        raise InputError("this PDF file is a scan, or has no text layer; give its source, or type the table")
    margins.strip([(page, found) for page, found, *_ in sheets])
    flows = [flow for sheet in sheets for flow in lines.flows(*sheet)]
    printed: dict[int, list[str]] = {}
    for line in (line for flow in flows for line in flow.lines):
        printed.setdefault(line.page, []).append(_for_census(line))
        line.number = len(printed[line.page])
    document.texts |= {f"page {page}": "\n".join(texts) for page, texts in printed.items()}
    tables.Builder(document, [piece for flow in flows for piece in blocks.pieces(flow)], names).build()
    return document


def _why_unread(drawing: Drawing) -> str:
    text = "".join(glyph.text for glyph in drawing.glyphs)
    if len(text) < _FEW_GLYPHS and not blocks.FIGURE_CAPTION.search(text):
        if drawing.pictured > (0.5 if text.strip("0123456789") else 0.1):
            return _SCAN
        if drawing.curves > 100 and len(text) < 5:
            return "its text may be drawn as outlines"
    if text.count(3 * UNKNOWN) > 2 or 4 * text.count(UNKNOWN) > len(text):
        return "one of its fonts does not say which letters it draws"
    if drawing.lost_digits > 2:
        return "figures run off its edge"
    return "text is typed over it, in a comment or a form field" if drawing.annotated else ""


def _for_census(line: lines.Line) -> str:
    """Return a line's text, without its vectors and matrices, unless it is only the ticks of a plot."""
    lone = len(line.phrases) == 1 and re.fullmatch(r"[-−]?[\d.,]+", line.text)
    text = "  ".join(phrase.text for phrase in line.phrases)
    return "" if lone or tables.is_axis(line) else re.sub(r"[(\[][^()\[\]]*\d[^()\[\]]*[)\]]", "(...)", text)

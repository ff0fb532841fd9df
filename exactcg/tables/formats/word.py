"""Word documents, as they look with all tracked changes accepted."""

import io
import re
import zipfile
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from docx.opc.package import OpcPackage
from docx.oxml.parser import parse_xml

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from ..grid import NOTE, Copy, Document, Paragraph, Row, Table, reading
from ..layout.headers import is_header
from ..notation.names import Names
from . import printouts, sources, surroundings
from .word_text import PICTURE, Printer, Styles, child, inside, tag, value

_TEXT = "the text"
_CAPTION_STYLE = re.compile(r"caption|table ?(?:head|title)$|legend")
_OTHER_CAPTION = re.compile(r"fig|abb|image|imagem|gr[aá](?:ph|fi)|algorit|listing|equa|chart|scheme", re.IGNORECASE)
_CONTENTS_STYLE = re.compile(r"toc \d|table of figures|(?:table|figure) index|contents \d")


@dataclass
class _Cell:
    blocks: list["Paragraph | _Grid"]
    column: int
    width: int
    continued: bool
    """Whether it is the lower part of a merged cell."""


_Grid = list[list[_Cell]]


def read(data: bytes, names: Names) -> Document:
    """Read every table of the document's body, text boxes and notes, with the words around it."""
    try:
        parts = _parts(data)
        reader = _Reader(parts, names)
        blocks = reader.blocks(parts["document"])
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib or lxml, in many ways.
        raise InputError(f"this is not a readable Word document: {quote(str(error))}") from None
    return reader.finish(blocks)


def _parts(data: bytes) -> dict[str, Element]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sources.check_zip(archive)
        size = sum(member.file_size for member in archive.infolist() if member.filename.endswith((".xml", ".rels")))
        limits.at_most(size, limits.FILE_BYTES, "bytes of XML")
    main = OpcPackage.open(io.BytesIO(data)).main_document_part
    linked = {link.reltype.rpartition("/")[2]: link.target_part for link in main.rels.values() if not link.is_external}
    wanted = {"document": main} | {name: linked[name] for name in ("styles", "footnotes", "endnotes") if name in linked}
    parts: dict[str, Element] = {}
    for name, part in wanted.items():
        limits.at_most(len(blob := part.blob), limits.FILE_BYTES, "bytes of XML")
        if b"<!DOCTYPE" in blob:
            raise InputError("the document has a DTD, which Word never writes")
        parts[name] = parse_xml(blob)
    return parts


class _Reader:
    def __init__(self, parts: dict[str, Element], names: Names) -> None:
        self.document, self.names = Document(prose=True), names
        self.styles = Styles(parts.get("styles"))
        self.lines: list[str] = []
        self.notes: dict[tuple[str, str], str] = {}
        self.annex: list[Paragraph | _Grid] = []
        for kind in ("footnote", "endnote"):
            for note in inside(parts[f"{kind}s"], kind) if f"{kind}s" in parts else ():
                blocks = self.blocks(note)
                self.notes[kind, value(note, "id")] = " ".join(_text(blocks).split())
                self.annex += [block for block in blocks if isinstance(block, list)]

    def blocks(self, parent: Element) -> list[Paragraph | _Grid]:
        found: list[Paragraph | _Grid] = []
        for element in inside(parent, "p", "tbl", "altChunk"):
            if tag(element) == "tbl":
                rows = (row for row in inside(element, "tr") if child(row, "trPr", "del") is None)
                found.append([cells for row in rows if (cells := self.row(row))])
            elif tag(element) == "altChunk":
                self.omit_object("a part in another format")
            else:
                printer = Printer(self.styles, in_cell=tag(parent) == "tc")
                paragraph = _paragraph(printer.paragraph(element), element, printer.style)
                paragraph.notes = [self.notes[key] for key in printer.notes if key in self.notes]
                found.append(paragraph)
                found += [block for box in printer.boxes for block in self.blocks(box)]
                for program in printer.programs:
                    if re.search(r"Excel|Calc|Word", program):
                        self.omit_object(f"an object of {quote(program)}")
        return found

    def omit_object(self, what: str) -> None:
        self.document.omit(
            "file", f"{_TEXT}: {what} is embedded, and is not checked; audit it by itself", blocking=True
        )

    def row(self, row: Element) -> list[_Cell]:
        cells: list[_Cell] = []
        column = max(int(value(child(row, "trPr", "gridBefore"), default="0")), 0)
        for cell in inside(row, "tc"):
            settings = child(cell, "tcPr")
            if child(settings, "cellDel") is not None:
                continue
            width = max(int(value(child(settings, "gridSpan"), default="1")), 1)
            limits.at_most(column + width, limits.COLUMNS, "columns")
            if cells and _continues(child(settings, "hMerge")):
                cells[-1].width += width
            else:
                cells.append(_Cell(self.blocks(cell), column, width, _continues(child(settings, "vMerge"))))
            column += width
        return cells

    def finish(self, blocks: list[Paragraph | _Grid]) -> Document:
        document = self.document
        self.place([*blocks, Paragraph("", picture=True), *self.annex])  # The tables in footnotes stand apart.
        document.texts[_TEXT] = "\n".join(self.lines)
        printouts.tidy(document, self.names)
        lost = surroundings.attach(document)
        surroundings.list_lost(document, [caption for caption in lost if surroundings.is_caption(caption.text)])
        return document

    def place(self, blocks: list[Paragraph | _Grid]) -> None:
        for block in blocks:
            if isinstance(block, Paragraph):
                block.line, block.file = len(self.lines) + 1, _TEXT
                self.lines += block.text.split("\n")
                block.text = " ".join(block.text.split())
                if PICTURE in block.text and not block.text.replace(PICTURE, "").strip():
                    block.text, block.picture = (
                        "",
                        True,
                    )  # It may be the table of a caption, which then serves no other.
                self.document.flow.append(block)
            elif self.only_lays_out(block):
                self.place([each for row in block for cell in row for each in cell.blocks])
            else:
                self.table(block)

    def only_lays_out(self, grid: _Grid) -> bool:
        nested = any(self.is_table(block) for row in grid for cell in row for block in cell.blocks)
        return all(len(row) == 1 for row in grid) or (nested and not self.has_header(grid))

    def has_header(self, grid: _Grid) -> bool:
        texts = (
            [_text([each for each in cell.blocks if isinstance(each, Paragraph)]) for cell in row] for row in grid[:5]
        )
        return any(is_header(Row(0, dict(enumerate(cells)), len(cells)), self.names) for cells in texts)

    def is_table(self, block: Paragraph | _Grid) -> bool:
        """Tell a table inside a cell from one that only arranges the cell's figures."""
        if isinstance(block, Paragraph):
            return False
        inner = (each for row in block for cell in row for each in cell.blocks)
        worded = len(block) > 1 and len(block[0]) > 1 and re.search(r"[^\W\d]", _text([block[:1]]))
        return bool(worded) or any(map(self.is_table, inner))

    def table(self, grid: _Grid) -> None:
        table, file = Table(1), f"table {len(self.document.tables) + 1}"
        self.document.tables.append(table)
        self.document.flow.append(table)
        _straighten(grid)
        above: dict[int, str] = {}
        inner: list[Paragraph | _Grid] = []
        lines = []
        for line, row in enumerate(grid, 1):
            cells: dict[int, str] = {}
            for cell in row:
                nested = [block for block in cell.blocks if self.is_table(block)]
                text = "<table>" if nested else _text(cell.blocks)
                if cell.continued and not text:
                    text = Copy(above.get(cell.column, ""))
                cells |= dict.fromkeys(range(cell.column, cell.column + cell.width), Copy(text)) | {cell.column: text}
                table.notes += [note for block in cell.blocks if isinstance(block, Paragraph) for note in block.notes]
                inner += cell.blocks if nested else []
            with reading(file):
                self.document.add(table, line, cells, max(cells) + 1, file=file)
            lines.append(" & ".join(" ".join(text.split()) for text in cells.values() if not isinstance(text, Copy)))
            above = cells
        self.document.texts[file] = "\n".join(lines)
        self.place(inner)


def _paragraph(text: str, element: Element, styles: list[Element]) -> Paragraph:
    style = value(child(styles[0], "name")).lower() if styles else ""
    if _CONTENTS_STYLE.match(style):
        return Paragraph("")
    if _CAPTION_STYLE.search(style):
        other = _OTHER_CAPTION.match(text) or _OTHER_CAPTION.match(style)
        return Paragraph(text, caption=bool(not other and "table" in style) or surroundings.is_caption(text) or None)
    levels = [value(child(holder, "pPr", "outlineLvl")) for holder in (element, *styles)]
    level = next(filter(None, levels), "9")
    if heading := re.fullmatch(r"heading ([1-9])", style):
        return Paragraph(text, level=int(heading[1]) + 1)
    bold = all(child(run, "rPr", "b") is not None for run in inside(element, "r") if child(run, "t") is not None)
    if bold and level == "9" and 0 < len(text) < 80 and not (text.endswith((".", ":")) or NOTE.match(text)):
        level = "8"  # A heading that was made by hand.
    return Paragraph(text, level=1 if style == "title" else int(level) + 2 if level in "012345678" else 0)


def _continues(merge: Element | None) -> bool:
    return merge is not None and value(merge) != "restart"


def _text(blocks: list[Paragraph | _Grid]) -> str:
    lines = (
        block.text
        if isinstance(block, Paragraph)
        else "\n".join(" ".join(_text(cell.blocks) for cell in row) for row in block)
        for block in blocks
    )
    return "\n".join(filter(None, lines))


def _straighten(grid: _Grid) -> None:
    """Where borders do not quite line up, Word stores spans. If all rows have as many cells, none is merged."""
    rows = [row for row in grid if len(row) > 1]
    if len({(len(row), row[0].column) for row in rows}) == 1:
        for row in grid:
            for column, cell in enumerate(row):
                cell.column, cell.width = column, 1 if len(row) > 1 else len(rows[0])

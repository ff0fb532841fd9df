"""Excel workbooks, streamed from their XML.

openpyxl's loader shows formulas or their values but not both, and hides merged cells unless it builds every one.
"""

import io
import posixpath
import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from ...checker.errors import InputError
from .. import limits
from ..decoding import quote
from ..grid import Document, PlacedError, Row, Shown, Table

_DECORATION = re.compile(r'"[^"]*"|\[[^\]<>=]*\]|[\\_*].|[\s$()]')
_FORMAT = re.compile(r"(?:[#0?,]*[#0?])?(?:\.(0*)([#?]*))?(E[-+]0+)?", re.IGNORECASE)
_STORED = Context(prec=15, rounding=ROUND_HALF_UP)
_WIDE = Context(prec=1000, rounding=ROUND_HALF_UP)


def read(data: bytes) -> Document:
    """Read each sheet as a table, with every number as its format shows it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _Workbook(archive).document
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib or expat, in many ways.
        raise InputError(f"this is not a readable xlsx workbook: {quote(str(error))}") from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive, self.document = archive, Document()
        self.members = set(archive.namelist())
        self.unpacked = self.records = self.elements = 0
        book = next((path for kind, path in self.links("").values() if kind == "officeDocument"), "xl/workbook.xml")
        links = self.links(book)
        parts = dict(links.values())
        self.strings = [_string(item) for item in self.parse(parts.get("sharedStrings"), "si")]
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        self.formats: list[str] = []
        for item in self.parse(parts.get("styles"), "numFmts", "cellXfs"):
            if _tag(item) == "numFmts":
                codes |= {entry.attrib["numFmtId"]: entry.attrib["formatCode"] for entry in item}
            else:
                self.formats = [codes.get(entry.get("numFmtId", "0"), "date") for entry in item]
        for sheet in self.parse(book, "sheet"):
            kind, path = links[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
            if kind == "worksheet":
                self.sheet(sheet.attrib["name"], path)
        # A sheet without figures may explain the others.
        tables = self.document.tables
        prose = [table for table in tables if not any(map(_has_number, table.rows))]
        remarks = [" ".join(row.cells.values()) for table in prose for row in table.rows]
        for table in tables:
            self.document.count(len(remarks), sum(map(len, remarks)))
            table.nearby += remarks

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the path of each part that a part refers to."""
        folder = posixpath.dirname(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self.parse(_links_of(part), "Relationship")
        }

    def parse(self, path: str | None, *tags: str) -> Iterator[Element]:
        """Yield the elements of a part that have these tags, and free each afterwards."""
        if path is None:
            return
        member = self.archive.getinfo(path)
        self.unpacked += member.file_size  # zipfile never unpacks more than a member declares.
        limits.at_most(self.unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the workbook is packed in a way that xlsx does not allow")
        depth = held = 0
        with self.archive.open(member) as file:
            for event, element in iterparse(file, ("start", "end"), forbid_dtd=True):
                if event == "start":
                    depth, held = depth + 1, held + 1
                    limits.at_most(depth, limits.NESTING, "levels of nesting")
                    limits.at_most(held, 2 * limits.ROWS, "XML elements outside the rows, or in one row")
                    continue
                depth -= 1
                if _tag(element) in tags:
                    yield element
                    element.clear()
                    self.records, self.elements, held = self.records + 1, self.elements + held, 0
                    limits.at_most(self.records, limits.XML_RECORDS, "rows, strings and merged ranges")
                    limits.at_most(self.elements, 3 * limits.CELLS, "XML elements")

    def sheet(self, name: str, path: str) -> None:
        table, line, merged = Table(1, titles=[name.replace("_", " ")], sheet=quote(name), gaps=True), 0, []
        for element in self.parse(path, "row", "mergeCell"):
            if _tag(element) == "mergeCell":
                merged.append(range_boundaries(element.attrib["ref"]))
                continue
            line, column, cells = int(element.get("r", line + 1)), -1, {}
            for cell in element:
                column = coordinate_to_tuple(cell.attrib["r"])[1] - 1 if "r" in cell.attrib else column + 1
                try:
                    cells[column] = self.cell(cell)
                except InputError as error:
                    raise PlacedError(f"{table.place(Row(line, {}, 0), column)}: {error}") from None
            self.document.add(table, line, cells, 0)
        lines = [row.line for row in table.rows]
        for left, top, right, bottom in merged:
            first, last = bisect_left(lines, top), bisect_right(lines, bottom)
            if first < last and lines[first] == top and (text := table.rows[first].cells.get(left - 1)):
                self.document.merge(table.rows[first:last], left - 1, min(right, limits.COLUMNS) - left + 1, text)
        if table.rows:
            self.document.tables.append(table)
            comments = dict(self.links(path).values()).get("comments") if _links_of(path) in self.members else None
            table.nearby += [_string(text) for text in self.parse(comments, "text")]

    def cell(self, cell: Element) -> str:
        kind, parts = cell.get("t", "n"), {_tag(part): part for part in cell}
        value = parts["v"].text if "v" in parts else None
        if "is" in parts:
            return _string(parts["is"])
        if not value:
            if "f" in parts and not (kind == "str" and "v" in parts):
                raise InputError("the formula has no stored value; open the workbook in a spreadsheet and save it")
            return ""
        if kind == "s":
            return self.strings[int(value)]
        if kind == "n":
            return _shown(value, self.formats[int(cell.get("s", "0"))] if self.formats else "General")
        return {"b": "a truth value", "d": "a date"}.get(kind, value)


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _has_number(row: Row) -> bool:
    return any(text[0].isdigit() for text in row.cells.values())


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _string(item: Element) -> str:
    """Return the text of a string, with raised and lowered runs as in LaTeX."""
    pieces = []
    for run in item:
        text = "".join(part.text or "" for part in run.iter() if _tag(part) == "t" and _tag(run) != "rPh")
        shift = next((part.get("val", "") for part in run.iter() if _tag(part) == "vertAlign"), "")
        pieces.append({"superscript": f"^{{{text}}}", "subscript": f"_{{{text}}}"}.get(shift, text))
    return "".join(pieces).replace("_x000D_", "")


@lru_cache(maxsize=256)
def _bare(code: str) -> str:
    """Return the part of a number format that shapes the digits of a positive number."""
    return _DECORATION.sub(_decoration, code[:255]).split(";")[0]


def _decoration(match: re.Match[str]) -> str:
    """Drop what only dresses a number. A literal that adds digits or a scale stays, so that the format is refused."""
    return match[0] if re.fullmatch(r'"[^"]*(?:\d|dB|%|\b[kKM]\b)[^"]*"|\\[\d%kK]', match[0]) else ""


def _shown(value: str, code: str) -> str:
    """Return a number as its format shows it. Where that is no plain decimal, return words that no parser accepts."""
    number, bare = _STORED.normalize(Decimal(value)), _bare(code)
    if not number.is_finite() or abs(number.adjusted()) > 308:
        return "a number out of range"
    stored = f"{number:f}"
    if bare.lower() in ("general", "@", ""):
        text = stored
    elif match := _FORMAT.fullmatch(bare):
        least, exponent = len(match[1] or ""), number.adjusted() if match[3] else 0
        rounded = _WIDE.quantize(number.scaleb(-exponent), Decimal(1).scaleb(-least - len(match[2] or "")))
        whole, _, part = f"{rounded:f}".partition(".")
        text = f"{whole}.{part.rstrip('0').ljust(least, '0')}".rstrip(".") + (f"e{exponent}" if match[3] else "")
    else:
        return f"a cell in the number format {code[:30]}"
    shown = Shown(text)
    # A spreadsheet keeps 15 digits, and the mark in a stored number never groups thousands.
    shown.stored = "a number too long for a spreadsheet" if number.adjusted() >= 15 else stored + "e0" * ("." in stored)
    return shown

"""From a file to grids of text: one module for each format."""

import os
import re

from exactcg.checker.errors import InputError
from exactcg.tables.decoding import decode, read_bytes
from exactcg.tables.formats import delimited, html, json_rows, latex, markdown, spaced
from exactcg.tables.grid import Document
from exactcg.tables.notation.names import Names

_ENDINGS = {
    "delimited": (".csv", ".tsv"),
    "markdown": (".md", ".markdown"),
    "latex": (".tex", ".ltx"),
    "json": (".json", ".jsonl"),
    "html": (".html", ".htm", ".xhtml"),
}
_OTHER_ARCHIVES = {
    b"opendocument.spreadsheet": "an OpenDocument spreadsheet (.ods); save it as xlsx or CSV",
    b"opendocument.text": "an OpenDocument text (.odt); save it as HTML",
    b"word/document.xml": "a Word document (.docx); save it as HTML",
}


def load(path: str, names: Names) -> tuple[Document, bytes]:
    """Return the tables at `path`, and the bytes whose hash names them in a report."""
    data = read_bytes(path)
    return _read(path, data, names), data


def _read(path: str, data: bytes, names: Names) -> Document:
    """Read by the file's ending, or by its content where the ending says nothing."""
    ending = os.path.splitext(path)[1].lower()
    if ending in (".ods", ".fods"):
        raise InputError(f"this is {_OTHER_ARCHIVES[b'opendocument.spreadsheet']}")
    if data.startswith(b"PK\x03\x04"):
        from exactcg.tables.formats import xlsx

        for mark, kind in _OTHER_ARCHIVES.items():
            if mark in data:
                raise InputError(f"this is {kind}")
        return xlsx.read(data)
    text = decode(data)
    if fenced := re.fullmatch(r"(\s*+)```\w*+(\n[^`]*+)```\s*+", text):
        text = fenced[1] + fenced[2]  # A table pasted with the code fence around it.
    match next((kind for kind, endings in _ENDINGS.items() if ending in endings), None) or _by_content(text):
        case "latex":
            document = latex.read(text, path, names)
        case "markdown":
            document = markdown.read(text)
        case "html":
            document = html.read(text)
        case "json":
            document = json_rows.read(text, names)
        case _:
            document = delimited.read(text, names) or spaced.read(text, names)
    document.pair_captions()
    document.texts = {"": text} | document.texts
    return document


def _by_content(text: str) -> str:
    if re.match(r'\s*+(?:\[\s*+)?\{\s*+"', text):
        return "json"
    if re.search(r"\\begin\{(?:document|tab|longt|array)", text):
        return "latex"
    if markdown.RULE.search(text):
        return "markdown"
    return "html" if re.search(r"<table[\s>]", text, re.IGNORECASE) else "delimited"

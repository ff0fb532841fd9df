"""From a file to grids of text: one module for each format."""

import os
import re

from ...checker.arithmetic.locks import TURN
from ...checker.errors import InputError
from .. import limits
from ..decoding import decode, read_bytes
from ..grid import Document
from ..notation.names import Names
from . import notebook, sources, surroundings, text

_KINDS = (
    dict.fromkeys((".csv", ".tsv"), "delimited")
    | dict.fromkeys((".md", ".markdown"), "markdown")
    | dict.fromkeys((".tex", ".ltx"), "latex")
    | dict.fromkeys((".json", ".jsonl"), "json")
    | dict.fromkeys((".html", ".htm", ".xhtml"), "html")
)
_ON_CODES = re.compile(
    r"^(?!.{0,200}number of (?!points)).*(?:\bcodes?\b|c[óo]digo|dist|abst[aä]nd|[oó]p?tim)", re.IGNORECASE
)
"""In plain text a table of words looks like prose, so a caption is missed only if it speaks of codes."""
_OPEN_DOCUMENTS = {
    b"opendocument.spreadsheet": "an OpenDocument spreadsheet (.ods); save it as xlsx or CSV",
    b"opendocument.text": "an OpenDocument text (.odt); save it as docx",
}


def load(path: str, names: Names) -> tuple[Document, bytes]:
    """Return the tables at `path`, and the bytes whose hash names them in a report."""
    if os.path.isdir(path):
        document = sources.read(sources.folder(path), path, names)
        hashes = sorted((os.path.relpath(file, path), digest) for file, digest in document.included.items())
        return document, b"".join(os.fsencode(f"{digest}  {file}\n") for file, digest in hashes)
    data = read_bytes(path)
    if data.startswith(b"\x1f\x8b"):
        return _read(path, path.removesuffix(".gz"), sources.gunzip(data), names), data
    return _read(path, path, data, names), data


def _read(path: str, name: str, data: bytes, names: Names) -> Document:
    """Read by the ending of the file's name, or by its content where the ending says nothing."""
    ending = os.path.splitext(name)[1].lower()
    if ending in (".ods", ".fods"):
        raise InputError(f"this is {_OPEN_DOCUMENTS[b'opendocument.spreadsheet']}")
    if data.startswith(b"%PDF"):
        with TURN:
            from . import pdf

        return pdf.read(data, names)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_zip(path, ending, data, names)
    if data[257:262] == b"ustar" or (ending in (".tar", ".tgz") and b"\0" in data[:512]):
        return sources.read(sources.tar_members(data), path, names)
    limits.at_most(len(data), limits.FILE_BYTES, "bytes in the file")
    content = decode(data)
    if ending == ".ipynb" or (
        re.match(r'\s*+\{\s*+"', content) and '"nbformat"' in content and '"cell_type"' in content
    ):
        return notebook.read(content, names)
    document = text.read(content, _KINDS.get(ending, ""), path, names)
    lost = surroundings.attach(document)
    if ending not in _KINDS:
        surroundings.list_lost(document, [caption for caption in lost if _ON_CODES.search(caption.text)])
    return document


def _read_zip(path: str, ending: str, data: bytes, names: Names) -> Document:
    for mark, kind in _OPEN_DOCUMENTS.items():
        if mark in data[:200]:
            raise InputError(f"this is {kind}")
    members = sources.zip_names(data)
    if ending == ".docx" or ("_rels/.rels" in members and any(member.startswith("word/") for member in members)):
        with TURN:
            from . import word

        return word.read(data, names)
    if "_rels/.rels" not in members and (ending == ".zip" or (members and ending != ".xlsx")):
        return sources.read(sources.zip_members(data), path, names)
    with TURN:
        from . import xlsx

    return xlsx.read(data)

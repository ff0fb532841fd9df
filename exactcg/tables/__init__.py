"""Claims tables as people have them: CSV, TSV, Markdown, LaTeX, JSON and xlsx.

Each format is reduced to a grid of text (`grid`), and one reader (`tables`) turns every grid into claims.
"""

import hashlib
import os
import re

from exactcg.checker.candidates import FAMILIES
from exactcg.checker.errors import InputError
from exactcg.tables import delimited, latex, limits, markdown, objects
from exactcg.tables.figures import parse_figure
from exactcg.tables.grid import Document, PlacedError
from exactcg.tables.model import Claim, Source
from exactcg.tables.rows import Context
from exactcg.tables.tables import TableReader
from exactcg.tables.text import decode, read_bytes
from exactcg.tables.vectors import parse_generators

__all__ = ["parse_figure", "parse_generators", "read_claims"]

_READERS = (
    dict.fromkeys((".csv", ".tsv"), delimited.read)
    | dict.fromkeys((".md", ".markdown"), markdown.read)
    | dict.fromkeys((".tex", ".ltx"), latex.read)
    | dict.fromkeys((".json", ".jsonl"), objects.read)
)


def read_claims(path: str | os.PathLike[str], *, dim: int | None = None, family: str | None = None) -> Source:
    """Return a file's claims in their order, and what was passed over, or raise `InputError` with place and cause.

    `dim` and `family` fill in for rows that do not state their own.
    """
    name = os.fspath(path)
    if dim is not None and not 1 <= dim <= limits.DIM:
        raise InputError(f"dim must be from 1 to {limits.DIM}, not {dim}")
    if family not in (None, *FAMILIES):
        raise InputError(f"family must be {' or '.join(FAMILIES)}, not {family!r}")
    claims: list[Claim] = []
    try:
        data = read_bytes(path)
        document = _document(data, os.path.splitext(name)[1].lower())
        for table in document.tables:
            claims += TableReader(document, table, Context(name, dim, family)).claims()
        if not claims:
            raise InputError("; ".join(["no claims were found", *document.unchecked[:5]]))
    except InputError as error:
        raise InputError(f"{name}{',' if isinstance(error, PlacedError) else ':'} {error}") from None
    unchecked = tuple(f"{name}, {sentence}." for sentence in document.unchecked)
    return Source(name, hashlib.sha256(data).hexdigest(), tuple(claims), unchecked)


def _document(data: bytes, ending: str) -> Document:
    """Read by the file's ending, or by its content where the ending says nothing."""
    if data.startswith(b"PK\x03\x04"):
        from exactcg.tables import xlsx

        return xlsx.read(data)
    text = decode(data)
    if fenced := re.fullmatch(r"(\s*+)```\w*+(\n[^`]*+)```\s*+", text):
        text = fenced[1] + fenced[2]  # A table pasted with the code fence around it.
    if ending in _READERS:
        return _READERS[ending](text)
    if re.match(r'\s*+(?:\[\s*+)?\{\s*+"', text):
        return objects.read(text)
    if re.search(r"\\begin\{(?:document|tab|longt|array)", text):
        return latex.read(text)
    return markdown.read(text) if markdown.RULE.search(text) else delimited.read(text)

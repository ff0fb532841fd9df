"""Jupyter notebooks: their Markdown cells and what their code printed. Of the code, only comments are read."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...checker.errors import InputError
from ..grid import NOTE, Document, Paragraph, PlacedError, Table, reading
from ..notation.names import Names
from . import surroundings, text
from .latex_includes import Member

_MOST_COMMENTS = 20
_TABULAR = re.compile(r"\\begin\{(?:tab|longt|array)")


def read(source: str, names: Names) -> Document:
    """Read the tables of every cell. The Markdown before a table gives its title and its headings."""
    try:
        notebook = json.loads(source)
    except json.JSONDecodeError as error:
        raise PlacedError(f"line {error.lineno}, column {error.colno}: this is not JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("this is not a notebook: it is nested too deeply, or has too long a number") from None
    if not isinstance(notebook, dict) or "cells" not in notebook:
        raise InputError("this is not a notebook of format 4: it has no 'cells'")
    document = Document(prose=True, texts={"": ""})
    for number, cell in enumerate(_objects(notebook["cells"], "cells"), 1):
        with reading(f"cell {number}"):
            pieces = list(_pieces(cell))
        flow: list[Paragraph | Table] = []
        for count, (kind, content) in enumerate(pieces, 1):
            file = f"cell {number}" if len(pieces) == 1 else f"output {count} of cell {number}"
            with reading(file):
                flow += _read_piece(document, kind, content, file, names)
        comments = (
            re.findall(r"#(.*)", _joined(cell.get("source", ""))) if flow and cell.get("cell_type") == "code" else []
        )
        for table in (block for block in flow if isinstance(block, Table)):
            table.nearby += comments[:_MOST_COMMENTS]
        document.flow += _without_logs(flow)
    surroundings.attach(document)
    return document


def _read_piece(document: Document, kind: str, content: str, file: str, names: Names) -> list[Paragraph | Table]:
    if kind == "unread":
        document.texts[file] = content
        return []
    nowhere = Member.of({}, "")
    try:
        part = text.read(content, kind, nowhere, names)
    except InputError:
        if kind != "output" or not content.lstrip().startswith(("{", "[")):
            raise
        document.texts[file] = content  # A value that only begins like JSON.
        return []
    if kind == "markdown" and _TABULAR.search(content):
        typeset = text.read(content.replace("%", " "), "latex", nowhere, names)
        part.tables += typeset.tables
        for block in part.flow:
            if isinstance(block, Paragraph) and (start := _TABULAR.search(block.text)):
                block.text = block.text[: start.start()].rstrip("$\\[ ")
        part.flow = sorted([*part.flow, *typeset.tables], key=lambda block: block.line)
    document.take(part, file)
    for block in part.flow:
        if isinstance(block, Paragraph):
            block.file, block.minor = file, kind != "markdown" and not (block.level and kind == "html")
            block.level *= not block.minor
    return part.flow or [*part.tables]


def _without_logs(flow: list[Paragraph | Table]) -> Iterator[Paragraph | Table]:
    """Of what the code printed, keep the words next to a table: a title before it, and a caption or a note after it."""
    for before, block, after in zip([None, *flow], flow, [*flow[1:], None], strict=False):
        if (
            isinstance(block, Table)
            or not block.minor
            or isinstance(after, Table)
            or surroundings.is_caption(block.text)
            or (isinstance(before, Table) and NOTE.match(block.text))
        ):
            yield block


def _pieces(cell: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield the kind and the text of each thing that a cell shows. Of an output's several forms, one is taken."""
    if cell.get("cell_type") != "code":
        yield "markdown" if cell.get("cell_type") == "markdown" else "output", _joined(cell.get("source", ""))
        return
    printed: list[str] = []
    for output in _objects(cell.get("outputs", []), "outputs"):
        if output.get("output_type") == "stream" and output.get("name") != "stderr":
            printed.append(_joined(output.get("text", "")))  # One table may arrive in several pieces.
        elif output.get("output_type") == "stream":
            yield "unread", _joined(output.get("text", ""))
        elif isinstance(forms := output.get("data"), dict):
            if printed:
                yield "output", "".join(printed)
                printed = []
            yield from _best_form(forms)
    if printed:
        yield "output", "".join(printed)


def _best_form(forms: dict[str, Any]) -> Iterator[tuple[str, str]]:
    html, latex = _joined(forms.get("text/html", "")), _joined(forms.get("text/latex", ""))
    plain = _joined(forms.get("text/plain", ""))
    if "<table" in html.lower() or (html and plain.startswith("<IPython")):
        yield "html", html
    elif "text/markdown" in forms:
        yield "markdown", _joined(forms["text/markdown"])
    elif _TABULAR.search(latex):
        yield "latex", latex
    elif not re.fullmatch(r"\[?<.*>\]?", plain):  # The name of an object, such as a figure.
        yield "unread" if plain.startswith(("'", '"')) else "output", plain.replace("\\n", "\n")


def _objects(value: Any, name: str) -> list[dict[str, Any]]:
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise InputError(f"the notebook's '{name}' must be a list of objects")
    return value


def _joined(value: Any) -> str:
    lines = value if isinstance(value, list) else [value]
    if not all(isinstance(line, str) for line in lines):
        raise InputError("a text of the notebook must be a string or a list of strings")
    return "".join(lines).replace("\r\n", "\n").replace("\r", "\n").encode(errors="replace").decode()

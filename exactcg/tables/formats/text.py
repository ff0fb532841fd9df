"""Choosing the reader for a piece of text."""

import re

from ..grid import Document
from ..notation.names import Names
from . import delimited, html, json_rows, latex, markdown, printouts, spaced


def read(text: str, kind: str, path: str, names: Names) -> Document:
    """Read text of the given kind. For none, and for a program's "output", the content decides."""
    if fenced := re.fullmatch(r"(\s*+)```\w*+(\n[^`]*+)```\s*+", text):
        text = fenced[1] + fenced[2]  # A table pasted with the code fence around it.
    match _by_content(text) if kind in ("", "output") else kind:
        case "latex":
            document = latex.read(text, path, names)
        case "markdown":
            document = markdown.read(text)
        case "html":
            document = html.read(text)
        case "json":
            document = json_rows.read(text, names)
        case "delimited":
            document = delimited.read(text, names) or spaced.read(text, names)
        case _:
            shown = printouts.undressed(text)
            text = "\n".join("" if printouts.is_chatter(line) else line for line in shown.split("\n"))
            document = _plain(shown, text, names, sole=kind != "output")
            printouts.add_commands(document, shown)
    printouts.tidy(document, names)
    document.texts = {"": text} | document.texts
    return document


def _plain(shown: str, quiet: str, names: Names, *, sole: bool) -> Document:
    """`quiet` lacks a program's chatter. The `sole` text of a file is taken for a table, if it is no other."""
    document = None if delimited.has_header(quiet, names) else spaced.read(shown, names)
    if document and (document.tables or document.omissions or not sole):
        return document
    return delimited.read(quiet, names) or document or spaced.read(shown, names)


def _by_content(text: str) -> str:
    if re.match(r'\s*+(?:\[\s*+)?\{\s*+"', text):
        return "json"
    if re.search(r"\\begin\{(?:document|tab|longt|array)", text):
        return "latex"
    if markdown.RULE.search(text):
        return "markdown"
    return "html" if re.search(r"<table[\s>]", text, re.IGNORECASE) else ""

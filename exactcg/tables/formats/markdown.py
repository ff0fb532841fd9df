"""Markdown pipe tables. markdown-it finds the blocks; the rows are split here, since it drops surplus cells."""

import re
from html import unescape

from ...checker.arithmetic.locks import TURN
from .. import limits
from ..grid import Document, Paragraph, Table
from . import html

RULE = re.compile(r"^(?=.*\|)(?=.*-)[-:|+= \t]+$", re.MULTILINE)
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(?<![\w)}])(\*{1,3}|_{1,3})(?=[^\s*_])([^*]{1,200}?)\1(?![\w({])")
_TAGS = {"br": "\n", "sub": "_{", "sup": "^{", "/sub": "}", "/sup": "}"}
_TAG = re.compile(r"<(/?(?:br|su[bp]|b|i|em|strong|code)) ?/?>|\[\^\w{1,20}\]|`", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,10};")
_FOOTNOTE = re.compile(r"^(\[\^\w{1,20}\]):(.*)", re.MULTILINE)


def read(text: str) -> Document:
    """Read every pipe table, and the paragraphs and headings around it."""
    with TURN:
        from markdown_it import MarkdownIt

    limits.at_most(text.count("\n"), 2 * limits.ROWS, "lines")
    document = Document(prose=True)
    table = None
    footnotes = {mark: _inline(note) for mark, note in _FOOTNOTE.findall(text)}
    tokens = MarkdownIt("commonmark").disable(["inline", "reference", "code"]).parse(text)
    for opening, token in zip([None, *tokens], tokens, strict=False):
        first = token.map[0] + 1 if token.map else 0
        if token.type != "inline" or opening is None:
            if token.type == "html_block" and "<table" in token.content.lower():
                html.read(token.content, document, first)
                table = None
        elif opening.type == "heading_open" and not (table and opening.markup[0] != "#" and "|" in token.content):
            document.flow.append(Paragraph(_inline(token.content), first, level=int(opening.tag[1])))
            table = None
        else:
            lines, inside = token.content.split("\n"), False
            prose: list[str] = []
            for index, line in enumerate(lines):
                if "|" in line and RULE.match(line):
                    continue
                if "|" in line and not inside and index + 1 < len(lines) and RULE.match(lines[index + 1]):
                    table = Table(first + index)
                    document.tables.append(table)
                    document.flow += [Paragraph(_inline(" ".join(prose)), first), table]
                    inside, prose = True, []
                if table and "|" in line and (inside or (not prose and line.lstrip().startswith("|"))):
                    cells = _BAR.split(line.strip().removeprefix("|"), maxsplit=limits.COLUMNS)
                    width = len(cells) - (not cells[-1])
                    document.add(table, first + index, dict(enumerate(map(_inline, cells))), width)
                    table.notes += [footnotes[mark] for mark in re.findall(r"\[\^\w+\]", line) if mark in footnotes]
                    continue
                if line.lstrip().startswith("|") or (table and "|" in line and line.lstrip()[:1].isdigit()):
                    sentence = f"line {first + index}: the row is not checked: it is in no table"
                    document.omit("row", sentence, blocking=bool(table and re.search(r"\d\.\d", line)))
                if not _FOOTNOTE.match(line):
                    prose.append(line)
            document.flow.append(Paragraph(_inline(" ".join(prose)), first))
    return document


def _inline(text: str) -> str:
    """Remove Markdown's own markup, and leave LaTeX as it is."""
    text = _TAG.sub(lambda match: _TAGS.get((match[1] or "").lower(), ""), text.strip().replace("\\|", "|"))
    return _ENTITY.sub(lambda match: unescape(match[0]), _EMPHASIS.sub(r"\2", text).replace("\\*", "*"))

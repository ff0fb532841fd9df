"""Markdown pipe tables. markdown-it finds the blocks; the rows are split here, since it drops surplus cells."""

import re
from html import unescape

from exactcg.tables import limits
from exactcg.tables.formats import html
from exactcg.tables.grid import Document, Table

RULE = re.compile(r"^(?=.*\|)(?=.*-)[-:|+= \t]+$", re.MULTILINE)
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(?<![\w)}])(\*{1,3}|_{1,3})(?=[^\s*_])([^*]{1,200}?)\1(?![\w({])")
_TAGS = {"br": "\n", "sub": "_{", "sup": "^{", "/sub": "}", "/sup": "}"}
_TAG = re.compile(r"<(/?(?:br|su[bp]|b|i|em|strong|code)) ?/?>|\[\^\w{1,20}\]|`", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,10};")
_FOOTNOTE = re.compile(r"^(\[\^\w{1,20}\]):(.*)", re.MULTILINE)


def read(text: str) -> Document:
    """Read every pipe table, with the paragraphs beside it and the headings above it as its titles."""
    from markdown_it import MarkdownIt

    limits.at_most(text.count("\n"), 2 * limits.ROWS, "lines")
    document = Document(prose=True)
    headings: dict[str, str] = {}
    paragraph, table = "", None
    footnotes = {mark: _inline(note) for mark, note in _FOOTNOTE.findall(text)}
    tokens = MarkdownIt("commonmark").disable(["inline", "reference", "code"]).parse(text)
    for opening, token in zip([None, *tokens], tokens, strict=False):
        first = token.map[0] + 1 if token.map else 0
        if token.type != "inline" or opening is None:
            if token.type == "html_block" and "<table" in token.content.lower():
                known = len(document.tables)
                for found in html.read(token.content, document, first).tables[known:]:
                    found.titles += [paragraph, *(headings[tag] for tag in sorted(headings, reverse=True))]
                paragraph, table = "", None
        elif opening.type == "heading_open" and not (table and opening.markup[0] != "#" and "|" in token.content):
            headings = {tag: title for tag, title in headings.items() if tag < opening.tag}
            headings[opening.tag], paragraph, table = _inline(token.content), "", None
        else:
            lines, inside = token.content.split("\n"), False
            prose: list[str] = []
            for index, line in enumerate(lines):
                if "|" in line and RULE.match(line):
                    continue
                if "|" in line and not inside and index + 1 < len(lines) and RULE.match(lines[index + 1]):
                    above = [headings[tag] for tag in sorted(headings, reverse=True)]
                    table = Table(first + index, titles=[_inline(" ".join(prose)) or paragraph, *above])
                    document.tables.append(table)
                    document.count(1, sum(map(len, table.titles)))
                    inside, paragraph, prose = True, "", []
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
            if prose:
                follows, paragraph = not paragraph, _inline(" ".join(prose))
                if table and follows and table.followed_by(paragraph):
                    paragraph = ""  # Otherwise a caption may belong to the table above or to the next: both get it.
    return document


def _inline(text: str) -> str:
    """Remove Markdown's own markup, and leave LaTeX as it is."""
    text = _TAG.sub(lambda match: _TAGS.get((match[1] or "").lower(), ""), text.strip().replace("\\|", "|"))
    return _ENTITY.sub(lambda match: unescape(match[0]), _EMPHASIS.sub(r"\2", text).replace("\\*", "*"))

"""Text whose columns are parted by spaces alone, as pasted from a PDF or printed by a program."""

import re

from exactcg.tables import limits
from exactcg.tables.grid import Document, PlacedError, Table
from exactcg.tables.notation.names import Names

Piece = tuple[int, int, str]
"""A cell's first position in its line, the position after its last, and its text."""
_WORD = re.compile(r"(?:[(\[⟨][^()\[\]⟩]{0,2000}[)\]⟩]|\S)+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_JOIN = ("x", "×", "⊕", "⊗", "=", "±")
_DATA = re.compile(r"(?<!\S)[-−]?\d*[.,]?\d+[°*†]?(?!\S)")
_RULE = re.compile(r"[-=_+|─━ ]*")


def read(text: str, names: Names) -> Document:
    """Read one table. A row has a cell for each column of the header, or else each cell stands under one name."""
    limits.at_most(text.count("\n"), 2 * limits.ROWS, "lines")
    table = Table(1, gaps=True)
    document = Document(tables=[table])
    lines = [(number, line.expandtabs()) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, re.sub("^( *)#", r"\1 ", line)) for number, line in lines if not _RULE.fullmatch(line)]
    lines = [(number, line) for number, line in lines if line.split()]
    limits.at_most(max((len(line) for _, line in lines), default=0), limits.CELL_CHARACTERS, "characters in a line")
    headers = {}
    for index, (_, line) in enumerate(lines):
        below = next((other for _, other in lines[index + 1 : index + 5] if _is_data(other)), "")
        if (
            not _is_data(line)
            and not _DATA.fullmatch(line.split()[-1])
            and (found := _header(line, len(_cells(below)), names))
        ):
            headers[index] = found
    header: list[Piece] = []
    for index, (number, line) in enumerate(lines):
        header = headers.get(index, header)
        if index in headers:
            cells = {column: piece[2] for column, piece in enumerate(header)}
        elif not headers and "  " in line.strip():  # As in a transposed table, or a grid.
            cells = {column: piece[2] for column, piece in enumerate(_phrases(line))}
        elif not _is_data(line):
            tier = _aligned(_phrases(line), headers.get(index + 1, header))
            cells = tier or {0: line.strip()}
        elif header and len(pieces := _cells(line)) != len(header):
            cells = _aligned(_phrases(line), header) or _aligned(pieces, header)
            if not cells or "  " not in line:
                cause = f"spaces part the row into {len(pieces)} cells, and the header into {len(header)}"
                raise PlacedError(f"line {number}: {cause}; align the columns, or part them by tabs")
        else:
            cells = {column: piece[2] for column, piece in enumerate(_cells(line))}
        document.add(table, number, cells, max(len(header), len(cells)))
    return document


def _is_data(line: str) -> bool:
    words = [piece[2] for piece in _cells(line)]
    return 2 * sum(bool(_DATA.fullmatch(word)) for word in words) >= len(words) > 0 or line.lstrip()[:1].isdigit()


def _phrases(line: str) -> list[Piece]:
    return [(*match.span(), match[0]) for match in _PHRASE.finditer(line)]


def _cells(line: str) -> list[Piece]:
    """Split at spaces, but keep a bracket, a list of brackets, a citation and a product of groups whole."""
    spans: list[tuple[int, int]] = []
    last = ""
    for match in _WORD.finditer(line):
        word = match[0]
        near = spans and match.start() - spans[-1][1] == 1
        listed = (word[0] == "(" and last.endswith((")", "),"))) or re.fullmatch(r"\[\d+\]", word)
        start = spans.pop()[0] if near and (word in _JOIN or last in _JOIN or listed) else match.start()
        spans.append((start, match.end()))
        last = word
    return [(start, end, line[start:end]) for start, end in spans]


def _header(line: str, width: int, names: Names) -> list[Piece]:
    """Return a header's names, parted in the way that gives as many as the row below has cells."""
    words = _cells(line)[: limits.COLUMNS]
    ways = [
        _phrases(line),
        _grouped(line, words, names, eagerly=True),
        _grouped(line, words, names, eagerly=False),
        words,
    ]
    for way in [way for way in ways if len(way) == width] or [ways[0] if len(ways[0]) > 1 else ways[1]]:
        known = [sense for piece in way if (sense := names.sense([piece[2]]))]
        counted = any(sense.field == "points" for sense in known) and len(way) == width > 1
        if counted or (len(known) > 1 and (len(way) == width or 2 * len(known) > len(way))):
            return way
    return []


def _grouped(line: str, words: list[Piece], names: Names, *, eagerly: bool) -> list[Piece]:
    """Join words into the longest known names. Unless `eagerly`, words that are all names already stay apart."""
    known = [bool(names.sense([word[2]])) for word in words]
    grouped, index = [], 0
    while index < len(words):
        start = words[index][0]
        for end in range(min(index + 5, len(words)) - 1, index, -1):
            name = line[start : words[end][1]]
            if "  " not in name and (eagerly or not all(known[index : end + 1])) and names.sense([name]):
                index = end
                break
        index += index + 1 < len(words) and words[index + 1][2][0] == "("  # A unit in brackets.
        grouped.append((start, words[index][1], line[start : words[index][1]]))
        index += 1
    return grouped


def _aligned(pieces: list[Piece], header: list[Piece]) -> dict[int, str]:
    """Return the cells by column, if each overlaps one name and no two the same."""
    cells = {}
    for start, end, text in pieces[: limits.COLUMNS]:
        under = [column for column, (left, right, _) in enumerate(header) if left < end and start < right]
        if len(under) != 1 or under[0] in cells:
            return {}
        cells[under[0]] = text
    return cells

"""The lines of pasted or printed text, with the tables that were wrapped or taken apart put together again."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, takewhile
from os.path import commonpath

from exactcg.tables import limits
from exactcg.tables.formats.printouts import is_chatter
from exactcg.tables.formats.surroundings import is_caption
from exactcg.tables.notation.names import Names

Piece = tuple[int, int, str]
"""A cell's first position in its line, the position after its last, and its text."""
_WORD = re.compile(r"(?:[(\[⟨{][^()\[\]⟩{}]{0,200}[)\]⟩}]|\S)+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_JOIN = ("x", "×", "⊕", "⊗", "=", "±", "/", "+")
_FIGURE = re.compile(
    r"(?:[ZCℤ][_ {/]{0,2}|sqrt|cos|sin)?(?:[^\w=]|sqrt|π)*+[\d₀-₉](?:(?![^\W\d_]{3})[^=]|sqrt|cos|sin)*+"
    r"|[-–—−]+|\.{2,3}|[…⋮:]|NaN|n/a"
)
_RULE = re.compile(r"[-=_+|─━ ]*")
_QUOTED = re.compile(
    r"""(?<!\S)(?:\{['"]([^'"]{0,200})['"] *\}|\{(\[[^\]]{0,200}\]) *\}|'([^']{0,200})'|"([^"]{0,200})")(?!\S)"""
)
_SCALE = re.compile(r"\s*1\.0+e[-+]\d+ \*\s*")
_WRAP = re.compile(r"\s*Columns? (\d{1,6})(?: (?:through|and) \d+)?:?\s*")
_SENTENCE = re.compile(r"(?:[^\W\d]{4}|\d ?)\.$|:$")
_MOST_NAMES = 40


@dataclass
class Line:
    number: int
    text: str
    last: int
    gap: bool = False
    """Whether a blank line stands before it."""
    page: bool = False
    """Whether a page begins with it."""
    prompt: str = ""
    """What a program printed just before it."""
    wrap: int = 0
    """The column with which it begins, if MATLAB said so."""
    rule: list[Piece] = field(default_factory=list)
    """The strokes under it, one for each column."""
    flaw: str = ""
    aside: str = ""

    @cached_property
    def phrases(self) -> list[Piece]:
        """Its parts between wide gaps."""
        return phrases(self.text)

    @cached_property
    def cells(self) -> list[Piece]:
        """Its parts between any spaces. A bracket, a list, a citation and a product of groups stay whole."""
        spans: list[tuple[int, int]] = []
        last = ""
        for match in _WORD.finditer(self.text):
            near = spans and match.start() - spans[-1][1] == 1
            spans.append((spans.pop()[0] if near and _belongs(last, match[0]) else match.start(), match.end()))
            last = match[0]
        return [(start, end, self.text[start:end]) for start, end in spans]

    @cached_property
    def figures(self) -> list[bool]:
        return [is_figure(text) for _, _, text in self.cells]

    @cached_property
    def is_row(self) -> bool:
        """Whether it is mostly figures, or begins with them, or has them after a label or between wide gaps."""
        figures, count = self.figures, sum(self.figures)
        if count < 2 or is_caption(self.text.strip()):
            return False
        if sum(is_figure(text) for _, _, text in self.phrases) > 1 or (all(figures[:2]) and len(figures) < count + 9):
            return True
        labelled = len(figures) <= count + 4 and all(figures[-count:])
        return (labelled or 2 * count >= len(figures)) and not self.text.endswith((".", ",", ":"))

    @property
    def is_lone_figure(self) -> bool:
        return self.figures == [True]

    @property
    def is_label(self) -> bool:
        """Whether it may be part of a header, being no caption and no sentence."""
        sentence = len(self.cells) > 1 and len(self.phrases) < 3 and _SENTENCE.search(self.text)
        return not (sentence or is_caption(self.text.strip()))


def is_figure(text: str) -> bool:
    """Tell a number, a vector, a group or a sign for nothing from a word."""
    return _FIGURE.fullmatch(text) is not None


def kind(text: str) -> str:
    """Return what a cell looks like."""
    if re.fullmatch(r"\d+", text):
        return "whole"
    return "vector" if text[0] in "([⟨{" else "group" if text[0] in "ZCℤ" else "real" if is_figure(text) else "word"


def phrases(text: str) -> list[Piece]:
    return [(*match.span(), match[0]) for match in _PHRASE.finditer(text)]


def _belongs(last: str, word: str) -> bool:
    """Tell whether a word carries on the cell of the word before it."""
    if word in _JOIN or last in _JOIN or word[0] in "×⊕⊗,)]" or last[-1] in "×⊕⊗√≈" or re.fullmatch(r"[*∗†‡]+", word):
        return True
    if last in ("Z", "ℤ") or (last[-1] in ",;" and is_figure(last) and is_figure(word)):
        return word[0].isdigit() or word[0] == "("
    vectors = word[0] == "(" and last[-1] == ")" and not re.search(r"[.;√/]", last + word)
    return vectors or re.fullmatch(r"\[(?:\d+|\? ?)\]", word) is not None


def split(text: str, names: Names) -> list[Line]:
    """Return the lines that print something, with each row of a table in one line."""
    limits.at_most(text.count("\n"), 2 * limits.ROWS, "lines")
    lines = list(_unwrapped(list(_printed(text))))
    return list(_gathered(list(_named_vectors(lines, names)), names))


def _printed(text: str) -> Iterator[Line]:
    line, previous = Line(0, "", 0), Line(0, "", 0)
    for number, raw in enumerate(text.split("\n"), 1):
        limits.at_most(len(raw), limits.CELL_CHARACTERS, "characters in a line")
        line.page |= "\f" in raw
        raw = re.sub(r"[^\S\t]", " ", raw.replace("\f", "")).replace("\t", " \t").expandtabs().rstrip()
        if wrap := _WRAP.fullmatch(raw):
            line.wrap = int(wrap[1])
        elif _SCALE.fullmatch(raw):
            line.flaw = (
                f"the figures are scaled by {raw.strip(' *')} and have lost digits; print them with format long g"
            )
        elif is_chatter(raw):
            line.gap = True
            line.prompt = line.prompt if not raw or (raw.lstrip()[0].isdigit() and line.prompt) else raw.strip()
        elif _RULE.fullmatch(raw):
            strokes = [(*stroke.span(), "") for stroke in re.finditer(r"[-=_─━]+", raw)]
            previous.rule = strokes if strokes[1:] and previous.number == number - 1 else previous.rule
        else:
            raw = re.sub(r"^( *+)#|(?<!\S)[|│](?!\S)", lambda mark: " " * len(mark[0]), raw).rstrip()
            if "  " in raw.strip() and re.search(r"\d", raw):
                raw = _QUOTED.sub(lambda cell: f" {cell[cell.lastindex or 0]}".ljust(len(cell[0])), raw).rstrip()
            if raw:
                previous = replace(line, number=number, text=raw, last=number)
                yield previous
                line = Line(0, "", 0)


def _side_by_side(parts: list[list[Line]]) -> list[Line]:
    """Join parts that have the same number of lines."""
    widths = [max(len(line.text) for line in part) + 2 for part in parts]
    limits.at_most(sum(widths), limits.CELL_CHARACTERS, "characters in a line")
    limits.at_most(sum(widths) * len(parts[0]), limits.FILE_BYTES, "characters in all cells")
    joined = []
    for row in zip(*parts, strict=True):
        text, rule = "", []
        for line, width in zip(row, widths, strict=True):
            rule += [(len(text) + left, len(text) + right, "") for left, right, _ in line.rule]
            text += line.text.ljust(width)
        aside = " ".join(line.aside for line in row)
        joined.append(replace(row[0], text=text.rstrip(), last=row[-1].last, rule=rule, aside=aside))
    return joined


def _unwrapped(lines: list[Line]) -> Iterator[Line]:
    """Join the parts of a display that was too wide: pandas ends a header with a backslash, and MATLAB counts columns."""
    index = 0
    while index < len(lines):
        first, end = lines[index], index + 1
        pandas = first.text.endswith(" \\")
        while (pandas or first.wrap == 1) and end < len(lines) and not (lines[end].gap if pandas else lines[end].wrap):
            end += 1
        parts, height = [lines[index:end]], end - index
        while len(part := lines[end : end + height]) == height and (
            parts[-1][0].text.endswith(" \\") if pandas else first.wrap == 1 and part[0].wrap > 1
        ):
            parts.append(part)
            end += height
        if pandas and parts[1:]:
            parts = _without_repeated_index(parts)
        yield from _side_by_side(parts) if parts[1:] else parts[0]
        index = end


def _without_repeated_index(parts: list[list[Line]]) -> list[list[Line]]:
    for part in parts:
        part[0].text = part[0].text.removesuffix("\\").rstrip()
    later = []
    for part in parts[1:]:
        pairs = zip(parts[0], part, strict=True)
        width = min(len(commonpath([one.text.ljust(99), other.text.ljust(99)])) for one, other in pairs)
        while width and any(line.text[width - 1 : width].strip() for line in part):
            width -= 1
        later.append([replace(line, text=line.text[width:], aside=line.text[:width]) for line in part])
    return [parts[0], *later]


def _named_vectors(lines: list[Line], names: Names) -> Iterator[Line]:
    """MATLAB prints a row vector under its name. Several of them are a table with one code a column."""
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        name = line.prompt.removesuffix(" =")
        alone = following is None or following.prompt or not following.is_row
        if name != line.prompt and alone and line.is_row and all(line.figures) and names.sense([name]):
            line = replace(line, text="  ".join([name, *(text for _, _, text in line.cells)]), prompt="", gap=False)
        yield line


def _gathered(lines: list[Line], names: Names) -> Iterator[Line]:
    """Put together the tables that came out of a PDF with one cell a line, by rows or by columns."""
    runs: list[tuple[list[Line], list[Line]]] = [([], [])]  # Lines of words, and the lines of figures after them.
    for line in lines:
        figures = line.is_lone_figure or line.is_row
        if runs[-1][1] and not figures:
            runs.append(([], []))
        runs[-1][figures].append(line)
    index = 0
    while index < len(runs):
        words, figures = runs[index]
        table, taken, spare, end = _by_columns(runs, index) or (*_by_cells(words, figures), index + 1)
        if table:
            beside = [*words[:-taken][-1:], *(runs[end][0][:1] if end < len(runs) else [])]
            if any(names.sense([line.text.strip()]) for line in beside):
                table[0].flaw = "its cells stand one in a line, and make no full columns; use pdftotext -layout"
            yield from [*words[:-taken], *table, *spare]
        else:
            yield from [*words, *figures]
        index = end


def _page_number(figures: list[Line]) -> bool:
    return len(figures) > 1 and figures[-1].text.strip().isdecimal()


def _by_columns(
    runs: list[tuple[list[Line], list[Line]]], start: int
) -> tuple[list[Line], int, list[Line], int] | None:
    """Join columns that each stand under their name. Return the table, 1, a page number, and the next run."""
    words, figures = runs[start]
    after = runs[start + 1][1] if start + 1 < len(runs) else []
    lone = figures[1:] and after[1:] and any(all(line.is_lone_figure for line in run) for run in (figures, after[:-1]))
    if not (words and lone and _is_name(words[-1])):
        return None
    parts, spare, seen = [[words[-1], *figures]], list[Line](), {words[-1].text}
    while start + len(parts) < len(runs) and not spare:
        name, column = runs[start + len(parts)]
        paged = len(column) == len(figures) + 1 and _page_number(column)
        if len(name) != 1 or name[0].text in seen or not _is_name(name[0]) or len(column) - paged != len(figures):
            break
        parts.append([name[0], *column[: len(figures)]])
        spare = column[len(figures) :]
        seen.add(name[0].text)
    if len(parts) < 2:
        return None
    return (
        [replace(line, gap=line.gap and not row) for row, line in enumerate(_side_by_side(parts))],
        1,
        spare,
        start + len(parts),
    )


def _is_name(line: Line) -> bool:
    return line.is_label and len(line.cells) <= 6


def _by_cells(words: list[Line], figures: list[Line]) -> tuple[list[Line], int, list[Line]]:
    """Return the table whose names all come before its cells, the number of lines with names, and a page number."""
    labels = list(takewhile(_is_name, words[: -_MOST_NAMES - 1 : -1]))[::-1]
    if not labels or sum(line.is_lone_figure for line in figures) < max(len(figures) / 2, 2):
        return [], 0, []
    for end in (len(figures), len(figures) - 1)[: 1 + _page_number(figures)]:
        cells = [Line(line.number, text, line.last) for line in figures[:end] for _, _, text in line.cells]
        for width in (len(labels), *range(2, _MOST_NAMES)):
            height = len(cells) // width
            if width < 2 or height * width != len(cells) or (height == 1 and width != len(labels)):
                continue
            by_rows = [cells[column::width] for column in range(width)]
            by_columns = [cells[top : top + height] for top in range(0, len(cells), height)]
            for columns in (by_rows, by_columns)[: 1 + (width == len(labels))]:
                if _are_columns(columns):
                    header = _side_by_side([[label] for label in labels[-width:]])
                    return header + _side_by_side(columns), len(labels[-width:]), figures[end:]
    return [], 0, []


def _are_columns(columns: list[list[Line]]) -> bool:
    """Tell whether the cells of each column look alike, and not all columns do. A distance may be 1 or 2."""
    kinds = [{kind(cell.text) for cell in column if cell.text not in ("1", "2", "-", "–", "—")} for column in columns]
    return all(len(each) <= 1 for each in kinds) and any(one != other for one, other in pairwise(filter(None, kinds)))

"""The lines of pasted or printed text, with the tables that were wrapped or taken apart put together again."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from ...checker.arithmetic.locks import cached_property
from .. import limits
from ..notation.names import Names
from .printouts import is_chatter
from .spaced_pages import in_reading_order
from .surroundings import is_caption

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
_SCRIPT = re.compile(r"(?:\bd2?\nm[ií]n\b|\bd\n2$|(?P<space>\b[RS])\n\d\d?$|[^\s.]\n\.$)")
"""A line break that a raised or lowered letter caused."""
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
    gathered: bool = False
    """Whether it is the header of cells that stood one in a line."""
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
    for number, raw in in_reading_order(text):
        line.page |= "\f" in raw
        raw = re.sub(r"[^\S\t]", " ", raw.replace("\f", "")).replace("\t", " \t").expandtabs().rstrip()
        if wrap := _WRAP.fullmatch(raw):
            line.wrap = int(wrap[1])
        elif _SCALE.fullmatch(raw):
            line.flaw = (
                f"the figures are scaled by {raw.strip(' *')} and have lost digits; print them with format long g"
            )
        elif not line.gap and (script := _SCRIPT.search(f"{previous.text[-9:]}\n{raw}")) and len(previous.text) < 999:
            previous.text += "^" * bool(script["space"]) + raw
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
        flaw = max(line.flaw for line in row)
        joined.append(replace(row[0], flaw=flaw, text=text.rstrip(), last=row[-1].last, rule=rule, aside=aside))
    return joined


def _unwrapped(lines: list[Line]) -> Iterator[Line]:
    """Join the parts of a display that was too wide: pandas ends its header with \\, and MATLAB counts columns."""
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
        pairs = list(zip(parts[0], part, strict=True))
        width = 0
        while width < 99 and all(one.text.ljust(99)[width] == other.text.ljust(99)[width] for one, other in pairs):
            width += 1
        while width and any(line.text[width - 1 : width].strip() for line in part):
            width -= 1
        later.append([replace(line, text=line.text[width:], aside=line.text[:width]) for line in part])
    return [parts[0], *later]


def _named_vectors(lines: list[Line], names: Names) -> Iterator[Line]:
    """MATLAB prints a vector under its name. Several of them are the rows of a table, or its columns."""
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        name = line.prompt.removesuffix(" =")
        alone = following is None or following.prompt or not following.is_row
        if name != line.prompt and alone and line.is_row and all(line.figures) and names.sense([name]):
            line = replace(line, text="  ".join([name, *(text for _, _, text in line.cells)]), prompt="", gap=False)
        elif name != line.prompt and line.is_lone_figure and not (following and following.gap) and names.sense([name]):
            yield Line(line.number, name, line.number, gap=True)
            line = replace(line, prompt="", gap=False)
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
        before, parts, spare = _block(_caption_first(runs[index][0], names), runs[index][1], names)
        index += 1
        while parts and not spare and index < len(runs):
            words, more, left = _block(*runs[index], names, height=len(parts[0]) - 1)
            if not more or more[0][0].text == parts[0][0].text:
                break
            if words and (not _is_one_caption(words) or _names_points(more[0][0], names)):
                break
            if not any(part[0].gathered or part[1].is_lone_figure for part in (parts[-1], more[0])):
                break
            before, parts, spare, index = before + words, parts + more, left, index + 1
        if len(parts) > 1 or (parts and parts[0][0].gathered):
            parts = [_side_by_side(parts)]
            beside = [*before[-1:], *(runs[index][0][:1] if index < len(runs) else [])]
            if any(names.sense([line.text.strip()]) and not _SENTENCE.search(line.text) for line in beside):
                parts[0][0].flaw = "its cells stand one in a line, and make no full columns; use pdftotext -layout"
        yield from [*before, *(line for part in parts for line in part), *spare]


def _names_points(line: Line, names: Names) -> bool:
    return any((sense := names.sense([text])) and sense.field == "points" for _, _, text in line.phrases + line.cells)


def _is_one_caption(lines: list[Line]) -> bool:
    return is_caption(lines[0].text.strip()) and len(lines) < 5 and not any(line.gap for line in lines[1:])


def _caption_first(words: list[Line], names: Names) -> list[Line]:
    """pdftotext gives the names that stand to the left of a caption before it. Put them back with the others."""
    labels = _labels(words)
    end = len(words) - len(labels)
    start = next((index for index in range(end - 1, max(end - 5, -1), -1) if _is_one_caption(words[index:end])), 0)
    early = list(takewhile(lambda line: names.sense([line.text.strip()]), reversed(words[:start])))[::-1]
    return [*words[: start - len(early)], *words[start:end], *early, *labels]


def _labels(words: list[Line]) -> list[Line]:
    """Return the last lines that may be names."""
    return list(takewhile(lambda line: line.is_label and len(line.cells) <= 6, words[: -_MOST_NAMES - 1 : -1]))[::-1]


def _block(
    words: list[Line], figures: list[Line], names: Names, height: int = 0
) -> tuple[list[Line], list[list[Line]], list[Line]]:
    """Return the lines before some columns, those columns under their names if there are such, and a page number."""
    labels = _labels(words)
    paged = len(figures) > 1 and figures[-1].gap and figures[-1].text.strip().isdecimal()
    ends = [len(figures), len(figures) - 1][: 1 + paged] if labels and figures else []
    for end in ends:
        columns = _columns(figures[:end], labels)
        if columns and height in (0, len(columns[0])):
            count = min(len(labels), len(columns))
            header = _side_by_side([[label] for label in labels[-count:]])
            header[0].gathered = True
            return words[:-count], [header + _side_by_side(columns)], figures[end:]
    for end in ends if height or not any(line.gap for line in figures[1:-1]) else ():
        if end == height or (not height and end == ends[-1] > 1):
            return words[:-1], [[words[-1], *figures[:end]]], figures[end:]
    return words, [], figures


def _columns(figures: list[Line], labels: list[Line]) -> list[list[Line]]:
    """Return the columns of cells that come row after row, or column after column."""
    if sum(line.is_lone_figure for line in figures) < max(len(figures) / 2, 2):
        return []
    cells = [Line(line.number, text, line.last, flaw=line.flaw) for line in figures for _, _, text in line.cells]
    blocks = 1 + sum(line.gap for line in figures[1:])
    for width in (len(labels), *range(2, _MOST_NAMES)):
        height = len(cells) // width
        if width < 2 or height * width != len(cells) or (height == 1 and width != len(labels)):
            continue
        if _are_columns(by_rows := [cells[column::width] for column in range(width)]):
            return by_rows
        by_columns = [cells[top : top + height] for top in range(0, len(cells), height)]
        parted = len(cells) == len(figures) and width == blocks and all(line.gap for line in figures[height::height])
        if (parted and _are_alike(by_columns)) or (blocks == 1 and width == len(labels) and _are_columns(by_columns)):
            return by_columns
    return []


def _kinds(column: list[Line]) -> set[str]:
    """A distance may be 1 or 2 among decimals."""
    return {kind(cell.text) for cell in column if cell.text not in ("1", "2", "-", "–", "—")}


def _are_alike(columns: list[list[Line]]) -> bool:
    return all(len(_kinds(column)) <= 1 for column in columns)


def _are_columns(columns: list[list[Line]]) -> bool:
    """Tell whether the cells of each column look alike, and not all columns do."""
    return _are_alike(columns) and any(one != other for one, other in pairwise(filter(None, map(_kinds, columns))))

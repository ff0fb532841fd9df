"""From text to rows of cells: comments, separators, decimal commas and brackets."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from ..checker.errors import InputError
from ..tables.decoding import quote
from . import limits
from .others import MATRICES

Row = tuple[int, list[str]]
"""The number of a line or a row, and its cells."""

# A mark inside a number (-1.#IND) opens no comment, nor does a spreadsheet's error (#DIV/0!).
_COMMENT = re.compile(r"(?:#(?!N/A|DIV/0!|NAME\?|(?:VALUE|REF|NUM|NULL)!)|[%!])(?<![\d.].(?=\S)).*|//.*")
_SIGNS = {0x2212: "-", 0x2013: "-", 0xA0: " ", 0x2009: " ", 0x202F: " "}
_SEPARATOR = re.compile(r"\s*[,;]\s*|:?\s+")
_QUOTED = re.compile(r'"([^"\n]*)"')
_BRACKET = re.compile(r"[][(){}]")
_OPENING = re.compile(r"\s*(?:[A-Za-z_][\w.]*\s*:?=\s*)?(?:(?:np\.|numpy\.)?array)?(?=[\[({])")
_BETWEEN_ROWS = re.compile(r"(?:[\s,;]|dtype=[\w.]+|(?:np\.)?array)*+")
_IMAGINARY = r"[\d.]++(?:(?:[eEdD]|\*\^)[-+]?\d+)?\*?(?:im|[ijI])\b"
_IS_COMPLEX = re.compile(r"(?:[\d.][* ]?|[-+] ?)(?:im|[ijI])\b")
_WRAPPED = re.compile(
    rf"np\.[a-z]+\d+\(([^()\n]*)\)|\( *((?:[-+]?[\d.]++(?:[eE][-+]?\d+)? *)?[-+]{{0,2}}{_IMAGINARY}) *\)"
)
_COMMA_DECIMAL = re.compile(r"[-+]?\d+(?:,\d+)?(?:[eEdD][-+]?\d+)?")


def _joined(text: str, *, in_brackets: bool) -> str:
    """Close the gaps in `1 + 2i`. NumPy prints `1 -2j` in brackets; outside them that is two numbers."""
    text = re.sub(r"(?<=[\d.]) I\b", "I", text)
    sign = r"[-+]" if in_brackets else r"\+|-(?= )"
    return re.sub(rf"(?<=[\d.]) *+({sign}) *+(?={_IMAGINARY}|I\b)", r"\1", text)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold more than separators."""
    number, position = 1, 0
    for found in re.finditer(r"[^\s,;].*", text):
        number += text.count("\n", position, found.start())
        position = found.start()
        yield number, found[0].rstrip(" \t\f\v,;")


def _split(line: str) -> list[str]:
    if len(line) > limits.NUMBERS:
        limits.check_count(sum(1 for _ in islice(_SEPARATOR.finditer(line), limits.NUMBERS + 1)))
    if '"' in line:
        line = _QUOTED.sub(lambda found: _SEPARATOR.sub("_", found[1].strip()), line)
    line = line.strip(" \t\n\f\v,;")
    return _SEPARATOR.split(line) if "," in line or ";" in line or ":" in line else line.split()


def _split_decimal_commas(line: str) -> list[str]:
    line = re.sub(r'(?<="),|,(?=")', ";", line) if '"' in line else line
    return _split(re.sub(r"(?<=\d),(?=\d)", ".", line))


def _splitter(text: str) -> Callable[[str], list[str]]:
    """A comma between digits is a decimal mark if something else parts the numbers, and no number has a point."""
    if not re.search(r"\d,\d", text):
        return _split
    lines = [
        line for _, line in islice(_lines(text), 1000) if re.search(r"\d,\d", line) and not re.search(r"\.\d", line)
    ]
    lines = [line[:1000].rpartition(" ")[0] or line[:1000] if len(line) > 1000 else line for line in lines]
    if not lines or re.search(r"(?m)^[^A-Za-z\n]*\.\d", text):
        return _split
    if any(re.search(r'"[-+]?\d+,\d+(?:[eE][-+]?\d+)?"', line) for line in lines):
        return _split_decimal_commas
    rows = [re.split(r"[;\s]+", line) for line in lines]
    with_comma = [cell for cell in chain(*rows) if "," in cell]
    if not all(map(_COMMA_DECIMAL.fullmatch, with_comma)):
        return _split
    if all(len(row) == 1 for row in rows):  # Two whole numbers a line, unless they are written as none is.
        are_small = all(re.match(r"[-+]?\d,", cell) for cell in with_comma)
        telling = r"^-0,\d\d|,0\d" if are_small else r",0\d"
        return _split_decimal_commas if any(re.search(telling, cell) for cell in with_comma) else _split
    if all(re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell) for cell in with_comma) and re.search(
        r"(?<![\d,])\d{3}(?![\d,])", text
    ):
        raise InputError(f"the comma in {quote(with_comma[0])} may mark thousands or decimals; write a point or none")
    return _split_decimal_commas


def _innermost(text: str, start: int) -> tuple[list[tuple[int, int]], int]:
    """Where the brackets that hold no others begin and end, and how many brackets hold several."""
    spans: list[tuple[int, int]] = []
    opened: list[list[int]] = []  # Each open bracket's position, and its count of brackets inside.
    lists = 0

    def fault(position: int, cause: str) -> InputError:
        return InputError(f"line {text.count(chr(10), 0, position) + 1}: {cause}")

    def check_gap(end: int) -> None:
        if (stop := _BETWEEN_ROWS.match(text, start, end).end()) < end:  # type: ignore[union-attr]
            raise fault(stop, f"{quote(text[stop:end][:200])} stands outside the brackets of a row")

    for found in _BRACKET.finditer(text, start):
        if found[0] in "[({":
            check_gap(found.start())
            if len(opened) > 8:
                raise fault(found.start(), "the brackets are nested too deeply")
            opened.append([found.start(), 0])
        elif not opened or text[opened[-1][0]] + found[0] not in ("[]", "()", "{}"):
            raise fault(found.start(), f"'{found[0]}' closes no bracket")
        else:
            position, inside = opened.pop()
            if inside:
                check_gap(found.start())
            else:
                spans.append((position + 1, found.start()))
                limits.check_count(len(spans))
            lists += inside > 1
            if opened:
                opened[-1][1] += 1
        start = found.end()
    if opened:
        raise fault(opened[-1][0], f"'{text[opened[-1][0]]}' is never closed")
    check_gap(len(text))
    return spans, lists


def _bracketed(text: str, start: int) -> tuple[str, Iterator[Row]]:
    if re.match(r"\s*(?:\[\s*){3}|\s*(?:\{\s*){3}", text[start : start + 1000]):
        raise InputError(MATRICES)
    spans, lists = _innermost(text, start)
    if lists > 1:
        raise InputError("the brackets hold several lists of rows; give one")
    if len(spans) == 1:
        first, last = spans[0]
        inside = text[first:last]
        if ";" in inside or (re.match(r" *\n", inside) and not re.search(r", *\n", inside)):  # As MATLAB has it.
            return "row", enumerate((_split(line) for _, line in _lines(inside.replace(";", "\n"))), 1)
    elif not lists and "\n" in text[spans[0][0] : spans[-1][1]] and re.search(r"[])}][ \t,;]*[\[({]", text):
        raise InputError("a line has several pairs of brackets; put one point on a line, or brackets round them all")
    return "row", enumerate((_split(text[first:last]) for first, last in spans), 1)


def last_comment(text: str) -> list[str]:
    """The words of the comment just above the first figures, which may name the columns."""
    comments = re.match(r"(?:\s*+(?:[#%!]++|//)(.*))*+", text[:100_000])
    return _split(comments[1]) if comments and comments[1] else []


def rows_of(text: str) -> tuple[str, Iterator[Row]]:
    """What the rows are called, and the rows."""
    text = _COMMENT.sub("", text) if any(mark in text for mark in ("#", "%", "!", "//")) else text
    text = text if text.isascii() else text.translate(_SIGNS)
    if "(" in text:
        text = _WRAPPED.sub(lambda found: f" {found[1] or found[2]} ", text)
    opening = _OPENING.match(text)
    if any(letter in text for letter in "ijI") and _IS_COMPLEX.search(text):
        text = _joined(text, in_brackets=bool(opening))
    if opening:
        return _bracketed(text, opening.end())
    if any(bracket in text for bracket in "[({"):
        text = re.sub(r"(?<![\w)\]])[\[({]([^][(){}\n]*)[])}](?=[ \t,;]*$)", r" \1", text, flags=re.MULTILINE)
    split = _splitter(text)
    return "line", ((number, cells) for number, line in _lines(text) if (cells := split(line)))

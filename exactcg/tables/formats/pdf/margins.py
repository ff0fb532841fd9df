"""What stands around the text of a page: line numbers, running heads and page numbers."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median

from .lines import WORD, Line, aligned, gather
from .phrases import DECIMAL, Phrase

_PAGE_NUMBER = re.compile(r"(?:p[aá]g\w*\.? |seite |[-–—] ?)?(\d{1,5})(?: ?(?:/|of|de|sur|von) ?\d+| ?[-–—])?", re.I)
_ROMAN = re.compile(r"[ivxl]{1,6}")


def strip(sheets: list[tuple[int, list[Phrase]]]) -> None:
    """Take the margins' phrases out of each page's list."""
    edges = {edge for _, phrases in sheets for edge in _numbered_edges(phrases)}
    for _, phrases in sheets:
        phrases[:] = [phrase for phrase in phrases if not (phrase.text.isdecimal() and edges & _edges(phrase))]
    for _ in range(2):  # A head may have two lines.
        outer = [(phrases, line) for page, phrases in sheets for line in _outer_lines(gather(phrases, page))]
        seen = Counter(_pattern(line) for _, line in outer)
        for phrases, line in outer:
            lone_number = _PAGE_NUMBER.fullmatch(line.text) or _ROMAN.fullmatch(line.text)
            paged = any(phrase.text == str(line.page) for phrase in (line.phrases[0], line.phrases[-1]))
            small = line.size < 0.75 * median([phrase.size for phrase in phrases] or [0])
            dated = re.search(r"\d+/\d+/\d+|://", line.text)  # As a browser prints it.
            spread = line.divided and line.right - line.left > 25 * line.size
            if lone_number or seen[_pattern(line)] > 1 or (spread and (paged or small)) or (small and dated):
                phrases[:] = [phrase for phrase in phrases if phrase not in line.phrases]


def _edges(phrase: Phrase) -> set[tuple[str, int, int]]:
    size = round(2 * phrase.size)
    return {("left", round(phrase.left), size), ("right", round(phrase.right), size)}


def _numbered_edges(phrases: list[Phrase]) -> list[tuple[str, int, int]]:
    """Return where a page counts its lines. Unlike a table's, those numbers stand beside sentences or are smaller."""
    stacks: dict[tuple[str, int, int], list[Phrase]] = {}
    for phrase in phrases:
        for edge in _edges(phrase) if phrase.text.isdecimal() and len(phrase.text) < 6 else ():
            stacks.setdefault(edge, []).append(phrase)
    sentences = {round(phrase.y) for phrase in phrases if len(WORD.findall(phrase.text)) > 5}
    rows = {round(phrase.y) for phrase in phrases if phrase.figure and DECIMAL.search(phrase.text)}
    found = []
    for edge, stack in sorted(stacks.items(), key=lambda item: -len(item[1]))[:8]:
        steps = {int(below.text) - int(above.text) for above, below in pairwise(stack)}
        if len(stack) < 3 or steps not in ({1}, {2}, {5}, {10}):
            continue
        left, right, members = min(each.left for each in stack), max(each.right for each in stack), set(stack)
        others = [phrase for phrase in phrases if phrase not in members]
        top, bottom = stack[0].y - 3 * stack[0].size, stack[-1].y
        if not others or any(each.overlaps(left, right) and top < each.y < bottom for each in others):
            continue
        small = stack[0].size < 0.75 * median(each.size for each in others)
        if small or 3 * sum(round(each.y) in sentences and round(each.y) not in rows for each in stack) > len(stack):
            found.append(edge)
    return found


def _outer_lines(lines: list[Line]) -> list[Line]:
    """Return the first and last lines of a page, if they stand apart and are no rows."""
    if len(lines) < 2:
        return [line for line in lines if not DECIMAL.search(line.text)]
    return [
        line
        for line, inner in ((lines[0], lines[1]), (lines[-1], lines[-2]))
        if abs(line.y - inner.y) > 1.5 * line.size
        and sum(not phrase.glued for phrase in line.phrases) <= 3
        and not re.match(r"tab|[qc]uadro", line.text, re.IGNORECASE)
        and not any(phrase.figure and DECIMAL.search(phrase.text) for phrase in line.phrases)
        and not (aligned(line, inner) and line.size > 0.9 * inner.size)
    ]


def _pattern(line: Line) -> tuple[object, ...]:
    """Return what a running head has in common from page to page."""
    numbers = [(_PAGE_NUMBER.fullmatch(phrase.text), phrase.text) for phrase in line.phrases]
    return round(line.y / 3), *(int(number[1]) - line.page if number else text for number, text in numbers)

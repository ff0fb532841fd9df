"""Phrases in reading order: the columns of a page, and the lines of each.

Programs draw a page in the order in which it is read. So two columns of text, or two tables side by side, are told from
the columns of one table by being drawn one after the other.
"""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from ....checker.arithmetic.locks import cached_property
from .marks import Ruling
from .phrases import Phrase

WORD = re.compile(r"(?<![\\\w{])[^\W\d_]{2,}")
_LABEL = re.compile(r"(?:Tab|Fig|Quadro|Cuadro|Abb)\w*\.? ?[\dIVX]", re.IGNORECASE)
_CONTENTS = re.compile(r"(?:\. ?){7}\s*\w{1,5}$")
"""The end of an entry in a table of contents."""
_LOOK_BACK = 400
"""How many phrases are looked at to tell a new column from a new cell."""


@dataclass(eq=False)
class Line:
    phrases: list[Phrase]
    page: int = 0
    number: int = 0

    @cached_property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @cached_property
    def y(self) -> float:
        return max(self.phrases, key=lambda phrase: phrase.size).y

    @cached_property
    def size(self) -> float:
        return max(phrase.size for phrase in self.phrases)

    @cached_property
    def figures(self) -> int:
        return sum(phrase.figure for phrase in self.phrases)

    @property
    def left(self) -> float:
        return self.phrases[0].left

    @property
    def right(self) -> float:
        return self.phrases[-1].right

    @cached_property
    def spaced(self) -> bool:
        """Whether it has a wide gap, or is figures set tightly."""
        return not all(each.glued for each in self.phrases[1:]) or (self.figures > 1 and not _is_sentence(self.text))

    @cached_property
    def divided(self) -> bool:
        """Whether it falls into cells. The gaps of a loosely set sentence are narrow, or all alike."""
        gaps = [(after.left - before.right) / self.size for before, after in pairwise(self.phrases)]
        words = [word for word in WORD.findall(self.text) if word.islower()]
        if not self.spaced or _CONTENTS.search(self.text):
            return False
        if len(words) < 3 or self.figures > len(words) / 2:
            return True
        loose = len(gaps) > 2 and max(gaps) < 2.5 and sorted(gaps)[len(gaps) // 2] - min(gaps) < 0.02
        word_by_word = len(words) > len(gaps) / 2 and len(self.phrases) > 0.6 * len(self.text.split())
        return max(gaps) > 1.05 and not (loose and word_by_word)


@dataclass(eq=False)
class Flow:
    """One column of a page."""

    page: int
    lines: list[Line]
    ruling: Ruling
    pictured: bool
    """Whether the page has a picture, to which a caption might belong."""


def flows(page: int, phrases: list[Phrase], ruling: Ruling, pictured: bool) -> list[Flow]:
    columns: list[list[Phrase]] = []
    for phrase in phrases:
        if not columns or _begins_column(phrase, columns[-1]):
            columns.append([])
        columns[-1].append(phrase)
    return [Flow(page, gather(column, page), ruling, pictured) for column in columns]


def gather(phrases: list[Phrase], page: int = 0) -> list[Line]:
    """Return the phrases by baseline, from the top."""
    groups: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        if not groups or phrase.y - groups[-1][0].y > 0.3 * max(phrase.size, groups[-1][0].size):
            groups.append([])
        groups[-1].append(phrase)
    return [Line(sorted(group, key=lambda phrase: phrase.left), page) for group in groups]


def _begins_column(phrase: Phrase, before: list[Phrase]) -> bool:
    """Tell whether a phrase goes back up, to the right of more than one cell of a table could hold."""
    if phrase.y > before[-1].y - phrase.size:
        return False
    passed = []
    for other in reversed(before[-_LOOK_BACK:]):
        if other.y < phrase.y - 0.5 * phrase.size:
            break
        passed.append(other)
    beside = gather(passed)
    lines = [line for line in beside if line.right < phrase.left + 1]
    if 3 * len(lines) < 2 * len(beside):
        return False
    if any(_LABEL.match(line.text) for line in lines):
        return True
    rows = sum(line.figures > 0 and line.divided for line in lines)
    sentences = sum(line.right - line.left > 16 * line.size and not line.figures for line in lines)
    far = before[-1].y - phrase.y > 12 * phrase.size
    drawn_by_columns = len({line.figures for line in lines[1:]}) == 1 and len(lines) == rows + (not lines[0].figures)
    drawn_by_columns &= all(other.overlaps(passed[0].left, passed[0].right) for other in passed[: len(lines) - 1])
    return (rows > 1 and not drawn_by_columns) or sentences > (0 if far else 4)


def _is_sentence(text: str) -> bool:
    return sum(word.islower() for word in WORD.findall(text)) > 1


def aligned(line: Line, other: Line) -> bool:
    """Tell whether two lines have their cells under one another, or nearly so."""
    fewer = min(len(line.phrases), len(other.phrases))
    for slack in (0, 0.3 * line.size):
        pairs = _meetings(line, other, slack)
        matched = min(len({mine for mine, _ in pairs}), len({theirs for _, theirs in pairs}))
        if matched > 1 and matched >= 0.7 * fewer and len(pairs) - matched <= (fewer > 3):
            return True
    return False


def _meetings(line: Line, other: Line, slack: float) -> list[tuple[Phrase, Phrase]]:
    lefts, rights = [each.left for each in other.phrases], [each.right for each in other.phrases]
    return [
        (mine, theirs)
        for mine in line.phrases
        for theirs in other.phrases[bisect_right(rights, mine.left - slack) : bisect_left(lefts, mine.right + slack)]
    ]

"""Glyphs gathered into phrases: stretches of one line that no wide gap or wall divides."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from .formulas import compose
from .marks import Glyph, Ruling, Stroke, turn
from .spelling import WORD_GAP, body, spell

_CELL_GAP = 0.55
"""The least gap between phrases, as a share of the size of the type. Inside brackets it is `_ENTRY_GAP`."""
_ENTRY_GAP = 1.15
_STAMP_SIZE = 16
"""Turned text larger than this is a stamp or a watermark."""
_FIGURE = re.compile(r"[-−+≈<>≤≥∼~*† ]*(?:\.?\d|√|\\sqrt|\\frac)(?:\\[a-z]+|\^\{[^{}]*\}|[eE][-−+]?\d|[π\W\d])*+")
_OPERATOR = tuple("×⊕⊗·±/,;+-−–x≈≅∼|:…")
_GOES_ON = re.compile(r"[×⊕⊗·±/,;].*|[-+−–x≈≅∼|:…]|\[\d+\]")
"""A word that cannot begin a cell: an operator or a citation."""
_WORDY = re.compile(r"(?<![\\{a-z])[^\W\d_]{2}")
DECIMAL = re.compile(r"\d[.,]\d")


@dataclass(slots=True, eq=False)
class Phrase:
    text: str
    left: float
    right: float
    y: float
    size: float
    order: int
    figure: bool
    """Whether it is a number, or a formula in numbers."""
    words: tuple["Phrase", ...] = ()
    """Its words, unless it is a sentence. A tight table sets cells as close as words."""
    glued: bool = False
    """Whether only a word's gap parts it from the phrase before, so that the two may be one cell."""

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def overlaps(self, left: float, right: float) -> bool:
        return self.left < right and left < self.right


def sheets(glyphs: list[Glyph], strokes: list[Stroke]) -> Iterator[tuple[list[Phrase], Ruling]]:
    """Yield the phrases and rules of a page, once for each way that it must be turned to be read."""
    by_angle: dict[int, list[Glyph]] = {}
    for glyph in glyphs:
        by_angle.setdefault(glyph.angle, []).append(glyph)
    main = max(by_angle, key=lambda angle: len(by_angle[angle]) * (angle % 90 == 0), default=0)
    found: dict[int, tuple[list[Phrase], Ruling]] = {}
    for angle, group in by_angle.items():
        composed, rules = compose(group, [stroke.turned(angle) for stroke in strokes] if angle % 90 == 0 else [])
        ruling = Ruling(rules)
        found[angle] = [each for run in _with_late_scripts(_runs(composed, ruling)) for each in _phrases(run)], ruling
    for angle, (phrases, _) in list(found.items()):
        if angle not in (main, 0) and not _has_rows(phrases):
            del found[angle]
            text = found[main][0]
            left, right = min(each.left for each in text), max(each.right for each in text)
            labels = [_stood_up(each, main - angle) for each in phrases if each.size < _STAMP_SIZE]
            text += [each for each in labels if each.overlaps(left - 3 * each.size, right + 3 * each.size)]
    for phrases, ruling in found.values():
        yield sorted(phrases, key=lambda phrase: phrase.order), ruling


def _has_rows(phrases: list[Phrase]) -> bool:
    lines = Counter(round(phrase.y) for phrase in phrases)
    return sum(count > 1 for count in lines.values()) > 1 and sum(phrase.figure for phrase in phrases) > 1


def _stood_up(phrase: Phrase, angle: int) -> Phrase:
    """Return a turned label, such as a column's name, as an upright phrase at its foot."""
    ends = (turn(x, phrase.y - phrase.size / 3, angle) for x in (phrase.left, phrase.right))
    x, y = max(ends, key=lambda end: end[1])
    return replace(phrase, left=x - phrase.size / 3, right=x + phrase.size / 3, y=y, words=())


def _runs(glyphs: list[Glyph], ruling: Ruling) -> list[list[Glyph]]:
    runs: list[list[Glyph]] = []
    base, reach, depth = None, 0.0, 0
    for glyph in glyphs:
        if base is None or not _continues(base, reach, depth > 0, glyph, ruling):
            runs.append([])
            base, reach, depth = glyph, glyph.right, 0
        runs[-1].append(glyph)
        reach = max(reach, glyph.right)
        depth += (glyph.text in "([⟨") - (glyph.text in ")]⟩")
        if base.tall or (not glyph.tall and glyph.size > 0.9 * base.size):
            base = glyph
    return runs


def _continues(base: Glyph, reach: float, bracketed: bool, glyph: Glyph, ruling: Ruling) -> bool:
    """Tell whether a glyph goes on with a run that reaches so far, and whose last glyph of full size is `base`."""
    size = max(base.size, glyph.size)
    gap, shift = (glyph.left - reach) / size, abs(glyph.y - base.y) / size
    if glyph.left < base.left - 0.1 * size:
        return False
    if gap > WORD_GAP and ruling.walls_at(base.y, reach, glyph.left):
        return False
    if base.tall or glyph.tall:
        return gap < _CELL_GAP and shift < 2
    if shift > 0.25:
        if min(base.size, glyph.size) > 0.9 * size:
            return abs(gap) < WORD_GAP and shift < 0.55
        return shift < 0.75 and gap < (0.3 if glyph.size < base.size else _CELL_GAP)  # An index, or a note's mark.
    return gap < max(_ENTRY_GAP if bracketed else _CELL_GAP, glyph.space / size + 0.05)


def _with_late_scripts(runs: list[list[Glyph]]) -> list[list[Glyph]]:
    """Join the runs that touch, though they were drawn apart: a browser may draw all exponents last."""
    places = {id(run): body(run) for run in runs}
    ends: dict[tuple[int, int], list[tuple[Glyph, list[Glyph]]]] = {}
    for run in runs:
        for glyph, after in zip(run, [*run[1:], None], strict=True):
            if not glyph.tall and (after is None or after.left - glyph.right > 0.2 * glyph.size):
                ends.setdefault((int(glyph.right // 8), int(glyph.y // 16)), []).append((glyph, run))
    hosts: dict[int, list[Glyph]] = {}
    for run in sorted(runs, key=lambda run: run[0].left):
        first, (y, size) = run[0], places[id(run)]
        cells = [(int(first.left // 8) + i, int(y // 16) + j) for i in (-1, 0, 1) for j in (-1, 0, 1)]
        for glyph, other in (end for cell in cells for end in ends.get(cell, [])[:20]):
            shift = abs(y - places[id(hosts.get(id(other), other))][0]) / max(size, glyph.size)
            slack = WORD_GAP * max(size, glyph.size) + first.space * (glyph.size < 0.9 * size and shift < 0.1)
            touching = abs(first.left - glyph.right) < slack and other[0].left < first.left
            if touching and shift < 0.55:
                host = hosts[id(run)] = hosts.get(id(other), other)
                at = next((i for i, each in enumerate(host) if each.left >= run[-1].right - 0.5), len(host))
                host[at:at] = run
                break
    return [run for run in runs if id(run) not in hosts]


def _phrases(run: list[Glyph]) -> list[Phrase]:
    """Return a run as a phrase, or as several if it is figures and symbols that nothing joins."""
    whole = _phrase(run)
    if " " not in whole.text or len(run) > 200 or len(re.findall(r"\b[a-z]{3,}", whole.text)) > 4:
        return [whole]
    starts, reach = [0], run[0].right
    for index, glyph in enumerate(run):
        starts += [index] * (glyph.left - reach > 0.19 * whole.size)
        reach = max(reach, glyph.right)
    words = [_phrase(run[start:end]) for start, end in pairwise([*starts, len(run)])]
    starts.append(len(run))
    cuts, depth = [0], 0
    for index, (before, word) in enumerate(pairwise(words), 1):
        depth += sum(map(before.text.count, "([⟨")) - sum(map(before.text.count, ")]⟩"))
        linked = before.text.endswith(_OPERATOR) or _GOES_ON.fullmatch(word.text) or run[starts[index]].space
        grouped = before.text.isdecimal() and re.fullmatch(r"\d{3}", word.text)
        worded = any(_WORDY.search(each.text) for each in ((before, word) if before.figure or word.figure else words))
        if not (depth or linked or grouped or worded or "=" in whole.text):
            cuts.append(index)
    return [
        replace(_phrase(run[starts[first] : starts[end]]), words=tuple(words[first:end]), glued=first > 0)
        for first, end in pairwise([*cuts, len(words)])
    ]


def _phrase(run: list[Glyph]) -> Phrase:
    y, size = body(run)
    text, right = spell(run), max(glyph.right for glyph in run)
    return Phrase(text, run[0].left, right, y, size, run[0].order, bool(_FIGURE.fullmatch(text)))

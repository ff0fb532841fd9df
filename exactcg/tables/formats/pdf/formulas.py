"""Marks that are drawn apart and read as one: doubled glyphs, accents, fractions, roots and matrices."""

import re
import unicodedata
from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise, product

from .marks import Glyph, Stroke
from .spelling import body, spell

_ACCENTS = dict(
    zip("`´ˆ˜¯˘˙¨˚˝ˇ¸˛", "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328", strict=True)
)
_ACCENTS |= {"^": "\u0302", "~": "\u0303"} | {accent: accent for accent in (*_ACCENTS.values(), "\u0338", "\u20d7")}
_LONGEST = 200
"""The most glyphs on either side of a bar."""
_LARGEST_MATRIX = 2000
_AXIS = 0.25
"""The height of a fraction's bar above the baseline, as a share of the size."""


def compose(glyphs: list[Glyph], strokes: list[Stroke]) -> tuple[list[Glyph], list[Stroke]]:
    """Return the glyphs with each such group as one, and the strokes that are part of none."""
    glyphs = _accented(_single(glyphs))
    rules = []
    for stroke in sorted(strokes, key=lambda stroke: stroke.right - stroke.left):  # The innermost bar is the shortest.
        if not (stroke.level and _read_bar(glyphs, stroke)):
            rules.append(stroke)
    return _bracketed(glyphs), rules


def _single(glyphs: list[Glyph]) -> list[Glyph]:
    """Drop the copies that make a glyph bold by overprinting."""
    kept = []
    seen: dict[tuple[str, float, float], Glyph] = {}
    for glyph in glyphs:
        near = min(0.08 * glyph.size, 1)
        twin = seen.get((glyph.text, glyph.left // 2, glyph.y // 2))
        if not (twin and abs(twin.left - glyph.left) < near and abs(twin.y - glyph.y) < near):
            kept.append(glyph)
            for x, y in product((glyph.left - near, glyph.left + near), (glyph.y - near, glyph.y + near)):
                seen[glyph.text, x // 2, y // 2] = glyph
    return kept


def _accented(glyphs: list[Glyph]) -> list[Glyph]:
    kept: list[Glyph] = []
    for index, glyph in enumerate(glyphs):
        middle = (glyph.left + glyph.right) / 2
        beside = glyphs[index + 1 : index + 2] + kept[-1:] if glyph.text in _ACCENTS else []
        if glyph.left == glyph.right and glyph.text != "\u0338":  # A combining mark follows its letter.
            beside.reverse()
        for letter in beside:
            if letter.left - 0.1 <= middle <= letter.right + 0.1 and abs(letter.y - glyph.y) < 0.7 * letter.size:
                letter.text = unicodedata.normalize("NFC", letter.text.replace("ı", "i") + _ACCENTS[glyph.text])
                break
        else:
            kept.append(glyph)
    return kept


def _read_bar(glyphs: list[Glyph], bar: Stroke) -> bool:
    """If a bar belongs to the glyphs drawn just before and after it, put one glyph in their place."""
    y = (bar.top + bar.bottom) / 2

    def spanned(glyph: Glyph) -> bool:
        return bar.left - 1 < glyph.left and glyph.right < bar.right + 1 and abs(glyph.y - y) < 2 * glyph.size

    at = bisect_left(glyphs, bar.order, key=lambda glyph: glyph.order)
    if at and _is_underscore(glyphs[at - 1], bar):
        glyphs[at - 1].text, glyphs[at - 1].right = glyphs[at - 1].text + "_", bar.right + 0.3
        return True
    # TeX draws a bar among its glyphs, and other programs after the whole formula.
    start = end = next((i for i in range(at, max(at - 12, -1), -1) if i < len(glyphs) and spanned(glyphs[i])), at)
    while start > max(at - _LONGEST, 0) and spanned(glyphs[start - 1]):
        start -= 1
    while end < min(at + _LONGEST, len(glyphs)) and spanned(glyphs[end]):
        end += 1
    over = [glyph for glyph in glyphs[start:end] if glyph.y < y]
    under = [glyph for glyph in glyphs[start:end] if glyph.y >= y]
    before = glyphs[start - 1] if start else None
    if not under:
        return False
    if before and before.text == "√" and not over and abs(before.right - bar.left) < 0.5 * before.size:
        under = _rows(under)[0]  # A denominator may follow.
        base, size = body(under)
        root = Glyph(rf"\sqrt{{{spell(under)}}}", before.left, bar.right, base, size, before.order)
        glyphs[start - 1 : start + len(under)] = [root]
        return True
    if not _belongs(bar, [side for side in (over, under) if side]):
        return False
    base, size = body(under)
    if over:
        size /= 0.72 if y - body(over)[0] < 0.35 * size else 1  # A fraction in a line of text is set smaller.
        text, base = rf"\frac{{{spell(over)}}}{{{spell(under)}}}", y + _AXIS * size
        if before and abs(before.y - base) < 0.2 * size and 0.7 < before.size / size < 1.5:
            base, size = before.y, before.size
    elif base - y < 0.45 * size:
        text = rf"\sout{{{spell(under)}}}"
    elif base - y < 0.9 * size and len(under) < 4:
        text = rf"\overline{{{spell(under)}}}"
    else:
        return False
    glyphs[start:end] = [Glyph(text, bar.left, bar.right, base, size, glyphs[start].order)]
    return True


def _is_underscore(before: Glyph, bar: Stroke) -> bool:
    """TeX's oldest fonts have none, and a rule stands in for it."""
    short = bar.right - bar.left < 0.6 * before.size
    return short and abs(before.y - bar.top) < 1 and 0 <= bar.left - before.right < 1.5 and before.text.isalnum()


def _belongs(bar: Stroke, sides: list[list[Glyph]]) -> bool:
    """Tell a formula's bar from a table's rule: each side is one centred phrase, and the longer fills the bar."""
    size, spare = max(side[0].size for side in sides), []
    for side in sides:
        left, right = side[0].left - bar.left, bar.right - max(glyph.right for glyph in side)
        parted = any(after.left - before.right > 0.5 * size for before, after in pairwise(side))
        worded = len(sides) > 1 and re.search(r"(?<![\\a-z])[a-z]{5}", spell(side))
        if abs(left - right) > 0.4 * size or parted or worded or len(_rows(side)) > 1:
            return False
        spare.append(left + right)
    return min(spare) < 0.5 * size


def _rows(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """Part glyphs wherever they go back and down."""
    rows = [[glyphs[0]]]
    for before, glyph in pairwise(glyphs):
        if glyph.left < before.right - 0.1 and glyph.y - rows[-1][0].y > 0.7 * glyph.size and not before.tall:
            rows.append([])
        rows[-1].append(glyph)
    return rows


def _bracketed(glyphs: list[Glyph]) -> list[Glyph]:
    """Make one glyph of whatever stands between tall brackets."""
    kept: list[Glyph] = []
    opened: list[int] = []
    previous = None
    for glyph in glyphs:
        is_piece = glyph.tall and previous and previous.tall and abs(previous.left - glyph.left) < 0.5
        previous = glyph
        if is_piece:
            continue
        if glyph.tall and glyph.text in ("(", "[", "⟨"):
            opened.append(len(kept))
        kept.append(glyph)
        if glyph.tall and glyph.text in (")", "]", "⟩") and opened:
            start = opened.pop()
            first, inside = kept[start], kept[start + 1 : -1][:_LARGEST_MATRIX]
            if 0 < len(inside) < _LARGEST_MATRIX and all(first.left <= each.left <= glyph.right for each in inside):
                kept[start:] = [_enclosed(first, inside, glyph)]
    return kept


def _enclosed(first: Glyph, inside: list[Glyph], last: Glyph) -> Glyph:
    """Write a matrix as its rows, each in brackets."""
    rows = _rows(inside)
    places = [body(row) for row in rows]
    text = " ".join(first.text + spell(row) + last.text for row in rows)
    size = max(first.size, *(size for _, size in places))
    return replace(first, text=text, right=last.right, y=(places[0][0] + places[-1][0]) / 2, size=size, tall=False)

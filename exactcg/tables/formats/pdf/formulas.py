"""Marks that are drawn apart and read as one: doubled glyphs, accents, fractions, roots and matrices."""

import unicodedata
from bisect import bisect_left
from dataclasses import replace
from itertools import product

from exactcg.tables.formats.pdf.marks import Glyph, Stroke
from exactcg.tables.formats.pdf.spelling import body, spell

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
    kept = []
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
    y, width = (bar.top + bar.bottom) / 2, bar.right - bar.left

    def spanned(glyph: Glyph) -> bool:
        return bar.left - 1 < glyph.left and glyph.right < bar.right + 1 and abs(glyph.y - y) < 2 * glyph.size

    start = end = at = bisect_left(glyphs, bar.order, key=lambda glyph: glyph.order)
    while start > max(at - _LONGEST, 0) and spanned(glyphs[start - 1]):
        start -= 1
    while end < min(at + _LONGEST, len(glyphs)) and spanned(glyphs[end]):
        end += 1
    over = [glyph for glyph in glyphs[start:end] if glyph.y < y]
    under = [glyph for glyph in glyphs[start:end] if glyph.y >= y]
    sign = glyphs[start - 1] if start else None
    if sign and sign.text == "√" and under and not over and abs(sign.right - bar.left) < 0.3 * sign.size:
        base, size = body(under)
        text = rf"\sqrt{{{spell(glyphs[start:end])}}}"
        glyphs[start - 1 : end] = [Glyph(text, sign.left, bar.right, base, max(size, sign.size), sign.order)]
        return True
    if start == end:
        underscore = sign and width < 0.6 * sign.size and abs(sign.y - y) < 1.5 and 0 <= bar.left - sign.right < 1.5
        if sign and underscore:
            sign.text, sign.right = sign.text + "_", bar.right + 0.3
        return bool(underscore)
    base, size = body(under or over)
    if not under or not any(_fills(side, width, size) for side in (over, under)):
        return False
    if over:
        shrunk = base - y < 0.95 * size and y - body(over)[0] < 0.35 * size  # As in a line of text.
        size /= 0.72 if shrunk else 1
        text, base = rf"\frac{{{spell(over)}}}{{{spell(under)}}}", y + _AXIS * size
    elif base - y < 0.45 * size:
        text = rf"\sout{{{spell(under)}}}"
    elif base - y < 0.9 * size and len(under) < 4:
        text = rf"\overline{{{spell(under)}}}"
    else:
        return False
    if over and sign and abs(sign.y - base) < 0.2 * size and 0.7 < sign.size / size < 1.5:
        base, size = sign.y, sign.size
    glyphs[start:end] = [Glyph(text, bar.left, bar.right, base, size, glyphs[start].order)]
    return True


def _fills(glyphs: list[Glyph], width: float, size: float) -> bool:
    """Tell whether one phrase is as long as a bar. A table's rule is longer, or has several cells along it."""
    covered = sum(glyph.right - glyph.left for glyph in glyphs)
    gaps = (after.left - before.right for before, after in zip(glyphs, glyphs[1:], strict=False))
    return covered > 0 and glyphs[-1].right - glyphs[0].left > width - 0.4 * size and max(gaps, default=0) < 0.5 * size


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
    rows = [[inside[0]]]
    for glyph in inside[1:]:
        before = rows[-1][-1]
        if glyph.left < before.right - 0.1 and glyph.y - rows[-1][0].y > 0.8 * glyph.size and not before.tall:
            rows.append([])
        rows[-1].append(glyph)
    places = [body(row) for row in rows]
    text = " ".join(first.text + spell(row) + last.text for row in rows)
    size = max(first.size, *(size for _, size in places))
    return replace(first, text=text, right=last.right, y=(places[0][0] + places[-1][0]) / 2, size=size, tall=False)

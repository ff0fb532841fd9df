"""What is drawn on a page. Lengths are in points, x runs to the right and y runs down."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

UNKNOWN = "\ufffd"
"""Stands for a glyph whose font does not say what it is."""


@dataclass(slots=True)
class Glyph:
    text: str
    left: float
    right: float
    y: float
    """Its baseline."""
    size: float
    order: int
    """How many glyphs were drawn before it."""
    angle: int = 0
    """The direction of its text, in degrees. Its place is measured on the page turned by as much."""
    tall: bool = False
    """Whether it is a large bracket or operator, whose baseline is not that of its line."""
    space: float = 0
    """The width of the space character before it, if there is exactly one."""


class Stroke(NamedTuple):
    """A thin straight line, and the number of glyphs drawn before it."""

    left: float
    top: float
    right: float
    bottom: float
    order: int

    def turned(self, angle: int) -> "Stroke":
        (a, b), (c, d) = turn(self.left, self.top, angle), turn(self.right, self.bottom, angle)
        return Stroke(min(a, c), min(b, d), max(a, c), max(b, d), self.order)

    @property
    def level(self) -> bool:
        return self.right - self.left > self.bottom - self.top


class Rule(NamedTuple):
    y: float
    left: float
    right: float


def turn(x: float, y: float, angle: int) -> tuple[float, float]:
    """Return a point's place on the page turned so that text at `angle` is upright."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return x * cos + y * sin, y * cos - x * sin


class Ruling:
    """The horizontal rules and the vertical walls of a page, for look-up by place."""

    _BAND = 2

    def __init__(self, strokes: Iterable[Stroke]) -> None:
        self.rules: list[Rule] = []
        walls: dict[int, set[float]] = {}
        pieces = []
        for stroke in strokes:
            if stroke.level:
                pieces.append(Rule(round(stroke.top + stroke.bottom) / 2, stroke.left, stroke.right))
            else:
                for band in range(int(stroke.top // self._BAND), int(stroke.bottom // self._BAND) + 1)[:1000]:
                    walls.setdefault(band, set()).add((stroke.left + stroke.right) / 2)
        self.walls = {band: sorted(places) for band, places in walls.items()}
        for piece in sorted(pieces):
            if self.rules and (last := self.rules[-1]).y == piece.y and piece.left <= last.right + 1.5:
                self.rules[-1] = last._replace(right=max(last.right, piece.right))
            else:
                self.rules.append(piece)

    def between(self, top: float, bottom: float, left: float, right: float) -> list[Rule]:
        """Return the rules between two heights that cover most of the stretch from `left` to `right`."""
        rules = self.rules[bisect_left(self.rules, (top,)) : bisect_left(self.rules, (bottom,))]
        return [rule for rule in rules if min(right, rule.right) - max(left, rule.left) >= 0.8 * (right - left)]

    def walls_at(self, y: float, left: float, right: float) -> list[float]:
        """Return the walls that pass through the text on a baseline, between two places."""
        walls = self.walls.get(int((y - 2) // self._BAND), [])
        return walls[bisect_left(walls, left) : bisect_right(walls, right)]

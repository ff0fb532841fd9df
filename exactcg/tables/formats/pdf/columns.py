"""The columns of a block, and the columns that each phrase covers."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise

from ... import limits
from ...notation.captions import section_dimension
from ...notation.names import Names
from .lines import WORD, Line
from .marks import Ruling
from .phrases import Phrase

_NAME_BESIDE_FIGURES = [(False, True), (True, False)]
"""Of two neighbours, whether each is named and filled, where a name is set to the left and its figures to the right."""


class Columns:
    """Stretches of x that do not meet, from the left."""

    def __init__(self, head: list[Line], body: list[Line], ruling: Ruling, names: Names) -> None:
        self.ruling, self.names = ruling, names
        self.lefts: list[float] = []
        self.rights: list[float] = []
        rows = [line for line in body if len(line.phrases) > 1]
        fullest = sorted(head, key=lambda line: len(line.phrases))[-1:]
        for line in sorted(rows + fullest, key=lambda line: -len(line.phrases)):
            for phrase in line.phrases:
                self._add(phrase)
        for line in head:
            for phrase in line.phrases:
                if not self.under(phrase) and not self.lefts[0] < phrase.middle < self.rights[-1]:
                    self._add(phrase)
        self._mend(head, rows)

    def __len__(self) -> int:
        return len(self.lefts)

    def under(self, phrase: Phrase) -> range:
        """Return the columns under a phrase, without any that it only grazes."""
        core = self.meeting(phrase.left + 0.25 * phrase.size, phrase.right - 0.25 * phrase.size)
        return core or self.meeting(phrase.left, phrase.right)

    def meeting(self, left: float, right: float) -> range:
        return range(bisect_right(self.rights, left), bisect_left(self.lefts, right))

    def near(self, phrase: Phrase) -> range:
        """Return the columns under a phrase, or else the nearest."""
        if found := self.under(phrase):
            return found
        beside = [index for index in (found.start - 1, found.start) if 0 <= index < len(self)]
        index = min(beside, key=lambda index: abs(self.middle(range(index, index + 1)) - phrase.middle))
        return range(index, index + 1)

    def middle(self, span: range) -> float:
        return (self.lefts[span[0]] + self.rights[span[-1]]) / 2

    def within(self, left: float, right: float) -> range:
        inside = [index for index in range(len(self)) if left < (self.lefts[index] + self.rights[index]) / 2 < right]
        return range(inside[0], inside[-1] + 1) if inside else range(0)

    def divided(self, phrase: Phrase) -> list[Phrase]:
        """Return a phrase as one for each column, if it is the cells of a tight table run together."""
        spans = [self.near(word) for word in phrase.words]
        if len(self.under(phrase)) < 2 or len(set(spans)) < 2 or any(len(span) > 1 for span in spans):
            return [phrase]
        parts = []
        for _, group in groupby(phrase.words, self.near):
            first, *rest = words = list(group)
            text = " ".join(word.text for word in words)
            figure = first.figure and all(word.figure for word in rest)
            parts.append(replace(first, text=text, right=words[-1].right, figure=figure))
        whole = all(part.text.count("(") == part.text.count(")") for part in parts)
        return parts if whole else [phrase]

    def spanned(self, phrase: Phrase, line: Line, below: Line) -> range:
        """Return the columns that a name in an upper tier stands over: by its walls, its rule, or else its centre."""
        own, index = self.under(phrase), line.phrases.index(phrase)
        start = self.near(line.phrases[index - 1]).stop if index else 0
        stop = self.near(line.phrases[index + 1]).start if index + 1 < len(line.phrases) else len(self)
        free, edges = range(start, stop), (self.lefts[0] - 100, self.rights[-1] + 100)
        walls = [edges[0], *self.ruling.walls_at(line.y, *edges), edges[1]]
        at = bisect_left(walls, phrase.middle)
        rules = self.ruling.between(line.y, line.y + 1.3 * line.size, phrase.middle - 1, phrase.middle + 1)
        ways = [self.within(rule.left, rule.right) for rule in rules[:1]] + [self.within(walls[at - 1], walls[at])]
        for way in ways:
            if way and way[0] in free and way[-1] in free and len(way) < len(self) and _holds(way, own):
                return way
        lower = next((each.text for each in below.phrases if each.overlaps(phrase.left, phrase.right)), "")
        if len(own) == 1 and WORD.match(phrase.text) and re.match(r"[a-zà-ÿ]{3}|de\b|of\b|\(", lower):
            return own  # One name on two lines.
        lower_names = {self.near(each)[0]: each.text for each in below.phrases}
        for stem, run in groupby(free, lambda index: re.sub(r"\d", "", lower_names.get(index, ""))):
            first, *rest = run
            if (
                stem
                and rest
                and _holds(range(first, rest[-1] + 1), self.near(phrase))
                and not section_dimension(phrase.text)
            ):
                return range(first, rest[-1] + 1)  # Numbered columns, such as those of the radii.
        centred = [(span, [lower_names.get(index, "") for index in span]) for span in self._centred(phrase, own, free)]
        sound = [span for span, texts in centred if all(texts) and len(set(texts)) == len(texts)]
        is_group = len(line.phrases) > 1 or section_dimension(phrase.text)
        return sound[0 if is_group else -1] if sound else self.near(phrase)

    def _centred(self, phrase: Phrase, own: range, free: range) -> list[range]:
        """Return the spans that have the phrase at their centre, the widest first."""
        spans = []
        for first in free:
            at = bisect_left(self.rights, 2 * phrase.middle - self.lefts[first])
            spans += [range(first, last + 1) for last in (at, at - 1) if first <= last < free.stop]
        return [
            span for span in spans if abs(self.middle(span) - phrase.middle) < 0.7 * phrase.size and _holds(span, own)
        ]

    def _add(self, phrase: Phrase) -> None:
        found = self.meeting(phrase.left, phrase.right)
        if not found:
            self.lefts.insert(found.start, phrase.left)
            self.rights.insert(found.start, phrase.right)
            limits.at_most(len(self), limits.COLUMNS, "columns")
        elif len(found) == 1:
            self.lefts[found[0]] = min(self.lefts[found[0]], phrase.left)
            self.rights[found[0]] = max(self.rights[found[0]], phrase.right)

    def _mend(self, head: list[Line], rows: list[Line]) -> None:
        """Join neighbours that are one column, the closest first, but never two that have names of their own."""
        owners = {self.near(part) for line in head for phrase in line.phrases for part in self._names(phrase, rows)}
        named, filled, borders = self._used(head), self._used(rows), self._borders(rows)
        figured = self._used([Line([each for each in line.phrases if not WORD.search(each.text)]) for line in rows])
        groups = [range(index, index + 1) for index in range(len(self))]
        for index in sorted(range(len(self) - 1), key=lambda index: self.lefts[index + 1] - self.rights[index]):
            left, right = sides = groups[index], groups[index + 1]
            walled = rows and self.ruling.walls_at(rows[0].y, self.rights[index], self.lefts[index + 1])
            if walled or all(any(_holds(side, owner) for owner in owners) for side in sides):
                continue
            apart, glued, bridged = (borders[index, how] for how in ("apart", "glued", "bridged"))
            spaced = bridged > (0 if head else apart) or (head and glued and not apart)
            offset = sorted((bool(named & {*side}), bool(filled & {*side})) for side in sides) == _NAME_BESIDE_FIGURES
            staggered = not (apart or glued) and {index, index + 1} <= filled and not {index, index + 1} <= named
            more_words = head and not figured & {*right} and not any(_holds(right, owner) for owner in owners)
            if spaced or offset or staggered or more_words:
                joint = range(left.start, right.stop)
                groups[joint.start : joint.stop] = [joint] * len(joint)
        kept = list(dict.fromkeys(groups))
        self.lefts, self.rights = [self.lefts[each[0]] for each in kept], [self.rights[each[-1]] for each in kept]

    def _names(self, phrase: Phrase, rows: list[Line]) -> list[Phrase]:
        """Return a phrase of the header as several, if they are known names or stand over cells that are apart."""
        parts = self.divided(phrase)
        known = all(self.names.sense([part.text]) for part in parts) and not self.names.sense([phrase.text])
        borders = self._borders(rows[:100]) if parts[1:] else Counter()
        ends = [self.near(part)[-1] for part in parts[:-1]]
        return parts if known or all(borders[end, "apart"] > borders[end, "bridged"] for end in ends) else [phrase]

    def _used(self, lines: list[Line]) -> set[int]:
        return {index for line in lines for phrase in line.phrases for index in self.under(phrase)}

    def _borders(self, lines: list[Line]) -> Counter[tuple[int, str]]:
        """Count how the lines pass from each column to the next: by a gap, by a word's gap, or within a phrase."""
        counts: Counter[tuple[int, str]] = Counter()
        for phrases in (line.phrases for line in lines):
            counts.update((index, "bridged") for phrase in phrases for index in self.under(phrase)[:-1])
            for before, after in pairwise(phrases):
                first, second = self.near(before), self.near(after)
                if first.stop == second.start:
                    counts[first[-1], "glued" if after.glued else "apart"] += 1
        return counts


def _holds(span: range, part: range) -> bool:
    return span.start <= part.start and part.stop <= span.stop

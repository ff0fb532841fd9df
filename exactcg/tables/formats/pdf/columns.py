"""The columns of a block, and the columns that each phrase covers."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import groupby, pairwise

from exactcg.tables import limits
from exactcg.tables.formats.pdf.lines import WORD, Line
from exactcg.tables.formats.pdf.marks import Ruling
from exactcg.tables.formats.pdf.phrases import Phrase


class Columns:
    """Stretches of x that do not meet, from the left."""

    def __init__(self, head: list[Line], body: list[Line], ruling: Ruling) -> None:
        self.ruling = ruling
        self.lefts: list[float] = []
        self.rights: list[float] = []
        rows = [line for line in body if len(line.phrases) > 1]
        names = sorted(head[::-1], key=lambda line: -len(line.phrases))[:1]
        for line in sorted(rows + names, key=lambda line: -len(line.phrases)):
            for phrase in line.phrases:
                self._add(phrase, line)
        for line in head:
            for phrase in line.phrases:
                if not self.under(phrase) and not self.lefts[0] < phrase.middle < self.rights[-1]:
                    self._add(phrase, line)
        self._mend(head, rows)

    def __len__(self) -> int:
        return len(self.lefts)

    def under(self, phrase: Phrase) -> range:
        return range(bisect_right(self.rights, phrase.left), bisect_left(self.lefts, phrase.right))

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
            parts.append(Phrase(text, first.left, words[-1].right, phrase.y, phrase.size, first.order, figure))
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
        return self._centred(phrase, own, free) or self.near(phrase)

    def _centred(self, phrase: Phrase, own: range, free: range) -> range:
        """Return the widest span that has the phrase at its centre."""
        for first in free:
            goal = 2 * phrase.middle - self.lefts[first]
            at = bisect_left(self.rights, goal)
            for last in sorted({at - 1, at} & {*free[-1:], *range(first, free.stop)}):
                span = range(first, last + 1)
                if span and abs(self.rights[last] - goal) < 0.8 * phrase.size and _holds(span, own):
                    return span
        return own or range(max(own.start - 1, free.start), min(own.start + 1, free.stop))

    def _add(self, phrase: Phrase, line: Line) -> None:
        found = self.under(phrase)
        if not found:
            self.lefts.insert(found.start, phrase.left)
            self.rights.insert(found.start, phrase.right)
            limits.at_most(len(self), limits.COLUMNS, "columns")
        elif len(found) == 1:
            self.lefts[found[0]] = min(self.lefts[found[0]], phrase.left)
            self.rights[found[0]] = max(self.rights[found[0]], phrase.right)

    def _mend(self, head: list[Line], rows: list[Line]) -> None:
        """Join neighbours that are one column: a name beside its figures, or the parts of cells with wide spaces."""
        named, filled, bridged, parted, both = set[int](), set[int](), set[int](), set[int](), Counter[int]()
        for line in head + rows:
            spans = [span for span in map(self.under, line.phrases) if span]
            (named if line in head else filled).update(index for span in spans for index in span)
            meeting = {before[-1] for before, after in pairwise(spans) if before.stop == after.start}
            both.update(meeting)
            if line in head:
                parted |= meeting
            else:
                bridged.update(index for span in spans for index in span[:-1])
        joins: list[int] = []
        for index in range(len(self) - 1):
            pair = {index, index + 1}
            if rows and self.ruling.walls_at(rows[0].y, self.rights[index], self.lefts[index + 1]):
                continue
            offset = not both[index] and len(pair & named) == len(pair & filled) == 1 and not pair & named & filled
            stray = not both[index] and len(pair & named) < 2 and pair <= filled and len(rows) > 1
            split = index in bridged and index not in parted and (bool(head) or 2 * both[index] < len(rows))
            if split or ((offset or stray) and index - 1 not in joins[-1:]):
                joins.append(index)
        for index in reversed(joins):
            del self.rights[index], self.lefts[index + 1]


def _holds(span: range, part: range) -> bool:
    return span.start <= part.start and part.stop <= span.stop

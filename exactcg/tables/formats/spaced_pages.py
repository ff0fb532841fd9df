"""Pages with two columns of prose, which pdftotext -layout prints side by side."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from .. import limits

Numbered = tuple[int, str]
_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\b[a-zà-ÿ]{2,}\b")
_SLACK = 4
"""How far a line of the right column may begin from the others."""


def in_reading_order(text: str) -> Iterator[Numbered]:
    """Yield the lines with their numbers: on a page with two columns, the left one and then the right."""
    page: list[Numbered] = []
    for number, line in enumerate(text.split("\n"), 1):
        limits.at_most(len(line), limits.CELL_CHARACTERS, "characters in a line")
        if "\f" in line:
            yield from _ordered(page)
            yield number, "\f"
            page = []
        page.append((number, line.replace("\f", "")))
    yield from _ordered(page)


def _prose(line: str) -> list[int]:
    """Return where each stretch of running text begins."""
    return [phrase.start() for phrase in _PHRASE.finditer(line) if len(_WORD.findall(phrase[0])) > 4]


def _ordered(page: list[Numbered]) -> Iterator[Numbered]:
    starts = Counter(found[1] for _, line in page if len(line) > 70 and len(found := _prose(line)) == 2)
    if starts.total() < 3:
        yield from page
        return
    margin = starts.most_common(1)[0][0]
    right: list[Numbered] = []
    for blank, group in groupby(page, key=lambda line: not line[1].strip()):
        block = list(group)
        cuts = [_cut(line, margin) for _, line in block]
        halves = [((number, line[:cut]), (number, line[cut:])) for (number, line), cut in zip(block, cuts, strict=True)]
        both = any(one[1].strip() and other[1].strip() for one, other in halves)
        if not blank and (min(cuts) < 0 or (both and not any(_prose(line) for _, line in block))):
            yield from [*right, *block]  # It spans the page, as a wide table does.
            right = []
            continue
        yield from (one for one, _ in halves)
        right += [
            (number, " " * (cut - margin + _SLACK) + line)
            for (_, (number, line)), cut in zip(halves, cuts, strict=True)
        ]
    yield from right


def _cut(line: str, margin: int) -> int:
    """Return a place in the gap between the columns, or -1 if the line runs across it."""
    return line.ljust(margin + 2 * _SLACK).find("  ", margin - _SLACK, margin + 2 * _SLACK)

"""The words that go with each table: its caption, its notes, and the sentences that speak of it."""

import math
import re
from collections import Counter
from itertools import pairwise, takewhile
from typing import NamedTuple

from .blocks import FIGURE_CAPTION, NUMBER, TABLE, Block, Caption, Piece, is_panel, paragraph
from .lines import WORD
from .spelling import joined

_NOTE = re.compile(
    r"[*∗†‡§¶]|\^\{|\(?[a-d]\) |(?i:notes?|notas?|remarks?|n\.?b|obs\w*|fontes?|fuentes?|sources?|quelle|legend[ae]?"
    r"|anmerkung(?:en)?|hinweis|remarques?) ?[:.–—-]"
)
_CLOSE_NOTE = re.compile(r"(?i:notes?|all|entries|values)\b")
_MENTION = re.compile(rf"(?:{TABLE}|(?i:tab\w+s)) ?((?:{NUMBER})(?:(?:,| and| e| y| et| und) (?:{NUMBER})){{0,9}})")
_STOP = re.compile(r"(?<=[.!?])(?<!Tab\.)(?<!Fig\.)(?<!Eq\.)\s+(?=[A-ZÀ-Ý])")
_HEADING = re.compile(r"(?:\d+(?:\.\d+)*\.?|[IVX]+\.|[A-Z]\.) [A-ZÀ-Ý][^.]{0,80}")
CONTINUED = re.compile(r"\bcontinu|\bcont(?:\.|['’]d)|\bsuite\b|fortsetzung|\bconclus[ãi]|(?:next|previous) page", re.I)
_FAR = 100
"""The distance of a block that a caption gets only for want of a nearer one."""
_SENTENCES = 3
_MOST_MENTIONS = 10
_REACH = 12
"""How many lines are looked at on either side of a table."""


class _Choice(NamedTuple):
    distance: float
    below: bool
    block: Block


def pair(pieces: list[Piece], blocks: set[Block]) -> dict[Block, Caption]:
    """Give each caption to the block below or above it. Those with no choice go first, and set the paper's custom."""
    choices: dict[Caption, list[_Choice]] = {}
    for index, piece in enumerate(pieces):
        if isinstance(piece, Caption):
            below = _choice(piece, pieces[index + 1 : index + _REACH], blocks, below=True)
            above = _choice(piece, pieces[max(index - _REACH, 0) : index][::-1], blocks, below=False)
            choices[piece] = below + above
    paired: dict[Block, Caption] = {}
    abreast = _abreast(pieces, blocks)
    custom = Counter({True: 1})
    for reach, forced in ((_FAR, True), (_FAR, False), (math.inf, False)):
        for caption in [*choices, *reversed(choices)]:
            free = [each for each in choices.get(caption, []) if each.block not in paired and each.distance < reach]
            if free and (len(free) == 1 or not forced):
                usual = custom[True] > custom[False]
                best = min(free, key=lambda each: each.distance + 2.5 * (each.below != usual))
                paired |= dict.fromkeys(abreast.get(best.block, [best.block]), caption)
                custom[best.below] += forced
                del choices[caption]
    return paired


def _abreast(pieces: list[Piece], blocks: set[Block]) -> dict[Block, list[Block]]:
    """Return the sets of blocks that stand side by side, with at most a panel's title drawn between them."""
    found: dict[Block, list[Block]] = {}
    for left, right in pairwise(piece for piece in pieces if not is_panel(piece)):
        if isinstance(left, Block) and isinstance(right, Block) and left.flow.page == right.flow.page:
            level = left.lines[0].y < right.lines[-1].y and right.lines[0].y < left.lines[-1].y
            if level and left.right < right.left and {left, right} <= blocks:
                found[right] = found.setdefault(left, [left])
                found[right].append(right)
    return found


def _choice(caption: Caption, side: list[Piece], blocks: set[Block], *, below: bool) -> list[_Choice]:
    """Return the block on one side of a caption, if at most a few close lines part them."""
    last: Piece = caption
    distance = 0.0
    for count, piece in enumerate(side):
        upper, lower = (last, piece) if below else (piece, last)
        gap = upper.gap(lower) if upper.flow is lower.flow else _FAR  # A page may end between the two.
        if gap > 6 and (caption.flow.pictured or (count and gap != _FAR)):
            break
        expected = piece in blocks or is_panel(piece) or _NOTE.match(piece.text)
        distance = max(distance, _FAR if gap > 6 else gap if expected else 6)
        if isinstance(piece, Block) and piece in blocks:
            return [_Choice(distance + count, below, piece)]
        if isinstance(piece, Caption) or FIGURE_CAPTION.match(piece.text) or count >= (3 if below else 6):
            break
        last = piece
    return []


def take_notes(block: Block, after: list[Piece], taken: set[Piece]) -> list[str]:
    """Return the notes under a table or under its caption: marked as such, or set close to it in smaller type."""
    notes: list[str] = []
    last: Piece = block
    size = block.lines[-1].size
    for piece in after:
        ends = (
            FIGURE_CAPTION.match(piece.text) or CONTINUED.match(piece.text) or (piece in taken and type(piece) is Block)
        )
        if piece.flow is not block.flow or last.gap(piece) > 3.5 or ends:
            break
        line = piece.lines[0]
        if piece not in taken:
            close = last.gap(piece) < 2.1 and not isinstance(last, Caption)
            small = line.size < 0.93 * size and len(WORD.findall(line.text)) > 1
            mark = re.match(r"\^\{\d+\}", line.text)
            if mark and mark[0] not in block.text:  # A footnote of the page.
                break
            if not (_NOTE.match(line.text) or (close and (small or _CLOSE_NOTE.match(line.text)))):
                break
            lines = piece.lines if piece.lines[1:] else paragraph(piece.flow, piece.flow.lines.index(line))
            lines[1:] = takewhile(lambda each: not re.match(r"[*∗†‡]|\^\{", each.text), lines[1:])
            notes.append(joined([each.text for each in lines]))
            taken.update(other for other in after if other.lines[0] in lines)
        last = piece
    return notes


class Prose:
    """The sentences of the running text, by section, and the place of each piece among them."""

    def __init__(self, pieces: list[Piece], taken: set[Piece]) -> None:
        self.sentences: list[tuple[int, str]] = []
        self.places: dict[Piece, int] = {}
        self.mentions: dict[str, list[int]] = {}
        self.section = 0
        lines: list[str] = []
        for index, piece in enumerate(pieces):
            heading = piece not in taken and _is_heading(piece, pieces[max(index - 1, 0) : index + 2])
            if piece in taken or heading:
                self._add(lines)
                self.section += heading
                self.places[piece] = len(self.sentences)
                self._add([piece.text] * heading)
            else:
                lines += [line.text for line in piece.lines]
        self._add(lines)

    def _add(self, lines: list[str]) -> None:
        for sentence in _STOP.split(joined(lines)) if lines else []:
            for numbers in _MENTION.findall(sentence):
                for number in re.findall(NUMBER, numbers):
                    self.mentions.setdefault(number, []).append(len(self.sentences))
            self.sentences.append((self.section, sentence[-2000:]))
        lines.clear()

    def lead_in(self, block: Block) -> str:
        place = self.places[block]
        return self.sentences[place - 1][1] if place else ""

    def nearby(self, block: Block, number: str) -> list[str]:
        found = []
        for place in [self.places[block], *self.mentions.get(number, [])[:_MOST_MENTIONS]]:
            around = self.sentences[max(place - _SENTENCES, 0) : place + _SENTENCES]
            own = self.sentences[place - (place == self.places[block])][0] if self.sentences else 0
            found += [sentence for section, sentence in around if section == own]
        return list(dict.fromkeys(found))


def _is_heading(piece: Piece, around: list[Piece]) -> bool:
    before, after = around[0], around[-1]
    apart = before is piece or before.flow is not piece.flow or before.gap(piece) > 1.7
    larger = piece.lines[0].size > 1.12 * after.lines[0].size and len(piece.text) < 100 and WORD.search(piece.text)
    return len(piece.lines) == 1 and apart and bool(larger or _HEADING.fullmatch(piece.text))

"""The words that go with each table: its caption, its notes, and the sentences that speak of it."""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from exactcg.tables.formats.pdf.blocks import FIGURE_CAPTION, NUMBER, TABLE, Block, Caption, Piece, is_panel, paragraph
from exactcg.tables.formats.pdf.lines import WORD
from exactcg.tables.formats.pdf.spelling import joined

_NOTE = re.compile(
    r"[*∗†‡§¶]|\^\{|\(?[a-d]\) |(?i:notes?|notas?|remarks?|n\.?b|obs\w*|fontes?|fuentes?|sources?|quelle|legend[ae]?"
    r"|anmerkung(?:en)?|hinweis|remarques?) ?[:.–—-]"
)
_CLOSE_NOTE = re.compile(r"(?i:notes?|all|entries|values)\b")
_MENTION = re.compile(rf"(?:{TABLE}|(?i:tab\w+s)) ?((?:{NUMBER})(?:(?:,| and| e| y| et| und) (?:{NUMBER})){{0,9}})")
_STOP = re.compile(r"(?<=[.!?])(?<!Tab\.)(?<!Fig\.)(?<!Eq\.)\s+(?=[A-ZÀ-Ý])")
_HEADING = re.compile(r"(?:\d+(?:\.\d+)*\.?|[IVX]+\.|[A-Z]\.) [A-ZÀ-Ý][^.]{0,80}")
CONTINUED = re.compile(r"\bcontinu|\bcont(?:\.|['’]d)|\bsuite\b|fortsetzung|\bconclus[ãi]|(?:next|previous) page", re.I)
_SENTENCES = 3
_MOST_MENTIONS = 10
_REACH = 12
"""How many lines are looked at on either side of a table."""


@dataclass(eq=False)
class Words:
    """What is said of one block."""

    caption: Caption | None = None
    panel: str = ""
    notes: list[str] = field(default_factory=list)


def pair(pieces: list[Piece], blocks: set[Block]) -> dict[Block, Caption]:
    """Give each caption to the block below it or above it. One that has no choice takes its block first."""
    choices: dict[Caption, list[tuple[float, Block]]] = {}
    for index, piece in enumerate(pieces):
        if isinstance(piece, Caption):
            below = _next_block(piece, pieces[index + 1 : index + _REACH], blocks, downward=True)
            above = _next_block(piece, pieces[max(index - _REACH, 0) : index][::-1], blocks, downward=False)
            choices[piece] = below + above
    paired: dict[Block, Caption] = {}
    waiting = dict.fromkeys(choices)
    for reach, forced in ((10, True), (10, False), (1000, False)):
        for caption in [*waiting, *reversed(waiting)]:
            free = [choice for choice in choices[caption] if choice[1] not in paired and choice[0] < reach]
            if caption in waiting and free and (len(free) == 1 or not forced):
                paired[min(free, key=lambda choice: choice[0])[1]] = caption
                del waiting[caption]
    return paired


def _next_block(
    caption: Caption, side: list[Piece], blocks: set[Block], *, downward: bool
) -> list[tuple[float, Block]]:
    """Return the block on one side of a caption and its distance, if only a few close lines part them."""
    last: Piece = caption
    distance = 0.0
    for count, piece in enumerate(side):
        upper, lower = (last, piece) if downward else (piece, last)
        if upper.flow is lower.flow:
            gap = upper.gap(lower)
            if gap > 6:
                break
            distance = max(distance, gap) if piece in blocks or is_panel(piece) or _NOTE.match(piece.text) else 6
        else:
            distance = 100  # The caption was left behind by a page break, or is drawn apart from its table.
        if isinstance(piece, Block) and piece in blocks:
            return [(distance + 0.3 * (not downward) + count, piece)]
        if isinstance(piece, Caption) or FIGURE_CAPTION.match(piece.text) or count >= (3 if downward else 6):
            break
        last = piece
    return []


def take_notes(block: Block, after: list[Piece], taken: set[Piece]) -> list[str]:
    """Return the notes under a table or under its caption: marked as such, or set close to it in smaller type."""
    notes: list[str] = []
    last: Piece = block
    size = block.lines[-1].size
    for piece in after:
        if piece.flow is not block.flow or last.gap(piece) > 3.5 or FIGURE_CAPTION.match(piece.text):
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

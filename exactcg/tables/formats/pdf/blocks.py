"""The lines of one column of a page, sorted into captions, blocks of rows, and running text."""

import re
from dataclasses import dataclass

from ....checker.arithmetic.locks import cached_property
from .lines import WORD, Flow, Line, aligned
from .marks import Rule
from .spelling import joined

TABLE = r"(?i:tab(?:le|ela|la|leau|elle|ella)\b|tab\.|[qc]uadro\b)"
NUMBER = r"(?:[A-Z]\.?-?)?\d+(?:[.-]\d+)*[a-z]?\b|[IVXL]+\b|[A-Z]\b"
_CAPTION = re.compile(
    rf"(?:(?i:supplementary|appendix) )?(?=[A-Z]){TABLE} ?(?:(?P<number>{NUMBER})"
    r"(?= ?(?:$|[:|–—-]|\.(?!\d)|\((?i:cont)|(?i:continu))| [A-ZÀ-Ý])|(?=:))"
)
_PANEL = re.compile(r"\(?[a-h]\)(?: |$)")
FIGURE_CAPTION = re.compile(r"(?:Fig(?:ure|ura)?|FIG(?:URE|URA)?|Abb(?:ildung)?|Algorithm|Algoritmo)\.? ?\d")
_LONGEST_CAPTION = 30
_LONGEST_CELL = 12
"""In lines."""


@dataclass(eq=False)
class Piece:
    """Some lines that belong together. A plain piece is one line of running text."""

    lines: list[Line]
    flow: Flow

    @cached_property
    def text(self) -> str:
        return joined([line.text for line in self.lines])

    @cached_property
    def left(self) -> float:
        return min(line.left for line in self.lines)

    @cached_property
    def right(self) -> float:
        return max(line.right for line in self.lines)

    def gap(self, below: "Piece") -> float:
        """Return the distance between baselines down to the next piece, in sizes of its type."""
        return (below.top - self.lines[-1].y) / max(self.lines[-1].size, below.lines[0].size)

    @property
    def top(self) -> float:
        return self.lines[0].y


class Caption(Piece):
    @cached_property
    def number(self) -> str:
        match = _CAPTION.match(self.lines[0].text)
        return (match and match["number"]) or ""


class Block(Piece):
    """Lines that fall into columns. They may yet be a formula, a list or the labels of a plot."""

    @cached_property
    def top(self) -> float:
        """Its first baseline, or where that would be if its first row were not tall."""
        first = self.lines[0]
        over = self.flow.ruling.between(first.y - 8 * first.size, first.y, self.left, self.right)
        walled = over and self.flow.ruling.walls_at(over[-1].y + first.size, self.left, self.right)
        return min(first.y, over[-1].y + first.size) if walled else first.y

    @cached_property
    def rules(self) -> list[Rule]:
        first, last = self.lines[0], self.lines[-1]
        return self.flow.ruling.between(first.y - 2.2 * first.size, last.y + 1.5 * last.size, self.left, self.right)


def pieces(flow: Flow) -> list[Piece]:
    lines, found = flow.lines, list[Piece]()
    index = 0
    while index < len(lines):
        if _begins_caption(flow, index, found):
            found.append(Caption(paragraph(flow, index), flow))
            index += len(found[-1].lines)
        elif lines[index].divided and not FIGURE_CAPTION.match(lines[index].text):
            rows = _rows_from(flow, index)
            index += len(rows)
            while found and type(found[-1]) is Piece and _heads(flow, found[-1].lines[0], rows):
                rows.insert(0, found.pop().lines[0])
            found.append(Block(rows, flow))
        else:
            found.append(Piece([lines[index]], flow))
            index += 1
    return found


def paragraph(flow: Flow, start: int) -> list[Line]:
    """Return the lines from `start` on, for as long as each was too full for the next one's first word."""
    lines = [flow.lines[start]]
    for line in flow.lines[start + 1 : start + _LONGEST_CAPTION]:
        last = lines[-1]
        label = _CAPTION.match(last.text)
        bare = len(lines) == 1 and label and len(last.text) - label.end() < 3
        first_word = (line.right - line.left) * (len(line.text.split()[0]) + 3) / len(line.text)
        full = last.right - last.left + first_word > line.right - line.left and len(last.text) > 12
        pitch = lines[1].y - lines[0].y if len(lines) > 2 else 0
        finished = last.text.endswith(".")
        furthest = 1.15 * pitch or (1.65 if finished and not bare else 2.3) * max(last.size, line.size)
        if line.y - last.y > furthest or not (bare or full) or _CAPTION.match(line.text) or _PANEL.match(line.text):
            break
        justified = abs(line.left - last.left) + abs(line.right - last.right) < 1 and not (line.figures or finished)
        if (line.divided and not justified) or flow.ruling.between(last.y, line.y, line.left, line.right):
            break
        if not bare and (line.size > 1.3 * last.size or (finished and line.size > 1.05 * lines[0].size)):
            break
        lines.append(line)
    return lines


def is_panel(piece: Piece) -> bool:
    return type(piece) is Piece and bool(_PANEL.match(piece.text))


def _begins_caption(flow: Flow, index: int, before: list[Piece]) -> bool:
    """Tell a caption from a sentence whose last words, "Table 2.", begin a line."""
    line = flow.lines[index]
    if not _CAPTION.match(line.text):
        return False
    if not before or isinstance(before[-1], Block | Caption):
        return True
    last = flow.lines[index - 1]
    unfinished = len(WORD.findall(last.text)) > 3 and re.search(r"(?:\b[a-zà-ÿ]+|,|\bcf\.)$", last.text)
    running = line.y - last.y < 2.1 * line.size and abs(last.size - line.size) < 0.2
    return not (unfinished and running and re.match(r"\S+ \S+(?:[.:]|$)", line.text) and line.left < last.left + 1)


def _rows_from(flow: Flow, start: int) -> list[Line]:
    """Return a divided line and those that go on with it."""
    rows, waiting = [flow.lines[start]], list[Line]()
    fullest, left, right = rows[0], rows[0].left, rows[0].right
    for index in range(start + 1, len(flow.lines)):
        line, last = flow.lines[index], flow.lines[index - 1]
        rules = flow.ruling.between(last.y, line.y - 0.3 * line.size, left, right)
        gap = (line.y - last.y) / max(line.size, last.size)
        walled = flow.ruling.walls_at((last.y + line.y) / 2, left - 3 * line.size, right + 3 * line.size)
        closed = len(rules) > 1 and rules[-1].y - rules[0].y > 0.6 * line.size
        furthest = 8 if walled or (not fullest.figures and line.figures > 1 and aligned(line, fullest)) else 3.6
        if gap > furthest or closed or _CAPTION.match(line.text) or FIGURE_CAPTION.match(line.text):
            break
        lined_up = line.spaced and (aligned(line, fullest) or aligned(line, rows[-1]))
        if not (line.divided or lined_up):
            waiting.append(line)
            across = [each for each in waiting if _crosses(each, fullest)]
            if len(waiting) > _LONGEST_CELL or len(across) > 2 or any(map(_is_lead_in, across)):
                break
            continue
        parted = any(_crosses(each, fullest) for each in waiting)
        if parted and fullest.figures and not line.figures:  # Another header.
            break
        in_header = not fullest.figures and len(rows) < 6 and line.left < right and left < line.right
        lower_tier = in_header and gap < 3.3 and not _crosses(line, fullest)
        close = gap < 1.7 and not rules and line.left > left - 2 * line.size and _is_like(line, fullest)
        ruled_alike = _inside(flow, line, left, right) and (in_header or rules or walled)
        first_row = in_header and gap < 3.3 and line.figures > 1
        if not (lined_up or first_row or (not parted and (close or ruled_alike or lower_tier))):
            if parted or _crosses(line, fullest) or not fullest.figures or len(waiting) > _LONGEST_CELL:
                break
            waiting.append(line)  # It may be the tops of some tall cells.
            continue
        rows += [*waiting, line]
        waiting = []
        fullest = line if len(line.phrases) >= len(fullest.phrases) or line.figures > fullest.figures else fullest
        left, right = min(left, line.left), max(right, line.right)
    return rows + _tail(flow, waiting, rows, fullest)


def _is_like(line: Line, row: Line) -> bool:
    return not (row.figures > 1 and len(WORD.findall(line.text)) > 3 and _crosses(line, row))


def _crosses(line: Line, row: Line) -> bool:
    """Tell whether a line is no part of the cells of a row: it runs under several, or stands beside them all."""
    outside = line.right < row.left - 2 * line.size or line.left > row.right + 2 * line.size
    return outside or any(
        sum(cell.overlaps(each.left, each.right) for cell in row.phrases) > 1 for each in line.phrases
    )


def _is_lead_in(line: Line) -> bool:
    return len(WORD.findall(line.text)) > 4 and line.text.endswith((":", "."))


def _same_length(rule: Rule, other: Rule) -> bool:
    return abs(rule.left - other.left) + abs(rule.right - other.right) < 4


def _inside(flow: Flow, line: Line, left: float, right: float) -> bool:
    """Tell whether a line has rules of one length above and below it, which cover the stretch too."""
    above = flow.ruling.between(line.y - 6 * line.size, line.y, left, right)
    below = flow.ruling.between(line.y, line.y + 6 * line.size, left, right)
    if not (above and below) or not _same_length(above[-1], below[0]):
        return False
    return above[-1].left - 2 < line.left and line.right < above[-1].right + 2


def _tail(flow: Flow, lines: list[Line], rows: list[Line], fullest: Line) -> list[Line]:
    """Return the undivided lines after the last row that are still the table's."""
    tail: list[Line] = []
    for line in lines:
        last = (tail or rows)[-1]
        ruled_off = flow.ruling.between(last.y, line.y, fullest.left, fullest.right)
        under = flow.ruling.between(line.y, line.y + 1.2 * line.size, fullest.left, fullest.right)
        over = flow.ruling.between(rows[0].y - 3 * line.size, last.y, fullest.left, fullest.right)
        under = [rule for rule in under if any(_same_length(rule, other) for other in over)]
        boxed = flow.ruling.walls_at(line.y, fullest.left - 6 * line.size, line.left) and under
        wrapped = line.y - last.y < 1.6 * line.size and line.left > fullest.phrases[0].right
        wrapped &= not _PANEL.match(line.text)
        if not (boxed or (not ruled_off and (under or (wrapped and not _crosses(line, fullest))))):
            break
        tail.append(line)
    return tail


def _heads(flow: Flow, line: Line, rows: list[Line]) -> bool:
    """Tell whether an undivided line above some rows is an upper tier of their header."""
    first, fullest = rows[0], max(rows[:10], key=lambda row: len(row.phrases))
    gap = (first.y - line.y) / first.size
    if gap > 3.2 or _PANEL.match(line.text):
        return False
    if (aligned(line, fullest) and not line.text.endswith(":")) or (first.figures and _is_tight_header(line, fullest)):
        return True
    between = flow.ruling.between(line.y, first.y, fullest.left, fullest.right)
    over = flow.ruling.between(line.y - 2.6 * line.size, line.y - 0.4 * line.size, fullest.left, fullest.right)
    under = flow.ruling.between(line.y, line.y + 8 * line.size, fullest.left, fullest.right)
    if over and under and _same_length(over[-1], under[0]):
        closed = len(between) > 1 and between[-1].y - between[0].y > 0.6 * line.size
        near = line.y - over[-1].y < 1.7 * line.size and (not between or between[0].y - line.y < 1.1 * line.size)
        if (near or not between) and not closed and over[-1].left - 2 < line.left and line.right < over[-1].right + 2:
            return not _is_lead_in(line)
    short = len(WORD.findall(line.text)) < 5 and not line.text.endswith((":", "."))
    return not between and gap < 1.7 and short and fullest.phrases[0].right < line.left < fullest.right


def _is_tight_header(line: Line, row: Line) -> bool:
    words = [word for phrase in line.phrases for word in phrase.words or [phrase]]
    return len(words) == len(row.phrases) and aligned(Line(words), row)

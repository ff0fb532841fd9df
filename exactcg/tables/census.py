"""A second look at the raw file, for rows of figures that the readers lost.

This is simple on purpose, and imports nothing of the readers, so that the two do not share a blind spot. It knows no
table environment and no header: only that figures side by side look like a row.
"""

import io
import re
import zipfile
from bisect import bisect_right
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

_UNPRINTED = re.compile(
    r"\\\\|\\%|(%.*|(?s:\\iffalse\b.*?(?:\\else\b|\\fi\b|\Z)|\\begin\{comment\}.*?(?:\\end\{comment\}|\Z)"
    r"|^[ \t]*\\end\{document\}.*))",
    re.MULTILINE,
)
_ROW_END = re.compile(r"\\\\(?:\[[^\]]{0,20}\])?|\\(?:[FML]L|NN|cr|tabularnewline|startdata)\b|</tr>", re.IGNORECASE)
_LAYOUT = re.compile(
    r"\\(?:begin|end|cline|cmidrule|multicolumn|multirow|label|cite|[hv]space|rowcolor|cellcolor)"
    r"(?:\([lr]*\))?(?:\{[^{}]{0,80}\}){1,2}|&#?\w{1,8};|</?[a-zA-Z][^<>]{0,200}>|\[\^\w{1,20}\]"
)
_CELL_END = re.compile(r"</t[dh]>|\\[>=]|(?<=\d)\}\{(?=\d+\.\d)", re.IGNORECASE)
_DRESS = re.compile(r"\^\{?\(?[a-z*]\)?\}?|\\(?!sqrt|theta|cos|[dt]?frac)[a-zA-Z]+|\\[,;!\[\]()]|[${}*\"`°†^~≈\[\]]")
_FIGURE = re.compile(r"[-+−]?(?:\d*[.,])?\d+(?:[eE][-+]?\d+)?")
_EXACT = re.compile(r"(?:\\?sqrt|\\[dt]?frac|√|[-+/()\d. ])*\d[) ]*")
_LISTED = re.compile(r"[-+ ]*+(?:\w{1,9} ?= ?\d+[,;:] *+){1,3}d\w{0,5} ?= ?\d\.\d+[.,; ]*+")
_POINTS = re.compile(
    r"(?<![^\W\d_])(?<!\\)(?:[MN]|(?i:points|pts|size|order|cardinal\w*|codewords|p[ou]ntos|punkten?|punktzahl"
    r"|orde[mn]|ordre|ordnung|tamanho|tamaño|taille|größe|kardinalität))(?![^\W\d_])|\| ?[GC] ?\|"
)
_DISTANCE = re.compile(
    r"(?<![A-Za-z\\])(?:d(?:m[ií]n|E)?|(?i:(?:min)?dist(?!in|ri|or)[a-z]*|angles?|s[eé]para[tcç]\w+"
    r"|[âá]ngulos?|(?:mindest|minimal)?(?:abst[aä]nde?|distanz|winkel)))(?![A-Za-zà-ÿ])"
    r"|\b(?:[cC]os(?!t|et)|theta)|θ"
)


@dataclass(frozen=True)
class Stray:
    """A run of rows of figures that nothing accounts for."""

    first: int
    last: int
    text: str
    headed: bool
    """Whether the words just before or among them name points and a distance."""


def names_distance(text: str) -> bool:
    return _DISTANCE.search(text) is not None


def names_points(text: str) -> bool:
    return _POINTS.search(text) is not None


def names_points_and_distance(text: str) -> bool:
    counted = _POINTS.search(text) or (re.search(r"\bn\b", text) and len(_DISTANCE.findall(text)) > 1)
    return bool(counted) and names_distance(text)


def digits(text: str) -> list[str]:
    return re.findall(r"[0-9]+", text)


def _pieces(text: str, latex: bool) -> Iterator[tuple[int, str]]:
    """Yield each printed line, or each row where several share a line, with its number."""
    if latex:
        text = _UNPRINTED.sub(lambda match: "\n" * match[0].count("\n") if match[1] else match[0], text)
    for number, line in enumerate(text.split("\n"), 1):
        for piece in _ROW_END.split(line):
            piece = _LAYOUT.sub(" ", _CELL_END.sub(" & ", _LAYOUT.sub(" ", piece) if latex else piece))
            if re.search(r"\w", _DRESS.sub("", piece)):
                yield number, piece


def _split(piece: str) -> list[tuple[str, str]]:
    """Split a piece where it is ruled, or else at spaces and commas. Return each cell bare, and as it is typed."""
    typed = re.sub(r"\\[,;]", "~", piece).strip(" ")
    separator = r"[&|\t]" if re.search(r"[&|\t]", typed) else ";" if re.search(r"\d;", typed) else r"[\s,:]+"
    cells = ((_DRESS.sub("", cell).strip(), cell) for cell in re.split(separator, typed))
    return [cell for cell in cells if cell[0]]


def _cells(piece: str) -> list[str]:
    return [bare for bare, _ in _split(piece)]


def _is_label(piece: str) -> bool:
    """Whether a piece may be part of a header, being neither a sentence nor an equation."""
    cells = _cells(piece)
    short = all(len(cell.split()) <= 6 for cell in cells) and (len(cells) <= 12 or "&" in piece)
    return short and not re.search(r"=|[a-z]{4}[.:]\s*$|\\caption", piece.strip("=+ "))


def _figures(piece: str, header: str) -> list[str]:
    """Return the figures of a piece that looks like a row. Without a decimal, it does so only under a plain header."""
    if _LISTED.fullmatch(_DRESS.sub("", piece)):
        return re.findall(r"\d+\.\d+", piece)
    cells = _split(piece)
    figures = [typed for bare, typed in cells if _FIGURE.fullmatch(bare) or _EXACT.fullmatch(bare[:200])]
    headed, ruled = names_points_and_distance(header), re.search(r"[&|\t]", piece)
    crowded = 2 * len(figures) >= len(cells) and (len(figures) > 1 or (headed and len(cells) == 1))
    if any(re.search(r"\.\d|\d\{?,\}?\d", figure) for figure in figures):
        return figures if ruled or crowded else []
    named = headed and not any(map(_FIGURE.fullmatch, _cells(header))) and not re.search(r"d_\{?[\dijk]", header)
    return figures if named and len(figures) > 1 and crowded else []


def _is_commented_row(piece: str) -> bool:
    """Whether a line that begins with # is a row all the same: figures, and at most a label in a cell of its own."""
    cells = _cells(piece.lstrip("# "))
    others = sum(not _FIGURE.fullmatch(cell) for cell in cells)
    return len(cells) - others > 1 and others <= bool(re.search(r"[,;|\t]", piece))


def strays(text: str, latex: bool, accounted: Iterable[tuple[int, int, Counter[str]]]) -> list[Stray]:
    """Return the rows of figures that `accounted` lacks. That gives ranges of lines, with the digits read there."""
    spans: list[tuple[int, int, Counter[str]]] = []
    for first, last, seen in sorted(accounted, key=lambda span: span[:2]):
        if spans and first <= spans[-1][1]:
            spans[-1][2].update(seen)
            spans[-1] = (spans[-1][0], max(last, spans[-1][1]), spans[-1][2])
        else:
            spans.append((first, last, Counter(seen)))
    starts = [span[0] for span in spans]
    found: list[Stray] = []
    before: deque[str] = deque(maxlen=3)
    running = False
    for line, piece in _pieces(text, latex):
        if piece.lstrip(" ").startswith("#") and "&" not in piece:
            if _is_commented_row(piece):
                found.append(Stray(line, line, piece, False))
                running = False
            continue
        header = " & ".join(before)
        figures = Counter(digits(" ".join(_figures(piece, header))))
        _, last, seen = spans[index - 1] if (index := bisect_right(starts, line)) else (0, 0, Counter())
        if figures and line <= last and all(seen[run] >= count for run, count in figures.items()):
            seen.subtract(figures)
            before.clear()
            running = False
        elif figures:
            # In a transposed table the names stand in the rows themselves.
            start = found.pop() if running else Stray(line, line, piece, False)
            names = " ".join(cell for cell in _cells(piece) if len(cell) < 30 and "=" not in cell)
            found.append(
                Stray(start.first, line, start.text, start.headed or names_points_and_distance(f"{header} {names}"))
            )
            before.extend([names] if re.search(r"[^\W\d]", names) else [])
            running = True
        elif _is_label(piece):
            before.append(piece[:300])
            running = False
        else:
            before.clear()
            running = False
    return found


def rows_in_workbook(data: bytes, most_bytes: int) -> int:
    """Count the rows that hold a number, in every sheet of an xlsx archive, whether the workbook links it or not."""
    number = re.compile(rb'<(?:\w+:)?c(?: (?!t="(?!n"))[\w:]+="[^"]*")*>(?:<f[^<]*(?:</f>)?)?<(?:\w+:)?v>[-\d.]')
    count = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if re.search(r"worksheets/[^/]*\.xml$", name):
                with archive.open(name) as file:
                    sheet = file.read(most_bytes)
                most_bytes -= len(sheet)
                count += sum(bool(number.search(row)) for row in sheet.split(b"row>"))
    return count

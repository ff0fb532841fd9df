"""The audited tables as they are printed, each cell with its verdict."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..claims.exact.measures import NAMES
from ..claims.verdicts import Audit, Row, overall
from ..tables.model import Reading
from ..tables.notation.markup import printed

UNCHECKED = "unchecked"
_CHECKS = {field: (name, "largest") for field, name in NAMES.items()} | {
    "angle_degrees": ("angle", "cosine", "largest"),  # An angle may be printed as an arccos.
    "angle_radians": ("angle", "cosine", "largest"),
    "points": ("largest",),
    "radii": ("radii",),
    "squared_radii": ("squared_radii", "radii"),
    "initial_vector": ("radii",),
    "optimal": ("optimality",),
    "cyclic": ("group",),
    "group": ("group",),
    "generators": ("order", "optimality"),
    "bound": ("bound",),
}
"""The checks that decide a cell of each field."""
_SCRIPT = re.compile(r"([_^])(?:\(([^()]{1,20})\)|(\d+|[a-zA-Z*†]))")
_GREEK = {"delta": "δ", "rho": "ρ", "theta": "θ", "phi": "φ"}


@dataclass(frozen=True)
class Cell:
    text: str
    verdict: str
    """A verdict; "unchecked"; or nothing, for a cell that claims nothing by itself."""
    number: int = 0
    """The number of its row in the audit, from 1."""

    @property
    def runs(self) -> list[tuple[str, str]]:
        """The text in pieces, each with "sub", "sup" or nothing."""
        text = re.sub(r"\b(delta|rho|theta|phi)(?![a-z])", lambda match: _GREEK[match[0]], self.text)
        pieces, start = [], 0
        for match in _SCRIPT.finditer(text):
            if match[3] and match[3].isalpha() and text[match.end() : match.end() + 1].isalpha():
                continue  # A name such as squared_distance.
            pieces += [("", text[start : match.start()]), ("sub" if match[1] == "_" else "sup", match[2] or match[3])]
            start = match.end()
        return [*pieces, ("", text[start:])]

    @property
    def compact(self) -> str:
        """The text for a format that cannot raise or lower it."""
        return re.sub(r"([_^])\((\w+)\)", r"\1\2", self.text)


@dataclass(frozen=True)
class Line:
    cells: list[Cell]
    is_header: bool
    verdict: str
    number: int


@dataclass(frozen=True)
class MarkedTable:
    reading: Reading
    title: Cell
    lines: list[Line]


def marked_tables(audit: Audit) -> Iterator[MarkedTable]:
    first = 0
    for source in audit.inputs:
        for reading in source.tables:
            yield _marked(reading, audit.rows, first)
        first += source.rows


def _marked(reading: Reading, rows: list[Row], first: int) -> MarkedTable:
    found: dict[tuple[int, int], list[tuple[str, int]]] = {}
    in_line: dict[int, list[tuple[str, int]]] = {}
    for line, column, index, field in reading.marks:
        row, number = rows[first + index], first + index + 1
        names = (*_CHECKS.get(field, ()), *["meaning"] * (field in NAMES))
        verdicts = [check.verdict for check in row.checks if check.name in names]
        found.setdefault((line, column), []).extend((verdict, number) for verdict in verdicts)
        in_line.setdefault(line, []).append((row.verdict, number))
    used = sorted({column for texts in reading.cells for column, text in enumerate(texts) if text})
    head, lines = set(reading.head), []
    for line, texts in enumerate(reading.cells):
        cells = []
        for column in used:
            text = " ".join(printed(texts[column]).split())
            passed_over = (line, column) not in found and line not in head and re.search(r"\d", text)
            alone = sum(map(bool, texts)) == 1
            verdict, number = _worst(found.get((line, column), []))
            cells.append(Cell(text, UNCHECKED if passed_over and not alone else verdict, number))
        lines.append(Line(cells, line in head, *_worst(in_line.get(line, []))))
    return MarkedTable(reading, Cell(reading.title, ""), lines)


def _worst(findings: list[tuple[str, int]]) -> tuple[str, int]:
    if not findings:
        return "", 0
    verdict = overall(verdict for verdict, _ in findings)
    return next(finding for finding in findings if finding[0] == verdict)

"""Certified tables in the claims form, so that each can be audited again."""

import csv
import io
from collections.abc import Callable, Sequence
from math import floor, log10

from ..checker.code.given_distance import distance_words
from ..claims.scales import measure_text
from ..prover.code.proved import ProvedCode
from ..prover.exact import decimals
from ..text import generators_text, structure_text

PLACES = 12
COLUMNS = ("dim", "points", "distance", "radii", "group", "generators", "bound", "family", "claim")
ANGLES = ("angle_degrees", "cosine")
_IN_LATEX = {"dim": "$n$", "points": "$M$", "distance": r"$d_{\min}$", "angle_degrees": "angle (degrees)"}
Rows = Sequence[Sequence[str]]


def table_row(result: ProvedCode, places: int | None = None, *, angles: bool = False) -> list[str]:
    """The cells of an optimum, rounded to `places`. By default a distance under 0.01 keeps 12 significant ones."""
    if places is None:
        zeros = -1 - floor(log10(float(result.distance)))
        places = PLACES + (zeros if zeros > 1 else 0)
    return [
        str(result.dim),
        str(result.points),
        result.decimal(places),
        " ".join(decimals.rounded(radius, places) for radius in result.radii),
        structure_text(result.group),
        generators_text(result.generators),
        decimals.rounded(result.literature_bound, places) if result.literature_bound else "",
        str(result.family),
        "optimum",
        *(measure_text(result, field, places) for field in ANGLES if angles),
    ]


def largest_row(result: ProvedCode, places: int | None = None) -> list[str]:
    """The cells of the largest code at a distance, which stands exactly as it was asked for."""
    cells = dict(zip(COLUMNS, table_row(result, places), strict=True))
    generators = [[entry * result.points // result.modulus for entry in row] for row in result.generators]
    asked = distance_words(result.statement["squared_distance"])
    own = {"distance": asked, "generators": generators_text(generators), "claim": "largest"}
    return list((cells | own).values())


def header(rows: Rows) -> tuple[str, ...]:
    return (*COLUMNS, *ANGLES)[: len(rows[0])] if rows else COLUMNS


def as_csv(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header(rows), *rows])
    return text.getvalue()


def as_markdown(rows: Rows) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header(rows), ["---"] * len(header(rows)), *rows])


def as_latex(rows: Rows) -> str:
    """One tabular, to be input in a document that loads amssymb."""

    def line(row: Sequence[str]) -> str:
        group = r" \times ".join(rf"\mathbb{{Z}}_{{{factor[1:]}}}" for factor in row[4].split(" x "))
        distance = rf"$\sqrt{{{row[2][5:-1]}}}$" if row[2].startswith("sqrt(") else row[2]
        return " & ".join([*row[:2], distance, row[3], f"${group}$", *row[5:]]) + r" \\"

    names = [_IN_LATEX.get(name, name) for name in header(rows)]
    head = [r"% Needs \usepackage{amssymb}.", rf"\begin{{tabular}}{{rr{'l' * (len(names) - 2)}}}", r"\hline"]
    return "\n".join([*head, " & ".join(names) + r" \\", r"\hline", *map(line, rows), r"\hline", "\\end{tabular}\n"])


TABLE_FORMATS: dict[str, Callable[[Rows], str]] = {".csv": as_csv, ".md": as_markdown, ".tex": as_latex}

"""Certified tables in the claims form, so that each can be audited again."""

import csv
import io
from collections.abc import Callable, Sequence

from ..prover.exact import decimals
from ..prover.result import Result
from ..text import generators_text, structure_text

PLACES = 12
COLUMNS = ("dim", "points", "distance", "radii", "group", "generators", "bound", "family", "claim")
LATEX_COLUMNS = ("$n$", "$M$", r"$d_{\min}$", *COLUMNS[3:])
Rows = Sequence[Sequence[str]]


def table_row(result: Result, places: int = PLACES) -> list[str]:
    """The cells of an optimum, rounded to `places`."""
    return [
        str(result.dim),
        str(result.points),
        result.decimal(places),
        " ".join(decimals.rounded(radius, places) for radius in result._statement["radii"]),
        structure_text(result.group),
        generators_text(result.generators),
        decimals.rounded(result._bound_text, places) if result._bound_text else "",
        str(result.family),
        "optimum",
    ]


def as_csv(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([COLUMNS, *rows])
    return text.getvalue()


def as_markdown(rows: Rows) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [COLUMNS, ["---"] * len(COLUMNS), *rows])


def as_latex(rows: Rows) -> str:
    """One tabular, to be input in a document that loads amssymb."""

    def line(row: Sequence[str]) -> str:
        group = r" \times ".join(rf"\mathbb{{Z}}_{{{factor[1:]}}}" for factor in row[4].split(" x "))
        return " & ".join([*row[:4], f"${group}$", *row[5:]]) + r" \\"

    head = [r"% Needs \usepackage{amssymb}.", r"\begin{tabular}{rrlllllll}", r"\hline"]
    return "\n".join(
        [*head, " & ".join(LATEX_COLUMNS) + r" \\", r"\hline", *map(line, rows), r"\hline", "\\end{tabular}\n"]
    )


TABLE_FORMATS: dict[str, Callable[[Rows], str]] = {".csv": as_csv, ".md": as_markdown, ".tex": as_latex}

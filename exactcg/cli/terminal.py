"""What the commands show: tables and a progress bar on a terminal, plain text in a pipe."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..text import generators_text, printable, structure_text

if TYPE_CHECKING:
    from ..claims.verdicts import Audit

STYLES = {"certified": "green", "refuted": "bold red", "undecided": "yellow"}
BAR_AFTER_SECONDS, LINE_EVERY_SECONDS, TIES_SHOWN, LONGEST_FORMULA = 1.0, 10.0, 8, 200


def complain(message: str) -> None:
    print(printable(message), file=sys.stderr)


class _Meter:
    """Silent on short work. Each piece of work has a bar, or in a pipe a line now and then."""

    def __init__(self) -> None:
        self.started = self.spoke = monotonic()
        self.first: dict[str, tuple[float, int]] = {}
        self.status: dict[str, str] = {}
        self.tasks: dict[str, Any] = {}
        self.bars: Any = None

    def __call__(self, work: str, done: int, total: int) -> None:
        now = monotonic()
        since, before = self.first.setdefault(work, (now, done))
        left = timedelta(seconds=round((now - since) / (done - before) * (total - done))) if done > before else "?"
        self.status[work] = f"{work}: {done / total:.0%}, {left} left"
        if done >= total:
            del self.first[work], self.status[work]
            if work in self.tasks:
                self.bars.remove_task(self.tasks.pop(work))
        elif sys.stderr.isatty() and now - self.started > BAR_AFTER_SECONDS and now - since > BAR_AFTER_SECONDS / 4:
            self._draw(work, done, total, f"{left} left")
        elif not sys.stderr.isatty() and now - self.spoke > LINE_EVERY_SECONDS:
            self.spoke = now
            complain("; ".join(self.status.values()))

    def _draw(self, work: str, done: int, total: int, left: str) -> None:
        if self.bars is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn

            columns = "{task.description}", BarColumn(), TaskProgressColumn(), "{task.fields[left]}"
            self.bars = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self.bars.start()
        if work not in self.tasks:
            self.tasks[work] = self.bars.add_task(work, total=total, left=left)
        self.bars.update(self.tasks[work], completed=done, left=left)


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    meter = _Meter()
    try:
        yield meter
    finally:
        if meter.bars:
            meter.bars.stop()


def grid(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    cells = [[printable(cell) for cell in row] for row in rows]
    if not sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(columns, *cells, strict=True)]
        return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in [columns, *cells])
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    console, table = Console(), Table(*(Column(name, overflow="fold") for name in columns), box=box.SIMPLE_HEAD)
    for row in cells:
        table.add_row(*(Text(cell, STYLES.get(cell, "")) for cell in row))
    with console.capture() as captured:
        console.print(table)
    return captured.get()


def _short(decimals: Sequence[Any]) -> str:
    return " ".join(f"{float(decimal):.12g}" for decimal in decimals)


def _formula(text: str | None, otherwise: str) -> str | None:
    return otherwise if text and len(text) > LONGEST_FORMULA else text


def _polynomial(coefficients: list[int]) -> str:
    powers = [f"x^{power}" if power > 1 else "x" * power for power in reversed(range(len(coefficients)))]
    terms = (
        f"{'-' if c < 0 else '+'} {abs(c) if abs(c) > 1 or not x else ''}{x}"
        for c, x in zip(coefficients, powers, strict=True)
        if c
    )
    return " ".join(terms).removeprefix("+ ")


def _generated(code: dict[str, Any]) -> str:
    lines = {0: "", 1: ", the last entry on a sign line"}.get(
        code["signs"], f", the last {code['signs']} on sign lines"
    )
    return generators_text(code["generators"]) + lines


def code_text(code: dict[str, Any], certificate: str | None) -> str:
    """A result's JSON document, for people."""
    polynomial, ties = code["minimal_polynomial"], code.get("ties", [])
    fields = {
        "distance": code["distance"],
        "d^2": _formula(code["squared_distance"], "exact, a ratio of sums of cosines (see --json)")
        or "enclosed, not exact",
        "root of": polynomial
        and _formula(_polynomial(polynomial), f"a polynomial of degree {len(polynomial) - 1} (see --json)"),
        "group": f"{structure_text(code['group'])}, of order {code['points']}",
        "generators": f"{_generated(code)}, modulo {code['modulus']}",
        "radii": _short(code["radii"]),
        "initial vector": _short(code["initial_vector"]),
        "in given basis": _short(code.get("initial_vector_in_given_basis", [])),
        "recognised at": "tolerance" in code
        and f"tolerance {code['tolerance']:.1g}; the proof is of the generators above",
        "span": f"{code['span']} of {code['dim']} dimensions",
        "bound": code["bound"] and f"{_short([code['bound']])} (from the literature, for comparison)",
        "ties": ties
        and (f"{len(ties)} classes attain the optimum" if ties[1:] else "no other class attains the optimum"),
        "checked": ties and f"{code['candidates']:,} candidate groups",
        "certificate": certificate and printable(certificate),
    }
    lines = [f"  {name:<15} {value}" for name, value in fields.items() if value]
    others = [f"also {structure_text(tie['group'])}: {_generated(tie)}" for tie in ties[1 : 1 + TIES_SHOWN]]
    others += [f"and {len(ties) - 1 - TIES_SHOWN} more (see --json)"] * (len(ties) > 1 + TIES_SHOWN)
    place = next((i + 1 for i, line in enumerate(lines) if line.startswith("  ties")), 0)
    lines[place:place] = [f"{'':<18}{line}" for line in others]
    scope = f"OPTIMAL in the family {code['family']}" if ties else "CERTIFIED (nothing is claimed of other groups)"
    return "\n".join([f"{code['points']} points in R^{code['dim']}: {scope}", *lines, ""])


def verification_text(entries: Sequence[dict[str, Any]]) -> str:
    lines = []
    for entry in entries:
        if entry["verdict"] == "verified":
            lines.append(f"VERIFIED {entry['path']}: {entry['theorem']}")
            if entry["remade"]:
                lines.append(f"  The file holds no witnesses: all {entry['candidates']:,} were made again and checked.")
        elif entry["verdict"] == "failed":
            lines.append(f"FAILED {entry['error']}")
    return "".join(f"{printable(line)}\n" for line in lines)


def audit_text(audit: "Audit", reports: Sequence[str]) -> str:
    rows, notes = [], []
    for row in audit.rows:
        distance = next((check for check in row.checks if check.name.endswith("distance")), None)
        cells = ", ".join(check.name for check in row.faults) or f"all {len(row.checks)}"
        figures = (
            [distance.claimed, distance.proved]
            if distance
            else ["", _short([row.code["distance"]] if row.code else [])]
        )
        rows.append([str(row.dim), str(row.points), *figures, row.verdict, cells])
        notes += [f"{c.verdict.upper()} {row.place}, {c.name}: claimed {c.claimed}; {c.evidence}" for c in row.faults]
    remarks = dict.fromkeys(f"Remark on {row.title}: {remark}" for row in audit.rows for remark in row.remarks)
    unchecked = [f"Not checked: {note}" for source in audit.inputs for note in source.unchecked]
    lines = [
        *remarks,
        *unchecked,
        *notes,
        *(f"Report: {path}" for path in reports),
        f"{audit.verdict.upper()}: {audit.summary}",
    ]
    table = grid(("dim", "points", "claimed", "proved", "verdict", "cells"), rows)
    return table + "\n" * (not sys.stdout.isatty()) + "".join(f"{printable(line)}\n" for line in lines)

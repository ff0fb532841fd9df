"""`exactcg audit`."""

import os
import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import exactcg

from ...checker.errors import InputError
from ...text import printable
from .. import terminal
from ..code_text import short
from ..coq_text import coq_lines
from ..flags import FAMILIES, add_json, add_proof, add_running, check_output, running, whole_number
from ..outcomes import PROVED, REFUTED, UNDECIDED
from . import Outcome

if TYPE_CHECKING:
    from ...claims.verdicts import Audit

PURPOSE = "certify or refute claims tables, cell by cell"
READING = (
    "To write a reading, run `exactcg read` with --save reading.toml; edit it, and audit with --reading reading.toml."
)


def add_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "tables",
        nargs="+",
        metavar="TABLE",
        help="PDF, LaTeX (a file, folder or archive), docx, ipynb, Markdown, HTML, CSV, JSON, xlsx or aligned text",
    )
    command.add_argument(
        "-n", "--dim", type=whole_number, metavar="N", help="the dimension, for rows that do not state it"
    )
    command.add_argument("--family", choices=FAMILIES, help="the family, for rows that do not state it (default all)")
    command.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=FIELD",
        help="take the column of this name (or #3 for the third) as points, dim, distance, squared_distance, "
        "angle_degrees, angle_radians, cosine, radii, squared_radii, group, generators, bound, ... or ignore; "
        "may be repeated",
    )
    command.add_argument(
        "--claim",
        choices=("optimum", "achieved", "largest"),
        help="what rows claim that do not state it (default: as the caption says, else each plausible one)",
    )
    command.add_argument(
        "--modulus",
        choices=("points", "exponent", "factors"),
        help="generators are modulo M (the default), the group's exponent, or each the order of its factor",
    )
    command.add_argument("--places", type=whole_number, metavar="N", help="compare figures to N places at most")
    command.add_argument("--reading", metavar="FILE", help="obey this reading of each table, from `read --save`")
    command.add_argument("--strict", action="store_true", help="exit 3 if anything in the files is not checked")
    command.add_argument(
        "--report",
        action="append",
        default=[],
        metavar="FILE",
        help=".html, .md, .tex, .json or .xml (JUnit); may be repeated",
    )
    command.add_argument(
        "--certificates", metavar="DIR", help="keep certificates here, and check them instead of searching again"
    )
    command.add_argument(
        "--coq", metavar="DIR", help="write the rows' true optima here as Coq theorems, for `make -C DIR` to check"
    )
    add_running(command)
    add_proof(command)
    add_json(command)


def reading(options: Namespace) -> dict[str, Any]:
    """The flags that say how the tables are read, as arguments of `read` and `audit`."""
    columns: dict[str, str] = {}
    for text in options.column:
        name, _, field = text.rpartition("=")
        if not name.strip():
            raise InputError(f"--column takes NAME=FIELD, such as d_E=distance, not {text!r}")
        if columns.setdefault(name, field) != field:
            raise InputError(f"--column gives {name!r} two fields, {columns[name]} and {field}")
    names = ("dim", "family", "claim", "strict", "modulus", "places", "reading")
    return {"columns": columns, **{name: getattr(options, name) for name in names}}


def run(options: Namespace) -> Outcome:
    from ...report.documents import check_report_path, write_report

    for path in options.report:
        check_report_path(path)
        check_output(path, *options.tables, options.reading)
        if options.coq and os.path.realpath(path) == os.path.realpath(os.path.join(options.coq, "README.md")):
            raise InputError(f"cannot write {path}: it is a file of the Coq project")
    folders = {"certificates": options.certificates, "coq": options.coq}
    found = exactcg.audit(*options.tables, **reading(options), **folders, **running(options))
    for path in options.report:
        write_report(found, path, command=shlex.join(options.command_line))
    code = {"certified": PROVED, "refuted": REFUTED, "undecided": UNDECIDED}[found.verdict]
    return code, found.to_json() if options.json else audit_text(found, options.report)


def audit_text(audit: "Audit", reports: Sequence[str]) -> str:
    rows, notes = [], []
    for row in audit.rows:
        main = ("largest",) if row.claim == "largest" else ("distance", "angle", "cosine")
        distance = next((check for check in row.checks if check.name.endswith(main)), None)
        cells = ", ".join(check.name for check in row.faults) or f"all {len(row.checks)}"
        figures = (
            [distance.claimed, distance.proved] if distance else ["", short([row.code["distance"]] if row.code else [])]
        )
        rows.append([str(row.dim), str(row.points), *figures, row.verdict, cells])
        notes += [f"{c.verdict.upper()} {row.place}, {c.name}: claimed {c.claimed}; {c.evidence}" for c in row.faults]
    remarks = dict.fromkeys(f"Remark on {row.title}: {remark}" for row in audit.rows for remark in row.remarks)
    blocking = set(audit.blocking)
    unchecked = [
        f"{'UNDECIDED, not checked' if note in blocking else 'Not checked'}: {note}"
        for source in audit.inputs
        for note in source.unchecked
    ]
    lines = [
        *(f"Read {table.place}: {table.sentence}." for source in audit.inputs for table in source.tables),
        *remarks,
        *unchecked,
        *notes,
        *[READING] * any("of a reading" in each["advice"] for row in audit.rows for each in row.meanings),
        *(coq_lines(audit.coq) if audit.coq else ()),
        *(f"Report: {path}" for path in reports),
        f"{audit.verdict.upper()}: {audit.conclusion}",
    ]
    table = terminal.grid(("dim", "points", "claimed", "proved", "verdict", "cells"), rows)
    return table + "\n" * (not sys.stdout.isatty()) + "".join(f"{printable(line)}\n" for line in lines)

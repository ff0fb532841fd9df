"""`exactcg table`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...checker.errors import InputError
from ...files import write_text
from .. import PROVED, terminal
from ..flags import (
    FAMILIES,
    FAMILY_HELP,
    MAX_TABLE_ROWS,
    add_proof,
    add_running,
    check_digits,
    check_output,
    number_list,
    running,
)
from . import Outcome

PURPOSE = "write a table of certified optima"


def add_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "-n",
        "--dim",
        type=number_list,
        action="append",
        required=True,
        metavar="LIST",
        help="dimensions, such as 4 or 3..6",
    )
    command.add_argument(
        "-M",
        "--points",
        type=number_list,
        action="append",
        required=True,
        metavar="LIST",
        help="numbers of points, such as 10,20,100..200; pairs of -n and -M may be repeated",
    )
    command.add_argument("--family", choices=FAMILIES, default="all", help=FAMILY_HELP)
    command.add_argument("--output", metavar="FILE", help=".csv, .md or .tex (default: print it)")
    command.add_argument("--digits", type=int, metavar="N", help="decimal places (default 12, more under 0.01)")
    command.add_argument("--angles", action="store_true", help="add the minimal angle, in degrees, and its cosine")
    add_running(command)
    add_proof(command)


def run(options: Namespace) -> Outcome:
    from ...prover.optimum import search_each
    from ...prover.running.settings import Settings, pose
    from ...report.optima import TABLE_FORMATS, header, table_row

    ending = ".csv" if options.output is None else Path(options.output).suffix.lower()
    if ending not in TABLE_FORMATS:
        raise InputError(f"cannot tell the format of {options.output}: end its name with {', '.join(TABLE_FORMATS)}")
    if len(options.dim) != len(options.points):
        raise InputError("each -n needs one -M")
    pairs = list(zip(options.dim, options.points, strict=True))
    if sum(len(dims) * len(points) for dims, points in pairs) > MAX_TABLE_ROWS:
        raise InputError(f"a table has at most {MAX_TABLE_ROWS} rows")
    check_output(options.output)
    check_digits(options.digits, 40)
    problems = [pose(m, dim, options.family) for dims, points in pairs for dim in dims for m in points]
    with search_each(problems, Settings(**running(options))) as results:
        rows = [table_row(result, options.digits, angles=options.angles) for result in results]
        if options.output:
            write_text(options.output, TABLE_FORMATS[ending](rows))
            optima = "optimum" if len(rows) == 1 else "optima"
            return PROVED, f"CERTIFIED: {len(rows)} {optima} written to {options.output}\n"
    if sys.stdout.isatty():
        names = header(rows)
        return PROVED, terminal.grid(names[:6] + names[9:], [row[:6] + row[9:] for row in rows])
    return PROVED, TABLE_FORMATS[ending](rows)

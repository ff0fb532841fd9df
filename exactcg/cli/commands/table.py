"""`exactcg table`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from ...checker.errors import InputError
from ...files import write_text
from .. import terminal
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
from ..outcomes import PROVED
from . import Outcome

PURPOSE = "write a table of certified optima, or of the most points at given distances"
Rows = list[list[str]]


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
    question = command.add_mutually_exclusive_group(required=True)
    question.add_argument(
        "-M",
        "--points",
        type=number_list,
        action="append",
        metavar="LIST",
        help="numbers of points, such as 10,20,100..200; pairs of -n and -M may be repeated",
    )
    question.add_argument(
        "--distance",
        type=lambda text: text.split(","),
        action="append",
        metavar="LIST",
        help="exact distances, such as 0.5,1/3,sqrt(2), for the most points at each; in place of -M",
    )
    command.add_argument("--family", choices=FAMILIES, default="all", help=FAMILY_HELP)
    command.add_argument("--output", metavar="FILE", help=".csv, .md or .tex (default: print it)")
    command.add_argument("--digits", type=int, metavar="N", help="decimal places (default 12, more under 0.01)")
    command.add_argument("--angles", action="store_true", help="add the minimal angle, in degrees, and its cosine")
    add_running(command)
    add_proof(command)


def _questions(options: Namespace) -> list[tuple[int, Any]]:
    """The dimension of each row, with its number of points or its distance."""
    flag, lists = ("-M", options.points) if options.points else ("--distance", options.distance)
    if len(options.dim) != len(lists):
        raise InputError(f"each -n needs one {flag}")
    pairs = list(zip(options.dim, lists, strict=True))
    if sum(len(dims) * len(asked) for dims, asked in pairs) > MAX_TABLE_ROWS:
        raise InputError(f"a table has at most {MAX_TABLE_ROWS} rows")
    return [(dim, each) for dims, asked in pairs for dim in dims for each in asked]


@contextmanager
def _optima(options: Namespace) -> Iterator[Rows]:
    """Finished searches are kept until the table is written."""
    from ...prover.optimum import search_each
    from ...prover.running.settings import Settings, pose
    from ...report.optima import table_row

    problems = [pose(points, dim, options.family) for dim, points in _questions(options)]
    with search_each(problems, Settings(**running(options), ties="not shown")) as results:
        yield [table_row(result, options.digits, angles=options.angles) for result in results]


def _most_points(options: Namespace) -> Rows:
    from ...prover.largest.most_points import most_points
    from ...prover.running.distance import read_distance
    from ...prover.running.settings import Settings, pose
    from ...report.optima import largest_row

    if options.angles:
        raise InputError("--angles goes with -M: with --distance each row is exact, and a rounded angle is not")
    settings = Settings(**running(options))
    questions = [(read_distance(text), pose(2, dim, options.family).dim) for dim, text in _questions(options)]
    return [largest_row(most_points(*each, options.family, settings), options.digits) for each in questions]


def run(options: Namespace) -> Outcome:
    from ...report.optima import TABLE_FORMATS, header

    ending = ".csv" if options.output is None else Path(options.output).suffix.lower()
    if ending not in TABLE_FORMATS:
        raise InputError(f"cannot tell the format of {options.output}: end its name with {', '.join(TABLE_FORMATS)}")
    check_output(options.output)
    check_digits(options.digits, 40)
    with _optima(options) if options.points else nullcontext(_most_points(options)) as rows:
        if options.output:
            write_text(options.output, TABLE_FORMATS[ending](rows))
            one, many = ("optimum", "optima") if options.points else ("largest code", "largest codes")
            return PROVED, f"CERTIFIED: {len(rows)} {many if rows[1:] else one} written to {options.output}\n"
    if sys.stdout.isatty():
        names = header(rows)
        return PROVED, terminal.grid(names[:6] + names[9:], [row[:6] + row[9:] for row in rows])
    return PROVED, TABLE_FORMATS[ending](rows)

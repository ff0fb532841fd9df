"""The commands and their flags."""

import argparse
import re
from typing import NoReturn

from ..checker.errors import InputError
from ..version import VERSION

MAX_TABLE_ROWS = 100_000
EXITS = """exit codes:
  0  everything asked was proved
  1  a claim is refuted, or a certificate's proof fails
  2  the input cannot be read or used
  3  nothing is refuted, and something is undecided
  4  internal error"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        super().__init__(allow_abbrev=False, **options)  # type: ignore[arg-type]
        self._negative_number_matcher = re.compile(r"-\d")  # So that `--generator -1,11` is a value, not a flag.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def whole_number(text: str) -> int:
    """
    >>> whole_number("2^20"), whole_number("1e6")
    (1048576, 1000000)
    """
    if not (match := re.fullmatch(r"(-?\d{1,200})|(\d{1,3})(\^|\*\*|e)(\d{1,3})", text.strip().replace("_", ""))):
        raise argparse.ArgumentTypeError(f"{text!r} is no whole number, such as 128 or 2^20")
    if match[1]:
        return int(match[1])
    return int(match[2]) * 10 ** int(match[4]) if match[3] == "e" else int(match[2]) ** int(match[4])


def number_list(text: str) -> list[int]:
    """
    >>> number_list("10,20,100..102")
    [10, 20, 100, 101, 102]
    """
    numbers: list[int] = []
    for part in text.split(","):
        first, dots, last = part.partition("..")
        low, high = whole_number(first), whole_number(last if dots else first)
        if not 0 <= high - low < MAX_TABLE_ROWS - len(numbers):
            raise argparse.ArgumentTypeError(f"the range {part!r} is empty, or makes over {MAX_TABLE_ROWS} rows")
        numbers += range(low, high + 1)
    return numbers


def _running(command: argparse.ArgumentParser, *, cluster: bool = True) -> None:
    command.add_argument(
        "--budget", type=float, metavar="UNITS", help="refuse a search past this much work (default 2e9)"
    )
    command.add_argument("--jobs", type=int, metavar="N", help="threads to use (default: all cores)")
    if cluster:
        command.add_argument("--scheduler", metavar="ADDRESS", help="do the work on this Dask cluster")


def _one_code(command: argparse.ArgumentParser) -> None:
    command.add_argument("--certificate", metavar="FILE", help="write the certificate here")
    command.add_argument("--digits", type=int, metavar="N", help="decimal places of the distance (default 50)")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="exactcg",
        description="Find optimum commutative group codes and prove them optimal.",
        epilog=EXITS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"exactcg {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")

    families, family_help = ("all", "rotation", "cyclic"), "the groups to search (default all)"

    search = add("search", "find and prove the optimum for M points in R^n")
    search.add_argument("-M", "--points", type=whole_number, required=True, metavar="M", help="the number of points")
    search.add_argument("-n", "--dim", type=whole_number, required=True, metavar="N", help="the dimension")
    search.add_argument("--family", choices=families, default="all", help=family_help)
    search.add_argument(
        "--method", choices=("fast", "reference"), default="fast", help="reference is the paper's slow Algorithm 1"
    )
    _one_code(search)
    search.add_argument(
        "--witnesses",
        choices=("auto", "stored", "streamed"),
        default="auto",
        help="whether the certificate holds every witness (auto: up to 2,000,000 of them)",
    )
    _running(search)

    verify = add("verify", "check certificates, and print the theorem that each proves")
    verify.add_argument("files", nargs="+", metavar="FILE", help="a certificate")
    _running(verify, cluster=False)

    audit = add("audit", "certify or refute claims tables, cell by cell")
    audit.add_argument("tables", nargs="+", metavar="TABLE", help="LaTeX, CSV, TSV, Markdown, JSON or xlsx")
    audit.add_argument(
        "-n", "--dim", type=whole_number, metavar="N", help="the dimension, for rows that do not state it"
    )
    audit.add_argument("--family", choices=families, help="the family, for rows that do not state it (default all)")
    audit.add_argument(
        "--report",
        action="append",
        default=[],
        metavar="FILE",
        help=".html, .md, .tex, .json or .xml (JUnit); may be repeated",
    )
    audit.add_argument(
        "--certificates", metavar="DIR", help="keep certificates here, and check them instead of searching again"
    )
    _running(audit)

    evaluate = add("evaluate", "certify one given code, with no search")
    evaluate.add_argument(
        "--modulus", type=whole_number, metavar="N", help="an entry b turns its plane by b/N of a circle"
    )
    given = evaluate.add_mutually_exclusive_group(required=True)
    given.add_argument("--generator", action="append", metavar="B,B,...", help="one generator; may be repeated")
    given.add_argument("--matrices", metavar="FILE", help="commuting orthogonal matrices, as text, JSON or .npy")
    evaluate.add_argument(
        "--signs", type=int, metavar="R", help="how many of a generator's last entries are sign lines"
    )
    evaluate.add_argument(
        "--radii", default="best", metavar="best|equal|R,R,...", help="numbers are scaled to unit length"
    )
    evaluate.add_argument(
        "--tolerance", type=float, help="the error allowed in --matrices (default: from their digits)"
    )
    _one_code(evaluate)

    table = add("table", "write a table of certified optima")
    table.add_argument(
        "-n",
        "--dim",
        type=number_list,
        action="append",
        required=True,
        metavar="LIST",
        help="dimensions, such as 4 or 3..6",
    )
    table.add_argument(
        "-M",
        "--points",
        type=number_list,
        action="append",
        required=True,
        metavar="LIST",
        help="numbers of points, such as 10,20,100..200; pairs of -n and -M may be repeated",
    )
    table.add_argument("--family", choices=families, default="all", help=family_help)
    table.add_argument("--output", metavar="FILE", help=".csv, .md or .tex (default: print it)")
    table.add_argument("--digits", type=int, default=12, metavar="N", help="decimal places (default 12)")
    _running(table)

    export = add("export", "verify a certificate and write its code's points or generator matrices")
    export.add_argument("certificate", metavar="CERTIFICATE", help="a certificate")
    export.add_argument("--output", required=True, metavar="FILE", help=".csv, .npy or .txt; for matrices also .json")
    export.add_argument(
        "--layout",
        choices=("points", "coordinates", "matrices"),
        default="points",
        help="one point a line (default), one coordinate a line, or the generator matrices",
    )
    export.add_argument("--digits", type=int, metavar="N", help="decimal places in text (default: double precision)")
    _running(export, cluster=False)

    for command in (search, verify, audit, evaluate):
        command.add_argument("--json", action="store_true", help="print one JSON document")
    return top

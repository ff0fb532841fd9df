"""`exactcg export`."""

from argparse import ArgumentParser, Namespace

import exactcg

from ...checker.errors import InputError
from ...text import printable
from ..coq_text import coq_lines
from ..flags import add_running, check_output, running
from ..outcomes import PROVED
from . import Outcome

PURPOSE = "verify a certificate and write its code's points or generator matrices, or its optimum as a Coq theorem"


def add_flags(command: ArgumentParser) -> None:
    command.add_argument("certificates", nargs="+", metavar="CERTIFICATE", help="a certificate; with --coq, any number")
    target = command.add_mutually_exclusive_group(required=True)
    target.add_argument("--output", metavar="FILE", help=".csv, .npy or .txt; for matrices also .json")
    target.add_argument(
        "--coq", metavar="DIR", help="write the optima here as Coq theorems, for `make -C DIR` to check"
    )
    command.add_argument(
        "--layout",
        choices=("points", "coordinates", "matrices"),
        help="one point a line (default), one coordinate a line, or the generator matrices",
    )
    command.add_argument("--digits", type=int, metavar="N", help="decimal places in text (default: double precision)")
    add_running(command, cluster=False)


def run(options: Namespace) -> Outcome:
    return PROVED, _code(options) if options.coq is None else _project(options)


def _project(options: Namespace) -> str:
    if options.layout is not None or options.digits is not None:
        raise InputError("--layout and --digits go with --output, not with --coq")
    project = exactcg.export(*options.certificates, coq=options.coq, **running(options))
    return "".join(f"{printable(line)}\n" for line in coq_lines(project, of_tables=False))


def _code(options: Namespace) -> str:
    from ...report import points
    from ...verification import verify_with_proof

    (path, *others), layout = options.certificates, options.layout or "points"
    if others:
        raise InputError(f"--output takes one certificate, not {len(options.certificates)}")
    points.check_export(options.output, layout, options.digits)
    check_output(options.output, path)
    verified, proof = verify_with_proof(path, **running(options))
    if (statement := verified.statement)["kind"] == "bound":
        raise InputError(f"{path} proves a bound alone, and holds no code to export")
    points.export(statement, proof, options.output, layout, options.digits)
    what = "generator matrices" if layout == "matrices" else f"{statement['points']} points"
    return f"Verified the certificate, and wrote the {what} in R^{statement['dim']} to {options.output}\n"

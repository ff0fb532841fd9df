"""`exactcg export`."""

from argparse import ArgumentParser, Namespace

from ...checker.errors import InputError
from ..flags import add_running, check_output, running
from ..outcomes import PROVED
from . import Outcome

PURPOSE = "verify a certificate and write its code's points or generator matrices"


def add_flags(command: ArgumentParser) -> None:
    command.add_argument("certificate", metavar="CERTIFICATE", help="a certificate")
    command.add_argument("--output", required=True, metavar="FILE", help=".csv, .npy or .txt; for matrices also .json")
    command.add_argument(
        "--layout",
        choices=("points", "coordinates", "matrices"),
        default="points",
        help="one point a line (default), one coordinate a line, or the generator matrices",
    )
    command.add_argument("--digits", type=int, metavar="N", help="decimal places in text (default: double precision)")
    add_running(command, cluster=False)


def run(options: Namespace) -> Outcome:
    from ...report import points
    from ...verification import verify_with_proof

    points.check_export(options.output, options.layout, options.digits)
    check_output(options.output, options.certificate)
    verified, proof = verify_with_proof(options.certificate, **running(options))
    if (statement := verified.statement)["kind"] == "bound":
        raise InputError(f"{options.certificate} proves a bound alone, and holds no code to export")
    points.export(statement, proof, options.output, options.layout, options.digits)
    what = "generator matrices" if options.layout == "matrices" else f"{statement['points']} points"
    return PROVED, f"Verified the certificate, and wrote the {what} in R^{statement['dim']} to {options.output}\n"

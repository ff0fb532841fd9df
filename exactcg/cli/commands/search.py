"""`exactcg search`."""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from ...checker.errors import BudgetError, InputError
from .. import terminal
from ..code_text import LONGEST_FORMULA, code_text
from ..flags import (
    FAMILIES,
    FAMILY_HELP,
    add_json,
    add_one_code,
    add_proof,
    add_running,
    check_digits,
    check_output,
    running,
    whole_number,
)
from ..outcomes import PROVED, UNDECIDED
from . import Outcome

if TYPE_CHECKING:
    from ...prover.code.proved import ProvedCode

PURPOSE = "find and prove the optimum for M points in R^n, or the most points at a distance"


def add_flags(command: ArgumentParser) -> None:
    question = command.add_mutually_exclusive_group(required=True)
    question.add_argument("-M", "--points", type=whole_number, metavar="M", help="the number of points")
    question.add_argument(
        "--distance", metavar="D", help="find the most points at this exact distance, such as 0.1 or sqrt(2)"
    )
    command.add_argument("-n", "--dim", type=whole_number, required=True, metavar="N", help="the dimension")
    command.add_argument("--family", choices=FAMILIES, default="all", help=FAMILY_HELP)
    command.add_argument(
        "--method",
        choices=("fast", "reference", "heuristic"),
        default="fast",
        help="heuristic answers at any size, with the best code found and a proved bound above it; "
        "reference is the paper's slow Algorithm 1",
    )
    command.add_argument("--effort", type=float, metavar="E", help="the heuristic's work, in proportion (default 1)")
    command.add_argument("--seed", type=whole_number, metavar="S", help="the heuristic's random seed (default 0)")
    add_one_code(command)
    command.add_argument(
        "--witnesses",
        choices=("auto", "stored", "streamed"),
        default="auto",
        help="whether the certificate holds every witness (auto: up to 2,000,000 of them)",
    )
    add_running(command)
    add_proof(command)
    add_json(command)


def _output(result: "ProvedCode", options: Namespace) -> str | dict[str, Any]:
    from ...claims.scales import angles
    from ...results.documents import code_document

    longest_formula = None if options.json else LONGEST_FORMULA
    document = code_document(result, options.digits, longest_formula) | angles(result, options.digits)
    return document if options.json else code_text(document, options.certificate)


def _answer(options: Namespace) -> "ProvedCode":
    from ...prover.running.settings import Settings
    from ...prover.searching import answer

    chosen = {name: getattr(options, name) for name in ("distance", "method", "effort", "seed")}
    return answer(options.points, options.dim, options.family, Settings(**running(options)), **chosen)


def _most_points(options: Namespace) -> Outcome:
    from ...prover.code.proved import ProvedCode
    from ...prover.saving import save

    if options.witnesses == "stored":
        raise InputError("a certificate for the most points is streamed: leave out --witnesses stored")
    try:
        result = _answer(options)
    except BudgetError as error:
        if not isinstance(error.proved, ProvedCode):
            raise
        result = error.proved
        terminal.complain(f"exactcg: undecided: {error}")
    if options.certificate:
        save(result, options.certificate)
    return PROVED if result.optimal else UNDECIDED, _output(result, options)


def run(options: Namespace) -> Outcome:
    from ...prover.code.proved import MAX_PLACES
    from ...prover.optimum import search_each
    from ...prover.running.budget import needs_the_sieve
    from ...prover.running.settings import Settings, describe, pose
    from ...prover.saving import save

    check_output(options.certificate)
    check_digits(options.digits, MAX_PLACES)
    if options.distance is not None:
        return _most_points(options)
    problem = pose(options.points, options.dim, options.family)
    if options.proof in ("frames", "sieve"):
        if options.witnesses == "stored":
            flags = f"--proof {options.proof} or --witnesses stored"
            raise InputError(f"only the sweep has witnesses to store: leave out {flags}")
        options.witnesses = "streamed"
    elif options.witnesses == "stored" and options.method != "heuristic":
        if needs_the_sieve(problem, Settings(**running(options))):
            raise BudgetError(
                f"{describe(problem)}: only the sweep has witnesses to store, and it is past the budget; "
                "leave out --witnesses stored, and the sieve will prove it"
            )
        options.proof = "sweep"
    with ExitStack() as resumable:  # A finished search is kept until its certificate is written.
        if options.method == "heuristic" or (options.effort, options.seed) != (None, None):
            result = _answer(options)
        else:
            result = next(resumable.enter_context(search_each([problem], Settings(**running(options)), options.method)))
        if options.certificate:
            save(result, options.certificate, options.witnesses, jobs=options.jobs, progress=options.progress)
    return PROVED, _output(result, options)

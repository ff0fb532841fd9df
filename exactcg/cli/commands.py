"""Each command returns its exit code and its output: text, or a JSON document. Heavy imports stay inside."""

import os
import shlex
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

import exactcg

from ..checker.errors import BudgetError, InputError, ProofError
from ..files import check_writable, write_text
from . import PROVED, REFUTED, UNDECIDED, outcome, terminal
from .arguments import MAX_TABLE_ROWS

Outcome = tuple[int, str | dict[str, Any]]


def _running(options: Namespace) -> dict[str, Any]:
    given = {name: getattr(options, name, None) for name in ("budget", "jobs", "scheduler", "progress")}
    return {name: value for name, value in given.items() if value is not None}


def _check_output(path: str | None, *inputs: str | None) -> None:
    if path is not None:
        check_writable(path)
        if any(os.path.realpath(path) == os.path.realpath(source) for source in inputs if source):
            raise InputError(f"cannot write {path}: it is also an input")


def _check_digits(digits: int | None, most: int) -> None:
    if digits is not None and not 1 <= digits <= most:
        raise InputError(f"--digits goes from 1 to {most}, not {digits}")


def search(options: Namespace) -> Outcome:
    from ..prover.optimum import search_each
    from ..prover.result import MAX_PLACES
    from ..prover.settings import Settings, pose

    _check_output(options.certificate)
    _check_digits(options.digits, MAX_PLACES)
    problem = pose(options.points, options.dim, options.family)
    with search_each([problem], Settings(**_running(options)), options.method) as results:
        result = next(results)
        if options.certificate:
            result.save(options.certificate, options.witnesses, jobs=options.jobs, progress=options.progress)
    document = result.to_json(options.digits)
    return PROVED, document if options.json else terminal.code_text(document, options.certificate)


def evaluate(options: Namespace) -> Outcome:
    from ..claims.matrix_files import read_matrices
    from ..claims.readers import parse_generators
    from ..claims.signs import parse_squares
    from ..groups import block_form
    from ..groups.group import Group
    from ..prover.evaluation import prove_code, squared_radii
    from ..prover.result import MAX_PLACES

    _check_output(options.certificate, options.matrices)
    _check_digits(options.digits, MAX_PLACES)
    if options.matrices:
        if options.signs is not None:
            raise InputError("--signs goes with --generator: the sign lines of --matrices are found")
        matrices, tolerance = read_matrices(options.matrices)
        try:
            form = block_form(matrices, tolerance if options.tolerance is None else options.tolerance, options.modulus)
        except InputError as error:
            raise InputError(f"{options.matrices}: {error}") from None
        group = Group.of(form.modulus, form.generators, form.signs)
    elif options.modulus is None or options.tolerance is not None:
        raise InputError("--generator needs --modulus, and takes no --tolerance")
    else:
        generators = [row for text in options.generator for row in parse_generators(text)]
        group = Group.of(options.modulus, generators, options.signs or 0)
    named = {"best": None, "equal": squared_radii("equal", group.length)}
    squares = named[options.radii] if options.radii in named else parse_squares(options.radii)
    result = prove_code(group, squares, options.digits or 1)
    document = result.to_json(options.digits)
    if options.matrices:
        vector = [
            sum(float(r) * x for r, x in zip(result.radii, xs, strict=True)) for xs in zip(*form.axes, strict=True)
        ]
        document |= {"tolerance": form.tolerance, "initial_vector_in_given_basis": vector}
    if options.certificate:
        result.save(options.certificate)
    return PROVED, document if options.json else terminal.code_text(document, options.certificate)


def verify(options: Namespace) -> Outcome:
    entries, codes = [], set()
    for done, path in enumerate(options.files):
        options.progress("certificates", done, len(options.files))
        try:
            entries.append({"path": path, "verdict": "verified", **asdict(exactcg.verify(path, **_running(options)))})
        except (ProofError, InputError, BudgetError) as error:
            code, _, message = outcome(error)
            verdict = {REFUTED: "failed", UNDECIDED: "undecided"}.get(code, "unreadable")
            entries.append({"path": path, "verdict": verdict, "error": message})
            codes.add(code)
            if verdict != "failed":
                terminal.complain(f"exactcg: {message}")
    document = {"verified": not codes, "files": entries}
    return min(codes, default=PROVED), document if options.json else terminal.verification_text(entries)


def audit(options: Namespace) -> Outcome:
    from ..report.documents import check_report_path, write_report

    for path in options.report:
        check_report_path(path)
        _check_output(path, *options.tables)
    found = exactcg.audit(
        *options.tables, dim=options.dim, family=options.family, certificates=options.certificates, **_running(options)
    )
    for path in options.report:
        write_report(found, path, command=shlex.join(options.command_line))
    code = {"certified": PROVED, "refuted": REFUTED, "undecided": UNDECIDED}[found.verdict]
    return code, found.to_json() if options.json else terminal.audit_text(found, options.report)


def table(options: Namespace) -> Outcome:
    from ..prover.optimum import search_each
    from ..prover.settings import Settings, pose
    from ..report.tables import COLUMNS, TABLE_FORMATS, table_row

    ending = ".csv" if options.output is None else Path(options.output).suffix.lower()
    if ending not in TABLE_FORMATS:
        raise InputError(f"cannot tell the format of {options.output}: end its name with {', '.join(TABLE_FORMATS)}")
    if len(options.dim) != len(options.points):
        raise InputError("each -n needs one -M")
    pairs = list(zip(options.dim, options.points, strict=True))
    if sum(len(dims) * len(points) for dims, points in pairs) > MAX_TABLE_ROWS:
        raise InputError(f"a table has at most {MAX_TABLE_ROWS} rows")
    _check_output(options.output)
    _check_digits(options.digits, 40)
    problems = [pose(m, dim, options.family) for dims, points in pairs for dim in dims for m in points]
    with search_each(problems, Settings(**_running(options))) as results:
        rows = [table_row(result, options.digits) for result in results]
        if options.output:
            write_text(options.output, TABLE_FORMATS[ending](rows))
            optima = "optimum" if len(rows) == 1 else "optima"
            return PROVED, f"CERTIFIED: {len(rows)} {optima} written to {options.output}\n"
    if sys.stdout.isatty():
        return PROVED, terminal.grid(COLUMNS[:6], [row[:6] for row in rows])
    return PROVED, TABLE_FORMATS[ending](rows)


def export(options: Namespace) -> Outcome:
    from ..report import points

    points.check_export(options.output, options.layout, options.digits)
    _check_output(options.output, options.certificate)
    statement = exactcg.verify(options.certificate, **_running(options)).statement
    points.export(statement, options.output, options.layout, options.digits)
    what = "generator matrices" if options.layout == "matrices" else f"{statement['points']} points"
    return PROVED, f"Verified the certificate, and wrote the {what} in R^{statement['dim']} to {options.output}\n"

"""The report of an audit, in the format that the file's ending names."""

import json
import platform
import shlex
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ..checker.arithmetic.locks import TURN
from ..checker.errors import InputError
from ..claims.verdicts import CERTIFIED, REFUTED, UNDECIDED, Audit, Row, fault_lines, faults_first
from ..coq.written import NOTHING_CHECKED
from ..files import PathLike, check_writable, write_text
from ..text import printable
from ..version import VERSION
from . import escapes
from .marked import marked_tables

HEADLINES = {
    CERTIFIED: "Every cell that was checked is proved true.",
    REFUTED: "At least one cell is proved false.",
    UNDECIDED: "No cell is proved false, but not every cell could be read and decided.",
}
PROVED = [
    "A part of a table's meaning that nothing states is assumed. A row is certified or refuted only if every "
    "plausible meaning gives that verdict.",
    "A figure is certified if it is the true value truncated or rounded at its printed precision; an exact "
    "expression, if it is equal to it. A cosine is rounded, or rounded up. "
    "Radii are certified if some optimal unit vector matches them.",
    "A row that claims an optimum is certified only if its code reaches the distance and no group of its family does "
    "better. The checker lists the groups itself and verifies a dual witness of the linear program for each.",
    "Past the budget, the optimum lies between the best code found and a proved bound: Rankin's, Delsarte's or the "
    "torus bound. A figure outside that interval is refuted, and a code that meets the bound is optimal.",
    "Every optimum is among commutative group codes only: other spherical codes may do better.",
    "A row marked achieved claims only that its distance is reached, and nothing of other groups.",
    "A row marked largest claims that so many points fit at exactly its distance, and that no commutative group code "
    "of its family has more. Every larger number of points is ruled out, not only the next.",
    "The bound is compared with the formula 4 sin(pi (c / M)^(1/k) / sqrt k), where n = 2k and c is the centre density "
    "of the densest lattice in R^k. That the formula is an upper bound is neither proved nor used. "
    "Unless the table states that formula, a bound is refuted only by a code that exceeds it.",
    "Only exact integers and rigorous ball arithmetic decide. Every code was also rebuilt from rotation matrices in "
    "mpmath and measured at 50 digits or more.",
]
TRUSTED = [
    "The checker (exactcg/checker) and the written proof of its soundness (proofs/soundness.md).",
    "For an optimum proved by frames, proofs/frames.md, the classical theorems that it names, and Numba.",
    "For an optimum proved by the sieve, proofs/sieve.md and Numba.",
    "Past the budget, the proof of the bounds (proofs/bounds.md) and the classical theorems that it names.",
    "For a row marked largest, the proof that no more points fit (proofs/largest.md).",
    "The code that reads the table and compares each figure with the proved value "
    "(exactcg/tables, exactcg/claims), and its arguments (proofs/verdicts.md).",
    "Python, NumPy's 64-bit integer arithmetic, FLINT with Arb, and the machines that ran them.",
    "Not trusted: the screen, the LP solver and all other floating point. They only propose.",
]


def _about(audit: Audit, command: str | None) -> dict[str, Any]:
    libraries = {name: version(name) for name in ("python-flint", "numpy", "numba", "cvxpy", "highspy", "mpmath")}
    flags = ["--strict"] * audit.strict + (["--coq", audit.coq.folder] if audit.coq else [])
    return {
        "command": command or shlex.join(["exactcg", "audit", *(source.path for source in audit.inputs), *flags]),
        "versions": {"exactcg": VERSION, "Python": platform.python_version(), **libraries},
        "proved": PROVED,
        "trusted": TRUSTED,
        "coq_status": audit.coq.status if audit.coq else NOTHING_CHECKED,
    }


def _proved(row: Row) -> str:
    """A certified row's findings in one line."""
    plain = ("order", "optimality", "existence")
    return "; ".join(c.proved if c.name in plain else f"{c.name.replace('_', ' ')} {c.proved}" for c in row.checks)


def _hashes(audit: Audit) -> dict[str, str]:
    return {
        path: digest for each in audit.inputs for path, digest in ({each.path: each.sha256} | each.included).items()
    }


def _from_template(name: str, escape: Callable[[object], Any], audit: Audit, about: dict[str, Any]) -> str:
    with TURN:
        import jinja2

    # Every value passes through `escape`, so no template can forget it. LaTeX needs its braces for itself.
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("exactcg.report"),
        autoescape=name.endswith(".html"),
        finalize=escape,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
    )
    figures = []
    if name.endswith(".html"):
        with TURN:
            from .plots import figures_of

        figures = figures_of(audit.rows)
    environment.filters["verbatim"] = escapes.Verbatim
    numbers = {id(row): number for number, row in enumerate(audit.rows, 1)}
    ordered = [(numbers[id(row)], row) for row in faults_first(audit.rows)]
    return environment.get_template(name).render(
        tables=list(marked_tables(audit)),
        faulty=[(number, row) for number, row in ordered if row.verdict != CERTIFIED],
        sound=[(number, row) for number, row in ordered if row.verdict == CERTIFIED],
        hashes=_hashes(audit),
        blocking=set(audit.blocking),
        proved_of=_proved,
        audit=audit,
        headline=HEADLINES[audit.verdict],
        figures=figures,
        theorems=list(dict.fromkeys(theorem for row in audit.rows for theorem in row.theorems)),
        unchecked=[note for source in audit.inputs for note in source.unchecked],
        **about,
    )


def _json(audit: Audit, about: dict[str, Any]) -> str:
    return json.dumps(audit.to_json() | about, indent=2) + "\n"


def _junit(audit: Audit, about: dict[str, Any]) -> str:
    """A refuted row is a failure and an undecided one an error, so that neither passes unseen."""

    def add(parent: ElementTree.Element, tag: str, **attributes: object) -> ElementTree.Element:
        return ElementTree.SubElement(parent, tag, {key: printable(v) for key, v in attributes.items()})

    root, counts = ElementTree.Element("testsuites"), audit.counts
    suite = add(
        root,
        "testsuite",
        name="exactcg audit",
        tests=len(audit.rows) + len(audit.blocking),
        failures=counts[REFUTED],
        errors=counts[UNDECIDED] + len(audit.blocking),
    )
    hashes = {f"sha256 of {path}": digest for path, digest in _hashes(audit).items()}
    properties = add(suite, "properties")
    meanings = {
        f"meaning of {each.place}": each.taken_as(sources=True) for source in audit.inputs for each in source.tables
    }
    run = {"command": about["command"], "coq": about["coq_status"]}
    for name, value in {**run, **about["versions"], **hashes, **meanings}.items():
        add(properties, "property", name=name, value=value)
    paths = [source.path for source in audit.inputs for _ in range(source.rows)]
    for number, (row, path) in enumerate(zip(audit.rows, paths, strict=True), 1):
        case = add(suite, "testcase", classname=path, name=f"row {number}: {row.title}")
        if faults := fault_lines(row):
            fault = add(
                case, "failure" if row.verdict == REFUTED else "error", type=row.verdict, message="; ".join(faults)
            )
            fault.text = "\n".join(map(printable, [row.place, *faults]))
        cells = [f"{c.name}: {c.verdict}; claimed {c.claimed}; proved {c.proved}" for c in row.checks]
        add(case, "system-out").text = "\n".join(map(printable, [*cells, *row.remarks, *row.theorems]))
    for number, sentence in enumerate(audit.blocking, 1):
        case = add(suite, "testcase", classname="not checked", name=f"unchecked {number}")
        add(case, "error", type=UNDECIDED, message=f"Not checked: {sentence}")
    unchecked = [f"Not checked: {note}" for source in audit.inputs for note in source.unchecked]
    unchecked += [f"No Coq theorem for {row}" for row in (audit.coq.left_out if audit.coq else ())]
    add(suite, "system-out").text = "\n".join(map(printable, unchecked))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


_WRITERS: dict[str, Callable[[Audit, dict[str, Any]], str]] = {
    ".html": partial(_from_template, "report.html", escapes.html),
    ".md": partial(_from_template, "report.md", escapes.markdown),
    ".tex": partial(_from_template, "report.tex", escapes.latex),
    ".json": _json,
    ".xml": _junit,
}


def check_report_path(path: PathLike) -> None:
    if Path(path).suffix.lower() not in _WRITERS:
        raise InputError(f"cannot tell the format of the report {path}: end its name with {', '.join(_WRITERS)}")
    check_writable(path)


def write_report(audit: Audit, path: PathLike, *, command: str | None = None) -> None:
    """Write HTML, Markdown, LaTeX, JSON or JUnit XML. `command` is what the report gives for reproducing it."""
    check_report_path(path)
    write_text(path, _WRITERS[Path(path).suffix.lower()](audit, _about(audit, command)))

"""`exactcg verify`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import exactcg

from ...checker.errors import BudgetError, CompilerOffError, InputError, ProofError
from ...text import printable
from .. import terminal
from ..flags import add_json, add_proof, add_running, running
from ..outcomes import PROVED, REFUTED, UNDECIDED, outcome
from . import Outcome

PURPOSE = "check certificates, and print the theorem that each proves"


def add_flags(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a certificate")
    add_running(command, cluster=False)
    add_proof(command)
    add_json(command)


def run(options: Namespace) -> Outcome:
    entries, codes = [], set()
    for done, path in enumerate(options.files):
        options.progress("certificates", done, len(options.files))
        try:
            entries.append({"path": path, "verdict": "verified", **asdict(exactcg.verify(path, **running(options)))})
        except (ProofError, InputError, BudgetError, CompilerOffError) as error:
            code, _, message = outcome(error)
            verdict = {REFUTED: "failed", UNDECIDED: "undecided"}.get(code, "unreadable")
            entries.append({"path": path, "verdict": verdict, "error": message})
            codes.add(code)
            if verdict != "failed":
                terminal.complain(f"exactcg: {message}")
    document = {"verified": not codes, "files": entries}
    return min(codes, default=PROVED), document if options.json else verification_text(entries)


def verification_text(entries: Sequence[dict[str, Any]]) -> str:
    lines = []
    for entry in entries:
        if entry["verdict"] == "verified":
            lines.append(f"VERIFIED {entry['path']}: {entry['theorem']}")
            if entry["remade"]:
                few = {0: "no frame or candidate group needs one", 1: "the one frame or candidate group was checked"}
                many = f"they were made again and checked for {entry['candidates']:,} frames or candidate groups"
                lines.append(f"  The file holds no witnesses: {few.get(entry['candidates'], many)}.")
        elif entry["verdict"] == "failed":
            lines.append(f"FAILED {entry['error']}")
    return "".join(f"{printable(line)}\n" for line in lines)

"""`exactcg read`."""

from argparse import Namespace

import exactcg

from .. import PROVED, UNDECIDED, terminal
from . import Outcome
from .audit import add_flags, reading

__all__ = ["PURPOSE", "add_flags", "run"]
PURPOSE = "print the claims of tables as audit understands them, and decide nothing"


def run(options: Namespace) -> Outcome:
    found = exactcg.read(*options.tables, **reading(options))
    code = PROVED if found.complete else UNDECIDED
    lines = ["read writes no report and no certificate; audit does."] * bool(options.report or options.certificates)
    if not options.json:
        lines += [f"Read {table.place}: {table.sentence}." for source in found.sources for table in source.tables]
        lines += [f"Not checked: {sentence}" for sentence in found.unchecked]
        lines += [f"Not understood: {claim.place}: {claim.unread}." for claim in found.claims if claim.unread]
    for line in lines:
        terminal.complain(line)
    return code, found.to_json() if options.json else found.to_csv()

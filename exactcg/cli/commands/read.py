"""`exactcg read`."""

from argparse import ArgumentParser, Namespace

import exactcg

from .. import terminal
from ..flags import check_output
from ..outcomes import PROVED, UNDECIDED
from . import Outcome, audit

PURPOSE = "print the claims of tables as audit understands them, and decide nothing"


def add_flags(command: ArgumentParser) -> None:
    audit.add_flags(command)
    command.add_argument("--save", metavar="FILE", help="write the reading of each table as TOML, to edit")


def run(options: Namespace) -> Outcome:
    check_output(options.save, *options.tables)
    found = exactcg.read(*options.tables, **audit.reading(options), save=options.save)
    code = PROVED if found.complete else UNDECIDED
    lines = ["read writes no report and no certificate; audit does."] * bool(options.report or options.certificates)
    if not options.json:
        lines += [f"Read {table.place}: {table.sentence}." for source in found.sources for table in source.tables]
        lines += [f"Not checked: {sentence}" for sentence in found.unchecked]
        lines += [f"Not understood: {claim.place}: {claim.unread}." for claim in found.claims if claim.unread]
        lines += [
            f"In doubt: {each.place}: {doubt}."
            for source in found.sources
            for each in source.tables
            for doubt in each.doubts
        ]
        lines += [f"Saved the reading: {options.save}"] * bool(options.save)
    for line in lines:
        terminal.complain(line)
    return code, found.to_json() if options.json else found.to_csv()

"""`exactcg identify`."""

from argparse import ArgumentParser, Namespace

from .. import terminal
from ..flags import add_json, add_running, check_output, running
from ..identified_text import identified_text
from ..outcomes import PROVED, REFUTED, UNDECIDED
from . import Outcome

PURPOSE = "say whether a file of points is a commutative group code, and prove which"
EXITS = {True: PROVED, False: REFUTED, None: UNDECIDED}


def add_flags(command: ArgumentParser) -> None:
    command.epilog = "Exit 0: it is one. 1: it is none. 2: the file cannot be used. 3: undecided."
    command.add_argument("file", metavar="POINTS", help="the coordinates: text, .npy, .npz or .mat")
    command.add_argument("-n", "--dim", type=int, metavar="N", help="the dimension, where the shape leaves it open")
    command.add_argument("--array", metavar="NAME", help="which array of a .npz or .mat file holds the points")
    command.add_argument(
        "--tolerance",
        type=float,
        metavar="T",
        help="how far a point may be from its place on the unit sphere (default: from the digits, at least 1e-5)",
    )
    command.add_argument("--certificate", metavar="FILE", help="write the certificate of the group code here")
    add_running(command, cluster=False)
    add_json(command)


def run(options: Namespace) -> Outcome:
    from ...identification.identifying import identify

    check_output(options.certificate, options.file)
    found = identify(options.file, options.dim, tolerance=options.tolerance, array=options.array, **running(options))
    if options.certificate and found.code:
        found.save(options.certificate)
    elif options.certificate:
        terminal.complain(f"exactcg: {options.certificate} is not written, since no group code was found")
    document = found.to_json()
    return EXITS[found.is_group_code], document if options.json else identified_text(document, options.certificate)

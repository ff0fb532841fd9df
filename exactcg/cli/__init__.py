"""The command line: parse, call the library, print, and turn each outcome into its exit code."""

import json
import logging
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

from . import terminal
from .arguments import parser
from .outcomes import INTERRUPTED, PIPE_CLOSED, UNUSABLE, outcome


def _keeps_checkpoints(options: Namespace) -> bool:
    is_search = getattr(options, "command", None) in ("search", "table", "audit")
    return is_search and getattr(options, "method", None) != "heuristic"


def _run(arguments: list[str]) -> int:
    options = Namespace()
    try:
        options = parser().parse_args(arguments)
        options.command_line = ["exactcg", *arguments]
        with terminal.progress() as options.progress:
            code, output = options.run(options)
    except SystemExit as stop:  # From --help and --version.
        return int(stop.code or 0)
    except (Exception, KeyboardInterrupt) as error:
        code, label, message = outcome(error)
        if code == INTERRUPTED and _keeps_checkpoints(options):
            message += "; if a long search has saved a checkpoint, it goes on from there when you run it again"
        terminal.complain(f"exactcg: {label}: {message}")
        output = {"error": message, "exit": code} if "--json" in arguments else ""
    sys.stdout.write(output if isinstance(output, str) else json.dumps(output, indent=2) + "\n")
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    logging.basicConfig(format="%(message)s")
    with suppress(AttributeError):
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        code = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except (Exception, KeyboardInterrupt) as error:
        code, _, message = outcome(error)
        if isinstance(error, OSError):
            code = PIPE_CLOSED if isinstance(error, BrokenPipeError) else UNUSABLE
            message = f"cannot write the output: {error.strerror}"
            with suppress(OSError):  # Python would try the unwritten output again as it exits.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        with suppress(OSError):
            sys.stderr.write(f"exactcg: {message}\n" * (code != PIPE_CLOSED))
    return code

"""The parser of the whole command line."""

import argparse
import re
from importlib import import_module
from typing import NoReturn

from ..checker.errors import InputError
from ..version import VERSION
from .commands import NAMES
from .flags import real_number, whole_number

EXITS = """exit codes:
  0  everything asked was proved
  1  a claim is refuted, or a certificate's proof fails
  2  the input cannot be read or used
  3  nothing is refuted, and something is undecided
  4  internal error"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        super().__init__(allow_abbrev=False, **options)  # type: ignore[arg-type]
        self._negative_number_matcher = re.compile(r"-\d")  # So that `--generator -1,11` is a value, not a flag.
        self.register("type", int, whole_number)  # Every flag that takes a number reads the same spellings.
        self.register("type", float, real_number)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="exactcg",
        description="Find optimum commutative group codes and prove them optimal.",
        epilog=EXITS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"exactcg {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in NAMES:
        module = import_module(f".commands.{name}", __package__)
        purpose = module.PURPOSE
        command = commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")
        command.set_defaults(run=module.run)
        module.add_flags(command)
    return top

"""The flags that several commands share, and the checks on their values."""

import argparse
import os
import re
from argparse import Namespace
from typing import Any

from ..checker.errors import InputError
from ..files import check_writable

MAX_TABLE_ROWS = 100_000
FAMILIES, FAMILY_HELP = ("all", "rotation", "cyclic"), "the groups to search (default all)"


def whole_number(text: str) -> int:
    """
    >>> whole_number("2^20"), whole_number("1e6")
    (1048576, 1000000)
    """
    if not (match := re.fullmatch(r"(-?\d{1,200})|(\d{1,3})(\^|\*\*|e)(\d{1,3})", text.strip().replace("_", ""))):
        raise argparse.ArgumentTypeError(f"{text!r} is no whole number, such as 128 or 2^20")
    if match[1]:
        return int(match[1])
    return int(match[2]) * 10 ** int(match[4]) if match[3] == "e" else int(match[2]) ** int(match[4])


def number_list(text: str) -> list[int]:
    """
    >>> number_list("10,20,100..102")
    [10, 20, 100, 101, 102]
    """
    numbers: list[int] = []
    for part in text.split(","):
        first, dots, last = part.partition("..")
        low, high = whole_number(first), whole_number(last if dots else first)
        if not 0 <= high - low < MAX_TABLE_ROWS - len(numbers):
            raise argparse.ArgumentTypeError(f"the range {part!r} is empty, or makes over {MAX_TABLE_ROWS} rows")
        numbers += range(low, high + 1)
    return numbers


def add_running(command: argparse.ArgumentParser, *, cluster: bool = True) -> None:
    command.add_argument(
        "--budget", type=float, metavar="UNITS", help="refuse a search past this much work (default 2e9)"
    )
    command.add_argument("--jobs", type=int, metavar="N", help="threads to use (default: all cores)")
    if cluster:
        command.add_argument("--scheduler", metavar="ADDRESS", help="do the work on this Dask cluster")


def add_one_code(command: argparse.ArgumentParser) -> None:
    command.add_argument("--certificate", metavar="FILE", help="write the certificate here")
    command.add_argument("--digits", type=int, metavar="N", help="decimal places of the distance (default 50)")


def add_json(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print one JSON document")


def running(options: Namespace) -> dict[str, Any]:
    given = {name: getattr(options, name, None) for name in ("budget", "jobs", "scheduler", "progress")}
    return {name: value for name, value in given.items() if value is not None}


def check_output(path: str | None, *inputs: str | None) -> None:
    if path is not None:
        check_writable(path)
        if any(os.path.realpath(path) == os.path.realpath(source) for source in inputs if source):
            raise InputError(f"cannot write {path}: it is also an input")


def check_digits(digits: int | None, most: int) -> None:
    if digits is not None and not 1 <= digits <= most:
        raise InputError(f"--digits goes from 1 to {most}, not {digits}")

"""The flags that several commands share, and the checks on their values."""

import argparse
import math
import os
import re
from argparse import Namespace
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ..checker.errors import InputError
from ..files import check_writable

MAX_TABLE_ROWS = 100_000
FAMILIES, FAMILY_HELP = ("all", "rotation", "cyclic"), "the groups to search (default all)"


def _exact(text: str) -> Fraction | None:
    """The value of a decimal, a decimal with an exponent, a power, or a decimal times a power."""
    decimal, exponent = r"(?:\d{1,200}(?:\.\d{0,200})?|\.\d{1,200})", r"[-+]?\d{1,3}"
    text = text.strip().replace("_", "").replace("**", "^")
    if re.fullmatch(rf"[-+]?{decimal}(?:[eE]{exponent})?", text):
        return Fraction(text)
    if match := re.fullmatch(rf"(?:({decimal})[*x×])?([1-9]\d{{0,3}})\^({exponent})", text):
        return Fraction(match[1] or 1) * Fraction(match[2]) ** int(match[3])
    return None


def whole_number(text: str) -> int:
    """
    >>> whole_number("2^20"), whole_number("1e6"), whole_number("2.5E3"), whole_number("3*2^10")
    (1048576, 1000000, 2500, 3072)
    """
    if (number := _exact(text)) is None or number.denominator != 1 or abs(number) > 10**3000:
        raise argparse.ArgumentTypeError(f"{text!r} is no whole number, such as 128 or 2^20")
    return int(number)


def real_number(text: str) -> float:
    """
    >>> real_number("10^10"), real_number("2^-2"), real_number("1.5e3"), real_number("inf")
    (10000000000.0, 0.25, 1500.0, inf)
    """
    with suppress(ValueError):
        return float(text)
    if (number := _exact(text)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is no number, such as 0.5, 2e9 or 10^10")
    return float(number) if number < 10**308 else math.inf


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


def add_proof(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--proof",
        choices=("auto", "sweep", "frames", "sieve"),
        help="force one proof of an optimum (default: the cheapest)",
    )


def add_one_code(command: argparse.ArgumentParser) -> None:
    command.add_argument("--certificate", metavar="FILE", help="write the certificate here")
    command.add_argument("--digits", type=int, metavar="N", help="decimal places of the distance (default 50)")


def add_json(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print one JSON document")


def running(options: Namespace) -> dict[str, Any]:
    given = {name: getattr(options, name, None) for name in ("budget", "jobs", "scheduler", "progress", "proof")}
    return {name: value for name, value in given.items() if value is not None}


def check_output(path: str | None, *inputs: str | None) -> None:
    if path is not None:
        check_writable(path)
        if any(os.path.realpath(path) == os.path.realpath(source) for source in inputs if source):
            raise InputError(f"cannot write {path}: it is also an input")


def check_digits(digits: int | None, most: int) -> None:
    if digits is not None and not 1 <= digits <= most:
        raise InputError(f"--digits goes from 1 to {most}, not {digits}")

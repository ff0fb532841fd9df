"""Pointing to `identify` when another command refuses a file of points."""

import os
import shlex

import numpy as np

from ..checker.errors import InputError
from .errors import OpenError
from .files import file_table
from .lengths import lengths
from .others import refuse_matrices
from .shape import arrange

QUESTION = "to see whether they are a commutative group code, run"


def command(path: str, *flags: object) -> str:
    name = os.path.join(os.curdir, path) if path.startswith("-") else path
    return f"`{shlex.join(['exactcg', 'identify', name, *map(str, flags)])}`"


def _pointer(path: str) -> tuple[str, bool]:
    """What to say of a file, and whether it surely holds points. Raises `InputError` if it does not read as such."""
    table = file_table(path, None)
    refuse_matrices(table, None)
    is_signed = table.doubles.min() < 0  # No figure of a claims table is negative.
    try:
        points, _ = arrange(table, None)
    except OpenError as error:
        if table.has_header and not is_signed:
            raise InputError("it may be a table of claims") from None
        return _with_flags(path, error.flags or (("--dim", "N"),)), is_signed and bool(error.flags)
    on_sphere = lengths(points).on_sphere
    if table.has_header and not is_signed and not on_sphere:
        raise InputError("it may be a table of claims")
    return f"reads as {points.height} points in R^{points.dim}; {QUESTION} {command(path)}", is_signed and on_sphere


def _with_flags(path: str, flags: tuple[tuple[str, object], ...]) -> str:
    others = ", ".join(repr(value) if flag == "--array" else str(value) for flag, value in flags[1:6])
    return (
        f"reads as coordinates of points; {QUESTION} {command(path, *flags[0])}"
        + f" (or {flags[0][0]} {others})" * bool(others)
    )


def pointed(error: InputError, path: str, *, in_place: bool = False) -> InputError:
    """The error, with the `identify` command if the file reads as points. With `in_place`, that may be all it says."""
    if not os.path.isfile(path):  # A pipe cannot be read twice.
        return error
    try:
        with np.errstate(all="ignore"):
            sentence, is_sure = _pointer(path)
    except OpenError as fault:
        if not fault.flags:
            return error
        sentence, is_sure = _with_flags(path, fault.flags), False
    except InputError:
        return error
    if is_sure and in_place:
        return InputError(f"{path} is no table of claims. It {sentence}")
    return InputError(f"{str(error).rstrip('.')}. The file {sentence}")

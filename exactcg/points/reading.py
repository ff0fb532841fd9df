"""Reading points from a file or an array."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from ..checker.code.records import MAX_DIM
from ..checker.errors import InputError
from ..files import PathLike
from .arrays import array_table, as_array
from .files import file_table
from .others import refuse_matrices
from .precision import unit
from .shape import arrange


@dataclass(frozen=True)
class Points:
    rows: list[list[int]] = field(repr=False)
    """A row for each point: its coordinates exactly as written, all times one positive factor."""
    unit: Fraction
    """On the same scale, one unit of the last place. It is 0 if the figures are exact."""
    notes: tuple[str, ...] = ()
    """How the source was read, where that is not the plain way."""
    _place: Callable[[int], str] | None = field(default=None, repr=False, compare=False)

    def place(self, index: int) -> str:
        """Where the point `rows[index]` stands in the source, such as "line 17" or "column 3"."""
        return self._place(index) if self._place else f"row {index + 1}"


def read_points(source: PathLike | ArrayLike, dim: int | None = None, array: str | None = None) -> Points:
    """Return the points of a file or an array, or raise `InputError`. They need not be distinct, nor on a sphere.

    `dim` settles a shape that is open, and `array` names one array of a .npz or .mat file.

    >>> points = read_points([[1, 0, -1, 0], [0, 1, 0, -1]])
    >>> points.rows, points.notes, points.place(2)
    ([[1, 0], [0, 1], [-1, 0], [0, -1]], ('points as columns',), 'column 3')
    """
    if dim is not None and (isinstance(dim, bool) or not isinstance(dim, Integral) or not 1 <= dim <= MAX_DIM):
        raise InputError(f"--dim must be a whole number from 1 to {MAX_DIM}")
    if array is not None and not isinstance(array, str):
        raise InputError(f"--array must be a name, not {type(array).__name__}")
    name = os.fsdecode(source) if isinstance(source, str | os.PathLike) else None
    if name is None and array is not None:
        raise InputError("`array` names an array of a file, and no file is given")
    dim = None if dim is None else int(dim)
    try:
        with np.errstate(all="ignore"):
            table = array_table(as_array(source)) if name is None else file_table(name, array)
            refuse_matrices(table, dim)
            table, place = arrange(table, dim)
            error = unit(table) * table.figures.one
    except InputError as fault:
        placed = "," if str(fault).startswith(("line ", "row ")) and ":" in str(fault)[:40] else ":"
        message = f"{'the points' if name is None else name}{placed} {fault}"
        raise InputError(message) from None
    return Points(table.figures.whole.reshape(table.height, table.dim).tolist(), error, table.notes, place)

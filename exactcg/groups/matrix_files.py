"""Reading generator matrices: JSON, .npy, .npz, or text with a row a line and a blank line between matrices."""

import json
import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from ..checker.errors import InputError
from ..files import PathLike
from ..points.limits import FILE_BYTES
from ..points.numpy_files import numpy_arrays
from ..tables import parse_figure
from ..tables.decoding import read_bytes, read_text
from ..tables.model import Expression
from ..tables.notation.markup import unbracketed
from .matrices import DOUBLE_TOLERANCE, MAX_TOLERANCE

EXACT_PLACES = 2  # Entries such as 0.5 or 0.6, with no longer one beside them, are taken as exact.
MAX_ENTRIES = 1 << 22
_COMPLEX = re.compile(r"(?:(?P<real>.{0,200}[\d.)])(?=[-+]))?(?P<imaginary>[-+]?(?:.{0,200}[\d.)]\*?)?)[ijI]")
Bounds = Callable[[Expression, str], tuple[Fraction, Fraction]]
"""Encloses an entry such as sqrt(3)/2, given with its text."""


def _arrays(path: PathLike) -> list[np.ndarray]:
    """The arrays of a NumPy file, or none if they are too large together or hold something else."""
    try:
        stored = numpy_arrays(read_bytes(path, FILE_BYTES))
        are_usable = all(each.is_numeric for each in stored) and sum(each.size for each in stored) <= MAX_ENTRIES
        return [each.load() for each in stored] if are_usable else []
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _stored(path: PathLike) -> tuple[Any, float]:
    arrays = _arrays(path)
    if not arrays or any(a.ndim not in (2, 3) for a in arrays):
        raise InputError(
            f"{path} must hold only matrices of real or complex numbers, with {MAX_ENTRIES} entries at most"
        )
    if len({array.shape[-2:] for array in arrays}) > 1:
        raise InputError(f"{path} holds matrices of different sizes")
    precision = max(float(np.finfo(array.dtype).eps) if array.dtype.kind in "fc" else 0.0 for array in arrays)
    stack = np.concatenate([array if array.ndim == 3 else array[None] for array in arrays])
    matrices = _as_real(stack) if stack.dtype.kind == "c" else np.array(stack, float)
    return matrices, matrices.shape[-1] * precision


def _as_real(stack: np.ndarray) -> np.ndarray:
    """Matrices on C^k as matrices on R^2k, with the coordinates Re z_1, Im z_1, Re z_2, ..."""
    return np.kron(stack.real.astype(float), np.eye(2)) + np.kron(stack.imag.astype(float), [[0, -1], [1, 0]])


def _json_cells(path: PathLike, text: str) -> Any:
    try:
        document = json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from None
    stack: Any = document.get("matrices") if isinstance(document, dict) else document
    for candidate in (stack, [stack]):
        lists = isinstance(candidate, list) and all(isinstance(matrix, list) for matrix in candidate)
        if lists and all(isinstance(row, list) for matrix in candidate for row in matrix):
            return [[(f"matrix {i}, row {j}", row) for j, row in enumerate(m, 1)] for i, m in enumerate(candidate, 1)]
    raise InputError(f"{path} must hold a matrix or a list of matrices, each a list of rows")


def _text_cells(text: str) -> Any:
    stack: list[list[Any]] = [[]]
    for number, line in enumerate(text.splitlines(), 1):
        if content := line.partition("#")[0].strip(" \t,;"):
            separator = ";" if ";" in content else "," if "," in content else r"\s+"
            stack[-1].append((f"line {number}", re.split(separator, content)))
        elif stack[-1]:
            stack.append([])
    return [matrix for matrix in stack if matrix]


def _printed(path: PathLike, bounds: Bounds) -> tuple[Any, float]:
    text = read_text(path)
    stack = _json_cells(path, text) if text.lstrip()[:1] in ("[", "{") else _text_cells(text)
    if not stack or not stack[0]:
        raise InputError(f"{path} holds no matrix")
    size, units = len(stack[0][0][1]), {1.0}

    def entry(cell: object) -> float | complex:
        text = str(cell).strip()
        if not (parts := _COMPLEX.fullmatch(unbracketed(text).replace(" ", ""))):
            return real(text)
        factor = parts["imaginary"].removesuffix("*")
        return complex(real(parts["real"] or "0"), real(factor + "1" * (factor in ("", "+", "-"))))

    def real(text: str) -> float:
        figure = parse_figure(text)
        value = float(min(max(bounds(figure.value, figure.text)[0], Fraction(-2)), Fraction(2)))
        if figure.unit and abs(value) > 0.1:  # A small entry may be printed with more places than the others.
            units.add(float(min(figure.unit, Fraction(1))))
        return value

    def entries(place: str, row: list[Any]) -> list[float | complex]:
        try:
            if len(row) != size:
                raise InputError(f"the row has {len(row)} entries, and the first has {size}")
            return [entry(cell) for cell in row]
        except InputError as error:
            raise InputError(f"{path}, {place}: {error}") from None

    matrices = [[entries(*row) for row in matrix] for matrix in stack]
    if any(isinstance(value, complex) for matrix in matrices for row in matrix for value in row):
        if len(set(map(len, matrices))) > 1:
            raise InputError(f"{path} holds matrices of different sizes")
        matrices, size = _as_real(np.array(matrices, complex)).tolist(), 2 * size
    return matrices, size * min(units) if min(units) < 0.5 * 10**-EXACT_PLACES else 0.0


def read_matrices(path: PathLike, bounds: Bounds) -> tuple[Any, float]:
    """The matrices, and the tolerance that their precision calls for: their size times one unit in the last place."""
    matrices, error = _stored(path) if Path(path).suffix.lower() in (".npy", ".npz") else _printed(path, bounds)
    return matrices, min(max(DOUBLE_TOLERANCE, error), MAX_TOLERANCE)

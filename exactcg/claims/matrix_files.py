"""Reading generator matrices: JSON, NumPy's .npy, or text with one row a line and a blank line between matrices."""

import json
import re
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from ..checker.errors import InputError
from ..files import PathLike
from ..groups.matrices import DOUBLE_TOLERANCE, MAX_TOLERANCE
from ..tables import parse_figure
from ..tables.text import read_text
from .exact_order import bounds

EXACT_PLACES = 2  # Entries such as 0.5 or 0.6, with no longer one beside them, are taken as exact.
MAX_ENTRIES = 1 << 22


def _array(path: PathLike) -> tuple[np.ndarray, float]:
    try:
        mapped = np.lib.format.open_memmap(path, mode="r")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except Exception as error:  # NumPy's header parser raises errors of many kinds.
        raise InputError(f"{path} is no NumPy array of numbers: {error}") from None
    if mapped.size > MAX_ENTRIES or mapped.dtype.kind not in "iuf" or mapped.ndim < 2:
        raise InputError(f"{path} must hold matrices of real numbers, with {MAX_ENTRIES} entries at most")
    precision = float(np.finfo(mapped.dtype).eps) if mapped.dtype.kind == "f" else 0.0
    return np.array(mapped, float), mapped.shape[-1] * precision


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


def _printed(path: PathLike) -> tuple[Any, float]:
    text = read_text(path)
    stack = _json_cells(path, text) if text.lstrip()[:1] in ("[", "{") else _text_cells(text)
    if not stack or not stack[0]:
        raise InputError(f"{path} holds no matrix")
    size, units = len(stack[0][0][1]), {1.0}

    def entry(cell: object) -> float:
        figure = parse_figure(str(cell).strip())
        value = float(min(max(bounds(figure.value, figure.text)[0], Fraction(-2)), Fraction(2)))
        if figure.unit and abs(value) > 0.1:  # A small entry may be printed with more places than the others.
            units.add(float(min(figure.unit, Fraction(1))))
        return value

    def entries(place: str, row: list[Any]) -> list[float]:
        try:
            if len(row) != size:
                raise InputError(f"the row has {len(row)} entries, and the first has {size}")
            return [entry(cell) for cell in row]
        except InputError as error:
            raise InputError(f"{path}, {place}: {error}") from None

    matrices = [[entries(*row) for row in matrix] for matrix in stack]
    return matrices, size * min(units) if min(units) < 0.5 * 10**-EXACT_PLACES else 0.0


def read_matrices(path: PathLike) -> tuple[Any, float]:
    """The matrices, and the tolerance that their precision calls for: their size times one unit in the last place."""
    matrices, error = _array(path) if Path(path).suffix.lower() == ".npy" else _printed(path)
    return matrices, min(max(DOUBLE_TOLERANCE, error), MAX_TOLERANCE)

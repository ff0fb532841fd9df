"""Files that hold something other than points, and the commands that take them."""

import re

import numpy as np

from ..checker.errors import InputError
from .precision import unit
from .table import Table

MATRICES = "this holds matrices, not points; give it to `exactcg evaluate --matrices`"


def refuse_documents(text: str) -> None:
    opening = text[:100_000]
    if re.match(r'\s*\{\s*"format": *"exactcg certificate"', opening):
        raise InputError(
            "this is a certificate; check it with `exactcg verify`, or write its points with `exactcg export`"
        )
    if re.match(r'\s*\{\s*"matrices"', opening):
        raise InputError(MATRICES)
    if re.match(r'\s*\[\s*\{\s*"', opening):
        raise InputError("records are not read; give each point as a list, or a table of claims to `exactcg audit`")
    if re.search(r"(?m)^v .*\n+(?:v[nt] .*\n+)*f \d", opening):
        raise InputError("this is a mesh; keep only the lines of its vertices, which begin with v")
    if re.search(r"\\begin\{|\\documentclass|<table|\| *:?---", opening):
        raise InputError("this is a document, not a list of points; a table of claims in it goes to `exactcg audit`")


def _is_generator(matrix: np.ndarray, error: float) -> bool:
    """Whether it has rotations of planes down its diagonal, then signs, and nothing else."""
    if np.abs(matrix).max() > 2:
        return False
    model, index = np.zeros_like(matrix), 0
    while index < len(matrix):
        if index + 1 < len(matrix) and matrix[index + 1, index]:
            cos, sin = matrix[index : index + 2, index] / np.hypot(*matrix[index : index + 2, index])
            model[index : index + 2, index : index + 2] = [[cos, -sin], [sin, cos]]
            index += 2
        else:
            model[index, index] = np.copysign(1, matrix[index, index])
            index += 1
    return bool(np.abs(matrix - model).max() <= error + 1e-9)


def refuse_matrices(table: Table, dim: int | None) -> None:
    """Refuse what `export --layout matrices` writes: square blocks, with an empty line after each."""
    size = table.width
    if table.parts > 1 or size < 2 or table.height % size:
        return
    breaks = np.flatnonzero(np.diff(table.down.numbers) > 1) + 1
    if not np.array_equal(breaks, np.arange(size, table.height, size)):
        return
    error = float(unit(table))
    if not all(_is_generator(matrix, error) for matrix in table.doubles.reshape(-1, size, size)):
        return
    if table.height > size:
        raise InputError(f"{MATRICES}. If its rows are points, remove the empty lines")
    if dim is None and not np.array_equal(table.doubles, np.eye(size)):
        raise InputError(
            f"this is a generator matrix, for `exactcg evaluate --matrices`; --dim {size} reads its rows as points"
        )

"""A small simplex at high precision. It only proposes a basis; the checker decides."""

from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx

from ...checker.errors import InternalError

TALL = 12  # With more rows, pivots at high precision are dear, and doubles find a basis to start from.


def _basis_in_doubles(tableau: np.ndarray) -> list[int]:
    """The same simplex in floating point, with the right side made uneven so that it does not stall."""
    height, width = tableau.shape[0] - 1, tableau.shape[1] - 1
    tableau[:-1, :-1] /= np.abs(tableau[:-1, :-1]).mean(axis=0).min() or 1
    tableau[:-1, -1] += 1e-8 * np.sqrt(np.arange(height))
    outside, inside = list(range(width)), list(range(width, width + height))
    for _ in range(20 * height):
        c = int((tableau[-1, :-1] / np.sqrt(1 + (tableau[:-1, :-1] ** 2).sum(axis=0))).argmin())
        column = tableau[:, c].copy()
        if column[-1] > -1e-10 or not len(rows := np.flatnonzero(column[:-1] > 1e-8)):
            break
        r = rows[(tableau[rows, -1] / column[rows]).argmin()]
        left = (column - (np.arange(height + 1) == r)) / column[r]
        tableau -= np.outer(left, tableau[r] + (np.arange(width + 1) == c))
        inside[r], outside[c] = outside[c], inside[r]
    return inside


def _start(rows: list[list[Any]], tiny: arb) -> tuple[arb_mat, list[int], list[int]]:
    """A feasible tableau, with the names of its columns and of its rows. Slack j is number width + j."""
    height, width = len(rows) - 1, len(rows[0]) - 1
    if height > TALL:
        with np.errstate(all="ignore"):
            inside = _basis_in_doubles(np.array([[float(entry) for entry in row] for row in rows]))
        outside = sorted(set(range(width + height)) - set(inside))
        full = [[*row[:-1], *(int(i == j) for j in range(height + 1))] for i, row in enumerate(rows)]
        basis = arb_mat([[*(row[name] for name in inside), row[-1]] for row in full]).mid()
        rest = arb_mat([[*(row[name] for name in outside), own[-1]] for row, own in zip(full, rows, strict=True)])
        tableau = (basis.inv(nonstop=True).mid() * rest).mid()
        if all(tableau[r, width] > -tiny for r in range(height)):
            return tableau, outside, inside
    return arb_mat(rows).mid(), list(range(width)), list(range(width, width + height))


def maximise(columns: Sequence[Sequence[arb]], gains: Sequence[int]) -> tuple[dict[int, arb], dict[int, arb]]:
    """Maximise sum gains_i x_i with sum x_i columns_i <= 1 and x >= 0, at the current precision.

    Returns the basic x by column and the multipliers of the tight constraints by row; they are equally many.
    """
    height, width, tiny = len(columns[0]), len(columns), arb(2) ** -(ctx.prec // 2)
    rows = [[*(column[j] for column in columns), 1] for j in range(height)]
    tableau, outside, inside = _start([*rows, [*(-gain for gain in gains), 0]], tiny)
    for step in count():
        improving = [c for c in range(width) if tableau[height, c] < -tiny]
        if not improving:
            break
        # The steepest choice is quick; Bland's rule, which takes over, cannot cycle.
        c = min(improving, key=lambda c: tableau[height, c] if step < 10 * height else outside[c])
        column = [tableau[r, c] for r in range(height + 1)]
        ratios = {r: (tableau[r, width] / column[r]).mid() for r in range(height) if column[r] > tiny}
        if not ratios or step > 10_000:
            raise InternalError("the high-precision simplex found no optimum")
        least = min(ratios.values()) + tiny
        r = min((r for r, ratio in ratios.items() if ratio < least), key=inside.__getitem__)
        left = arb_mat([[(entry - (i == r)) / column[r]] for i, entry in enumerate(column)])
        tableau = (tableau - left * arb_mat([[tableau[r, i] + (i == c) for i in range(width + 1)]])).mid()
        inside[r], outside[c] = outside[c], inside[r]
    x = {name: tableau[r, width] for r, name in enumerate(inside) if name < width}
    y = {name - width: tableau[height, c] for c, name in enumerate(outside) if name >= width}
    return dict(sorted(x.items())), dict(sorted(y.items()))

"""Near elements, as the short vectors of the group's lattice (code.md, section 3)."""

from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from ....checker.code.group import Lattice, diagonal
from .turns import Array, Near, chords, loop

MOST_NODES, MOST_VECTORS = 1 << 22, 1 << 17


class Walk(NamedTuple):
    """The lifts with all |t_j| <= 1/2 in an ellipsoid, one of each pair."""

    coefficients: Array
    turns: Array
    tries: int  # The steps that the checker's enumeration takes for the same ellipsoid.
    complete: bool


def _enumerate(form: Array, size: float, most_nodes: int, found: Array) -> tuple[int, int, int]:
    """Fincke and Pohst's method for |form x|^2 <= size, with `form` upper triangular and its diagonal positive.

    The last non-zero x_i is positive. Returns the numbers of vectors, of nodes and of the checker's steps.
    """
    k = len(form)
    state = np.zeros((4, k + 1))
    x, last, centre, used = state[0], state[1], state[2], state[3]
    count, nodes, tries, i, entering = 0, 0, 0, k - 1, True
    while i < k and nodes < most_nodes and count < len(found):
        if entering:
            shift = 0.0
            for j in range(i + 1, k):
                shift += form[i, j] * x[j]
            centre[i] = -shift / form[i, i]
            width = np.sqrt(max(size - used[i + 1], 0.0)) / form[i, i]
            x[i] = np.ceil(centre[i] - width) if used[i + 1] > 0 else 0.0
            last[i] = np.floor(centre[i] + width)
            tries += 4 * int(min(width, 1e6)) + 6
        else:
            x[i] += 1
        nodes += 1
        entering = False
        if x[i] > last[i]:
            i += 1
            continue
        offset = form[i, i] * (x[i] - centre[i])
        used[i] = used[i + 1] + offset * offset
        if i > 0:
            i -= 1
            entering = True
        elif used[0] > 0:
            for j in range(k):
                found[count, j] = x[j]
            count += 1
    return count, nodes, tries


def _shape(slopes: Array, reach: float) -> tuple[Array, float]:
    """Scales c_j and a size: if sum slopes_j t_j^2 <= reach and |t_j| <= 1/2, then sum (c_j t_j)^2 <= size."""
    roots = np.sqrt(slopes) / np.sqrt(reach)
    return np.maximum(roots, 1), (1 + float((1 - np.minimum(roots, 1) ** 2).sum()) / 4) * (1 + 1e-9)


class Ellipsoid:
    """`work` counts what it has done, in units of about a nanosecond."""

    def __init__(self, lattice: Lattice, most_nodes: int = MOST_NODES) -> None:
        self.modulus, self.most_nodes = lattice.modulus, most_nodes
        self.basis = fmpz_mat(lattice.basis)  # Each reduction starts from the last.
        self.work = 8.0 * lattice.length**3 * lattice.order.bit_length()

    def _reduce(self, scales: Array) -> Array:
        """Reduce the basis for these scales, and return it in turns."""
        whole = [int(scale) for scale in scales / scales.min() * 2**16]
        entries = (self.basis * fmpz_mat(diagonal(whole))).lll().tolist()
        rows = [[int(entry) // scale for entry, scale in zip(row, whole, strict=True)] for row in entries]
        self.basis = fmpz_mat(rows)
        self.work += 1e5 + 1500 * len(rows) ** 2
        return np.array([[entry / self.modulus for entry in row] for row in rows])

    def walk(self, y: Array, reach: float) -> Walk:
        """Enumerate the checker's ellipsoid for the elements with d^2 at most `reach`."""
        slopes = np.maximum(16 * y, 39 * (y - reach / 4))
        scales, size = _shape(slopes, reach)
        turns = self._reduce(scales)
        form = np.asarray(np.linalg.qr((turns * scales).T, mode="r"))
        form = np.ascontiguousarray(form * np.sign(form.diagonal())[:, None])
        found = np.empty((MOST_VECTORS, len(y)))
        count, nodes, tries = loop(_enumerate)(form, size, self.most_nodes, found)
        lifts = found[:count] @ turns
        largest = np.abs(lifts).max(axis=1, initial=0)
        least = largest <= 0.5 + 1e-9
        self.work += 15 * nodes + 25 * lifts.size
        return Walk(found[:count][least], lifts[least], tries, nodes < self.most_nodes and count < MOST_VECTORS)

    def _nearest(self, walk: Walk, y: Array, reach: float, limit: int) -> Near:
        rows, basis = chords(walk.turns), self.basis
        distances = rows @ y
        inside = np.flatnonzero(distances <= reach)
        kept = inside[np.argsort(distances[inside], kind="stable")[:limit]]

        def elements() -> list[list[int]]:
            coefficients = walk.coefficients[kept].astype(np.int64).tolist()
            return [list(map(int, row)) for row in (fmpz_mat(coefficients) * basis).tolist()] if len(kept) else []

        return Near(rows[kept], elements, walk.complete and len(inside) <= limit)

    def some(self, y: Array, limit: int) -> Near:
        """The nearest among a reduced basis, its sums and its differences."""
        turns, unit = self._reduce(np.sqrt(y + y[y > 0].min() / 100)), np.eye(len(y))
        first, second = np.triu_indices(len(y), 1)
        coefficients = np.concatenate([unit, unit[first] + unit[second], unit[first] - unit[second]])
        lifts = coefficients @ turns
        # Rounding can leave a lift of the identity a little off, but no other element is so near to a whole lift.
        moved = np.abs(lifts - np.rint(lifts)).max(axis=1) > 1e-12 * np.abs(lifts).max(axis=1)
        self.work += 30 * lifts.size
        return self._nearest(Walk(coefficients[moved], lifts[moved], 0, False), y, 5.0, limit)

    def within(self, y: Array, reach: float, limit: int) -> Near:
        """The elements with d^2 at most `reach`, or the `limit` nearest of those that the nodes allow."""
        return self._nearest(self.walk(y, reach), y, reach, limit)

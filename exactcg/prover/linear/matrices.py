"""Generator matrices over the integers mod q, for q = 2, 3 or 4. A code is the span of the rows."""

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.int64]


def echelon(q: int, rows: Matrix) -> Matrix:
    """Independent rows with the same span: over a field, the reduced echelon form.

    Over Z4 the rows of order 4 come first, and then those of order 2.

    >>> echelon(4, np.array([[2, 2, 0], [3, 1, 1], [1, 1, 3]])).tolist()
    [[1, 1, 1], [0, 2, 0], [0, 0, 2]]
    """
    rows = rows % q
    rank = 0
    for pivot in (1, 2) if q == 4 else (1,):
        for column in range(rows.shape[1]):
            usable = np.flatnonzero(np.gcd(rows[rank:, column], q) == pivot)
            if len(usable):
                rows[[rank, rank + usable[0]]] = rows[[rank + usable[0], rank]]
                row = rows[rank] * (rows[rank, column] // pivot) % q  # Each unit is its own inverse.
                rows = (rows - np.outer(rows[:, column] // pivot, row)) % q
                rows[rank] = row
                rank += 1
    return rows[:rank]


def size(q: int, basis: Matrix) -> int:
    """The number of words in the span of independent rows."""
    return q ** len(basis) // 2 ** sum(q == 4 and not (row % 2).any() for row in basis)


def digits(number: int, base: int, count: int) -> list[int]:
    """The lowest first.

    >>> digits(11, 3, 4)
    [2, 0, 1, 0]
    """
    return [number // base**place % base for place in range(count)]

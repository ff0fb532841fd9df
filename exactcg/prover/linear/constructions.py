"""New codes from old, as in MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapters 1, 2 and 18.

Each function takes and gives independent rows. [n, k, h] is a code's length, dimension and least Hamming distance.
"""

import numpy as np

from .matrices import Matrix, echelon


def extended(q: int, rows: Matrix) -> Matrix:
    """A new coordinate makes each word sum to 0. A binary [n, k, h] with odd h gives [n + 1, k, h + 1]."""
    return np.column_stack([rows, -rows.sum(axis=1) % q])


def padded(rows: Matrix) -> Matrix:
    """[n + 1, k, h]."""
    return np.pad(rows, ((0, 0), (0, 1)))


def punctured(rows: Matrix) -> Matrix:
    """[n - 1, k, h - 1], if h > 1."""
    return rows[:, :-1]


def subcode(rows: Matrix) -> Matrix:
    """[n, k - 1, h]."""
    return rows[:-1]


def shortened(q: int, rows: Matrix) -> Matrix:
    """[n - 1, k - 1, h]: the words that are 0 at the first pivot, without that coordinate."""
    basis = echelon(q, rows)
    return np.delete(basis[1:], np.flatnonzero(basis[0])[0], axis=1)


def juxtaposed(left: Matrix, right: Matrix) -> Matrix:
    """[n, k, h] and [n', k, h'] give [n + n', k, h + h']."""
    return np.hstack([left, right])


def plotkin_sum(u: Matrix, v: Matrix) -> Matrix:
    """The words (u | u + v). [n, k, h] and [n, k', h'] give [2n, k + k', min(2h, h')]."""
    return np.block([[u, u], [np.zeros_like(v), v]])


def construction_x(q: int, code: Matrix, inner: Matrix, tail: Matrix) -> Matrix:
    """Each coset of the subcode `inner` gets its own word of `tail`.

    [n, k, h] with a subcode [n, k - j, h'], and a tail [m, j, t], give [n + m, k, min(h', h + t)].
    """
    inner = echelon(q, inner)
    pivots = (inner != 0).argmax(axis=1)
    cosets = echelon(q, code - code[:, pivots] @ inner)
    return np.block([[cosets, tail], [inner, np.zeros((len(inner), tail.shape[1]), dtype=np.int64)]])

"""Construction Y1 over Z4: shorten a code on the support of a light word of its dual, and lose one bit fewer."""

from collections.abc import Iterator

import numpy as np

from exactcg.prover.linear.matrices import Matrix, echelon, size
from exactcg.prover.linear.seeds import Seed

from .lifted import lifted
from .words import number, pack, unpack

LISTED = 21  # The largest dimension of a dual whose words are listed.


def dual(rows: Matrix) -> Matrix:
    """Of the code mod 2."""
    basis = echelon(2, rows)
    pivots = basis.argmax(axis=1)
    words = np.eye(rows.shape[1], dtype=np.int64)
    words[:, pivots] ^= basis.T
    return np.delete(words, pivots, axis=0)


def _lightest(basis: Matrix) -> Matrix:
    words = np.zeros(1, dtype=np.int64)
    for row in pack(2, basis):
        words = np.append(words, words ^ row)
    return unpack(2, words[1 + np.bitwise_count(words[1:]).argmin()], basis.shape[1])


def _vanishing(rows: Matrix, place: int) -> Matrix:
    """The words that are 0 at this place, without it."""
    column = rows[:, place]
    pivot = np.gcd(column, 4).argmin()
    step = np.gcd(column[pivot], 4)
    others = rows - np.outer(column * column[pivot] // step**2, rows[pivot])
    return echelon(4, np.delete(np.vstack([others, rows[pivot] * (4 // step)]), place, axis=1))


def shortened(length: int) -> Iterator[Seed]:
    """From the best extended cyclic codes, by Y1 again and again."""
    extended = sorted((seed for seed in lifted(length) if seed.length > length), key=lambda seed: seed.dimension)
    for distance, seed in {seed.distance: seed for seed in extended}.items():
        rows = seed.matrix()
        while len(rows) and 0 < len(checks := dual(rows)) <= LISTED:
            for place in np.flatnonzero(_lightest(checks))[::-1]:
                rows = _vanishing(rows, place) if len(rows) else rows
            if len(rows):
                bits, words = size(4, rows).bit_length() - 1, tuple(number(row, 4) for row in rows)
                yield Seed(4, rows.shape[1], 0, bits, distance, "Construction Y1", "shortened", length, (), (), words)

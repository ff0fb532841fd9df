"""Codes that a group of signed permutations maps to themselves: cyclic, constacyclic, quasi-twisted and others.

A move lists where each coordinate goes. In length n the entry j means to place j, and n + j to place j, negated.
"""

from collections.abc import Sequence

import numpy as np

from .matrices import Matrix, echelon, size

Move = Sequence[int]


def shift(cycles: Sequence[int]) -> Move:
    """The move that turns each block of coordinates by one place. A block of size -m has m, and negates what wraps.

    >>> shift([3, -2])
    [1, 2, 0, 4, 8]
    """
    length = sum(map(abs, cycles))
    move: list[int] = []
    for cycle in cycles:
        start = len(move)
        move += [*range(start + 1, start + abs(cycle)), start + length * (cycle < 0)]
    return move


def moved(rows: Matrix, move: Move) -> Matrix:
    negated, places = np.divmod(move, len(move))
    images = np.empty_like(rows)
    images[:, places] = rows * (1 - 2 * negated)
    return images


def invariant(q: int, moves: Sequence[Move], words: Matrix) -> Matrix:
    """A basis of the smallest code that has these words and that each move maps to itself.

    >>> len(invariant(2, [shift([7])], np.array([[1, 1, 0, 1, 0, 0, 0]])))  # The Hamming code.
    4
    """
    basis = echelon(q, words)
    while True:
        grown = echelon(q, np.vstack([basis, *(moved(basis, move) for move in moves)]))
        if size(q, grown) == size(q, basis):
            return basis
        basis = grown

"""The groups of one order, as Coq lists them, and the angles of their characters."""

import numpy as np

from ...checker.sieve.characters import Abelian, Shorts, groups_of
from ...checker.sweep.candidates import Problem


def every_group(points: int) -> list[Abelian]:
    """Coq asks for a case even where the group does not fit in R^n.

    >>> [shape_of(group) for group in every_group(8)]
    [(2, 2, 2), (2, 4), (8,)]
    """
    return groups_of(Problem(points, points, "all"))


def shape_of(group: Abelian) -> tuple[int, ...]:
    """Coq puts the least significant digit first, so the numbers of elements and characters are the sieve's."""
    return group.orders[::-1]


def phases_of(group: Abelian) -> Shorts:
    """[character, element], both by number: the angle in turns of 1 / M.

    >>> phases_of(Abelian((2, 2), has_lines=True)).tolist()
    [[0, 0, 0, 0], [0, 2, 0, 2], [0, 0, 2, 2], [0, 2, 2, 0]]
    """
    points, phases = int(np.prod(group.orders)), np.zeros((1, 1), np.int16)
    for order in shape_of(group):
        digits, size = np.arange(order, dtype=np.int32), order * len(phases)
        own = (np.outer(digits, digits) % order * (points // order)).astype(np.int16)
        phases = (own[:, None, :, None] + phases[None, :, None, :]).reshape(size, size)
    return phases % np.int16(points)

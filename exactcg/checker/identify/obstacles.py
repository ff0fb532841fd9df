"""Two points that show that the given ones are no group code (identify.md, section 3)."""

from math import isqrt

import numpy as np
from flint import fmpq

from ..errors import require
from .directions import FINE, Directions, Rows, squared_length


def _check_tolerance(tolerance: fmpq) -> None:
    require(0 <= tolerance < 1, "the tolerance is not between 0 and 1")


def differ_in_length(rows: Rows, shorter: int, longer: int, tolerance: fmpq) -> bool:
    """True only if no sphere about the origin has both points within the tolerance."""
    _check_tolerance(tolerance)
    least = squared_length(rows[shorter])
    most = squared_length(rows[longer])
    return least == 0 or most * (1 - tolerance) ** 2 > least * (1 + tolerance) ** 2


def slack(directions: Directions, tolerance: fmpq, scale: int) -> int:
    """Lemma 4: how far apart two distances can be measured that are equal in the group code."""
    _check_tolerance(tolerance)
    astray = tolerance + tolerance**3  # Lemma 1: from a direction to its point of the code.
    return int((4 * astray * scale).ceil()) + 2 * directions.blur


def _surroundings(directions: Directions, point: int) -> list[int]:
    """Its distances to all the points, from the nearest on, in units of 1 / FINE."""
    everyone = np.arange(directions.count)
    squares = directions.fine_squares(np.full_like(everyone, point), everyone)
    return sorted(map(isqrt, squares))


def differ_in_surroundings(
    directions: Directions, first: int, second: int, rank: int, tolerance: fmpq
) -> bool:
    """Lemma 5: True only if their neighbours of this rank show that there is no such code."""
    own = _surroundings(directions, first)[rank]
    other = _surroundings(directions, second)[rank]
    return abs(own - other) > slack(directions, tolerance, FINE)

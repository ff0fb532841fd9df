"""The second opinion: build the points in mpmath from rotation matrices, and measure them with a ruler."""

import threading
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import mpmath

from ...checker.code.group import Lattice
from ...checker.errors import InternalError
from ...groups.group import Group
from ..running.turns import alone
from .neighbours import Neighbours

ALL_POINTS, ALL_DIM = 10_000, 12  # Every point is built for so many, and for fewer in more dimensions.
Vector = list[Any]


def context(digits: int) -> Any:
    """An mpmath context for this thread alone, so that nobody else's precision is used or changed."""
    return _context(digits, threading.get_ident())


@lru_cache(maxsize=256)
def _context(digits: int, thread: int) -> Any:
    own = mpmath.mp.clone()
    own.dps = digits
    return own


def initial_vector(radii: Sequence[Any], signs: int) -> Vector:
    planes = len(radii) - signs
    return [*(entry for radius in radii[:planes] for entry in (radius, radius * 0)), *radii[planes:]]


def blocks(mp: Any, group: Group, element: Sequence[int]) -> list[tuple[int, Vector]]:
    """An element's orthogonal matrix: for each row, the column where its block starts and its entries there."""
    rows = []
    for j, b in enumerate(element[: group.planes]):
        with alone():
            angle = 2 * mp.pi * b / group.modulus
            cos, sin = mp.cos(angle), mp.sin(angle)
        rows += [(2 * j, [cos, -sin]), (2 * j, [sin, cos])]
    signs = enumerate(element[group.planes :], 2 * group.planes)
    return rows + [(column, [mp.mpf(-1 if b % group.modulus else 1)]) for column, b in signs]


def applied(mp: Any, matrix: list[tuple[int, Vector]], point: Vector) -> Vector:
    return [mp.fdot(entries, point[start : start + 2]) for start, entries in matrix]


def orbit(mp: Any, group: Group, start: Vector) -> list[Vector]:
    points = [start]
    for number, generator in enumerate(group.generators, 1):
        matrix, coset = blocks(mp, group, generator), points
        for _ in range(Lattice(group.modulus, group.generators[:number]).order // len(points) - 1):
            coset = [applied(mp, matrix, point) for point in coset]
            points += coset
    return points


def _batches(mp: Any, group: Group, start: Vector, radii: Sequence[str], distance: str) -> Iterator[list[Vector]]:
    """All the other points at once, or else the near ones. A dense lattice has more of those than one batch holds."""
    if group.lattice.order * max(group.dim, ALL_DIM) ** 2 <= ALL_POINTS * ALL_DIM**2:
        yield orbit(mp, group, start)[1:]
        return
    neighbours, squares = Neighbours(group), [float(radius) ** 2 for radius in radii]
    while nearest := neighbours.more(squares, 1.1 * float(distance) ** 2):
        yield [applied(mp, blocks(mp, group, element), start) for element in nearest]


def recheck(group: Group, radii: Sequence[str], distance: str) -> None:
    """Raise unless the points have norm 1 and the given minimum distance, to within the last places printed.

    The code is an orbit of isometries, so the distances from one point are all the distances.
    """
    places = len(distance) - 2
    mp = context(places + 10)
    start, tolerance = initial_vector([mp.mpf(radius) for radius in radii], group.signs), mp.mpf(10) ** (2 - places)
    measured = mp.inf
    for others in _batches(mp, group, start, radii, distance):
        if any(abs(mp.fdot(point, point) - 1) > tolerance for point in [start, *others]):
            raise InternalError(f"mpmath finds a point of the code {group.generators} off the unit sphere")
        differences = ([a - b for a, b in zip(point, start, strict=True)] for point in others)
        measured = min([measured, *(mp.sqrt(mp.fdot(difference, difference)) for difference in differences)])
        if measured <= mp.mpf(distance) + tolerance:
            break
    if abs(measured - mp.mpf(distance)) > tolerance:
        raise InternalError(f"mpmath measures {measured} for the code {group.generators}, not {distance}")

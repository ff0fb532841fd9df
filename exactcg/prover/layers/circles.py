"""In R^3, the best choice of polygons on circles of latitude, each with its mirror image.

A circle at the angle t from the pole has the radius sin t and the height cos t.
"""

from collections.abc import Iterator
from math import acos, asin, cos, pi, sin, sqrt

import numpy as np

from .angles import BestChains, Pieces
from .proposal import Proposal, whole_weights

UNIT = 10**20
ANTIPRISMS = 20  # With fewer corners than that below the most, one loses more than its lower height can gain.


def _polygons(distance: float) -> Pieces:
    """One point, from the pole on, and each polygon from the first circle that is wide enough."""
    corners = np.arange(2, int(pi / asin(distance / 2)) + 1)
    low = np.concatenate([[0], np.arcsin(np.minimum(distance / 2 / np.sin(pi / corners), 1))])
    return Pieces(np.arange(1, len(low) + 1), low, np.append(low[1:], pi / 2))


def _weights(angle: float) -> list[int]:
    return [round(UNIT * sin(angle) ** 2), round(UNIT * cos(angle) ** 2)]


def _prism(corners: int, angle: float) -> Proposal:
    radius, height = _weights(angle)
    polygon = Proposal(max(corners, 2), [[int(corners > 1)]], whole_weights([radius]))
    return polygon.with_line(height, mirrored=True)


def _belts(polygons: Pieces, distance: float, gap: float) -> Iterator[tuple[list[Proposal], float]]:
    """What may lie about the equator, with the greatest angle that it leaves to the prisms."""
    most = len(polygons.low)
    yield [], pi / 2 - gap / 2
    yield [Proposal(most, [[1, 0]], whole_weights([1, 0]), 1)], pi / 2 - gap
    for corners in range(max(most - ANTIPRISMS, 2), most + 1):
        half_step = sin(pi / 2 / corners) ** 2
        angle = acos(sqrt(max(distance**2 / 4 - half_step, 0) / (1 - half_step)))
        if angle >= polygons.low[corners - 1]:
            yield [Proposal(2 * corners, [[1, corners]], whole_weights(_weights(angle)), 1)], angle - gap


def best_circles(distance: float) -> list[Proposal]:
    """The radii are rounded, so `distance` must be a little more than is needed."""
    polygons, gap = _polygons(distance), 2 * asin(distance / 2)
    chains = BestChains(polygons, gap, pi / 2 - gap / 2)
    belts, limits = zip(*_belts(polygons, distance, gap), strict=True)
    places = chains.up_to(np.array(limits))
    totals = 2 * chains.totals[places] + [sum(layer.order for layer in belt) for belt in belts]
    best = int(np.where(places >= 0, totals, 0).argmax())
    return [*(_prism(piece + 1, angle) for piece, angle in chains.unwound(places[best])), *belts[best]]

"""The two points whose surroundings differ most."""

from typing import NamedTuple

import numpy as np

from ...checker.identify.directions import COARSE, Directions

BLOCK_ENTRIES, LEAST_COMPARED = 1 << 21, 32
ROUGH = 1e-3  # A distance below this loses too many digits if it is found from an inner product.


class Contrast(NamedTuple):
    """The neighbour of this rank is at `near` from the first point, and at `far` from the second."""

    first: int
    second: int
    rank: int
    near: float
    far: float

    @property
    def gap(self) -> float:
        return self.far - self.near


def unit_vectors(directions: Directions) -> np.ndarray:
    return np.tensordot(directions.digits, float(COARSE) ** -np.arange(1, 4), (1, 0))


def _sorted_distances(units: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    distances = np.sqrt(np.maximum(2 - 2 * units[chosen] @ units.T, 0))
    if len((small := np.nonzero(distances < ROUGH))[0]) * units.shape[1] <= BLOCK_ENTRIES:
        distances[small] = np.linalg.norm(units[chosen[small[0]]] - units[small[1]], axis=1)
    distances.sort()
    return distances


def contrast(units: np.ndarray, entries: int = 0) -> Contrast:
    """Among points spread over the list: a few, or as many as have `entries` distances together."""
    count = len(units)
    compared = min(max(entries // count, LEAST_COMPARED), count)
    chosen = np.arange(compared) * count // compared
    blocks = np.array_split(chosen, min(1 + compared * count // BLOCK_ENTRIES, compared))
    least, most = np.full(count, np.inf), np.zeros(count)
    lowest, highest = np.zeros(count, int), np.zeros(count, int)  # For each rank, the blocks that hold its extremes.
    for number, block in enumerate(blocks):
        distances = _sorted_distances(units, block)
        low, high = distances.min(axis=0), distances.max(axis=0)
        lowest[low < least], highest[high > most] = number, number
        least, most = np.minimum(least, low), np.maximum(most, high)
    gaps = most - least
    rank = int(np.argmax(gaps >= 0.9 * gaps.max()))  # A near neighbour is the easiest to look up.
    low, high = blocks[lowest[rank]], blocks[highest[rank]]
    first = low[_sorted_distances(units, low)[:, rank].argmin()]
    second = high[_sorted_distances(units, high)[:, rank].argmax()]
    return Contrast(int(first), int(second), rank, float(least[rank]), float(most[rank]))

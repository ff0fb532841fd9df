"""A layer as it is handed to the checker."""

from collections.abc import Iterable
from typing import NamedTuple

from ...checker.code.records import Numbers


class Proposal(NamedTuple):
    """A group of plane rotations, and numbers over its modulus that are in proportion to the squared radii."""

    modulus: int
    generators: list[list[int]]
    squared_radii: Numbers


def whole_weights(weights: Iterable[int]) -> Numbers:
    return [[[0, int(weight)]] if weight else [] for weight in weights]

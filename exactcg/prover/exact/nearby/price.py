"""What the checker will spend on a code at given radii."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ....checker.arithmetic.meter import MAX_NODES, listing_price
from ....checker.code.distance import WHOLE_CHORDS, grain_of
from ....checker.code.near import branching_limit, listable
from ....groups.group import Group
from .branches import Branches
from .ellipsoid import Ellipsoid
from .turns import Array

STRUCTURE = 1.8  # A code whose weights are all even has up to so many times a random one's branches.
NODES = MAX_NODES // 2  # An enumeration with more nodes is past the checker's limit on its steps.


def price(group: Group, y: Array, reach: float) -> tuple[float, float]:
    """An estimate of the meter's units for a group's ellipsoid, and the work of making it."""
    ellipsoid = Ellipsoid(group.lattice, NODES)
    walk = ellipsoid.walk(y, reach)
    if not walk.complete or walk.tries > 0.9 * MAX_NODES:
        return inf, ellipsoid.work
    k, bits = group.length, group.modulus.bit_length()
    scaled = np.abs(walk.turns) / np.abs(walk.turns).max(initial=0)
    measured = len(np.unique(np.round(scaled @ np.sqrt(np.arange(2, k + 2)), 10)))
    node = 4 + k * (1 + (16 * k + 4 * bits) // 256) // 4
    element = k * (50 + bits // 2)
    return walk.tries * node + 2 * len(walk.turns) * (4 + k) + measured * element, ellipsoid.work


def checking_work(group: Group, weights: Sequence[int], square: float) -> float:
    """About the meter's units, by the method that it will choose, at squared radii in proportion to `weights`."""
    lattice, total = group.lattice, sum(weights)
    y = np.array([weight / total for weight in weights])
    grain = grain_of(group.modulus, list(weights)) if group.modulus in WHOLE_CHORDS else 0
    if limit := branching_limit(lattice):
        work = Branches(lattice).work(y, max(square - float(grain), square / 2))
        if work <= limit:
            return STRUCTURE * work
    if listable(lattice):
        return listing_price(lattice.order, group.modulus, len(lattice.core), group.length)
    return price(group, y, square)[0]

"""What the checker will spend on a code, so that a search keeps to codes that can be certified."""

from math import inf

import numpy as np

from ...checker.arithmetic.meter import MAX_NODES
from ...checker.code.near import MAX_LISTED, MAX_TABLE
from ...checker.sweep.candidates import Problem
from ...checker.theorem import WORK
from ...groups.group import Group
from ..exact.nearby import Ellipsoid
from ..exact.nearby.turns import Array

NODES = MAX_NODES // 2  # An enumeration with more nodes is past the checker's limit on its steps.


def allowance(effort: float) -> float:
    """The units of the checker's meter that a code may take. More effort buys more, up to nearly all."""
    return WORK * min(0.9, 0.5 * max(effort, 1))


def is_listed(problem: Problem) -> bool:
    """Whether a group with the fewest coordinates is small enough to list, and so always affordable."""
    return problem.points <= min(MAX_TABLE, MAX_LISTED // -(-problem.dim // 2))


def price(group: Group, y: Array, reach: float) -> tuple[float, float]:
    """An estimate of the meter's units for a group that is too large to list, and the work of making it."""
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

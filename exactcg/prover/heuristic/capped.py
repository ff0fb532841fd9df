"""A cyclic code that the checker can afford at equal radii, whatever the size.

With many planes and few points to each, even a random lattice has too many short vectors to enumerate. So the
generator is made the nearest element, at a distance that caps the ellipsoid. The rest of the lattice is random.
"""

from math import gamma, gcd, pi, sqrt

import numpy as np

from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from ..exact.nearby import Ellipsoid
from ..exact.nearby.price import NODES, price
from ..exact.nearby.turns import chords
from .candidate import Candidate

DRAWS = 24


def _short_generator(points: int, planes: int, turn: float, random: np.random.Generator) -> list[int]:
    """Steps whose root mean square is about `turn`, of so many sizes that no multiple of them is short again."""
    sizes = random.uniform(0.2, 1, planes)
    sizes *= turn / sqrt(float((sizes**2).mean()))
    steps = [1 + int(size * points) for size in sizes.tolist()]
    steps = [step + int.from_bytes(random.bytes(64)) % (1 + (step >> 20)) for step in steps]
    while gcd(points, *steps) > 1:
        steps[0] += 1
    return steps


def capped(problem: Problem, random: np.random.Generator, allowance: float) -> Candidate:
    """The best of some draws. Their cap falls after each that costs too much, and rises after the others."""
    points, (planes, lines) = problem.points, divmod(problem.dim, 2)
    y = np.array([1 / planes] * planes + [0] * lines)
    turn = min(0.2, 0.8 * (gamma(planes / 2 + 1) / points) ** (1 / planes) / sqrt(pi * planes))
    affordable: list[Candidate] = []
    draws = 0
    while draws < DRAWS or not affordable:
        draws += 1
        steps = _short_generator(points, planes, turn, random) + [0] * lines
        group, cap = Group.of(points, [steps], lines), float(chords(np.array([b / points for b in steps])) @ y)
        if price(group, y, cap)[0] <= allowance:
            nearer = Ellipsoid(group.lattice, NODES).within(y, cap, 1).chords @ y
            affordable.append(Candidate(float(nearer.min(initial=cap)), group))
            turn *= 1.02
        else:
            turn *= 0.99 if affordable else 0.93
    return max(affordable, key=lambda candidate: candidate.value)

"""A binary [48, 36, 6] code, from a quadratic function on GF(2)^6 that is almost perfect nonlinear.

The columns (1, x, F(x)) of such a function F check a [64, 51, 6] code. If one component of F is x0 x1, then the 48
columns where that is 0 need one check fewer. This is Construction Y1.
"""

from collections.abc import Iterator
from itertools import combinations, product
from random import Random

import numpy as np

from exactcg.prover.linear.matrices import Matrix
from exactcg.prover.linear.seeds import Seed

from .duals import dual
from .words import number, pack

VARIABLES = 6
ATTEMPTS = 200


def _kernel(random: Random, forbidden: Matrix, width: int) -> list[int]:
    """A random basis of a subspace that avoids the forbidden vectors, with bit 0 clear. No vector can be added."""
    free = np.arange(2**width) % 2 == 0
    free[forbidden] = False
    basis = []
    while free.any():
        basis.append(int(random.choice(np.flatnonzero(free))))
        free &= free[np.arange(2**width) ^ basis[-1]]
    return basis


def quadratic(trial: int) -> Iterator[Seed]:
    """F is almost perfect nonlinear if its map on the exterior square kills no product of independent vectors."""
    random = Random(trial)
    points = np.array(list(product((0, 1), repeat=VARIABLES)))
    i, j = np.array(list(combinations(range(VARIABLES), 2))).T
    wedges = pack(2, points[:, None, i] * points[:, j] + points[:, None, j] * points[:, i])
    kept = points[points[:, 0] * points[:, 1] == 0]
    for _ in range(ATTEMPTS):
        kernel = _kernel(random, wedges, len(i))
        if len(kernel) == len(i) - VARIABLES:
            components = dual(np.array(kernel)[:, None] >> np.arange(len(i)) & 1)
            checks = np.vstack([np.ones_like(kept[:, 0]), kept.T, components @ (kept[:, i] * kept[:, j]).T])
            words = tuple(number(word, 2) for word in dual(checks))
            yield Seed(2, len(kept), 0, len(words), 6, "Construction Y1", "quadratic", trial, (), (), words)

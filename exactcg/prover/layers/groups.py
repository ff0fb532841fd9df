"""A large group of plane rotations that reaches the distance on a given torus."""

from math import pi

import numpy as np
from flint import fmpz_mat

from ...checker.code.group import Lattice
from ..running.compiling import machine_code
from . import annealing
from .proposal import Proposal, whole_weights

LEAST_SIDE = 0.8  # A shorter circle, in units of the distance, is not worth turning.
HEAT, DRIFT = 0.05, 0.003


def dense_basis(size: int) -> np.ndarray:
    """A basis with least length 1 of the root lattice A_k up to k = 3, then D_k, and E_k from 6 to 8."""
    gram = np.eye(size) - (np.eye(size, k=1) + np.eye(size, k=-1)) / 2
    if size > 3:  # The first node of the Dynkin diagram moves, to hang on the third or fourth.
        branch = 3 if 6 <= size <= 8 else 2
        gram[0, 1] = gram[1, 0] = 0
        gram[0, branch] = gram[branch, 0] = -0.5
    return np.linalg.cholesky(gram)


def _starts(slopes: np.ndarray, count: int) -> np.ndarray:
    """The torus's sides, rounded to vectors of a dense lattice that is turned at random."""
    random, size = np.random.default_rng(0), len(slopes)
    turns = np.linalg.qr(random.normal(size=(count, size, size)))[0]
    return np.rint(slopes[:, None] * turns @ np.linalg.inv(dense_basis(size)) / 1.02)


def _checkerboard(sides: np.ndarray) -> np.ndarray:
    """The steps of even sum on even polygons with a squared side of 1/2 or more. On equal radii this can tie."""
    corners = 2 * np.floor(pi / 2 / np.arcsin(np.minimum(pi / sides / 2**0.5, 1)))
    basis = np.eye(len(sides)) - np.eye(len(sides), k=-1)
    basis[0, 0] = 2
    return np.rint(corners[:, None] * np.linalg.inv(basis))


def group_on(weights: list[int], distance: float, work: int) -> Proposal:
    """The layer whose squared radii are in proportion to `weights`. No search does worse than polygons."""
    all_sides = 2 * pi * np.sqrt(np.array(weights) / sum(weights)) / distance
    turned = np.flatnonzero(all_sides >= min(LEAST_SIDE, all_sides.max()))
    sides, size = all_sides[turned], len(turned)
    slopes = np.where(sides >= pi, pi / np.arcsin(np.minimum(pi / sides, 1)), 2 * sides / pi)
    relations = np.diag(np.maximum(np.floor(slopes), 1))
    if size > 1:
        starts = np.concatenate([_starts(slopes, 1 + min(work // (20 * size**5), 500)), relations[None]])
        if sides.min() == sides.max():
            starts = np.concatenate([starts, _checkerboard(sides)[None]])
        heat = HEAT / np.prod(slopes) ** (1 / size)
        anneal = machine_code(annealing.anneal, "the search for groups on tori", annealing.HELPERS, error_model="numpy")
        anneal(relations, starts, sides, slopes, work // len(starts), heat, DRIFT)

    numerators, modulus = fmpz_mat(relations.astype(np.int64).tolist()).inv().numer_denom()
    generators = np.zeros((size, len(weights)), object)
    generators[:, turned] = [[int(entry) for entry in row] for row in numerators.tolist()]
    if modulus == 1:  # Nothing was found, but opposite points are always far enough apart.
        return Proposal(2, [[1] * len(weights)], whole_weights(weights))
    return Proposal(int(modulus), Lattice(int(modulus), generators.tolist()).generators(), whole_weights(weights))

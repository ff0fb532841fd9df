"""A large group that reaches the distance on a given torus."""

from collections.abc import Callable
from fractions import Fraction
from math import pi

import numpy as np
from flint import fmpz_mat

from ...checker.code.group import Lattice
from ...checker.errors import InputError
from ..running.compiling import machine_code
from ..running.parallel import all_cores, thread_map
from ..running.settings import Settings
from ..textbook.polygons import on_torus
from . import annealing
from .proposal import Proposal, whole_weights

LEAST_SIDE = 0.8  # A shorter circle, in units of the distance, is not worth turning.
HEAT, DRIFT = 0.05, 0.003
COARSE = 0.01  # Far below this distance, a group for a multiple of the distance is found, and then scaled down.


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


def _annealed(sides: np.ndarray, work: int) -> tuple[int, list[list[int]]]:
    """A modulus and generators for circles of these lengths. No search does worse than polygons."""
    size = len(sides)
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
    return int(modulus), [[int(entry) for entry in row] for row in numerators.tolist()]


def _opposite_points(weights: list[int], signs: int) -> Proposal:
    """They are always far enough apart."""
    return Proposal(2, [[1] * len(weights)], whole_weights(weights), signs)


def _layer(modulus: int, rotations: list[list[int]], weights: list[int], signs: int, square: float) -> Proposal:
    """The rotations, and the mirror image too if there is a sign line and the torus is high enough on it."""
    layer = Proposal(modulus, rotations, whole_weights(weights[: len(weights) - signs]))
    return layer.with_line(weights[-1], mirrored=4 * weights[-1] >= square * sum(weights)) if signs else layer


def group_on(weights: list[int], distance: float, work: int, signs: int = 0) -> Proposal:
    """By annealing, the layer whose squared radii are in proportion to `weights`. It has one sign line at most."""
    planes = len(weights) - signs
    finer = max(int(COARSE / distance * (1 - 1e-12)), 1)
    sides = 2 * pi * np.sqrt(np.array(weights[:planes]) / sum(weights)) / (distance * finer)
    turned = np.flatnonzero(sides >= (LEAST_SIDE if finer == 1 else pi))
    modulus, rows = _annealed(sides[turned], work) if len(turned) else (1, [])
    if modulus == 1:
        return _opposite_points(weights, signs)
    generators = np.zeros((len(turned), planes), object)
    generators[:, turned] = rows
    modulus *= finer  # The rows are a basis of the whole lattice, and |sin(x / f)| >= |sin x| / f.
    return _layer(modulus, Lattice(modulus, generators.tolist()).generators(), weights, signs, distance**2)


def textbook_group_on(weights: list[int], square: Fraction, signs: int = 0) -> Proposal:
    """The same with no search, from polygons and a linear code."""
    planes = weights[: len(weights) - signs]
    if 4 * sum(planes) < square * sum(weights):
        return _opposite_points(weights, signs)
    try:
        group = on_torus(planes, square * sum(weights) / sum(planes))
    except InputError:  # Polygons of several sizes need too large a modulus, so all get the size of the least.
        used = [int(weight > 0) for weight in planes]
        group = on_torus(used, square * sum(weights) / (sum(used) * min(filter(None, planes))))
    return _layer(group.modulus, [list(row) for row in group.generators], weights, signs, float(square))


def for_each(
    tori: list[list[int]], search: Callable[[list[int]], Proposal], task: str, settings: Settings
) -> list[Proposal]:
    """The search on a torus depends on nothing but that torus, so threads do not change the result."""
    layers = [search(tori[0])]  # This may compile, so it runs where Ctrl-C is heard.
    for layer in thread_map(search, tori[1:], settings.jobs or all_cores()):
        layers.append(layer)
        settings.report(task, len(layers), len(tori))
    return layers

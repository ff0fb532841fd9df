"""Commuting orthogonal matrices in any basis, brought to block form (the paper's Theorem 2.1).

This is recognition in floating point. What is certified afterwards is the group that was recognised.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil, floor, isqrt, lcm, pi

import numpy as np
from numpy.typing import ArrayLike

from ..checker.code.records import MAX_DIM
from ..checker.errors import InputError
from .group import real, whole

DOUBLE_TOLERANCE, MAX_TOLERANCE = 1e-12, 0.01
CHANCE = 0.02  # Orders q are recognised while q^2 times an angle's uncertainty, in turns, stays under this.


@dataclass(frozen=True)
class BlockForm:
    """Arguments for `evaluate`, and for each coordinate a unit vector of its plane or line in the given basis."""

    modulus: int
    generators: list[list[int]]
    signs: int
    axes: list[list[float]]
    tolerance: float


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator between two bounds."""
    if ceil(low) <= high:
        return Fraction(ceil(low))
    return floor(low) + 1 / _simplest(1 / (high - floor(low)), 1 / (low - floor(low)))


def _turn(eigenvalue: complex, tolerance: float, modulus: int | None, number: int) -> Fraction:
    turn, slack = Fraction(float(np.angle(eigenvalue)) / (2 * pi)), Fraction(tolerance / (2 * pi))
    largest = isqrt(int(CHANCE / slack))
    found = Fraction(round(turn * modulus), modulus) if modulus else _simplest(turn - slack, turn + slack)
    if modulus and abs(found - turn) > slack:
        raise InputError(f"matrix {number} turns a plane by {float(turn):.12g} of a circle, no multiple of 1/{modulus}")
    if not modulus and found.denominator > largest:
        raise InputError(
            f"matrix {number} has no finite order: it turns a plane by {abs(float(turn)):.12g} of a circle, and at "
            f"tolerance {tolerance:.1g} that is no fraction with a denominator up to {largest}; "
            "for a larger order give more digits, or the modulus"
        )
    return found % 1


def _common_eigenvectors(stack: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """The error, the vectors, and the eigenvalues by matrix, from the best of a few generic combinations."""
    attempts = []
    for seed in range(8):
        mixed = np.tensordot(np.random.default_rng(seed).normal(size=(len(stack), 2)) @ [1, 1j], stack, 1)
        vectors = np.linalg.eigh(mixed + mixed.conj().T)[1]
        images = stack @ vectors
        values = (vectors.conj() * images).sum(axis=1)
        attempts.append((float(np.abs(images - vectors * values[:, None]).max()), vectors, values))
    return min(attempts, key=lambda attempt: attempt[0])


def _checked(matrices: ArrayLike, tolerance: float) -> np.ndarray:
    try:
        stack = np.array(matrices).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise InputError("the matrices must hold real numbers and be all of one size") from None
    stack = stack[None] if stack.ndim == 2 else stack
    if stack.ndim != 3 or stack.shape[1] != stack.shape[2] or not 0 < min(stack.shape) <= max(stack.shape) <= MAX_DIM:
        raise InputError(
            f"there must be 1 to {MAX_DIM} square matrices of size 1 to {MAX_DIM}, not the shape {stack.shape}"
        )
    if not 1e-16 <= tolerance <= MAX_TOLERANCE:
        raise InputError(f"tolerance must be between 1e-16 and {MAX_TOLERANCE}, not {tolerance}")
    at = f"at tolerance {tolerance:.1g}"
    for number, matrix in enumerate(stack, 1):
        if not (np.abs(matrix) < 2).all():
            raise InputError(f"matrix {number} is not orthogonal: an entry is not between -1 and 1")
        if (defect := np.abs(matrix.T @ matrix - np.eye(len(matrix))).max()) > 2 * tolerance:
            raise InputError(f"matrix {number} is not orthogonal {at}: A^T A is off the identity by {defect:.2g}")
    for (i, first), (j, second) in combinations(enumerate(stack, 1), 2):
        if (defect := np.abs(first @ second - second @ first).max()) > 4 * tolerance:
            raise InputError(f"matrices {i} and {j} do not commute {at}: AB - BA has an entry of {defect:.2g}")
    return stack


def block_form(matrices: ArrayLike, tolerance: float = DOUBLE_TOLERANCE, modulus: int | None = None) -> BlockForm:
    """Recognise the group that the matrices generate. `tolerance` bounds the error of each matrix in norm.

    >>> form = block_form([[[0, 0, 1], [1, 0, 0], [0, 1, 0]]])
    >>> form.modulus, form.generators, form.signs
    (3, [[1, 0]], 1)
    """
    tolerance = real(tolerance, "tolerance")
    modulus = None if modulus is None else whole(modulus, "modulus", 2)
    stack = _checked(matrices, tolerance)
    if modulus is not None and modulus > CHANCE * 2 * pi / tolerance:
        raise InputError(f"at tolerance {tolerance:.1g} the angles of modulus {modulus} cannot be told apart")
    error, vectors, values = _common_eigenvectors(stack)
    if error > tolerance**0.5:
        raise InputError(f"the matrices have no common block form at tolerance {tolerance:.1g}")
    characters = [tuple(_turn(v, tolerance, modulus, i) for i, v in enumerate(column, 1)) for column in values.T]
    counts, planes, lines = Counter(characters), [], []
    for character in sorted(counts):
        space = vectors[:, [own == character for own in characters]]
        negative = tuple(-turn % 1 for turn in character)
        if counts[negative] != counts[character]:
            raise InputError(f"the matrices have no common block form at tolerance {tolerance:.1g}")
        if character < negative:
            planes += [(character, axis) for axis in (2**0.5 * space.real).T.tolist()]
        elif character == negative:
            basis = np.linalg.svd(np.hstack([space.real, space.imag]))[0][:, : counts[character]]
            lines += [(character, axis) for axis in basis.T.tolist()]
    modulus = modulus or max(2, lcm(*(turn.denominator for character in counts for turn in character)))
    generators = [[int(character[i] * modulus) for character, _ in planes + lines] for i in range(len(stack))]
    return BlockForm(modulus, generators, len(lines), [axis for _, axis in planes + lines], tolerance)

"""Huge groups from frames: k nearly orthogonal vectors of a dense lattice, whose determinant is exactly M.

A frame is an integer matrix C, with a row of coordinates for each vector. The group is the lattice modulo the
frame: the rows of C^-1, in turns. The more nearly orthogonal the frame, the less the torus distorts the lattice.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from math import exp, inf, log

import numpy as np
from flint import fmpz_mat

from ...groups.counting import small_primes
from ...groups.group import Group
from ..exact.nearby.turns import Array
from .candidate import Bench

Frame = list[list[int]]


def _rounded(basis: Array, diagonal: list[int], above: int) -> Frame:
    """A nearly orthogonal frame with this diagonal, `above` just over it, and zeros over that."""
    k = len(basis)
    frame, vectors = np.zeros((k, k)), np.zeros((k, k))
    for j in range(k):
        frame[j, j] = diagonal[j]
        frame[j, j + 1 : j + 2] = above
        fixed = frame[j] @ basis
        if j:  # What to add in the span of the first j basis vectors, and Babai's nearest plane for it.
            earlier = vectors[:j] / np.linalg.norm(vectors[:j], axis=1)[:, None]
            wanted = np.linalg.lstsq(earlier[:, :j], -earlier @ fixed)[0]
            for i in reversed(range(j)):
                frame[j, i] = np.rint(wanted[i] / basis[i, i])
                wanted -= frame[j, i] * basis[i, :j]
        vectors[j] = frame[j] @ basis
    rows = [[int(entry) for entry in row] for row in frame]
    for j in range(k):
        rows[j][j] = diagonal[j]
    return rows


def _log_diagonal(basis: Array, points: int) -> Array:
    """The logarithms of the diagonal of an orthogonal frame with equal lengths."""
    heights = np.log(basis.diagonal())
    return (log(points) + heights.sum()) / len(basis) - heights


def triangular_frame(basis: Array, points: int, noise: float, random: np.random.Generator) -> Frame:
    """A frame whose diagonal shares out the factors of `points`."""
    lacking, diagonal = _log_diagonal(basis, points), [1] * len(basis)
    lacking += random.normal(0, noise, len(basis))
    for prime in small_primes(points):
        j = int(lacking.argmax())
        diagonal[j] *= prime
        lacking[j] -= log(prime)
    return _rounded(basis, diagonal, 0)


def _least_changes(cofactors: list[int], shortfall: int, scale: int) -> list[int]:
    """Whole x with a small |x|^2 + ((shortfall - cofactors . x) / scale)^2, by lattice reduction."""
    size, unit = len(cofactors), 16 * scale
    rows = [[unit * (i == j) for j in range(size)] + [16 * cofactors[i], 0] for i in range(size)]
    rows.append([0] * size + [-16 * shortfall, 64 * (unit + abs(shortfall) + max(map(abs, cofactors)))])
    last = next(row for row in fmpz_mat(rows).lll().tolist() if row[-1])
    return [int(entry) // unit * (1 if last[-1] > 0 else -1) for entry in last[:size]]


def cyclic_frame(basis: Array, points: int, noise: float, random: np.random.Generator) -> Frame | None:
    """A frame with ones just over the diagonal, so that its group is cyclic, for any number of points.

    With entries of about w, the cofactors fall by w from each subdiagonal to the next, down to +-1 in the corner.
    So small changes on one subdiagonal after another steer the determinant to `points`.
    """
    k, diagonal, left = len(basis), [1] * len(basis), Fraction(points)
    logs = _log_diagonal(basis, points) + random.normal(0, noise, k)
    order = np.argsort(logs).tolist()
    for place, j in enumerate(order):
        excess = (logs[order[place:]].sum() - log(left.numerator) + log(left.denominator)) / (k - place)
        diagonal[j] = max(1, round(left) if place == k - 1 else round(exp(logs[j] - excess)))
        left /= diagonal[j]
    frame = fmpz_mat(_rounded(basis, diagonal, 1))
    for level in [0, *range(k)]:
        if (determinant := int(frame.det())) == points:
            break
        if determinant == 0:
            return None
        inverse = frame.inv()
        own, below = ([int(inverse[j, j + d] * determinant) for j in range(k - d)] for d in (level, level + 1))
        if below:
            # On the diagonal, the products of two changes weigh as much as the next level, so ask for less there.
            slack = int(points ** (1 / k / (k + 1))) if level == 0 else 1
            changes = _least_changes(own, points - determinant, slack * max(1, *map(abs, below)))
        else:
            changes = [(points - determinant) * own[0]]
        for j, change in enumerate(changes):
            frame[j + level, j] += change
    return [[int(entry) for entry in row] for row in frame.tolist()]


def defect(basis: Array, frame: Frame) -> float:
    """About the share of the distance that the frame's angles and unequal lengths lose."""
    vectors = np.array(frame, float) @ basis
    vectors /= np.abs(vectors).max()
    lengths = np.linalg.norm(vectors, axis=1)
    cosines = vectors @ vectors.T / np.outer(lengths, lengths) - np.eye(len(basis))
    return float(np.sqrt((cosines**2).sum() / len(basis)) / 1.5 + np.log(lengths).var() / 2)


def group_of(frame: Frame, points: int) -> Group:
    inverse, denominator = fmpz_mat(frame).inv().numer_denom()
    rows, modulus = [[int(entry) for entry in row] for row in inverse.tolist()], int(denominator)
    if modulus == points and (first := Group.of(modulus, rows[:1])).lattice.order == points:
        return first
    return Group.of(modulus, Group.of(modulus, rows).lattice.generators())


@dataclass
class FrameSearch:
    """Bisects a ladder of lattices for the densest that the checker can afford, then draws frames about that rung."""

    points: int
    grams: list[Array]
    cyclic: bool
    complete: Callable[[Group], Group]
    rung: int = -1
    defects: dict[int, float] = field(default_factory=dict)  # For each rung, the least of an affordable code.
    seen: list[Frame] = field(default_factory=list)

    def _draw(self, bench: Bench, rung: int, noise: float) -> None:
        basis, k = np.linalg.cholesky(self.grams[rung]), len(self.grams[rung])
        frame = (cyclic_frame if self.cyclic else triangular_frame)(basis, self.points, noise, bench.random)
        bench.work -= 5e4 * k + 1500 * k**2 + self.cyclic * (8e4 * k + k**4 * (30 + self.points.bit_length() / 4))
        if frame is None or frame in self.seen or (own := defect(basis, frame)) > 1.3 * self.defects.get(rung, inf):
            return
        self.seen.append(frame)
        best, refused = bench.best, bench.refused
        bench.offer(self.complete(group_of(frame, self.points)))
        if bench.refused == refused:
            self.defects[rung] = min(own, self.defects.get(rung, inf))
        if bench.best > best:
            self.rung = rung

    def run(self, bench: Bench) -> None:
        low, high = 0, 0 if self.seen else len(self.grams)
        while low < high and bench.best < bench.goal:
            middle, refused = (low + high) // 2, bench.refused
            self._draw(bench, middle, 0)
            low, high = (middle + 1, high) if bench.refused == refused else (low, middle)
        spread = min(0.3, 1e-6 + self.points ** (-0.4 / len(self.grams[0]))) if self.cyclic else 0.3
        while bench.open and self.rung >= 0 and self.defects[self.rung] > 1e-9:
            rung = self.rung + int(bench.random.choice([-1, 0, 0, 0, 1, 2]))
            self._draw(bench, min(max(rung, 0), len(self.grams) - 1), spread * bench.random.random())

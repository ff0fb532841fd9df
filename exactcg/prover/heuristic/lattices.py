"""Dense lattices as Gram matrices with minimum 1.

The constructions are those of Conway and Sloane, "Sphere Packings, Lattices and Groups", chapters 4 and 11.
"""

from functools import cache
from itertools import pairwise

import numpy as np
from flint import fmpz_mat

from ..exact.nearby.turns import Array

TIMES_OMEGA = (0, 2, 3, 1)  # The field of four elements is 0, 1, w, w^2 = 0, 1, 2, 3, and addition is exclusive or.
HEXACODE = ((1, 0, 0, 1, 2, 2), (0, 1, 0, 2, 1, 2), (0, 0, 1, 2, 2, 1))
SCRAMBLES = 40


def _hexacode() -> Array:
    """A basis of the hexacode over the field of two elements."""
    return np.array([*HEXACODE, *([TIMES_OMEGA[digit] for digit in word] for word in HEXACODE)])


def _triangular(rows: Array) -> Array:
    """A lower triangular basis of the lattice that the rows generate."""
    size = rows.shape[1]
    return np.array(fmpz_mat(rows[:, ::-1].tolist()).hnf().tolist()[:size], np.int64)[::-1, ::-1]


@cache
def leech() -> Array:
    """Leech's lattice with minimum 32. Its leading sections include D4, E8 and the lattice of Barnes and Wall."""
    place = np.arange(4)
    scores = [((place == 0) != (place == word[:, None])).ravel() for word in _hexacode()]
    pairs = [np.isin(np.arange(24) // 4, (0, column)) for column in range(1, 6)]
    odd = (np.arange(24) % 4 == 0) != (np.arange(24) < 4)
    unit = np.eye(24, dtype=np.int64)
    golay = np.array([*scores, *pairs, odd], np.int64)
    basis = _triangular(np.array([*2 * golay, *4 * (unit + unit[0]), 1 - 4 * unit[0]]))
    return basis @ basis.T


@cache
def coxeter_todd() -> Array:
    """K12 with minimum 8: the vectors of Eisenstein integers that are words of the hexacode modulo 2."""
    words = np.stack([_hexacode() & 1, _hexacode() >> 1], axis=2).reshape(6, 12)
    basis = _triangular(np.concatenate([words, 2 * np.eye(12, dtype=np.int64)]))
    return basis @ np.kron(np.eye(6, dtype=np.int64), [[2, -1], [-1, 2]]) @ basis.T


def _log_volume(gram: Array) -> float:
    return float(np.linalg.slogdet(gram)[1]) / 2


@cache
def coordinate_sections() -> list[Array]:
    """Entry m - 1 has dimension m. The axes are orthogonal vectors of the lattice, of index a power of two."""
    return [np.ones((1, 1)), *(leech()[:m, :m] / 32 for m in range(2, 25))]


@cache
def dense_sections() -> list[Array]:
    """Entry m - 1 has dimension m. It is the densest start of many reduced bases of E8, K12, BW16 and others."""
    best, random = list(coordinate_sections()), np.random.default_rng(0)
    for gram, least in ((leech()[:8, :8], 32), (coxeter_todd(), 8), (leech()[:16, :16], 32), (leech(), 32)):
        size = len(gram)
        for _ in range(SCRAMBLES):
            move = np.tril(random.integers(-1, 2, (size, size)), -1) + np.eye(size, dtype=np.int64)
            move = move[random.permutation(size)]
            gram = np.array(fmpz_mat((move @ gram @ move.T).tolist()).lll(rep="gram").tolist(), np.int64)
            for m in range(1, size + 1):
                if _log_volume(gram[:m, :m] / least) < _log_volume(best[m - 1]) + 1e-9:
                    best[m - 1] = gram[:m, :m] / least
    return best


def ladder(sections: list[Array], dim: int) -> list[Array]:
    """Orthogonal sums of sections in this dimension, from the cubic lattice up to the densest.

    Each rung is the densest sum whose parts have at most some dimension, and is clearly denser than the last.
    """
    volumes = [_log_volume(gram) for gram in sections]
    rungs: list[tuple[float, list[int]]] = []
    for largest in range(1, min(dim, len(sections)) + 1):
        sums: list[tuple[float, list[int]]] = [(0.0, [])]
        for total in range(1, dim + 1):
            sizes = range(1, min(total, largest) + 1)
            sums.append(min((sums[total - m][0] + volumes[m - 1], [*sums[total - m][1], m]) for m in sizes))
        if len(rungs) > 1 and sums[dim][0] > rungs[-2][0] - 0.02 * dim:
            rungs.pop()
        if not rungs or sums[dim][0] < rungs[-1][0] - 1e-9:
            rungs.append(sums[dim])
    grams = []
    for _, parts in rungs:
        grams.append(np.zeros((dim, dim)))
        for start, end in pairwise(np.cumsum([0, *parts])):
            grams[-1][start:end, start:end] = sections[end - start - 1]
    return grams

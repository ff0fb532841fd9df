"""The size and the least weight of a code, found with nothing from the package or from the hunt.

FLINT's Hermite form gives the size and the dual. The smaller of code and dual is listed, word by word, and from the
dual MacWilliams's identities give the code's weights.
"""

from math import prod

import numpy as np
import pytest
from flint import fmpz_mat, fmpz_poly
from numba import njit


@njit(inline="always")
def ones(x):
    x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    return (((x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)) * np.uint64(0x0101010101010101)) >> np.uint64(
        56
    )


@njit(cache=True)
def distances(left, right, fold, mask, below):
    """How many pairs are at each distance. Only the counts under `below` are whole."""
    counts = np.zeros(65, np.int64)
    for a in left:
        least = np.uint64(64)
        for i in range(len(right)):
            least = min(least, ones(((a ^ right[i]) | (a ^ right[i]) >> fold) & mask))
        if least < below:
            for b in right:
                counts[ones(((a ^ b) | (a ^ b) >> fold) & mask)] += 1
    return counts


def hermite(q, rows):
    length = len(rows[0])
    form = fmpz_mat([*rows, *(q * np.eye(length, dtype=int)).tolist()]).hnf()
    return np.array([[int(entry) for entry in row] for row in form.tolist()[:length]])


def weights(q, form, signs, below):
    """The distance of two words is the weight of their difference, and the Gray map keeps it."""
    length = len(form)
    halves = [np.zeros((1, length), dtype=np.int8), np.zeros((1, length), dtype=np.int8)]
    for place, row in enumerate(form.astype(np.int8)):
        halves.sort(key=len)
        halves[0] = np.vstack([(halves[0] + times * row) % q for times in range(q // form[place, place])])
    if q == 4:
        halves = [np.hstack([half >> 1, (half >> 1 ^ half & 1)[:, : length - signs]]) for half in halves]
    if q == 3:
        halves = [np.hstack([half >> 1, half & 1]) for half in halves]
    left, right = (half.astype(np.uint64) @ (1 << np.arange(half.shape[1], dtype=np.uint64)) for half in halves)
    fold, mask = (length, 2**length - 1) if q == 3 else (0, 2**64 - 1)
    return distances(left, right, np.uint64(fold), np.uint64(mask), np.uint64(below)).tolist()


def size_and_light_words(q, rows, distance, signs=0):
    """The number of words, and of those, 0 among them, that weigh less than the distance."""
    form = hermite(q, rows)
    size = prod(q // int(entry) for entry in form.diagonal())
    field, length = (2, 2 * len(form) - signs) if q == 4 else (q, len(form))
    if size**2 <= 16 * field**length:
        return size, sum(weights(q, form, signs, distance)[:distance])
    inverse = fmpz_mat(form.tolist()).inv().transpose() * q
    checks = np.array([[int(entry) % q for entry in row] for row in inverse.tolist()])
    checks[:, len(form) - signs :] *= 2
    counts = weights(q, hermite(q, checks.tolist()), signs, 65)[: length + 1]
    assert size * sum(counts) == field**length
    total = sum(
        count * fmpz_poly([1, -1]) ** weight * fmpz_poly([1, field - 1]) ** (length - weight)
        for weight, count in enumerate(counts)
    )
    light, rest = divmod(int(sum(total[weight] for weight in range(distance))), sum(counts))
    assert rest == 0
    return size, light


@pytest.fixture(scope="session")
def measure():
    return size_and_light_words

"""At a large distance: sparse layers, as in the kissing configurations of E_8 and of the Barnes-Wall lattices.

The coordinates are all planes or all sign lines. A layer has equal radii on its *support*, and 0 elsewhere. Supports
of v and w coordinates that share t have r . r' = t / sqrt(v w), which may be exactly 1 - D^2 / 2.
"""

from fractions import Fraction
from itertools import groupby, islice
from math import comb, isqrt

import numpy as np

from ..linear import largest_linear
from .cost import MOST_SECONDS, Means
from .groups import textbook_group_on
from .proposal import Choice, Proposal, whole_weights

METHOD = "linear codes on supports that share few coordinates"
LEAST_SQUARE = Fraction(1, 5)  # Below it, the tori with no radius of 0 hold far more.
MASKS_A_SECOND, TESTS_A_SECOND = 300_000, 100_000_000
TRIALS, SIZES, CHUNK, BLOCK = 3, 8, 1 << 12, 32
MOST_MASKS, SMALL = 1 << 24, 4


def _most_shared(first: int, second: int, square: Fraction) -> int:
    return isqrt(int((1 - square / 2) ** 2 * first * second))


def _can_meet(first: int, second: int, length: int, square: Fraction) -> bool:
    """Whether any two supports of these sizes fit together."""
    return first + second - length <= _most_shared(first, second, square)


def _listed(length: int, size: int, most: int) -> int:
    """On how many of the first coordinates the supports of this size number `most` or fewer."""
    return max(n for n in range(size, length + 1) if comb(n, size) <= most)


def _masks(length: int, size: int) -> np.ndarray:
    """The supports of this size as bits, rising."""
    by_size = [np.zeros(int(count == 0), np.uint64) for count in range(size + 1)]
    for j in range(length):
        for count in range(size, max(size - length + j, 0), -1):
            by_size[count] = np.concatenate([by_size[count], by_size[count - 1] | np.uint64(1 << j)])
    return by_size[size]


class _Supports:
    """It always keeps the first support that still fits, which finds many Steiner systems."""

    def __init__(self, square: Fraction, most: int, tests: float) -> None:
        self.square, self.most, self.tests = square, most, tests
        self.kept: list[int] = []

    @property
    def is_done(self) -> bool:
        return self.tests <= 0 or len(self.kept) == self.most

    def take(self, length: int, size: int) -> None:
        """From the supports of this size on the first `length` coordinates."""
        masks = np.zeros(0, np.uint64) if self.is_done else _masks(length, size)
        limits = np.array([_most_shared(size, other, self.square) for other in range(65)], np.uint8)
        for start in range(0, len(masks), CHUNK):
            if self.is_done:
                return
            free, kept = masks[start : start + CHUNK], np.array(self.kept[::-1], np.uint64)[:, None]
            for first in range(0, len(kept), BLOCK):  # The latest rule out the most.
                block = kept[first : first + BLOCK]
                self.tests -= 1000 + BLOCK * len(free)
                free = free[(np.bitwise_count(block & free) <= limits[np.bitwise_count(block)]).all(axis=0)]
                if not len(free):
                    break
            while len(free) and len(self.kept) < self.most:
                self.kept.append(int(free[0]))
                free = free[np.bitwise_count(free & free[0]) <= limits[size]]


def _place(mask: int, length: int) -> list[int]:
    """The permutation that takes the first coordinates to the support."""
    inside, outside = iter(range(length)), iter(range(mask.bit_count(), length))
    return [next(inside if mask >> j & 1 else outside) for j in range(length)]


def _layer(size: int, length: int, signs: int, square: Fraction) -> Proposal:
    weights = [1] * size + [0] * (length - size)
    if not signs:
        return textbook_group_on(weights, square)
    code = largest_linear(2, size, -(-square * size // 4))
    rows = code.rows() if code else [[1] * size]
    return Proposal(2, [[*row, *weights[size:]] for row in rows], whole_weights(weights), signs)


def sparse_layers(dim: int, signs: int, square: Fraction, means: Means) -> Choice:
    """`signs` is 0 or `dim`. A few sizes of support are tried first, with and without the torus of equal radii."""
    length = (dim + signs) // 2
    layers = {size: _layer(size, length, signs, square) for size in range(1, length + 1)}
    orders = {size: layer.order for size, layer in layers.items()}
    listed = {size: _listed(length, size, min(int(MASKS_A_SECOND * means.seconds), MOST_MASKS)) for size in layers}

    def promise(size: int) -> float:
        """By Johnson's bound, on the supports or on their complements."""
        used, apart = listed[size], size - _most_shared(size, size, square)
        weight = min(size, used - size)
        fixed = max(weight - apart + 1, 0)
        return orders[size] * min(comb(used, fixed) / comb(weight, fixed), means.tori)

    def chosen(start: list[int]) -> list[int]:
        tests = TESTS_A_SECOND * means.seconds / (5 * TRIALS)
        supports = _Supports(square, means.tori, tests)
        fitting = (size for size in ranked if _can_meet(size, start[0], length, square))
        for size in dict.fromkeys([*start, *islice(fitting, SIZES)]):
            supports.take(listed[size], size)
        supports.tests = tests / 2
        for size in range(min(SMALL, length), 0, -1):  # These often fill gaps, and are few.
            supports.take(listed[size], size)
        return supports.kept

    ranked = sorted(layers, key=promise, reverse=True)
    beside = [[length, size] for size in ranked if _can_meet(size, length, length, square)]
    starts = [*(beside[:TRIALS] or [[length]]), *([size] for size in ranked[:TRIALS])]
    kept = max(map(chosen, starts), key=lambda masks: sum(orders[mask.bit_count()] for mask in masks))
    sizes = groupby(kept, int.bit_count)
    code = [layers[size]._replace(places=[_place(mask, length) for mask in masks]) for size, masks in sizes]
    is_cut = len(kept) == means.tori or any(listed[mask.bit_count()] < length for mask in kept)
    return Choice(code, METHOD, leaves_tori=is_cut, wants_budget=is_cut and means.seconds < MOST_SECONDS)

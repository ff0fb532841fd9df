"""Mixtures and their averages, in the integers of Coq's check. This is plain Python that Numba can compile."""

from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb, fmpq

from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.sines import Integers

Array = Any
WHOLE = 1 << 50  # The weights of a mixture add up to this.
NUMBERS = 1 << 12  # A term is written as NUMBERS * weight + number.
UNIT = 1 << 54  # Averages are counted in multiples of 1 / UNIT.


@lru_cache(maxsize=2)
def cosine_table(points: int, factor: int) -> Integers:
    """Entry k is at most Coq's bound on 2 UNIT (2 + factor cos(2 pi k / M)), which may be one under the floor.

    >>> (cosine_table(4, -2) / (2 * UNIT)).tolist()
    [0.0, 2.0, 4.0, 2.0]
    """
    with precision(128):
        balls = [2 * UNIT * (2 + factor * arb.cos_pi_fmpq(fmpq(2 * k, points))) for k in range(points)]
        return np.array([max(int(ball.lower().fmpq().floor()) - 1, 0) for ball in balls], np.int64)


def whole_weights(shares: Array) -> Array:
    """Weights in about these proportions that add up to WHOLE.

    >>> whole_weights(np.array([3.0, 0.0, 1.0])).tolist() == [3 * WHOLE // 4, 0, WHOLE // 4]
    True
    """
    weights, scale = np.zeros(len(shares), np.int64), WHOLE / shares.sum()
    heaviest, rest = 0, WHOLE
    for i in range(len(shares)):
        weights[i] = int(shares[i] * scale + 0.5)
        rest -= weights[i]
        heaviest = i if weights[i] > weights[heaviest] else heaviest
    weights[heaviest] += rest
    return weights


def product(weight: Any, entry: Any) -> Any:
    """One term of an average: weight * entry // (2 WHOLE), for an entry up to 2^57, without leaving 64 bits.

    >>> product(WHOLE - 1, 3**35) == (WHOLE - 1) * 3**35 // (2 * WHOLE)
    True
    """
    weight_high, weight_low = weight >> 25, weight & ((1 << 25) - 1)
    entry_high, entry_low = entry >> 26, entry & ((1 << 26) - 1)
    middle = weight_high * entry_low + 2 * weight_low * entry_high + (weight_low * entry_low >> 25)
    return weight_high * entry_high + (middle >> 26)


def written(numbers: Integers, weights: Integers) -> list[int]:
    """A mixture as Coq reads it: the number of terms, and then each as one integer."""
    terms = (NUMBERS * weights + numbers)[weights > 0]
    return [len(terms), *terms.tolist()]

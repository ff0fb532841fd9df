"""Fixed-point bounds on s(b) = 4 sin^2(pi b / modulus) (soundness.md, section 3)."""

from functools import lru_cache
from math import isqrt

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

Integers = NDArray[np.int64]
SCALE, MAX_TABLE = 1 << 36, 1 << 24


@lru_cache(maxsize=2)
def sine_table(modulus: int, *, upper: bool) -> Integers:
    """Entry b is at least (if `upper`) or at most SCALE * s(b), and lies between 0 and 4 * SCALE."""

    def fixed(ball: arb) -> int:
        edge = (ball * 2**30).upper().ceil() if upper else (ball * 2**30).lower().floor()
        return min(max(int(edge.unique_fmpz()), 0), 2**30)

    def sin_cos(steps: range) -> Integers:
        return np.array([[fixed(x) for x in arb.sin_cos_pi_fmpq(fmpq(b, modulus))] for b in steps], np.int64).T

    def shift(values: Integers, bits: int) -> Integers:
        return -(-values >> bits) if upper else values >> bits

    half, stride = modulus // 2 + 1, isqrt(modulus // 2) + 1
    (sin_a, cos_a), (sin_b, cos_b) = sin_cos(range(0, half, stride)), sin_cos(range(stride))
    sine = shift(np.outer(sin_a, cos_b) + np.outer(cos_a, sin_b), 30).ravel()[:half]
    squares = shift(np.minimum(sine, 2**30) ** 2, 22)
    table = np.concatenate([squares, squares[modulus - half : 0 : -1]])
    table.flags.writeable = False
    return table

"""Fixed-point bounds on s(b) = 4 sin^2(pi b / N) (arithmetic.md, section 2)."""

from functools import lru_cache
from math import isqrt

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from .precision import DOUBLE, precision

Integers = NDArray[np.int64]
SCALE = 1 << 36  # S in the proof.
UNIT = 1 << 30  # Sines and cosines are held in multiples of 1 / UNIT.
MAX_TABLE = 1 << 24


def _fixed(ball: arb, upper: bool) -> int:
    """A bound on UNIT * x, for a number x in the ball that is known to lie in [0, 1]."""
    scaled = ball * UNIT
    edge = scaled.upper().ceil() if upper else scaled.lower().floor()
    return min(max(int(edge.unique_fmpz()), 0), UNIT)


def _sines_and_cosines(steps: range, modulus: int, upper: bool) -> tuple[Integers, Integers]:
    """Bounds on UNIT * sin(pi b / N) and UNIT * cos(pi b / N), for steps 0 <= b <= N / 2."""
    with precision(DOUBLE):
        balls = [arb.sin_cos_pi_fmpq(fmpq(b, modulus)) for b in steps]
        sines = [_fixed(sine, upper) for sine, _ in balls]
        cosines = [_fixed(cosine, upper) for _, cosine in balls]
    return np.array(sines, np.int64), np.array(cosines, np.int64)


def _divide(values: Integers, divisor: int, upper: bool) -> Integers:
    """The quotients, rounded up if `upper` and else down."""
    return -(-values // divisor) if upper else values // divisor


@lru_cache(maxsize=3)
def sine_table(modulus: int, *, upper: bool) -> Integers:
    """Entry b is at least (if `upper`) or at most SCALE * s(b), and lies in [0, 4 * SCALE]."""
    half = modulus // 2 + 1  # The number of steps 0 <= b <= N / 2.
    stride = isqrt(modulus // 2) + 1
    sin_u, cos_u = _sines_and_cosines(range(0, half, stride), modulus, upper)
    sin_v, cos_v = _sines_and_cosines(range(stride), modulus, upper)

    # The addition formula. Row after row, the pairs (u, v) give b = u + v = 0, 1, 2, ...
    sums = (np.outer(sin_u, cos_v) + np.outer(cos_u, sin_v)).ravel()[:half]
    sines = np.minimum(_divide(sums, UNIT, upper), UNIT)
    first_half = _divide(sines**2, UNIT**2 // (4 * SCALE), upper)

    second_half = first_half[modulus - half : 0 : -1]  # s(b) = s(N - b).
    table = np.concatenate([first_half, second_half])
    table.flags.writeable = False
    return table

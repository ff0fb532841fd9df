"""Whole-number arithmetic on arrays, a block at a time."""

import numpy as np

from .sines import Integers

BLOCK = 1 << 15


def digits(numbers: Integers, radices: list[int]) -> Integers:
    """Each number in digits of these radices, the leading one first, along a new first axis."""
    result = np.empty((len(radices), *numbers.shape), np.int64)
    rest = numbers
    for place in reversed(range(1, len(radices))):
        quotient = rest // radices[place]
        result[place] = rest - quotient * radices[place]
        rest = quotient
    result[:1] = rest  # The leading digit, unless there are no radices.
    return result


def remainders(numbers: Integers, modulus: int) -> Integers:
    """`numbers % modulus`, in the way that NumPy does fastest."""
    return numbers - numbers // modulus * modulus

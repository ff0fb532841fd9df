"""Words packed in 64 bits, and their arithmetic in machine code.

A binary word has a bit for each entry. Otherwise entry i has the bits i and 32 + i: over GF(3) they mark a 1 and a 2,
and over Z4 they are its low and its high bit.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numba import njit, types
from numba.extending import intrinsic
from numpy.typing import NDArray

from exactcg.prover.linear.matrices import Matrix

Words = NDArray[np.int64]
LOW = 2**32 - 1


def number(entries: Iterable[int], base: int) -> int:
    """The number with these digits, the lowest first."""
    return sum(int(entry) * base**place for place, entry in enumerate(entries))


def pack(q: int, rows: Matrix) -> Words:
    places = np.arange(rows.shape[-1])
    return ((rows % q & 1) << places | (rows % q >> 1) << places + 32).sum(axis=-1)


def unpack(q: int, words: Words, length: int) -> Matrix:
    bits = words[..., None] >> np.arange(64) & 1
    return bits[..., :length] if q == 2 else bits[..., :length] + 2 * bits[..., 32 : 32 + length]


@intrinsic
def ones(context: Any, word: Any) -> Any:
    """The number of bits that are set."""
    return types.int64(types.int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


@njit(cache=True)
def support(q: int, word: int) -> int:
    return word if q == 2 else (word | word >> 32) & LOW


@njit(cache=True)
def first(bits: int) -> int:
    """The place of the lowest bit that is set."""
    return ones(~bits & (bits - 1))


@njit(cache=True)
def entry(q: int, word: int, place: int) -> int:
    return word >> place & 1 if q == 2 else (word >> place & 1) + 2 * (word >> place + 32 & 1)


@njit(cache=True)
def times(q: int, factor: int, word: int) -> int:
    """The factor is from 0 to q - 1."""
    if q == 3 and factor == 2:
        return word << 32 | word >> 32 & LOW
    if q == 4:
        return word * (factor & 1) ^ (word << 32) * (factor >> 1)
    return word * factor


@njit(cache=True)
def add(q: int, a: int, b: int) -> int:
    if q == 2:
        return a ^ b
    if q == 4:
        return a ^ b ^ (a & b) << 32
    differ = (a | times(3, 2, b)) ^ (b | times(3, 2, a))
    return times(3, 2, a | b) ^ differ


@njit(cache=True)
def cleared(q: int, word: int, row: int, pivot: int) -> int:
    """The word, less the multiple of the row that makes it 0 at the pivot. The row has 1 there."""
    if q == 2:
        return word ^ row & -(word >> pivot & 1)
    return add(3, word, times(3, (3 - entry(3, word, pivot)) % 3, row))


@njit(cache=True)
def eliminate(q: int, rows: Words, row: int, pivot: int) -> None:
    """Make this row 1 at the pivot, where it is not 0, and the others 0."""
    chosen = times(q, entry(q, rows[row], pivot), rows[row])
    for other in range(len(rows)):
        rows[other] = cleared(q, rows[other], chosen, pivot)
    rows[row] = chosen


@njit(cache=True)
def reseed(seed: int) -> None:
    """Compiled code has a random generator of its own."""
    np.random.seed(seed)


@njit(cache=True)
def image(q: int, word: int, images: Words) -> int:
    """The word under a linear map, given by the image of each bit."""
    total = 0
    while word:
        total = add(q, total, images[first(word)])
        word &= word - 1
    return total


@njit(cache=True)
def lee(word: int, planes: int) -> int:
    """The weight of a word over Z4, in which the entries after the first `planes` are signs."""
    high = word >> 32 & LOW
    return ones(high) + ones((high ^ word) & (1 << planes) - 1)

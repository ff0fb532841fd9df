"""Integer witnesses, checked for a whole block of candidates (sweep.md, section 3)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arithmetic.arrays import digits, remainders
from ..arithmetic.sines import MAX_TABLE, Integers, sine_table
from ..errors import require
from .blocks import Block
from .candidates import digits_of

MAX_WEIGHT = (1 << 16) - 1

Supplier = Callable[[Block], Sequence[ArrayLike]]
"""Untrusted. It offers the three arrays of `Witnesses`."""


class Witnesses(NamedTuple):
    """One witness for each candidate of a block, laid end to end."""

    sizes: Integers  # The number of elements in each. A size of 0 leaves the candidate open.
    elements: Integers  # Each by its number from 1 to M - 1 (Lemma 1).
    weights: Integers


class Receipt(NamedTuple):
    """What was proved of one block."""

    candidates: int
    ceiling: int  # No candidate of the block, except the open ones, has SCALE * d^2 above this.
    worst: Block | None  # A candidate whose witness proves no more than that.
    open: Block | None


def own_copy(array: ArrayLike) -> Integers:
    """A copy in 64-bit integers. NumPy refuses a cast that could change a value."""
    return np.asarray(array).astype(np.int64, casting="safe")


def all_between(least: int, numbers: Integers, most: int) -> bool:
    return bool(((least <= numbers) & (numbers <= most)).all())


def _check_ranges(block: Block, witnesses: Witnesses) -> None:
    sizes, elements, weights = witnesses
    points = block.shape.problem.points
    coordinates = len(block.shape.indices)
    require(sizes.shape == (block.size,), "a block has not one witness for each candidate")
    require(
        all_between(0, sizes, coordinates), "a witness has more elements than there are coordinates"
    )
    require(
        elements.shape == weights.shape == (sizes.sum(),),
        "a block has missing or extra elements or weights",
    )
    require(
        all_between(1, elements, points - 1),
        "a witness uses the identity, or no element of the group",
    )
    require(all_between(1, weights, MAX_WEIGHT), f"a weight is not between 1 and {MAX_WEIGHT}")
    require(
        points <= MAX_TABLE or not sizes.any(),
        f"above {MAX_TABLE} points, every witness must be exact",
    )


def bound_of(block: Block, candidate: int, elements: list[int], weights: list[int]) -> int:
    """Lemma 1 in code.md, for one candidate: a whole number that is at least SCALE * max_j t_j."""
    points = block.shape.problem.points
    table = sine_table(points, upper=True)
    totals = []
    for column in block.matrices[..., candidate].T.tolist():
        total = 0
        for element, weight in zip(elements, weights, strict=True):
            c = digits_of(element, block.shape.radices)
            b = sum(digit * entry for digit, entry in zip(c, column, strict=True))
            total += weight * int(table[b % points])
        totals.append(total)
    return -(-max(totals) // sum(weights))  # The quotient, rounded up.


def bounds_of(block: Block, witnesses: Witnesses) -> Integers:
    """`bound_of` for every candidate at once, and 0 for the open ones."""
    points = block.shape.problem.points
    starts = np.cumsum(witnesses.sizes) - witnesses.sizes
    bounds = np.zeros(block.size, np.int64)
    for size in range(1, witnesses.sizes.max(initial=0) + 1):
        # The axes are g for the generator, e for the element of a witness, c for the candidate.
        chosen = np.flatnonzero(witnesses.sizes == size)
        slots = starts.take(chosen) + np.arange(size)[:, None]
        weights = witnesses.weights.take(slots)
        element_digits = digits(witnesses.elements.take(slots), block.shape.radices)
        highest = np.zeros(len(chosen), np.int64)
        for j in range(len(block.shape.indices)):
            column = block.matrices[:, j].take(chosen, axis=1)
            b = np.einsum("gec,gc->ec", element_digits, column)  # The sum over g.
            s = sine_table(points, upper=True).take(remainders(b, points))
            total = np.einsum("ec,ec->c", s, weights)  # The sum over e.
            highest = np.maximum(highest, total)
        bounds[chosen] = -(-highest // weights.sum(axis=0))  # The quotients, rounded up.
    return bounds


def check_block(block: Block, supply: Supplier) -> Receipt:
    """Ask for witnesses, and record what they prove."""
    block.matrices.flags.writeable = False
    witnesses = Witnesses(*map(own_copy, supply(block)))
    _check_ranges(block, witnesses)
    bounds = bounds_of(block, witnesses)

    is_open = witnesses.sizes == 0
    still_open = Block(block.shape, block.matrices[..., is_open]) if is_open.any() else None
    worst = None if is_open.all() else Block(block.shape, block.matrices[..., [bounds.argmax()]])
    return Receipt(block.size, int(bounds.max(initial=0)), worst, still_open)

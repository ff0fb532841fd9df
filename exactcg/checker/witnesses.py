"""The integer tier: witnesses for whole blocks of candidates (soundness.md, section 5)."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from .candidates import Problem, Shape, Step, digits, plan
from .errors import require
from .sines import MAX_TABLE, Integers, sine_table

MAX_WEIGHT = (1 << 16) - 1


class Block(NamedTuple):
    shape: Shape
    matrices: Integers  # [generator, coordinate, candidate]

    @property
    def size(self) -> int:
        return self.matrices.shape[2]

    def generators(self, candidate: int) -> list[list[int]]:
        """One candidate as users write it, sign lines last."""
        return np.roll(self.matrices[..., candidate], -self.shape.signs, axis=1).tolist()


Supplier = Callable[[Block], tuple[Any, Any, Any]]
"""Untrusted. Gives the size of each candidate's witness (0 leaves it open), then all elements, then all weights."""


class Receipt(NamedTuple):
    number: int
    candidates: int
    ceiling: int  # No candidate of the block, except the open ones, has SCALE * d^2 above this.
    worst: Block | None  # A candidate whose witness proves no more than that.
    open: Block | None


def check_block(block: Block, supply: Supplier, number: int = 0) -> Receipt:
    shape, matrices = block
    points, (_, length, count) = shape.problem.points, matrices.shape
    matrices.flags.writeable = False
    sizes, elements, weights = (np.asarray(part).astype(np.int64, casting="safe") for part in supply(block))
    require(sizes.shape == (count,), "a block has not one witness for each candidate")
    require(((sizes >= 0) & (sizes <= length)).all(), "a witness has more elements than there are coordinates")
    require(elements.shape == weights.shape == (sizes.sum(),), "a block has missing or extra elements or weights")
    require(((elements > 0) & (elements < points)).all(), "a witness uses the identity, or no element of the group")
    require(((weights > 0) & (weights <= MAX_WEIGHT)).all(), f"a weight is not between 1 and {MAX_WEIGHT}")
    require(points <= MAX_TABLE or not sizes.any(), f"above {MAX_TABLE} points, every witness must be exact")
    starts, bounds = np.cumsum(sizes) - sizes, np.zeros(count, np.int64)
    for size in range(1, sizes.max(initial=0) + 1):
        chosen = np.flatnonzero(sizes == size)
        slots = starts.take(chosen) + np.arange(size)[:, None]
        w, coefficients = weights.take(slots), digits(elements.take(slots), shape.radices)
        highest = np.zeros(len(chosen), np.int64)
        for j in range(length):
            b = np.einsum("gec,gc->ec", coefficients, matrices[:, j].take(chosen, axis=1))
            s = sine_table(points, upper=True).take(b - b // points * points)
            highest = np.maximum(highest, np.einsum("ec,ec->c", s, w))
        bounds[chosen] = -(-highest // w.sum(axis=0))
    worst = Block(shape, matrices[..., [bounds.argmax()]]) if sizes.any() else None
    still_open = None if sizes.all() else Block(shape, matrices[..., sizes == 0])
    return Receipt(number, count, int(bounds.max(initial=0)), worst, still_open)


def _check_step(supply: Supplier, task: tuple[int, tuple[Shape, Step] | None]) -> Receipt | int:
    number, work = task
    return number if work is None else check_block(Block(work[0], work[1]()[0]), supply, number)


@dataclass
class Ledger:
    """Invariant: each candidate of the first `blocks` blocks is open, or has SCALE * d^2 <= ceiling."""

    problem: Problem
    blocks: int = 0
    candidates: int = 0
    ceiling: int = 0
    worst: Block | None = None
    open: list[Block] = field(default_factory=list)
    complete: bool = False

    @property
    def left_open(self) -> int:
        return sum(block.size for block in self.open)

    def _enter(self, receipt: Receipt) -> None:
        if receipt.ceiling > self.ceiling:
            self.ceiling, self.worst = receipt.ceiling, receipt.worst
        self.open += [receipt.open] if receipt.open else []

    def sweep(self, supply: Supplier, run: Callable[..., Iterable[Any]] = map) -> Iterator[None]:
        """Check the remaining blocks, pausing after each. `run` is `map` or a parallel stand-in for it."""
        first = self.blocks
        tasks = (task for task in enumerate(chain(plan(self.problem), [None])) if task[0] >= first)
        for result in run(partial(_check_step, supply), tasks):
            require((result if isinstance(result, int) else result.number) == self.blocks, "a block was skipped")
            if isinstance(result, int):
                self.complete = True
            else:
                self._enter(result)
                self.blocks, self.candidates = self.blocks + 1, self.candidates + result.candidates
                yield

    def retry(self, supply: Supplier) -> None:
        """Ask again for witnesses of the open candidates."""
        receipts, self.open = [check_block(block, supply) for block in self.open], []
        for receipt in receipts:
            self._enter(receipt)

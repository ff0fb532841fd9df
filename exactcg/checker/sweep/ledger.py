"""The account of which candidates have been checked (sweep.md, section 4)."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from ..errors import require
from .blocks import Block, Step, plan
from .candidates import Problem, Shape, Split
from .witnesses import Receipt, Supplier, check_block

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Run = Callable[..., Iterable[Any]]
"""`map`, or a stand-in for it that uses threads or other machines."""


def _numbered(work: Callable[[Task], Outcome], task: tuple[int, Task | None]) -> tuple[int, Any]:
    number, content = task
    return number, None if content is None else work(content)


def in_turn(
    work: Callable[[Task], Outcome], tasks: Iterable[Task], done: int, run: Run
) -> Iterator[Outcome | None]:
    """The outcome of each task after the first `done`, in order, and then None for the end.

    Each travels with its number, so a `run` that skips or repeats one is found out.
    A `run` that stops early never delivers the None.
    """
    tasks_and_marker = chain(tasks, [None])
    remaining = islice(enumerate(tasks_and_marker), done, None)
    outcomes = run(partial(_numbered, work), remaining)
    for expected, (number, outcome) in enumerate(outcomes, start=done):
        require(number == expected, "a block was skipped")
        yield outcome


def _check_step(supply: Supplier, task: tuple[Shape, Step]) -> Receipt:
    shape, step = task
    return check_block(Block(shape, step().matrices), supply)


@dataclass
class Ledger:
    """Invariant: a candidate of the first `blocks` blocks is open, or has S d^2 <= ceiling."""

    problem: Problem
    blocks: int = 0
    candidates: int = 0
    ceiling: int = 0
    worst: Block | None = None
    open: list[Block] = field(default_factory=list)
    complete: bool = False  # Whether those are all the blocks.
    split: Split | None = None  # If given, the blocks are those of this split alone.

    @property
    def left_open(self) -> int:
        return sum(block.size for block in self.open)

    def _enter(self, receipt: Receipt) -> None:
        if receipt.ceiling > self.ceiling:
            self.ceiling = receipt.ceiling
            self.worst = receipt.worst
        if receipt.open is not None:
            self.open.append(receipt.open)

    def sweep(self, supply: Supplier, run: Run = map) -> Iterator[None]:
        """Check the remaining blocks, pausing after each."""
        steps = plan(self.problem, self.split)
        for receipt in in_turn(partial(_check_step, supply), steps, self.blocks, run):
            if receipt is None:
                self.complete = True
            else:
                self._enter(receipt)
                self.blocks += 1
                self.candidates += receipt.candidates
                yield

    def retry(self, supply: Supplier) -> None:
        """Ask again for witnesses of the open candidates."""
        receipts = [check_block(block, supply) for block in self.open]
        self.open = []
        for receipt in receipts:
            self._enter(receipt)

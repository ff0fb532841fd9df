"""The account of which frames have been checked (frames.md, section 10)."""

from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from flint import fmpq

from ..code.group import Lattice
from ..errors import require
from ..sweep.ledger import Run, in_turn
from .listing import FrameBlock, Groups, kernels, of_family, plan, second_layers
from .scope import Scope
from .witnesses import OneGroup, Supplier, WholeWitness, one_of, shows_below, unsettled

GROUPS_AT_ONCE = 1 << 14


class Receipt(NamedTuple):
    frames: int
    open: list[OneGroup]


def _unsettled_of_family(scope: Scope, groups: Groups, supply: Supplier) -> Groups:
    return unsettled(of_family(groups, scope.family), supply, scope.threshold)


def _each(groups: Groups) -> list[OneGroup]:
    return [one_of(groups, number) for number in range(len(groups.orders))]


def _with_idle_line(group: OneGroup) -> OneGroup:
    return OneGroup(group.order, 1, [[*generator, 0] for generator in group.generators])


def check_block(scope: Scope, supply: Supplier, block: FrameBlock) -> Receipt:
    """The groups of this block's frames that no witness shows to be below the threshold."""
    listed = kernels(block)
    still_open = []
    for start in range(0, len(listed.orders), GROUPS_AT_ONCE):
        some = listed.take(slice(start, start + GROUPS_AT_ONCE))
        open_kernels = _unsettled_of_family(scope, some, supply)
        if block.split.signs == 0:
            still_open += _each(open_kernels)
        elif block.split.rank == 0:
            still_open += map(_with_idle_line, _each(open_kernels))
        elif len(open_kernels.orders) > 0:
            for layered in second_layers(open_kernels):
                still_open += _each(_unsettled_of_family(scope, layered, supply))
    return Receipt(len(listed.orders), still_open)


@dataclass
class FrameLedger:
    """Invariant: a group of the first `blocks` blocks is open, or has d^2 < level at all radii."""

    scope: Scope
    level: fmpq = field(init=False)  # The scope's threshold, until `retry` raises it.
    blocks: int = 0
    frames: int = 0
    open: list[OneGroup] = field(default_factory=list)
    complete: bool = False  # Whether those are all the blocks.

    def __post_init__(self) -> None:
        self.level = self.scope.threshold

    def _enter(self, group: OneGroup) -> None:
        """Keep the group by its Hermite basis, so that it is kept once."""
        hermite_form = group._replace(
            generators=Lattice(group.order, group.generators).generators()
        )
        if hermite_form not in self.open:
            self.open.append(hermite_form)

    def sweep(self, supply: Supplier, run: Run = map) -> Iterator[None]:
        """Check the remaining blocks, pausing after each."""
        work = partial(check_block, self.scope, supply)
        for receipt in in_turn(work, plan(self.scope), self.blocks, run):
            if receipt is None:
                self.complete = True
            else:
                for group in receipt.open:
                    self._enter(group)
                self.blocks += 1
                self.frames += receipt.frames
                yield

    def retry(
        self, level: fmpq, supply: Callable[[list[OneGroup]], Iterable[WholeWitness]]
    ) -> None:
        """Ask again for witnesses of the open groups, now against a level that is no lower."""
        require(level >= self.level, "a ledger's level cannot be lowered")
        self.level = level
        witnesses = supply(deepcopy(self.open))  # The supplier cannot change the ledger's groups.
        pairs = zip(self.open, witnesses, strict=True)
        self.open = [group for group, witness in pairs if not shows_below(group, witness, level)]

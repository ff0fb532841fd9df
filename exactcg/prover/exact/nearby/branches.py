"""Near elements, by the checker's own tree."""

from contextlib import suppress
from math import inf

import numpy as np
from flint import fmpq

from ....checker.arithmetic.meter import Meter
from ....checker.code.group import Lattice
from ....checker.code.near import branching_limit
from ....checker.code.tree import Search, Tree, usual_work
from ....checker.errors import BudgetError
from .turns import Array, Near, chords

OVERRUN, GLANCE = 2, 1 / 16  # The shares of the limit that a tree gets if it looks small enough, and if not.
UNDER_TIES = 0.98  # The estimate is too coarse to see that a reach lies just under many ties.


class Branches:
    """For a group that has a `branching_limit`."""

    def __init__(self, lattice: Lattice) -> None:
        self.tree, self.most_work = Tree(lattice, Meter()), branching_limit(lattice)

    def _searches(self, y: Array, reach: float) -> list[Search]:
        self.tree.meter = Meter()
        shares = [fmpq(*(weight * (1 - 1e-12)).as_integer_ratio()) for weight in y.tolist()]
        return self.tree.searches(shares, fmpq(*reach.as_integer_ratio()))

    def work(self, y: Array, reach: float) -> float:
        """The checker's own estimate, in the units of its meter."""
        with suppress(BudgetError):
            return usual_work(self._searches(y, reach))
        return inf

    def within(self, y: Array, reach: float, limit: int) -> Near:
        """The elements with d^2 at most `reach`, or the `limit` nearest of those that are met first."""
        share = OVERRUN if self.work(y, UNDER_TIES * reach) <= self.most_work else GLANCE
        blocks, complete = [np.zeros((0, len(y)), np.int64)], False
        with suppress(BudgetError):
            searches = self._searches(y, reach)
            self.tree.meter = Meter(share * self.most_work)
            for block in self.tree.leaves(searches):
                blocks.append(block[chords(block / self.tree.turns) @ y <= reach])
                if sum(map(len, blocks)) > 4 * limit:
                    break
            else:
                complete = True
        # Ties in their sorted order would be much alike.
        leaves = np.random.default_rng(0).permutation(np.unique(np.concatenate(blocks), axis=0))
        rows = chords(leaves / self.tree.turns)
        kept = np.argsort(np.round(rows @ y / reach, 13), kind="stable")[:limit]
        is_all = complete and len(leaves) <= limit
        return Near(rows[kept], lambda: [self.tree.lifted(leaf) for leaf in leaves[kept].tolist()], is_all)

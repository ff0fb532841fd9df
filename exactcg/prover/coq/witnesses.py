"""A supply of witnesses for the nodes of one group: the compiled loops, and high precision where they fail."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import chain
from math import floor
from typing import Any

import numpy as np
from flint import arb

from ...checker.arithmetic.compiler import called_by
from ...checker.arithmetic.precision import precision
from ...checker.errors import InternalError
from ...checker.sieve.characters import Characters, Shorts
from ..exact.nearby.turns import float_sines
from ..exact.simplex import maximise
from ..running.compiling import machine_code
from .game import Tables, payoffs
from .mixtures import UNIT, Array, cosine_table, written
from .pool import add_closing_witness, add_witness, admit, enlarged, new_pool
from .walk import settle


@cache
def _compiled(function: Callable[..., Any]) -> Any:
    return machine_code(function, "the witnesses for Coq", called_by(function), error_model="numpy")


def _precise_shares(rows: Array) -> Array:
    shares = np.zeros(rows.shape[1])
    with precision(192):
        basic, _ = maximise([[arb(entry) for entry in column] for column in rows.T.tolist()], [1] * len(shares))
    for element, share in basic.items():
        shares[element] = max(float(share), 0.0)
    return shares


class Witnesses:
    """It holds the pool of one node at a time."""

    def __init__(self, characters: Characters, phases: Shorts, dim: int, high: str) -> None:
        square, points, names = Fraction(high) ** 2, characters.points, characters.names
        self.characters, self.high = characters, high
        self.tables = Tables(
            dim=dim,
            costs=characters.costs,
            phases=phases[np.ix_(names, names)],
            chords=float_sines(points) / float(square),
            gains=cosine_table(points, 1),
            level=floor(UNIT * (3 - square / 2)) + 1,
        )
        self.pool = new_pool(16, characters.count)
        self.path, self.heavy = np.zeros(dim, np.int64), 0

    def _add(self, length: int) -> None:
        """A witness for so much of the path."""
        if self.pool.size[0] == len(self.pool.slacks):
            self.pool = enlarged(self.pool)
        tables, pool, path = self.tables, self.pool, self.path[:length]
        if _compiled(add_witness)(tables, pool, path, self.heavy):
            return
        if not admit(tables, pool, path, self.heavy, 0, _precise_shares(payoffs(tables, path, self.heavy, 1.0, 0))):
            group, names = self.characters.group.orders[::-1], self.characters.names[path].tolist()
            raise InternalError(f"no witness keeps the characters {names} of the group {group} under {self.high}")

    def _polytope_shares(self, heavy: tuple[int, ...]) -> Array | None:
        """The witness that closes a node at once, where the optimum is the simplex or the cross-polytope."""
        tables, points = self.tables, self.characters.points
        if points <= tables.dim + 1:
            return tables.costs.astype(float)
        if points == 2 * tables.dim and len(heavy) == 1:
            return tables.costs * (1 + np.cos(2 * np.pi / points * tables.phases[heavy[0]]))
        return None

    def start(self, heavy: tuple[int, ...], room: int) -> Array:
        """Take up a node, and give it a first witness. Mark the names that fit, and that this leaves open."""
        tables, pool, costs = self.tables, self.pool, self.tables.costs
        self.heavy, self.path[: len(heavy)], pool.size[0] = len(heavy), heavy, 0
        path = self.path[: len(heavy)]
        if (shares := self._polytope_shares(heavy)) is not None:
            if not admit(tables, pool, path, len(heavy), room, shares):
                raise InternalError(f"the polytope of {self.characters.points} points is not under {self.high}")
        elif not (heavy and room > 0 and _compiled(add_closing_witness)(tables, pool, path, room)):
            self._add(len(heavy))
        is_open = (costs <= room) & (pool.slacks[0] + pool.excess[0] < (room - costs) * pool.deficits[0])
        is_open[path] = False
        return is_open

    def settle(self, is_open: Array) -> None:
        """Add witnesses until the pool settles these names."""
        while is_open.any() and (length := _compiled(settle)(self.tables, self.pool, self.path, self.heavy, is_open)):
            self._add(length)

    def written(self) -> list[int]:
        """The pool as Coq reads it. Coq stops at the first survivor, so those with the most slack come first."""
        order = np.argsort(-self.pool.slacks[: self.pool.size[0]], kind="stable")
        mixtures = [written(self.characters.names, weights) for weights in self.pool.weights[order]]
        return [len(mixtures), *chain.from_iterable(mixtures)]

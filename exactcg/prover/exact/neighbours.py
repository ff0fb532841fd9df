"""The elements of one group that are nearest to the identity at given radii, in floating point."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import combinations
from math import inf, pi, sin, sqrt

import numpy as np
from flint import fmpq, fmpz_mat

from ...checker.arithmetic.locks import cached_property
from ...checker.arithmetic.meter import CROWDED, MAX_NEAR
from ...checker.code.group import diagonal
from ...checker.code.near import branching_limit, listable, listing, near
from ...checker.errors import BudgetError
from ...groups.group import Group
from .nearby import Branches, Ellipsoid, Listing
from .nearby.turns import float_sines

Element = tuple[int, ...]
MOST_ENTRIES, MOST_COORDINATES = 1 << 20, 8  # Past these, a compiled loop repays its loading.


class Neighbours:
    """Hands out elements, never the same distances twice, and remembers them in `found`."""

    def __init__(self, group: Group) -> None:
        self.group, self.lattice = group, group.lattice
        self.found: dict[Element, Element] = {}  # By their entries up to sign, which fix every s_j.

    def steps(self, element: Iterable[int]) -> Element:
        return tuple(min(b % self.group.modulus, -b % self.group.modulus) for b in element)

    def row(self, element: Iterable[int]) -> list[float]:
        return [4 * sin(pi * (b / self.group.modulus)) ** 2 for b in self.steps(element)]

    def distance(self, y: Sequence[float], element: Iterable[int]) -> float:
        return sum(weight * s for weight, s in zip(y, self.row(element), strict=True))

    def more(self, y: Sequence[float], reach: float = inf, limit: int = 64) -> list[Element]:
        """Up to `limit` new elements with d^2 at most `reach`, nearest first. None only if there are none."""
        if listable(self.lattice):
            if self.lattice.order * self.group.length > MOST_ENTRIES:
                return self._from(self._nearby, y, reach, limit)
            return self._keep(self._listed(y, reach, limit), y, reach, limit)
        if (quick := self._keep(self._reduced(y, reach, limit), y, reach, limit)) or reach == inf:
            return quick
        if self._branches:
            with suppress(BudgetError):
                return self._from(self._branches, y, reach, limit)
        if self.group.length > MOST_COORDINATES:
            return self._from(self._nearby, y, reach, limit)
        shares = [fmpq(*(weight * (1 - 1e-12)).as_integer_ratio()) for weight in y]
        return self._keep(near(self.lattice, shares, fmpq(*reach.as_integer_ratio())), y, reach, limit)

    @cached_property
    def _nearby(self) -> Listing | Ellipsoid:
        return Listing(self.lattice) if listable(self.lattice) else Ellipsoid(self.lattice)

    @cached_property
    def _branches(self) -> Branches | None:
        return Branches(self.lattice) if branching_limit(self.lattice) else None

    def _from(
        self, nearby: Listing | Ellipsoid | Branches, y: Sequence[float], reach: float, limit: int
    ) -> list[Element]:
        wanted = 2 * (limit + len(self.found))
        while True:
            nearest = nearby.within(np.array(y), min(reach * (1 + 1e-12), 5), wanted)
            if (fresh := self._keep(nearest.elements(), y, reach, limit)) or nearest.complete:
                return fresh
            if len(nearest.chords) < wanted or wanted > 4 * MAX_NEAR:
                raise BudgetError(CROWDED)
            wanted *= 4

    def _keep(self, elements: Iterable[Sequence[int]], y: Sequence[float], reach: float, limit: int) -> list[Element]:
        fresh = {steps: g for g in elements if (steps := self.steps(g)) not in self.found and any(steps)}
        ranked = sorted((self.distance(y, steps), steps) for steps in fresh)[:limit]
        kept = {steps: tuple(b % self.group.modulus for b in fresh[steps]) for d2, steps in ranked if d2 <= reach}
        self.found |= kept
        return list(kept.values())

    def _listed(self, y: Sequence[float], reach: float, limit: int) -> list[list[int]]:
        wanted = 4 * (limit + len(self.found))
        nearest: list[tuple[float, list[int]]] = []
        for exponent, b in listing(self.lattice):
            distances = float_sines(exponent).take(b) @ np.array(y)
            inside = np.flatnonzero(distances <= reach * (1 + 1e-12))
            inside = inside[np.argsort(distances[inside], kind="stable")[:wanted]]
            nearest = sorted([*nearest, *zip(distances[inside].tolist(), b[inside].tolist(), strict=True)])[:wanted]
            reach = nearest[-1][0] if len(nearest) == wanted else reach
        return [[entry * (self.group.modulus // exponent) for entry in row] for _, row in nearest]

    def _reduced(self, y: Sequence[float], reach: float, limit: int) -> list[list[int]]:
        """A reduced basis for the flat torus with these radii, with its sums and differences."""
        if self._branches:  # The coordinates may be many.
            return self._nearby.some(np.array(y), 2 * (limit + len(self.found))).elements()
        floor = min(y) if reach == inf else reach / (600 * len(y))
        roots = [sqrt(weight + (floor or 1e-300)) for weight in y]
        scales = [int(root / min(roots) * 2**16) for root in roots]
        rows = (fmpz_mat(self.lattice.basis) * fmpz_mat(diagonal(scales))).lll().tolist()
        basis = [[int(entry) // scale for entry, scale in zip(row, scales, strict=True)] for row in rows]
        pairs = (
            [a + sign * b for a, b in zip(u, v, strict=True)] for u, v in combinations(basis, 2) for sign in (1, -1)
        )
        return [*basis, *pairs]

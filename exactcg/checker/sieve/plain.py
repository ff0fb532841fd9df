"""The sieve's rules for one set, in Python's integers (sieve.md, sections 3 and 4).

This is the definition. `loops.py` does the same for a block of sets, and the tests compare the two.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from .blocks import Stage, tables_of
from .characters import Characters, characters_of
from .loops import FULL, STEP

Weighted = Sequence[tuple[int, int]]
"""A witness: the place of each element, and its weight."""


class HeavySet:
    """A set H, and what a witness settles of the codes whose heaviest characters it is."""

    def __init__(self, stage: Stage, members: Sequence[int]) -> None:
        self.members = members
        self.costs: list[int] = characters_of(stage.group).costs.tolist()
        self.table: list[list[int]] = tables_of(stage).excess.tolist()
        self.room = stage.dim - sum(self.costs[h] for h in members)
        self.others = [x for x in range(len(self.costs)) if x not in members]

    def excesses(self, witness: Weighted) -> list[int]:
        """Each e_x."""
        return [sum(w * self.table[g][x] for g, w in witness) for x in range(len(self.costs))]

    def holds(self, e: list[int]) -> bool:
        return all(e[h] < 0 for h in self.members)

    def rest(self, e: list[int], costs_taken: list[int]) -> int:
        """Lemma 3: the most that the characters after those taken can add."""
        plane = max([0] + [e_x for e_x, cost in zip(e, self.costs, strict=True) if cost == 2])
        line = max([0] + [e_x for e_x, cost in zip(e, self.costs, strict=True) if cost == 1])
        room = self.room - sum(costs_taken)
        lines = [self.costs[x] for x in self.others].count(1) - costs_taken.count(1)
        fills = [k * line + (room - k) // 2 * plane for k in range(min(room, lines) + 1)]
        return max(fills, default=0)

    def slack_after(self, e: list[int], a: int) -> int:
        """-(E + e_a)."""
        return -sum(e[h] for h in self.members) - e[a]

    def rule_r(self, e: list[int], a: int) -> bool:
        """Whether the witness settles the whole row a."""
        return self.holds(e) and self.rest(e, [self.costs[a]]) < self.slack_after(e, a)

    def byte(self, e: list[int], b: int) -> int:
        """In multiples of 2^STEP, at least what b and the characters after it can add."""
        parts = e[b], self.rest(e, [2, self.costs[b]])
        return max(sum(-(-part // 2**STEP) for part in parts), 0)

    def rule_p(self, e: list[int], a: int, b: int) -> bool:
        """Whether the witness settles the ordered pair (a, b), where a is a plane."""
        byte = self.byte(e, b)
        return self.holds(e) and byte < FULL and byte * 2**STEP < self.slack_after(e, a)

    def open_rows(
        self, witnesses: Sequence[Weighted], tries: Sequence[tuple[int, int]]
    ) -> list[int]:
        """The characters that may still come next. A try is a row and a witness's number."""
        pool = [self.excesses(witness) for witness in witnesses]
        rows = [a for a in self.others if self.costs[a] <= self.room]
        closed = {a for a in rows if any(self.rule_r(e, a) for e in pool)}
        for a, run in groupby(tries, key=lambda each: each[0]):
            tried = [pool[number] for _, number in run]
            if all(any(self.rule_p(e, a, b) for e in tried) for b in range(len(self.costs))):
                closed.add(a)
        return [a for a in rows if a not in closed]

    def is_finalist(self, witnesses: Sequence[Weighted]) -> bool:
        is_full = all(self.costs[a] > self.room for a in self.others)
        return is_full and not any(self.holds(self.excesses(witness)) for witness in witnesses)


def image_under(
    characters: Characters, images: Sequence[int], members: Sequence[int]
) -> list[int] | None:
    """The set's image if generator i goes to `images[i]`; None unless that is an automorphism."""
    matrix = characters.digits[list(images)]
    respects_orders = not characters.numbers_of(characters.orders[:, None] * matrix).any()
    mapped = characters.numbers_of(characters.digits @ matrix)
    is_onto = len(np.unique(mapped)) == characters.points
    if not (respects_orders and is_onto):
        return None
    return sorted(int(characters.places[mapped[characters.names[x]]]) for x in members)

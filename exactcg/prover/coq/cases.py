"""The upper end for one group: its nodes, each of which links a name to another node or settles it by witnesses."""

from collections import Counter
from functools import cache

import numpy as np

from ...checker.sieve.characters import Abelian, characters_of
from .links import targets, written_links
from .mixtures import Array
from .shapes import phases_of
from .witnesses import Witnesses

# What Coq pays, counted in the sequences that it could walk over instead: for a node, and for each integer of a link.
NODE_PRICE, INTEGER_PRICE = 3_000, 50
ENDLESS = 10**12  # No walk is this long, and a float holds it.


@cache
def sequences(planes: int, lines: int, room: int) -> int:
    """In how many ways characters can fill the room, one after another, up to ENDLESS.

    >>> sequences(10, 0, 5), sequences(10, 1, 3)
    (90, 20)
    """
    after_a_plane = planes * sequences(planes - 1, lines, room - 2) if planes > 0 and room >= 2 else 0
    after_a_line = lines * sequences(planes, lines - 1, room - 1) if lines > 0 and room >= 1 else 0
    return min(max(after_a_plane + after_a_line, 1), ENDLESS)


class Case:
    """The nodes are numbered as links first reach them, and written in that order."""

    def __init__(self, group: Abelian, dim: int, high: str) -> None:
        self.characters, self.phases, self.dim = characters_of(group), phases_of(group), dim
        self.witnesses = Witnesses(self.characters, self.phases, dim, high)
        self.nodes: list[tuple[int, ...]] = [()]
        self.numbers = {heavy: number for number, heavy in enumerate(self.nodes)}

    def _number_of(self, heavy: tuple[int, ...]) -> int:
        if heavy not in self.numbers:
            self.numbers[heavy] = len(self.nodes)
            self.nodes.append(heavy)
        return self.numbers[heavy]

    def _walks(self, heavy: tuple[int, ...], room: int) -> Array:
        """For each name, about how many sequences can follow it."""
        characters = self.characters
        planes = characters.planes - sum(h < characters.planes for h in heavy)
        lines = characters.count - len(heavy) - planes
        after_a_line, after_a_plane = sequences(planes, lines - 1, room - 1), sequences(planes - 1, lines, room - 2)
        return np.where(characters.costs == 1, float(after_a_line), float(after_a_plane))

    def _links(self, heavy: tuple[int, ...], room: int, is_open: Array) -> list[int]:
        """Link each name whose walk costs more than a link, and with its copies more than a node. Strike it out."""
        characters, walks = self.characters, self._walks(heavy, room)
        added = np.flatnonzero(is_open & (walks > INTEGER_PRICE * (2 + 2 * len(characters.orders))))
        if walks[added].sum() <= NODE_PRICE:
            return [0]
        sets, images = targets(characters, heavy, added)
        larger = list(map(tuple, sets.tolist()))
        copies = Counter(larger)
        linked = np.flatnonzero(walks[added] * [copies[each] for each in larger] > NODE_PRICE)
        nodes = np.array([self._number_of(larger[i]) for i in linked], np.int64)
        is_open[added[linked]] = False
        return written_links(characters, self.phases, added[linked], nodes, images[linked])

    def _node(self, heavy: tuple[int, ...]) -> list[int]:
        room = self.dim - int(self.characters.costs[list(heavy)].sum())
        is_open = self.witnesses.start(heavy, room)
        links = self._links(heavy, room, is_open) if is_open.any() else [0]
        self.witnesses.settle(is_open)
        return [room, len(heavy), *self.characters.names[list(heavy)].tolist(), *self.witnesses.written(), *links]

    def written(self) -> list[int]:
        """The case as Coq reads it."""
        stream = [number for heavy in self.nodes for number in self._node(heavy)]  # The list grows as it is read.
        return [len(self.nodes), *stream]

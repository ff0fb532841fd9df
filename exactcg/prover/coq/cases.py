"""The upper end for one group: its nodes, each of which links a name to another node or settles it by witnesses."""

from collections import Counter
from functools import cache

import numpy as np

from ...checker.sieve.characters import Abelian, characters_of
from .links import targets, written_links
from .shapes import phases_of
from .witnesses import Witnesses

MOST_SEQUENCES = 20_000  # A node of its own costs Coq about as much as a walk over so many.


@cache
def sequences(planes: int, lines: int, room: int) -> int:
    """In how many ways characters can fill the room, one after another.

    >>> sequences(10, 0, 5), sequences(10, 1, 3)
    (90, 20)
    """
    after_a_plane = planes * sequences(planes - 1, lines, room - 2) if planes > 0 and room >= 2 else 0
    after_a_line = lines * sequences(planes, lines - 1, room - 1) if lines > 0 and room >= 1 else 0
    return max(after_a_plane + after_a_line, 1)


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

    def _links(self, heavy: tuple[int, ...], room: int, is_open: np.ndarray) -> list[int]:
        """Link the names whose walks, with those of their copies, would be long; and strike them out."""
        characters, added = self.characters, np.flatnonzero(is_open)
        if len(added) == 0:
            return [0]
        planes = characters.planes - sum(h < characters.planes for h in heavy)
        lines = characters.count - len(heavy) - planes
        by_cost = sequences(planes, lines - 1, room - 1), sequences(planes - 1, lines, room - 2)
        walks = np.array([min(walk, MOST_SEQUENCES + 1) for walk in by_cost])[characters.costs[added] - 1]
        if walks.sum() <= MOST_SEQUENCES:
            return [0]

        sets, images = targets(characters, heavy, added)
        larger = list(map(tuple, sets.tolist()))
        copies = Counter(larger)
        linked = np.flatnonzero(walks * [copies[each] for each in larger] > MOST_SEQUENCES)
        nodes = np.array([self._number_of(larger[i]) for i in linked], np.int64)
        is_open[added[linked]] = False
        return written_links(characters, self.phases, added[linked], nodes, images[linked])

    def _node(self, heavy: tuple[int, ...]) -> list[int]:
        room = self.dim - int(self.characters.costs[list(heavy)].sum())
        is_open = self.witnesses.start(heavy, room)
        links = self._links(heavy, room, is_open)
        self.witnesses.settle(is_open)
        return [room, len(heavy), *self.characters.names[list(heavy)].tolist(), *self.witnesses.written(), *links]

    def written(self) -> list[int]:
        """The case as Coq reads it."""
        stream = [number for heavy in self.nodes for number in self._node(heavy)]  # The list grows as it is read.
        return [len(self.nodes), *stream]

"""Layers as they are handed to the checker."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...checker.arithmetic.locks import cached_property
from ...checker.code.group import Lattice
from ...checker.code.records import Numbers


class Proposal(NamedTuple):
    """A group, and numbers over its modulus that are in proportion to the squared radii.

    With `places` it stands for several layers: coordinate j of each is coordinate `place[j]` of this one.
    """

    modulus: int
    generators: list[list[int]]
    squared_radii: Numbers
    signs: int = 0
    places: Sequence[Sequence[int]] = ()

    @property
    def order(self) -> int:
        return Lattice(self.modulus, self.generators).order

    @property
    def copies(self) -> int:
        return len(self.places) or 1

    @property
    def dim(self) -> int:
        return 2 * len(self.squared_radii) - self.signs

    def with_line(self, weight: int = 0, *, mirrored: bool = False) -> "Proposal":
        """One more sign line, on the scale of `whole_weights`. If `mirrored`, the group gains its reflection."""
        length, factor = len(self.squared_radii), 2 if mirrored and self.modulus % 2 else 1
        modulus = factor * self.modulus
        generators = [[*(factor * entry for entry in row), 0] for row in self.generators]
        generators += [[0] * length + [modulus // 2]] * mirrored
        numbers = [[[factor * e, c] for e, c in number] for number in self.squared_radii]
        places = [[*place, length] for place in self.places]
        return Proposal(modulus, generators, numbers + whole_weights([weight]), self.signs + 1, places)


@dataclass
class Choice:
    """A whole code, and how it was chosen."""

    layers: list[Proposal]
    method: str
    retry: "Callable[[], Choice | None] | None" = None  # What to try if the checker refutes it.
    leaves_tori: bool = False  # Whether more tori would fit.
    wants_budget: bool = False  # Whether it is the budget that left them out.

    @cached_property
    def points(self) -> int:
        return total(self.layers)

    def halved(self) -> "Choice | None":
        """The half of the layers with the most points, for a code that is too much for a certificate."""
        room, kept = sum(layer.copies for layer in self.layers) // 2, []
        for layer in sorted(self.layers, key=lambda layer: -layer.order):
            if room > 0:
                kept.append(layer._replace(places=layer.places[:room]))
                room -= layer.copies
        return Choice(kept, self.method, self.retry, leaves_tori=True) if kept else None


def total(layers: Iterable[Proposal]) -> int:
    return sum(layer.order * layer.copies for layer in layers)


def whole_weights(weights: Iterable[int]) -> Numbers:
    return [[[0, int(weight)]] if weight else [] for weight in weights]

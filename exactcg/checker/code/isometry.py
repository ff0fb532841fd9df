"""Isometries between groups (code.md, section 1)."""

from collections.abc import Sequence
from typing import NamedTuple


class Isometry(NamedTuple):
    """New coordinate j is the old coordinate |map[j]|, counted from 1, negated if map[j] < 0."""

    map: Sequence[int]

    def permutes(self, planes: int, signs: int) -> bool:
        """Whether it permutes the planes among themselves, and likewise the sign lines."""
        sources = [abs(entry) for entry in self.map]
        plane_numbers = list(range(1, planes + 1))
        sign_numbers = list(range(planes + 1, planes + signs + 1))
        permutes_planes = sorted(sources[:planes]) == plane_numbers
        permutes_signs = sorted(sources[planes:]) == sign_numbers
        return permutes_planes and permutes_signs

    def image(self, generators: Sequence[Sequence[int]]) -> list[list[int]]:
        """
        >>> Isometry([2, -1]).image([[1, 11]])
        [[11, -1]]
        """
        return [[_entry(generator, source) for source in self.map] for generator in generators]


def _entry(generator: Sequence[int], source: int) -> int:
    entry = generator[abs(source) - 1]
    return entry if source > 0 else -entry

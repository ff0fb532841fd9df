"""What the kind `largest` holds (docs/reference/certificate-format-2.md)."""

from dataclasses import dataclass
from typing import Annotated

from ..bounds.records import Bound
from ..code.given_distance import SquaredDistance
from ..code.records import MAX_DIGITS, CodeProof, CodeStatement, Family
from ..sweep.records import NearCase

Points = Annotated[int, range(2, 10**MAX_DIGITS)]


@dataclass(frozen=True)
class LargestStatement(CodeStatement):
    """The code reaches the squared distance, and none of the family with over `at_most` does."""

    family: Family
    squared_distance: SquaredDistance
    at_most: Points


@dataclass(frozen=True)
class Ceiling:
    """No code with this many points or more reaches the distance: by the bound, or by Hermite's."""

    points: Points
    bound: Bound | None


@dataclass(frozen=True)
class LargerCase(NearCase):
    """A group with more points, and so written modulo more, that misses the distance by little."""

    points: Annotated[int, range(2, 1 << 64)]


@dataclass(frozen=True)
class LargestProof(CodeProof):
    ceiling: Ceiling
    near: list[LargerCase]

"""Whether a printed figure is true of a proved quantity."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from ...checker.certificate.schema import Json
from ...tables.model import Expression, Figure
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .expression_sign import cosines, sign


class Comparable(Protocol):
    def compare(self, other: Expression) -> int | None:
        """The sign of this number minus `other`, or None where that is not proved."""


@dataclass(frozen=True)
class Quantity:
    """A number that is not negative, between `low` and `high`; or, if `rooted`, the square root of such a number."""

    low: Expression
    high: Expression
    rooted: bool

    def compare(self, other: Expression) -> int | None:
        """The sign of this number minus `other`, or None where that is not proved."""
        if self.rooted:
            if (side := sign(other)) is None or side < 0:
                return side and 1
            other = ("pow", other, 2)
        side = sign(("-", self.low, other))
        return side if self.high == self.low or side == sign(("-", self.high, other)) else None


def distance_of(modulus: int, value: Json, *, rooted: bool = True) -> Quantity:
    low, high, scale = (cosines(modulus, value[key]) for key in ("low", "high", "scale"))
    return Quantity(("/", low, scale), ("/", high, scale), rooted)


def radii_of(modulus: int, code: Json, *, squared: bool = False) -> list[Quantity]:
    total = cosines(modulus, [term for number in code["squared_radii"] for term in number])
    shares = [("/", cosines(modulus, number), total) for number in code["squared_radii"]]
    return [Quantity(share, share, rooted=not squared) for share in shares]


def window(figure: Figure) -> tuple[Fraction, Fraction] | None:
    """The numbers that truncate or round to a decimal figure: from the first, up to but not the second."""
    if figure.unit is None or not isinstance(figure.value, Fraction):
        return None
    return figure.value - figure.unit / (1 if figure.loose else 2), figure.value + figure.unit


def is_whole(figure: Figure) -> bool:
    """A bare whole number may be meant exactly or as a very short decimal. It is decided where both agree."""
    return figure.unit is not None and figure.unit >= 1


def matches(quantity: Comparable, figure: Figure) -> str:
    """The verdict on: the quantity is this figure, at its printed precision."""
    if (edges := window(figure)) is None:
        side = quantity.compare(figure.value)
        return UNDECIDED if side is None else REFUTED if side else CERTIFIED
    below, above = map(quantity.compare, edges)
    if below == -1 or above in (0, 1):
        return REFUTED
    if is_whole(figure):
        return CERTIFIED if quantity.compare(figure.value) == 0 else UNDECIDED
    return UNDECIDED if below is None or above is None else CERTIFIED


def reaches(quantity: Comparable, figure: Figure) -> str:
    """The verdict on: the quantity is at least this figure, at its printed precision."""
    edges = window(figure)
    side = quantity.compare(edges[0] if edges else figure.value)
    if side == -1:
        return REFUTED
    return CERTIFIED if (quantity.compare(figure.value) if is_whole(figure) else side) in (0, 1) else UNDECIDED


def passes(quantity: Comparable, figure: Figure) -> bool:
    """Whether the quantity is proved too large to be this figure, so that every larger one is too."""
    edges = window(figure)
    return quantity.compare(edges[1]) in (0, 1) if edges else quantity.compare(figure.value) == 1


def style(quantity: Comparable, figure: Figure) -> str | None:
    """For a figure that holds: "rounded" or "truncated", if it is only the one."""
    if figure.loose or (edges := window(figure)) is None:
        return None
    if quantity.compare(figure.value) == -1:
        return "rounded"
    return "truncated" if quantity.compare((edges[0] + 2 * edges[1]) / 3) == 1 else None

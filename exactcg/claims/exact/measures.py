"""Distance, squared distance, angle and cosine: four increasing functions of d^2 (proofs/verdicts.md).

The cosine falls as the points move apart, so it is judged by its negative. A cosine rounded up is then a figure
truncated, and one rule serves all.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from flint import arb, fmpq

from ...checker.arithmetic.precision import precision
from ...tables.model import Expression, Figure
from .comparison import Quantity
from .expression_sign import ends, sign

ZERO, TWO = Fraction(0), Fraction(2)
NAMES = {
    "distance": "distance",
    "squared_distance": "squared_distance",
    "angle_degrees": "angle",
    "angle_radians": "angle",
    "cosine": "cosine",
}
"""The name of each field's check."""
_SURELY_PAST_PI = Fraction(22, 7)


def oriented(field: str, figure: Figure) -> Figure:
    """The figure on the scale that grows with the distance."""
    if field != "cosine":
        return figure
    return replace(figure, value=-figure.value if isinstance(figure.value, Fraction) else ("-", ZERO, figure.value))


def squared_distance_at(field: str, value: Expression) -> Expression | None:
    """The d^2 at which the oriented measure has this value. Outside the measure's range it is outside [0, 4]."""
    if field == "squared_distance":
        return value
    if field == "cosine":
        return "+", TWO, ("*", TWO, value)
    if (side := sign(value)) is None or side < 0:
        return None if side is None else Fraction(-1)
    if field == "distance":
        return value**2 if isinstance(value, Fraction) else ("pow", value, 2)
    if not isinstance(value, Fraction):
        return None
    if field == "angle_degrees":
        return Fraction(5) if value > 180 else ("-", TWO, ("*", TWO, ("cos", value / 180)))
    # On (0, 22/7) the sine of an angle is positive just where the angle is less than pi.
    with precision(4096):
        sine = arb(fmpq(value.numerator, value.denominator)).sin()
        if value >= _SURELY_PAST_PI or sine < 0:
            return Fraction(5)
        return ZERO if value == 0 else ("-", TWO, ("*", TWO, ("cos_radians", value))) if sine > 0 else None


@dataclass(frozen=True)
class Measure:
    """A code's distance on one scale, to be compared with oriented figures."""

    field: str
    squared: Quantity

    def compare(self, other: Expression) -> int | None:
        threshold = squared_distance_at(self.field, other)
        return None if threshold is None else self.squared.compare(threshold)


def enclose_measure(field: str, enclosure: tuple[str, str]) -> tuple[Fraction, Fraction]:
    """Bounds on a measure, from decimal bounds on the distance."""
    low, high = (min(Fraction(end), TWO) for end in enclosure)
    if field in ("distance", "squared_distance"):
        return (low, high) if field == "distance" else (low**2, high**2)
    if field == "cosine":
        return 1 - high**2 / 2, 1 - low**2 / 2
    with precision(8 * len(enclosure[0]) + 128):
        halves = [arb.pi() / 2 if d == 2 else arb(fmpq(d.numerator, 2 * d.denominator)).asin() for d in (low, high)]
        least, most = (2 * half * (180 / arb.pi() if field == "angle_degrees" else 1) for half in halves)
        return ends(least)[0], ends(most)[1]


def agreed_digits(low: Fraction, high: Fraction, places: int) -> str:
    """The decimal that both bounds round to, at `places` places or as many fewer as it takes.

    >>> agreed_digits(Fraction("-0.333341"), Fraction("-0.333332"), 6)
    '-0.3333'
    """
    while places > 0 and _units(low, places) != _units(high, places):
        places -= 1
    units = _units(low, places)
    whole, part = divmod(abs(units), 10**places)
    return f"{'-' * (units < 0)}{whole}.{part:0{places}}" if places else f"about {units}"


def _units(number: Fraction, places: int) -> int:
    return floor(number * 10**places + Fraction(1, 2))

"""Exact numbers and balls as decimal text."""

from fractions import Fraction

from flint import arb, fmpz

from ...checker.precision import precision
from ...checker.reals import Real, Reals


def text(units: int | fmpz, places: int) -> str:
    """
    >>> text(406, 3), text(5, 2)
    ('0.406', '0.05')
    """
    figures = fmpz(units).str().rjust(places + 1, "0")
    return f"{figures[:-places]}.{figures[-places:]}" if places else figures


def root_ball(reals: Reals, top: Real, bottom: Real, places: int) -> arb:
    """An enclosure of sqrt(top / bottom), well beyond `places` places."""
    bits = 4 * places + 64
    with precision(bits):
        return (reals.ball(top, bits) / reals.ball(bottom, bits)).sqrt()


def as_float(reals: Reals, top: Real, bottom: Real) -> float:
    return float(root_ball(reals, top, bottom, 20)) ** 2


def in_units(ball: arb, places: int) -> tuple[fmpz, fmpz, fmpz]:
    """In units of the last place: a lower bound, the nearest to the midpoint, and an upper bound."""
    with precision(4 * places + 128):
        scaled = ball * fmpz(10) ** places
        low, middle, high = scaled.lower().floor(), (scaled.mid() + 0.5).mid().floor(), scaled.upper().ceil()
    return low.unique_fmpz(), middle.unique_fmpz(), high.unique_fmpz()


def rounded_root(reals: Reals, top: Real, bottom: Real, places: int) -> str:
    return text(in_units(root_ball(reals, top, bottom, places), places)[1], places)


def rounded(decimal: str, places: int) -> str:
    """A long decimal to fewer places.

    >>> rounded("0.99996", 4)
    '1.0000'
    """
    return text(round(Fraction(decimal) * 10**places), places)

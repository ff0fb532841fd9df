"""Exact numbers and balls as decimal text."""

from fractions import Fraction

from flint import arb, fmpq, fmpz

from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.reals import Real, Reals
from ...checker.errors import InternalError

MAX_RADIUS = fmpq(1, 2**32)  # In units of the last place shown.


def text(units: int | fmpz, places: int) -> str:
    """
    >>> text(406, 3), text(5, 2)
    ('0.406', '0.05')
    """
    figures = fmpz(units).str().rjust(places + 1, "0")
    return f"{figures[:-places]}.{figures[-places:]}" if places else figures


def _too_wide(places: int) -> InternalError:
    return InternalError(f"a ball is too wide to give {places} places; did another thread set flint.ctx.prec?")


def root_ball(reals: Reals, top: Real, bottom: Real, places: int) -> arb:
    """An enclosure of sqrt(top / bottom), well beyond `places` places."""
    bits = 4 * places + 64
    with precision(bits):
        ball = (reals.ball(top, bits) / reals.ball(bottom, bits)).sqrt()
    if ball.rel_accuracy_bits() < bits - 8:
        raise _too_wide(places)
    return ball


def as_float(reals: Reals, top: Real, bottom: Real) -> float:
    return float(root_ball(reals, top, bottom, 20)) ** 2


def in_units(ball: arb, places: int) -> tuple[fmpz, fmpz, fmpz]:
    """In units of the last place: a lower bound, the nearest to the midpoint, and an upper bound.

    Digits are made here, in exact arithmetic, and only from a ball that is far narrower than their last place.
    """
    unit = fmpz(10) ** places
    if not ball.is_finite() or (radius := ball.rad().fmpq() * unit) > MAX_RADIUS:
        raise _too_wide(places)
    middle = ball.mid().fmpq() * unit
    return (middle - radius).floor(), (middle + fmpq(1, 2)).floor(), (middle + radius).ceil()


def rounded_root(reals: Reals, top: Real, bottom: Real, places: int) -> str:
    return text(in_units(root_ball(reals, top, bottom, places), places)[1], places)


def rounded(decimal: str, places: int) -> str:
    """A long decimal to fewer places.

    >>> rounded("0.99996", 4)
    '1.0000'
    """
    return text(round(Fraction(decimal) * 10**places), places)

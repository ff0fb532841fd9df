"""A bound that has yet to be checked, and the short decimals that bounds are rounded up to."""

from typing import NamedTuple

from flint import arb, fmpq, fmpq_poly, fmpz

from ...checker.certificate.schema import Json

MAX_PLACES = 380


class Proposal(NamedTuple):
    squared_distance: fmpq
    method: str
    polynomial: fmpq_poly | None = None

    def argument_json(self) -> Json:
        if self.polynomial is None:
            return {"method": self.method, "polynomial": None}
        whole = self.polynomial.numer()
        return {"method": self.method, "polynomial": [int(c // whole.content()) for c in reversed(whole.coeffs())]}

    def as_json(self) -> Json:
        top, bottom = int(self.squared_distance.p), int(self.squared_distance.q)
        return {"numerator": top, "denominator": bottom, "argument": self.argument_json()}


def decimal_above(distance: arb, figures: int) -> fmpq:
    """A decimal with about so many significant figures, at least a hundredth of its last place above the ball.

    >>> decimal_above(arb(2).sqrt(), 4), decimal_above(arb("0.05"), 2)
    (283/200, 51/1000)
    """
    upper = distance.upper().fmpq()
    places = min(figures - 1 + (len((1 / upper).floor().str()) if upper < 1 else 0), MAX_PLACES)
    unit = fmpq(1, fmpz(10) ** places)
    return (upper / unit + fmpq(1, 100)).ceil() * unit

"""The given points, measured: their lengths, their minimum distance and their tolerance."""

from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from math import isqrt

import numpy as np
from flint import fmpq

from ..checker.arithmetic.locks import cached_property
from ..checker.errors import InputError
from ..checker.identify.directions import Directions, minimum_distance, squared_length
from ..groups.group import real
from ..points import Points
from ..prover.identify.surroundings import Contrast, contrast, unit_vectors
from ..prover.running.estimates import exact

USUAL_TOLERANCE, LEAST_TOLERANCE, MOST_TOLERANCE = Fraction(1, 10**5), 1e-13, Fraction(1, 2)
CONTRAST_ENTRIES = 1 << 27
SHORT = 50  # Figures are short if the radius is fewer units of their last place.


def rounded_up(number: Fraction | fmpq | float, figures: int = 2) -> Fraction:
    """
    >>> float(rounded_up(Fraction(1, 3000))), float(rounded_up(0.25))
    (0.00034, 0.25)
    """
    top, bottom = (int(number.p), int(number.q)) if isinstance(number, fmpq) else number.as_integer_ratio()
    return Fraction(Context(figures, ROUND_CEILING).divide(Decimal(top), Decimal(bottom)))


def read_tolerance(tolerance: float | None) -> Fraction | None:
    """As it prints, so that 1e-5 is 1 / 100,000."""
    if tolerance is None:
        return None
    if not LEAST_TOLERANCE <= (number := real(tolerance, "tolerance")) <= MOST_TOLERANCE:
        raise InputError(f"tolerance must be between {LEAST_TOLERANCE} and {float(MOST_TOLERANCE)}, not {number:g}")
    return Fraction(repr(number))


class Given:
    """A point at the origin has no direction, so `directions` and the distance leave such points out."""

    def __init__(self, points: Points, tolerance: Fraction | None) -> None:
        self.points, self.rows = points, points.rows
        self.count, self.dim = len(self.rows), len(self.rows[0])
        self.squares = [squared_length(row) for row in self.rows]
        lengths = sorted(filter(None, self.squares))
        if len(lengths) < 2:
            raise InputError("a distance needs two points that are not at the origin")
        radius = Fraction(isqrt(lengths[len(lengths) // 2] << 128), 1 << 64)  # The median length.
        self.scale = exact(radius)
        printed = points.unit * Fraction(isqrt(self.dim << 128), 1 << 64) / radius
        self.tolerance = tolerance or max(rounded_up(printed), USUAL_TOLERANCE)
        self.is_chosen = tolerance is not None
        self.is_printed = not self.is_chosen and self.tolerance > USUAL_TOLERANCE
        # Figures such as 0.3 may be exact or rounded. A code is accepted, and ruled out, only if it is so either way.
        self.is_short = self.is_printed and SHORT * points.unit > radius
        self.accepting = USUAL_TOLERANCE if self.is_short else self.tolerance

        directed = [i for i, square in enumerate(self.squares) if square]
        self.directions = Directions([self.rows[i] for i in directed])
        self.units = unit_vectors(self.directions)
        low, high, *pair = minimum_distance(self.directions)
        self.low, self.high = (Fraction(int(end.p), int(end.q)) for end in (low, high))
        self.nearest = [points.place(directed[i]) for i in sorted(pair)]

    @cached_property
    def contrast(self) -> Contrast:
        """The two points whose surroundings differ most, of all or of as many as a few seconds allow."""
        return contrast(self.units, CONTRAST_ENTRIES)

    def scaled(self) -> np.ndarray:
        """The points in units of `scale`, for those that are about that long."""
        square = self.scale**2
        return self.units * np.sqrt([own * int(square.q) / int(square.p) for own in self.squares])[:, None]

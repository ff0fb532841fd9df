"""How far the figures of a table can be trusted: one unit of their last place."""

import math
from fractions import Fraction

import numpy as np

from .table import Figures, Table

ENOUGH = 8
"""So many magnitudes are not round by chance, and among so many points one alone may have been moved."""
LEAST_STEPS = 300
"""Figures of fewer steps than this, such as 1.05 or 0.6, may be meant exactly."""


def _are_exact(table: Table) -> bool:
    small = np.abs(table.doubles) < 32
    quarters = 4 * np.where(small, table.doubles, 0)
    breaking = np.count_nonzero(~(small & (quarters == np.rint(quarters))).all(axis=1))
    if breaking <= (table.height >= ENOUGH):
        return True
    return all(sum(x * x for x in row.flat) == table.figures.one**2 for row in table.figures.whole)


def _written(figures: Figures, largest: float) -> Fraction:
    """The last place of the largest figures, had they as many digits as the longest."""
    if not figures.printed:
        return Fraction(figures.epsilon) * Fraction(2) ** (math.frexp(largest)[1] - 1)
    last, digits = figures.printed
    decade = int((last + digits)[digits > 0].max())
    decade -= largest == float(f"1e{decade - 1}")
    return Fraction(10) ** max(int(last.min()), decade - int(digits.max()))


def _are_rounded(sizes: np.ndarray, places: np.ndarray, noise: float) -> bool:
    """Whether each size is a multiple of its place, but for the noise of single precision."""
    for part in (slice(64), slice(None)):  # Most tables fail at once.
        size, place = sizes[part], places[part] if places.ndim else places
        rounded = np.rint(size / place) * place
        if (np.abs(size - rounded) > np.minimum(np.maximum(size * 2.0**-22, noise), place / 20)).any():
            return False
    return len(np.unique(rounded[rounded > 0])) >= ENOUGH


def _rounded(doubles: np.ndarray, largest: float, written: Fraction) -> Fraction:
    """The coarsest place to which all figures were rounded, by places or by significant digits, or else 0."""
    if not 1e-280 < largest < 1e280:
        return Fraction(0)
    sizes = np.abs(doubles).ravel()
    sizes = sizes[sizes > largest * 1e-14]
    decades, top = 10 ** np.ceil(np.log10(sizes)), math.ceil(math.log10(largest))
    for digits in range(1, 13):
        if (place := Fraction(10) ** (top - digits)) < 9 * written:
            break
        if _are_rounded(sizes, np.array(float(place)), float(written) / 2):
            return place
        if _are_rounded(sizes, decades * 10.0**-digits, 0):
            return place
    return Fraction(0)


def _could_be_unit(doubles: np.ndarray, place: float) -> bool:
    """Whether each row is the rounding of some unit vector."""
    least, most = (np.linalg.norm(np.maximum(np.abs(doubles) + side * place / 2, 0), axis=1) for side in (-1, 1))
    return bool(((least <= 1) & (most >= 1)).all())


def _as_it_prints(doubles: np.ndarray, largest: float) -> Fraction:
    """The last place of doubles that were rounded, however few they are, or else 0."""
    if not 1e-3 < largest < 1e9:
        return Fraction(0)
    places = next((n for n in range(9) if (np.round(doubles, n) == doubles).all()), None)
    if places is None or not (largest * 10**places >= LEAST_STEPS or (places and _could_be_unit(doubles, 0.1**places))):
        return Fraction(0)
    return Fraction(1, 10**places)


def unit(table: Table) -> Fraction:
    """A bound on each coordinate's error from printing, if the rows are the points. It is 0 for exact figures."""
    figures, doubles = table.figures, table.doubles
    if _are_exact(table):
        return Fraction(0)
    largest = float(np.abs(doubles).max())
    written = _written(figures, largest)
    if (doubles == np.rint(doubles)).all():
        written = max(written, Fraction(1))
    is_a_double = 0 < written < largest * 1e-14  # So its digits were not chosen.
    return written and max(written, _rounded(doubles, largest, written), is_a_double * _as_it_prints(doubles, largest))

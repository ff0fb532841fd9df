"""The exact distance of a row under `claim = largest`, between two rationals that a search can take."""

from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

from ...checker.code.given_distance import MAX_TERM
from ...tables.model import Claim, Figure
from ..verdicts import CERTIFIED
from .comparison import Quantity, matches
from .measures import Measure, oriented, squared_distance_at

USUAL_GRID, FINEST_GRID = 10**60, MAX_TERM // 10


def exact_figures(claim: Claim) -> list[tuple[str, Figure]]:
    """The measures that may be the row's exact distance: those of which all its other measures are printed figures."""

    def explains_the_rest(field: str, figure: Figure) -> bool:
        others = [(name, other) for name, other in claim.measures.items() if name != field]
        if (square := squared_distance_at(field, oriented(field, figure).value)) is None:
            return not others
        exact = Quantity(square, square, rooted=False)
        return all(matches(Measure(name, exact), oriented(name, other)) == CERTIFIED for name, other in others)

    measures = claim.measures.items()
    return [(field, replace(figure, unit=None)) for field, figure in measures if explains_the_rest(field, figure)]


def widened(low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
    """Bounds on d^2, moved outwards until a certificate can hold them. An exact value is kept where it can be.

    >>> widened(Fraction(1, 3), Fraction(1, 3))
    (Fraction(1, 3), Fraction(1, 3))
    """
    if max(low.denominator, high.denominator) <= FINEST_GRID:
        return low, high
    grid = USUAL_GRID if low**2 * USUAL_GRID > 1 else FINEST_GRID
    return Fraction(floor(low * grid), grid), Fraction(ceil(high * grid), grid)

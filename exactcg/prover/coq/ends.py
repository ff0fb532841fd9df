"""The two decimals between which Coq proves the optimum to lie."""

from fractions import Fraction

from ..exact.decimals import text

PLACES = 12
MARGIN = 4  # In units of the last place. It is all the room that the witnesses of a tie have.


def ends_around(distance: str) -> tuple[str, str]:
    """From the distance of a verified statement, which is proved to 30 places or more.

    >>> ends_around("1.175570504584946258337411909278")
    ('1.175570504581', '1.175570504589')
    """
    nearest = round(Fraction(distance) * 10**PLACES)
    return text(nearest - MARGIN, PLACES), text(nearest + MARGIN, PLACES)

"""A proved code's angle and cosine, in digits that its enclosure fixes."""

from fractions import Fraction

from ..prover.code.proved import ProvedCode
from .exact.comparison import distance_of
from .exact.measures import Measure, agreed_digits, enclose_measure

MOST_PLACES, USUAL_PLACES = 1000, 12


def measure_of(result: ProvedCode, field: str) -> Measure:
    return Measure(field, distance_of(result.modulus, result.proof["value"], rooted=False))


def measure_text(result: ProvedCode, field: str, places: int) -> str:
    """The measure rounded to `places` places, a half upwards; to fewer where the proof does not fix so many."""
    places = min(places, MOST_PLACES)
    # Near 180 degrees an angle has only half the digits of the distance.
    low, high = enclose_measure(field, result.enclosure(2 * places + 20))
    tie = Fraction(round(low * 2 * 10**places), 2 * 10**places)
    if low < tie <= high and measure_of(result, field).compare(-tie if field == "cosine" else tie) == 0:
        low = high = tie
    return agreed_digits(low, high, places)


def angles(result: ProvedCode, places: int | None = None) -> dict[str, str]:
    """The minimal angle and its cosine, under the names that a claims table gives them."""
    # A small distance needs more places, and twice as many more in its cosine, which is then close to 1.
    zeros = len(decimals := result.distance.replace(".", "")) - len(decimals.lstrip("0"))
    more = max(zeros - 1, 0)
    return {
        "angle_degrees": measure_text(result, "angle_degrees", places or USUAL_PLACES + more),
        "cosine": measure_text(result, "cosine", places or USUAL_PLACES + 2 * more),
    }

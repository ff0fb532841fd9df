"""Exact radii for a chain of tori in R^4 that floating point has chosen.

A torus with room to move gets rational squared radii. One without is held by an element of its group at exactly the
distance, or by a neighbour, and gets the algebraic number that this dictates.
"""

from fractions import Fraction
from itertools import count
from math import sin
from typing import Any, NamedTuple

from flint import fmpq

from ...checker.code.near import near
from ...checker.code.records import Numbers
from ...groups.group import Group
from ..exact.recheck import context
from ..running.distance import Distance
from ..running.turns import alone
from .proposal import Proposal, whole_weights

WINDOW = 1.2
MAX_DENOMINATOR = 10**15


class _End(NamedTuple):
    """An end of an interval of y = sin^2 t, and the element that lies at exactly the distance there."""

    y: Any
    element: list[int] | None = None


def _interval(mp: Any, group: Group, angle: float, square: Fraction, tie: Any) -> tuple[_End, _End] | None:
    """The y near sin^2(angle) at which the group reaches the distance. None if there are none.

    Within the window no squared radius shrinks by more than `WINDOW`, so only the near elements can matter.
    """
    y = Fraction(sin(angle) ** 2)
    if min(y, 1 - y) < square / 10**9:
        y = Fraction(round(y))
    start, target = mp.mpf(y.numerator) / y.denominator, mp.mpf(square.numerator) / square.denominator
    low, high = _End(start / WINDOW), _End(1 - (1 - start) / WINDOW)
    shares = [fmpq(*share.as_integer_ratio()) for share in (1 - y, y)]
    for element in near(group.lattice, shares, fmpq(*(1.001 * WINDOW * float(square)).as_integer_ratio())):
        first, second = (4 * mp.sinpi(mp.mpf(b) / group.modulus) ** 2 for b in element)
        if abs(second - first) > tie:
            end = _End((target - first) / (second - first), element)
            if second > first and end.y > low.y:
                low = end
            if second < first and end.y < high.y:
                high = end
        elif first < target - tie:
            return None
    return (low, high) if low.y <= high.y + tie else None


def _fraction(mp: Any, y: Any) -> Fraction:
    return Fraction(int(mp.nint(mp.ldexp(y, mp.prec))), 2**mp.prec)


def _rational(y: Fraction) -> Numbers:
    return whole_weights([y.denominator - y.numerator, y.numerator])


def _shortest_decimal(low: Fraction, high: Fraction) -> Fraction:
    decimals = (round((low + high) / 2, places) for places in count())
    return next(decimal for decimal in decimals if low <= decimal <= high)


def _held(mp: Any, y: Any, ends: tuple[_End, _End], modulus: int, square: Fraction, tie: Any) -> Numbers:
    """The squared radii 1 - y and y of a torus that cannot move. The checker has the last word on them."""
    guess = _fraction(mp, y).limit_denominator(MAX_DENOMINATOR)
    if abs(y * guess.denominator - guess.numerator) > tie:
        for end in ends:
            if end.element and abs(end.y - y) < tie:  # Then 1 - y and y are as s_2 - D^2 and D^2 - s_1.
                first, second = (min(b % modulus, -b % modulus) for b in end.element)
                p, q = (term if second > first else -term for term in square.as_integer_ratio())
                return [[[0, 2 * q - p], [second, -2 * q]], [[0, p - 2 * q], [first, 2 * q]]]
    return _rational(guess)


def exact_chain(chain: list[tuple[Group, float]], distance: Distance) -> list[Proposal] | None:
    """The same groups at exact radii. None if they fitted only by the tolerance of floating point."""
    square = distance.square
    digits = 80 + 2 * len(str(square.denominator))
    mp = context(digits)
    with alone():
        tie = mp.mpf(10) ** (10 - digits // 2)
        intervals = [ends for group, angle in chain if (ends := _interval(mp, group, angle, square, tie))]
        if len(intervals) < len(chain):
            return None

        # The least and the greatest angle of each torus, with all before or after it pushed away.
        gap = 2 * mp.asin(mp.sqrt(mp.mpf(square.numerator) / square.denominator) / 2)
        least, most = ([mp.asin(mp.sqrt(min(max(ends[i].y, 0), 1))) for ends in intervals] for i in (0, 1))
        for i in range(1, len(chain)):
            least[i] = max(least[i], least[i - 1] + gap)
            most[-1 - i] = min(most[-1 - i], most[-i] - gap)
        rooms = [right - left for left, right in zip(least, most, strict=True)]
        if min(rooms) < -tie:
            return None

        # The midpoints fit. Spreading them by one `step` each leaves every free torus clear of its neighbours.
        step = min((room for room in rooms if room > tie), default=0) / (len(chain) + 1)
        layers = []
        for i, (group, _) in enumerate(chain):
            angle = (least[i] + most[i]) / 2
            if rooms[i] > tie:
                angle += step * (i - (len(chain) - 1) / 2)
                low, high = (_fraction(mp, mp.sin(angle + side * step / 3) ** 2) for side in (-1, 1))
                weights = _rational(_shortest_decimal(low, high))
            else:
                weights = _held(mp, mp.sin(angle) ** 2, intervals[i], group.modulus, square, tie)
            layers.append(Proposal(group.modulus, group.lattice.generators(), weights))
    return layers

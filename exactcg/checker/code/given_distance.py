"""A distance D that is given in advance. D^2 is rational, and a certificate has it as [p, q]."""

from math import gcd, isqrt
from typing import Annotated

from flint import fmpq

from ..arithmetic.meter import Meter
from ..errors import require
from .distance import Size, Value
from .records import Enclosure

MAX_TERM = 10**200
MAX_PLACES = 100

SquaredDistance = Annotated[list[Annotated[int, range(1, MAX_TERM)]], (2,)]
"""The pair [p, q], which stands for D^2 = p / q."""


def check_distance(pair: SquaredDistance) -> fmpq:
    """D^2, for a distance that two points of the unit sphere can have."""
    p, q = pair
    require(gcd(p, q) == 1, "the squared distance is not in lowest terms")
    require(p <= 4 * q, "the distance is above 2")
    return fmpq(p, q)


def distance_value(size: Size, pair: SquaredDistance, meter: Meter | None = None) -> Value:
    """The `Value` with L = H = D^2. The term [0, c] stands for 2 c, and the twos cancel."""
    p, q = pair
    return Value(size, Enclosure(low=[[0, p]], high=[[0, p]], scale=[[0, q]]), meter)


def distance_words(pair: SquaredDistance) -> str:
    """D exactly: as a decimal if it is one, or else as a fraction, or else as a root.

    >>> [distance_words(pair) for pair in ([4, 1], [1, 400], [1, 9], [2, 1], [8, 3])]
    ['2', '0.05', '1/3', 'sqrt(2)', 'sqrt(8/3)']
    """
    p, q = pair
    top = isqrt(p)
    bottom = isqrt(q)
    if top**2 != p or bottom**2 != q:
        return f"sqrt({fmpq(p, q)})"
    if 10**MAX_PLACES % bottom != 0:
        return f"{top}/{bottom}"
    whole, rest = divmod(top * 10**MAX_PLACES // bottom, 10**MAX_PLACES)
    places = f"{rest:0{MAX_PLACES}}".rstrip("0")
    return f"{whole}.{places}" if places else str(whole)

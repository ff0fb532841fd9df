"""One code's distance, in exact numbers (code.md, section 4)."""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.meter import Meter
from ..arithmetic.reals import ZERO, Real, Reals
from ..errors import require
from .group import Lattice
from .near import near
from .records import Code, Enclosure, GivenGroup, Number, Witness

WHOLE_CHORDS = {2: (0, 4), 3: (0, 3, 3), 4: (0, 2, 4, 2), 6: (0, 1, 3, 4, 3, 1)}
"""The moduli for which every s(b) is a whole number, and those numbers."""


class Size(NamedTuple):
    """The codes in question have M points in R^n, and their groups are written modulo N."""

    points: int
    dim: int
    modulus: int


class Value:
    """Exact numbers L = low / scale > 0 and H = high / scale, to hold codes of one size against."""

    def __init__(self, size: Size, enclosure: Enclosure, meter: Meter | None = None) -> None:
        self.points, self.dim, self.modulus = size
        self.reals = reals = Reals(size.modulus, meter)
        self.low = reals.number(enclosure.low)
        self.high = reals.number(enclosure.high)
        self.scale = reals.number(enclosure.scale)
        is_positive = reals.sign(self.scale) > 0 and reals.sign(self.low) > 0
        require(is_positive, "the distance is not positive")
        self.exact = reals.sign(self.high - self.low) == 0
        # Rationals with floor <= L <= reach.
        self.floor, self.reach = reals.quotient_bounds([self.low], self.scale)[0]


class CheckedCode(NamedTuple):
    group: Lattice
    y: list[Real]  # The squared radii are these over their sum.


def check_group(value: Value, given: GivenGroup) -> Lattice:
    """The generators give a group of order M that acts on R^n."""
    require(_acts_on(value.dim, given), f"the generators do not act on R^{value.dim}")
    planes = len(given.generators[0]) - given.signs
    for generator in given.generators:
        for entry in generator[planes:]:
            require(2 * entry % value.modulus == 0, "a sign is not +-1")
    group = Lattice(value.modulus, given.generators, value.reals.meter)
    require(group.order == value.points, "the group's order is not the number of points")
    return group


def _acts_on(dim: int, given: GivenGroup) -> bool:
    lengths = {len(generator) for generator in given.generators}
    if len(lengths) != 1:
        return False
    planes = lengths.pop() - given.signs
    return planes >= 0 and given.signs >= 0 and 2 * planes + given.signs == dim


def check_weights(reals: Reals, numbers: list[Number], count: int, name: str) -> list[Real]:
    """There are `count` numbers, none negative and not all zero."""
    weights = [reals.number(number) for number in numbers]
    require(len(weights) == count, f"a {name} is missing or extra")
    signs = [reals.sign(weight) for weight in weights]
    require(-1 not in signs, f"a {name} is negative")
    require(1 in signs, f"every {name} is zero")
    return weights


def grain_of(modulus: int, weights: list[int]) -> fmpq:
    """Lemma 4: with whole chords, every squared distance is a multiple of this."""
    return fmpq(gcd(*WHOLE_CHORDS[modulus]) * gcd(*weights), sum(weights))


def _doubled(number: Real, modulus: int) -> int:
    """Twice its value, for a modulus with whole chords: 2 cos(2 pi e / N) is 2 - s(e)."""
    return sum(int(c) * (2 - WHOLE_CHORDS[modulus][e]) for (e,), c in number.terms())


def _reach(value: Value, y: list[Real]) -> fmpq:
    """A positive number that is at least every squared distance below L."""
    modulus = value.modulus
    if modulus not in WHOLE_CHORDS:
        return value.reach
    grain = grain_of(modulus, [_doubled(y_j, modulus) for y_j in y])
    least = fmpq(_doubled(value.low, modulus), _doubled(value.scale, modulus))  # This is L.
    last_below = ((least / grain).ceil() - 1) * grain
    return last_below if last_below > 0 else least


def check_reached(value: Value, given: GivenGroup, squared_radii: list[Number]) -> CheckedCode:
    """At these radii, d^2 >= L."""
    reals = value.reals
    group = check_group(value, given)
    y = check_weights(reals, squared_radii, group.length, "squared radius")
    total = sum(y, ZERO)
    lower_y = [max(lower, fmpq(0)) for lower, _ in reals.quotient_bounds(y, total)]

    # Cleared of denominators, sum y_j s_j(g) / total >= low / scale reads distance >= least.
    least = reals.times(value.low, total)
    alike = [y.index(y_j) for y_j in y]  # Coordinates with one number have the same radius.
    measured = set()
    for g in near(group, lower_y, _reach(value, y)):
        reals.meter.near_element(len(g))
        steps = [min(b % value.modulus, -b % value.modulus) for b in g]  # They fix s_j(g).
        pattern = tuple(sorted(zip(alike, steps, strict=True)))  # It fixes the distance.
        if pattern not in measured:
            distance = reals.times(value.scale, reals.dot(y, map(reals.s, steps)))
            require(
                reals.sign(distance - least) >= 0,
                f"the distance is not reached: the element {g} is nearer",
            )
            measured.add(pattern)
            reals.meter.measured(len(measured))
    return CheckedCode(group, y)


def slacks(value: Value, group: Lattice, witness: Witness) -> Iterator[Real]:
    """Lemma 1: for each coordinate j, the number H - t_j, times scale * sum w_i > 0.

    The witness is checked when the first number is asked for, and there is always a first.
    """
    reals = value.reals
    require(
        len(witness.elements) <= group.length,
        "a witness has more elements than there are coordinates",
    )
    for g in witness.elements:
        is_element = len(g) == group.length and group.contains(g)
        require(is_element, "a witness uses no element of the group")
        require(not group.is_identity(g), "a witness uses the identity")
    w = check_weights(reals, witness.weights, len(witness.elements), "weight")

    limit = reals.times(value.high, sum(w, ZERO))
    for j in range(group.length):
        s_j = [reals.s(g[j]) for g in witness.elements]
        yield limit - reals.times(value.scale, reals.dot(w, s_j))


def check_code(value: Value, code: Code, *, best: bool) -> CheckedCode:
    """L <= d^2 <= H at the code's radii. If `best`, no radii take its group above H."""
    reals = value.reals
    checked = check_reached(value, code, code.squared_radii)
    slack = slacks(value, checked.group, code.witness)
    if best:
        is_bounded = all(reals.sign(slack_j) >= 0 for slack_j in slack)
    else:
        is_bounded = reals.sign(reals.dot(checked.y, slack)) >= 0
    require(is_bounded, "a code's witness does not bound its distance")
    return checked


def check_below(value: Value, given: GivenGroup, witness: Witness) -> None:
    """At all radii, the group has d^2 < H."""
    slack = slacks(value, check_group(value, given), witness)
    require(
        all(value.reals.sign(slack_j) > 0 for slack_j in slack),
        f"the witness for {given.generators!s:.300} leaves room for a code as good",
    )

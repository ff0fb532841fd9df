"""Groups of rotations from a glue code and one polygon in each plane.

A plane with the multiple n has a polygon of radix * n corners. The elements are the lists of steps that are words of
the glue modulo its radix. So the order is the glue's times the product of the multiples.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from heapq import heapreplace
from itertools import islice
from math import asin, floor, gcd, lcm, pi, prod, sin, sqrt

from flint import fmpz

from ...groups.counting import small_primes
from ...groups.group import Group
from ..exact.nearby.price import checking_work
from .design import Built, Design, simple
from .glue import Glue, glues

EXACT_CORNERS = {4: 2, 3: 3, 2: 4, 1: 6}  # By Niven's theorem no other polygon has a rational squared side.
MOST_MIXED = 10**4  # Larger multiples are all made equal.
TORUS_WORK = 400_000


def _load(glue: Glue, multiple: int) -> float:
    """The squared radius that a plane needs, over the code's d^2."""
    profile = (*glue.profile, (glue.radix, 1)) if multiple > 1 else glue.profile
    return 1 / min(count * 4 * sin(pi * (step / (glue.radix * multiple))) ** 2 for step, count in profile)


@lru_cache(maxsize=1 << 12)
def _corners(square: Fraction) -> float:
    """How often a chord of this squared length goes round the unit circle: exactly, or a little less."""
    if square.denominator == 1 and square <= 4:
        return EXACT_CORNERS[square.numerator]
    return 0 if square > 4 else pi / asin(sqrt(square) / 2) * (1 - 1e-12)


def _largest_multiple(glue: Glue, square: Fraction) -> int:
    """The largest whose load is at most 1 / `square`, or 0 if there is none."""
    glued = min(floor(_corners(square / count) * step / glue.radix) for step, count in glue.profile)
    return min(glued, max(floor(_corners(square)), 1))


def _group(glue: Glue, multiples: Sequence[int]) -> Group:
    common = lcm(*multiples)
    sides = [[glue.radix * (i == j) for j in range(glue.planes)] for i in range(glue.planes) if multiples[i] > 1]
    rows = [[step * common // n for step, n in zip(row, multiples, strict=True)] for row in [*sides, *glue.rows()]]
    return Group.of(glue.radix * common, rows)


def _built(glue: Glue, multiples: Sequence[int]) -> Built:
    least = _load(glue, min(multiples))
    return Built(_group(glue, multiples), [simple(_load(glue, n) / least) for n in multiples])


def design_of(glue: Glue, multiples: Sequence[int]) -> Design:
    """Each plane gets the radius that it needs."""
    square = 1 / sum(multiples.count(n) * _load(glue, n) for n in sorted(set(multiples)))
    build = partial(_built, glue, multiples)
    return Design(glue.points * prod(multiples), 2 * glue.planes, square, ("all", "rotation"), build)


def _mixed(planes: int, multiple: int, larger: int) -> list[int]:
    return [multiple + 1] * larger + [multiple] * (planes - larger)


def at_distance(planes: int, square: Fraction) -> Iterator[Design]:
    """For each glue, the largest polygons of two neighbouring sizes that reach the squared distance."""
    for glue in glues(planes):
        if multiple := _largest_multiple(glue, planes * square):
            load, larger = _load(glue, multiple), 0
            if multiple < MOST_MIXED:
                larger = int((1 / square - planes * load) / (_load(glue, multiple + 1) - load) + 1e-9)
            yield design_of(glue, _mixed(planes, multiple, min(larger, planes)))


@lru_cache(maxsize=1 << 10)
def _sharings(order: int, planes: int) -> list[list[int]]:
    """Lists of nearly equal multiples whose product `order` divides."""
    shares = [1] * planes
    for prime in small_primes(order):
        heapreplace(shares, shares[0] * prime)
    sharings = [sorted(shares, reverse=True)] if max(shares) <= 8 * min(shares) else []
    root = int(fmpz(order).root(planes))
    for n in range(root, root + 4):
        if pow(n * (n + 1), planes, order) == 0:
            mixtures = (_mixed(planes, n, larger) for larger in range(planes))
            sharings += islice((multiples for multiples in mixtures if prod(multiples) % order == 0), 1)
    return sharings


def with_points(planes: int, points: int) -> Iterator[Design]:
    """Designs whose order is a multiple of `points`."""
    for glue in glues(planes):
        for multiples in _sharings(points // gcd(points, glue.points), planes):
            yield design_of(glue, multiples)


def on_torus(weights: list[int], square: Fraction) -> Group:
    """A large group that reaches the squared distance, at squared radii in proportion to `weights`.

    The checker needs under a second for it. On a torus too small for any polygon, it is that of two opposite points.
    """
    places, total = sorted(range(len(weights)), key=lambda j: -weights[j]), sum(weights)
    radii = sorted(set(weights) - {0}, reverse=True)
    choices = []
    for glue in (glue for least in radii for glue in glues(sum(weight >= least for weight in weights))):
        own = {weight: _largest_multiple(glue, square * total / weight) for weight in radii}
        multiples = [own[weights[j]] for j in places[: glue.planes]]
        choices.append((glue.points * prod(multiples), glue, multiples))
    for points, glue, multiples in sorted(choices, key=lambda choice: -choice[0]):
        if points:
            turned = _group(glue, multiples)
            rows = [dict(zip(places, row, strict=False)) for row in turned.lattice.generators()]
            group = Group.of(turned.modulus, [[row.get(j, 0) for j in range(len(weights))] for row in rows])
            if checking_work(group, weights, float(square)) <= TORUS_WORK:
                return group
    return Group.of(2, [[1] * len(weights)])

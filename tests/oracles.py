"""Groups and distances by brute force, sharing no code with the checker."""

import itertools
import math
from functools import cache

import mpmath
from flint import fmpz_mat

MP = mpmath.mp.clone()
MP.dps = 120


def s(entry, modulus):
    return 4 * MP.sinpi(MP.mpf(entry) / modulus) ** 2


def elements(modulus, generators):
    found = [(0,) * len(generators[0])]
    known = set(found)
    for element in found:
        new = {tuple((x + y) % modulus for x, y in zip(element, row, strict=True)) for row in generators} - known
        known |= new
        found += new
    return known


def exponent(modulus, generators):
    return modulus // math.gcd(modulus, *itertools.chain(*generators))


def hermite(modulus, generators):
    """A name for a group: FLINT's Hermite basis of its lifts."""
    length = len(generators[0])
    lifts = [[modulus * (i == j) for j in range(length)] for i in range(length)]
    return tuple(tuple(map(int, row)) for row in fmpz_mat([*generators, *lifts]).hnf().tolist()[:length])


@cache
def all_groups(points, planes, signs):
    """Every group of this order, sign lines last: the annihilators of all lattices of index `points`."""
    length, found = planes + signs, set()
    divisors = [a for a in range(1, points + 1) if points % a == 0]
    for diagonal in itertools.product(divisors, repeat=length):
        if math.prod(diagonal) != points or any(a > 2 for a in diagonal[planes:]):
            continue
        columns = [
            [(*above, a, *[0] * (length - 1 - j)) for above in itertools.product(range(a), repeat=j)]
            for j, a in enumerate(diagonal)
        ]
        for transposed in itertools.product(*columns):
            rows = [[int((entry * points).p) for entry in row] for row in fmpz_mat(transposed).inv().tolist()]
            if all(2 * entry % points == 0 for row in rows for entry in row[planes:]):
                found.add(hermite(points, rows))
    return found


def orbits(points, planes, groups):
    """The isometry classes that these groups meet, as one set, and their number."""
    known, classes = set(), 0
    for group in (hermite(points, generators) for generators in groups):
        pending = [] if group in known else [group]
        classes += len(pending)
        known.update(pending)
        while pending:
            rows = [row for i, row in enumerate(pending.pop()) if row[i] < points]
            swaps = (j for j in range(1, len(rows[0])) if j != planes)
            images = [[(*row[: j - 1], row[j], row[j - 1], *row[j + 1 :]) for row in rows] for j in swaps]
            images.append([(-row[0], *row[1:]) for row in rows])
            new = {hermite(points, image) for image in images} - known
            known |= new
            pending += new
    return known, classes


def splits(dim, family):
    return [((dim - signs) // 2, signs) for signs in range(dim % 2, dim + 1, 2) if family != "rotation" or not signs]


def family_groups(points, planes, signs, family):
    return {g for g in all_groups(points, planes, signs) if family != "cyclic" or exponent(points, g) == points}

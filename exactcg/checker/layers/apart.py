"""Any two vectors of radii are at least D apart (layers.md, section 4).

They are unit vectors, so this says r . r' <= c, where the `cosine` c is 1 - D^2 / 2.
"""

import json
from collections.abc import Iterator
from functools import cache
from math import lcm

import numpy as np
from flint import fmpq

from ..arithmetic.meter import Meter
from ..arithmetic.reals import ZERO, Real, Reals
from ..errors import BudgetError, require
from .layer import Torus

UNIT = 1 << 30
TASK = "comparing the tori"


def close_pairs(tori: list[Torus], cosine: fmpq, meter: Meter) -> Iterator[tuple[int, int]]:
    """Every pair i < k with r . r' > c, and perhaps other pairs."""
    rounded_up = [[int((bound * UNIT).ceil()) for bound in torus.upper] for torus in tori]
    upper = np.array(rounded_up, np.int64)
    limit = int((cosine * UNIT**2).floor())
    for k in range(len(tori)):
        meter.spend(4 + upper[:k].size // 512, TASK)
        products = upper[:k] @ upper[k]
        for i in np.flatnonzero(products > limit).tolist():
            yield i, k


def apart_by_bounds(first: Torus, second: Torus, cosine: fmpq) -> bool:
    """True only if r . r' <= c. False proves nothing."""
    shared = first.support & second.support
    return sum((first.upper[j] * second.upper[j] for j in shared), fmpq(0)) <= cosine


def _weights(reals: Reals, torus: Torus) -> list[Real]:
    """The torus's numbers, written over a multiple of its own modulus."""
    factor = reals.modulus // torus.modulus
    reals.meter.spend(sum(8 + 4 * len(number) for number in torus.squared_radii), TASK)
    return [reals.number((e * factor, c) for e, c in number) for number in torus.squared_radii]


def _gathered(products: list[Real]) -> list[Real]:
    """At most two numbers whose square roots have the same sum: t sqrt(x) is sqrt(t^2 x)."""
    if len(products) <= 2:
        return products
    distinct: list[Real] = []
    for product in products:
        if product not in distinct:
            distinct.append(product)
        if len(distinct) > 2:
            raise BudgetError("two tori need more digits to be told apart")
    return [products.count(product) ** 2 * product for product in distinct]


def apart_exactly(first: Torus, second: Torus, cosine: fmpq, meter: Meter) -> bool:
    """Lemma 3: whether r . r' <= c, if its terms other than 0 are at most two polynomials."""
    shared = sorted(first.support & second.support)
    reals = Reals(lcm(first.modulus, second.modulus), meter)
    y = _weights(reals, first)
    z = _weights(reals, second)

    # Cleared of denominators, the question is whether sqrt(a) + sqrt(b) <= sqrt(w).
    terms = _gathered([cosine.q**2 * reals.times(y[j], z[j]) for j in shared])
    a, b = terms + [ZERO] * (2 - len(terms))
    w = cosine.p**2 * reals.times(sum(y, ZERO), sum(z, ZERO))
    room = w - a - b
    return (
        cosine >= 0
        and reals.sign(room) >= 0
        and reals.sign(reals.times(room, room) - 4 * reals.times(a, b)) >= 0
    )


def _surely_too_close(first: Torus, second: Torus, cosine: fmpq) -> bool:
    """This only tells a false certificate from an undecided one. Nothing is accepted by it."""
    error = fmpq(3 * len(first.upper), 10**30)
    return not apart_by_bounds(first, second, cosine + error)


def check_apart(tori: list[Torus], squared_distance: fmpq, meter: Meter) -> None:
    @cache
    def numbers(i: int) -> list[str]:
        """Over one modulus, equal texts stand for equal numbers."""
        return [json.dumps(number) for number in tori[i].squared_radii]

    cosine = 1 - squared_distance / 2
    settled = set()
    for i, k in close_pairs(tori, cosine, meter):
        first = tori[i]
        second = tori[k]
        meter.spend(16 * len(first.support), TASK)
        if apart_by_bounds(first, second, cosine):
            continue
        pairs = sorted(zip(numbers(i), numbers(k), strict=True))
        pairing = (first.modulus, second.modulus, tuple(pairs))  # It fixes r . r'.
        if pairing not in settled:
            failure = f"the tori of layers {i + 1} and {k + 1} are too close"
            require(not _surely_too_close(first, second, cosine), failure)
            require(apart_exactly(first, second, cosine, meter), failure)
            settled.add(pairing)

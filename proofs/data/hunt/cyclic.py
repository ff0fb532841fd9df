"""Every cyclic and constacyclic code of one length, and Construction X on each pair that is nested."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import gcd, prod

import numpy as np
from flint import fmpz_poly, nmod_poly

from exactcg.prover.linear.closure import LONGEST, Closure
from exactcg.prover.linear.matrices import Matrix
from exactcg.prover.linear.seeds import CONSTRUCTION_X, Seed

from .distance import guess
from .words import number, pack, reseed


@dataclass(frozen=True)
class Cyclic:
    """`powers` are those of the irreducible factors in the generator polynomial, and `distance` is a guess."""

    powers: tuple[int, ...]
    word: int
    dimension: int
    distance: int
    family: str


def coefficients(polynomial: nmod_poly) -> list[int]:
    return [int(each) for each in polynomial.coeffs()]


def factors(polynomial: nmod_poly) -> list[tuple[nmod_poly, int]]:
    """The irreducible factors with their multiplicities, in a fixed order."""
    return sorted(polynomial.factor()[1], key=lambda pair: (pair[0].degree(), coefficients(pair[0])))


def binomial(q: int, cycle: int) -> nmod_poly:
    """x^m - 1 for the cycle m, and x^m + 1 for -m."""
    return nmod_poly([-1 if cycle > 0 else 1, *[0] * (abs(cycle) - 1), 1], q)


def multiples(generator: list[int], length: int) -> Matrix:
    """A polynomial times 1, x, x^2 and so on, while that fits the length."""
    spare = length - len(generator)
    return np.array([[0] * power + generator + [0] * (spare - power) for power in range(spare + 1)])


def named(q: int, length: int) -> dict[tuple[int, ...], str]:
    """The generator polynomials of the narrow-sense BCH codes and the quadratic-residue codes."""
    if gcd(q, length) > 1:
        return {}
    irreducible = [factor for factor, _ in factors(binomial(q, length))]
    x = nmod_poly([0, 1], q)
    families = [(set(range(1, end)), "BCH") for end in range(2, length)]
    if all(length % divisor for divisor in range(2, length)):
        families.append(({root * root % length for root in range(1, length)}, "quadratic-residue"))
    names = {}
    for primitive, _ in factors(nmod_poly(fmpz_poly.cyclotomic(length), q)):
        zeros = [{i for i in range(length) if each.compose(x**i) % primitive == 0} for each in irreducible]
        for wanted, family in families:
            generator = prod(each for each, roots in zip(irreducible, zeros, strict=True) if roots & wanted)
            names[tuple(coefficients(generator))] = family
    return names


def cyclic_codes(q: int, cycle: int) -> list[Cyclic]:
    reseed(0)
    length, irreducible = abs(cycle), factors(binomial(q, cycle))
    names, unnamed = (named(q, length), "cyclic") if cycle > 0 else ({}, "constacyclic")
    codes = []
    for powers in product(*(range(most + 1) for _, most in irreducible)):
        generator = coefficients(prod(each**power for (each, _), power in zip(irreducible, powers, strict=True)))
        if len(generator) <= length:
            rows = pack(q, multiples(generator, length))
            distance = min(len(np.flatnonzero(generator)), guess(q, rows, 100, 0))
            codes.append(
                Cyclic(powers, number(generator, q), len(rows), distance, names.get(tuple(generator), unnamed))
            )
    return sorted(codes, key=lambda code: (code.family == unnamed, code.family == "BCH"))


def cyclic(q: int, cycle: int) -> Iterator[Seed]:
    for code in cyclic_codes(q, cycle):
        yield Seed(
            q, abs(cycle), 0, code.dimension, code.distance, code.family, "cyclic", cycle, (cycle,), (), (code.word,)
        )


def nested(q: int, cycle: int, closure: Closure) -> Iterator[Seed]:
    """Those codes of Construction X that beat the closure, with tails from it."""
    codes = cyclic_codes(q, cycle)
    powers = np.array([code.powers for code in codes])
    seen = set()
    for code in codes if abs(cycle) < LONGEST[q] else []:
        for index in np.flatnonzero((powers >= code.powers).all(axis=1)):
            inner = codes[index]
            gap, parameters = code.dimension - inner.dimension, (code.dimension, code.distance, inner.dimension)
            if gap and (*parameters, inner.distance) not in seen:
                seen.add((*parameters, inner.distance))
                for extra in range(gap, LONGEST[q] - abs(cycle) + 1):
                    tail, length = closure.codes[extra, gap], abs(cycle) + extra
                    distance = min(inner.distance, code.distance + tail.distance)
                    if distance > closure.codes[length, code.dimension].distance:
                        words = (code.word, inner.word, *(number(row, q) for row in tail.rows()))
                        yield Seed(
                            q, length, 0, code.dimension, distance, CONSTRUCTION_X, "nested", cycle, (cycle,), (), words
                        )

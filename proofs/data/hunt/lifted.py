"""Every cyclic code over Z4 of one odd length, and its extension.

Among them are the octacode, the lifted Golay code and the codes of Kerdock, Preparata, Goethals, and Calderbank and
McGuire.
"""

from collections.abc import Iterator
from itertools import product
from math import prod

import numpy as np
from flint import fmpz_poly, nmod_poly

from exactcg.prover.linear.constructions import extended
from exactcg.prover.linear.seeds import Seed

from .cyclic import binomial, coefficients, factors
from .lee import guess_lee
from .words import number, pack, reseed


def hensel_lift(factor: nmod_poly) -> fmpz_poly:
    """The divisor g of x^m - 1 mod 4 that is this binary one f mod 2. By Graeffe's rule, g(x^2) = ±f(x) f(-x)."""
    f = fmpz_poly(coefficients(factor))
    return fmpz_poly((f * f(fmpz_poly([0, -1]))).coeffs()[::2]) * (-1) ** f.degree()


def lifted(length: int) -> Iterator[Seed]:
    """Each irreducible factor of x^m - 1 gives a part of Z4^m, and a code has none of it, twice it, or all of it."""
    reseed(0)
    lifts = [hensel_lift(factor) for factor, _ in factors(binomial(2, length))]
    others = [prod((other for other in lifts if other is not each), start=fmpz_poly([1])) for each in lifts]
    parts = np.array([[int(other[place]) % 4 for place in range(length)] for other in others])
    for shares in product((0, 2, 1), repeat=len(lifts)):
        bits = sum(lift.degree() * 2 // share for lift, share in zip(lifts, shares, strict=True) if share)
        word = np.array(shares) @ parts % 4
        rows = np.array([np.roll(word, place) for place in range(length)])
        for family, cycles, matrix in (
            ("Hensel-lifted cyclic", (length,), rows),
            ("extended Hensel-lifted cyclic", (length, 1), extended(4, rows)),
        ):
            if bits:
                planes = sum(cycles)
                distance = guess_lee(pack(4, matrix), planes, 100, 0)
                yield Seed(4, planes, 0, bits, distance, family, "lifted", length, cycles, (), (number(matrix[0], 4),))

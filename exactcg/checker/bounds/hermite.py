"""From the sphere to a flat torus, and Hermite's bound there (hermite.md, a part of bounds.md)."""

from flint import arb, fmpq

from ..arithmetic.precision import precision

BITS = 128

# gamma_k^k: no lattice in R^k with minimum 1 has a determinant below its inverse.
HERMITE = {1: fmpq(1), 2: fmpq(4, 3), 3: fmpq(2), 4: fmpq(4), 5: fmpq(8), 6: fmpq(64, 3)}
HERMITE |= {0: fmpq(1), 7: fmpq(64), 8: fmpq(256), 24: fmpq(4**24)}


def hermite_power(planes: int) -> fmpq:
    """An upper bound on gamma_k^k: its value where that is known, and else Blichfeldt's bound."""
    if planes in HERMITE:
        return HERMITE[planes]
    with precision(BITS):
        gamma = arb(fmpq(4 + planes, 2)).gamma()  # Euler's function, at 2 + k / 2.
        return ((2 / arb.pi()) ** planes * gamma * gamma).upper().fmpq()


def flat_threshold(squared_distance: fmpq) -> fmpq:
    """Lemma 1: a rational rho > 0 that is at most (arcsin(sqrt(D) / 2) / pi)^2, for 0 < D <= 4."""
    with precision(BITS):
        # As an arctangent, since Arb's arcsine has no value on a ball that passes 1.
        angle = arb.atan2(arb(squared_distance).sqrt(), arb(4 - squared_distance).sqrt())
        turn = angle / arb.pi()
        return (turn * turn).lower().fmpq()


def excludes_small_radii(planes: int, order: int, rho: fmpq) -> bool:
    """Lemma 2: if true, a group of this order or more reaches D only with every y_j >= rho."""
    others = planes - 1
    largest_product = (1 + 1 / (others * rho)) ** others if others else fmpq(1)
    return order**2 > hermite_power(planes) * largest_product


def excludes(planes: int, order: int, rho: fmpq) -> bool:
    """Lemma 3: if true, no group of rotations in k planes, of this order or more, reaches D."""
    if planes == 0:
        return order > 1
    largest_product = (1 / (planes * rho)) ** planes
    is_too_dense = order**2 > hermite_power(planes) * largest_product
    return is_too_dense and excludes_small_radii(planes, order, rho)

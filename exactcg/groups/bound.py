"""The literature's upper bound on the distance. It is shown for comparison, and no proof rests on it."""

from flint import arb, fmpq

from ..checker.arithmetic.precision import precision

# 1 / c_k^2 for the centre density c_k of the densest lattice in R^k, where that is known
# (Conway and Sloane, "Sphere Packings, Lattices and Groups"; Cohn and Kumar for k = 24).
INVERSE_SQUARED_DENSITY = {1: 4, 2: 12, 3: 32, 4: 64, 5: 128, 6: 192, 7: 256, 8: 256, 24: 1}


def torus_bound(points: int, dim: int, bits: int = 1500) -> arb | None:
    """An enclosure of 4 sin(pi (c_k / M)^(1/k) / sqrt k) for dim = 2k, computed with `bits` bits.

    None in odd dimension, where c_k is unknown, or where the angle passes pi / 2 and the formula turns back.

    >>> print(torus_bound(100, 4).str(4, radius=False))
    0.4763
    """
    planes = dim // 2
    if dim % 2 or planes not in INVERSE_SQUARED_DENSITY:
        return None
    inverse_power = points**2 * INVERSE_SQUARED_DENSITY[planes] * planes**planes  # (pi / angle)^(2k)
    with precision(bits):
        return 4 * arb(fmpq(1, inverse_power)).root(dim).sin_pi() if inverse_power >= 2**dim else None


def simplex_vertices(points: int, dim: int) -> int | None:
    """If regular simplices in orthogonal subspaces make a code that meets Rankin's bound, the vertices of each.

    >>> simplex_vertices(5, 4), simplex_vertices(8, 4), simplex_vertices(9, 6), simplex_vertices(7, 4)
    (5, 2, 3, None)
    """
    if points <= dim + 1:
        return points
    least = next((a for a in range(2, 2 * dim + 1) if points % a == 0), None)
    return least if least and points - points // least <= dim else None

"""The factors of an order, and how many groups have it."""

from math import prod

from flint import fmpz

from .group import whole


def small_primes(points: int) -> list[int]:
    """Factors of `points`, largest first: its small primes, each as often as it divides, and what they leave."""
    return sorted((int(p) for p, power in fmpz(points).factor_smooth(16) for _ in range(power)), reverse=True)


def count_lattices(points: int, planes: int) -> int:
    """The number of lattices of index `points` in Z^planes, which is that of the rotation groups in block form.

    Exact. It is multiplicative in M, and the Gaussian binomial [e + k - 1, k - 1]_p at M = p^e.

    >>> count_lattices(128, 2), count_lattices(100, 3)
    (255, 28210)
    """
    total, steps = 1, range(1, whole(planes, "planes", 1))
    for prime, power in fmpz(whole(points, "points", 1)).factor():
        total *= prod(int(prime) ** (power + i) - 1 for i in steps) // prod(int(prime) ** i - 1 for i in steps)
    return total

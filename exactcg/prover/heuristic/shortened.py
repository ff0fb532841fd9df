"""Binary codes on sign lines: extended BCH and quadratic-residue codes, shortened or punctured to size."""

from collections.abc import Iterator

from flint import nmod_poly

from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from .candidate import Bench

LENGTHS = (7, 15, 17, 21, 23, 31, 41, 47, 51, 55, 63, 71, 73)
MOST_PUNCTURED = 3


def generator_polynomials(length: int) -> Iterator[list[int]]:
    """Of the binary cyclic codes with the zeros a, a^2, ..., a^t, for t = 1, 2, ... and a of order `length`.

    >>> [len(g) - 1 for g in generator_polynomials(15)]
    [4, 8, 10, 14]
    """
    x = nmod_poly([0, 1], 2)
    factors = sorted((factor for factor, _ in (x**length - 1).factor()[1]), key=lambda factor: int(factor.degree()))
    minimal = next(f for f in factors if all(x**e % f != 1 for e in range(1, length)))
    product = nmod_poly([1], 2)
    for power in range(1, length):
        factor = next(f for f in factors if f.compose(x**power) % minimal == 0)
        if product % factor != 0:
            product *= factor
            yield [int(c) for c in product.coeffs()]


def shortened_codes(rank: int, dim: int) -> list[Group]:
    """Those with 2^rank words that fill at least three quarters of the dimension, the nearest to it first."""
    codes = []
    for length in LENGTHS:
        for g in generator_polynomials(length):
            used = rank + len(g)
            if used <= length + 1 and 0.75 * dim <= used <= dim + MOST_PUNCTURED:
                rows = [[0] * i + g + [0] * (rank - 1 - i) + [sum(g) % 2] + [0] * dim for i in range(rank)]
                codes.append((abs(used - dim), Group.of(2, [row[:dim] for row in rows], dim)))
    return [group for _, group in sorted(codes, key=lambda pair: pair[0]) if group.lattice.order == 1 << rank]


class ShortenedSearch:
    """Measures each of those codes once."""

    def __init__(self, problem: Problem) -> None:
        self.codes = shortened_codes(problem.points.bit_length() - 1, problem.dim)

    def run(self, bench: Bench) -> None:
        while self.codes and bench.open:
            bench.offer(self.codes.pop(0))

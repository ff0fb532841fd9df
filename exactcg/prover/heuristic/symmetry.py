"""Commutative groups with an automorphism, from which codes with that symmetry are built.

If the characters of a code are whole orbits of an automorphism of order h, its elements come in orbits of equal
distance. So there are h times fewer that may fall too near. This covers cyclotomic cosets for cyclic groups, and
the cyclic, extended cyclic and quasi-twisted codes over Z_q.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from math import lcm, log, prod
from typing import NamedTuple

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly, nmod_poly

from ...checker.code.group import diagonal
from ..exact.nearby.turns import Array


class Module(NamedTuple):
    """The product of the cyclic groups of orders `radices`, with the automorphism g -> g @ action.

    The power `period` of the automorphism is 1 or -1.
    """

    radices: tuple[int, ...]
    action: Array
    period: int

    @property
    def order(self) -> int:
        return prod(self.radices)

    @property
    def dual_action(self) -> Array:
        """The automorphism on the characters c, which turn g by sum c_i g_i / radices_i."""
        radices = np.array(self.radices)
        return (self.action * radices[:, None] // radices).T % radices


def primes_of(number: int) -> list[tuple[int, int]]:
    return [(int(prime), int(power)) for prime, power in fmpz(number).factor()]


def _partitions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    if total == 0:
        yield ()
    for first in range(min(total, largest), 0, -1):
        yield from ((first, *rest) for rest in _partitions(total - first, first))


def plain_modules(order: int) -> Iterator[Module]:
    """Every commutative group of this order, the cyclic one first, with no symmetry."""
    factors = primes_of(order)
    for choice in product(*(_partitions(power, power) for _, power in factors)):
        radices = tuple(prime**part for (prime, _), parts in zip(factors, choice, strict=True) for part in parts)
        yield Module(radices, np.eye(len(radices), dtype=np.int64), 1)


def _quotient(relations: Array, shift: Array, modulus: int) -> tuple[list[int], Array]:
    """(Z / modulus)^h over the rows of `relations`, for a prime power: Smith's form, and `shift` in its basis."""
    size = len(relations)
    radices = [modulus] * size
    for i in range(size):
        contents = np.gcd(relations[i:, i:], modulus)
        row, column = (i + int(place) for place in np.unravel_index(contents.argmin(), contents.shape))
        if (content := int(contents.min())) == modulus:
            break
        radices[i] = content
        relations[[i, row]] = relations[[row, i]]
        for matrix in (relations.T, shift.T, shift):
            matrix[[i, column]] = matrix[[column, i]]
        pivot = relations[i] // content * pow(int(relations[i, i]) // content, -1, modulus) % modulus
        pivot[i] = 0
        relations[i + 1 :] = (relations[i + 1 :] - np.outer(relations[i + 1 :, i], pivot)) % modulus
        shift = (shift - np.outer(shift[:, i], pivot)) % modulus
        shift[i] = (shift[i] + pivot @ shift) % modulus
    kept = [i for i in range(size) if radices[i] > 1]
    return [radices[i] for i in kept], shift[np.ix_(kept, kept)] % np.array(radices)[kept]


@cache
def _factors(period: int, twist: int, prime: int) -> list[tuple[int, ...]]:
    """The irreducible factors of x^period - twist modulo the prime, each as often as it divides."""
    _, factors = nmod_poly([-twist % prime, *[0] * (period - 1), 1], prime).factor()
    return sorted(tuple(map(int, factor.coeffs())) for factor, times in factors for _ in range(times))


@cache
def _component(period: int, twist: int, modulus: int, factor: tuple[int, ...], power: int) -> tuple[list[int], Array]:
    """Z[x] / (x^period - twist, modulus, factor^power), with the action of x."""
    cycle, generator = fmpz_poly([-twist, *[0] * (period - 1), 1]), fmpz_poly(list(factor)) ** power
    shift = np.eye(period, k=1, dtype=np.int64)
    shift[-1, 0] = twist % modulus
    reduced = generator % cycle
    rows = [np.array([int(reduced[i]) % modulus for i in range(period)])]
    while len(rows) < period:
        rows.append(rows[-1] @ shift % modulus)
    return _quotient(np.array(rows), shift, modulus)


def _primary_part(
    prime: int, power: int, period: int, twist: int, copies: int, cyclic: bool, random: np.random.Generator
) -> list[tuple[list[int], Array]] | None:
    """Components whose orders multiply to prime^power, with at most `copies` for each irreducible factor."""
    factors = _factors(period, twist, prime)
    depth = power if cyclic else int(random.choice([1, 1, 2, 2, 3, 4, power]))  # The exponent is at most prime^depth.
    parts: list[tuple[list[int], Array]] = []
    left = power
    stock = [factor for factor in sorted(set(factors)) for _ in range(copies)]
    while left:
        stock = [factor for factor in stock if len(factor) - 1 <= (1 if cyclic else left)]
        if not stock or (cyclic and parts):
            return None
        odds = np.array([len(factor) - 1.0 for factor in stock]) ** 2
        factor = stock.pop(int(random.choice(len(stock), p=odds / odds.sum())))
        most = min(left // (len(factor) - 1), depth * factors.count(factor))
        steps = most if random.random() < 0.7 else int(random.integers(1, most + 1))
        radices, action = _component(period, twist, prime ** min(depth, power), factor, steps)
        left -= round(log(prod(radices), prime))
        if left < 0:
            return None
        parts.append((radices, action))
    return parts


def _is_spread(module: Module, dim: int) -> bool:
    """Whether the subgroups that powers of the automorphism fix, up to sign, are small.

    Such a subgroup sees each orbit of characters as a few, so it is a code in far fewer dimensions.
    """
    radices, unit = np.array(module.radices), np.eye(len(module.radices), dtype=np.int64)
    matrix = unit
    for power in range(1, module.period // 2 + 1):
        matrix = matrix @ module.action % radices
        for sign in (1, -1) if module.period % power == 0 else ():
            form = fmpz_mat([*(matrix - sign * unit).tolist(), *diagonal(module.radices)]).hnf()
            fixed = prod(int(form[i, i]) for i in range(len(radices)))
            if fixed > 3 * module.order ** (1.15 * power / module.period + dim % module.period / dim):
                return False
    return True


def random_module(order: int, dim: int, cyclic: bool, random: np.random.Generator) -> Module | None:
    """A group of this order with an automorphism whose orbits can nearly fill R^dim, or None if the draw fails."""
    factors = primes_of(order)
    widest = dim if factors == [(2, factors[0][1])] and not cyclic else dim // 2
    periods = np.arange(2, widest + 1)
    odds = np.sqrt(periods) / (1 + np.where(2 * periods > dim, dim % periods, dim // 2 % periods) ** 2 / 2)
    period = int(random.choice(periods, p=odds / odds.sum()))
    twist = 1 if period % 2 else int(random.choice([1, -1]))
    parts = []
    for prime, power in factors:
        part = _primary_part(prime, power, period, twist, dim // period, cyclic, random)
        if part is None:
            return None
        parts += part
    radices = tuple(radix for own, _ in parts for radix in own)
    if (cyclic and lcm(*radices) < order) or (2 * period > dim and max(radices) > 2):
        return None
    action, start = np.zeros((len(radices), len(radices)), np.int64), 0
    for own, block in parts:
        action[start : start + len(own), start : start + len(own)] = block
        start += len(own)
    module = Module(radices, action, period)
    return module if _is_spread(module, dim) else None

"""Exact signs of sums of cosines (soundness.md, section 2)."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

from flint import arb, ctx, fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from .errors import BudgetError, Meter

POLYNOMIALS = fmpz_mpoly_ctx.get(("z",), "lex")
Z, ZERO, ONE = POLYNOMIALS.gen(0), POLYNOMIALS.constant(0), POLYNOMIALS.constant(1)
MAX_PRODUCT_BITS, MAX_PRECISION = 1 << 29, 1 << 15
Real: TypeAlias = fmpz_mpoly
"""An integer polynomial f whose value f(z) at z = exp(2 pi i / modulus) is real."""


@lru_cache(maxsize=1 << 16)
def _cosine(step: fmpz, modulus: int, precision: int) -> arb:
    with ctx.workprec(precision):
        return arb.cos_pi_fmpq(fmpq(2 * step, modulus))


class Reals:
    """Exact arithmetic on the real numbers of Z[z]."""

    def __init__(self, modulus: int, meter: Meter | None = None) -> None:
        self.modulus, self.cycle, self.meter = modulus, Z**modulus - 1, meter or Meter()
        self.s = lru_cache(maxsize=1 << 12)(lambda b: 2 - self.number([(b, 1)]))  # 4 sin^2(pi b / modulus)

    def number(self, terms: Iterable[tuple[int, int]]) -> Real:
        """The sum of c * 2 cos(2 pi e / modulus) over the pairs (e, c)."""
        total: Counter[tuple[int]] = Counter()
        for step, coefficient in terms:
            total[step % self.modulus,] += coefficient
            total[-step % self.modulus,] += coefficient
        return POLYNOMIALS.from_dict(total)

    def times(self, f: Real, g: Real) -> Real:
        bits = sum(max(map(fmpz.bit_length, factor.coeffs()), default=0) for factor in (f, g))
        size = min(len(f) * len(g), 2 * self.modulus) * (bits + self.modulus.bit_length() + 128)
        if size > MAX_PRODUCT_BITS:
            raise BudgetError("an exact number has too many terms to multiply out")
        self.meter.spend(8 + size // 256, "multiplying exact numbers")
        return f * g % self.cycle

    def dot(self, left: Iterable[Real], right: Iterable[Real]) -> Real:
        return sum((self.times(f, g) for f, g in zip(left, right, strict=True)), ZERO)

    def is_zero(self, f: Real) -> bool:
        """True only if f(z) = 0, since each factor put on f is non-zero at z."""
        for p in range(2, min(len(f), self.modulus) + 1):
            if self.modulus % p == 0 and fmpz(p).is_prime():
                f = self.times(f, 1 - Z ** (self.modulus // p))
        return f.is_zero()

    def ball(self, f: Real, bits: int = 64) -> arb:
        """An enclosure of f(z): exactly zero, or good to `bits` bits and so clear of zero."""
        precision = first = 1 << (bits + 256).bit_length()
        while precision <= max(MAX_PRECISION, 8 * bits):
            self.meter.spend(len(f) * (4 + precision**2 // 2**17), "finding the signs of exact numbers")
            with ctx.workprec(precision):
                value: arb = sum((c * _cosine(e, self.modulus, precision) for (e,), c in f.terms()), arb(0))
            if value.rel_accuracy_bits() >= bits:
                return value
            if precision == first and self.is_zero(f):
                return arb(0)
            precision *= 2
        raise BudgetError("the sign of an exact number needs too many digits")

    def sign(self, f: Real) -> int:
        """The sign of f(z), exactly."""
        value = self.ball(f, 8)
        return [value < 0, value.is_zero(), value > 0].index(True) - 1

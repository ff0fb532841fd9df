"""Exact signs of sums of cosines (arithmetic.md, section 1)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import arb, fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from ..errors import BudgetError, InternalError
from .meter import Meter
from .precision import DOUBLE, precision

# FLINT's polynomials in several variables are sparse, so they can hold x^N for a huge N.
POLYNOMIALS = fmpz_mpoly_ctx.get(("z",), "lex")
Z = POLYNOMIALS.gen(0)
ZERO = POLYNOMIALS.constant(0)
ONE = POLYNOMIALS.constant(1)
MAX_PRECISION = 1 << 15

Real: TypeAlias = fmpz_mpoly
"""An integer polynomial f whose value f(z) at z = exp(2 pi i / N) is real. It stands for f(z)."""


@lru_cache(maxsize=1 << 16)
def _cosine(step: fmpz, modulus: int, bits: int) -> arb:
    """An enclosure of cos(2 pi step / modulus)."""
    with precision(bits):
        return arb.cos_pi_fmpq(fmpq(2 * step, modulus))


class Reals:
    """Exact arithmetic on the real numbers of Z[z], for one modulus N."""

    def __init__(self, modulus: int, meter: Meter | None = None) -> None:
        self.modulus = modulus
        self.cycle = Z**modulus - 1  # It vanishes at z.
        self.meter = meter or Meter()
        self.s = lru_cache(maxsize=1 << 12)(self._s)

    def number(self, terms: Iterable[Sequence[int]]) -> Real:
        """The sum of c * 2 cos(2 pi e / N) = c (z^e + z^-e) over the pairs (e, c)."""
        coefficients: Counter[int] = Counter()
        for e, c in terms:
            coefficients[e % self.modulus] += c
            coefficients[-e % self.modulus] += c
        return POLYNOMIALS.from_dict({(e,): c for e, c in coefficients.items()})

    def _s(self, b: int) -> Real:
        """s(b) = 4 sin^2(pi b / N) = 2 - 2 cos(2 pi b / N)."""
        return 2 - self.number([(b, 1)])

    def times(self, f: Real, g: Real) -> Real:
        self.meter.product(f, g, self.modulus)
        return f * g % self.cycle

    def dot(self, left: Iterable[Real], right: Iterable[Real]) -> Real:
        return sum((self.times(f, g) for f, g in zip(left, right, strict=True)), ZERO)

    def is_zero(self, f: Real) -> bool:
        """True only if f(z) = 0, since no factor put on f vanishes at z. False proves nothing."""
        terms = len(f)
        for p in range(2, min(terms, self.modulus) + 1):
            if self.modulus % p == 0 and fmpz(p).is_prime():
                f = self.times(f, 1 - Z ** (self.modulus // p))
        return f.is_zero()

    def ball(self, f: Real, bits: int = 64) -> arb:
        """An enclosure of f(z): exactly zero, or good to `bits` bits and so clear of zero."""
        first = 1 << (bits + 256).bit_length()  # A power of two, so that cosines are used again.
        working = first
        while working <= max(MAX_PRECISION, 8 * bits):
            enclosure = self._enclose(f, working)
            if enclosure.rel_accuracy_bits() >= bits:
                return enclosure
            if working == first and self.is_zero(f):
                return arb(0)
            working *= 2
        raise BudgetError("the sign of an exact number needs too many digits")

    def _enclose(self, f: Real, bits: int) -> arb:
        """f(z) is real, so it is the sum of c cos(2 pi e / N) over the terms c x^e of f."""
        self.meter.ball(len(f), bits)
        total = arb(0)
        with precision(bits):
            for (e,), c in f.terms():
                total += c * _cosine(e, self.modulus, bits)
        return total

    def sign(self, f: Real) -> int:
        """The sign of f(z), exactly. Arb says that a comparison holds only if it is sure."""
        enclosure = self.ball(f, 8)
        if enclosure > 0:
            return 1
        if enclosure < 0:
            return -1
        if enclosure.is_zero():
            return 0
        raise InternalError("a ball is neither zero nor clear of zero")

    def quotient_bounds(self, tops: Iterable[Real], bottom: Real) -> list[tuple[fmpq, fmpq]]:
        """For each top, rationals below and above top / bottom. The bottom must not be zero."""
        with precision(DOUBLE):
            divisor = self.ball(bottom)
            quotients = [self.ball(top) / divisor for top in tops]
            return [(quotient.lower().fmpq(), quotient.upper().fmpq()) for quotient in quotients]

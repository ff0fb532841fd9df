"""Proposals for the minimal polynomial and the closed form of d^2. The checker proves them."""

from fractions import Fraction
from functools import cache
from math import gcd, isqrt, lcm

from flint import arb, arb_poly, fmpq, fmpz, fmpz_poly

from ...checker.arithmetic.precision import precision
from ...checker.certificate.schema import Json
from ...checker.code.distance import Value
from ...checker.code.records import MAX_DEGREE
from ...checker.code.statement import is_root

MAX_CONDUCTOR = 1 << 14


def _conjugates(value: Json, modulus: int, units: list[int]) -> dict[int, arb]:
    """The distinct images of the value under z -> z^u, by u; stops at one more than MAX_DEGREE."""
    cosine = cache(lambda step: arb.cos_pi_fmpq(fmpq(2 * step, modulus)))
    images: dict[int, arb] = {}
    for unit in units:
        top, bottom = (sum(c * cosine(e * unit % modulus) for e, c in value[key]) for key in ("low", "scale"))
        if not any(image.overlaps(top / bottom) for image in images.values()):
            images[unit] = top / bottom
        if len(images) > MAX_DEGREE:
            break
    return images


def minimal_polynomial(value: Value, written: Json) -> list[int] | None:
    """Its coefficients from the highest power down, or None where the degree or the cost is unreasonable."""
    modulus = value.reals.modulus
    conductor = modulus // gcd(modulus, *(e for key in ("low", "scale") for e, _ in written[key]))
    if not value.exact or conductor > MAX_CONDUCTOR:
        return None
    with precision(256):
        units = list(_conjugates(written, modulus, [u for u in range(1, conductor // 2 + 2) if gcd(u, conductor) == 1]))
    for bits in (640, 5000) if len(units) <= MAX_DEGREE else ():
        with precision(bits):
            monic = arb_poly.from_roots(list(_conjugates(written, modulus, units).values())).coeffs()
            fractions, common = [], 1
            for ball in monic:  # Most coefficients share one denominator, so clear what is known of it first.
                scaled = (ball * common).mid().fmpq()
                nearest = Fraction(int(scaled.p), int(scaled.q)).limit_denominator(2 ** (bits // 3) // common or 1)
                fractions.append(nearest / common)
                common = lcm(common, fractions[-1].denominator)
            coefficients = [int(fraction * common) for fraction in fractions]
            fits = all((ball * common).contains(c) for ball, c in zip(monic, coefficients, strict=True))
        if fits and is_root(value, fmpz_poly(coefficients)):
            return coefficients[::-1]
    return None


def closed_form(value: Value, polynomial: list[int] | None) -> str | None:
    """d^2 in radicals, where its degree is 1 or 2."""
    if polynomial is None or len(polynomial) > 3 or max(map(abs, polynomial)) > 10**200:
        return None
    if len(polynomial) == 2:
        return str(Fraction(-polynomial[1], polynomial[0]))
    a, b, c = polynomial
    discriminant = b * b - 4 * a * c  # Its square-free part divides the conductor, so it is small.
    radicand = next(n for n in range(2, MAX_CONDUCTOR + 1) if fmpz(discriminant * n).is_square())
    root = isqrt(discriminant // radicand)
    sign, common = "+" if value.reals.sign(2 * a * value.low + b * value.scale) > 0 else "-", gcd(b, root, 2 * a)
    top = f"{-b // common} {sign} {f'{root // common}*' * (root > common)}sqrt({radicand})"
    return top if common == 2 * a else f"({top})/{2 * a // common}"

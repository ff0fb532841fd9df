"""Gegenbauer's basis, and the exact sign of a polynomial on an interval (bounds.md, section 2)."""

from flint import fmpq, fmpq_poly

from ..arithmetic.meter import Meter

T = fmpq_poly([0, 1])


def gegenbauer_basis(dim: int, degree: int) -> list[fmpq_poly]:
    """G_0 to G_degree for the sphere in R^n, n >= 2, with G_k(1) = 1.

    >>> gegenbauer_basis(3, 2)
    [1, x, 3/2*x^2 + (-1/2)]
    """
    basis = [fmpq_poly([1]), T]
    for k in range(1, degree):
        basis.append(((2 * k + dim - 2) * T * basis[k] - k * basis[k - 1]) / (k + dim - 2))
    return basis[: degree + 1]


def gegenbauer_coefficients(f: fmpq_poly, dim: int) -> list[fmpq]:
    """The numbers f_0, f_1, ... with f = sum f_k G_k."""
    coefficients = []
    rest = f
    for g_k in reversed(gegenbauer_basis(dim, max(f.degree(), 0))):
        k = g_k.degree()  # Invariant: `rest` has no higher power.
        f_k = rest[k] / g_k[k]
        rest = rest - f_k * g_k
        coefficients.append(f_k)
    return coefficients[::-1]


def _odd_part(f: fmpq_poly) -> fmpq_poly:
    """f is this polynomial times a square, and this one has no multiple root."""
    constant, factors = f.factor_squarefree()
    odd_part = fmpq_poly([constant])
    for factor, power in factors:
        if power % 2 == 1:
            odd_part *= factor
    return odd_part


def _is_plainly_non_positive(p: fmpq_poly, low: fmpq, high: fmpq) -> bool:
    """Lemma 4: true only if p <= 0 from `low` to `high`."""
    on_unit_interval = p(low + (high - low) * T)
    reversal = fmpq_poly(on_unit_interval.coeffs()[::-1])
    return all(coefficient <= 0 for coefficient in reversal(T + 1).coeffs())


def is_non_positive(f: fmpq_poly, low: fmpq, high: fmpq, meter: Meter) -> bool:
    """True only if f <= 0 on the whole interval [low, high]."""
    p = _odd_part(f)
    height = p.numer().height_bits()
    pieces = [(low, high)]
    while pieces:  # Invariant: p <= 0 on the part of the interval that is in no piece.
        start, end = pieces.pop()
        bits = height + p.length() * (start.height_bits() + end.height_bits())
        meter.spend(20 + p.length() ** 2 * bits // 2048, "finding the sign of a polynomial")
        if p(start) > 0 or p(end) > 0:
            return False
        if not _is_plainly_non_positive(p, start, end):
            middle = (start + end) / 2
            pieces += [(start, middle), (middle, end)]
    return True

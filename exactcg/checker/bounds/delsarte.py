"""Delsarte's bound, which holds for every spherical code (bounds.md, section 3)."""

from flint import fmpq, fmpq_poly

from ..arithmetic.meter import Meter
from ..errors import require
from .polynomials import T, gegenbauer_coefficients, is_non_positive


def _most_points(f: fmpq_poly, dim: int) -> fmpq:
    """Lemma 5: f(1) / f_0, which no code passes if f <= 0 at all its inner products."""
    coefficients = gegenbauer_coefficients(f, dim)
    require(all(f_k >= 0 for f_k in coefficients), "a Gegenbauer coefficient is negative")
    require(coefficients[0] > 0, "the first Gegenbauer coefficient is not positive")
    return f(1) / coefficients[0]


def check_delsarte(
    points: int, dim: int, squared_distance: fmpq, f: fmpq_poly, meter: Meter, *, strict: bool
) -> None:
    """Every code with this many points or more has d^2 <= D; if `strict`, d^2 < D."""
    require(dim >= 2, "Delsarte's bound needs two dimensions")
    cosine = 1 - squared_distance / 2
    most_points = _most_points(f, dim)
    require(
        is_non_positive(f, fmpq(-1), cosine, meter),
        "the polynomial is positive at an inner product that the distance allows",
    )
    if points > most_points:
        return

    # Lemma 6: the bound is sharp. A code may reach D, but cannot pass it.
    too_weak = "the polynomial leaves room for a code with this many points"
    require(points == most_points and not strict, too_weak)
    g, remainder = divmod(f, T - cosine)
    require(remainder == 0, too_weak)
    require(points > _most_points(g, dim), too_weak)

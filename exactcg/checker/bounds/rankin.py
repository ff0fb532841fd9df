"""Rankin's bounds, which hold for every spherical code (bounds.md, section 1)."""

from flint import fmpq


def rankin_bound(points: int, dim: int) -> fmpq:
    """Lemmas 1 and 2: no code with this many points or more has a larger d^2."""
    if points >= dim + 2:
        return fmpq(2)
    return fmpq(2 * points, points - 1)


def rankin_excludes(points: int, dim: int, squared_distance: fmpq, *, strict: bool) -> bool:
    """If true, every code with this many points or more has d^2 <= D; if `strict`, d^2 < D."""
    bound = rankin_bound(points, dim)
    may_be_reached = points <= 2 * dim  # Lemma 3.
    if strict and may_be_reached:
        return bound < squared_distance
    return bound <= squared_distance

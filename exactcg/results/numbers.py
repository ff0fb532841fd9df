"""Proved decimals as mpmath numbers."""

import mpmath


def number(decimal: str) -> mpmath.mpf:
    """With all its places, whatever mpmath's precision is."""
    return mpmath.mpf(decimal, dps=len(decimal) + 5)


def number_above(decimal: str, places: int) -> mpmath.mpf:
    """Rounded up, so that an upper bound stays one."""
    return mpmath.mpf(decimal, dps=places + 7, rounding="c")

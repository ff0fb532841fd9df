"""Spellings that the terminal, the reports and the tables share."""

from collections.abc import Iterable
from decimal import ROUND_CEILING, Context, Decimal


def printable(text: object) -> str:
    """One line, without the control and format characters that terminals act on and XML forbids."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in str(text))


def counted(count: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "frame"), counted(1200, "frame"), counted(0, "radius", "radii")
    ('1 frame', '1,200 frames', '0 radii')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def structure_text(orders: Iterable[int]) -> str:
    """
    >>> structure_text([5, 20])
    'Z5 x Z20'
    """
    return " x ".join(f"Z{order}" for order in orders) or "Z1"


def generators_text(generators: Iterable[Iterable[int]]) -> str:
    """
    >>> generators_text([[0, 20], [5, 10]])
    '(0 20) (5 10)'
    """
    return " ".join(f"({' '.join(map(str, row))})" for row in generators)


def figures_above(decimal: str, figures: int = 12) -> str:
    """An upper bound, rounded up to at most so many significant figures.

    >>> figures_above("1.41421", 3), figures_above("2.000"), figures_above("0.000001201", 2)
    ('1.42', '2', '0.0000013')
    """
    return f"{Decimal(decimal).normalize(Context(figures, ROUND_CEILING)):f}"

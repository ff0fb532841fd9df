"""Spellings that the terminal, the reports and the tables share."""

from collections.abc import Iterable


def printable(text: object) -> str:
    """One line, without the control and format characters that terminals act on and XML forbids."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in str(text))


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

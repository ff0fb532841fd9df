"""The values that the public functions' arguments may take."""

from collections.abc import Callable, Iterable
from typing import Literal, SupportsFloat

from .checker.code.records import Family

__all__ = [
    "DEFAULT_BUDGET",
    "ClaimKind",
    "Family",
    "Method",
    "ModulusRule",
    "Number",
    "Progress",
    "Proof",
    "Radii",
    "Witnesses",
]

DEFAULT_BUDGET = 2e9

Method = Literal["fast", "reference", "heuristic"]
Proof = Literal["auto", "sweep", "frames", "sieve"]
ClaimKind = Literal["optimum", "achieved", "largest"]
ModulusRule = Literal["points", "exponent", "factors"]
Witnesses = Literal["auto", "stored", "streamed"]
Number = str | SupportsFloat
"""An exact number: text such as "1/3", or a number of Python, NumPy or sympy. A float is read as it prints."""
Radii = Literal["equal"] | Iterable[Number]
Progress = Callable[[str, int, int], None]
"""Called now and then with the name of the work in hand, the steps done and the steps in all."""

"""Limits on a file of points."""

from ..tables.limits import at_most

NUMBERS = 1 << 22
FILE_BYTES = 256 * 2**20
BITS = 1 << 31
"""Of all the numbers together, as whole numbers on one scale."""


def check_count(numbers: int) -> None:
    at_most(numbers, NUMBERS, "numbers")


def check_bits(numbers: int, bits: int) -> None:
    at_most(numbers * bits, BITS, "bits to hold numbers of such different sizes exactly")

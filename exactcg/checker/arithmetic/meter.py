"""Limits on work, so that a small file cannot keep the checker busy for ever.

There is no mathematics here. A meter can stop a proof, or one way to it, with `BudgetError`, and
can do nothing else. So a reader of the proof may skip every line that mentions one.
"""

from math import inf

from flint import fmpq, fmpz, fmpz_mpoly

from ..errors import BudgetError

MAX_PRODUCT_BITS = 1 << 29
MAX_NODES = 1 << 20
MAX_NEAR = 1 << 16
MAX_LEAVES = 1 << 17
MAX_ENTRIES = 1 << 10
MAX_PAIRS = 1 << 25
BRANCHING = "growing near elements"
CROWDED = "the group has too many elements near the identity to go through"


class Meter:
    """The work that is still allowed, in units of roughly a microsecond, and each step's price."""

    def __init__(self, units: float = inf) -> None:
        self.units = units
        self._aside: Meter | None = None

    def aside(self) -> "Meter":
        """As much again, once, for all the attempts that have another method to fall back on."""
        self._aside = self._aside or Meter(self.units)
        return self._aside

    def spend(self, units: int, task: str) -> None:
        self.units -= units
        if self.units < 0:
            raise BudgetError(
                f"{task} takes more work than is allowed for a certificate of this size"
            )

    def product(self, f: fmpz_mpoly, g: fmpz_mpoly, modulus: int) -> None:
        terms = min(len(f) * len(g), 2 * modulus)
        size = terms * (_height(f) + _height(g) + modulus.bit_length() + 128)
        if size > MAX_PRODUCT_BITS:
            raise BudgetError("an exact number has too many terms to multiply out")
        self.spend(8 + size // 256, "multiplying exact numbers")

    def ball(self, terms: int, bits: int) -> None:
        self.spend(terms * (4 + bits**2 // 2**17), "finding the signs of exact numbers")

    def generators(self, count: int, length: int) -> None:
        self.spend(length * (length + count), "reducing generators")

    def row_operation(self, length: int, modulus: int) -> None:
        self.spend(2 + length * (100 + modulus.bit_length()) // 512, "reducing generators")

    def listing(self, order: int, exponent: int, rank: int, length: int) -> None:
        self.spend(listing_price(order, exponent, rank, length), "listing a group")

    def table(self, turns: int) -> None:
        self.spend(50 + turns // 32, BRANCHING)

    def entries(self, count: int) -> None:
        if count > MAX_ENTRIES:
            raise BudgetError(CROWDED)

    def branches(self, tried: int, kept: int, length: int) -> None:
        self.spend(branching_price(1, tried, kept, length), BRANCHING)

    def leaves(self, count: int, distinct: int, length: int) -> None:
        self.spend(count * (1 + length // 16), BRANCHING)
        if distinct > MAX_LEAVES:
            raise BudgetError(CROWDED)

    def reduction(self, length: int, order: int, largest_entry: int) -> None:
        bits = 128 + largest_entry.bit_length()
        self.spend(length * length * order.bit_length() * bits // 256, "reducing a lattice")

    def elimination(self, length: int, ratio: fmpq) -> None:
        self.spend(length * (1 + ratio.height_bits() // 128), "reducing a lattice")

    def node(self, number: int, length: int, room: fmpq) -> None:
        self.spend(4 + length * (1 + room.height_bits() // 256) // 4, "enumerating near elements")
        if number > MAX_NODES:
            raise BudgetError(CROWDED)

    def near_element(self, length: int) -> None:
        self.spend(4 + length, "measuring near elements")

    def measured(self, count: int) -> None:
        if count > MAX_NEAR:
            raise BudgetError(CROWDED)

    def distances(self, count: int, dim: int) -> None:
        self.spend(12 + count * (8 + dim) // 2048, "measuring distances")

    def comparisons(self, count: int) -> None:
        self.spend(8 + count // 128, "comparing distances")

    def round(self, size: int) -> None:
        self.spend(30 + size // 64, "searching for a group")

    def pairs(self, count: int) -> None:
        if count > MAX_PAIRS:
            raise BudgetError("a generator has too many possible images to hold")


def listing_price(order: int, exponent: int, rank: int, length: int) -> int:
    return exponent // 32 + order * length * (8 + rank) // 1024


def branching_price(batches: int, tried: int, kept: int, length: int) -> int:
    return 25 * batches + tried // 128 + kept * (16 + length) // 2048


def _height(f: fmpz_mpoly) -> int:
    return max(map(fmpz.bit_length, f.coeffs()), default=0)

"""Codes over Z4, and mixed ones over Z4 and Z2, that are at least as good as the binary linear codes here."""

from dataclasses import dataclass, field

from .seeds import Seed, name_of, read_seeds


@dataclass(frozen=True)
class Quaternary:
    """A subgroup of Z4^planes x Z2^signs with 2^bits words.

    Its least Lee weight is at least `distance`. In a plane 1 and 3 weigh 1, and 2 weighs 2. A sign weighs 1. So it
    compares with a binary code of length 2 * planes + signs.
    """

    planes: int
    signs: int
    bits: int
    distance: int
    name: str
    seed: Seed = field(repr=False)

    def rows(self) -> list[list[int]]:
        """Independent words mod 4, those of order 4 first. The last `signs` entries of each are 0 or 2."""
        return self.seed.matrix().tolist()


def quaternary_codes() -> list[Quaternary]:
    """Every listed code, by binary length. Those that shortening gives are left out."""
    return [
        Quaternary(seed.length - seed.signs, seed.signs, seed.dimension, seed.distance, name_of(seed.family), seed)
        for seed in read_seeds()
        if seed.q == 4
    ]

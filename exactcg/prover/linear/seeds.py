"""The codes that searches found, as the files beside this one hold them. proofs/data/hunt/ writes those files."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .constructions import construction_x
from .invariant import invariant, shift
from .matrices import Matrix, digits

SEEDS = Path(__file__).with_name("seeds.csv")
CONSTRUCTION_X = "Construction X"


@dataclass(frozen=True)
class Seed:
    """The smallest code that has the `words`, and is invariant under the shift of the `cycles` and under the `moves`.

    A word is a number whose digits in base q are its entries, and a move is one in base 2 * length. In the family
    `CONSTRUCTION_X`, the first two words generate a cyclic or constacyclic code and its subcode, and the others are
    the tail. Over Z4 the `dimension` is log2 of the size, and the last `signs` coordinates are 0 or 2.
    """

    q: int
    length: int
    signs: int
    dimension: int
    distance: int
    family: str
    search: str
    trial: int
    cycles: tuple[int, ...]
    moves: tuple[int, ...]
    words: tuple[int, ...]

    def matrix(self) -> Matrix:
        """Independent rows that span the code."""
        q, length = self.q, self.length
        words = np.array([digits(word, q, length) for word in self.words])
        moves = [shift(self.cycles)] if self.cycles else [digits(move, 2 * length, length) for move in self.moves]
        if self.family == CONSTRUCTION_X:
            head = abs(self.cycles[0])
            code, inner = (invariant(q, moves, words[[row], :head]) for row in (0, 1))
            return construction_x(q, code, inner, words[2:, : length - head])
        return invariant(q, moves, words)


def read_seeds(path: Path = SEEDS) -> list[Seed]:
    def numbers(cell: str, base: int) -> tuple[int, ...]:
        return tuple(int(number, base) for number in cell.split())

    return [
        Seed(
            q=int(row["q"]),
            length=int(row["length"]),
            signs=int(row["signs"]),
            dimension=int(row["dimension"]),
            distance=int(row["distance"]),
            family=row["family"],
            search=row["search"],
            trial=int(row["trial"]),
            cycles=numbers(row["cycles"], 10),
            moves=numbers(row["moves"], 16),
            words=numbers(row["words"], 16),
        )
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    ]


def name_of(*words: str) -> str:
    """The name of a code, with each word once.

    >>> name_of("extended", "shortened", "shortened", "BCH")
    'an extended shortened BCH code'
    """
    return " ".join(["an" if words[0][0] in "aeiou" else "a", *dict.fromkeys(words), "code"])

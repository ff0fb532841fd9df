"""The file of seeds, which keeps only those that the others do not give."""

from collections.abc import Iterable
from dataclasses import astuple, fields
from pathlib import Path

from exactcg.files import write_text
from exactcg.prover.linear.closure import LONGEST, Closure
from exactcg.prover.linear.matrices import size
from exactcg.prover.linear.seeds import Seed, read_seeds

from .distance import exact
from .lee import exact_lee
from .words import pack


def line(seed: Seed) -> str:
    lists = (map(str, seed.cycles), (f"{move:x}" for move in seed.moves), (f"{word:x}" for word in seed.words))
    return ",".join([*map(str, astuple(seed)[: -len(lists)]), *map(" ".join, lists)])


def binary_length(seed: Seed) -> int:
    """Of a code over Z4."""
    return 2 * seed.length - seed.signs


def is_true(seed: Seed) -> bool:
    """Whether the code has the size and the distance that the seed states."""
    q, matrix = seed.q, seed.matrix()
    if size(q, matrix) != (3 if q == 3 else 2) ** seed.dimension:
        return False
    rows = pack(q, matrix)
    return (exact_lee(rows, seed.length - seed.signs) if q == 4 else exact(q, rows)) >= seed.distance


def most_bits(seeds: Iterable[Seed], length: int, distance: int, mixed: bool) -> int:
    """Of the codes over Z4 that fit this binary length, as they are or shortened. A plane shortens by two."""
    bits = 0
    for seed in seeds:
        if seed.q == 4 and seed.distance >= distance and (mixed or not seed.signs):
            excess = max(0, binary_length(seed) - length)
            bits = max(bits, seed.dimension - excess - (0 if seed.signs else excess % 2))
    return bits


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.seeds = read_seeds(path) if path.exists() else []
        self.closures = {q: Closure(q, self.seeds) for q in LONGEST}

    def distance(self, q: int, length: int, dimension: int) -> int:
        return self.closures[q].codes[length, dimension].distance

    def largest(self, q: int, length: int, distance: int) -> int:
        """The largest dimension that has the distance."""
        return sum(self.distance(q, length, dimension) >= distance for dimension in range(1, length + 1))

    def _wants_quaternary(self, seed: Seed, others: list[Seed]) -> bool:
        """It must tie with the binary code, or beat it if it has signs."""
        length, mixed = binary_length(seed), seed.signs > 0
        good = seed.distance >= max(3, self.distance(2, length, seed.dimension) + mixed)
        return good and seed.dimension > max(1, most_bits(others, length, seed.distance, mixed))

    def offer(self, seed: Seed) -> None:
        """Keep and save a seed if it gives something new, and is true."""
        if seed.q == 4:
            new = self._wants_quaternary(seed, self.seeds)
        else:
            new = seed.distance > self.distance(seed.q, seed.length, seed.dimension)
        if new and is_true(seed):
            self.seeds.append(seed)
            if seed.q in LONGEST:
                self.closures[seed.q] = Closure(seed.q, self.seeds)
            self.save()

    def prune(self) -> None:
        for seed in self.seeds[::-1]:
            others = [other for other in self.seeds if other is not seed]
            if seed.q == 4:
                needed = self._wants_quaternary(seed, others)
            else:
                needed = seed.distance > Closure(seed.q, others).codes[seed.length, seed.dimension].distance
            if not needed:
                self.seeds = others
        self.save()

    def save(self) -> None:
        self.seeds.sort(key=lambda seed: (seed.q, binary_length(seed), seed.dimension, seed.distance))
        write_text(self.path, "\n".join([",".join(each.name for each in fields(Seed)), *map(line, self.seeds), ""]))

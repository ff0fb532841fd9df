"""Random small groups, and their actions on coordinates by signed permutations.

A group is its table of products, and its identity is element 0.
"""

from dataclasses import dataclass
from math import prod
from random import Random

import numpy as np

from exactcg.prover.linear.matrices import Matrix

LARGEST = 200
WREATHS = ((2, 2, 2), (2, 2, 2, 2), (2, 3), (2, 4), (2, 5), (2, 7), (3, 2), (3, 3), (4, 2), (4, 3), (4,), (5,), (7,))
Permutation = tuple[int, ...]


@dataclass(frozen=True)
class Group:
    table: Matrix
    generators: tuple[int, ...]

    def subgroup(self, generators: list[int]) -> list[int]:
        elements = [0]
        for element in elements:
            elements += set(self.table[element, generators].tolist()).difference(elements)
        return sorted(elements)


def cyclic_group(order: int) -> Group:
    return Group(np.add.outer(np.arange(order), np.arange(order)) % order, (1,))


def metacyclic_group(random: Random) -> Group:
    """The elements a^i b^j, where a^m = 1, b^s = a^u and b a = a^t b."""
    s = random.choice((2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8))
    m = random.randint(2, min(random.choice((8, 16, 24, 48)), LARGEST // s))
    t = random.choice([t for t in range(1, m) if pow(t, s, m) == 1])
    u = random.choice([u for u in range(m) if u * (t - 1) % m == 0])
    j, i = np.divmod(np.arange(m * s), m)
    carry, power = np.divmod(np.add.outer(j, j), s)
    return Group((i[:, None] + np.outer(t**j, i) + u * carry) % m + m * power, (1, m))


def _shuffle(random: Random, wreath: tuple[int, ...]) -> list[int]:
    """An element of a wreath product of symmetric groups, the innermost first."""
    if not wreath:
        return [0]
    blocks, size = random.sample(range(wreath[-1]), wreath[-1]), prod(wreath[:-1])
    return [size * block + point for block in blocks for point in _shuffle(random, wreath[:-1])]


def _generated(generators: list[Permutation]) -> Group | None:
    """None if it is trivial or too large."""
    elements = [tuple(range(len(generators[0])))]
    index = {elements[0]: 0}
    for element in elements:
        for generator in generators:
            if (image := tuple(element[point] for point in generator)) not in index:
                index[image] = len(elements)
                elements.append(image)
        if len(elements) > LARGEST:
            return None
    table = [[index[tuple(row)] for row in np.array(element)[elements].tolist()] for element in elements]
    return Group(np.array(table), tuple(index[each] for each in generators)) if len(elements) > 1 else None


def permutation_group(random: Random) -> Group:
    """A subgroup of a wreath product times a cyclic group."""
    wreath, cycle, count = random.choice(WREATHS), random.choice((1, 1, 1, 2, 3, 3, 4, 5, 7)), random.choice((2, 2, 3))
    while True:
        generators = []
        for _ in range(count):
            turn = np.roll(np.arange(cycle), random.randrange(cycle)) + prod(wreath)
            element = power = np.array([*_shuffle(random, wreath), *turn])
            for _ in range(random.choice((0, 0, 1, 2, 3, 5))):
                power = element[power]
            generators.append(tuple(power.tolist()))
        if group := _generated(generators):
            return group


def random_group(random: Random) -> Group:
    kind = random.choice(("cyclic", "metacyclic", "permutation"))
    if kind == "cyclic":
        return cyclic_group(random.randint(3, random.choice((12, 24, 48))))
    return metacyclic_group(random) if kind == "metacyclic" else permutation_group(random)


def orbit(group: Group, fixing: list[int], negating: int | None) -> Matrix:
    """Each element's move on the cosets of a subgroup. The element `negating` takes a coset to its negative."""
    names = group.table[:, fixing].min(axis=1)
    negatives = names if negating is None else names[group.table[:, negating]]
    points = np.unique(np.minimum(names, negatives))
    places = np.searchsorted(points, np.minimum(names, negatives)) + len(points) * (negatives < names)
    return places[group.table[:, points]]


def orbits(random: Random, group: Group, signed: bool) -> list[Matrix]:
    """The regular action, the trivial one, and a sample of the others that are transitive."""
    table, elements = group.table, range(len(group.table))
    subgroups = {(0,), tuple(elements)}
    subgroups |= {tuple(group.subgroup(random.choices(elements, k=random.choice((1, 1, 2, 3))))) for _ in range(40)}
    found = []
    for fixing in map(list, sorted(subgroups)):
        found.append(orbit(group, fixing, None))
        if signed:
            normalising = (np.sort(table[:, fixing]) == np.sort(table[fixing].T)).all(axis=1)
            halving = np.isin(table.diagonal(), fixing) & ~np.isin(elements, fixing)
            if choices := np.flatnonzero(normalising & halving).tolist():
                found.append(orbit(group, fixing, random.choice(choices)))
    return found


def partition(random: Random, transitive: list[Matrix], length: int) -> list[Matrix]:
    """Orbits with so many coordinates in all. Long ones are likelier, and so are repeats."""
    chosen: list[Matrix] = []
    bias = random.choice((1, 2, 4))
    while length:
        fitting = [each for each in transitive + chosen if each.shape[1] <= length]
        chosen += random.choices(fitting, [each.shape[1] ** bias for each in fitting])
        length -= chosen[-1].shape[1]
    return sorted(chosen, key=lambda each: -each.shape[1])


def side_by_side(chosen: list[Matrix]) -> Matrix:
    """Each element's move on all the orbits."""
    sizes = [each.shape[1] for each in chosen]
    starts = np.cumsum([0, *sizes])
    return np.hstack(
        [
            start + each % size + starts[-1] * (each // size)
            for each, size, start in zip(chosen, sizes, starts, strict=False)
        ]
    )

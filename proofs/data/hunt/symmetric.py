"""One trial of the search for a code with a prescribed group: the trial's number fixes the group and all the luck."""

from collections.abc import Iterator
from functools import lru_cache
from random import Random

import numpy as np

from exactcg.prover.linear.invariant import invariant, shift
from exactcg.prover.linear.matrices import Matrix, size
from exactcg.prover.linear.seeds import Seed

from .climbing import Space, algebra_maps, climb
from .groups import Group, orbits, partition, random_group, side_by_side
from .modules import Simple, simple_modules
from .words import Words, number, pack, reseed, unpack

ACTIONS = 4
CLIMBS = np.array([0, 200, 20, 6])


@lru_cache(maxsize=3)
def _prepared(q: int, trial: int) -> tuple[Group, list[Matrix], list[Simple]]:
    random = Random(trial)
    group = random_group(random)
    return group, orbits(random, group, signed=q > 2), simple_modules(random, 3 if q == 3 else 2, group)


def _maps(q: int, moves: Matrix) -> Words:
    length = moves.shape[1]
    units = np.eye(length, dtype=np.int64)
    maps = np.zeros((len(moves), 64), dtype=np.int64)
    maps[:, :length] = pack(q, np.vstack([units, -units]))[moves]
    if q > 2:
        maps[:, 32 : 32 + length] = pack(q, 2 * np.vstack([units, -units]))[moves]
    return maps


def _space(random: Random, q: int, moves: Matrix, signs: int, modules: list[Simple], distance: int) -> Space:
    length = moves.shape[1]
    planes, elements, identity = length - signs, _maps(q, moves), np.eye(length, dtype=np.int64)
    units = pack(q, np.vstack([2 * identity, identity[:planes]]) if q == 4 else identity)
    even = int(pack(q, np.repeat([1, 2], [planes, signs]))) if q != 3 and distance % 2 == 0 else 0
    divisor = {2: 4, 3: 3, 4: 1}[q]
    if distance % divisor or random.random() < 0.6:
        divisor = 1
    relations = np.array([algebra_maps(q, module.relations, elements) for module in modules])
    bases = np.array([np.resize(module.basis, len(moves)) for module in modules])
    dimensions = np.array([len(module.basis) for module in modules])
    return Space(q, planes, units, even, divisor, elements, relations, bases, dimensions)


def _few(random: Random, q: int, moves: list[list[int]], words: Matrix) -> Matrix:
    """Few words that generate the same invariant code."""
    basis = invariant(q, moves, words)
    for count in range(1, len(words)):
        for _ in range(5):
            fewer = np.array([random.choices(range(q), k=len(basis)) for _ in range(count)]) @ basis % q
            if size(q, invariant(q, moves, fewer)) == size(q, basis):
                return fewer
    return words


def symmetric(q: int, length: int, dimension: int, distance: int, trial: int, mixed: bool = False) -> Iterator[Seed]:
    """Codes that seem to have these parameters, or a larger dimension.

    Over Z4 the length is the binary one, and if `mixed` some of it may go to signs.
    """
    group, transitive, modules = _prepared(q, trial)
    random = Random(f"{q} {length} {distance} {trial}")
    search = "mixed" if mixed else "symmetric"
    for _ in range(ACTIONS):
        signs = length % 2 + 2 * random.choice((0, random.randint(0, 8))) if mixed else 0
        planes = (length - signs) // 2 if q == 4 else length
        if planes < 1 or (q == 4 and planes + signs > 32):
            continue
        chosen = partition(random, transitive, planes) + partition(random, transitive, signs)
        action = side_by_side(chosen)
        reseed(random.getrandbits(32))
        reached, words = climb(_space(random, q, action, signs, modules, distance), dimension, distance, CLIMBS)
        if reached >= dimension:
            width, moves = planes + signs, action[list(group.generators)].tolist()
            numbers = tuple(number(word, q) for word in _few(Random(0), q, moves, unpack(q, words, width)))
            cycles = tuple(each.shape[1] * (-1 if each[1].max() >= each.shape[1] else 1) for each in chosen)
            packed: list[int] = []
            if moves == [list(range(width))]:
                family, cycles = "greedy", ()
            elif moves == [shift(cycles)]:
                family = "quasi-cyclic" if min(cycles) > 0 else "quasi-twisted"
            else:
                family, cycles, packed = "group-invariant", (), [number(move, 2 * width) for move in moves]
            yield Seed(q, width, signs, reached, distance, family, search, trial, cycles, tuple(packed), numbers)

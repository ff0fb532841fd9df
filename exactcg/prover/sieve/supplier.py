"""The compiled loops as a supplier of witnesses and automorphisms to the checker."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ...checker.arithmetic.compiler import called_by
from ...checker.sieve.blocks import UNIT, Stage, numbering_of, tables_of
from ...checker.sieve.characters import Abelian, Sets, Shorts, characters_of
from ...checker.sieve.loops import Offer
from ..running.compiling import machine_code
from ..running.turns import alone

OFFERED = 1 << 21  # The most elements, and the most tries, for one block.


@cache
def _loops() -> tuple[Any, Any, Any, Any, Any]:
    """Three modules, and the compiled `screen` and `normalise`. Importing them loads Numba."""
    with alone():
        from . import copies, game, kernel

    def code(function: Any, name: str) -> Any:
        return machine_code(function, name, inlined=called_by(function), error_model="numpy", allocates=False)

    return copies, game, kernel, code(kernel.screen, "the sieve"), code(copies.normalise, "the sieve's automorphisms")


@lru_cache(maxsize=2)
def _gaps(stage: Stage) -> Any:
    characters = characters_of(stage.group)
    excess = tables_of(stage).excess[:, : characters.count]
    return _loops()[1].gaps_of(excess / (characters.costs * UNIT).astype(np.float32))


@lru_cache(maxsize=3)
def _idle(_: object) -> list[Any]:
    return []


@contextmanager
def _borrowed(purpose: object, make: Callable[[], Any]) -> Iterator[Any]:
    """Arrays that no other thread is using. They are kept for the next block."""
    idle = _idle(purpose)
    try:
        arrays = idle.pop()
    except IndexError:
        arrays = make()
    yield arrays
    idle.append(arrays)


class SieveScreen:
    """What a set is offered depends on that set and the stage alone."""

    def witnesses(self, stage: Stage, sets: Sets) -> list[Any]:
        _, game, kernel, screen, _ = _loops()
        characters = characters_of(stage.group)

        def make() -> tuple[Any, ...]:
            memory = np.empty((5, OFFERED), np.int16)
            return game.new_game(characters.planes, _gaps(stage)), kernel.new_pool(characters.count), memory

        with _borrowed(stage, make) as (own_game, pool, (sizes, elements, weights, rows, numbers)):
            counts, tries = np.empty(len(sets), np.int16), np.empty(len(sets), np.int64)
            offer = Offer(counts, sizes, elements, weights, tries, rows, numbers)
            made, entries, tried = screen(tables_of(stage), sets, own_game, offer, pool)
            filled = counts, sizes[:made], elements[:entries], weights[:entries], tries, rows[:tried], numbers[:tried]
            return [array.copy() for array in filled]

    def automorphisms(self, group: Abelian, sets: Sets) -> Shorts:
        copies, _, _, _, normalise = _loops()
        characters, offers = characters_of(group), np.empty((len(sets), len(group.orders)), np.int16)
        with _borrowed(group, lambda: copies.new_tree(characters)) as tree:
            normalise(numbering_of(characters), tree, sets, offers)
        return offers

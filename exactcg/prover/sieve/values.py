"""The best distance on a set of characters, and a witness for it, in double precision. They only propose."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from ...checker.code.records import Witness
from ...checker.sieve.characters import characters_of
from ...checker.sieve.finalists import Support
from ..exact.nearby.turns import Array, float_sines, loop
from ..heuristic.radii import best_radii
from ..sweep.screen import FINE_WEIGHT

CLOSE = 1e-9  # Values that are nearer than this are told apart in exact numbers.


def _maximin(gains: Array) -> tuple[float, Array]:
    """The mixture of the columns whose least entry is largest, and that entry."""
    shares, scale = np.zeros(gains.shape[1]), gains.mean(axis=1).min()
    value, _ = loop(best_radii)(np.ascontiguousarray(gains.T / scale), 0.0, shares) if scale > 0 else (0.0, 0)
    return value * scale, shares


def _steps_and_chords(support: Support) -> tuple[Array, Array]:
    characters = characters_of(support.group)
    steps = characters.steps(support.members)
    return steps, float_sines(characters.points)[steps]


@lru_cache(maxsize=1 << 16)
def value_of(support: Support) -> float:
    """d^2 at the best radii. It is 0 if the set is not faithful."""
    return _maximin(_steps_and_chords(support)[1])[0]


def witness_under(support: Support, limit: float) -> Witness | None:
    """A witness with whole weights, if it keeps every t clearly under the limit."""
    steps, chords = _steps_and_chords(support)
    value, y = _maximin(chords)
    if not 0 < value < limit * (1 - CLOSE):
        return None
    tight = np.flatnonzero(chords @ y < value * (1 + 1e-7))
    _, weights = _maximin(5 - chords[tight].T)
    if not weights.any() or (weights @ chords[tight]).max() >= limit * (1 - CLOSE / 2):
        return None
    used = np.flatnonzero(weights)
    return Witness(steps[tight[used]].tolist(), [[[0, round(FINE_WEIGHT * weight)]] for weight in weights[used]])


def parts_reaching(supports: Iterable[Support], floor: float) -> Iterator[Support]:
    """These sets and their subsets, as far as they reach the floor, each once."""
    waiting = list(supports)[::-1]
    seen = set(waiting)
    while waiting:
        support = waiting.pop()
        if value_of(support) >= floor:
            yield support
            fresh = [subset for subset in support.subsets() if subset not in seen]
            seen.update(fresh)
            waiting += fresh

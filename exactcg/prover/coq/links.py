"""Links: the automorphisms that take a node's heavy set and one more name to the heavy set of another node."""

from functools import cache
from typing import Any

import numpy as np

from ...checker.arithmetic.sines import Integers
from ...checker.sieve.characters import Characters, Shorts
from ..running.compiling import machine_code
from ..sieve.supplier import SieveScreen


def targets(characters: Characters, heavy: tuple[int, ...], added: Integers) -> tuple[Integers, Shorts]:
    """For each added name, a sorted copy of the larger set, and the images of the sieve's generators that make it.

    Sets that are copies of one another nearly always get the same one. A miss costs only a node.
    """
    sets = np.empty((len(added), len(heavy) + 1), np.int16)
    sets[:, :-1], sets[:, -1] = heavy, added
    images = SieveScreen().automorphisms(characters.group, sets)
    moved = characters.numbers_of(characters.digits[characters.names[sets]] @ characters.digits[images])
    return np.sort(characters.places[moved], axis=1), images


def _find_duals(phases: Shorts, turns: Integers, images: Shorts, duals: Integers) -> None:
    """Element j of the dual basis has the phase `turns[j]` under image j, and 0 under the others."""
    for link in range(len(images)):
        for g in range(len(phases)):
            moving, last = 0, 0
            for j in range(len(turns)):
                if phases[images[link, j], g] != 0:
                    moving, last = moving + 1, j
                    if moving > 1:
                        break
            if moving == 1 and phases[images[link, last], g] == turns[last]:
                duals[link, last] = g


@cache
def _compiled() -> Any:
    return machine_code(_find_duals, "the automorphisms for Coq")


def written_links(
    characters: Characters, phases: Shorts, added: Integers, nodes: Integers, images: Shorts
) -> list[int]:
    """The links as Coq reads them, with its basis in the reverse of the sieve's order."""
    duals = np.zeros(images.shape, np.int64)
    _compiled()(phases, characters.points // characters.orders, images, duals)
    links = np.column_stack([characters.names[added], nodes, images[:, ::-1], duals[:, ::-1]])
    return [len(links), *links.ravel().tolist()]

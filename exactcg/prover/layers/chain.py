"""In R^4, the best choice of tori and groups."""

from dataclasses import dataclass
from functools import partial
from math import asin, inf, pi

import numpy as np

from ...checker.arithmetic.compiler import Function
from ...groups.group import Group
from ..running.compiling import Patience, machine_code
from ..running.parallel import all_cores, thread_map
from ..running.settings import Settings
from . import intervals
from .angles import BestChains, Pieces

PARTS = 32
LEAST_PLAIN_DISTANCE = 0.099  # From here up, the plain search is done sooner than Numba is loaded.
PLAIN_SECONDS = 0.35
_patience = Patience()


@dataclass
class Frames(Pieces):
    """The pieces, with the frame of each."""

    frames: np.ndarray
    mirrored: np.ndarray  # Whether the two planes have changed places.

    def group(self, place: int, mirrored: bool = False) -> Group:
        p, q, r, s = self.frames[place].tolist()
        rows = [[-s, q], [r, p]] if self.mirrored[place] != mirrored else [[q, -s], [p, r]]
        return Group.of(q * r + p * s, rows)


def _search_for(distance: float) -> Function:
    compile_it = partial(machine_code, intervals.largest_groups, "the search for layers in R^4", intervals.HELPERS)
    seconds = inf if distance < LEAST_PLAIN_DISTANCE else PLAIN_SECONDS
    return compile_it() if _patience.compiles(compile_it, seconds) else intervals.largest_groups


def pieces_for(distance: float, settings: Settings) -> Frames:
    """A largest group for every angle in [0, pi/2]."""
    search = _search_for(distance)
    search(0.0, 0.0, distance)  # Compile here, where Ctrl-C is heard.
    jobs = 1 if search is intervals.largest_groups else settings.jobs or all_cores()
    edges = np.linspace(0, pi / 4, PARTS + 1).tolist()
    parts = []
    for part in thread_map(lambda i: search(edges[i], edges[i + 1], distance), range(PARTS), jobs):
        parts.append(part)
        settings.report("finding the groups", len(parts), PARTS)
    rows = np.concatenate(parts)
    low, high = np.arcsin(np.sqrt(rows[:, 1:3].T))
    low, high = np.concatenate([low, pi / 2 - high]), np.concatenate([high, pi / 2 - low])
    by_low = np.argsort(low, kind="stable")
    source = by_low % len(rows)
    orders, frames = -rows[source, 0].astype(np.int64), rows[:, 3:].astype(np.int32)[source]
    return Frames(orders, low[by_low], high[by_low] + 1e-15, frames, by_low >= len(rows))


def best_chain(pieces: Frames, distance: float) -> list[tuple[Group, float]]:
    """The groups and angles of a choice with the most points.

    By symmetry it has the largest F(t) + F(pi/2 - gap - t), within `gap` of pi/4.
    """
    gap = 2 * asin(distance / 2)
    chains = BestChains(pieces, gap, pi / 4)
    partners = chains.up_to(pi / 2 - gap - chains.angles)
    best = int(np.where(partners >= 0, chains.totals + chains.totals[partners], 0).argmax())
    left, right = chains.unwound(best), chains.unwound(partners[best])
    return [
        *((pieces.group(place), angle) for place, angle in left),
        *((pieces.group(place, mirrored=True), pi / 2 - angle) for place, angle in reversed(right)),
    ]

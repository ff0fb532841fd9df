"""In R^4, the best choice of tori, by dynamic programming over their angles."""

from functools import partial
from itertools import accumulate
from math import asin, inf, pi
from typing import NamedTuple

import numpy as np

from ...checker.arithmetic.compiler import Function
from ...groups.group import Group
from ..running.compiling import Patience, machine_code
from ..running.parallel import all_cores, thread_map
from ..running.settings import Settings
from . import intervals

PARTS = 32
LEAST_PLAIN_DISTANCE = 0.099  # From here up, the plain search is done sooner than Numba is loaded.
PLAIN_SECONDS = 0.35
_patience = Patience()


class Pieces(NamedTuple):
    """Groups, by rising `low`, each with the angles from `low` to `high` at which it reaches the distance."""

    orders: np.ndarray
    low: np.ndarray
    high: np.ndarray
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


def pieces_for(distance: float, settings: Settings) -> Pieces:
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
    return Pieces(orders, low[by_low], high[by_low] + 1e-15, frames, by_low >= len(rows))


def _largest_at(pieces: Pieces, angles: np.ndarray, among: np.ndarray) -> np.ndarray:
    """For each of the sorted angles, the place of a largest group that reaches the distance there, or -1."""
    among = among[np.argsort(pieces.orders[among], kind="stable")]
    firsts = np.searchsorted(angles, pieces.low[among], "left")
    lasts = np.searchsorted(angles, pieces.high[among], "right")
    places = np.full(len(angles), -1)
    for place, first, last in np.column_stack([among, firsts, lasts])[firsts < lasts].tolist():
        places[first:last] = place
    return places


class _Chains(NamedTuple):
    """Chains of tori, by the angle of the last. Each ends in a run of `length` tori that are just far enough apart.

    The run begins where the interval of the piece `anchor` does. Entry 0 is the best chain that ends further left.
    """

    angle: np.ndarray
    total: np.ndarray
    anchor: np.ndarray
    length: np.ndarray

    def take(self, places: np.ndarray | slice) -> "_Chains":
        return _Chains(*(column[places] for column in self))

    def then(self, others: "_Chains") -> "_Chains":
        return _Chains(*map(np.concatenate, zip(self, others, strict=True)))


def _next_window(pieces: Pieces, chains: _Chains, gap: float, new: range, oldest: int, links: np.ndarray) -> _Chains:
    """The chains that end in the next window and beat all that end before them.

    `new` are the pieces that begin in the window. `links` is told which chain comes before the run of each.
    """
    anchors, shifted = np.arange(new.start, new.stop), chains.angle + gap
    begun = chains.take(np.searchsorted(shifted, pieces.low[anchors], "right") - 1)
    links[anchors] = np.column_stack([begun.anchor, begun.length])
    longer = _Chains(shifted, chains.total, chains.anchor, chains.length + 1).take(slice(1, None))
    longer = longer.then(_Chains(pieces.low[anchors], begun.total, anchors, np.ones_like(anchors)))
    longer = longer.take(np.argsort(longer.angle, kind="stable"))

    places = _largest_at(pieces, longer.angle, np.arange(oldest, new.stop))
    longer = longer._replace(total=np.where(places >= 0, longer.total + pieces.orders[places], 0))
    best = chains.take(slice(-1, None))._replace(angle=np.array([-np.inf]))
    records = np.maximum.accumulate(np.concatenate([best.total, longer.total]))
    return best.then(longer.take(np.flatnonzero(longer.total > records[:-1])))


def _unwound(pieces: Pieces, links: np.ndarray, anchor: int, length: int, gap: float) -> list[tuple[int, float]]:
    """The pieces and the angles of one chain."""
    angles: list[float] = []
    while length:
        angles += accumulate([gap] * (length - 1), initial=float(pieces.low[anchor]))
        anchor, length = links[anchor].tolist()
    angles.sort()
    return list(zip(_largest_at(pieces, np.array(angles), np.arange(len(pieces.low))).tolist(), angles, strict=True))


def best_chain(pieces: Pieces, distance: float) -> list[tuple[Group, float]]:
    """The groups and angles of a choice with the most points.

    Two tori are far enough apart if their angles differ by `gap`. So the best total F(t) of the tori up to t is the
    larger of F just before t and F(t - gap) plus the largest order at t. It can rise only where an interval begins,
    or `gap` after it rose. By symmetry the answer is the largest F(t) + F(pi/2 - gap - t), within `gap` of pi/4.
    """
    gap, reach = 2 * asin(distance / 2), np.maximum.accumulate(pieces.high)
    links = np.zeros((len(pieces.low), 2), np.int64)
    earlier = chains = _Chains(np.array([-np.inf]), *np.zeros((3, 1), np.int64))
    for window in range(int(pi / 4 / gap) + 1):
        new = range(*np.searchsorted(pieces.low, [window * gap, (window + 1) * gap]))
        oldest = int(np.searchsorted(reach, (window - 1e-6) * gap))
        earlier, chains = chains, _next_window(pieces, chains, gap, new, oldest, links)

    ends = earlier.then(chains.take(slice(1, None)))
    ends = ends._replace(angle=np.maximum(ends.angle, (window - 1) * gap))
    partners = np.searchsorted(ends.angle, pi / 2 - gap - ends.angle, "right") - 1
    best = int(np.where(partners >= 0, ends.total + ends.total[partners], 0).argmax())
    left, right = (_unwound(pieces, links, ends.anchor[i], ends.length[i], gap) for i in (best, partners[best]))
    return [
        *((pieces.group(place), angle) for place, angle in left),
        *((pieces.group(place, mirrored=True), pi / 2 - angle) for place, angle in reversed(right)),
    ]

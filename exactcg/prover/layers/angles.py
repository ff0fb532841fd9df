"""In R^3 and R^4 a torus has one angle. Dynamic programming picks the angles with the most points."""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np


@dataclass
class Pieces:
    """Groups, by rising `low`, each with the angles from `low` to `high` at which it reaches the distance."""

    orders: np.ndarray
    low: np.ndarray
    high: np.ndarray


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


class BestChains:
    """The best total F(t) of the tori up to the angle t, for t within `gap` below `middle`, and a little above it.

    Two tori are far enough apart if their angles differ by `gap`. So F(t) is the larger of F just before t and
    F(t - gap) plus the largest order at t. It can rise only where an interval begins, or `gap` after it rose.
    F is `totals[i]` from `angles[i]` on.
    """

    def __init__(self, pieces: Pieces, gap: float, middle: float) -> None:
        self.pieces, self.gap = pieces, gap
        self.links = np.zeros((len(pieces.low), 2), np.int64)
        reach = np.maximum.accumulate(pieces.high)
        earlier = chains = _Chains(np.array([-np.inf]), *np.zeros((3, 1), np.int64))
        for window in range(int(middle / gap) + 1):
            new = range(*np.searchsorted(pieces.low, [window * gap, (window + 1) * gap]))
            oldest = int(np.searchsorted(reach, (window - 1e-6) * gap))
            earlier, chains = chains, _next_window(pieces, chains, gap, new, oldest, self.links)
        self.ends = earlier.then(chains.take(slice(1, None)))
        self.angles, self.totals = np.maximum(self.ends.angle, (window - 1) * gap), self.ends.total

    def up_to(self, angles: np.ndarray) -> np.ndarray:
        """For each angle the place of its best chain, or -1 if it is too far below the middle."""
        return np.searchsorted(self.angles, angles, "right") - 1

    def unwound(self, place: int) -> list[tuple[int, float]]:
        """The pieces and the angles of one chain."""
        anchor, length = self.ends.anchor[place], self.ends.length[place]
        angles: list[float] = []
        while length:
            angles += accumulate([self.gap] * (length - 1), initial=float(self.pieces.low[anchor]))
            anchor, length = self.links[anchor].tolist()
        angles.sort()
        largest = _largest_at(self.pieces, np.array(angles), np.arange(len(self.pieces.low)))
        return list(zip(largest.tolist(), angles, strict=True))

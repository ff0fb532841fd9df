"""What each search for layers costs, estimated before it starts, and how much of it a budget buys."""

from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from ...checker.certificate.reader import MAX_LINE
from ...checker.layers.records import MAX_LAYERS
from ...checker.theorem import WORK, WORK_A_BYTE
from ...options import DEFAULT_BUDGET
from ..running.budget import UNITS_A_SECOND
from .tori import estimate_tori, worth

MAX_PLANES, LAST_ODD_DIM, LEAST_IN_R3, LEAST_IN_R4 = 12, 11, 5e-5, 2e-4
# For a search that can stop anywhere: on no budget, at the default one, and on any.
FREE_SECONDS, USUAL_SECONDS, MOST_SECONDS = 0.3, 10, 300
ROOM = 0.8  # The share of a certificate that such a search fills. The rest is for an idle line.
FREE_WORK = FREE_SECONDS * UNITS_A_SECOND
MOST_CHECKING = ROOM * WORK
ANNEALING_A_SECOND, LEAST_ANNEALING, MOST_ANNEALING = 50_000_000, 30_000, 20_000_000


def _can_be_checked(planes: int, distance: float, tori: float) -> bool:
    """Past six planes the checker lists each group, and the size of a certificate pays for only so many points."""
    listing = 0.001 * planes * tori * worth(np.full(planes, planes**-0.5), distance)
    return planes <= 6 or listing < WORK + 100 * WORK_A_BYTE * planes * tori


def all_tori_work(dim: int, distance: float) -> float:
    """The work of the search that fills the whole sphere, or infinity if no budget allows it.

    It is fitted to the figures in docs/tasks/layers.md.
    """
    length = (dim + 1) // 2
    if dim > (LAST_ODD_DIM if dim % 2 else 2 * MAX_PLANES) or distance < (LEAST_IN_R3 if dim == 3 else LEAST_IN_R4):
        return inf
    if dim == 3:
        return int(UNITS_A_SECOND * (0.0024 / distance + 2.6e-7 / distance**2))
    tori = estimate_tori(length, distance)
    if tori > MAX_LAYERS or not _can_be_checked(length, distance, tori):
        return inf
    seconds = 22 * (0.001 / distance) ** (7 / 3) if dim == 4 else 10 + tori * 0.0016 * 1.5**length
    return int(seconds * UNITS_A_SECOND)


def share_of(left: float, budget: float) -> float:
    """The work for a search that can stop anywhere, if so much of the budget is left."""
    return min(left / 2, USUAL_SECONDS * UNITS_A_SECOND * max(budget / DEFAULT_BUDGET, 1))


@dataclass(frozen=True)
class Means:
    """What some work buys of layers with `length` coordinates, of which most are copies.

    Half goes to writing and reading layers. Finding groups and checking them may each take three tenths, and seldom do.
    """

    work: float
    length: int
    distance: float

    @property
    def seconds(self) -> float:
        return min(max(self.work / UNITS_A_SECOND, FREE_SECONDS), MOST_SECONDS)

    @property
    def bytes_a_torus(self) -> float:
        """In the statement, at most: the radii, and generators whose entries are as long as the order."""
        figures = max(np.log10(7 / self.distance / sqrt(self.length)), 0.3)
        entry = 3 + figures * (self.length if self.length <= MAX_PLANES else 3)
        return 80 + self.length * (56 + 3 * figures + entry * (2 if self.length <= MAX_PLANES else self.length))

    @property
    def most_tori(self) -> int:
        """For any budget."""
        return min(int(ROOM * MAX_LINE / self.bytes_a_torus), MAX_LAYERS - 1)

    @property
    def tori(self) -> int:
        each, a_pair = 1.5e-4 + 2.5e-5 * self.length + 1.2e-6 * self.length**2, 1e-9 * self.length
        paid_for = (sqrt(each**2 + 4 * a_pair * 0.5 * self.seconds) - each) / (2 * a_pair)
        return min(int(paid_for), self.most_tori)

    @property
    def shells(self) -> int:
        return 1 + int(0.3 * self.seconds / (1.2e-4 * self.length**2 + 6e-4))

    @property
    def textbook_tori(self) -> int:
        return int(0.1 * self.seconds / 0.003)

    @property
    def checking(self) -> float:
        """In the meter's units. A group is checked twice: for its price, and in the certificate."""
        return min(max(0.3 * self.seconds * 1e6, 1e6), MOST_CHECKING)

    def annealing(self, tori: int) -> int:
        """The annealer's work for each of so many tori, or 0 if it is not worth starting."""
        work = min(int(0.3 * self.seconds * ANNEALING_A_SECOND / tori), MOST_ANNEALING)
        is_worth_it = self.length <= MAX_PLANES and work >= LEAST_ANNEALING * max(self.length / 4, 1) ** 4
        return work if is_worth_it and self.seconds > 2 else 0

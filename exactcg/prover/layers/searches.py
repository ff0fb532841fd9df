"""Which searches for layers a question gets, and each one's share of the budget."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

from ...checker.errors import BudgetError
from ...options import DEFAULT_BUDGET
from ..largest.most_points import best_group
from ..running.budget import LONGEST_SUGGESTED
from ..running.distance import Distance
from ..running.settings import Settings
from .central import central_layers
from .chain import best_chain, pieces_for
from .circles import best_circles
from .classical import poles, polygon
from .cost import FREE_WORK, Means, all_tori_work, share_of
from .packing import packed_layers
from .proposal import Choice, Proposal
from .radii import exact_chain
from .supports import LEAST_SQUARE, sparse_layers

LAST_PACKED_BEST = 6  # Up to this dimension, the lattice of tori cannot compete with a search of all tori.
# Floating point first aims just under the distance, so as to keep exact ties. If that lets in a layer that falls
# short by less than it can see, it aims just above.
UNDER, ABOVE, LARGER = 1 - 1e-12, 1 + 1e-9, ", at a distance larger by one part in 10^9"
Search = Callable[[], Choice | None]


def _all_tori(distance: Distance, dim: int, settings: Settings, aim: float = UNDER) -> Choice | None:
    if dim == 3:
        return Choice(best_circles(float(distance) * ABOVE), f"the best choice of circles in floating point{LARGER}")
    reach = float(distance) * aim
    retry = partial(_all_tori, distance, dim, settings, ABOVE) if aim == UNDER else None
    if dim > 4:
        layers = packed_layers(dim, distance.square, reach, settings)
        return Choice(layers, "tori and rotation groups by heuristic search", retry)
    if chain := exact_chain(best_chain(pieces_for(reach, settings), reach), distance):
        larger = LARGER * (aim == ABOVE)
        return Choice(chain, f"the best choice of tori and rotation groups in floating point{larger}", retry)
    return retry() if retry else None


def _with_poles(search: Search) -> Choice | None:
    """A code of the dimension below, on the equator."""
    if (choice := search()) is None:
        return None
    layers = [layer.with_line() for layer in choice.layers]
    layers.append(poles(layers[0].dim, layers[0].signs))
    retry = choice.retry and partial(_with_poles, choice.retry)
    return replace(choice, layers=layers, method=f"the two poles, and on the equator {choice.method}", retry=retry)


def _one_group(distance: Distance, dim: int, settings: Settings, above: int) -> Choice | None:
    with suppress(BudgetError):
        if code := best_group(distance, dim, settings, above):
            layer = Proposal(code.modulus, code.generators, code.proof["codes"][0]["squared_radii"], code.signs)
            return Choice([layer], "the largest single group that was found")
    return None


class Searches:
    """The searches in one dimension that the budget pays for. No share depends on what another search finds.

    An odd dimension first sets aside all that the dimension `below` spends, and so can do no worse.
    """

    def __init__(self, distance: Distance, dim: int, settings: Settings) -> None:
        self.distance, self.dim, self.settings = distance, dim, settings
        self.below = Searches(distance, dim - 1, settings) if dim % 2 else None
        self.left: float = self.below.left if self.below else settings.budget
        self.own: list[Search] = []  # The quickest first.
        self.has_all_tori = False
        self.for_one_group = 0.0
        if dim == 2:
            self.own.append(lambda: Choice([polygon(distance.square)], "the regular polygon"))
        else:
            self._share_out()

    def _share_out(self) -> None:
        distance, dim, settings = self.distance, self.dim, self.settings
        work = all_tori_work(dim, float(distance))
        self.has_all_tori = work <= max(self.left, FREE_WORK) and work < inf
        if self.has_all_tori:
            self._spend(work)
            self.own.append(partial(_all_tori, distance, dim, settings))
        if dim > LAST_PACKED_BEST or not self.has_all_tori:
            self.own.insert(0, partial(central_layers, distance, dim, self._means(dim % 2), settings))
        if dim > 3 and distance.square >= LEAST_SQUARE:
            for signs in (dim,) if dim % 2 or dim == 4 else (dim, 0):
                self.own.insert(0, partial(sparse_layers, dim, signs, distance.square, self._means(signs)))
        # From the default budget up, one group must get all that `search` gives it by default.
        self.for_one_group = max(self._spend(self.left / 2), DEFAULT_BUDGET * (settings.budget >= DEFAULT_BUDGET))

    def _spend(self, work: float) -> float:
        self.left = max(self.left - work, 0) if self.left < inf else inf
        return work

    def _means(self, signs: int) -> Means:
        work = self._spend(share_of(self.left, self.settings.budget))
        return Means(work, (self.dim + signs) // 2, float(self.distance))

    def of_layers(self) -> list[Search]:
        return [*(partial(_with_poles, search) for search in (self.below.own if self.below else [])), *self.own]

    def of_one_group(self) -> list[Callable[[int], Choice | None]]:
        """Each takes the number of points to beat."""
        own = partial(_one_group, self.distance, self.dim, replace(self.settings, budget=self.for_one_group))
        if self.below is None:
            return [own]
        (lower,) = self.below.of_one_group()
        return [own, lambda above: _with_poles(partial(lower, above - 2))]

    def budget_for_all_tori(self) -> float | None:
        """A round one that is larger than this one, if somebody could wait for it."""
        budget = max(all_tori_work(self.dim, float(self.distance)), self.settings.budget)
        while budget < LONGEST_SUGGESTED:
            budget = float(f"{1.1 * budget:.1e}")
            if Searches(self.distance, self.dim, replace(self.settings, budget=budget)).has_all_tori:
                return budget
        return None

"""The best tori that fit the budget and a certificate. A whole class of them needs one search and one check."""

from fractions import Fraction
from itertools import islice
from math import sqrt

from ...checker.arithmetic.meter import Meter
from ...checker.code.distance import Size, check_reached
from ...checker.code.given_distance import distance_value
from ...checker.code.records import GivenGroup
from ...checker.errors import BudgetError, ProofError
from ...checker.layers.apart import UNIT
from ..running.distance import Distance
from ..running.settings import Settings
from .cost import MOST_CHECKING, Means
from .groups import for_each, group_on, textbook_group_on
from .proposal import Choice, Proposal
from .shells import Plan, Shell, arrangements, plans

METHOD = "the roomiest tori of a lattice packing"
FINALISTS, SHELLS_TRIED = 6, 40
Groups = dict[tuple[int, ...], list[Proposal]]


def _spacing(distance: Distance, length: int) -> float:
    """A little over the distance, so that the checker tells all the tori apart by its test in whole numbers."""
    return sqrt(1.0003 * float(distance.square) + 4.2 * sqrt(length) / UNIT)


def _aim(distance: Distance, planes: int) -> Fraction:
    """The squared distance, or a larger one if the order of a group would have too many digits to write or check."""
    figures = min(900, 300_000 // planes**2)
    return max(distance.square, Fraction(1, 100 ** (figures // planes)))


def _finalists(every: list[Plan], most_shells: int) -> list[Plan]:
    """Where tori are few, their worth is a poor guide, so several plans get groups. The first has the centre."""
    ranked = sorted(every, key=lambda plan: -plan.worth)
    count = min(SHELLS_TRIED, most_shells) // len(ranked[0].shells)
    return [*ranked[: min(count, FINALISTS)], every[0]] if count else ranked[:1]


def _groups(tori: list[list[int]], signs: int, square: Fraction, means: Means, settings: Settings) -> Groups:
    """For each torus the groups to try, the largest first."""
    work, reach = means.annealing(len(tori)), sqrt(square) * (1 + 1e-9)
    found = []
    if not work or len(tori) <= means.textbook_tori:
        found.append([textbook_group_on(torus, square, signs) for torus in tori])
    if work:
        found.append(for_each(tori, lambda torus: group_on(torus, reach, work, signs), "finding the groups", settings))
    pairs = zip(tori, *found, strict=True)
    return {tuple(torus): sorted(layers, key=lambda layer: -layer.order) for torus, *layers in pairs}


def _price(layer: Proposal, distance: Distance, limit: float) -> tuple[float, bool]:
    """The work that the checker spends on the group, and whether it accepts it within the limit."""
    meter = Meter(limit)
    aside, is_accepted = meter.aside(), True
    try:
        value = distance_value(Size(layer.order, layer.dim, layer.modulus), distance.pair, meter)
        check_reached(value, GivenGroup(layer.signs, layer.generators), layer.squared_radii)
    except (BudgetError, ProofError):
        is_accepted = False
    return min(2 * limit - meter.units - aside.units, limit), is_accepted


def _with_copies(layer: Proposal, shell: Shell) -> Proposal:
    planes = len(shell.weights) - layer.signs
    places = islice(arrangements(shell.weights[:planes]), shell.copies)
    return layer._replace(places=[(*place, *[planes] * layer.signs) for place in places])


def _checkable(plan: Plan, groups: Groups, distance: Distance, work: float) -> list[Proposal]:
    """The plan's layers for as long as the checker's work lasts. A group that has a spare may take only half.

    On any budget, the last resort for a first layer may take all that a certificate allows.
    """
    layers: list[Proposal] = []
    for shell in plan.shells:
        options = groups[shell.weights]
        for layer in options:
            limit = work / 2 if layer is not options[-1] else work if layers else MOST_CHECKING
            price, is_accepted = _price(layer, distance, limit)
            work -= price
            if is_accepted:
                layers.append(_with_copies(layer, shell))
                break
        if work <= 0:
            break
    return layers


def central_layers(distance: Distance, dim: int, means: Means, settings: Settings) -> Choice | None:
    """In R^3 and above, at a distance below sqrt(2)."""
    planes, signs = divmod(dim, 2)
    with settings.stage("choosing the tori"):
        every = plans(planes, signs, _spacing(distance, planes + signs), means.tori, means.shells)
    finalists = _finalists(every, means.shells)
    tori = [list(weights) for weights in dict.fromkeys(shell.weights for plan in finalists for shell in plan.shells)]
    groups = _groups(tori, signs, _aim(distance, planes), means, settings)
    best = max(finalists, key=lambda plan: sum(shell.copies * groups[shell.weights][0].order for shell in plan.shells))
    with settings.stage("pricing the groups"):
        layers = _checkable(best, groups, distance, means.checking)
    if not layers:
        return None
    is_unchecked = len(layers) < len(best.shells)
    wants_budget = means.checking < MOST_CHECKING if is_unchecked else best.is_full and best.tori < means.most_tori
    return Choice(layers, METHOD, leaves_tori=best.is_full or is_unchecked, wants_budget=wants_budget)

"""Many points at a given distance, on layers of flat tori: propose, make exact, and check (docs/tasks/layers.md)."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from ...checker.code.records import MAX_DIM
from ...checker.errors import BudgetError, InputError, InternalError, ProofError
from ...groups.group import whole
from ..running.distance import Distance
from ..running.settings import Settings
from .classical import cross_polytope, poles, polygon, rankin_code
from .proposal import Choice
from .proved import ProvedLayers, certified_layers
from .searches import Searches

LAST_DIM = 64  # Of the searches. From sqrt(2) up none is needed.


class _Accepted(NamedTuple):
    choice: Choice
    code: ProvedLayers


def _best(choices: Iterable[Choice | None], distance: Distance, least: int = 0) -> _Accepted | None:
    """The choice with the most points that the checker accepts, if it has `least` or more. Of equals, the last."""
    waiting = list(filter(None, choices))
    while waiting:
        waiting.sort(key=lambda choice: choice.points)
        if (choice := waiting.pop()).points < least:
            break
        try:
            return _Accepted(choice, certified_layers(choice.layers, distance, choice.method))
        except BudgetError:
            instead = choice.halved()
        except InternalError as error:
            if not (choice.retry and isinstance(error.__cause__, ProofError)):  # Only that can be the aim's fault.
                raise
            instead = choice.retry()
        waiting += [instead] if instead else []
    return None


def _left_out(searches: Searches, best: Choice, choices: list[Choice]) -> str:
    """What the method says of tori that are not used."""
    if searches.has_all_tori and not best.leaves_tori:
        return ""
    if any(choice.wants_budget for choice in choices):
        advice = "a larger --budget may give more"
    else:
        advice = "no larger --budget adds any"
    if not searches.has_all_tori and (budget := searches.budget_for_all_tori()):
        advice = f"a larger --budget may give more, and {budget:.1e} searches them all"
    return f"; not all tori are used: {advice}"


def _settled(distance: Distance, dim: int) -> ProvedLayers | None:
    """Where no spherical code has more points than a classical one."""
    if dim == 1:
        return certified_layers([poles(1)], distance, "both points of the sphere")
    if dim == 2:
        return certified_layers([polygon(distance.square)], distance, "the regular polygon")
    if distance.square >= 2:
        return certified_layers(rankin_code(dim, distance.square), distance, "a regular simplex or cross-polytope")
    return None


def prove_layers(distance: Distance, dim: int, settings: Settings) -> ProvedLayers:
    """One orbit on each of several flat tori in R^dim, with many points at least `distance` apart."""
    if (dim := whole(dim, "the dimension", 1)) > MAX_DIM:
        raise InputError(f"the dimension must be at most {MAX_DIM}, not {dim}")
    if code := _settled(distance, dim):
        return code
    if dim > LAST_DIM:
        question = f"a code on layers at distance {distance.short} in R^{dim}"
        raise BudgetError(f"{question}: whatever the --budget, below sqrt(2) the search ends at R^{LAST_DIM}")

    searches = Searches(distance, dim, settings)
    choices = list(filter(None, (search() for search in searches.of_layers())))
    with settings.stage("checking the certificate"):
        best = _best([Choice(cross_polytope(dim), "a cross-polytope"), *choices], distance)
    if best is None:
        raise InternalError("no layers were accepted, not even the cross-polytope")
    for one_group in searches.of_one_group():
        best = _best([one_group(best.code.points)], distance, best.code.points) or best
    best.code.method += _left_out(searches, best.choice, choices)
    return best.code


class EnoughLayers:
    """For an audit: the searches of `prove_layers` in this very dimension, each made once and only if needed."""

    def __init__(self, distance: Distance, dim: int, settings: Settings) -> None:
        self.distance = distance
        self.settled = _settled(distance, dim) if dim <= MAX_DIM else None
        is_searched = self.settled is None and dim <= LAST_DIM
        self.searches = [cache(search) for search in Searches(distance, dim, settings).own] if is_searched else []

    def with_points(self, points: int) -> ProvedLayers | None:
        """The first code that has so many or more."""
        if self.settled and self.settled.points >= points:
            return self.settled
        accepted = (_best([search()], self.distance, points) for search in self.searches)
        return next((best.code for best in accepted if best), None)

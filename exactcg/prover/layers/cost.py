"""The size of a search for layers, estimated before it starts."""

import numpy as np

from ...checker.errors import BudgetError
from ...checker.layers.records import MAX_LAYERS
from ...checker.theorem import WORK, WORK_A_BYTE
from ..running.budget import UNITS_A_SECOND, figure, past_the_budget
from ..running.distance import Distance
from .tori import estimate_tori, worth

MAX_PLANES, LEAST_IN_R4 = 12, 2e-4


def estimate_seconds(planes: int, distance: float) -> float:
    """On two cores, fitted to the figures in docs/tasks/layers.md."""
    if planes == 2:
        return 22 * (0.001 / distance) ** (7 / 3)
    return 10 + estimate_tori(planes, distance) * 0.0016 * 1.5**planes


def _can_be_checked(planes: int, distance: float, tori: float) -> bool:
    """Past six planes the checker lists each group, and the size of a certificate pays for only so many points."""
    listing = 0.001 * planes * tori * worth(np.full(planes, planes**-0.5), distance)
    return planes <= 6 or listing < WORK + 100 * WORK_A_BYTE * planes * tori


def check_cost(planes: int, distance: Distance, budget: float) -> None:
    """Refuse a search that is past the budget, or past what any budget allows."""
    question, length = f"a code on layers at distance {distance.short} in R^{2 * planes}", float(distance)
    if planes > MAX_PLANES:
        raise BudgetError(f"{question}: whatever the --budget, below sqrt(2) the search ends at R^{2 * MAX_PLANES}")
    if length < LEAST_IN_R4:
        raise BudgetError(f"{question}: whatever the --budget, the search ends at distance {LEAST_IN_R4}")
    if (tori := estimate_tori(planes, length)) > MAX_LAYERS:
        raise BudgetError(
            f"{question} needs about {figure(int(tori))} tori; whatever the --budget, a certificate ends at "
            f"{MAX_LAYERS:,}"
        )
    if not _can_be_checked(planes, length, tori):
        raise BudgetError(f"{question}: whatever the --budget, its groups are too large for the checker")
    if (work := int(estimate_seconds(planes, length) * UNITS_A_SECOND)) > budget:
        raise BudgetError(f"{question} {past_the_budget(work, budget)}")

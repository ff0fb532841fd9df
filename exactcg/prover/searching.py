"""Handing a question of `search` to the method that is asked for."""

from typing import get_args

from ..checker.errors import InputError
from ..options import Family, Method, Number
from .code.proved import ProvedCode
from .heuristic.interval import best_interval
from .largest.most_points import most_points
from .optimum import search_each
from .running.distance import read_distance
from .running.settings import Settings, pose


def answer(
    points: int | None,
    dim: int | None,
    family: Family,
    settings: Settings,
    *,
    distance: Number | None = None,
    method: Method = "fast",
    effort: float | None = None,
    seed: int | None = None,
) -> ProvedCode:
    """The best code with so many points, or the one with the most points at the distance."""
    if dim is None or (points is None) == (distance is None):
        raise InputError("search needs the dimension, and either the number of points or a distance, but not both")
    if points is None:
        if (method, effort, seed) != ("fast", None, None):
            raise InputError("a search for the most points at a distance takes no method, effort or seed")
        return most_points(read_distance(distance), dim, family, settings)
    if method not in get_args(Method):
        raise InputError(f"method must be fast, reference or heuristic, not {method!r}")
    if method != "heuristic":
        if effort is not None or seed is not None:
            raise InputError(f"effort and seed go with the method heuristic, not with {method}")
        with search_each([pose(points, dim, family)], settings, method) as optima:
            return next(optima)
    if settings.scheduler is not None:
        raise InputError("the method heuristic runs on this machine's cores, and takes no scheduler")
    if settings.proof != "auto":
        raise InputError("the method heuristic makes no complete search, so it takes no choice of proof")
    return best_interval(
        pose(points, dim, family), settings, 1 if effort is None else effort, 0 if seed is None else seed
    )

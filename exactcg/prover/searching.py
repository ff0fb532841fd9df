"""The public `search`: it hands a question to the method that is asked for."""

from typing import Any

from ..checker.errors import InputError
from . import optimum
from .result import Result
from .running.distance import read_distance
from .running.settings import Settings, pose

METHODS = ("fast", "reference", "heuristic")


def search(
    points: int | None = None,
    dim: int | None = None,
    family: str = "all",
    *,
    distance: object = None,
    method: str = "fast",
    effort: float | None = None,
    seed: int | None = None,
    **options: Any,
) -> Result:
    """The optimum code with `points` points in R^dim. It is returned only once the checker has accepted its proof.

    The `options` are `budget`, `jobs`, `scheduler`, `progress` and `proof` (docs/reference/api.md).

    >>> result = search(points=128, dim=4)
    >>> result.decimal(6), result.generators
    ('0.406179', [[1, 11]])

    The method "heuristic" answers at any size, with the best code that it finds and a proved bound above it.

    >>> result = search(points=60, dim=30, method="heuristic")
    >>> result.squared_distance, result.optimal
    (2, True)

    With a `distance` in place of `points`, it gives the code with the most points at that distance or more.

    >>> search(distance=0.5, dim=4).points
    86
    """
    if dim is None or (points is None) == (distance is None):
        raise InputError("search needs the dimension, and either the number of points or a distance, but not both")
    if points is None:
        from .largest.most_points import most_points

        if (method, effort, seed) != ("fast", None, None):
            raise InputError("a search for the most points at a distance takes no method, effort or seed")
        return most_points(read_distance(distance), dim, family, Settings(**options))
    if method not in METHODS:
        raise InputError(f"method must be fast, reference or heuristic, not {method!r}")
    if method != "heuristic":
        if effort is not None or seed is not None:
            raise InputError(f"effort and seed go with the method heuristic, not with {method}")
        return optimum.search(points, dim, family, method=method, **options)

    from .heuristic.interval import best_interval

    if options.get("scheduler") is not None:
        raise InputError("the method heuristic runs on this machine's cores, and takes no scheduler")
    if options.get("proof", "auto") != "auto":
        raise InputError("the method heuristic makes no complete search, so it takes no choice of proof")
    given: dict[str, Any] = {name: value for name, value in (("effort", effort), ("seed", seed)) if value is not None}
    return best_interval(pose(points, dim, family), Settings(**options), **given)

"""The public `identify`."""

from dataclasses import replace

from numpy.typing import ArrayLike

from ..checker.sweep.candidates import Problem
from ..files import PathLike
from ..options import DEFAULT_BUDGET, Progress
from ..points import read_points
from ..prover.running.settings import Settings
from ..results.identified import Identification
from ..results.result import result_of
from .deciding import decide
from .documents import document
from .given import Given, read_tolerance
from .standing import standing_of


def identify(
    points: PathLike | ArrayLike,
    dim: int | None = None,
    *,
    tolerance: float | None = None,
    array: str | None = None,
    budget: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Identification:
    """Whether the points of a file or an array are a commutative group code, to within `tolerance`, and which.

    `dim` settles an ambiguous shape, and `array` names one in a .npz or .mat file. With no `budget`, a long search
    for the optimum is made only for a code that may be optimal.

    >>> found = identify([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
    >>> found.is_group_code, found.group, found.optimal
    (True, [2, 2], True)
    """
    settings = Settings(DEFAULT_BUDGET if budget is None else budget, jobs, progress=progress)
    chosen = read_tolerance(tolerance)
    with settings.stage("measuring the points"):
        given = Given(read_points(points, dim, array), chosen)
    verdict = decide(given, settings)
    standing = standing_of(Problem(given.count, given.dim, "all"), verdict.code, settings, brief=budget is None)
    if verdict.is_group_code is None and (standing is None or standing.beside(given, None) == "better"):
        reason = "no commutative group code of this size has so large a distance"
        verdict = replace(verdict, is_group_code=False, reason=reason, obstacle="optimum")
    code = result_of(verdict.code) if verdict.code else None
    best = result_of(standing.best) if standing and standing.best else None
    return Identification(document(given, verdict, standing), code, best)

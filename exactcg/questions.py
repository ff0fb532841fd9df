"""The public `search`, `evaluate` and `layers`: each asks the prover, and hands its answer back as a result."""

from collections.abc import Iterable
from typing import overload

from .checker.errors import BudgetError
from .groups.group import Group, whole
from .options import DEFAULT_BUDGET, Family, Method, Number, Progress, Proof, Radii
from .prover.code.evaluation import prove_code, squared_radii
from .prover.code.proved import ProvedCode
from .prover.exact.certificates import DIGITS
from .prover.layers.layering import prove_layers
from .prover.running.distance import read_distance
from .prover.running.settings import Settings
from .prover.searching import answer
from .results.layered import LayeredCode
from .results.result import Largest, Result, result_of


@overload
def search(
    *,
    distance: Number,
    dim: int,
    family: Family = ...,
    budget: float = ...,
    jobs: int | None = ...,
    scheduler: str | None = ...,
    progress: Progress | None = ...,
) -> Largest: ...


@overload
def search(
    points: int | None = ...,
    dim: int | None = ...,
    family: Family = ...,
    *,
    distance: Number | None = ...,
    method: Method = ...,
    effort: float | None = ...,
    seed: int | None = ...,
    budget: float = ...,
    jobs: int | None = ...,
    scheduler: str | None = ...,
    progress: Progress | None = ...,
    proof: Proof = ...,
) -> Result: ...


def search(
    points: int | None = None,
    dim: int | None = None,
    family: Family = "all",
    *,
    distance: Number | None = None,
    method: Method = "fast",
    effort: float | None = None,
    seed: int | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    proof: Proof = "auto",
) -> Result:
    """The optimum code with `points` points in R^dim. It is returned only once the checker has accepted its proof.

    Raises `BudgetError` if that needs more work than `budget`.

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
    settings = Settings(budget, jobs, scheduler, progress, proof)
    try:
        code = answer(points, dim, family, settings, distance=distance, method=method, effort=effort, seed=seed)
    except BudgetError as error:
        if isinstance(error.proved, ProvedCode):
            error.proved = result_of(error.proved)
        raise
    return result_of(code)


def evaluate(
    modulus: int,
    generators: Iterable[Iterable[int]],
    radii: Radii | None = None,
    *,
    signs: int = 0,
    digits: int = DIGITS,
) -> Result:
    """Certify the code that `generators` generate. Nothing is claimed of other groups.

    `radii` is None for the best ones, "equal", or numbers, which are scaled to unit length. Where the exact value
    is too large to write down, the proved enclosure fixes at least `digits` places.

    >>> evaluate(modulus=128, generators=[[1, 11]]).decimal(6)
    '0.406179'
    >>> evaluate(modulus=10, generators=[[1, 3]], radii="equal").squared_distance
    3/2
    """
    group = Group.of(modulus, generators, signs)
    squares = None if radii is None else squared_radii(radii, group.length)
    return result_of(prove_code(group, squares, whole(digits, "digits", 1)))


def layers(
    distance: Number,
    dim: int,
    *,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> LayeredCode:
    """A spherical code in R^dim with many points at least `distance` apart: one orbit on each of several flat tori.

    The distance is exact, such as 0.1, "1/3" or "sqrt(2)". The count is proved to be reached, not to be the largest.
    Up to R^64 there is always an answer. If the budget leaves tori out, its `method` says so.

    >>> layers("sqrt(8/3)", 4)
    <LayeredCode: 4 points in R^4 on 1 layer, distance sqrt(8/3)>
    >>> layers(0.1, 3)
    <LayeredCode: 1246 points in R^3 on 16 layers, distance 0.1>
    """
    code = prove_layers(read_distance(distance), dim, Settings(budget, jobs, progress=progress))
    return LayeredCode(code.statement, code.proof, code.theorem, code.method)

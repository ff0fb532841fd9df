"""The size of a search, estimated before it starts."""

from math import comb, factorial, isqrt

from ...checker.candidates import Problem
from ...checker.errors import BudgetError
from ...checker.records import MAX_POINTS, MAX_SEARCH_DIM
from ...checker.sines import MAX_TABLE
from ...groups.counting import count_lattices
from .settings import describe

# Calibrated by `python -m benchmarks.growth`; docs/performance.md compares the estimates with the counts.
UNITS_A_SECOND, FIXED_UNITS, TIE_UNITS, LP_UNITS = 6_000_000, 300_000, 2_500, 5_000


def _multisets(kinds: int, size: int) -> int:
    return comb(kinds + size - 1, size)


def _twos(points: int) -> int:
    return (points & -points).bit_length() - 1


def estimate_candidates(problem: Problem) -> int:
    """About how many candidates there are. Integers throughout, since the answer can be past any float."""
    points, dim, family = problem
    total, characters = 0, points // 2 + 1
    for signs in range(dim % 2, 1 if family == "rotation" else dim + 1, 2):
        planes = (dim - signs) // 2
        for rank in range(min(signs, _twos(points), 1 if family == "cyclic" else signs) + 1):
            rest, spare = points >> rank, signs - rank
            # Ordering the rows of the sign lines leaves a few arrangements of each class.
            lines = 1 + 8 * _multisets(2**rank, spare) // (7 + factorial(min(rank, spare)) * 2) if rank and spare else 1
            if rest == 1:
                total += lines * _multisets(points, planes)
            elif planes:
                lattices = count_lattices(rest, planes) * 2 ** max(0, rank - 1)
                total += 1 + lines * _multisets(characters, planes - 1) * lattices * 2 // (3 * rest ** (planes - 1))
    return total


def _estimate_ties(problem: Problem) -> int:
    """A simplex or a cross-polytope leaves dimensions to spare, and every way to fill them ties."""
    points, dim, family = problem
    spare = dim - (points - 1 if points <= dim + 1 or points % 2 else points // 2)
    kinds = 1 if family == "rotation" else 2 ** min(_twos(points), 1 if family == "cyclic" else 6)
    return sum(_multisets(points // 2 + 1, k) * _multisets(kinds, spare - 2 * k) for k in range(spare // 2 + 1))


def estimate_work(problem: Problem, method: str = "fast") -> int:
    """The cost in the budget's units. A unit is one ordinary candidate in R^8."""
    points, dim, _ = problem
    short_list = isqrt(points) // {4: 150, 5: 30}[dim] if dim in (4, 5) else 0  # With two planes, it is long.
    each = max(1, short_list, dim**5 // 8**5 if dim < 16 else dim**2 // 8)
    return estimate_candidates(problem) * (
        LP_UNITS if method == "reference" else each
    ) + TIE_UNITS * dim * _estimate_ties(problem)


def _figure(number: int) -> str:
    return f"{number:,}" if number < 10**6 else f"{number:.1e}" if number < 10**300 else "over 1e+300"


def _duration(seconds: int) -> str:
    units = {"years": 31_557_600, "days": 86_400, "hours": 3_600, "minutes": 60}
    return next(
        (f"{_figure(seconds // size)} {name}" for name, size in units.items() if seconds >= 2 * size),
        f"{seconds + 1} s",
    )


def check_budget(problem: Problem, budget: float, method: str = "fast") -> None:
    """Refuse a search that is past the budget, or past what any budget allows."""
    if problem.dim > MAX_SEARCH_DIM or problem.points > MAX_POINTS:
        raise BudgetError(
            f"{describe(problem)}: whatever the --budget, a search ends at 2^31 points and R^{MAX_SEARCH_DIM}"
        )
    work = estimate_work(problem, method)
    size = f"{describe(problem)} has about {_figure(estimate_candidates(problem))} candidates"
    if problem.points > MAX_TABLE and (problem.dim > 3 or method == "reference"):
        raise BudgetError(f"{size}; whatever the --budget, such a search ends at 2^24 points")
    if work > budget:
        time = f" (roughly {_duration(work // UNITS_A_SECOND)} on two cores)" if method == "fast" else ""
        raise BudgetError(
            f"{size} and needs about {_figure(work)} units of work{time}, past the budget of {budget:g}; "
            f"raise it with --budget {_figure(work * 11 // 10).replace(',', '') if work < 10**299 else 'inf'}"
        )

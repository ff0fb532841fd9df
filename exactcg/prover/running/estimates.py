"""The size of a search by the sweep or by frames, estimated before it starts.

Work is in the budget's units: one is the cost of an ordinary candidate of the sweep in R^8. The constants are
calibrated by `python -m benchmarks.growth`, and docs/reference/performance.md compares the estimates with the counts.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import comb, exp, factorial, isqrt, pi, sin, sqrt

from flint import fmpq, fmpz

from ...checker.bounds.hermite import hermite_power
from ...checker.frames.scope import Scope, framed_splits, sweeps_needed
from ...checker.sieve.characters import MAX_ORDER
from ...checker.sweep.candidates import Problem, Split, splits
from ...groups.counting import count_lattices
from .sieve_estimates import SIEVE_DIMS, sieve_work

UNITS_A_SECOND, FIXED_UNITS, TIE_UNITS, LP_UNITS = 6_000_000, 300_000, 2_500, 5_000
FRAME_DIMS = range(4, 10)
FIXED_FRAME_UNITS = {2: 600_000, 3: 900_000, 4: 6_000_000}
# One listing in k planes, with kernels of order m and the slack e, takes about c m^p e^q units: (c, p, q) by k.
LISTING_COST = {2: (0.05, 1.0, 0.5), 3: (4.2, 2.0, 2.0), 4: (6000.0, 2.7, 4.5)}
USUAL_SLACK = {2: 1.2, 3: 1.0, 4: 1.15}  # Times m^(-2 / (k + 1)).
DEEPEST_LAYER = {2: 1 / 4, 3: 1 / 2, 4: 1 / 2}  # The most that a second layer gets from the planes, as a share of d^2.
DESCENT = 1.8  # All the listings of a search, over the last one.


def _multisets(kinds: int, size: int) -> int:
    return comb(kinds + size - 1, size)


def _twos(points: int) -> int:
    return (points & -points).bit_length() - 1


def _candidates_of_split(points: int, planes: int, split: Split) -> int:
    rank = split.rank
    rest, spare = points >> rank, split.signs - rank
    # Ordering the rows of the sign lines leaves a few arrangements of each class.
    lines = 1 + 8 * _multisets(2**rank, spare) // (7 + factorial(min(rank, spare)) * 2) if rank and spare else 1
    if rest == 1:
        return lines * _multisets(points, planes)
    if not planes:
        return 0
    lattices = count_lattices(rest, planes) * 2 ** max(0, rank - 1)
    return 1 + lines * _multisets(points // 2 + 1, planes - 1) * lattices * 2 // (3 * rest ** (planes - 1))


def estimate_candidates(problem: Problem, only: Split | None = None) -> int:
    """About how many candidates there are. Integers throughout, since the answer can be past any float."""
    points, dim, family = problem
    chosen = [split for split in ([only] if only else splits(dim, family)) if split.rank <= _twos(points)]
    return sum(_candidates_of_split(points, (dim - split.signs) // 2, split) for split in chosen)


def estimate_ties(problem: Problem) -> int:
    """A simplex or a cross-polytope leaves dimensions to spare, and every way to fill them ties."""
    points, dim, family = problem
    spare = dim - (points - 1 if points <= dim + 1 or points % 2 else points // 2)
    kinds = 1 if family == "rotation" else 2 ** min(_twos(points), 1 if family == "cyclic" else 6)
    return sum(_multisets(points // 2 + 1, k) * _multisets(kinds, spare - 2 * k) for k in range(spare // 2 + 1))


def ties_work(problem: Problem) -> int:
    return TIE_UNITS * problem.dim * estimate_ties(problem)


def _cost(candidates: int, problem: Problem) -> int:
    """Each candidate scans a list of short elements, which with few planes grows with M."""
    points, dim, _ = problem
    if dim in (6, 7):
        return candidates * max(25, int(fmpz(points).root(3))) // 25
    short_list = isqrt(points) // {4: 150, 5: 30}[dim] if dim in (4, 5) else 0
    return candidates * max(1, short_list, dim**5 // 8**5 if dim < 16 else dim**2 // 8)


def sweep_work(problem: Problem, method: str = "fast") -> int:
    candidates = estimate_candidates(problem)
    work = candidates * LP_UNITS if method == "reference" else _cost(candidates, problem)
    return work + ties_work(problem)


def kernel_order(problem: Problem) -> int:
    """The order of the optimum's kernel, where there are many points."""
    return problem.points // 2 if problem.dim % 2 and problem.points % 2 == 0 else problem.points


def hermite_value(planes: int, order: int) -> float:
    """Roughly Hermite's bound on d^2, for a kernel of this order."""
    angle = pi * sqrt(float(hermite_power(planes)) ** (1 / planes) / planes) * order ** (-1 / planes)
    return 4 * sin(min(angle, pi / 2)) ** 2


def usual_slack(problem: Problem) -> float:
    """About how far the optimum is below `hermite_value`, as the logarithm of their ratio."""
    planes, order = problem.dim // 2, kernel_order(problem)
    sign_line = (1 - DEEPEST_LAYER[planes]) * hermite_value(planes, order) / 4 if order < problem.points else 0
    return USUAL_SLACK[planes] * order ** (-2 / (planes + 1)) + sign_line


def exact(number: Fraction | float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def usual_scope(problem: Problem) -> Scope:
    value = hermite_value(problem.dim // 2, kernel_order(problem)) * exp(-usual_slack(problem))
    return Scope(problem.points, problem.points, problem.dim, problem.family, exact(value))


@lru_cache(maxsize=1 << 12)
def is_sifted(problem: Problem, threshold: float) -> bool:
    """Whether one order of a scope without frames gets the sieve, in place of a sweep for each split."""
    if not (FRAME_DIMS.stop <= problem.dim <= SIEVE_DIMS[-1] and problem.points <= MAX_ORDER):
        return False
    return sieve_work(problem, threshold) < _cost(estimate_candidates(problem), problem) - FIXED_UNITS


def scope_work(scope: Scope, limit: float, done: Iterable[Problem | tuple[Problem, Split]] = ()) -> int:
    """The cost of one pass over a scope, less the sweeps and sieves that are `done`; or something past the limit."""
    work, threshold, counted = 0, float(scope.threshold), set(done)
    for split in framed_splits(scope):
        planes, order = scope.planes(split), scope.kernel_orders(split)[0]
        slack = max(1 - float(scope.threshold) / hermite_value(planes, order), 0)
        factor, order_power, slack_power = LISTING_COST[planes]
        work += FIXED_FRAME_UNITS[planes] + int(factor * order**order_power * slack**slack_power)
    for problem, split in sweeps_needed(scope):
        if is_sifted(problem, threshold):
            work += 0 if problem in counted else sieve_work(problem, threshold)
            counted.add(problem)
        elif (problem, split) not in counted:
            work += FIXED_UNITS // 30 + _cost(estimate_candidates(problem, split), problem)
        if work > limit:
            break
    return work


def frames_work(problem: Problem) -> int:
    return FIXED_UNITS + ties_work(problem) + int(DESCENT * scope_work(usual_scope(problem), float("inf")))

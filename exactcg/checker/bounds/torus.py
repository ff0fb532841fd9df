"""The torus bound, over every split that a family allows (bounds.md, section 4)."""

from flint import fmpq

from ..errors import require
from ..sweep.candidates import Problem, splits
from .hermite import flat_threshold, hermite_power


def least_kernels(problem: Problem) -> dict[int, int]:
    """For each number k of planes that the family allows, the least order M / 2^t of a kernel."""
    orders: dict[int, int] = {}
    for signs, rank in splits(problem.dim, problem.family):
        if problem.points % 2**rank == 0:
            planes = (problem.dim - signs) // 2
            order = problem.points // 2**rank
            orders[planes] = min(order, orders.get(planes, order))
    return orders


def check_torus(problem: Problem, squared_distance: fmpq) -> None:
    """Every code of the family with exactly M points has d^2 < D."""
    rho = flat_threshold(squared_distance)
    # Lemma 7: entry p bounds the product of the lambda_j, if just p of the y_j are above rho.
    products = [fmpq(1)] + [(1 / (p * rho)) ** p for p in range(1, problem.dim // 2 + 1)]
    for planes, order in least_kernels(problem).items():
        largest_product = max(products[: planes + 1])
        require(
            order**2 > hermite_power(planes) * largest_product,
            f"the torus bound leaves room for a code with {planes} planes "
            f"and {problem.dim - 2 * planes} sign lines",
        )


def polygon_is_optimal(problem: Problem) -> bool:
    """Lemma 8: if true, no code has a d^2 above 4 sin^2(pi / M)."""
    return problem.dim == 2 or (problem.dim == 3 and problem.points % 2 == 1)

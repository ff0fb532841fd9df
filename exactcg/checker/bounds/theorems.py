"""The whole proof of the kinds `bound` and `interval` (bounds.md, section 5)."""

import re

from flint import fmpq, fmpq_poly

from ..arithmetic.meter import Meter
from ..code.distance import Value
from ..code.sentences import SCOPES, group_words
from ..code.statement import check_statement, value_of
from ..errors import require
from ..sweep.candidates import Problem
from ..sweep.cases import is_of_family
from .delsarte import check_delsarte
from .rankin import rankin_excludes
from .records import (
    NAMES,
    Argument,
    Bound,
    BoundProof,
    BoundStatement,
    IntervalProof,
    IntervalStatement,
)
from .torus import check_torus, polygon_is_optimal

DECIMAL = re.compile(r"[0-9]\.[0-9]{1,400}")


def check_spherical(
    points: int, dim: int, squared_distance: fmpq, argument: Argument, meter: Meter, *, strict: bool
) -> None:
    """Every spherical code in R^n with this many points OR MORE has d^2 <= D.

    If `strict`, it has d^2 < D: none reaches D. There must be at least 2 points.
    """
    require(0 < squared_distance <= 4, "the bound on d^2 is not above 0 and at most 4")
    if argument.method == "delsarte" and argument.polynomial is not None:
        f = fmpq_poly(argument.polynomial[::-1])  # FLINT lists the constant term first.
        check_delsarte(points, dim, squared_distance, f, meter, strict=strict)
    else:
        require(argument == Argument("rankin", None), "the method and its polynomial do not fit")
        is_excluded = rankin_excludes(points, dim, squared_distance, strict=strict)
        require(is_excluded, "Rankin's bound leaves room for a better code")


def check_bound(problem: Problem, bound: Bound, upper_bound: str, meter: Meter) -> fmpq:
    """The bound's D. No code of the problem has d^2 > D, and D is at most `upper_bound` squared."""
    squared_distance = fmpq(bound.numerator, bound.denominator)
    if bound.argument == Argument("torus", None):
        require(squared_distance <= 4, "the bound on d^2 is above 4")
        check_torus(problem, squared_distance)
    else:
        points, dim, _ = problem
        check_spherical(points, dim, squared_distance, bound.argument, meter, strict=False)

    require(
        DECIMAL.fullmatch(upper_bound), f"{upper_bound[:50]!r} is no decimal of 1 to 400 places"
    )
    places = len(upper_bound) - 2
    stated = fmpq(int(upper_bound.replace(".", "")), 10**places)
    require(stated**2 >= squared_distance, "the stated bound is below the one that is proved")
    return squared_distance


def meets(value: Value, problem: Problem, squared_bound: fmpq) -> bool:
    """Whether L is at least the bound D, or at least the polygon's d^2 where that is a bound."""
    reals = value.reals
    if reals.sign(value.low * squared_bound.q - value.scale * squared_bound.p) >= 0:
        return True
    if not polygon_is_optimal(problem) or value.modulus % problem.points != 0:
        return False
    polygon = reals.s(value.modulus // problem.points)
    return reals.sign(value.low - reals.times(value.scale, polygon)) >= 0


def _among(problem: Problem) -> str:
    return f"Among all {SCOPES[problem.family]} with {problem.points} points in R^{problem.dim}"


def prove_bound(statement: BoundStatement, proof: BoundProof, meter: Meter) -> str:
    """The sentence that a certificate of the kind `bound` proves."""
    problem = Problem(statement.points, statement.dim, statement.family)
    check_bound(problem, proof.bound, statement.upper_bound, meter)
    return (
        f"{_among(problem)}, none has a minimum distance above {statement.upper_bound}, "
        f"by {NAMES[proof.bound.argument.method]}."
    )


def prove_interval(statement: IntervalStatement, proof: IntervalProof, meter: Meter) -> str:
    """The sentence that a certificate of the kind `interval` proves."""
    problem = Problem(statement.points, statement.dim, statement.family)
    squared_bound = check_bound(problem, proof.bound, statement.upper_bound, meter)

    value = value_of(statement, proof.value, meter)
    code = check_statement(value, statement, proof.codes[0], best=statement.best_radii)
    require(
        is_of_family(problem.family, statement.signs, code.group),
        f"the code is not of the family {problem.family}",
    )
    require(
        statement.optimal == meets(value, problem, squared_bound),
        "the code is called optimal and does not meet the bound, or the reverse",
    )

    reached = f"{statement.distance} (rounded), reached by {group_words(statement)}"
    if statement.optimal:
        return (
            f"{_among(problem)}, the largest minimum distance is {reached}. "
            "It meets an upper bound, so no search was needed, and ties are not listed."
        )
    return (
        f"{_among(problem)}, the largest minimum distance is at least {reached}, and at most "
        f"{statement.upper_bound}, by {NAMES[proof.bound.argument.method]}."
    )

"""The least proved upper bound on the distance of a family's codes."""

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import isqrt

from ...checker.arithmetic.meter import Meter
from ...checker.bounds.rankin import rankin_bound
from ...checker.bounds.records import NAMES, Argument
from ...checker.bounds.theorems import check_spherical
from ...checker.code.records import FORMAT, MAX_DIGITS, MAX_DIM
from ...checker.errors import BudgetError, ProofError
from ...checker.sweep.candidates import Problem
from ...text import figures_above
from ..code.proved import ProvedCode
from ..exact import certificates, decimals
from ..exact.proved import Proved, accepted
from .delsarte import delsarte_proposal
from .levenshtein import Levenshtein
from .proposal import MAX_PLACES, Proposal
from .torus import torus_proposal

PROGRAM_GAIN = 0.96  # The linear program is not run where it would have to take Levenshtein's bound below this share.


def root_above(square: Fraction, places: int) -> str:
    """The square root, rounded up.

    >>> root_above(Fraction(2), 3), root_above(Fraction(9, 4), 3)
    ('1.415', '1.500')
    """
    scaled = -(-square.numerator * 100**places // square.denominator)
    return decimals.text(isqrt(scaled - 1) + 1, places)


class UpperBound(Proved):
    """From a certificate of the kind `bound` or `interval`."""

    @property
    def problem(self) -> Problem:
        return Problem(*(self.statement[key] for key in Problem._fields))

    @property
    def squared(self) -> Fraction:
        """No code of the problem has a larger d^2."""
        return Fraction(self.proof["bound"]["numerator"], self.proof["bound"]["denominator"])

    @property
    def text(self) -> str:
        return self.statement["upper_bound"]

    @property
    def method(self) -> str:
        return self.proof["bound"]["argument"]["method"]

    @property
    def name(self) -> str:
        return NAMES[self.method]

    @property
    def short(self) -> str:
        return figures_above(self.text)

    def decimal(self, places: int | None = None) -> str:
        """The bound on the distance, rounded up."""
        return self.text if places is None else root_above(self.squared, places)


def _holds(proposal: Proposal, points: int, dim: int) -> bool:
    with suppress(ProofError):
        argument = Argument(**proposal.argument_json())
        check_spherical(points, dim, proposal.squared_distance, argument, Meter(), strict=False)
        return True
    return False


def least_proposal(problem: Problem) -> Proposal:
    """The least of the three bounds."""
    points, dim, _ = problem
    proposals = [Proposal(rankin_bound(points, dim), "rankin"), *filter(None, [torus_proposal(problem)])]
    if points > 2 * dim > 2:
        start = Levenshtein(points, dim)
        if PROGRAM_GAIN**2 * float(start.distance) ** 2 < min(float(each.squared_distance) for each in proposals):
            found = [start.sharp(), start.rounded(), delsarte_proposal(start)]
            ordered = sorted(filter(None, found), key=lambda each: each.squared_distance)
            proposals += filter(None, [next((each for each in ordered if _holds(each, points, dim)), None)])
    return min(proposals, key=lambda each: each.squared_distance)


def _stated(square: Fraction) -> str:
    """The root itself if it is a short decimal, and else 50 places of it."""
    text = root_above(square, MAX_PLACES)
    if Fraction(text) ** 2 != square:
        return root_above(square, certificates.DIGITS)
    return text[:3] + text[3:].rstrip("0")


@lru_cache(maxsize=256)
def prove_bound(problem: Problem) -> UpperBound:
    """The least bound for the problem, written out, read back and checked."""
    if problem.dim > MAX_DIM or problem.points >= 10**MAX_DIGITS:
        raise BudgetError(f"a certificate ends at R^{MAX_DIM}, and at {MAX_DIGITS} digits for the number of points")
    bound = least_proposal(problem).as_json()
    upper_bound = _stated(Fraction(bound["numerator"], bound["denominator"]))
    statement = {"format": FORMAT, "version": 2, "kind": "bound", **problem._asdict(), "upper_bound": upper_bound}
    return as_bound(accepted(statement, {"bound": bound}))


def as_bound(proved: Proved) -> UpperBound:
    return UpperBound(proved.statement, proved.proof, proved.theorem)


def bound_for(code: ProvedCode) -> UpperBound:
    """The bound in the code's own certificate, or else the least one for its size and family."""
    if code.kind == "interval":
        return as_bound(code)
    return prove_bound(Problem(code.points, code.dim, code.family or "all"))

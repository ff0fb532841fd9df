"""A number of points from which on no code reaches the distance. The checker proves it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from flint import fmpq

from ...checker.arithmetic.meter import Meter
from ...checker.bounds.hermite import excludes, flat_threshold
from ...checker.bounds.rankin import rankin_excludes
from ...checker.bounds.records import Argument
from ...checker.bounds.theorems import check_spherical
from ...checker.certificate.schema import Json
from ...checker.code.records import MAX_DIGITS
from ...checker.errors import BudgetError, ProofError
from ...checker.sweep.candidates import splits
from ..bounds.levenshtein import Levenshtein
from ..bounds.proposal import Proposal

FIGURES = 5  # Levenshtein's bound is dear, so its number of points is found to about this many figures.


def _least(holds: Callable[[int], object], fails: int, known: int, share: int = 0) -> int:
    """The least number that passes a monotone test, or one within 1 / `share` of it."""
    while known - fails > max(1, share and known // share):
        middle = (fails + known) // 2 if known < 4 * fails else 1 << (fails.bit_length() + known.bit_length() - 1) // 2
        fails, known = (fails, middle) if holds(middle) else (middle, known)
    return known


def _levenshtein(points: int, dim: int, threshold: fmpq) -> Proposal | None:
    proposal = Levenshtein(points, dim).rounded()
    return proposal if proposal.squared_distance <= threshold else None


def _by_hermite(dim: int, family: str, threshold: fmpq) -> int:
    """The least number of points that Hermite's bound excludes in every split."""
    rho, points, largest = flat_threshold(threshold), 2, 10**MAX_DIGITS - 1

    def holds(signs: int, rank: int, count: int) -> bool:
        return excludes((dim - signs) // 2, -(-count // 2**rank), rho)

    highest_ranks = dict(splits(dim, family))  # Of the splits with so many sign lines, the last leaves the most room.
    for split in highest_ranks.items():
        if not holds(*split, largest):
            raise BudgetError(f"the number of points may have over {MAX_DIGITS} digits, which no certificate can hold")
        if not holds(*split, points):
            points = _least(partial(holds, *split), points, largest)
    return points


def ceiling_for(dim: int, family: str, threshold: fmpq) -> Json:
    """The least that Hermite's, Rankin's or Levenshtein's bound gives, as a certificate holds it."""
    if rankin_excludes(2 * dim + 1, dim, threshold, strict=True):
        points = _least(lambda m: rankin_excludes(m, dim, threshold, strict=True), 2, 2 * dim + 1)
        return {"points": points, "bound": Proposal(threshold, "rankin").as_json()}
    points = _by_hermite(dim, family, threshold)
    if points - 1 > 2 * dim > 2 and threshold > fmpq(1, 10) and _levenshtein(points - 1, dim, threshold):
        fewer = _least(lambda m: _levenshtein(m, dim, threshold), 2 * dim, points - 1, 10**FIGURES)
        proposal = Levenshtein(fewer, dim).rounded()
        with suppress(ProofError):
            argument = Argument(**proposal.argument_json())
            check_spherical(fewer, dim, proposal.squared_distance, argument, Meter(), strict=True)
            return {"points": fewer, "bound": proposal.as_json()}
    return {"points": points, "bound": None}

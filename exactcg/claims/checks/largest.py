"""A row under `claim = largest`: so many points fit at exactly its distance, and no more do (proofs/verdicts.md)."""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import fmpz

from ...checker.errors import BudgetError
from ...groups.normal_forms import invariant_factors
from ...prover.code.proved import ProvedCode
from ...tables.model import Claim
from ...text import structure_text
from ..case import Case, shown
from ..exact.measures import NAMES, oriented
from ..exact.questions import exact_figures, widened
from ..scales import measure_of
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .beyond import described, has_equal_radii
from .distance import check_measure, squared_bounds
from .finding import TOO_CLOSE, Finding
from .radii import NO_UNIT_VECTOR, is_no_unit_vector

TWO_DISTANCES = "the row's measures are not of one exact distance; leave out all but one, with --column NAME=ignore"
BETWEEN = "the count is not the same at all the distances that the row may mean; give one with a rational square"


class Room(NamedTuple):
    """What is proved at the row's distance."""

    code: ProvedCode | None  # It reaches the distance.
    at_most: int


def claimed(claim: Claim) -> str:
    figures = " and ".join(f"{NAMES[field].replace('_', ' ')} {each.text}" for field, each in claim.measures.items())
    return f"{claim.points} points at {figures or 'its distance'}"


def _squares(claim: Claim) -> tuple[Fraction, Fraction]:
    """Rational bounds on the row's d^2. Where there are none, `BudgetError` says why."""
    if not claim.measures:
        raise BudgetError("the row gives no distance")
    if not (figures := exact_figures(claim)):
        raise BudgetError(TWO_DISTANCES)
    ends: list[Fraction] = []
    for field, figure in figures:
        if (bounds := squared_bounds(field, figure, oriented(field, figure).value)) is None:
            raise BudgetError(TOO_CLOSE)
        ends += bounds
    if max(ends) <= 0:
        raise BudgetError("the figure does not say that the points are apart")
    low, high = widened(min(ends), max(ends))
    if low <= 0:
        raise BudgetError("the distance is too small for a certificate")
    return low, high


def room(case: Case) -> Room:
    """Fewer points fit at a larger distance. So the bound comes from the lower end, and the code from either."""
    low, high = _squares(case.claim)
    if low > 4:
        return Room(None, 1)
    found = case.largest(low)
    sides = (measure_of(found, field).compare(oriented(field, each).value) for field, each in exact_figures(case.claim))
    if low == high or all(side in (0, 1) for side in sides):
        return Room(found, found.at_most)
    return Room(case.largest(high) if high <= 4 else None, found.at_most)


def check_reached(case: Case) -> Finding:
    """The row's generators, at its radii, reach the distance exactly."""
    if not (findings := [check_measure(case, *each) for each in exact_figures(case.claim)]):
        return UNDECIDED, "", TWO_DISTANCES
    return findings[0] if len({verdict for verdict, _, _ in findings}) == 1 else (UNDECIDED, "", TWO_DISTANCES)


def _own_code_reaches(case: Case) -> bool:
    needed = [check for check in case.row.checks if check.name in ("order", "family", *NAMES.values())]
    return case.group is not None and all(check.verdict == CERTIFIED for check in needed)


def check_largest(case: Case) -> Finding:
    points, (code, at_most) = case.claim.points, room(case)
    at_least = max(code.points if code else 1, points if _own_code_reaches(case) else 1)
    proved = f"{at_most} points" if at_least == at_most else f"{at_least} to {at_most} points"
    family = "" if case.claim.family == "all" else f" of the family {case.claim.family}"
    among = f"among commutative group codes{family}"
    if at_most == 1:
        return REFUTED, "1 point", "no two points of the unit sphere are so far apart"
    if points > at_most:
        case.out_of_reach = True
        return REFUTED, proved, f"{among} at most {at_most} points fit; other spherical codes may have more"
    if code and points < code.points:
        distance = shown(code.distance)
        larger = f"{described(case, code)} has {code.points} points at the distance {distance}"
        return REFUTED, proved, f"{among} there is a larger one: {larger}"
    if at_least == at_most:
        case.matching |= case.claim.measures.keys()
        return CERTIFIED, proved, ""
    return UNDECIDED, proved, f"{among} the largest has {proved}; {case.refusal or BETWEEN}"


def _witness(case: Case) -> ProvedCode | None:
    """The code that was found, if it has the row's size and group. One code serves all the cells of a row."""
    code, named = room(case).code, case.claim.group
    is_the_rows = code and code.points == case.claim.points and (not named or code.group == invariant_factors(named))
    return code if is_the_rows else None


def _unknown(what: str) -> Finding:
    return UNDECIDED, "", f"no code of this size with {what} is known to reach the distance; give the generators"


def check_structure(case: Case, orders: tuple[int, ...]) -> Finding:
    """For a row without generators. Other groups of the same size are not listed, so they are not refuted."""
    if prod(orders) != case.claim.points:
        return REFUTED, "", f"that group has order {fmpz(prod(orders))}, not {case.claim.points}"
    code = _witness(case)
    return (CERTIFIED, structure_text(code.group), "") if code else _unknown("that group")


def check_radii(case: Case) -> Finding:
    """For a row without generators."""
    if is_no_unit_vector(case):
        return NO_UNIT_VECTOR
    code = _witness(case)
    if code and (case.prints_radii_of(code) if case.radii else has_equal_radii(code)):
        return CERTIFIED, case.show_radii(code.radii), ""
    return _unknown("these radii")

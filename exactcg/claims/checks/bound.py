"""The column of upper bounds (proofs/verdicts.md)."""

from fractions import Fraction

from ...checker.arithmetic.precision import precision
from ...checker.errors import BudgetError
from ...groups.bound import torus_bound
from ...tables.model import Claim, Figure
from ..case import Case, shown
from ..exact.comparison import Comparable, Quantity, matches, passes
from ..exact.expression_sign import ends
from ..exact.measures import Measure, agreed_digits, oriented
from ..scales import measure_of
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .finding import TOO_CLOSE, Finding
from .group import outside_family
from .largest import room

NO_FORMULA = "the formula for the bound has no value for these points and this dimension"


def _formula(claim: Claim) -> tuple[Fraction, Fraction] | None:
    with precision(1500):
        return None if (ball := torus_bound(claim.points, claim.dim)) is None else ends(ball)


def _scales(claim: Claim) -> list[str]:
    """The measures in which the bound may be printed: the row's own first."""
    return ["distance"] if claim.distance else [*claim.measures, "distance"]


def is_the_formula(claim: Claim) -> bool:
    """Whether the row's bound is the known one: truncated, rounded or rounded up, and on any of the row's scales."""
    if not claim.bound or (formula := _formula(claim)) is None:
        return False
    for field in _scales(claim):
        measure = Measure(field, Quantity(formula[0] ** 2, formula[1] ** 2, rooted=False))
        figure = oriented(field, claim.bound)
        if matches(measure, figure) == CERTIFIED or _is_rounded_up(measure, figure):
            return True
    return False


def _is_rounded_up(quantity: Comparable, figure: Figure) -> bool:
    if not (figure.unit and figure.unit < 1):
        return False
    return quantity.compare(("-", figure.value, figure.unit)) == 1 and quantity.compare(figure.value) == -1


def check_bound(case: Case, figure: Figure) -> Finding:
    """A table that states the known formula must print its value. Any other is refuted only if it is no bound."""
    claim, formula = case.claim, _formula(case.claim)
    proved = shown(agreed_digits(*formula, 300), figure) if formula else ""
    verdict = matches(quantity := Quantity(*formula, rooted=False), figure) if formula else UNDECIDED
    if verdict == CERTIFIED:
        case.note_style("The bound", quantity, figure)
        return CERTIFIED, proved, ""
    if not claim.other_bound:
        wrong = f"4 sin(pi (c_k / M)^(1/k) / sqrt k) is {proved}"
        return verdict, proved, wrong if verdict == REFUTED else TOO_CLOSE if formula else NO_FORMULA
    if is_the_formula(claim):
        return CERTIFIED, proved, ""
    verdict, limit = (
        _bounds_the_count(case, figure) if _is_a_count(claim, figure) else _bounds_the_distance(case, figure)
    )
    if verdict == REFUTED:
        return REFUTED, limit, f"it is no upper bound: {limit}"
    if verdict == CERTIFIED and claim.any_bound:
        return CERTIFIED, f"an upper bound: {limit}", ""
    known = f"the torus bound on the distance is {proved}" if formula else NO_FORMULA
    return UNDECIDED, proved, f"{'it is an upper bound, but ' * (verdict == CERTIFIED)}{known}; {claim.other_bound}"


def _is_a_count(claim: Claim, figure: Figure) -> bool:
    is_asked = claim.claim == "largest" or (claim.meaning is not None and claim.meaning.thresholds)
    return is_asked and not claim.angle_degrees and isinstance(figure.value, Fraction) and figure.value > 4


def _bounds_the_count(case: Case, figure: Figure) -> tuple[str, str]:
    code, at_most = room(case)
    if code and passes(Quantity(Fraction(code.points), Fraction(code.points), rooted=False), figure):
        return REFUTED, f"a group code has {code.points} points"
    holds = isinstance(figure.value, Fraction) and figure.value >= at_most
    return CERTIFIED if holds else UNDECIDED, f"no group code has more than {at_most} points"


def _bounds_the_distance(case: Case, figure: Figure) -> tuple[str, str]:
    """It is no bound if a code passes it on every scale, and is one if the optimum does not on the row's own."""
    try:
        code, is_best = case.optimum(), True
    except BudgetError:
        if not case.group or outside_family(case, case.group):
            return UNDECIDED, ""
        code, is_best = case.code(), False
    limit = f"{'the optimum is' if is_best else 'the generators give'} {shown(code.distance)}"
    scales = _scales(case.claim)
    sides = [(measure_of(code, field), oriented(field, figure)) for field in scales]
    if all(passes(*side) for side in sides):
        # A cosine may be bounded from either side, and a measure that was not read may be on any scale.
        is_open = "cosine" in scales or (case.claim.unread and not case.claim.measures)
        return UNDECIDED if is_open else REFUTED, limit
    holds = sides[0][0].compare(sides[0][1].value) in (-1, 0) or matches(*sides[0]) == CERTIFIED
    return CERTIFIED if holds and is_best and not _is_off_scale(scales[0], figure) else UNDECIDED, limit


def _is_off_scale(field: str, figure: Figure) -> bool:
    """Whether a figure is so far above every code's that it must bound something else, such as a count or an angle."""
    ceiling = {"distance": 3, "squared_distance": 9, "angle_radians": 5}.get(field)
    return ceiling is not None and isinstance(figure.value, Fraction) and figure.value >= ceiling

"""A row's radii, or their squares."""

from fractions import Fraction
from itertools import count

from flint import fmpz

from ...groups.group import Group
from ...groups.normal_forms import invariant_factors
from ...prover.code.proved import compare
from ...tables.model import Figure
from ..case import Case
from ..exact import boxes
from ..exact.comparison import is_whole
from ..exact.expression_sign import sign
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .finding import NO_CODE, TOO_CLOSE, Finding, verdict_of

NO_UNIT_VECTOR = REFUTED, "", "no unit vector has these radii: their squares do not sum to 1"


def is_no_unit_vector(case: Case) -> bool:
    possible = {j: boxes.ranges(figure)[1] for j, figure in enumerate(case.radii)}
    return bool(possible) and not boxes.has_unit_vector(possible, len(possible))


def check_radii(case: Case) -> Finding:
    if not (case.optimal or case.given) and is_no_unit_vector(case):
        return NO_UNIT_VECTOR
    if not case.group:
        return NO_CODE if case.given else _radii_of_some_optimum(case)
    if not case.optimal:
        return _unit_vector(case, case.group)
    best = case.code()
    own = case.show_radii(best.radii)
    if not case.radii:
        equal = case.code(case.exact_squares())
        side = compare(equal, best)
        evidence = f"equal radii give {equal.decimal(12)}, and the best ones give {best.decimal(12)}"
        return UNDECIDED if side is None else verdict_of(side == 0), own, evidence
    if best.exact and case.prints_radii_of(best):
        return CERTIFIED, own, ""
    if best.exact:
        verdict, found = boxes.decide(case.group, dict(enumerate(case.radii)), best.value, best.value)
        if found:
            case.remark(f"The best radii are not unique: besides the printed ones, {own} are optimal.")
            return CERTIFIED, case.show_radii(found), ""
    elif boxes.excluded(case.group, {j: boxes.ranges(f)[1] for j, f in enumerate(case.radii)}, best.value):
        verdict = REFUTED
    else:
        verdict = CERTIFIED if boxes.confines(case.group, case.radii, best.value) else UNDECIDED
    evidence = f"no unit vector with these radii is optimal for the generators; {own} is"
    return verdict, own, evidence if verdict == REFUTED else TOO_CLOSE


def _unit_vector(case: Case, group: Group) -> Finding:
    """An achieved distance asks of the radii only that some unit vector has them."""
    sure, possible = ({j: boxes.ranges(f)[side] for j, f in enumerate(case.radii)} for side in (0, 1))
    if not case.radii or (not any(map(_is_zero, case.radii)) and boxes.has_unit_vector(sure, group.length)):
        return CERTIFIED, "a unit vector", ""
    if collapse := _collapse(case, group):
        return collapse
    if boxes.has_unit_vector(sure, group.length) or case.prints_radii_of(case.code()):
        return CERTIFIED, "a unit vector", ""
    if boxes.has_unit_vector(possible, group.length):
        return UNDECIDED, "", TOO_CLOSE
    return NO_UNIT_VECTOR


def _is_zero(radius: Figure) -> bool:
    return sign(radius.value) == 0


def _collapse(case: Case, group: Group) -> Finding | None:
    """Zero radii may make points of the orbit coincide. A bare 0 is zero; 0.000 may be a small radius."""
    zeros = [_is_zero(radius) for radius in case.radii]
    exact = [zero and (radius.unit is None or is_whole(radius)) for zero, radius in zip(zeros, case.radii, strict=True)]
    if not group.is_faithful([not zero for zero in exact]):
        kept = [[0 if zero else b for b, zero in zip(row, exact, strict=True)] for row in group.generators]
        orbit = fmpz(Group.of(group.modulus, kept, group.signs).lattice.order)
        return REFUTED, f"{orbit} points", f"at these radii the orbit has {orbit} points, not {case.claim.points}"
    if group.is_faithful([not zero for zero in zeros]) or case.claim.measures or case.prints_radii_of(case.code()):
        return None
    return UNDECIDED, "", "as they stand these radii collapse the orbit; print more decimals of those shown as zero"


def _radii_of_some_optimum(case: Case) -> Finding:
    best, tried, named = case.optimum(), count(), invariant_factors(case.claim.group or ())
    codes = [code for code in best.codes if code.structure == named] or best.codes

    def outcome(group: Group) -> boxes.Outcome:
        if case.radii:
            return boxes.decide_in_any_order(group, case.radii, best.value, tried)
        share = Fraction(1, group.length)
        box = dict.fromkeys(range(group.length), boxes.Range(share, share))
        found = boxes.attained(group, box, best.value)
        return CERTIFIED if found else REFUTED if boxes.excluded(group, box, best.value) else UNDECIDED, found

    if codes[0] == best.codes[0] and case.prints_radii_of(best):
        return CERTIFIED, case.show_radii(codes[0].radii), ""
    verdict, found = boxes.any_of(outcome(group) for group, _ in codes if len(case.radii) in (0, group.length))
    own = case.show_radii(found or codes[0].radii)
    if verdict == CERTIFIED or (verdict == REFUTED and case.optimal and best.ties_complete):
        return verdict, own, f"no optimal code has these radii, in any order; one has {own}"
    if is_no_unit_vector(case) and not best.ties_complete:
        return NO_UNIT_VECTOR
    return UNDECIDED, "", "no optimal code was found with these radii; give the generators"

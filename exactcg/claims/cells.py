"""The check of each kind of cell (docs/verdicts.md)."""

from collections.abc import Callable
from fractions import Fraction
from itertools import count
from math import lcm, prod

from flint import ctx, fmpz

from ..checker.code import Value
from ..checker.errors import BudgetError, InputError
from ..checker.reals import Reals
from ..groups.bound import torus_bound
from ..groups.group import Group
from ..groups.normal_forms import invariant_factors
from ..prover.exact import decimals
from ..prover.result import Result
from ..tables.model import Figure
from ..text import generators_text, structure_text
from . import radii as boxes
from .case import Case, shown
from .comparison import Quantity, distance_of, is_whole, matches, reaches, window
from .exact_order import bounds, ends
from .verdicts import CERTIFIED, REFUTED, UNDECIDED, Check, overall

Finding = tuple[str, str, str]
"""A verdict, what was proved, and the evidence in case it is not certified."""
TOO_CLOSE = "this cannot be decided as printed: it is too close to call, or a bare whole number; print more decimals"
NO_CODE = UNDECIDED, "", "the generators describe no code with this many points"


def compare(first: Result, second: Result) -> int | None:
    """The sign of the first distance minus the second, or None where their enclosures overlap."""
    reals = Reals(lcm(first.modulus, second.modulus))

    def lift(result: Result, key: str) -> object:
        return reals.number((e * reals.modulus // result.modulus, c) for e, c in result._proof["value"][key])

    def side(mine: str, theirs: str) -> int:
        left, right = (lift(first, mine), lift(second, "scale")), (lift(second, theirs), lift(first, "scale"))
        return reals.sign(reals.times(*left) - reals.times(*right))

    return lowest if (lowest := side("low", "high")) == side("high", "low") else None


def _verdict(holds: bool) -> str:
    return CERTIFIED if holds else REFUTED


def _order(case: Case, given: Group) -> Finding:
    order = fmpz(given.lattice.order)
    return (
        _verdict(case.group is not None),
        f"order {order}",
        f"modulo {given.modulus} they give a group of order {order}",
    )


def _outside_family(case: Case, given: Group) -> str | None:
    if case.claim.family == "rotation" and given.signs:
        return f"the generators have {given.signs} sign lines"
    if case.claim.family == "cyclic" and len(given.lattice.invariants()) > 1:
        return f"the generators give {structure_text(given.lattice.invariants())}, which is not cyclic"
    return None


def _family(case: Case, given: Group) -> Finding:
    fault = _outside_family(case, given)
    return (REFUTED, "", fault) if fault else (CERTIFIED, case.claim.family, "")


def _structure(case: Case, orders: tuple[int, ...]) -> Finding:
    named = invariant_factors(orders)
    if case.given:
        true = case.given.lattice.invariants()
        return _verdict(true == named), structure_text(true), f"the generators give {structure_text(true)}"
    if prod(named) != case.claim.points:
        return REFUTED, "", f"that group has order {fmpz(prod(named))}, not {case.claim.points}"
    optimal = [tie.group for tie in case.optimum().ties]
    names = " or ".join(dict.fromkeys(map(structure_text, optimal)))
    if case.optimal or named in optimal:
        return _verdict(named in optimal), names, f"every optimal code has the group {names}"
    return UNDECIDED, "", "no optimal code has that group, and only those are known; give the generators"


def _distance(case: Case, figure: Figure, *, rooted: bool) -> Finding:
    if case.given and not case.group and not case.optimal:
        return NO_CODE
    squares = case.exact_squares() if case.group and not case.optimal else None
    result = case.code(squares)
    quantity, true = distance_of(result.modulus, result._proof["value"], rooted=rooted), result._statement["distance"]
    if not rooted:
        true = decimals.rounded(decimals.text(int(true.replace(".", "")) ** 2, 2 * len(true) - 4), len(true) - 3)
    proved, same = shown(true, figure), matches(quantity, figure)
    radii = "these" if squares else "their best"
    subject = f"at {radii} radii the generators give" if case.group else "the optimum is"
    if (verdict := same if case.optimal else reaches(quantity, figure)) != CERTIFIED:
        return verdict, proved, f"{subject} {proved}" if verdict == REFUTED else TOO_CLOSE
    if case.group and case.radii and not (case.optimal or squares):
        finding = None if case.prints_radii_of(result) else _distance_in_box(case, case.group, figure, rooted=rooted)
        if finding is None or finding[0] == CERTIFIED:
            finding = _doubt(case, figure, rooted=rooted) or finding
        if finding:
            return finding
    if same == CERTIFIED:
        case.note_style("The distance" if rooted else "The squared distance", quantity, figure)
    elif same == REFUTED:
        case.remark(f"More than the claimed {figure.text} is reached: {subject} {proved}.")
    return CERTIFIED, proved, ""


def _doubt(case: Case, figure: Figure, *, rooted: bool) -> Finding | None:
    """Decimals such as 0.6 and 0.8 are a unit vector as they stand, and may be meant exactly."""
    squares = tuple(radius.value**2 for radius in case.radii if isinstance(radius.value, Fraction) and radius.value > 0)
    if len(squares) == len(case.radii) and sum(squares) == 1:
        exact = case.code(squares)
        if reaches(distance_of(exact.modulus, exact._proof["value"], rooted=rooted), figure) != CERTIFIED:
            reason = f"radii near the printed ones reach it, but exactly these give only {exact.decimal(12)}"
            return UNDECIDED, "", f"{reason}; print the radii as fractions, or with more decimals"
    return None


def _distance_in_box(case: Case, group: Group, figure: Figure, *, rooted: bool) -> Finding:
    needed, enough = bounds(figure.value, figure.text)
    if edges := window(figure):
        needed, enough = edges[0], enough if is_whole(figure) else edges[0]
    if needed <= 0:
        return UNDECIDED, "", "the figure does not say that the points are apart"

    def target(distance: Fraction) -> Value:
        top, bottom = (distance**2 if rooted else distance).as_integer_ratio()
        size = {"points": case.claim.points, "dim": case.claim.dim, "modulus": group.modulus}
        return Value(size, {"low": [[0, top]], "high": [[0, top]], "scale": [[0, bottom]]})

    verdict, found = boxes.decide(group, dict(enumerate(case.radii)), target(enough), target(needed))
    if found:
        case.remark(f"The claimed {figure.text} is reached at the radii {case.show_radii(found)}.")
        return CERTIFIED, "reached", ""
    best = case.show_radii(case.code()._statement["radii"])
    evidence = f"no unit vector with the printed radii reaches it; the best radii are {best}"
    return (REFUTED, "not reached", evidence) if verdict == REFUTED else (UNDECIDED, "", TOO_CLOSE)


def _radii(case: Case) -> Finding:
    if not case.group:
        return NO_CODE if case.given else _radii_of_some_optimum(case)
    if not case.optimal:
        return _unit_vector(case, case.group)
    best = case.code()
    own = case.show_radii(best._statement["radii"])
    if not case.radii:
        equal = case.code(case.exact_squares())
        side = compare(equal, best)
        evidence = f"equal radii give {equal.decimal(12)}, and the best ones give {best.decimal(12)}"
        return UNDECIDED if side is None else _verdict(side == 0), own, evidence
    if best.exact and case.prints_radii_of(best):
        return CERTIFIED, own, ""
    if best.exact:
        verdict, found = boxes.decide(case.group, dict(enumerate(case.radii)), best._value, best._value)
        if found:
            case.remark(f"The best radii are not unique: besides the printed ones, {own} are optimal.")
            return CERTIFIED, case.show_radii(found), ""
    elif boxes.excluded(case.group, {j: boxes.ranges(f)[1] for j, f in enumerate(case.radii)}, best._value):
        verdict = REFUTED
    else:
        verdict = CERTIFIED if boxes.confines(case.group, case.radii, best._value) else UNDECIDED
    evidence = f"no unit vector with these radii is optimal for the generators; {own} is"
    return verdict, own, evidence if verdict == REFUTED else TOO_CLOSE


def _unit_vector(case: Case, group: Group) -> Finding:
    """An achieved distance asks of the radii only that some unit vector has them."""
    sure, possible = ({j: boxes.ranges(f)[side] for j, f in enumerate(case.radii)} for side in (0, 1))
    if not case.radii or boxes.has_unit_vector(sure, group.length) or case.prints_radii_of(case.code()):
        return CERTIFIED, "a unit vector", ""
    if boxes.has_unit_vector(possible, group.length):
        return UNDECIDED, "", TOO_CLOSE
    return REFUTED, "", "no unit vector has these radii: their squares do not sum to 1"


def _radii_of_some_optimum(case: Case) -> Finding:
    best, tried, named = case.optimum(), count(), invariant_factors(case.claim.group or ())
    codes = [code for code in best._codes if code[0].lattice.invariants() == named] or best._codes

    def outcome(group: Group) -> boxes.Outcome:
        if case.radii:
            return boxes.decide_in_any_order(group, case.radii, best._value, tried)
        share = Fraction(1, group.length)
        box = dict.fromkeys(range(group.length), boxes.Range(share, share))
        found = boxes.attained(group, box, best._value)
        return CERTIFIED if found else REFUTED if boxes.excluded(group, box, best._value) else UNDECIDED, found

    if codes[0] == best._codes[0] and case.prints_radii_of(best):
        return CERTIFIED, case.show_radii(codes[0][1]), ""
    verdict, found = boxes.any_of(outcome(group) for group, _ in codes if len(case.radii) in (0, group.length))
    own = case.show_radii(found or codes[0][1])
    if verdict == CERTIFIED or (verdict == REFUTED and case.optimal):
        return verdict, own, f"no optimal code has these radii, in any order; one has {own}"
    return UNDECIDED, "", "no optimal code was found with these radii; give the generators"


def _bound(case: Case, figure: Figure) -> Finding:
    with ctx.workprec(1500):
        if (ball := torus_bound(case.claim.points, case.claim.dim)) is None:
            return UNDECIDED, "", "the formula for the bound has no value for these points and this dimension"
        quantity = Quantity(*ends(ball), rooted=False)
    proved = shown(decimals.text(decimals.in_units(ball, 300)[1], 300), figure)
    if (verdict := matches(quantity, figure)) == CERTIFIED:
        case.note_style("The bound", quantity, figure)
    return verdict, proved, f"4 sin(pi (c_k / M)^(1/k) / sqrt k) is {proved}" if verdict == REFUTED else TOO_CLOSE


def _optimality(case: Case) -> Finding:
    if case.given and (fault := _outside_family(case, case.given) if case.group else NO_CODE[2]):
        return REFUTED, "", fault
    best = case.optimum()
    own, proved = case.code(), f"the optimum is {shown(best._statement['distance'])}"
    winner = f"{_name(best.group, best.generators, best.signs)} at radii {case.show_radii(best._statement['radii'])}"
    if case.group:
        side, places = compare(own, best), next((n for n in (12, 25) if own.decimal(n) != best.decimal(n)), 45)
        verdict = _verdict(side == 0) if side in (0, -1) else UNDECIDED
        evidence = f"{winner} reaches {best.decimal(places)}; this group, {own.decimal(places)}"
    else:  # The row's other cells are all that describes its code.
        verdict = overall([CERTIFIED, *(check.verdict for check in case.row.checks if check.name != "bound")])
        evidence = f"the row's cells are not shown to describe an optimum; {winner} is one, with {best.decimal(12)}"
    if verdict == CERTIFIED and len(best.ties) > 1:
        others = "; ".join(_name(tie.group, tie.generators, tie.signs) for tie in best.ties[:3])
        more = f"; and {len(best.ties) - 3} more" * (len(best.ties) > 3)
        case.remark(f"{len(best.ties)} classes of groups attain the optimum: {others}{more}.")
    return verdict, proved, evidence


def _name(group: list[int], generators: list[list[int]], signs: int) -> str:
    lines = f" ({signs} sign line{'s' * (signs > 1)})" * bool(signs)
    return f"{structure_text(group)} generated by {generators_text(generators)}{lines}"


def _existence(case: Case) -> Finding:
    return CERTIFIED, f"the optimum is {shown(case.optimum()._statement['distance'])}", ""


def judge(case: Case) -> None:
    """Give each cell of the row its check."""
    claim = case.claim

    def check(name: str, claimed: str, find: Callable[..., Finding], *cell: object, **how: bool) -> None:
        try:
            verdict, proved, evidence = find(case, *cell, **how)
        except BudgetError as error:
            verdict, proved, evidence = UNDECIDED, "", str(error)
        except InputError as error:
            raise InputError(f"{claim.place}, {name}: {error}") from None
        case.row.checks.append(Check(name, verdict, claimed, proved, "" if verdict == CERTIFIED else evidence))

    if claim.generators:
        check("order", f"{generators_text(claim.generators)} of order {claim.points}", _order, case.given)
    if claim.generators and claim.family != "all":
        check("family", claim.family, _family, case.given)
    if claim.group:
        check("group", structure_text(claim.group), _structure, claim.group)
    if claim.distance:
        check("distance", claim.distance.text, _distance, claim.distance, rooted=True)
    if claim.squared_distance:
        check("squared_distance", claim.squared_distance.text, _distance, claim.squared_distance, rooted=False)
    if claim.radii:
        check("radii", " ".join(figure.text for figure in case.radii) or "equal", _radii)
    if claim.bound:
        check("bound", claim.bound.text, _bound, claim.bound)
    if case.optimal:
        check("optimality", "no group does better", _optimality)
    elif not case.row.checks:
        check("existence", "such a code exists", _existence)
    if case.group and case.row.code and case.row.verdict == CERTIFIED:
        _remark_on_span(case)


def _remark_on_span(case: Case) -> None:
    squares = None if case.optimal else case.exact_squares()
    result = case.code(squares)
    if result.span < result.dim and (squares or not case.radii or case.prints_radii_of(result)):
        case.remark(f"The code spans only {result.span} of the {result.dim} dimensions.")

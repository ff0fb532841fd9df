"""The checks of a row whose optimum is past the budget. They rest on a bound, and on the best code found.

The bound is asked first, since it is cheap. A code is sought only while the row is open, and only until it decides the
row. One code serves all the cells of a row, so cells that it certifies are true together (proofs/verdicts.md).
"""

from contextlib import suppress
from fractions import Fraction
from math import ceil, floor, inf

from ...checker.errors import InputError
from ...groups.normal_forms import invariant_factors
from ...prover.code.proved import ProvedCode, compare
from ...prover.exact import decimals
from ...prover.heuristic.interval import meets_bound
from ...tables.model import Expression, Figure
from ...text import structure_text
from ..case import Case, shown
from ..exact.comparison import Quantity, is_whole, matches, passes, reaches, window
from ..exact.measures import Measure, enclose_measure, oriented
from ..scales import measure_of
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED, overall
from .distance import check_against, squared_bounds
from .finding import Finding
from .group import outside_family
from .optimality import code_name

CLEARLY = 1 + 1e-9  # Where a code has to be strictly better, the search aims so much higher.


def _bound_on(case: Case, field: str) -> Measure:
    square = case.bound().squared
    return Measure(field, Quantity(square, square, rooted=False))


def _figures(case: Case) -> list[tuple[str, Figure]]:
    return [(field, oriented(field, printed)) for field, printed in case.claim.measures.items()]


def _distance_at(field: str, figure: Figure, value: Expression | None = None) -> float:
    """Roughly the distance at which the measure is the figure, or `value`. This only steers the search."""
    square = squared_bounds(field, figure, figure.value if value is None else value)
    return inf if square is None else float(min(max(square[1], Fraction(0)), Fraction(5))) ** 0.5


def _enough(case: Case) -> float:
    """The distance at which a code decides the row."""
    figures = _figures(case)
    if not case.optimal:
        return max((_distance_at(field, figure) for field, figure in figures), default=0)
    if case.group:
        return float(case.code().distance) * CLEARLY
    is_plain = not (case.claim.group or case.claim.radii)
    if figures and is_plain and all(matches(_bound_on(case, field), figure) == CERTIFIED for field, figure in figures):
        return max(_distance_at(field, figure) for field, figure in figures)

    def too_good(field: str, figure: Figure) -> float:
        edges = window(figure)
        return _distance_at(field, figure, edges[1]) if edges else _distance_at(field, figure) * CLEARLY

    return min((too_good(field, figure) for field, figure in figures), default=inf)


def _best(case: Case) -> ProvedCode | None:
    """The one code that is sought for the row. None if the row is refuted without it, or none can be found."""
    if case.found is None and case.no_code is None:
        is_past_bound = any(reaches(_bound_on(case, field), figure) == REFUTED for field, figure in _figures(case))
        if is_past_bound or case.row.verdict == REFUTED:
            return None
        # A cyclic code is of the family all, and only such a code can bear out a cyclic group.
        is_cyclic = len(invariant_factors(case.claim.group or ())) == 1
        narrower = is_cyclic and not case.optimal and case.claim.family == "all"
        case.seek("cyclic" if narrower else case.claim.family, _enough(case))
    return case.found


def _is_optimal(case: Case, code: ProvedCode) -> bool:
    return code.optimal and code.family == case.claim.family


def _range(case: Case, field: str = "distance", beside: Figure | None = None) -> str:
    """The row's interval on the scale of `field`, rounded outwards."""
    low, high = case.interval()
    places = len(shown(f"{high}{'0' * 50}", beside)) - 2
    least, most = enclose_measure(field, (low or "0.0", high))
    ends = [_signed(floor(least * 10**places), places), _signed(ceil(most * 10**places), places)]
    if low is None:
        return f"at least {ends[0]}" if field == "cosine" else f"at most {ends[1]}"
    return " to ".join(ends)


def _signed(units: int, places: int) -> str:
    return "-" * (units < 0) + decimals.text(abs(units), places)


def _open(case: Case, field: str = "distance", beside: Figure | None = None, doubt: str = "") -> Finding:
    proved = _range(case, field, beside)
    if case.found is None:
        return UNDECIDED, proved, case.no_code or "no code was sought, since it could not change the row's verdict"
    return UNDECIDED, proved, f"{doubt}the optimum is only proved to lie in the range {proved}; {case.refusal}"


def described(case: Case, code: ProvedCode) -> str:
    name = code_name(code.group, code.generators, code.signs)
    return f"{name} modulo {code.modulus} at radii {case.show_radii(code.radii)}"


def past_the_bound(case: Case, field: str, printed: Figure) -> Finding | None:
    """The refutation of a figure that no code of the family reaches. It says nothing of generators outside it."""
    if case.group and outside_family(case, case.group):
        return None
    if reaches(_bound_on(case, field), oriented(field, printed)) != REFUTED:
        return None
    family = "" if case.claim.family == "all" else f" of the family {case.claim.family}"
    proved, case.out_of_reach = _range(case, field, printed), True
    return REFUTED, proved, f"by {case.bound().name}, among commutative group codes{family} the optimum is {proved}"


def check_measure(case: Case, field: str, printed: Figure) -> Finding:
    if refutation := past_the_bound(case, field, printed):
        return refutation
    if (best := _best(case)) is None:
        return _open(case, field, printed)
    figure, lower, upper = oriented(field, printed), measure_of(best, field), _bound_on(case, field)
    if _is_optimal(case, best) or (not case.optimal and reaches(lower, figure) == CERTIFIED):
        return check_against(case, best, field, printed)
    if case.optimal and passes(lower, figure):
        evidence = f"a better code exists: {described(case, best)} has the distance {best.decimal(_places(best))}"
        return REFUTED, _range(case, field, printed), evidence
    if case.optimal and matches(lower, figure) == matches(upper, figure) == CERTIFIED:
        case.remark(f"The optimum is not known, but all its range, {_range(case, field)}, agrees with {printed.text}.")
        return CERTIFIED, _range(case, field, printed), ""
    may_be_short = is_whole(figure) and not case.optimal and reaches(lower, figure) != REFUTED
    return _open(case, field, printed, "a bare whole number may be meant exactly; " * may_be_short)


def _places(code: ProvedCode) -> int:
    return min(len(shown(code.distance)) + 4, len(code.distance) - 12)


def _witness(case: Case) -> ProvedCode | None:
    """The code found, if it may stand for the row: it has the named group, and is optimal where that is claimed."""
    best = _best(case)
    if best is None or (case.optimal and not _is_optimal(case, best)):
        return None
    return best if not case.claim.group or best.group == invariant_factors(case.claim.group) else None


def _unknown(case: Case, what: str) -> Finding:
    if case.found is None:
        return UNDECIDED, "", _open(case)[2]
    code = "optimal code" if case.optimal else "code"
    return UNDECIDED, "", f"no {code} with {what} is known past the budget; give the generators"


def check_structure(case: Case, orders: tuple[int, ...]) -> Finding:
    best = _witness(case)
    return (CERTIFIED, structure_text(best.group), "") if best else _unknown(case, "that group")


def check_radii(case: Case) -> Finding:
    best = _witness(case)
    if best and (case.prints_radii_of(best) if case.radii else has_equal_radii(best)):
        return CERTIFIED, case.show_radii(best.radii), ""
    return _unknown(case, "these radii")


def has_equal_radii(code: ProvedCode) -> bool:
    reals = code.value.reals
    first, *others = map(reals.number, code.proof["codes"][0]["squared_radii"])
    return all(reals.sign(other - first) == 0 for other in others)


def check_existence(case: Case) -> Finding:
    return (CERTIFIED, f"the optimum is in the range {_range(case)}", "") if _best(case) else _open(case)


def _meeting(case: Case) -> ProvedCode | None:
    """The row's own group at radii that meet the bound. If its best radii are only enclosed, simple ones are tried."""
    own, bound = case.code(), case.bound()
    if meets_bound(own, bound):
        return own
    if case.group and not own.exact and abs(float(own.distance) ** 2 / bound.squared - 1) < 1e-12:
        simple = tuple((Fraction(radius) ** 2).limit_denominator(10**4) for radius in own.radii)
        for squares in (simple, (Fraction(1),) * len(simple)):
            with suppress(InputError):  # Rounding may have made a radius 0 that is needed.
                if meets_bound(code := case.library.code(case.group, squares, keep=False), bound):
                    return code
    return None


def _optimum_is(case: Case, code: ProvedCode) -> str:
    case.remark("A code meets the bound, so the optimum needed no search. Ties are not listed.")
    return f"the optimum is {shown(code.distance)}"


def _check_own_optimality(case: Case) -> Finding:
    own = case.code()
    case.reach(own)
    if meeting := _meeting(case):
        return CERTIFIED, _optimum_is(case, case.meet(meeting)), ""
    if (best := _best(case)) is None:
        return _open(case)
    side = compare(own, best)
    if side == -1:
        places = next((n for n in (_places(best), 25) if own.decimal(n) != best.decimal(n)), 45)
        evidence = f"{described(case, best)} reaches {best.decimal(places)}; this group, {own.decimal(places)}"
        return REFUTED, _range(case), evidence
    return (CERTIFIED, _optimum_is(case, best), "") if side == 0 and _is_optimal(case, best) else _open(case)


def check_optimality(case: Case) -> Finding:
    if case.group:
        return _check_own_optimality(case)
    best, cells = _best(case), [check.verdict for check in case.row.checks if check.name != "bound"]
    is_known = best is not None and _is_optimal(case, best)
    proved = _optimum_is(case, best) if best and is_known else _range(case)
    verdict = overall([CERTIFIED, *cells] if is_known else cells)
    evidence = "the row's cells are not shown to describe an optimum among commutative group codes"
    return verdict, proved, evidence if cells or is_known else _open(case)[2]

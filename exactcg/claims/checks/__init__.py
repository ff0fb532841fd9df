"""The check of each kind of cell (verdicts.md). To add one, write its function and call it from `judge`."""

from collections.abc import Callable

from ...checker.errors import BudgetError, InputError
from ...text import generators_text, structure_text
from ..case import Case
from ..exact.measures import NAMES
from ..verdicts import CERTIFIED, UNDECIDED, Check
from . import beyond, largest
from .bound import check_bound
from .distance import check_measure
from .finding import Finding
from .group import check_family, check_noncyclic, check_order, check_structure
from .optimality import check_existence, check_not_optimal, check_optimality
from .radii import check_radii

PAST_THE_BUDGET: dict[Callable[..., Finding], Callable[..., Finding]] = {
    check_measure: beyond.check_measure,
    check_structure: beyond.check_structure,
    check_radii: beyond.check_radii,
    check_optimality: beyond.check_optimality,
    check_existence: beyond.check_existence,
}


def _finding(case: Case, find: Callable[..., Finding], *cell: object) -> Finding:
    """A check that needs more than the budget falls back on a bound, and on the best code found."""
    try:
        return find(case, *cell)
    except BudgetError as error:
        if case.group and find is check_measure:  # The row's own code could not be measured.
            return beyond.past_the_bound(case, *cell) or (UNDECIDED, "", str(error))  # type: ignore[arg-type]
        if str(error) != case.refusal or find not in PAST_THE_BUDGET:
            raise
    return PAST_THE_BUDGET[find](case, *cell)


def judge(case: Case) -> None:
    """Give each cell of the row its check."""
    claim = case.claim
    is_largest = claim.claim == "largest"  # Then the distance is the question, and not a figure of an optimum.
    is_unnamed = is_largest and not claim.generators

    def check(name: str, claimed: str, find: Callable[..., Finding], *cell: object) -> None:
        try:
            verdict, proved, evidence = _finding(case, find, *cell)
        except BudgetError as error:
            verdict, proved, evidence = UNDECIDED, "", str(error)
        except InputError as error:
            raise InputError(f"{claim.place}, {name}: {error}") from None
        case.row.checks.append(Check(name, verdict, claimed, proved, "" if verdict == CERTIFIED else evidence))

    if claim.unread:
        case.row.checks.append(Check("reading", UNDECIDED, "what its columns say", "", claim.unread))
    if claim.generators:
        check("order", f"{generators_text(claim.generators)} of order {claim.points}", check_order, case.given)
    if claim.generators and claim.family != "all":
        check("family", claim.family, check_family, case.given)
    if claim.group:
        check(
            "group",
            structure_text(claim.group),
            largest.check_structure if is_unnamed else check_structure,
            claim.group,
        )
    if claim.noncyclic:
        check("group", "not cyclic", check_noncyclic)
    if is_largest and claim.generators and claim.measures:
        field, figure = next(iter(claim.measures.items()))
        check(NAMES[field], figure.text, largest.check_reached)
    elif not is_largest:
        for field, figure in claim.measures.items():
            check(NAMES[field], figure.text, check_measure, field, figure)
    if claim.radii:
        name = "squared_radii" if claim.squared_radii else "radii"
        check(
            name,
            " ".join(figure.text for figure in case.radii) or "equal",
            largest.check_radii if is_unnamed else check_radii,
        )
    if claim.bound:
        check("bound", claim.bound.text, check_bound, claim.bound)
    if is_largest:
        check("largest", largest.claimed(claim), largest.check_largest)
    elif case.optimal and (claim.generators or not claim.unread):
        check("optimality", "no group does better", check_optimality)
    elif claim.not_optimal:
        check("optimality", "another group does better", check_not_optimal)
    elif not case.row.checks:
        check("existence", "such a code exists", check_existence)
    if case.group and case.row.code and case.row.verdict == CERTIFIED:
        _remark_on_span(case)


def _remark_on_span(case: Case) -> None:
    squares = None if case.optimal else case.exact_squares()
    result = case.code(squares)
    if result.span < result.dim and (squares or not case.radii or case.prints_radii_of(result)):
        case.remark(f"The code spans only {result.span} of the {result.dim} dimensions.")

"""The order, the family and the structure of a row's group."""

from math import prod

from flint import fmpz

from ...groups.group import Group
from ...groups.normal_forms import invariant_factors
from ...text import structure_text
from ..case import Case
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .finding import Finding, verdict_of


def check_order(case: Case, given: Group) -> Finding:
    order = fmpz(given.lattice.order)
    return (
        verdict_of(case.group is not None),
        f"order {order}",
        f"modulo {given.modulus} they give a group of order {order}",
    )


def outside_family(case: Case, given: Group) -> str | None:
    if case.claim.family == "rotation" and given.signs:
        return f"the generators have {given.signs} sign lines"
    if case.claim.family == "cyclic" and len(given.lattice.invariants()) > 1:
        return f"the generators give {structure_text(given.lattice.invariants())}, which is not cyclic"
    return None


def check_family(case: Case, given: Group) -> Finding:
    fault = outside_family(case, given)
    return (REFUTED, "", fault) if fault else (CERTIFIED, case.claim.family, "")


def check_noncyclic(case: Case) -> Finding:
    """The row says only that its group is not cyclic. That is of its own group, or else of some optimal code's."""
    if case.given or case.claim.group:
        factors = case.given.lattice.invariants() if case.given else invariant_factors(case.claim.group or ())
        return verdict_of(len(factors) > 1), structure_text(factors), f"{structure_text(factors)} is cyclic"
    if case.claim.claim != "largest":
        if other := next((tie.structure for tie in case.optimum().ties if tie.structure[1:]), None):
            return CERTIFIED, structure_text(other), ""
        if case.optimal and case.optimum().ties_complete:
            return REFUTED, "cyclic", "every optimal code has a cyclic group"
    return UNDECIDED, "", "no such code with a group that is not cyclic is known; give the generators"


def check_structure(case: Case, orders: tuple[int, ...]) -> Finding:
    named = invariant_factors(orders)
    if case.given:
        true = case.given.lattice.invariants()
        return verdict_of(true == named), structure_text(true), f"the generators give {structure_text(true)}"
    if prod(named) != case.claim.points:
        return REFUTED, "", f"that group has order {fmpz(prod(named))}, not {case.claim.points}"
    optimal = [tie.structure for tie in case.optimum().ties]
    names = " or ".join(dict.fromkeys(map(structure_text, optimal)))
    is_of_family = case.claim.family != "cyclic" or len(named) == 1
    if named not in optimal and is_of_family and not case.optimum().ties_complete:
        return (
            UNDECIDED,
            "",
            "the list of optimal codes is incomplete, and none on it has that group; give the generators",
        )
    if case.optimal or named in optimal:
        return verdict_of(named in optimal), names, f"every optimal code has the group {names}"
    return UNDECIDED, "", "no optimal code has that group, and only those are known; give the generators"

"""Judging one row under one meaning."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..checker.errors import InputError
from ..prover.running.budget import needs_the_sieve, waits_for_ties
from ..prover.running.distance import Distance
from ..tables.model import Claim, Figure
from ..tables.variants import to_places
from .case import Case
from .checks import judge
from .checks.distance import squared_bounds
from .exact.expression_sign import bounds
from .exact.measures import oriented
from .library import Library
from .verdicts import CERTIFIED, REFUTED, UNDECIDED

DOUBLE_DIGITS = 14
"""A figure with so many digits may be a double as a script prints it."""
SURE_PLACES = (12, 10)
"""A double that is right to one of these places is wrong only in its last digits."""


def open_case(claim: Claim, library: Library) -> Case:
    """A case for the row, or an error with its place if a cell cannot be used."""
    try:
        case = Case(claim, library)
        for figure in filter(None, (*claim.measures.values(), claim.bound, *case.radii)):
            bounds(figure.value, repr(figure.text))
    except InputError as error:
        raise InputError(f"{claim.place}: {error}") from None
    return case


def _judged(claim: Claim, library: Library) -> Case:
    """Before a long search that the row may not need, a good code and a bound are tried."""
    case = open_case(claim, library)
    problem, settings = case.problem, library.series.settings
    if waits_for_ties(problem, settings) or (not case.optimal and needs_the_sieve(problem, settings)):
        case.refusal = "the optimum is not sought yet"
        judge(case)
        if case.row.verdict != UNDECIDED:
            return case
        case = Case(claim, library)
    judge(case)
    return case


def decide(claim: Claim, library: Library, *, likeliest: bool = True) -> Case:
    """Judge a row. A refutation that may rest on a script's last digits, or on a guessed dimension, does not stand."""
    case = _judged(claim, library)
    if case.row.verdict == REFUTED:
        _excuse_last_digits(case)
    if case.row.verdict == REFUTED and claim.dim_inferred and likeliest:
        _try_lower_dimensions(case)
    return case


def _doubt(case: Case, reason: str) -> None:
    case.row.checks = [
        replace(check, verdict=UNDECIDED, evidence=f"{check.evidence}; but {reason}")
        if check.verdict == REFUTED
        else check
        for check in case.row.checks
    ]


def _is_double(figure: Figure) -> bool:
    """Whether a figure has a double's many digits, and is one to all of them."""
    if figure.loose or figure.unit is None or not isinstance(figure.value, Fraction) or abs(figure.value) > 360:
        return False
    is_long = abs(figure.value) >= figure.unit * 10 ** (DOUBLE_DIGITS - 1) or figure.unit <= Fraction(1, 10**15)
    return is_long and abs(Fraction(float(figure.value)) - figure.value) <= figure.unit / 2


def _excuse_last_digits(case: Case) -> None:
    claim, tries = case.claim, dict[int, str]()
    if any(map(_is_double, filter(None, (*claim.measures.values(), claim.bound, *case.radii)))):
        tries |= dict.fromkeys(SURE_PLACES, "a script's double may be wrong in its last digits")
    if claim.meaning and claim.meaning.sure_places:
        tries[claim.meaning.sure_places] = "the table may not mean all the places that it prints"
    for places, reason in tries.items():
        judge(shorter := Case(to_places(claim, places), case.library))
        if shorter.row.verdict != REFUTED:
            case.matching = shorter.matching
            _doubt(case, f"{reason}: give --places {places}")
            return


def _try_lower_dimensions(case: Case) -> None:
    """Where the dimension is only inferred, a refutation stands if no lower one makes the row true."""
    claim = case.claim
    for dim in range(claim.dim - 1, max(claim.dim // 2, 2) - 1, -1):
        lines = [entry for generator in claim.generators or () for entry in generator[dim - claim.dim // 2 :]]
        if claim.family == "rotation" or any(2 * entry % (claim.modulus or claim.points) for entry in lines):
            return
        judge(lower := Case(replace(claim, dim=dim), case.library))
        if lower.row.verdict == CERTIFIED:
            cause = f"nothing states the dimension, and the row is false in R^{claim.dim} but true in R^{dim}"
            raise InputError(f"{claim.place}: {cause}; if that is meant, give --dim {dim}")
        if lower.row.verdict == UNDECIDED and lower.refusal:
            _doubt(case, f"nothing states the dimension, and in R^{dim} the row is undecided: give --dim")
            return


def remark_on_layers(shown: Case, cases: Sequence[Case]) -> None:
    """Where no group code has so many points at a chosen distance, say so if layers of flat tori do."""
    for claim in (case.claim for case in cases if case.out_of_reach and not case.given):
        field, figure = next(iter(claim.measures.items()))
        is_chosen = claim.claim == "largest" or len(figure.text.replace(".", "").strip("0")) <= 2
        square = squared_bounds(field, figure, oriented(field, figure).value) if is_chosen else None
        is_usable = square and 0 < square[0] == square[1] <= 4
        if square and is_usable and (code := shown.library.on_layers(square[0], claim.dim, claim.points)):
            command = f"exactcg layers --distance {shlex.quote(Distance(square[0]).text)} -n {claim.dim}"
            found = f"`{command}` finds at least {code.points}"
            shown.remark(f"Layers of flat tori, which are no group code, reach this count: {found}.")
            shown.row.theorems.append(code.theorem)
        return

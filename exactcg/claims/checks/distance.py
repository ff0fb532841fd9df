"""How far apart a row says its points are: as a distance, its square, an angle or a cosine."""

from fractions import Fraction

from ...checker.code.distance import Value
from ...groups.group import Group
from ...prover.code.proved import ProvedCode
from ...prover.exact import decimals
from ...prover.exact.values import value_from
from ...tables.model import Expression, Figure
from ..case import Case, shown
from ..exact import boxes
from ..exact.comparison import is_whole, matches, reaches, window
from ..exact.expression_sign import bounds, sign
from ..exact.measures import NAMES, oriented, squared_distance_at
from ..scales import measure_of, measure_text
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .finding import NO_CODE, TOO_CLOSE, Finding


def check_measure(case: Case, field: str, printed: Figure) -> Finding:
    if case.given and not case.group and not case.optimal:
        return NO_CODE
    squares = case.exact_squares() if case.group and not case.optimal else None
    return check_against(case, case.code(squares), field, printed, exact_radii=bool(squares))


def check_against(case: Case, result: ProvedCode, field: str, printed: Figure, *, exact_radii: bool = False) -> Finding:
    """The figure is the code's, where the row claims an optimum; else the code reaches it."""
    figure = oriented(field, printed)
    measure, proved = measure_of(result, field), _shown(result, field, printed)
    same = matches(measure, figure)
    subject = _subject(case, result, exact_radii=exact_radii)
    case.matching |= {field} if same == CERTIFIED and (case.group or result.optimal) else set()
    case.out_of_reach |= reaches(measure, figure) == REFUTED if same == REFUTED else False
    if (verdict := same if case.optimal else reaches(measure, figure)) != CERTIFIED:
        return verdict, proved, f"{subject} {proved}" if verdict == REFUTED else TOO_CLOSE
    if same != CERTIFIED and (squared_bounds(field, figure, figure.value) or (1, 1))[1] <= 0:
        return UNDECIDED, proved, "the figure does not say that the points are apart"
    if case.group and case.radii and not (case.optimal or exact_radii):
        finding = None if case.prints_radii_of(result) else _in_box(case, case.group, field, figure)
        if finding is None or finding[0] == CERTIFIED:
            finding = _doubt(case, field, figure) or finding
        if finding:
            return finding
    if same != CERTIFIED and case.group and case.claim.meaning and case.claim.meaning.own_figures:
        doubt = "if the row claims only that it is reached, give --claim achieved"
        return UNDECIDED, proved, f"the figure is too small: {subject} {proved}; {doubt}"
    if not case.optimal and measure.compare(figure.value) == -1:
        case.remark(f"{_only_rounded(field, figure)}: {subject} {proved}.")
    if same == CERTIFIED and field != "cosine" and (case.group or result.optimal):
        case.note_style(f"The {NAMES[field].replace('_', ' ')}", measure, figure)
    elif same == REFUTED and case.claim.claim != "largest":
        more = "Better" if field == "cosine" else "More"
        case.remark(f"{more} than the claimed {figure.text} is reached: {subject} {proved}.")
    return CERTIFIED, proved, ""


def _subject(case: Case, result: ProvedCode, *, exact_radii: bool) -> str:
    if case.group:
        return f"at {'these' if exact_radii else 'their best'} radii the generators give"
    if not result.optimal or result.family != case.claim.family:
        return "a code that was found has"
    family = "" if case.claim.family == "all" else f" of the family {case.claim.family}"
    return f"among commutative group codes{family} the optimum is"


def _only_rounded(field: str, figure: Figure) -> str:
    return f"The claimed {figure.text} holds only by rounding {'down' if field == 'cosine' else 'up'}"


def _shown(result: ProvedCode, field: str, beside: Figure) -> str:
    true = result.distance
    if field == "distance":
        return shown(true, beside)
    if field == "squared_distance":
        return shown(
            decimals.rounded(decimals.text(int(true.replace(".", "")) ** 2, 2 * len(true) - 4), len(true) - 3), beside
        )
    return measure_text(result, field, len(shown(true, beside)) - 2)


def squared_bounds(field: str, figure: Figure, value: Expression) -> tuple[Fraction, Fraction] | None:
    """Rational bounds on the d^2 at which the measure has this value. They are equal where it is rational."""
    if (square := squared_distance_at(field, value)) is None:
        return None
    low, high = bounds(square, figure.text)
    simple = low.limit_denominator(10**40)
    return (simple, simple) if low < high and sign(("-", square, simple)) == 0 else (low, high)


def _doubt(case: Case, field: str, figure: Figure) -> Finding | None:
    """Decimals such as 0.6 and 0.8 are a unit vector as they stand, and may be meant exactly."""
    squares = case.squares_as_printed()
    if squares and min(squares) > 0 and sum(squares) == 1:
        exact = case.code(squares)
        if reaches(measure_of(exact, field), figure) != CERTIFIED:
            reason = (
                f"radii near the printed ones reach it, but exactly these give only {measure_text(exact, field, 12)}"
            )
            return UNDECIDED, "", f"{reason}; print the radii as fractions, or with more decimals"
    return None


def _in_box(case: Case, group: Group, field: str, figure: Figure) -> Finding:
    """Whether some unit vector with the printed radii reaches the figure."""
    edges = window(figure)
    least = squared_bounds(field, figure, edges[0] if edges else figure.value)
    full = squared_bounds(field, figure, figure.value)
    if least is None or full is None:
        return UNDECIDED, "", TOO_CLOSE
    needed, enough = least[0], full[1] if is_whole(figure) else least[1]
    if needed <= 0:
        return UNDECIDED, "", "the figure does not say that the points are apart"

    def target(square: Fraction) -> Value:
        top, bottom = square.as_integer_ratio()
        size = {"points": case.claim.points, "dim": case.claim.dim, "modulus": group.modulus}
        return value_from(size, {"low": [[0, top]], "high": [[0, top]], "scale": [[0, bottom]]})

    verdict, found = boxes.decide(group, dict(enumerate(case.radii)), target(enough), target(needed))
    if found:
        case.remark(f"The claimed {figure.text} is reached at the radii {case.show_radii(found)}.")
        possible = {j: boxes.ranges(radius)[1] for j, radius in enumerate(case.radii)}
        if full[0] > enough and boxes.excluded(group, possible, target(full[0])):
            case.remark(f"{_only_rounded(field, figure)}, at the printed radii.")
        return CERTIFIED, "reached", ""
    best = case.show_radii(case.code().radii)
    evidence = f"no unit vector with the printed radii reaches it; the best radii are {best}"
    return (REFUTED, "not reached", evidence) if verdict == REFUTED else (UNDECIDED, "", TOO_CLOSE)

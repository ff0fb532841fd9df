"""The column of upper bounds."""

from ...checker.precision import precision
from ...groups.bound import torus_bound
from ...tables.model import Figure
from ..case import Case, shown
from ..exact.comparison import Quantity, matches
from ..exact.expression_sign import ends
from ..exact.measures import agreed_digits
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .finding import TOO_CLOSE, Finding


def check_bound(case: Case, figure: Figure) -> Finding:
    with precision(1500):
        if (ball := torus_bound(case.claim.points, case.claim.dim)) is None:
            return UNDECIDED, "", "the formula for the bound has no value for these points and this dimension"
        low, high = ends(ball)
    quantity, proved = Quantity(low, high, rooted=False), shown(agreed_digits(low, high, 300), figure)
    if (verdict := matches(quantity, figure)) == CERTIFIED:
        case.note_style("The bound", quantity, figure)
    elif case.claim.other_bound:
        return UNDECIDED, proved, f"the torus bound on the distance is {proved}, but {case.claim.other_bound}"
    return verdict, proved, f"4 sin(pi (c_k / M)^(1/k) / sqrt k) is {proved}" if verdict == REFUTED else TOO_CLOSE

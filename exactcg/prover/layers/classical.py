"""Where no spherical code has more points than these: polygons, and by Rankin's bounds distances from sqrt(2)."""

from fractions import Fraction

from ..exact.recheck import context
from ..running.turns import alone
from ..textbook.polygons import EXACT_CORNERS
from .proposal import Proposal, whole_weights


def polygon(square: Fraction) -> Proposal:
    if square.denominator == 1:
        points = EXACT_CORNERS[square.numerator]
    else:
        mp = context(60 + 4 * len(str(square.denominator)))
        with alone():
            points = int(mp.pi / mp.asin(mp.sqrt(mp.mpf(square.numerator) / square.denominator) / 2))
    return Proposal(points, [[1]], whole_weights([1]))


def poles(dim: int, signs: int = 1) -> Proposal:
    """The two points of the last sign line. They are sqrt(2) from all that leaves it idle."""
    last = [0] * ((dim + signs) // 2 - 1) + [1]
    return Proposal(2, [last], whole_weights(last), signs)


def cross_polytope(dim: int) -> list[Proposal]:
    planes = dim // 2
    orbit = Proposal(4 * planes, [list(range(1, 2 * planes, 2))], whole_weights([1] * planes))
    return [orbit.with_line(), poles(dim)] if dim % 2 else [orbit]


def rankin_code(dim: int, square: Fraction) -> list[Proposal]:
    """The cross-polytope for D^2 = 2. Above that, the largest simplex: M points have d^2 = 2 M / (M - 1)."""
    if square == 2:
        return cross_polytope(dim)
    points = min(dim + 1, int(square / (square - 2)))
    steps = [step if 2 * step <= points else 0 for step in range(1, (dim + 1) // 2 + 1)]
    weights = whole_weights(0 if step == 0 else 1 + (2 * step < points) for step in steps)
    return [Proposal(points, [steps], weights, dim % 2)]

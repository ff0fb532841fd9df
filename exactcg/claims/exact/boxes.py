"""Whether some unit vector with the printed radii reaches a distance (proofs/verdicts.md).

The LP proposes radii or multipliers. Each is then checked with the checker's exact signs.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import arb

from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.reals import ONE, ZERO
from ...checker.code.distance import Value, check_reached
from ...checker.code.records import GivenGroup
from ...checker.errors import ProofError
from ...groups.group import Group
from ...prover.exact.certificates import radii_text
from ...prover.exact.lp import Vertex, best_vertex, limit
from ...prover.exact.solution import Solution, encode, is_affordable, solve
from ...tables.model import Figure
from ..verdicts import CERTIFIED, REFUTED, UNDECIDED
from .comparison import is_whole, window
from .expression_sign import bounds, rational_square, sign

MAX_ARRANGEMENTS = 400
Outcome = tuple[str, list[str] | None]
"""A verdict and, if it is certified, the radii that show it."""


@dataclass(frozen=True)
class Range:
    """low <= y_j <= high, with the second inequality strict if `strict`."""

    low: Fraction
    high: Fraction
    strict: bool = False

    def inner(self, *, lower_end: bool = False) -> "Range":
        """A closed range inside this one, and nearly all of it."""
        hair = (self.high - self.low) / 2**60 if self.strict else 0
        return Range(self.low + hair * lower_end, self.high - hair)


Box = Mapping[int, Range]
EMPTY = Range(Fraction(1), Fraction(0))


def ranges(figure: Figure) -> tuple[Range, Range]:
    """Squared radii that surely match the figure, and a range outside which none does."""
    power = 1 if figure.squared else 2
    side = sign(figure.value)
    if figure.squared:
        square = figure.value if isinstance(figure.value, Fraction) else None
    else:
        square = rational_square(figure.value, figure.text)
    exact = Range(square, square) if square is not None and side in (0, 1) else EMPTY
    if edges := window(figure):
        low, high = max(edges[0], Fraction(0)), edges[1]
        outer = Range(low**power, high**power, strict=True) if high > 0 else EMPTY
        return exact if is_whole(figure) else outer, outer
    if side == -1 or exact != EMPTY:
        return exact, exact
    low, high = bounds(figure.value, figure.text)
    return EMPTY, Range(max(low, Fraction(0)) ** power, high**power)


def has_unit_vector(box: Box, length: int) -> bool:
    """Whether some y >= 0 in the box has sum 1."""
    sides = box.values()
    if any(side.low > side.high for side in sides) or sum(side.low for side in sides) > 1:
        return False
    most = sum(side.high for side in sides)
    return len(box) < length or most > 1 or (most == 1 and not any(side.strict for side in sides))


def _has_code(group: Group, box: Box) -> bool:
    """Whether some unit vector in the box keeps the points of its orbit apart."""
    pinned, anything = sum(side.low for side in box.values()) == 1, Range(Fraction(0), Fraction(1))
    sides = (box.get(j, anything) for j in range(group.length))
    return has_unit_vector(box, group.length) and group.is_faithful([s.low if pinned else s.high for s in sides])


def _limits(box: Box, length: int) -> list[tuple[list[int], bool]]:
    """Each range as two rows c with c . y >= 0, or with c . y > 0 where the flag is set."""
    return [
        (limit(length, j, side, end), strict)
        for j, within in box.items()
        for side, end, strict in ((1, within.low, False), (-1, within.high, within.strict))
    ]


def _propose(group: Group, box: Box, target: Value) -> tuple[Vertex | None, bool]:
    """The best vertex of a closed box, and a guess at whether it reaches the target."""
    if not _has_code(group, box):
        return None, False
    vertex = best_vertex(group, [row for row, _ in _limits(box, group.length)])
    with precision(vertex.precision):
        goal = target.reals.ball(target.low, vertex.precision) / target.reals.ball(target.scale, vertex.precision)
        return vertex, bool(vertex.value > goal * (1 - arb(2) ** -(vertex.precision // 2)))


def attained(group: Group, box: Box, target: Value) -> list[str] | None:
    """Radii in the box at which d^2 >= target.low / target.scale is proved, if any are found."""
    vertex, promising = _propose(group, {j: within.inner() for j, within in box.items()}, target)
    if vertex and promising and not is_affordable(vertex):  # Rounding the radii must not take them out of the box.
        vertex, promising = _propose(group, {j: within.inner(lower_end=True) for j, within in box.items()}, target)
    if vertex is None or not promising:
        return None
    reals = target.reals
    code = {**group.as_json(), "squared_radii": encode(solve(vertex, reals).y, group.modulus)}
    try:
        _, y = check_reached(target, GivenGroup(**group.as_json()), code["squared_radii"])
    except ProofError:
        return None
    inside = all(
        reals.sign(reals.dot((c * ONE for c in row), y)) >= strict for row, strict in _limits(box, group.length)
    )
    return radii_text(reals, code, 50) if inside else None


def excluded(group: Group, box: Box, target: Value) -> bool:
    """True only if it is proved that no unit vector in the box has d^2 >= target.low / target.scale."""
    if not _has_code(group, box):
        return True
    limits, closed = _limits(box, group.length), {j: replace(within, strict=False) for j, within in box.items()}
    # If the target is reached on an open side alone, the basis of a box just inside gives the multipliers.
    for trial in (closed, {j: within.inner() for j, within in box.items()}):
        vertex, promising = _propose(group, trial, target)
        if vertex and not promising:
            rows = [row for row, _ in _limits(trial, group.length)]
            used = [limits[rows.index(list(row))] for row in vertex.limits if list(row) in rows]
            if len(used) < len(vertex.limits):
                return False
            solution = solve(replace(vertex, limits=[row for row, _ in used]), target.reals)
            return _refutes(group, solution, used, target)
    return False


def _refutes(group: Group, solution: Solution, limits: Sequence[tuple[Sequence[int], bool]], target: Value) -> bool:
    """Whether the solution's multipliers add its elements' constraints and `limits` up to a contradiction."""
    reals, lattice, size = target.reals, group.lattice, len(solution.elements)
    signs = [reals.sign(weight) for weight in solution.weights]
    members = all(lattice.contains(g) and any(b % reals.modulus for b in g) for g in solution.elements)
    if not members or -1 in signs or 1 not in signs:
        return False
    rows = [[reals.s(b) for b in g] for g in solution.elements] + [[c * ONE for c in row] for row, _ in limits]
    goal = reals.times(target.low, sum(solution.weights[:size], ZERO))
    sums = (reals.times(target.scale, reals.dot(solution.weights, column)) for column in zip(*rows, strict=True))
    strict = any(flag and side for (_, flag), side in zip(limits, signs[size:], strict=True))
    return all(reals.sign(goal - total) >= (not strict) for total in sums)


def decide(group: Group, figures: Mapping[int, Figure], enough: Value, needed: Value) -> Outcome:
    """Certified if matching radii reach `enough`, and refuted if none reach `needed`."""
    sure, possible = ({j: ranges(figure)[side] for j, figure in figures.items()} for side in (0, 1))
    if radii := attained(group, sure, enough):
        return CERTIFIED, radii
    return REFUTED if excluded(group, possible, needed) else UNDECIDED, None


def confines(group: Group, figures: Sequence[Figure], best: Value) -> bool:
    """True only if it is proved that all optimal radii match the figures. This needs no exact optimum."""
    sides = [(j, ranges(figure)[0]) for j, figure in enumerate(figures)]
    outside = [{j: Range(Fraction(0), within.low)} for j, within in sides if within.low]
    outside += [{j: Range(within.high, Fraction(1))} for j, within in sides if within.high <= 1]
    return all(excluded(group, box, best) for box in outside)


def decide_in_any_order(group: Group, figures: Sequence[Figure], best: Value, tried: Iterator[int]) -> Outcome:
    """As `decide` at the optimum, when nothing says which radius belongs to which coordinate."""

    def place(placed: list[Figure], rest: list[Figure]) -> Outcome:
        if next(tried) > MAX_ARRANGEMENTS:
            return UNDECIDED, None
        if not rest:
            return decide(group, dict(enumerate(placed)), best, best)
        if placed and excluded(group, {j: ranges(figure)[1] for j, figure in enumerate(placed)}, best):
            return REFUTED, None
        return any_of(place([*placed, f], rest[:i] + rest[i + 1 :]) for i, f in enumerate(rest) if f not in rest[:i])

    return place([], list(figures))


def any_of(outcomes: Iterable[Outcome]) -> Outcome:
    """The first that is certified; refuted only if all are."""
    verdict = REFUTED
    for outcome in outcomes:
        if outcome[0] == CERTIFIED:
            return outcome
        verdict = verdict if outcome[0] == REFUTED else UNDECIDED
    return verdict, None

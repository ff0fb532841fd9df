"""All the designs that may answer a question, the best first."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache, partial

from ...checker.sweep.candidates import Problem
from ...groups.group import Group
from ..linear import Linear, Quaternary, quaternary_codes
from . import polygons
from .design import Built, Design, halved, mirrored
from .found import found_designs
from .glue import best_of_length, quaternary_glues, shortened

MAX_DIM = 64
TIE = 1e-10  # Designs that differ by less in floating point are taken as equal. The checker decides.


def _binary(code: Linear) -> Built:
    return Built(Group.of(2, code.rows(), code.length), [Fraction(1)] * code.length)


def _mixed(code: Quaternary, signs: int) -> Built:
    """Shortened to so many sign lines."""
    rows = shortened(code, range(code.planes + signs, code.planes + code.signs))
    return Built(Group.of(4, rows, signs), [Fraction(2)] * code.planes + [Fraction(1)] * signs)


@cache
def _with_lines(dim: int) -> list[Design]:
    """Binary codes, codes over Z2 and Z4 together, and halves of codes over Z4, in just this dimension."""
    designs = [
        Design(2**code.dimension, dim, 4 * code.distance / dim, ("all",), partial(_binary, code))
        for code in best_of_length(2, dim)
    ]
    designs += [
        Design(
            2 ** (code.bits - code.signs + signs), dim, 4 * code.distance / dim, ("all",), partial(_mixed, code, signs)
        )
        for code in quaternary_codes()
        if code.signs and 0 <= (signs := dim - 2 * code.planes) <= code.signs
    ]
    if dim % 2:
        designs += [halved(polygons.design_of(glue, [1] * glue.planes)) for glue in quaternary_glues(dim // 2 + 1)]
    return designs


def _fixed(dim: int) -> Iterator[Design]:
    for length in range(1, dim + 1):
        yield from _with_lines(length)
    for design in found_designs():
        yield design
        yield mirrored(design)


def _usable(designs: Iterable[Design], dim: int, family: str) -> Iterator[Design]:
    return (design for design in designs if design.dim <= dim and family in design.families)


def with_points(problem: Problem) -> list[Design]:
    """Those with a subgroup of this order, by falling distance, and then by rising dimension."""
    points, dim, family = problem
    designs = list(_fixed(min(dim, MAX_DIM)))
    for planes in range(2, min(dim, MAX_DIM) // 2 + 1):
        designs += polygons.with_points(planes, points)
        if points % 2 == 0:
            designs += map(mirrored, polygons.with_points(planes, points // 2))
    fitting = (design for design in _usable(designs, dim, family) if design.points % points == 0)
    return sorted(fitting, key=lambda design: (-float(f"{design.square:.11e}"), design.dim, -design.points))


def at_distance(dim: int, family: str, square: Fraction) -> list[Design]:
    """Those that seem to reach the squared distance, by falling size."""
    designs = list(_fixed(min(dim, MAX_DIM)))
    for planes in range(2, min(dim, MAX_DIM) // 2 + 1):
        designs += polygons.at_distance(planes, square)
        if square < 4:
            designs += map(mirrored, polygons.at_distance(planes, 1 / (1 / square - Fraction(1, 4))))
    least = float(square) * (1 - TIE)
    reaching = (design for design in _usable(designs, dim, family) if design.square >= least and design.points > 1)
    return sorted(reaching, key=lambda design: (-design.points, -design.square))

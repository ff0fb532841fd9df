"""A code that is known by its parameters and built on demand, and the codes that follow from one."""

from collections.abc import Callable
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from ...groups.group import Group


class Built(NamedTuple):
    """A group, and numbers in proportion to squared radii that suit it. With none, it needs its best radii."""

    group: Group
    squares: list[Fraction] | None


class Design(NamedTuple):
    """`build` gives a group whose order is a multiple of `points`, with d^2 at least `square` in floating point."""

    points: int
    dim: int
    square: float
    families: tuple[str, ...]
    build: Callable[[], Built]
    is_at_best: bool = False  # Whether `square` is that of the best radii.

    def made(self, points: int, dim: int) -> Built:
        """Its subgroup with so many points, in as many dimensions or more."""
        group, squares = self.build()
        return widened(Built(subgroup(group, points), squares), dim)


def on_least_modulus(modulus: int, rows: list[list[int]], signs: int) -> Group:
    unit = gcd(modulus, *(entry for row in rows for entry in row))
    return Group.of(modulus // unit, [[entry // unit for entry in row] for row in rows], signs)


def subgroup(group: Group, points: int) -> Group:
    """The subgroup of this order that is shortened in the first coordinates, so that their radii can shrink.

    >>> subgroup(Group.of(12, [[1, 5], [0, 6]]), 8)
    Group(modulus=4, generators=((1, 1), (0, 2)), signs=0)
    """
    index, rows = group.lattice.order // points, []
    for order, row in zip(group.lattice.indices, group.lattice.generators(), strict=True):
        rows.append([index * entry % group.modulus for entry in row])
        index //= gcd(index, order)
    least = on_least_modulus(group.modulus, rows, group.signs)
    return Group.of(least.modulus, least.lattice.generators(), group.signs)


def widened(code: Built, dim: int) -> Built:
    """The same points, with idle planes and at most one idle line."""
    group, cut = code.group, code.group.planes
    planes, lines = divmod(dim - group.dim, 2)
    rows = [[*row[:cut], *[0] * planes, *row[cut:], *[0] * lines] for row in group.generators]
    squares = code.squares and [
        *code.squares[:cut],
        *[Fraction(0)] * planes,
        *code.squares[cut:],
        *[Fraction(0)] * lines,
    ]
    return Built(Group.of(group.modulus, rows, group.signs + lines), squares)


def mirrored(design: Design) -> Design:
    """Twice the points in one more dimension: two copies, at heights that are the distance apart."""

    def build() -> Built:
        group, squares = design.build()
        factor = 1 + group.modulus % 2
        rows = [[*(factor * entry for entry in row), 0] for row in group.generators]
        mirror = [*[0] * group.length, factor * group.modulus // 2]
        squares = squares and [*squares, sum(squares) * simple(design.square) / 4]
        return Built(Group.of(factor * group.modulus, [*rows, mirror], group.signs + 1), squares)

    return Design(2 * design.points, design.dim + 1, 1 / (1 / design.square + 1 / 4), ("all",), build)


def halved(design: Design) -> Design:
    """Of a code over Z4, the words that are even in the first plane, which then needs only a line."""

    def build() -> Built:
        group, squares = design.made(design.points // 2, design.dim)
        rows = [[*row[1:], row[0]] for row in group.generators]
        return Built(Group.of(group.modulus, rows, group.signs + 1), squares and [*squares[1:], squares[0]])

    return Design(design.points // 2, design.dim - 1, design.square, ("all",), build)


def simple(number: float) -> Fraction:
    """A fraction within a share of 10^-13, and a short one if there is one, so that exact ties are kept."""
    short = Fraction(number).limit_denominator(1000)
    return short if abs(short - number) < 1e-13 * number else Fraction(f"{number:.14e}")

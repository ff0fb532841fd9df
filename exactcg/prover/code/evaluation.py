"""Certifying one given code, with no search."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ...checker.arithmetic.reals import ONE, Reals
from ...checker.errors import InputError, InternalError
from ...groups.group import Group
from ...options import Radii
from ..exact.certificates import DIGITS, state
from ..exact.lp import Vertex, best_vertex, nearest_element
from ..exact.solution import Solution, solve
from .proved import ProvedCode, certified

MAX_ENCLOSURE_DIGITS, MAX_RADIUS_BITS, MAX_ORDER_BITS = 500, 1000, 3000


def squared_radii(radii: Radii, length: int) -> list[Fraction]:
    if isinstance(radii, str) and radii == "equal":
        return [Fraction(1)] * length
    try:
        texts = [str(radius) for radius in radii]  # By their text, so that 0.6 is 3/5.
        if isinstance(radii, str) or any(re.search(r"[eE][-+]?0*[1-9][\d_]{2}", text) for text in texts):
            raise ValueError
        numbers = [Fraction(text) for text in texts]
    except (TypeError, ValueError, ZeroDivisionError):
        raise InputError(f"radii must be None, 'equal' or numbers of ordinary size, not {radii!r}") from None
    if min(numbers, default=0) < 0:
        raise InputError(f"radii cannot be negative, and one is {float(min(numbers))}")
    return [number**2 for number in numbers]


def whole_shares(squares: Sequence[Fraction]) -> list[int]:
    """Whole numbers in the same proportion."""
    common = lcm(*(square.denominator for square in squares))
    return [int(square * common) for square in squares]


def _at_radii(group: Group, squares: Sequence[Fraction], reals: Reals) -> Solution:
    if len(squares) != group.length:
        raise InputError(f"there are {len(squares)} radii for generators with {group.length} entries")
    y = whole_shares(squares)
    if sum(y).bit_length() > MAX_RADIUS_BITS:
        raise InputError("the radii have too many digits: about 150 is the limit")
    if not group.is_faithful(y):
        raise InputError("with these radii zero, some points of the orbit coincide: the distance is 0")
    element, weights = nearest_element(group, y), [weight * ONE for weight in y]
    distance = reals.dot(weights, map(reals.s, element))
    return Solution(group, weights, [element], [ONE], distance, distance, sum(y) * ONE)


def _proved(group: Group, solution: Solution, *, best: bool) -> ProvedCode:
    proof = {"value": solution.value_json(), "codes": [solution.code_json()]}
    result = certified(state(solution, "code", {"best_radii": best}), proof)
    if Group.of(result.modulus, result.generators, result.signs) != group:
        raise InternalError(f"the certificate is for {result.generators}, not for the generators given")
    return result


def prove_vertex(group: Group, vertex: Vertex) -> ProvedCode:
    """The code at a vertex where the radii are best for the group."""
    return _proved(group, solve(vertex, Reals(group.modulus)), best=True)


def prove_code(group: Group, squares: Sequence[Fraction] | None = None, digits: int = DIGITS) -> ProvedCode:
    """The code of `group` at its best radii, or at squared radii in proportion to `squares`."""
    if group.lattice.order < 2:
        raise InputError(f"the generators are all 0 modulo {group.modulus}, so the code has one point")
    if group.lattice.order.bit_length() > MAX_ORDER_BITS:
        raise InputError(f"the group's order is past the limit of 2^{MAX_ORDER_BITS}")
    if squares is None:
        return prove_vertex(group, best_vertex(group, digits=min(max(digits, DIGITS), MAX_ENCLOSURE_DIGITS)))
    return _proved(group, _at_radii(group, squares, Reals(group.modulus)), best=False)

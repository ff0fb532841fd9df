"""A vertex made exact: its radii, weights and value as determinants in Z[z], or as rationals that enclose it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm
from typing import Any

from flint import arb, fmpz_poly

from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.reals import ONE, POLYNOMIALS, ZERO, Real, Reals
from ...checker.certificate.schema import Json
from ...checker.errors import InternalError
from ...groups.group import Group
from .interpolation import interpolated
from .lp import Vertex
from .neighbours import Element

DETERMINANT_WORK = 30_000_000
MAX_EXPANDED = 8
MAX_RATIONAL_MODULUS = 1024
Number = list[list[int]]


def encode(numbers: Sequence[Real], modulus: int) -> list[Number]:
    """Real numbers as a certificate writes them, all times one positive factor."""
    folded = []
    for number in numbers:
        terms: Counter[int] = Counter()
        for (step,), coefficient in number.terms():
            terms[min(int(step) % modulus, -int(step) % modulus)] += int(coefficient)
        folded.append(terms)
    common = gcd(*(coefficient for terms in folded for coefficient in terms.values())) or 1
    return [[[step, terms[step] // common] for step in sorted(terms) if terms[step]] for terms in folded]


@dataclass(frozen=True)
class Solution:
    """Radii, a witness and the range low / scale <= d^2 <= high / scale, as a certificate holds them."""

    group: Group
    y: list[Real]
    elements: list[Element]
    weights: list[Real]  # Those of the elements, then the multipliers of any limits.
    low: Real
    high: Real
    scale: Real

    def witness_json(self) -> Json:
        weights = encode(self.weights[: len(self.elements)], self.group.modulus)
        return {"elements": [list(g) for g in self.elements], "weights": weights}

    def code_json(self) -> Json:
        return {
            **self.group.as_json(),
            "squared_radii": encode(self.y, self.group.modulus),
            "witness": self.witness_json(),
        }

    def value_json(self) -> Json:
        return dict(
            zip(("low", "high", "scale"), encode([self.low, self.high, self.scale], self.group.modulus), strict=True)
        )


def _cramer(rows: list[list[Any]]) -> list[Any]:
    """For a system [A | b] over Z[x]: d A^-1 b and then d, where d = +-det A. Bareiss's elimination."""
    previous = 1
    for k in range(len(rows)):  # Invariant: every entry is a minor of [A | b], so each division is exact.
        if (pivot := next((i for i in range(k, len(rows)) if rows[i][0] != 0), None)) is None:
            raise InternalError("the basis that the LP proposed is singular")
        rows[k], rows[pivot] = rows[pivot], rows[k]
        lead, *top = rows[k]
        rows = [
            top
            if i == k
            else [(lead * own - row[0] * other) // previous for own, other in zip(row[1:], top, strict=True)]
            for i, row in enumerate(rows)
        ]
        previous = lead
    return [*(row[0] for row in rows), previous]


def _expanded(rows: list[list[Real]], cycle: Real) -> list[Real]:
    """The same as `_cramer`, modulo `cycle`, by Laplace's expansion: 2^n products, but each with a short factor."""
    size = len(rows)
    minors: dict[tuple[int, ...], Real] = {(): ONE}
    for k, row in enumerate(rows):  # Invariant: the minors of the first k rows, by their columns.
        minors = {
            columns: sum(
                ((-1) ** i * row[j] * minors[columns[:i] + columns[i + 1 :]] for i, j in enumerate(columns)), ZERO
            )
            % cycle
            for columns in combinations(range(size + 1), k + 1)
        }
    without = [minors[tuple(j for j in range(size + 1) if j != i)] for i in range(size + 1)]
    if without[size] == 0:
        raise InternalError("the basis that the LP proposed is singular")
    return [*((-1) ** (size - 1 - i) * without[i] for i in range(size)), without[size]]


def _solve(matrix: list[list[Real]], right: list[int], reals: Reals) -> list[Real]:
    """d A^-1 b and d as real numbers, with d > 0."""
    rows = [[*row, b * ONE] for row, b in zip(matrix, right, strict=True)]
    if len(rows) <= 3 or 3 ** (2 * len(rows)) < 8 * reals.modulus:  # The minors stay sparse.
        solved = [entry % reals.cycle for entry in _cramer(rows)]
    elif reals.modulus > 256 and len(rows) <= MAX_EXPANDED:
        solved = _expanded(rows, reals.cycle)
    else:
        small = reals.modulus <= 256  # There, reducing modulo the cyclotomic polynomial keeps the numbers short.
        cycle = fmpz_poly.cyclotomic(reals.modulus) if small else _dense(reals.cycle)
        minors = interpolated(rows, reals.modulus) if len(rows) > MAX_EXPANDED and reals.modulus > 16 else None
        minors = minors or _cramer([[_dense(entry) % cycle for entry in row] for row in rows])
        solved = [POLYNOMIALS.from_dict({(e,): c for e, c in enumerate((f % cycle).coeffs())}) for f in minors]
    sign = reals.sign(solved[-1])
    return [sign * entry for entry in solved]


def _dense(number: Real) -> fmpz_poly:
    result = fmpz_poly()
    for (step,), coefficient in number.terms():
        result[int(step)] = coefficient
    return result


def is_affordable(vertex: Vertex) -> bool:
    """Whether the determinants of this basis are of a reasonable size."""
    size = len(vertex.coordinates)
    return size <= 3 or vertex.group.modulus * size**4 <= DETERMINANT_WORK


def exact_solution(vertex: Vertex, reals: Reals) -> Solution:
    rows = [[reals.s(g[j]) for j in vertex.coordinates] for g in vertex.elements]
    rows += [[limit[j] * ONE for j in vertex.coordinates] for limit in vertex.limits]
    *prices, determinant = _solve(rows, [1] * len(vertex.elements) + [0] * len(vertex.limits), reals)
    *weights, _ = _solve([list(column) for column in zip(*rows, strict=True)], [1] * len(rows), reals)
    y = [dict(zip(vertex.coordinates, prices, strict=True)).get(j, ZERO) for j in range(vertex.group.length)]
    return Solution(vertex.group, y, vertex.elements, weights, determinant, determinant, sum(prices, ZERO))


def rounded_solution(vertex: Vertex) -> Solution:
    """Whole-number radii and weights that enclose the value to a little under half the vertex's precision."""
    bits = vertex.precision // 2
    lost = 2 * vertex.group.modulus.bit_length() + 16  # An s can be 2^lost times d^2.

    def scaled(number: arb, power: int) -> int:
        with precision(vertex.precision):
            return max(int((number * 2**power).mid().floor().unique_fmpz()), 0)

    y, weights = ([scaled(entry, bits) * ONE for entry in entries] for entries in (vertex.y, vertex.weights))
    value = scaled(vertex.value, bits)
    width = (value >> (bits - lost)) + 2
    return Solution(
        vertex.group, y, vertex.elements, weights, (value - width) * ONE, (value + width) * ONE, 2**bits * ONE
    )


def rational_solution(vertex: Vertex) -> Solution | None:
    """The exact solution with no determinant, if all its numbers are short fractions, as a binary code's are."""
    fractions = []
    for number in (vertex.value, *vertex.y, *vertex.weights):
        middle = number.mid().fmpq()
        near = Fraction(int(middle.p), int(middle.q))
        fractions.append(near.limit_denominator(1 << vertex.precision // 6))
        if abs(near - fractions[-1]) * (1 << vertex.precision // 2) > 1:
            return None
    scale = lcm(*(fraction.denominator for fraction in fractions))
    value, *rest = (int(fraction * scale) * ONE for fraction in fractions)
    y, weights = rest[: len(vertex.y)], rest[len(vertex.y) :]
    return Solution(vertex.group, y, vertex.elements, weights, value, value, scale * ONE)


def solve(vertex: Vertex, reals: Reals) -> Solution:
    """The exact solution where that is affordable, and else an enclosure."""
    is_wide = len(vertex.coordinates) > MAX_EXPANDED and vertex.group.modulus <= MAX_RATIONAL_MODULUS
    if is_wide and (solution := rational_solution(vertex)):
        return solution
    return exact_solution(vertex, reals) if is_affordable(vertex) else rounded_solution(vertex)

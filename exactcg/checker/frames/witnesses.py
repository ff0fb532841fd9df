"""Witnesses for the groups that frames give (frames.md, section 9)."""

import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq
from numpy.typing import ArrayLike

from ..arithmetic.precision import precision
from ..arithmetic.sines import SCALE, Integers, sine_table
from ..code.group import Lattice
from ..errors import require
from ..sweep.blocks import Mask
from ..sweep.witnesses import all_between, own_copy
from .listing import Groups

MAX_COEFFICIENT = 1 << 10
MAX_WEIGHT = 1 << 44
COARSE = 1 << 28  # The arrays take the weights in these units.
GRID = 1 << 20
BITS = 128

Supplier = Callable[[Groups], Sequence[ArrayLike]]
"""Untrusted. It offers coefficients as [group, element, generator] and weights as [group, element].

An element is the sum of the generators with its coefficients. Weights of 0 leave a group open.
"""


class OneGroup(NamedTuple):
    order: int  # It is also the modulus.
    signs: int
    generators: list[list[int]]


class WholeWitness(NamedTuple):
    """The g_i and w_i of Lemma 1 in code.md, with whole weights."""

    elements: list[list[int]]
    weights: list[int]


def _own_integers(numbers: Sequence[int]) -> list[int]:
    """A copy in Python's integers, which cannot wrap or round. A float raises `TypeError`."""
    return [operator.index(number) for number in numbers]


def shows_below(group: OneGroup, witness: WholeWitness, threshold: fmpq) -> bool:
    """True only if every t_j is below the threshold, so that the group's d^2 is, at all radii."""
    lattice = Lattice(group.order, group.generators)
    elements = [_own_integers(g) for g in witness.elements]
    weights = _own_integers(witness.weights)
    require(all(w >= 0 for w in weights), "a weight is negative")
    terms = [(g, w) for g, w in zip(elements, weights, strict=True) if w > 0]
    for g, _ in terms:
        is_element = len(g) == lattice.length and lattice.contains(g)
        require(is_element, "a witness uses no element of the group")
        require(not lattice.is_identity(g), "a witness uses the identity")
    with precision(BITS):
        limit = arb(threshold) * sum(w for _, w in terms)
        for j in range(lattice.length):
            sines = [(arb.sin_pi_fmpq(fmpq(g[j], group.order)), w) for g, w in terms]
            total = sum((4 * w * sine * sine for sine, w in sines), arb(0))
            is_surely_below = total < limit
            if not is_surely_below:
                return False
    return True


def show_below(orders: Integers, elements: Integers, weights: Integers, threshold: fmpq) -> Mask:
    """`shows_below` for many groups at once, with less precision: it says true less often.

    The elements are [group, element, coordinate], reduced modulo the orders.
    """
    moduli = orders[:, None, None]
    steps = np.minimum(elements, moduli - elements)
    cells = -(-steps * GRID // moduli)  # The angles, rounded up to multiples of 1 / GRID.
    s = sine_table(GRID, upper=True).take(cells)
    w = weights // COARSE
    totals = np.einsum("gej,ge->gj", s, w)  # The sum over the elements e.
    limits = int((SCALE * threshold).floor()) * w.sum(axis=1)
    return totals.max(axis=1) < limits


def one_of(groups: Groups, number: int) -> OneGroup:
    signs = 0 if groups.layer is None else 1
    return OneGroup(int(groups.orders[number]), signs, groups.generators[number].tolist())


def unsettled(groups: Groups, supply: Supplier, threshold: fmpq) -> Groups:
    """Ask for witnesses, and return the groups that they do not show to be below the threshold."""
    groups.orders.flags.writeable = False
    groups.generators.flags.writeable = False
    coefficients, weights = map(own_copy, supply(groups))
    count, length, _ = groups.generators.shape
    require(
        coefficients.shape == (count, length, length) and weights.shape == (count, length),
        "a block has not one witness for each frame",
    )
    require(
        all_between(-MAX_COEFFICIENT, coefficients, MAX_COEFFICIENT), "a coefficient is too large"
    )
    require(all_between(0, weights, MAX_WEIGHT), "a weight is negative or too large")
    elements = coefficients @ groups.generators % groups.orders[:, None, None]
    is_identity = ~elements.any(axis=2)
    require(not (is_identity & (weights > 0)).any(), "a witness uses the identity")

    is_settled = show_below(groups.orders, elements, weights, threshold)
    for number in np.flatnonzero(~is_settled & weights.any(axis=1)).tolist():
        witness = WholeWitness(elements[number].tolist(), weights[number].tolist())
        is_settled[number] = shows_below(one_of(groups, number), witness, threshold)
    return groups.take(~is_settled)

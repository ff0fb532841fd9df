"""What every frame must obey, as whole numbers rounded outwards (frames.md, sections 3 to 5)."""

from collections.abc import Sequence
from math import isqrt
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from ..errors import BudgetError
from .loops import UNIT, WIDTH, Limits
from .perfect import Edge, Form, coordinate_bounds, edges

STRIDE = 64  # A corner is G + (STRIDE / q) R for a whole number q.
MAX_Q = 1 << 40
LARGEST = 1 << 62
MAX_ORDER = {2: 1 << 40, 3: 1 << 30, 4: 1 << 20}
"""The largest order of a kernel, by the number of planes."""


class Corner(NamedTuple):
    """The form G + (STRIDE / q) R on an edge."""

    q: int
    edge: Edge


def root_above(square: fmpq) -> fmpq:
    """A rational above the square root, by at most 2^-64."""
    return fmpq(isqrt(int((square * 2**128).floor())) + 1, 2**64)


def largest_determinant(planes: int, least: int, rho: fmpq) -> fmpq:
    """Delta of section 3: det A is at most this."""
    return (2 / (planes * rho)) ** planes / least**2


def corner_on(form: Form, edge: Edge, delta: fmpq) -> Corner | None:
    """A positive definite form on the edge with determinant above delta, near G, if one is found.

    Lemma 5 holds with any such form, so only the `if` below is part of the proof.
    """
    gram = form.gram
    gap = max(1 - gram.det() / delta, fmpq(1, MAX_Q))
    first_try = STRIDE * form.planes * edge.highest / gap
    q = min(int(first_try.floor()), MAX_Q)
    while q > 0:
        is_definite = q + STRIDE * edge.lowest > 0
        is_above_delta = (q * gram + STRIDE * edge.direction).det() > delta * q**form.planes
        if is_definite and is_above_delta:
            return Corner(q, edge)
        q = q * 31 // 32
    return None


def corners_of(form: Form, delta: fmpq) -> list[Corner]:
    """One corner on every edge, or none at all."""
    corners = []
    for edge in edges(form):
        corner = corner_on(form, edge, delta)
        if corner is None:
            return []
        corners.append(corner)
    return corners


def largest_cosine(form: Form, delta: fmpq, corners: list[Corner]) -> fmpq:
    """Tau: it bounds the cosine between a frame's vector and the span of the others."""
    by_hadamard = root_above(1 - form.gram.det() / delta)  # Lemma 4.
    if not corners:
        return by_hadamard
    alpha = min(fmpq(0), *(STRIDE * edge.lowest / q for q, edge in corners))
    beta = max(fmpq(0), *(STRIDE * edge.highest / q for q, edge in corners))
    return min(by_hadamard, (beta - alpha) / (2 + alpha + beta))  # Lemma 6.


def longest_length(planes: int, total: fmpq, squared_volume: int) -> fmpq:
    """Lemma 4: a bound on each of k lengths with at most this total and at least this product."""
    possible = total / planes
    too_long = total
    for _ in range(64):  # Invariant: no length is `too_long` or more.
        length = (possible + too_long) / 2
        largest_product = length * ((total - length) / (planes - 1)) ** (planes - 1)
        if largest_product**2 < squared_volume:
            too_long = length
        else:
            possible = length
    return too_long


def _padded(vector: Sequence[Any]) -> Any:
    return (*map(int, vector), *[0] * (WIDTH - len(vector)))


def _padded_matrix(matrix: fmpz_mat) -> Any:
    rows: list[Any] = [*matrix.tolist(), *[[]] * (WIDTH - matrix.nrows())]
    return tuple(map(_padded, rows))


def _check_sizes(limits: Limits, corners: list[Corner]) -> None:
    """Section 7: no number in `loops.py` passes 64 bits."""
    norm = limits.longest
    cofactor = norm ** (limits.planes - 1)  # It bounds V.
    edge_entry = int(np.abs(limits.directions).max(initial=0))
    largest_q = max((corner.q for corner in corners), default=0)
    largest_numbers = [  # By the rows of the table.
        norm * UNIT**2,  # 1
        (limits.total - isqrt(limits.shortest_first) * UNIT) ** 2,  # 2
        2048 * norm**2 if limits.planes > 2 else 0,  # 3
        limits.squared_volume // 2,  # 4
        8192 * norm**4 if limits.planes == 4 else 0,  # 5
        4096 * cofactor,  # 6
        limits.most * (isqrt(8 * cofactor) + 1),  # 7
        cofactor * (isqrt(2 * limits.sideways) + 2),  # 8
        8 * limits.sideways,  # 9
        2 * largest_q * limits.slab,  # 10
        64 * edge_entry * norm,  # 11
    ]
    if limits.most > MAX_ORDER[limits.planes] or max(largest_numbers) >= LARGEST:
        raise BudgetError("the frames for this size and distance do not fit 64-bit integers")


def limits_of(form: Form, least: int, most: int, rho: fmpq) -> Limits | None:
    """The limits on frames with an index from `least` to `most`; None if there is no such frame."""
    planes = form.planes
    determinant = int(form.gram.det())
    delta = largest_determinant(planes, least, rho)
    if delta < determinant:
        return None
    most = min(most, isqrt(int((delta * least**2 / determinant).floor())))  # The same, for each m.
    total = root_above(2 * planes / rho)  # S, by Lemma 3.
    squared_volume = least**2 * determinant  # W.
    longest = int((longest_length(planes, total, squared_volume) ** 2).floor())
    corners = corners_of(form, delta)
    tau = largest_cosine(form, delta, corners)
    padded = [_padded_matrix(STRIDE * corner.edge.direction) for corner in corners]
    directions = np.array(padded, np.int64).reshape(len(corners), WIDTH, WIDTH)
    limits = Limits(
        planes=planes,
        gram=_padded_matrix(form.gram),
        adjugate=_padded_matrix(form.adjugate),
        determinant=determinant,
        least=least,
        most=most,
        squared_volume=squared_volume if planes > 2 else 0,
        total=int((total * UNIT).ceil()),
        shortest_first=int(fmpz(squared_volume).root(planes)),
        longest=longest,
        box=_padded(coordinate_bounds(form, longest)),
        slab=int((tau * longest).floor()),
        sideways=int(((tau * total / planes * UNIT) ** 2).ceil()),
        walls=np.array([_padded(wall) for wall in form.walls], np.int64),
        steps=np.array([corner.q for corner in corners], np.int64),
        directions=directions.T.copy(),  # The corners' axis goes last. Each matrix is symmetric.
    )
    _check_sizes(limits, corners)
    return limits

"""In R^4, the largest group on every torus, with the interval of tori on which it reaches the distance.

The torus at the angle t in [0, pi/4] has the radii cos t and sin t. A *frame* (p, q, r, s) is the group of order
M = q r + p s that u = (q, -s) and v = (p, r) generate modulo M. Unrolled on the torus, each group is a plane lattice,
and the sides u, v, u + v of a triangle of it that is not obtuse give a frame with p >= q >= 0 and r, s >= 0, up to a
reflection. Three sides of at least the distance and an area that leaves room for many points admit few frames.

Lengths are in units of the distance. The functions give the same floats plain and compiled.
docs/tasks/layers.md has the method.
"""

from math import asin, ceil, cos, floor, pi, sin, sqrt

import numpy as np

SMALL_ORDER = 64  # Up to here a side may be the identity in many ways, so every Hermite basis is tried.
HEXAGON = sqrt(3) / 2
SLACK = 1e-9
CELL, DEPTH = 3.0, 1.0  # The width of a cell and the first depth of its search, against the typical loss of density.
COMBINATIONS = ((1, 0), (0, 1), (1, 1), (1, -1), (0, 2), (2, 1), (2, -1), (1, 2), (1, -2))

Frame = tuple[int, int, int, int]
Piece = tuple[float, float, float, float, float, float, float]
"""Minus the order, the two ends of the interval, and the frame."""


def _square(x: float) -> float:
    """Python's `x**2` can differ in the last bit from this, which is Numba's."""
    return x * x


def _chord(step: int, order: int) -> float:
    """The squared chord of so many steps on the unit circle."""
    step %= order
    return 4 * _square(sin(pi * min(step, order - step) / order))


def interval(frame: Frame, start: float, end: float, distance: float) -> tuple[float, float]:
    """The values of sin^2 t in the narrow range [start, end] at which the group reaches the distance."""
    p, q, r, s = frame
    order, weight = q * r + p * s, (start + end) / 2
    a, b, c, d = q, -s, p, r
    while True:  # Gauss's reduction. After it, every element that could be too near is a small combination.
        length = (1 - weight) * a * a + weight * b * b
        times = round(((1 - weight) * a * c + weight * b * d) / length)
        c, d = c - times * a, d - times * b
        if (1 - weight) * c * c + weight * d * d >= length:
            break
        a, b, c, d = c, d, a, b
    for i, j in COMBINATIONS:
        first, second = _chord(i * a + j * c, order), _chord(i * b + j * d, order)
        if first + second > 0 and min(first, second) < _square(distance):
            if max(first, second) < _square(distance):
                return 1.0, 0.0
            edge = (_square(distance) - first) / (second - first)
            start, end = (max(start, edge), end) if second > first else (start, min(end, edge))
            if start > end:
                break
    return start, end


def _rise(run: float, long: float, short: float) -> float:
    """The least turn of the short circle that makes a chord of 1 with this turn of the long one; 9 if none does."""
    rest = 1 - _square(long / pi * sin(pi * min(run, 0.5)))
    sine = sqrt(max(rest, 0.0)) * pi / short
    return asin(sine) / pi * (1 - SLACK) if sine <= 1 else 9.0


def _least_rises(p: int, q: int, order: int, long: float, short: float) -> tuple[float, float]:
    """Lower bounds on r / M and s / M for M >= `order`. There is no frame if q r / M + p s / M must pass 1."""
    of_u = 0.0 if p + q == 1 else _rise(q / order, long, short)  # With p = 1 and q = 0, u is the identity.
    of_v, of_sum = _rise(p / order, long, short), _rise((p + q) / order, long, short)
    steep_u, steep_v = max(of_u, of_v + of_sum), max(of_v, of_u + of_sum)
    can_fall, can_climb = q * of_v + p * steep_u <= 1, q * steep_v + p * of_u <= 1  # That is the side u + v.
    if not can_fall and (not can_climb or q == 0):
        return 9.0, 9.0
    return (of_v if can_fall else steep_v), (of_u if can_climb and q > 0 else steep_u)


def _keep(found: list[Piece], frame: Frame, start: float, end: float, distance: float) -> None:
    p, q, r, s = frame
    low, high = interval(frame, start, end, distance)
    if low <= high:
        found.append((-float(q * r + p * s), low, high, float(p), float(q), float(r), float(s)))


def _frames_with(found: list[Piece], p: int, q: int, least: int, start: float, end: float, distance: float) -> None:
    """Keep every frame with this p and q and an order of `least` or more."""
    long, short = 2 * pi * sqrt(1 - start) / distance, 2 * pi * sqrt(end) / distance
    r_share, s_share = _least_rises(p, q, least, long, short)
    if r_share > 1:
        return
    most = int(long * max(short, 2.0) / HEXAGON)  # No plane lattice is denser than the hexagonal one.
    step = 1 + (most - least) // 64
    while most - least > 2 * p and least + step < most:  # On a thin torus that bound is far off.
        if _least_rises(p, q, least + step, long, short)[0] > 1:
            most = least + step - 1
        step *= 2
    flatness, first_s = (1 - start) / max(start, 1e-100), max(least * s_share, 1.0)
    if q == 0:  # A reflection makes r at most s / 2. The angle between v and u + v is not obtuse.
        last_r = floor(min(most / (2 * p), 2 * p * p * flatness * p / least) + SLACK)
    else:  # The angle between u and u + v is not obtuse.
        above_s = q * (p + q) * flatness / first_s
        last_r = floor(min(most * (1 - p * s_share) / q, most * (1 - q * r_share) / p + above_s) + SLACK)
    for r in range(ceil(least * r_share), last_r + 1):
        for s in range(max(ceil(least * s_share), -((q * r - least) // p)), (most - q * r) // p + 1):
            if r * s * end >= p * q * (1 - end) * (1 - SLACK):  # Nor is that between u and v acute.
                _keep(found, (p, q, r, s), start, end, distance)


def _candidates(least: int, start: float, end: float, distance: float) -> list[Piece]:
    """Every group of order `least` or more that reaches the distance at some sin^2 t in [start, end]."""
    found = [(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0) for _ in range(0)]
    for order in range(least, SMALL_ORDER + 1):
        for p in range(1, order + 1):
            if order % p == 0:
                for r in range(order // p // 2 + 1):
                    _keep(found, (p, 0, r, order // p), start, end, distance)
    least = max(least, SMALL_ORDER + 1)
    _frames_with(found, 1, 0, least, start, end, distance)

    circle = _square(2 * pi / distance)
    area = circle * sqrt(end * (1 - start)) / least  # Of a cell of the lattice, at most.
    if area < HEXAGON:
        return found
    side = (
        1 + _square(area) if area > 1 else 2 - 2 * sqrt(1 - _square(area))
    ) + SLACK  # The squared sides are from 1 to this.
    # The short circle is p u - q v, of squared length (p + q) (p |u|^2 + q |v|^2) - p q |u + v|^2.
    upper, lower = max(0.0, 1 - side / 2), 1 - 0.5 / side
    for q in range(int(sqrt(circle * end / (2 + 2 * upper))) + 1):
        first = sqrt(max(0.0, circle * start / side - q * q * (1 - _square(lower)))) - q * lower
        last = sqrt(max(0.0, circle * end - q * q * (1 - _square(upper)))) - q * upper
        for p in range(max(q if q else 2, ceil(first - SLACK)), floor(last + SLACK) + 1):
            _frames_with(found, p, q, least, start, end, distance)
    return found


def _envelope(found: list[Piece], start: float, end: float) -> list[Piece]:
    """The largest groups, down to the order at which they cover [start, end]. Empty if they never do."""
    kept, covered = found[:0], start
    for place in np.argsort(np.array([piece[0] - (piece[2] - piece[1]) for piece in found]), kind="mergesort"):
        piece, is_new = found[place], True
        for other in kept:
            is_new = is_new and not (other[1] <= piece[1] and piece[2] <= other[2])
        if is_new:
            kept.append(piece)
        while is_new:
            is_new = False
            for other in kept:
                if other[1] <= covered < other[2]:
                    covered, is_new = other[2], True
        if covered >= end:
            return kept
    return found[:0]


def largest_groups(first: float, last: float, distance: float) -> np.ndarray:
    """Rows like `Piece` that hold a largest group of each torus with an angle from `first` to `last`."""
    pieces = [(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0) for _ in range(0)]
    angle, circle, share = first, 2 * pi / distance, 1.0
    while angle < last:
        size = circle * cos(angle) * max(circle * sin(angle) / HEXAGON, 1.0)  # About the most points there.
        loss = size ** (-2 / 3)
        following = min(last, angle + max(angle, distance / 4) * min(0.05, CELL * loss))
        start, end, depth = _square(sin(angle)), _square(sin(following)), DEPTH * loss
        while True:  # This ends: the two opposite points of the group of order 2 cover every cell.
            least = max(2, int(size * (share - depth)))
            kept = _envelope(_candidates(least, start, end, distance), start, end)
            if len(kept):
                break
            depth *= 1.6
        pieces.extend(kept)
        angle, share = following, -kept[-1][0] / size
    rows = np.empty((len(pieces), 7))
    for place, piece in enumerate(pieces):
        for column in range(7):
            rows[place, column] = piece[column]
    return rows


HELPERS = (_square, _chord, interval, _rise, _least_rises, _keep, _frames_with, _candidates, _envelope)

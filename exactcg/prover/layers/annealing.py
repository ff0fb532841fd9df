"""A large group for one torus in any dimension, by simulated annealing. The functions are compiled.

A group of rotations in k planes is a lattice that holds Z^k, in units of whole turns. The rows of the inverse of an
integer matrix, the `relations`, are a basis of such a lattice, and the order is the determinant. A move changes one
row of the relations by a unit or two, which shears the lattice slightly. Its cost does not grow with the order.

Lengths are in units of the distance: `sides` are those of the circles, and no chord under 1 is shorter than its
turn times the circle's entry of `slopes`.
"""

from math import ceil, floor, inf, log, pi, sin, sqrt

import numpy as np

MAX_NODES = 20_000
PRIME, MULTIPLIER = 2**31 - 1, 48271  # Park and Miller's random numbers.


def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(source)):
        for j in range(len(source)):
            target[i, j] = source[i, j]


def _invert(matrix: np.ndarray, inverse: np.ndarray, work: np.ndarray) -> float:
    """Gauss and Jordan's method. It returns the size of the determinant."""
    size, determinant = len(matrix), 1.0
    for i in range(size):
        for j in range(size):
            work[i, j], inverse[i, j] = matrix[i, j], 1.0 if i == j else 0.0
    for column in range(size):
        best = column
        for i in range(column + 1, size):
            best = i if abs(work[i, column]) > abs(work[best, column]) else best
        pivot = work[best, column]
        determinant *= abs(pivot)
        if abs(pivot) < 1e-9:
            return 0.0
        for j in range(size):
            work[best, j], work[column, j] = work[column, j], work[best, j] * (1 / pivot)
            inverse[best, j], inverse[column, j] = inverse[column, j], inverse[best, j] * (1 / pivot)
        for i in range(size):
            factor = work[i, column]
            if i != column and factor != 0:
                for j in range(size):
                    work[i, j] -= factor * work[column, j]
                    inverse[i, j] -= factor * inverse[column, j]
    return determinant


def _reduce(relations: np.ndarray, basis: np.ndarray, slopes: np.ndarray, gram: np.ndarray) -> None:
    """LLL. It leaves Gram and Schmidt's squared lengths on the diagonal of `gram`, and their coefficients below."""
    size, i = len(basis), 0
    while i < size:
        for j in range(i + 1):
            product = 0.0
            for t in range(size):
                product += slopes[t] * slopes[t] * basis[i, t] * basis[j, t]
            for t in range(j):
                product -= gram[i, t] * gram[j, t] * gram[t, t]
            gram[i, j] = product / gram[j, j] if j < i else max(product, 1e-18)
        for j in range(i - 1, -1, -1):
            if abs(gram[i, j]) > 0.51:
                times = np.rint(gram[i, j])
                gram[i, j] -= times
                for t in range(j):
                    gram[i, t] -= times * gram[j, t]
                for t in range(size):
                    basis[i, t] -= times * basis[j, t]
                    relations[t, j] += times * relations[t, i]
        if i > 0 and gram[i, i] < (0.9 - gram[i, i - 1] ** 2) * gram[i - 1, i - 1]:
            for t in range(size):
                basis[i, t], basis[i - 1, t] = basis[i - 1, t], basis[i, t]
                relations[t, i], relations[t, i - 1] = relations[t, i - 1], relations[t, i]
            i -= 1
        else:
            i += 1


def _shortfall(coefficients: np.ndarray, basis: np.ndarray, sides: np.ndarray) -> float:
    """By how much the squared chord of an element is under 1."""
    chord = 0.0
    for j in range(len(basis)):
        turn = 0.0
        for i in range(len(basis)):
            turn += coefficients[i] * basis[i, j]
        if abs(turn) > 0.5 + 1e-9:  # Another vector of the lattice stands for the same element, or it is the identity.
            return 0.0
        chord += (sides[j] / pi * sin(pi * turn)) ** 2
    return max(0.0, 1 - chord)


def _penalty(basis: np.ndarray, gram: np.ndarray, sides: np.ndarray, limit: float, work: np.ndarray) -> tuple:
    """The sum of the shortfalls, or infinity if it passes the limit; and the nodes that Fincke and Pohst visit."""
    size, total, nodes = len(basis), 0.0, 0
    x, last, centre, room = work[0], work[1], work[2], work[3]
    i, entering = size - 1, True
    room[i] = 1.0
    while i < size:
        if entering:
            centre[i], is_first = 0.0, True
            for t in range(i + 1, size):
                centre[i] -= gram[t, i] * x[t]
                is_first = is_first and x[t] == 0
            width = sqrt(max(room[i], 0.0) / gram[i, i])
            x[i], last[i] = ((1 if i == 0 else 0) if is_first else ceil(centre[i] - width)), floor(centre[i] + width)
        else:
            x[i] += 1
        nodes, entering = nodes + 1, False
        if x[i] > last[i]:
            i += 1
        elif i > 0:
            room[i - 1] = room[i] - gram[i, i] * (x[i] - centre[i]) ** 2
            i, entering = i - 1, True
        else:
            total += _shortfall(x, basis, sides)
        if total > limit or nodes > MAX_NODES:
            return inf, nodes
    return total, nodes


def anneal(
    best: np.ndarray, starts: np.ndarray, sides: np.ndarray, slopes: np.ndarray, work: int, heat: float, drift: float
) -> None:
    """Spend `work` on each start, and replace the relations `best` by any of a larger group that reaches 1.

    The energy is a price times the penalty, less the logarithm of the order. At each step the price rises by the
    share `drift` if the group falls short, and else it sinks, so that the walk stays near the groups that just reach.
    """
    size, state = len(sides), 1
    now, trial, basis = np.empty((size, size)), np.empty((size, size)), np.empty((size, size))
    gram, scratch = np.empty((size, size)), np.empty((4, size))
    record = _invert(best, basis, gram)
    for start in range(len(starts)):
        _copy(starts[start], now)
        size_now, penalty_now, price, spent = log(record) - 4.0 * size, 0.0, 0.7, 0
        while spent < work:
            _copy(now, trial)
            state = state * MULTIPLIER % PRIME
            row, first, second = state % size, state // 64 % size, state // 4096 % size
            if spent:
                trial[row, first] += 1 if state & (1 << 20) else -1
            if spent and second != first and state & (1 << 21):
                trial[row, second] += 1 if state & (1 << 22) else -1
            state = state * MULTIPLIER % PRIME
            price = min(price * (1 + drift), 50.0) if penalty_now else max(price * (1 - drift), 0.1)
            allowed = price * penalty_now - size_now - heat * log(state / PRIME)
            order = _invert(trial, basis, gram)
            spent += 8 + size**3 // 4
            if order < 1.5 or log(order) + allowed < 0:
                continue
            _reduce(trial, basis, slopes, gram)
            penalty, nodes = _penalty(basis, gram, sides, (log(order) + allowed) / price, scratch)
            spent += nodes + size**3 // 4
            if penalty < inf:
                size_now, penalty_now = log(order), penalty
                _copy(trial, now)
            if penalty == 0 and order > record + 0.5:
                record = order
                _copy(trial, best)


HELPERS = (_copy, _invert, _reduce, _shortfall, _penalty)

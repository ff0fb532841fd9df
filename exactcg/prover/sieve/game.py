"""One witness for a set, by a dual simplex in single precision. It only proposes.

A witness must keep t below the level on each edge of a cone of weights (proofs/sieve.md, section 2). So it is a
strategy in a game: one side mixes elements, and the other picks an edge. Only the elements that the set leaves
nearest take part, and an edge becomes a row of the tableau only once it is violated. The value only rises, so a
hopeless game ends early.
"""

from typing import Any, NamedTuple

import numpy as np

from .lanes import COLUMNS, WIDTH, entering, largest, lowest_bit, mix_long, mix_short, padded, pivot

Array = Any
RIGHT = WIDTH - 1  # The tableau's columns: the elements, the slacks of the tight edges, and the right side.
SLACKS = RIGHT - COLUMNS
# Its rows: the objective, one for each element of the witness, these, and then one for each character.
EDGE, NEW, HEAVY, ONES, UNITS = range(SLACKS + 2, SLACKS + 7)
CHARACTERS = UNITS + SLACKS
MARGIN, TOLERANCE = 2e-5, 1e-5
FAR = 30.0
STEEP, FLAT = 20.0, 0.3
ENOUGH = 0.9
FLOAT = np.float32


class Game(NamedTuple):
    """The arrays for one group. Elements, like characters, go by their places among the names."""

    planes: int
    gaps: Array  # [element, character] and the reverse: s - level. A last row has noise, to break ties.
    sums: Array  # One row, to mix rows of `gaps` into.
    columns: Array  # The element in each column.
    tableau: Array
    has_row: Array  # Whether a character's row of the tableau is filled in for these columns.
    basis: Array  # The column of each element of the witness,
    elements: Array  # that element,
    weights: Array  # and its weight.
    names: Array  # The terms of a sum of rows.
    factors: Array


def aligned(shape: tuple[int, ...], kind: Any) -> Array:
    """Zeros that start on a line of the processor's cache."""
    size = int(np.prod(shape)) * np.dtype(kind).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(kind).reshape(shape)


def gaps_of(s: Array) -> Array:
    """From s - level."""
    count = len(s)
    gaps = aligned((count + 1, padded(count)), FLOAT)
    gaps[:count, :count] = s
    gaps[count] = FAR
    gaps[count, :count] = 1e-3 * np.random.default_rng(0).random(count)
    return gaps


def new_game(planes: int, gaps: Array) -> Game:
    count, width = len(gaps) - 1, gaps.shape[1]
    tableau = aligned((CHARACTERS + count + 1, WIDTH), FLOAT)
    tableau[ONES, :COLUMNS] = tableau[ONES, RIGHT] = 1
    tableau[UNITS + np.arange(SLACKS), COLUMNS + np.arange(SLACKS)] = 1
    integers, floats = np.zeros((4, WIDTH), np.int64), np.zeros((2, WIDTH), FLOAT)
    columns, basis, elements, names = integers
    columns[:COLUMNS] = np.arange(COLUMNS) % count
    sums, has_row = aligned((1, width), FLOAT), np.zeros(count + 1, np.bool_)
    return Game(planes, gaps, sums, columns, tableau, has_row, basis, elements, floats[0], names, floats[1])


def cost(game: Game, x: int) -> int:
    return 2 if x < game.planes else 1


def row_of(game: Game, x: int) -> int:
    if not game.has_row[x]:
        game.has_row[x] = True
        own, gaps = game.tableau[CHARACTERS + x], game.gaps[x]
        for j in range(COLUMNS):
            own[j] = gaps[np.uint64(game.columns[j])]
    return CHARACTERS + x


def _choose_columns(game: Game, size: int) -> None:
    """About the nearest elements, by the mean of the first `size` terms."""
    mix_long(game.sums, 0, 0, game.gaps, game.names, game.factors, size)
    sums, count = game.sums[0], len(game.gaps) - 1
    low, high = FLOAT(-4.5), FLOAT(4.5)
    for _ in range(24):
        middle, under = (low + high) * FLOAT(0.5), np.int32(0)
        for g in range(len(sums)):
            under = np.int32(under + (sums[g] < middle))
        low, high = (middle, high) if under <= COLUMNS else (low, middle)
        if COLUMNS - 4 <= under <= COLUMNS:
            break
    taken = 0
    for g in range(count):
        game.columns[taken] = g
        taken += sums[g] < low
    for j in range(taken, COLUMNS):
        game.columns[j] = game.columns[0]
    for x in range(count + 1):
        game.has_row[x] = False


def prepare(game: Game, members: Array, dim: int) -> None:
    """Take up a set. The row HEAVY is its part of every edge, E / dim."""
    count, size = len(game.gaps) - 1, len(members)
    for i in range(size):
        game.names[i], game.factors[i] = members[i], cost(game, members[i]) / dim
    game.names[size], game.factors[size] = count, 1.0
    if count > COLUMNS:
        _choose_columns(game, size + 1)
    for i in range(size + 1):
        game.names[i] = row_of(game, game.names[i])
    game.factors[size] = 0.01
    mix_short(game.tableau, HEAVY, 0, game.tableau, game.names, game.factors, size + 1)


def _term(game: Game, terms: int, x: int, factor: float) -> int:
    if x < 0 or factor == 0:
        return terms
    game.names[terms], game.factors[terms] = row_of(game, x), factor
    return terms + 1


def _value(game: Game, row: int, size: int) -> Any:
    """The row's value at the witness."""
    total, own = FLOAT(0), game.tableau[row]
    for i in range(size):
        total += game.weights[i] * own[np.uint64(game.basis[i])]
    return total


def _part(game: Game, x: int, size: int) -> float:
    """e_x at the witness."""
    return cost(game, x) * _value(game, row_of(game, x), size) if x >= 0 else 0.0


def _worst_rest(game: Game, room: int, lines: int, size: int) -> tuple[float, int, int, int, int]:
    """The most that can fill the room: its value, the plane and the line, and the dimensions that each takes."""
    start = 0 if room > 1 else game.planes & -COLUMNS
    mix_long(game.sums, 0, start, game.gaps, game.elements, game.weights, size)
    plane, line, on_plane, on_line = -1, -1, 0.0, 0.0
    if room > 1 and game.planes > 0:
        plane = largest(game.sums, 0, 0, game.planes, 1.0)
        on_plane = max(game.sums[0, plane], 0.0)
    if lines > 0:
        line = largest(game.sums, 0, game.planes, len(game.gaps) - 1, 1.0)
        on_line = max(game.sums[0, line], 0.0)
    rest, lines_taken, most = -1.0, 0, min(room, lines)
    for taken in (0, min(1, most), max(most - 1, 0), most):
        value = taken * on_line + ((room - taken) & -2) * on_plane
        if value > rest:
            rest, lines_taken = value, taken
    return rest, plane, line, (room - lines_taken) & -2 if on_plane > 0 else 0, lines_taken if on_line > 0 else 0


def _worst_edge(
    game: Game, members: Array, dim: int, a: int, b: int, room: int, lines: int, size: int
) -> tuple[int, float]:
    """Put the terms of the edge that the witness serves worst in `names` and `factors`. Return its value too.

    Where slack is wanted, the edges that stop short of the lightest character are steep, so that it goes to the last.
    """
    share, steep = 1 / dim, STEEP if a >= 0 else FLAT
    rest, plane, line, on_planes, on_lines, last = 0.0, -1, -1, 0, 0, 0.0
    if size > 0:
        if room > 1 or (room == 1 and lines > 0):
            rest, plane, line, on_planes, on_lines = _worst_rest(game, room, lines, size)
        member, alone = -1, -FAR
        for h in members:
            value = game.sums[0, h] if room > 1 else _value(game, CHARACTERS + h, size)
            if value > alone:
                member, alone = h, value
        with_a = _value(game, HEAVY, size) + _part(game, a, size) * share
        last = with_a + (_part(game, b, size) + rest) * share
        if b >= 0 and 2 * with_a > alone and 2 * steep * with_a > last:
            game.names[0], game.factors[0] = HEAVY, 2 * steep
            return _term(game, 1, a, 2 * steep * cost(game, a) * share), 2 * steep * with_a
        if steep * alone > last:
            return _term(game, 0, member, steep), steep * alone
    game.names[0], game.factors[0] = HEAVY, 1.0
    terms = _term(game, _term(game, 1, a, cost(game, a) * share), b, cost(game, b) * share)
    return _term(game, _term(game, terms, plane, on_planes * share), line, on_lines * share), last


def solve(game: Game, members: Array, dim: int, a: int, b: int, room: int, lines: int) -> int:
    """The size of a witness for the set followed by a and b, then by anything that fills the room; or 0 for none.

    A negative a or b stands for none. With no a, any witness will do. Otherwise its slack will settle other rows and
    pairs, so the search goes on until that is nearly the most that can be had.
    """
    enough = ENOUGH if a >= 0 else 0.0
    for x in (a, b):
        room -= cost(game, x) if x >= 0 else 0
        lines -= x >= game.planes
    t, size, free = game.tableau, 0, (1 << SLACKS) - 1
    for _ in range(8 * SLACKS):
        leaving, lowest = NEW, -TOLERANCE
        for i in range(size):
            game.weights[i] = t[i + 1, RIGHT]
            leaving, lowest = (i + 1, game.weights[i]) if game.weights[i] < lowest else (leaving, lowest)
        if leaving == NEW:
            terms, worst = _worst_edge(game, members, dim, a, b, room, lines, size)
            if size > 0 and worst < -MARGIN and worst < max(-enough * t[0, RIGHT], TOLERANCE - t[0, RIGHT]):
                return size
            if free == 0 or (size > 0 and worst < TOLERANCE - t[0, RIGHT]):
                return 0
            slack = lowest_bit(free)
            free &= free - 1
            mix_short(t, EDGE, 0, t, game.names, game.factors, terms)
            game.names[0], game.names[1], game.factors[0], game.factors[1] = EDGE, UNITS + slack, 1.0, 1.0
            if size == 0:  # The best single element against the first edge.
                first, size = largest(t, EDGE, 0, COLUMNS, -1.0), 1
                game.basis[0], game.elements[0] = first, game.columns[first]
                game.names[2], game.factors[2] = ONES, -t[EDGE, first]
                mix_short(t, 0, 0, t, game.names, game.factors, 3)
                game.names[0] = ONES
                mix_short(t, 1, 0, t, game.names, game.factors, 1)
                continue
            game.names[2], game.factors[2] = 0, -1.0
            for i in range(size):
                game.names[3 + i], game.factors[3 + i] = i + 1, -t[EDGE, game.basis[i]]
            mix_short(t, NEW, 0, t, game.names, game.factors, 3 + size)

        column = entering(t, leaving)
        if column == RIGHT:
            return 0
        into = size + 1 if leaving == NEW else leaving
        pivot(t, leaving, column, size + 1, into)
        if not t[0, RIGHT] > MARGIN:
            return 0
        if column < COLUMNS:
            size += leaving == NEW
            game.basis[into - 1], game.elements[into - 1] = column, game.columns[column]
        else:
            free |= 1 << (column - COLUMNS)
            if leaving != NEW:  # The last row takes its place.
                game.names[0], game.factors[0] = size, 1.0
                mix_short(t, leaving, 0, t, game.names, game.factors, 1)
                size -= 1
                game.basis[leaving - 1], game.elements[leaving - 1] = game.basis[size], game.elements[size]
    return 0

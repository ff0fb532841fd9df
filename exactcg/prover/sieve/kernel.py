"""The witnesses for a block of sets. It follows the checker's own rules, so it knows which rows stay open."""

from typing import NamedTuple

import numpy as np

from ...checker.sieve.blocks import MAX_TOTAL
from ...checker.sieve.loops import (
    STEP,
    Offer,
    Tables,
    apply,
    highest,
    in_steps,
    limit_of,
    open_rows,
    rest,
    room_of,
    weigh,
)
from .game import SLACKS, Array, Game, aligned, prepare, solve
from .lanes import COLUMNS, lowest_bit, padded, strike_pairs, widest

POOL = 2048 - 64  # The most witnesses for one set. Rows of this length do not collide in the cache.
PAIR_ROOM = 5  # With more room, a row costs more to settle than the set that it leads to.


class Pool(NamedTuple):
    """The witnesses of the set in hand, and what they leave open."""

    e: Array  # [witness, character], as the checker will have them,
    cells: Array  # and their bytes.
    spare: Array  # -E of each.
    shares: Array  # [character, witness]: e_x in units of 2^(STEP + 1), rounded up.
    slacks: Array  # [0, witness] and [1, witness]: in those units, what is left for a, and for a and b.
    is_open: Array
    left: Array  # A bit for each open pair of the row in hand.
    column: Array


def new_pool(count: int) -> Pool:
    width = padded(count)
    return Pool(
        e=aligned((POOL, width), np.int32),
        spare=np.zeros(POOL, np.int64),
        cells=aligned((POOL, width), np.uint8),
        shares=aligned((width, POOL), np.int8),
        slacks=aligned((2, POOL), np.int16),
        is_open=aligned((width,), np.uint8),
        left=aligned((width // COLUMNS,), np.int64),
        column=aligned((width,), np.int8),
    )


def _round(game: Game, size: int, elements: Array, weights: Array) -> None:
    total = 0.0
    for i in range(size):
        total += max(game.weights[i], 0.0)
    scale = (MAX_TOTAL - 1 - size / 2) / total
    for i in range(size):
        elements[i], weights[i] = game.elements[i], int(max(game.weights[i], 0.0) * scale + 0.5)


def _file(is_line: Array, room: int, lines: int, pool: Pool, number: int) -> None:
    """Make a witness ready to be looked up for other pairs."""
    e, slack, unit = pool.e[number], pool.spare[number], STEP + 1
    plane, line = highest(is_line, e)
    after_plane = in_steps(rest(room - 4, lines, plane, line)) + 1 >> 1
    for_line = np.int32(1 + (in_steps(rest(room - 3, lines - 1, plane, line)) + 1 >> 1) - after_plane)
    pool.slacks[0, number], pool.slacks[1, number] = slack >> unit, (slack >> unit) - after_plane
    for x in range(len(e)):
        share = np.int32((e[x] >> unit) + (for_line if is_line[x] else 1))
        pool.column[x] = min(share, np.int32(127))
    for x in range(len(pool.shares)):
        pool.shares[x, number] = pool.column[x]


def _open_all(left: Array, characters: int) -> None:
    for word in range(len(left)):
        left[word] = -1
    left[-1] = np.uint64(2**64 - 1) >> np.uint64(-characters % COLUMNS)


def _first_open(left: Array, first_word: int) -> int:
    for word in range(first_word, len(left)):
        if left[word] != 0:
            return word * COLUMNS + lowest_bit(left[word])
    return -1


def screen(tables: Tables, sets: Array, game: Game, offer: Offer, pool: Pool) -> tuple[int, int, int]:
    """Fill in the offer, and return its numbers of witnesses, elements and tries.

    For each set it seeks one witness for all the rows (a = -1). Where that fails and little room is left, it goes
    through the rows. It looks each open pair up among the set's witnesses, and makes one only if none serves.
    """
    witnesses = entries = tries = 0
    is_open, left = pool.is_open, pool.left
    for i in range(len(sets)):
        members, count, tries_before = sets[i], 0, tries
        room, lines = room_of(tables, members)
        open_rows(tables, members, room, is_open)
        prepare(game, members, tables.dim)
        for a in range(-1, tables.characters if room <= 3 else game.planes if room <= PAIR_ROOM else 0):
            if a >= 0 and not is_open[a]:
                continue
            kept, b = tries, 0 if a >= 0 and room > 3 else -1
            _open_all(left, tables.characters)
            while True:
                number = widest(pool.shares, a, b, pool.slacks, count) if b >= 0 else -1
                if number < 0:
                    if count == POOL or entries + SLACKS > len(offer.elements):
                        break
                    size = solve(game, members, tables.dim, a, b, room, lines)
                    if size == 0:
                        break
                    end = entries + size
                    elements, weights = offer.elements[entries:end], offer.weights[entries:end]
                    _round(game, size, elements, weights)
                    pool.spare[count] = slack = weigh(tables.excess, members, elements, weights, pool.e[count])
                    if slack < 0:
                        break
                    apply(tables.is_line, room, lines, pool.e[count], slack, is_open, pool.cells[count])
                    offer.sizes[witnesses] = size
                    number, count, witnesses, entries = count, count + 1, witnesses + 1, end
                    if b < 0:
                        break
                    _file(tables.is_line, room, lines, pool, number)
                strike_pairs(left, b // COLUMNS, pool.cells, number, limit_of(pool.spare[number], pool.e[number, a]))
                is_stuck = left[b // COLUMNS] >> (b % COLUMNS) & 1
                if is_stuck or tries == len(offer.rows) or not is_open[a]:
                    break
                offer.rows[tries], offer.numbers[tries] = a, number
                tries += 1
                b = _first_open(left, b // COLUMNS)
                if b < 0:
                    kept = tries  # Only tries that close their row are offered.
                    break
            tries = kept
            if a < 0 and count > 0:
                break
        offer.witnesses[i], offer.tries[i] = count, tries - tries_before
    return witnesses, entries, tries

"""The inner loops of the sieve, in integers (sieve.md, section 6). `plain.py` has the same rules.

This is plain Python. `blocks.py` has Numba compile it, and the tests run it both ways.
Arrays over the characters are padded with zeros to whole vectors.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.sines import Integers
from .characters import Sets, Shorts

Array = Any
Integer = Any  # Python's, or one of NumPy's of a stated width.
STEP = 22  # A byte counts multiples of 2^STEP.
FULL = 255  # This byte stands for any larger number too.


class Tables(NamedTuple):
    """One group in R^dim, at one level."""

    dim: int
    characters: int  # How many there are,
    lines: int  # and how many of them are sign lines.
    is_line: Array
    excess: Shorts  # [element, character], at least cost * UNIT * (s - level).


class Offer(NamedTuple):
    """The witnesses for a block of sets, laid end to end, and the rows to try them on."""

    witnesses: Shorts  # How many each set has.
    sizes: Shorts  # How many elements each witness has.
    elements: Shorts
    weights: Shorts
    tries: Array  # How many each set has. A try is
    rows: Shorts  # a plane a,
    numbers: Shorts  # and a witness, by its number among those of the set.


class Scratch(NamedTuple):
    """What is known of the witnesses of the set in hand."""

    e: Array  # [witness, character], in 32 bits.
    slacks: Integers  # -E for a witness that holds on the set, and else -1.
    cells: Array  # [witness, character], the bytes.
    left: Array  # For each b, whether the pair (a, b) of the row in hand is still open.


def room_of(tables: Tables, members: Shorts) -> tuple[int, int]:
    """The dimensions that the set leaves, and the sign lines that it has not taken."""
    room, lines = tables.dim, tables.lines
    for h in members:
        room -= 1 if tables.is_line[h] else 2
        lines -= 1 if tables.is_line[h] else 0
    return room, lines


def open_rows(tables: Tables, members: Shorts, room: int, is_open: Array) -> None:
    """Mark the characters that can be added to the set."""
    for a in range(len(is_open)):
        is_open[a] = a < tables.characters and room >= (1 if tables.is_line[a] else 2)
    for h in members:
        is_open[h] = False


def is_any(flags: Array) -> bool:
    found = np.uint8(0)
    for x in range(len(flags)):
        found = np.uint8(found | flags[x])
    return bool(found)


def weigh(excess: Shorts, members: Shorts, elements: Shorts, weights: Shorts, e: Array) -> int:
    """Fill in each e_x. Return -E if every member has e_h < 0, and else -1."""
    for x in range(len(e)):
        e[x] = 0
    for i in range(len(elements)):
        row, weight = excess[elements[i]], np.int32(weights[i])
        for x in range(len(e)):
            e[x] += weight * row[x]
    slack: Integer = 0
    for h in members:
        if e[h] >= 0:
            return -1
        slack -= np.int64(e[h])
    return slack


def highest(is_line: Array, e: Array) -> tuple[Integer, Integer]:
    """The largest e_x of a plane, and that of a line; or 0 if that is larger."""
    plane = line = zero = np.int32(0)
    for x in range(len(e)):
        plane = max(plane, zero if is_line[x] else e[x])
        line = max(line, e[x] if is_line[x] else zero)
    return np.int64(plane), np.int64(line)


def rest(room: int, lines: int, plane: int, line: int) -> int:
    """The most that planes and up to so many lines add, if each adds at most `plane` or `line`."""
    most = 0
    for taken in range(min(room, lines) + 1):
        most = max(most, taken * line + (room - taken) // 2 * plane)
    return most


def narrowed(limit: int) -> Any:
    """The limit in 32 bits. It compares with each e_x as it did before."""
    return np.int32(min(max(limit, 1 - (1 << 31)), (1 << 31) - 1))


def in_steps(number: Integer) -> int:
    """The number over 2^STEP, rounded up."""
    return -(-number >> STEP)


def apply(
    is_line: Array, room: int, lines: int, e: Array, slack: int, is_open: Array, cells: Array
) -> None:
    """Rule R, and the bytes of rule P, for a witness that holds on the set."""
    plane, line = highest(is_line, e)
    for_plane = narrowed(slack - rest(room - 2, lines, plane, line))
    for_line = narrowed(slack - rest(room - 1, lines - 1, plane, line))
    for a in range(len(e)):
        as_plane, as_line = e[a] >= for_plane, e[a] >= for_line
        is_open[a] &= (as_line & is_line[a]) | (as_plane & (1 - is_line[a]))
    after_plane = np.int32(in_steps(rest(room - 4, lines, plane, line)))
    after_line = np.int32(in_steps(rest(room - 3, lines - 1, plane, line)))
    for b in range(len(e)):
        steps = np.int32(in_steps(e[b]) + (after_line if is_line[b] else after_plane))
        cells[b] = min(max(steps, np.int32(0)), np.int32(FULL))


def limit_of(slack: int, e_a: int) -> int:
    """A witness settles the pair (a, b) if the byte of b is below this."""
    return min(max(in_steps(slack - np.int64(e_a)), 0), FULL)


def try_pairs(
    characters: int, rows: Shorts, numbers: Shorts, scratch: Scratch, is_open: Array
) -> None:
    """Rule P. Each run of tries on one row starts with all of its pairs open."""
    left = scratch.left
    for i in range(len(rows)):
        a, w = rows[i], numbers[i]
        if i == 0 or rows[i - 1] != a:
            for b in range(characters):
                left[b] = True
        if scratch.slacks[w] >= 0:
            cells = scratch.cells[w]
            limit = np.uint8(limit_of(scratch.slacks[w], scratch.e[w, a]))
            for b in range(len(left)):
                left[b] &= cells[b] >= limit
        if i + 1 == len(rows) or rows[i + 1] != a:
            is_open[a] &= is_any(left)


def strike(
    tables: Tables, sets: Sets, offer: Offer, scratch: Scratch, is_open: Array, is_final: Array
) -> None:
    """Mark the rows of each set that stay open, and the full sets on which no witness holds."""
    witness = entry = first_try = 0
    for i in range(len(sets)):
        members, rows = sets[i], is_open[i]
        room, lines = room_of(tables, members)
        open_rows(tables, members, room, rows)
        is_final[i] = not is_any(rows)
        for w in range(offer.witnesses[i]):
            e, end = scratch.e[w], entry + int(offer.sizes[witness])
            elements, weights = offer.elements[entry:end], offer.weights[entry:end]
            scratch.slacks[w] = slack = weigh(tables.excess, members, elements, weights, e)
            if slack >= 0:
                is_final[i] = False
                apply(tables.is_line, room, lines, e, slack, rows, scratch.cells[w])
            witness, entry = witness + 1, end
        end = first_try + int(offer.tries[i])
        tried, numbers = offer.rows[first_try:end], offer.numbers[first_try:end]
        try_pairs(tables.characters, tried, numbers, scratch, rows)
        first_try = end


class Numbering(NamedTuple):
    """The arrays of `Characters` that an automorphism needs."""

    orders: Integers
    digits: Integers
    names: Integers
    places: Integers
    minimal: Integers


def digit_of_image(group: Numbering, images: Shorts, x: int, j: int) -> Integer:
    total = 0
    for i in range(len(images)):
        total += group.digits[x, i] * group.digits[images[i], j]
    return np.int64(np.uint32(total) % np.uint32(group.orders[j]))


def image_of(group: Numbering, images: Shorts, x: int) -> int:
    """The number of x's image, under the map that takes generator i to `images[i]`."""
    number = 0
    for j in range(len(images)):
        number = number * group.orders[j] + digit_of_image(group, images, x, j)
    return number


def is_automorphism(group: Numbering, images: Shorts) -> bool:
    """Lemma 4: it respects the generators' orders, and kills no subgroup of prime order."""
    for i in range(len(images)):
        for j in range(i):  # The later orders divide order i.
            if group.orders[i] * group.digits[images[i], j] % group.orders[j] != 0:
                return False
    for x in group.minimal:
        j = 0
        while digit_of_image(group, images, x, j) == 0:
            j += 1
            if j == len(images):
                return False
    return True


def relabel(group: Numbering, sets: Sets, offers: Shorts) -> bool:
    """Put the sorted image of each set in its place. False if an offer is no automorphism."""
    for i in range(len(sets)):
        members, images = sets[i], offers[i]
        if not is_automorphism(group, images):
            return False
        for k in range(len(members)):  # Invariant: the first k are images, in order.
            image = group.places[image_of(group, images, group.names[members[k]])]
            while k > 0 and members[k - 1] > image:
                members[k] = members[k - 1]
                k -= 1
            members[k] = image
    return True


def are_equal(first: Shorts, second: Shorts) -> bool:
    for k in range(len(first)):  # noqa: SIM110  # Numba compiles no generator.
        if first[k] != second[k]:
            return False
    return True


def enter(sets: Sets, held: Sets, count: int, slots: Array) -> int:
    """Add each set to the first `count` rows of `held`, unless it is there. Return the new count.

    `slots` is a hash table of rows, with -1 for none. It only says which row to compare.
    """
    for i in range(len(sets)):
        members, slot = sets[i], 0
        for h in members:
            slot = (slot + int(h)) * 1_597_334_677 % (1 << 31)
            slot ^= slot >> 13
        slot = slot * len(slots) >> 31
        while slots[slot] >= 0 and not are_equal(held[slots[slot]], members):
            slot = slot + 1 if slot + 1 < len(slots) else 0
        if slots[slot] < 0:
            slots[slot] = count
            for k in range(len(members)):
                held[count, k] = members[k]
            count += 1
    return count

"""Grow a code that a group leaves invariant, by one simple module at a time, while its distance holds.

Every invariant code is the top of such a chain. A span is kept as a table with a word, or 0, for each pivot. Over Z4
each bit is a pivot of its own, so that a code with 2^k words fills k entries.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from exactcg.prover.linear.matrices import Matrix

from .distance import guess
from .lee import guess_lee
from .words import Words, add, entry, first, image, ones, support, times

TRIES = 300  # The candidates for one step, of one module.
ROUNDS = 12  # The information sets that a candidate must survive.


class Space(NamedTuple):
    """Where the code is sought. A linear map is the list of the images of a word's 64 bits."""

    q: int
    planes: int  # Over Z4, the coordinates that are no signs.
    units: Words  # They generate all words.
    even: int  # Each word must have an even number of these bits.
    divisor: int  # If above 1, the code must be self-orthogonal, with weights that this divides.
    elements: Words  # The map of each element of the group.
    relations: Words  # For each simple module, the maps of its relations,
    bases: Matrix  # the elements that give its basis,
    dimensions: Matrix  # and their number.


@njit(cache=True)
def algebra_maps(q: int, coefficients: Matrix, elements: Words) -> Words:
    maps = np.zeros((len(coefficients), 64), np.int64)
    for row in range(len(maps)):
        for g in range(len(elements)):
            for bit in range(64):
                maps[row, bit] = add(q, maps[row, bit], times(q, coefficients[row, g], elements[g, bit]))
    return maps


@njit(cache=True)
def _insert(q: int, table: Words, sources: Words, word: int, source: int) -> tuple[bool, int]:
    """Add a word to a span. Give whether it is new, and its source, to which the same was done as to the word."""
    while word:
        pivot = first(support(q, word) if q == 3 else word)
        if q == 3 and (entry(3, word, pivot) == 1) == (table[pivot] != 0):
            word, source = times(3, 2, word), times(3, 2, source)
        if not table[pivot]:
            table[pivot], sources[pivot] = word, source
            return True, source
        word, source = add(q, word, table[pivot]), add(q, source, sources[pivot])
    return False, source


@njit(cache=True)
def _independent(q: int, table: Words, words: Words) -> Words:
    """The words that enlarge the span, each in its turn. The table takes them in."""
    kept, unused, count = np.empty_like(words), np.zeros(64, np.int64), 0
    for word in words:
        kept[count] = word
        count += _insert(q, table, unused, word, 0)[0]
    return kept[:count]


@njit(cache=True)
def _preimage(q: int, code: Words, words: Words, linear: Words) -> Words:
    """A basis of those combinations of the words that the map sends into the code.

    Over Z4, twice each word must lie in the span of the code and the words before it.
    """
    table, sources, kept, count = code.copy(), np.zeros(64, np.int64), np.empty_like(words), 0
    for word in words:
        new, kept[count] = _insert(q, table, sources, image(q, word, linear), word)
        count += not new
    return kept[:count]


@njit(cache=True)
def _orthogonal(q: int, words: Words, other: int) -> Words:
    """A basis of those combinations of the words whose product with the other is 0: over Z4, that of their bits."""
    kept, count, spare = np.empty_like(words), 0, 0
    for word in words:
        product = (ones(word & other) + 2 * ones(word & times(3, 2, other))) % 3 if q == 3 else ones(word & other) & 1
        if product and not spare:
            spare = times(q, product, word)
        else:
            kept[count] = add(q, word, times(q, -product % q, spare))
            count += 1
    return kept[:count]


@njit(cache=True)
def _allowed(space: Space, code: Words) -> Words:
    """A basis, modulo the code, of the words that may join it."""
    q = space.q
    words = _independent(q, code.copy(), space.units)
    if q == 4:
        words = _preimage(q, code, words, 1 << np.arange(64) << 32)
    words = _orthogonal(q, words, space.even)
    if space.divisor > 1:
        for word in code[code != 0]:
            words = _orthogonal(q, words, word)
    return words


@njit(cache=True)
def _step(space: Space, code: Words, words: Words, module: int, distance: int) -> int:
    """Add a copy of the module to the code, and give the word that generates it. It is 0 if none was found."""
    q, dimension = space.q, space.dimensions[module]
    for relation in space.relations[module]:
        words = _preimage(q, code, words, relation)
        if not len(words):
            return 0
    copies = np.empty((len(words), dimension), np.int64)
    for i, word in enumerate(words):
        for j in range(dimension):
            copies[i, j] = image(q, word, space.elements[space.bases[module, j]])
    if len(_independent(q, code.copy(), copies[0])) < dimension:
        return 0
    old = code[code != 0]
    copy, rows = np.zeros(dimension, np.int64), np.empty(dimension + len(old), np.int64)
    p = 3 if q == 3 else 2
    total = p ** min(len(words), 24)
    start, stride = np.random.randint(total), np.random.randint(total) * p + 1
    for attempt in range(min(TRIES, total)):
        choice = (start + attempt * stride) % total if len(words) <= 24 else np.random.randint(2**62)
        copy[:] = 0
        for i in range(len(words)):
            choice, factor = divmod(choice, 3) if q == 3 else (choice >> 1, choice & 1)
            for j in range(dimension):
                copy[j] = add(q, copy[j], times(q, factor, copies[i, j]))
        if copy[0] and _fits(space, old, copy, rows, distance):
            _independent(q, code, copy)
            return copy[0]
    return 0


@njit(cache=True)
def _fits(space: Space, old: Words, copy: Words, rows: Words, distance: int) -> bool:
    """Whether the code and the copy together seem to have the distance. `rows` is room to work in."""
    for j in range(len(copy)):
        if space.divisor > 1 and ones(add(space.q, copy[0], copy[j] if j else 0)) % space.divisor:
            return False
        rows[j] = copy[j]
    for j in range(len(old)):
        rows[len(copy) + j] = old[j]
    if space.q == 4:
        return guess_lee(rows, space.planes, ROUNDS, distance) >= distance
    return guess(space.q, rows, ROUNDS, distance) >= distance


@njit(cache=True)
def climb(space: Space, dimension: int, distance: int, climbs: Matrix) -> tuple[int, Words]:
    """The largest dimension reached, and the words that generate that code. Its distance is likely but not sure.

    At a dead end it falls back to a random point of the chain. It gives up after `climbs[j]` dead ends, if the best
    of them lacks j dimensions.
    """
    codes, chain, depth = np.zeros((65, 64), np.int64), np.zeros(64, np.int64), 0
    best, generators, done = 0, chain[:0].copy(), 0
    while done < climbs[min(max(0, dimension - best), len(climbs) - 1)]:
        code = codes[depth + 1]
        code[:] = codes[depth]
        words = _allowed(space, code)
        for module in np.random.permutation(len(space.dimensions)):
            chain[depth] = _step(space, code, words, module, distance)
            if chain[depth]:
                depth += 1
                break
        else:
            if np.count_nonzero(code) > best:
                best, generators = int(np.count_nonzero(code)), chain[:depth].copy()
            depth = np.random.randint(max(1, depth))
            done += 1
    return best, generators

"""The least Lee weight of a code over Z4: a quick guess from above, and its exact value.

The entries after the first `planes` are signs.
"""

import numpy as np
from numba import njit

from .words import LOW, Words, add, entry, first, lee, ones, times


@njit(cache=True)
def _standard_form(rows: Words, preferred: int) -> tuple[int, int]:
    """Make the rows independent, with as many pivots among the `preferred` places as come easily.

    Give the number of rows that are left, and the places of their pivots. Any word is then a sum of rows and their
    negatives, with no more terms than its weight on the pivots.
    """
    rank = pivots = 0
    for half, allowed in ((0, preferred), (0, LOW), (32, preferred), (32, LOW)):
        for i in range(rank, len(rows)):
            places = rows[i] >> half & allowed
            if places:
                pivot = first(places)
                chosen = rows[i] if half else times(4, entry(4, rows[i], pivot), rows[i])
                rows[i] = rows[rank]
                for j in range(len(rows)):
                    factor = rows[j] >> pivot + 32 & 1 if half else -entry(4, rows[j], pivot) & 3
                    rows[j] = add(4, rows[j], times(4, factor, chosen))
                rows[rank] = chosen
                rank += 1
                pivots |= 1 << pivot
    return rank, pivots


@njit(cache=True)
def guess_lee(rows: Words, planes: int, rounds: int, enough: int) -> int:
    """The least weight of a sum of one or two rows, over so many random information sets. It stops under `enough`."""
    least = 64
    for _ in range(rounds):
        rows = rows[: _standard_form(rows, np.random.randint(LOW))[0]]
        for i, row in enumerate(rows):
            least = min(least, lee(row, planes))
            if row & LOW:
                least = min(least, lee(times(4, 2, row), planes))
            for j in range(i):
                least = min(least, lee(add(4, row, rows[j]), planes), lee(add(4, times(4, 3, row), rows[j]), planes))
            if least < enough:
                return least
    return least


@njit
def _lightest_even(rows: Words, word: int, below: int, terms: int, planes: int) -> int:
    """The least weight of the word plus at most so many of the binary rows before `below`. A plane weighs 2."""
    least = ones(word) + ones(word & (1 << planes) - 1)
    for i in range(below if terms else 0):
        least = min(least, _lightest_even(rows, word ^ rows[i], i, terms - 1, planes))
    return least


@njit
def _fibre(word: int, torsion: Words, planes: int, least: int) -> int:
    """The least weight of the words that agree with this one mod 2, or `least` if that is less.

    Its odd entries weigh 1 in all of them. The others are twice a coset of the binary code `torsion`.
    """
    odd = word & LOW
    rows, rest, rank = torsion & ~odd, word >> 32 & LOW & ~odd, 0
    signs = 0
    for i in range(len(rows)):
        row = rows[i]
        if row:
            pivot = first(row)
            for j in range(len(rows)):
                rows[j] ^= row * (rows[j] >> pivot & 1)
            rest ^= row * (rest >> pivot & 1)
            rows[rank] = row
            rank += 1
            signs += pivot >= planes
    spare = least - 1 - ones(odd)
    terms = min(spare, (spare + signs) // 2)
    if word:
        return min(least, ones(odd) + _lightest_even(rows, rest, rank, terms, planes))
    for i in range(rank if terms else 0):
        least = min(least, _lightest_even(rows, rows[i], i, terms - 1, planes))
    return least


@njit
def exact_lee(rows: Words, planes: int) -> int:
    """The least weight. It lists the code mod 2, and looks at the words above each one that is light enough."""
    rows = rows.copy()
    least = guess_lee(rows.copy(), planes, 20, 0)
    rows = rows[: _standard_form(rows, LOW)[0]]
    free = rows[rows & LOW != 0]
    torsion = np.where(rows & LOW != 0, rows & LOW, rows >> 32 & LOW)
    word = 0
    least = _fibre(word, torsion, planes, least)
    for count in range(1, 1 << len(free)):
        word = add(4, word, free[first(count)])
        if ones(word & LOW) < least:
            least = _fibre(word, torsion, planes, least)
    return least

"""The least weight of a code over GF(2) or GF(3): a quick guess from above, and its exact value."""

import numpy as np
from numba import njit

from .words import Words, add, eliminate, first, ones, support, times


@njit(cache=True)
def guess(q: int, rows: Words, rounds: int, enough: int) -> int:
    """The least weight of a sum of one or two rows, over so many random information sets (Lee and Brickell).

    It stops at a weight under `enough`. The rows are independent, and become another basis of their span.
    """
    least = 64
    for _ in range(rounds):
        luck = np.random.randint(2**62)
        for i in range(len(rows)):
            least = min(least, ones(rows[i]))
            if least < enough:
                return least
            places = support(q, rows[i])
            luck = luck * 6364136223846793005 + 1442695040888963407
            later = places & -1 << (luck >> 40 & (63 if q == 2 else 31))
            eliminate(q, rows, i, first(later if later else places))
        for i in range(len(rows)):
            for factor in range(1, q):
                word = times(q, factor, rows[i])
                for j in range(i):
                    least = min(least, ones(add(q, word, rows[j])))
            if least < enough:
                return least
    return least


@njit
def _lightest(q: int, rows: Words, word: int, below: int, terms: int) -> int:
    """The least weight of the word plus multiples of so many of the rows before `below`."""
    least = 64
    for factor in range(1, q if word else 2):
        if terms == 1:
            for i in range(below):
                least = min(least, ones(add(q, times(q, factor, word), rows[i])))
        else:
            for i in range(terms - 1, below):
                least = min(least, _lightest(q, rows, add(q, times(q, factor, word), rows[i]), i, terms - 1))
    return least


def exact(q: int, rows: Words) -> int:
    """The least weight, by the method of Brouwer and Zimmermann. The rows are independent."""
    bases, ranks, used = [], [], 0
    while True:
        basis, rank = rows.copy(), 0
        for i in range(len(basis)):
            if fresh := support(q, basis[i]) & ~used:
                eliminate(q, basis, i, first(fresh))
                used |= fresh & -fresh
                rank += 1
        if not rank:
            break
        bases.append(basis)
        ranks.append(rank)
    least, done = 64, [0] * len(bases)
    for terms in range(1, len(rows) + 1):
        for index, rank in enumerate(ranks):
            while done[index] < terms and terms >= len(rows) - rank:
                done[index] += 1
                least = min(least, _lightest(q, bases[index], 0, len(rows), done[index]))
            # A word not yet seen has more than `listed` terms in each basis, and so is heavy on its pivots.
            if least <= sum(max(0, listed + 1 - len(rows) + rank) for listed, rank in zip(done, ranks, strict=True)):
                return least
    return least

"""Suppliers for the sieve's checker that share nothing with the prover: one that is told what to offer, and more."""

from functools import cache
from itertools import permutations, product

import numpy as np
from flint import fmpq
from oracles import hermite

from exactcg.checker.code.records import Witness
from exactcg.checker.sieve.characters import characters_of
from exactcg.checker.sieve.finalists import Sifted, fillings, supports_of
from exactcg.checker.sieve.ledger import SieveLedger
from exactcg.checker.sweep.records import Tie


def arrays(offers):
    """For each set, a list of witnesses as pairs (element, weight), and a list of tries (row, number)."""
    witnesses = [witness for own, _ in offers for witness in own]
    pairs = np.array([pair for witness in witnesses for pair in witness], np.int16).reshape(-1, 2)
    tries = np.array([each for _, own in offers for each in own], np.int16).reshape(-1, 2)
    counts, sizes = np.array([len(own) for own, _ in offers], np.int16), np.array([*map(len, witnesses)], np.int16)
    return [counts, sizes, *pairs.T, np.array([len(own) for _, own in offers]), *tries.T]


def identity(group):
    return characters_of(group).numbers_of(np.eye(len(group.orders), dtype=int)).tolist()


class Told:
    """It offers `offer(stage, members)` and `images(group, members)`: by default no witness, and the identity."""

    def __init__(self, offer=lambda *_: ([], []), images=lambda group, _: identity(group)):
        self.offer, self.images = offer, images

    def witnesses(self, stage, sets):
        return arrays([self.offer(stage, members) for members in sets.tolist()])

    def automorphisms(self, group, sets):
        images = [self.images(group, members) for members in sets.tolist()]
        return np.array(images, np.int16).reshape(len(sets), len(group.orders))


def filled(problem, level, supply=None, **options):
    ledger = SieveLedger(problem, fmpq(level))
    while not ledger.complete:
        list(ledger.sweep(supply or Told(), **options))
    return ledger


def chords(group, members):
    characters = characters_of(group)
    return 4 * np.sin(np.pi * characters.steps(members) / characters.points) ** 2


def maximin(gains):
    """The mixture of the columns whose least entry is largest, and that entry."""
    from scipy.optimize import linprog

    rows, columns = gains.shape
    total = [[1] * columns + [0]]
    solved = linprog([0] * columns + [-1], np.c_[-gains, np.ones(rows)], np.zeros(rows), total, [1])
    return solved.x[-1], solved.x[:-1]


@cache
def best_witness(support):
    """Its weights are short fractions wherever the exact ones are."""
    _, shares = maximin(5 - chords(*support).T)
    steps, used = characters_of(support.group).steps(support.members), np.flatnonzero(shares > 1e-9)
    return Witness(steps[used].tolist(), [[[0, round(720720 * share)]] for share in shares[used]])


def tie_of(given, points, codes):
    """By trying every signed permutation."""
    length = len(given.generators[0])
    planes = length - given.signs
    targets = {hermite(points, code["generators"]): number for number, code in enumerate(codes)}
    for first, last in product(permutations(range(planes)), permutations(range(planes, length))):
        for turns in product((1, -1), repeat=planes):
            moves = list(zip((*turns, *[1] * given.signs), (*first, *last), strict=True))
            image = hermite(points, [[turn * row[j] for turn, j in moves] for row in given.generators])
            if image in targets:
                return Tie(given.signs, given.generators, targets[image], [turn * (j + 1) for turn, j in moves])
    return None


def sifted(ledger, codes=()):
    """Every finalist and every part of one with its best witness, and every tie that there is."""
    supports = list(supports_of(ledger))
    for support in supports:
        supports += [subset for subset in support.subsets() if subset not in supports]
    problem = ledger.problem
    givens = (given for support in supports if codes for given in fillings(support, problem.dim))
    ties = {given.name: tie for given in givens if (tie := tie_of(given, problem.points, codes))}
    return Sifted(ledger, {support: best_witness(support) for support in supports}, ties)

"""A group from the sieve as the sweep would meet it, so that a certificate of version 1 can name every copy.

The frames try every order of their few planes. Here there are too many, so only those orders are made that the rules
of proofs/sweep.md allow. A coordinate is a character, in digits, and its relation is where a multiple of it stands in
the span of the earlier ones.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, groupby, permutations
from math import comb, factorial

import numpy as np

from ...checker.arithmetic.arrays import digits
from ...checker.arithmetic.sines import Integers
from ...checker.code.records import GivenGroup
from ...checker.sieve.characters import Abelian, characters_of
from ...checker.sweep.blocks import Block
from ...checker.sweep.candidates import Column, Problem, Shape, next_column, obeys_the_rules, rule_n

ORDERS_A_STEP = 100  # So many orders of the sign lines are tested in the time of one other step.
Place = tuple[tuple[int, int], tuple[int, ...], tuple[int, ...]]
"""The split, the negated indices and the relations. It sorts candidates into the sweep's order."""


class TooMany(Exception):
    """Listing the copies takes more steps than are allowed."""


@cache
def _renumberings(rank: int) -> tuple[Integers, Integers]:
    """Every order of a basis, and [order, relation]: what each relation becomes in it."""
    orders = np.array(list(permutations(range(rank))), np.int64).reshape(factorial(rank), rank)
    bits = digits(np.arange(1 << rank), [2] * rank)
    return orders, sum((bits[orders[:, i]] << (rank - 1 - i) for i in range(rank)), np.zeros((1, 1), np.int64))


class Copies:
    """The sweep's candidates that are copies of the groups added so far."""

    def __init__(self, problem: Problem, steps: float) -> None:
        self.problem, self.steps = problem, steps
        self.found: dict[Place, tuple[Shape, list[Column]]] = {}
        self.tried: set[object] = set()

    def _spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise TooMany

    def _span(self, basis: Iterable[Integers], indices: Iterable[int]) -> Integers:
        """For each character, its relation to the basis, or -1 if it is outside their span."""
        span = np.zeros((1, len(self.characters.orders)), np.int64)
        for x, index in zip(basis, indices, strict=True):
            span = (span[:, None] + np.arange(index)[:, None] * x).reshape(-1, len(x))
        relations = np.full(self.problem.points, -1)
        relations[self.characters.numbers_of(span)] = np.arange(len(span))
        return relations

    def add(self, group: Abelian, given: GivenGroup) -> None:
        self.characters = characters_of(group)
        columns = np.array(given.generators).T // (self.problem.points // self.characters.orders)
        planes, lines = np.split(columns, [len(columns) - given.signs])
        for basis, others in self._arranged_lines(lines):
            self._arrange_planes(given.signs, basis, [2] * len(basis), [0] * len(basis) + others, planes)

    def _arranged_lines(self, lines: Integers) -> Iterator[tuple[list[Integers], list[int]]]:
        """Rule S: each basis in each order that it allows, with the relations of the other lines."""
        numbers, basis = self.characters.numbers_of(lines), list[Integers]()
        for line, number in zip(lines, numbers, strict=True):
            basis += [line] * bool(self._span(basis, [2] * len(basis))[number] < 0)
        rank, distinct = len(basis), np.unique(numbers, return_index=True)[1]
        self._spend(comb(len(distinct), rank) * (1 + factorial(rank) // ORDERS_A_STEP))
        orders, renumbered = _renumberings(rank)
        place_values = 2.0 ** -np.arange(len(lines) - rank)
        for chosen in map(list, combinations(distinct, rank)):
            others = self._span(lines[chosen], [2] * rank)[np.delete(numbers, chosen)]
            if (others >= 0).all():
                relations = np.sort(renumbered[:, others], axis=1)
                bits = digits(relations, [2] * rank) @ place_values
                for i in np.flatnonzero((np.diff(bits, axis=0) >= 0).all(axis=0)):
                    yield list(lines[chosen][orders[i]]), relations[i].tolist()

    def _arrange_planes(
        self, signs: int, basis: list[Integers], radices: list[int], relations: list[int], planes: Integers
    ) -> None:
        """Rule O: next comes a plane of the largest index, in either sense."""
        self._spend(1)
        span, numbers_of = self._span(basis, radices), self.characters.numbers_of
        if (span >= 0).all():
            senses = zip(span[numbers_of(planes)].tolist(), span[numbers_of(-planes)].tolist(), strict=True)
            rank = len(radices) - (len(relations) - signs)
            indices = (*radices[:rank], *[1] * (signs - rank), *radices[rank:], *[1] * len(planes))
            self._enter(
                Shape(self.problem, signs, indices), tuple(relations), tuple(sorted(map(frozenset, senses), key=min))
            )
            return
        multiples = span[numbers_of(np.arange(1, self.characters.orders[0] + 1)[:, None, None] * planes)]
        orders = 1 + (multiples >= 0).argmax(axis=0)
        index = int(orders.max())
        choices = {int(numbers_of(x)): (j, x) for j in np.flatnonzero(orders == index) for x in (planes[j], -planes[j])}
        for j, x in choices.values():
            relation = int(span[numbers_of(index * x)])
            self._arrange_planes(signs, [*basis, x], [*radices, index], [*relations, relation], np.delete(planes, j, 0))

    def _enter(self, shape: Shape, core: tuple[int, ...], senses: tuple[frozenset[int], ...]) -> None:
        """Rules N and T fix the planes of index 1, and the checker's own rules have the last word."""
        if (shape, core, senses) in self.tried:
            return
        self.tried.add((shape, core, senses))
        self._spend(len(shape.indices))
        columns: list[Column] = []
        for relation in core:
            columns.append(next_column(shape, columns, relation))
            if not obeys_the_rules(shape, columns[:-1], columns[-1]):
                return
        options = [[next_column(shape, columns, relation) for relation in either] for either in senses]
        columns += sorted(next(new for new in either if rule_n(shape, columns, new)) for either in options)
        place = shape.split, tuple(-index for index in shape.indices), tuple(column.relation for column in columns)
        self.found[place] = shape, columns

    def blocks(self) -> list[Block]:
        """In the sweep's order."""
        ordered = groupby((self.found[place] for place in sorted(self.found)), key=lambda each: each[0])
        return [
            Block(shape, np.array([[column.entries for column in columns] for _, columns in alike]).T.copy())
            for shape, alike in ordered
        ]

"""Coq's check of a row, in plain Python and whole numbers. It reads the text, and shares no code with the generator."""

import re
from fractions import Fraction
from functools import cache
from math import ceil, floor, prod

import mpmath

UNIT, WHOLE = 2**54, 2**62


def shapes(points, least=1):
    if points == 1:
        return [()]
    firsts = [m for m in range(2, points + 1) if points % m == 0 and m % least == 0]
    return [(m, *rest) for m in firsts for rest in shapes(points // m, m)]


@cache
def table(points, factor):
    """The least that Coq's may hold."""
    with mpmath.workprec(200):
        exact = [2 * UNIT * (2 + factor * mpmath.cospi(mpmath.mpf(2 * k) / points)) for k in range(points)]
        return [max(int(mpmath.floor(entry)) - 1, 0) for entry in exact]


class Numbering:
    def __init__(self, shape):
        self.shape, self.points = shape, prod(shape)
        self.basis = [prod(shape[:i]) for i in range(len(shape))]
        opposites = [sum(-(k // b) % m * b for b, m in zip(self.basis, shape, strict=True)) for k in range(self.points)]
        self.costs = {k: 1 if k == other else 2 for k, other in enumerate(opposites) if 0 < k <= other}

    def phase(self, x, g):
        parts = [(x // b) * (g // b) * (self.points // m) for b, m in zip(self.basis, self.shape, strict=True)]
        return sum(parts) % self.points

    def average(self, factor, mixture, x):
        assert sum(weight for _, weight in mixture) == WHOLE
        return sum(weight * table(self.points, factor)[self.phase(x, g)] >> 63 for g, weight in mixture)

    def up_to_sign(self, characters, elements):
        return {
            min(tuple(sign * self.phase(x, g) % self.points for g in elements) for sign in (1, -1)) for x in characters
        }

    def carries(self, characters, elements, source, target):
        pairs = zip(characters, self.basis, strict=True)
        is_dual = all([self.phase(c, t) for t in elements] == [self.phase(b, g) for g in self.basis] for c, b in pairs)
        return is_dual and self.up_to_sign(source, self.basis) == self.up_to_sign(target, elements)


def several(stream, read):
    return [read(stream) for _ in range(next(stream))]


def read_mixture(stream):
    return [(term % 4096, term - term % 4096) for term in several(stream, next)]


def read_nodes(stream, rank):
    def link(stream):
        added, target, *images = (next(stream) for _ in range(2 + 2 * rank))
        return added, (target, images[:rank], images[rank:])

    def node(stream):
        return next(stream), several(stream, next), several(stream, read_mixture), dict(several(stream, link))

    return several(stream, node)


def settled(costs, room, taken, pool, linked=()):
    """The pool has (slack, excess, deficit) for each survivor."""
    if not pool:
        return False
    if room == 0 or any(slack // room >= deficit for slack, _, deficit in pool):
        return True
    for x, cost in costs.items():
        if cost <= room and x not in taken and x not in linked:
            after = [(slack + cost * excess[x], excess, deficit) for slack, excess, deficit in pool]
            if not settled(costs, room - cost, [*taken, x], [each for each in after if each[0] >= 0]):
                return False
    return True


def check_case(numbering, nodes, dim, high):
    level, costs = floor(UNIT * (3 - high**2 / 2)) + 1, numbering.costs
    assert nodes[0][:2] == (dim, [])
    for room, heavy, witnesses, links in nodes:
        pool = []
        for witness in witnesses:
            assert all(0 < g < numbering.points for g, _ in witness)
            excess = {x: numbering.average(1, witness, x) - level for x in costs}
            assert all(excess[h] >= 0 for h in heavy)
            pool.append((sum(costs[h] * excess[h] for h in heavy), excess, max(0, -min(excess.values()))))
        for x, (target, characters, elements) in links.items():
            assert nodes[target][0] == room - costs[x]
            assert numbering.carries(characters, elements, [x, *heavy], nodes[target][1])
        assert settled(costs, room, heavy, pool, links)


def check_code(numbering, code, dim, low):
    assert sum(numbering.costs.get(x, 2) for x, _ in code) <= dim
    assert min(numbering.average(-2, code, g) for g in numbering.costs) >= ceil(UNIT * low**2)


def integers(text):
    return [int(word) for word in re.findall(r"\d+", text)]


def check_row(text):
    """Raise AssertionError unless Coq would accept the row. Return the nodes of each shape."""
    text = " ".join(text.split())
    arrays = dict(re.findall(r"Definition (\w+) := (?:read_mixture )?\[\| ([\d; ]+) \| 0 \|\]", text))
    dim, points, low = re.search(r"lower : reachable (\d+) (\d+) ([\d.]+)\.", text).groups()
    best = Numbering(integers(re.search(r"lower_sound _ _ _ \((.*?)\)", text)[1]))
    assert best.points == int(points)
    check_code(best, read_mixture(iter(integers(arrays["code"]))), int(dim), Fraction(low))

    high = re.search(rf"upper : ~ reachable {dim} {points} ([\d.]+)\.", text)[1]
    cases = {}
    for name in re.search(r"upper_sound _ _ _ \((.*?) :: nil\)", text)[1].split(" :: "):
        shape, pieces = re.search(rf"Definition {name} := read_case \((.*?)\) \((.*?) :: nil\)", text).groups()
        stream = (number for piece in pieces.split(" :: ") for number in integers(arrays[piece]))
        cases[tuple(integers(shape))] = read_nodes(stream, len(integers(shape)))
    for shape in shapes(int(points)):
        check_case(Numbering(shape), cases[shape], int(dim), Fraction(high))
    return cases

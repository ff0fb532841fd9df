"""A group from a frame as the sweep would meet it, so that frames and the sweep name the same exact cases."""

from collections.abc import Iterator, Sequence
from math import prod

from ...checker.code.group import Lattice
from ...checker.code.isometry import Isometry
from ...checker.frames.account import copies_of
from ...checker.frames.witnesses import OneGroup
from ...checker.sweep.candidates import Column, Problem, Shape, next_column, obeys_the_rules
from ...groups.group import Group

Place = tuple[object, ...]
"""Sorts candidates into the sweep's order."""


def _relation(shape: Shape, earlier: Sequence[Column], entries: Sequence[int]) -> int:
    """The h of Lemma 2 in sweep.md, for the next column, digit by digit from the last."""
    points, core = shape.problem.points, shape.core_before(len(earlier))
    rest, relation = [shape.indices[len(earlier)] * entry for entry in entries], 0
    for row, i in reversed(list(enumerate(core))):
        digit = rest[row] % points // shape.pivot(i)
        rest = [entry - digit * other for entry, other in zip(rest, earlier[i].entries, strict=True)]
        relation += digit * prod(shape.indices[later] for later in core[row + 1 :])
    return relation


def place_of(problem: Problem, group: Group) -> Place | None:
    """Where the sweep lists these generators, which are a Hermite form with sign lines first; None if it does not."""
    rows = [[*row[group.planes :], *row[: group.planes]] for row in group.generators]
    pivots = dict(next((j, entry) for j, entry in enumerate(row) if entry) for row in rows)
    indices = tuple(problem.points // pivots.get(j, problem.points) for j in range(group.length))
    shape, columns = Shape(problem, group.signs, indices), list[Column]()
    for entries in zip(*rows, strict=True):
        new = next_column(shape, columns, _relation(shape, columns, entries))
        if not obeys_the_rules(shape, columns, new):
            return None
        columns.append(new)
    if list(indices[group.signs :]) != sorted(indices[group.signs :], reverse=True):
        return None
    return shape.split, [-a for a in indices], [column.relation for column in columns]


def candidates_like(problem: Problem, group: OneGroup) -> Iterator[tuple[Group, Isometry]]:
    """Each of the sweep's candidates that is a copy of the group, with the isometry onto it."""
    seen, planes = set(), len(group.generators[0]) - group.signs
    for isometry, copy in copies_of(group):
        if str(copy.basis) in seen:
            continue
        seen.add(str(copy.basis))
        hermite = Lattice(group.order, [[*row[planes:], *row[:planes]] for row in copy.generators()]).generators()
        rows = tuple((*row[group.signs :], *row[: group.signs]) for row in hermite)
        candidate = Group(group.order, rows, group.signs)
        if place_of(problem, candidate) is not None:
            yield candidate, isometry

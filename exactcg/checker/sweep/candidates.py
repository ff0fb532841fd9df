"""Every group of a family, up to isometry, in a fixed order (sweep.md, section 1).

This is the definition, one candidate at a time. `blocks.py` makes the same list in arrays.
The sign lines come first here, and coordinates count from 0.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd, isqrt, prod
from typing import NamedTuple

FAMILIES = ("all", "rotation", "cyclic")


class Problem(NamedTuple):
    points: int
    dim: int
    family: str


class Split(NamedTuple):
    """The number r of sign lines, and the rank t of the group's action on them."""

    signs: int
    rank: int


class Shape(NamedTuple):
    """The number of sign lines, and the index a_j of each coordinate."""

    problem: Problem
    signs: int
    indices: tuple[int, ...]

    @property
    def radices(self) -> list[int]:
        """The indices of the core: one for each generator."""
        return [a for a in self.indices if a > 1]

    @property
    def split(self) -> Split:
        return Split(self.signs, self.indices[: self.signs].count(2))

    def core_before(self, j: int) -> list[int]:
        """The core coordinates before j. Generator number i has its pivot in the i-th of them."""
        return [i for i in range(j) if self.indices[i] > 1]

    def pivot(self, j: int) -> int:
        """T_jj."""
        return self.problem.points // self.indices[j]


class Column(NamedTuple):
    """Column j of T, with one entry for each generator, and the relation h that fixes it."""

    relation: int
    entries: list[int]


def splits(dim: int, family: str) -> Iterator[Split]:
    """Step 1: every r of the dimension's parity, and every t, that the family allows."""
    most_signs = 0 if family == "rotation" else dim
    for signs in range(dim % 2, most_signs + 1, 2):
        highest_rank = min(signs, 1) if family == "cyclic" else signs
        for rank in range(highest_rank + 1):
            yield Split(signs, rank)


def _factorisations(rest: int, length: int, divisors: list[int]) -> Iterator[tuple[int, ...]]:
    """The non-increasing lists of `length` factors of `rest`, each 1 or among the `divisors`."""
    if rest == 1:
        yield (1,) * length
    elif length > 0:
        for place, first in enumerate(divisors):
            if rest % first == 0 and first**length >= rest:
                for others in _factorisations(rest // first, length - 1, divisors[place:]):
                    yield (first, *others)


def shapes(problem: Problem) -> Iterator[Shape]:
    """Steps 1 and 2: each split, with each non-increasing list of indices for its planes."""
    points = problem.points
    small = [a for a in range(1, isqrt(points) + 1) if points % a == 0]
    large = [points // a for a in small]
    divisors = sorted({*small, *large} - {1}, reverse=True)
    for signs, rank in splits(problem.dim, problem.family):
        if points % 2**rank == 0:
            planes = (problem.dim - signs) // 2
            sign_indices = (2,) * rank + (1,) * (signs - rank)
            for plane_indices in _factorisations(points // 2**rank, planes, divisors):
                yield Shape(problem, signs, sign_indices + plane_indices)


def digits_of(number: int, radices: Sequence[int]) -> list[int]:
    """Mixed-radix digits, the most significant first.

    >>> digits_of(17, [5, 4])
    [4, 1]
    """
    return [number // prod(radices[place + 1 :]) % radix for place, radix in enumerate(radices)]


def next_column(shape: Shape, earlier: Sequence[Column], relation: int) -> Column:
    """Lemma 2: the column that follows the `earlier` ones, for this relation."""
    j = len(earlier)
    core = shape.core_before(j)
    h = digits_of(relation, [shape.indices[i] for i in core])
    entries = [0] * len(shape.radices)
    for row in range(len(core)):
        total = sum(digit * earlier[i].entries[row] for digit, i in zip(h, core, strict=True))
        entries[row] = total // shape.indices[j] % shape.pivot(j)
    if shape.indices[j] > 1:
        entries[len(core)] = shape.pivot(j)
    return Column(relation, entries)


def rule_s(shape: Shape, earlier: Sequence[Column], new: Column) -> bool:
    """Of sign lines: their relations do not decrease, and no swap of two digits lowers them."""
    rank = shape.split.rank
    if len(earlier) < rank:
        return new.relation == 0  # A line of the basis.
    relations = [column.relation for column in earlier[rank:]]
    if any(new.relation < relation for relation in relations):
        return False
    before = [digits_of(relation, [2] * rank) for relation in relations]
    h = digits_of(new.relation, [2] * rank)
    for left, right in pairwise(range(rank)):
        told_apart = any(digits[left] != digits[right] for digits in before)
        if not told_apart and h[left] > h[right]:
            return False
    return True


def rule_o(shape: Shape, earlier: Sequence[Column], new: Column) -> bool:
    """Of planes: on the subgroup K_i, no later plane has a larger order than plane i."""
    points = shape.problem.points
    for row, i in enumerate(shape.core_before(len(earlier))):
        order = points // gcd(points, *new.entries[row:])
        if i >= shape.signs and order > shape.indices[i]:
            return False
    return True


def rule_n(shape: Shape, earlier: Sequence[Column], new: Column) -> bool:
    """Of planes: the entries above the pivot come no later than their negatives."""
    j = len(earlier)
    above = new.entries[: len(shape.core_before(j))]
    negatives = [-entry % shape.pivot(j) for entry in above]
    return above <= negatives  # Lists compare lexicographically.


def rule_t(shape: Shape, earlier: Sequence[Column], new: Column) -> bool:
    """Of planes: after a plane of index 1, the relation does not decrease."""
    if not follows_plane_of_index_one(shape, len(earlier)):
        return True
    return new.relation >= earlier[-1].relation


def follows_plane_of_index_one(shape: Shape, j: int) -> bool:
    return j - 1 >= shape.signs and shape.indices[j - 1] == 1


def rule_c(shape: Shape, earlier: Sequence[Column], new: Column) -> bool:
    """Of planes, in the family `cyclic`: the image in the coordinates so far is cyclic."""
    points = shape.problem.points
    j = len(earlier)
    if shape.problem.family != "cyclic" or shape.indices[j] == 1:
        return True
    order_before = prod(shape.indices[:j])  # A_(j-1).
    order = order_before * shape.indices[j]  # A_j.
    return gcd(points // order_before, *new.entries) == points // order


def obeys_the_rules(shape: Shape, earlier: Sequence[Column], new: Column) -> bool:
    is_sign_line = len(earlier) < shape.signs
    rules = [rule_s] if is_sign_line else [rule_o, rule_n, rule_t, rule_c]
    return all(rule(shape, earlier, new) for rule in rules)


def _completions(shape: Shape, earlier: list[Column]) -> Iterator[list[Column]]:
    j = len(earlier)
    if j == len(shape.indices):
        yield earlier
        return
    for relation in range(prod(shape.indices[:j])):
        new = next_column(shape, earlier, relation)
        if obeys_the_rules(shape, earlier, new):
            yield from _completions(shape, [*earlier, new])


def candidates(problem: Problem) -> Iterator[tuple[Shape, list[Column]]]:
    """The proposition: every group of the family is isometric to one of these matrices T.

    >>> [[column.entries for column in columns] for _, columns in candidates(Problem(5, 4, "all"))]
    [[[1], [0]], [[1], [1]], [[1], [2]], [[0], [0], [1]]]
    """
    for shape in shapes(problem):
        for columns in _completions(shape, []):
            yield shape, columns

"""Which searches suit a problem."""

from collections.abc import Callable
from math import lcm

import numpy as np

from ...checker.code.near import MAX_LISTED
from ...checker.sweep.candidates import Problem
from ...groups.counting import small_primes
from ...groups.group import Group
from ..textbook.design import Built, widened
from .candidate import Search
from .columns import MOST_ENTRIES, ColumnSearch, overhead
from .cyclic import CyclicSearch
from .lattices import coordinate_sections, dense_sections, ladder
from .lifting import with_second_layer
from .price import is_listed
from .rounding import FrameSearch
from .shortened import ShortenedSearch
from .symmetry import Module, plain_modules, primes_of, random_module

PLAIN_POINTS, SYMMETRIC_POINTS = 1 << 12, 1 << 21
MOST_ENTRANTS, DRAWS = 160, 12


def _sign_counts(problem: Problem, module: Module) -> list[int]:
    """The numbers of sign lines with which the group can act faithfully, with no line repeated or idle."""
    _, dim, family = problem
    radices = module.radices
    even = sum(radix % 2 == 0 for radix in radices)
    if family == "cyclic" and lcm(*radices) < module.order:
        return []
    counts = list(range(dim % 2, min(dim, 2**even - 1) + 1, 2)) if even and family != "rotation" else [0]
    turned = max(sum(radix > 2 and radix % prime == 0 for radix in radices) for prime, _ in primes_of(module.order))
    counts = [r for r in counts if turned <= (dim - r) // 2 and even <= (dim - r) // 2 + r]
    return counts[-1:] if max(radices) == 2 else counts


def _plain(problem: Problem, work: float, random: np.random.Generator) -> list[Search]:
    """Every group in every split, or as many as the work allows: first those with the fewest sign lines."""
    points, dim, _ = problem
    if points > PLAIN_POINTS:
        return []
    ranked = []
    for number, module in enumerate(plain_modules(points)):
        for place, signs in enumerate(_sign_counts(problem, module)):
            is_favourite = place == 0 and (number == 0 or len(set(module.radices)) == 1)
            search = ColumnSearch(problem, module, [2] * ((dim - signs) // 2) + [1] * signs)
            ranked.append((0 if is_favourite else (1 + place) * random.random(), search))
    count = max(2, min(MOST_ENTRANTS, int(work / (1e6 + 400 * points * dim + 4 * points**2))))
    return [search for _, search in sorted(ranked, key=lambda pair: pair[0])[:count]]


def _symmetric(problem: Problem, work: float, random: np.random.Generator) -> list[Search]:
    """Groups with an automorphism, now and then a little too large."""
    points, dim, family = problem
    if points > SYMMETRIC_POINTS or points < 32 or dim < 6 or points ** (2 / dim) > 16:
        return []
    searches: list[Search] = []
    factors, most = [1] * 6 + [2, 2, 3, 4], min(MOST_ENTRANTS, work / 1e7)
    for _ in range(int(DRAWS * most)):
        order = points * int(random.choice(factors))
        module = random_module(order, dim, family == "cyclic", random) if order <= SYMMETRIC_POINTS else None
        if module and (order // module.period <= MOST_ENTRIES // 32):
            searches.append(ColumnSearch(problem, module))
            work -= 3 * overhead(module)
        if work < 0 or len(searches) >= most:
            break
    return searches


def _shortened(problem: Problem) -> list[Search]:
    points, dim, family = problem
    is_binary = family == "all" and points.bit_count() == 1 and 1 << 8 <= points <= MAX_LISTED // dim
    return [ShortenedSearch(problem)] if is_binary and dim >= 14 else []


def _planes_alone(problem: Problem) -> tuple[int, Callable[[Group], Group]]:
    """The order of the group to look for in the planes, and how it becomes a code in R^dim."""
    if problem.dim % 2 == 0:
        return problem.points, lambda group: group
    if problem.points % 2:
        return problem.points, lambda group: widened(Built(group, None), problem.dim).group
    return problem.points // 2, with_second_layer


def _cyclic(problem: Problem) -> list[Search]:
    points = problem.points
    if points <= PLAIN_POINTS // 2 or points ** (1 / (problem.dim // 2)) > 200 or not is_listed(problem):
        return []
    return [CyclicSearch(problem) for _ in range(2)]


def _frames(problem: Problem) -> list[Search]:
    planes, (order, complete) = problem.dim // 2, _planes_alone(problem)
    width = order ** (1 / planes)
    if problem.points <= PLAIN_POINTS or (width < 4 and is_listed(problem)):
        return []
    lowest = -3 if planes <= 12 else 0  # In few planes, the checker can afford the densest.
    dense = ladder(dense_sections(), planes)[lowest:]
    searches: list[Search] = []
    if problem.family != "cyclic" and small_primes(order)[0] <= 3 * width:
        coordinate = ladder(coordinate_sections(), planes)[lowest:]
        searches += [FrameSearch(order, grams, False, complete) for grams in (coordinate, dense)]
    searches += [FrameSearch(order, dense, True, complete) for _ in range(2 - len(searches) // 2)]
    return searches


def entrants(problem: Problem, work: float, random: np.random.Generator) -> list[list[Search]]:
    """The searches of each kind that has any. `work` is about what one kind gets for its first turns."""
    kinds = [_plain(problem, work, random), _symmetric(problem, work, random), _cyclic(problem), _frames(problem)]
    return [kind for kind in [_shortened(problem), *kinds] if kind]

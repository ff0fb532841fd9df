"""The suppliers of witnesses for frames: a quick one for all, and the full LP for those that it leaves open."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.sines import Integers
from ...checker.frames.listing import Groups, is_small
from ...checker.frames.perfect import Form, coordinate_bounds
from ...checker.frames.scope import Scope, framed_splits
from ...checker.frames.witnesses import MAX_WEIGHT, OneGroup, WholeWitness
from ...groups.group import Group
from ..exact.lp import Vertex, best_vertices
from ..running.compiling import machine_code
from . import kernel

TIERS = (2, 4, 6)  # The norms of the vectors tried, in turn. A minimal vector has norm 2.
FINE_BITS = 100


@cache
def _vectors(form: Form, norm: int) -> tuple[Integers, Integers]:
    """The vectors up to this norm, one of each pair, and their norms."""
    box = np.array([*product(*(range(-b, b + 1) for b in coordinate_bounds(form, norm)))])
    box = box[len(box) // 2 :]
    norms = np.einsum("vi,ij,vj->v", box, np.array(form.gram.tolist(), np.int64), box)
    return box[norms <= norm], norms[norms <= norm]


@cache
def short_elements(form: Form, layer: tuple[int, ...] | None) -> tuple[Integers, Integers]:
    """The coefficients of the elements that are short in the form, shortest first, and the ends of the tiers."""
    vectors, norms = (part[1:] for part in _vectors(form, TIERS[-1]))
    if layer is not None:  # The second layer is half of each vector that is u modulo 2.
        doubled, doubled_norms = _vectors(form, 2 * TIERS[-1])
        in_layer = (doubled % 2 == layer).all(axis=1)
        second = np.pad((doubled[in_layer] - layer) // 2, ((0, 0), (0, 1)), constant_values=1)
        vectors = np.concatenate([np.pad(vectors, ((0, 0), (0, 1))), second])
        norms = np.concatenate([norms, doubled_norms[in_layer] // 2])
    order = np.argsort(norms, kind="stable")
    return vectors[order], np.searchsorted(norms[order], TIERS, side="right")


def _kernel(planes: int, order: int) -> Any:
    """Plain or compiled by the size alone, since the two may round differently."""
    if is_small(planes, order):
        return kernel.find_witnesses
    return machine_code(kernel.find_witnesses, "the screen for frames", inlined=kernel.HELPERS, error_model="numpy")


def require_compiler_for(scope: Scope) -> None:
    """Refuse frames that need a compiler if it is off. The checker would list them without one, however slowly."""
    for split in framed_splits(scope):
        _kernel(scope.planes(split), scope.kernel_orders(split)[-1])


@dataclass
class FrameScreen:
    """Offers a witness for each group that is below the threshold, and remembers the best d^2 that it has seen.

    Threads share a screen with no lock, since `best` is only a guess at where to list next.
    """

    threshold: float
    least: int
    best: float = 0.0

    def __call__(self, groups: Groups) -> tuple[Integers, Integers]:
        find = _kernel(groups.form.planes, int(groups.orders.max(initial=0)))
        vectors, tiers = short_elements(groups.form, groups.layer)
        orders, generators = np.array(groups.orders), np.array(groups.generators, order="C")
        aim = self.best if self._counts(groups) else self.threshold
        *witnesses, best = find(orders, generators, vectors, tiers, groups.form.planes, self.threshold, aim, MAX_WEIGHT)
        if self._counts(groups):
            self.best = max(self.best, float(best))
        return witnesses[0], witnesses[1]

    def _counts(self, groups: Groups) -> bool:
        """Whether these are groups sought, and not their kernels, whose own d^2 says nothing."""
        return bool((groups.orders >= self.least).all())


def as_group(group: OneGroup) -> Group:
    return Group(group.order, tuple(map(tuple, group.generators)), group.signs)


class Solved:
    """The LP of each group, solved once."""

    def __init__(self) -> None:
        self._vertices: dict[Group, Vertex] = {}

    def vertices(self, groups: list[OneGroup]) -> list[Vertex]:
        wanted = [as_group(group) for group in groups]
        new = [group for group in dict.fromkeys(wanted) if group not in self._vertices]
        self._vertices.update(zip(new, best_vertices(new), strict=True))
        return [self._vertices[group] for group in wanted]

    def values(self, groups: list[OneGroup]) -> list[float]:
        return [float(vertex.value) for vertex in self.vertices(groups)]

    def witnesses(self, groups: list[OneGroup]) -> Iterator[WholeWitness]:
        for vertex in self.vertices(groups):
            with precision(vertex.precision):
                weights = [max(int((w * 2**FINE_BITS).mid().floor().unique_fmpz()), 0) for w in vertex.weights]
            yield WholeWitness([list(g) for g in vertex.elements], weights)

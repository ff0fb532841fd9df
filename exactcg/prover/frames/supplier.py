"""The suppliers of witnesses for frames: a compiled one for all, and the full LP for those that it leaves open."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from ...checker.arithmetic.compiler import compiled
from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.sines import Integers
from ...checker.frames.listing import Groups
from ...checker.frames.perfect import Form, coordinate_bounds
from ...checker.frames.witnesses import MAX_WEIGHT, OneGroup, WholeWitness
from ...groups.group import Group
from ..exact.lp import Vertex, best_vertices
from . import kernel

TIERS = (2, 4, 6)  # The norms of the vectors tried, in turn. A minimal vector has norm 2.
FINE_BITS = 100
_LOCK = threading.Lock()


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


@dataclass
class FrameScreen:
    """Offers a witness for each group that is below the threshold, and remembers the best d^2 that it has seen."""

    threshold: float
    least: int
    best: float = 0.0

    def __call__(self, groups: Groups) -> tuple[Integers, Integers]:
        find = compiled(
            kernel.find_witnesses, name="the screen for frames", inlined=kernel.HELPERS, error_model="numpy"
        )
        vectors, tiers = short_elements(groups.form, groups.layer)
        orders, generators = np.array(groups.orders), np.array(groups.generators, order="C")
        aim = self.best if self._counts(groups) else self.threshold
        *witnesses, best = find(orders, generators, vectors, tiers, groups.form.planes, self.threshold, aim, MAX_WEIGHT)
        if self._counts(groups):
            with _LOCK:
                self.best = max(self.best, best)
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

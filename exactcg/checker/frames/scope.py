"""Which proof each split of the space gets (frames.md, section 1)."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from ..bounds.hermite import excludes, excludes_small_radii, flat_threshold
from ..sweep.candidates import Problem, Split, splits
from .perfect import PERFECT_FORMS


class Scope(NamedTuple):
    """The groups of a family in R^n, with `least` to `most` elements, that reach the threshold."""

    least: int
    most: int
    dim: int
    family: str
    threshold: fmpq  # D, a squared distance in (0, 4].

    def planes(self, split: Split) -> int:
        return (self.dim - split.signs) // 2

    def kernel_orders(self, split: Split) -> range:
        """The orders m of the kernels: those with least <= 2^t m <= most."""
        layers = 2**split.rank
        return range(-(-self.least // layers), self.most // layers + 1)


def possible_splits(scope: Scope) -> Iterator[Split]:
    """The splits that Hermite's bound does not rule out."""
    rho = flat_threshold(scope.threshold)
    for split in splits(scope.dim, scope.family):
        orders = scope.kernel_orders(split)
        if orders and not excludes(scope.planes(split), orders[0], rho):
            yield split


def has_frames(scope: Scope, split: Split) -> bool:
    """Whether the theorem on frames applies to the kernels of a possible split."""
    planes = scope.planes(split)
    least_order = scope.kernel_orders(split)[0]
    return (
        split.signs <= 1
        and planes in PERFECT_FORMS
        and excludes_small_radii(planes, least_order, flat_threshold(scope.threshold))
    )


def framed_splits(scope: Scope) -> list[Split]:
    return [split for split in possible_splits(scope) if has_frames(scope, split)]


def sweeps_needed(scope: Scope) -> Iterator[tuple[Problem, Split]]:
    """Every order of every other possible split, until Hermite's bound takes over."""
    rho = flat_threshold(scope.threshold)
    for split in possible_splits(scope):
        if has_frames(scope, split):
            continue
        for order in scope.kernel_orders(split):
            if excludes(scope.planes(split), order, rho):
                break
            yield Problem(order * 2**split.rank, scope.dim, scope.family), split

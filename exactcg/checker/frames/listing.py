"""The frames of a scope, in blocks, and the groups that they give (frames.md, section 8)."""

import inspect
from collections.abc import Callable, Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.compiler import compiled
from ..arithmetic.sines import Integers
from ..bounds.hermite import flat_threshold
from ..sweep.candidates import Split
from . import loops
from .limits import limits_of
from .perfect import PERFECT_FORMS, Form
from .scope import Scope, framed_splits

FIRST_VECTORS_A_BLOCK = {2: 1 << 21, 3: 1 << 9, 4: 1}
SMALL_ORDER = 2500


class FrameBlock(NamedTuple):
    """The frames that start with some of the first vectors."""

    split: Split
    form: Form
    limits: loops.Limits
    runs: Integers


class Groups(NamedTuple):
    """Groups from frames. Each is written modulo its own order, with its sign line last."""

    form: Form
    layer: tuple[int, ...] | None  # The vector u of a second layer; None for kernels.
    orders: Integers
    generators: Integers  # [group, generator, coordinate]

    def take(self, chosen: Any) -> "Groups":
        return Groups(self.form, self.layer, self.orders[chosen], self.generators[chosen])


def fast(function: Callable[..., Integers]) -> Callable[..., Integers]:
    """A function of `loops.py`, compiled."""
    called: list[Any] = [loops.shell, loops.partners_of, loops.add_frames_of_four]
    called += [loops.is_last_vector, loops.describe, loops.as_array]
    inlined = [f for _, f in inspect.getmembers(loops, inspect.isfunction) if f not in called]
    name = "the listing of frames" if function is loops.frames_of else "the frames' first vectors"
    return compiled(function, called, name, inlined=inlined, error_model="numpy")


def is_small(planes: int, order: int) -> bool:
    """Whether the loops are done sooner than Numba is loaded, for kernels up to this order."""
    return planes == 2 and order <= SMALL_ORDER


def _loop(function: Callable[..., Integers], limits: loops.Limits) -> Callable[..., Integers]:
    """Plain or compiled, it gives the same integers, since none passes 64 bits (section 7)."""
    return function if is_small(limits.planes, limits.most) else fast(function)


def plan(scope: Scope) -> Iterator[FrameBlock]:
    """Blocks that together hold every frame of the scope's framed splits."""
    rho = flat_threshold(scope.threshold)
    for split in framed_splits(scope):
        orders = scope.kernel_orders(split)
        for form in PERFECT_FORMS[scope.planes(split)]:
            limits = limits_of(form, orders[0], orders[-1], rho)
            if limits is not None:
                runs = _loop(loops.first_vectors, limits)(limits)
                if form.planes == 4:  # One first vector can start a million frames.
                    runs = _one_by_one(runs)
                for part in _cut(runs, FIRST_VECTORS_A_BLOCK[form.planes]):
                    yield FrameBlock(split, form, limits, part)


def _one_by_one(runs: Integers) -> Integers:
    """The same vectors, each as a run of its own."""
    singles = [(x, *head, x) for low, *head, high in runs.tolist() for x in range(low, high + 1)]
    return np.array(singles, np.int64).reshape(len(singles), loops.WIDTH + 1)


def _cut(runs: Integers, size: int) -> list[Integers]:
    """All the runs, in slices of about `size` vectors."""
    vectors_so_far = np.cumsum(runs[:, loops.WIDTH] - runs[:, 0] + 1)
    _, starts = np.unique(vectors_so_far // size, return_index=True)
    return [runs[start:end] for start, end in pairwise([*starts.tolist(), len(runs)])]


def kernels(block: FrameBlock) -> Groups:
    """Lemma 10: the group of each frame. Entry j of generator i is entry i of the j-th normal."""
    planes = block.form.planes
    frames = _loop(loops.frames_of, block.limits)(block.limits, block.runs)
    orders = frames[:, 0]
    normals = frames[:, 1:].reshape(len(frames), loops.WIDTH, loops.WIDTH)[:, :planes, :planes]
    return Groups(block.form, None, orders, normals.transpose(0, 2, 1))


def second_layers(kernel: Groups) -> Iterator[Groups]:
    """Lemma 11: every group with one sign line, on which it acts, that has one of these kernels."""
    count, planes, _ = kernel.generators.shape
    orders = 2 * kernel.orders
    for u in product((0, 1), repeat=planes):
        generators = np.zeros((count, planes + 1, planes + 1), np.int64)
        generators[:, :planes, :planes] = 2 * kernel.generators
        generators[:, planes, :planes] = np.array(u) @ kernel.generators
        generators[:, planes, planes] = kernel.orders
        yield Groups(kernel.form, u, orders, generators)


def of_family(groups: Groups, family: str) -> Groups:
    """A group is cyclic if its exponent is its order: if no prime divides that and every entry."""
    if family != "cyclic":
        return groups
    common = np.gcd.reduce(groups.generators, axis=(1, 2))
    return groups.take(np.gcd(common, groups.orders) == 1)

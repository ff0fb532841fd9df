"""The compiled screen as a supplier of witnesses to the checker."""

import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...checker.arithmetic.compiler import compiled
from ...checker.arithmetic.sines import Integers
from ...checker.sweep.blocks import Block
from ...checker.sweep.witnesses import MAX_WEIGHT
from ..exact.nearby.turns import float_sines

# How far under the best a witness must stay, in units of the most that rounding its weights can cost. Each margin
# leaves room for the next: what the search settles, the certificate can; what the certificate can, `verify` can.
SEARCH_MARGIN, CERTIFICATE_MARGIN = 5, 2
FINE_WEIGHT = 1 << 44
PILOT = 256
_LOCK = threading.Lock()


def _kernel() -> tuple[Any, Any]:
    """The maker of a block's arrays, and the compiled screen. Importing them loads Numba."""
    from . import kernel, lanes

    return kernel.workspace, compiled(kernel.screen, name="the screen", sources=[lanes], **kernel.OPTIONS)


@dataclass
class Screen:
    """Offers a witness for each candidate whose d^2 is clearly under `best`, and leaves the others open."""

    best: float = 0.0
    margin: int = 0
    rising: bool = False
    top_weight: int = MAX_WEIGHT

    def __call__(self, block: Block) -> tuple[Integers, Integers, Integers]:
        dim, count = block.shape.problem.dim, block.size
        if dim <= 3 or not count:  # Up to R^3 there are only a handful of candidates, however many the points.
            return np.zeros(count, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64)
        if self.rising and not self.best:  # In their own order the first candidates would each set a record.
            sample = np.random.default_rng(0).integers(count, size=min(count, PILOT))
            self._run(Block(block.shape, block.matrices[..., sample]))
        return self._run(block)

    def _run(self, block: Block) -> tuple[Integers, Integers, Integers]:
        points, dim, _ = block.shape.problem
        with _LOCK:
            (workspace, screen), sines = _kernel(), float_sines(points)
        work = workspace(np.ascontiguousarray(block.matrices), np.array(block.shape.radices), sines)
        typical, shrink = min(1.0, 32 / (dim // 2) * points ** (-2 / (dim // 2))), 1 - self.margin * dim / MAX_WEIGHT
        used, best = screen(work, float(self.best), typical, shrink, self.rising, self.top_weight)
        with _LOCK:
            self.best = max(self.best, best)
        return work.sizes, work.elements[:used], work.weights[:used]

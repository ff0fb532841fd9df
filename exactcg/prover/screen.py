"""The compiled screen as a supplier of witnesses to the checker."""

import logging
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..checker.sines import Integers
from ..checker.witnesses import MAX_WEIGHT, Block

# How far under the best a witness must stay, in units of the most that rounding its weights can cost. Each margin
# leaves room for the next: what the search settles, the certificate can; what the certificate can, `verify` can.
SEARCH_MARGIN, CERTIFICATE_MARGIN = 5, 2
FINE_WEIGHT = 1 << 44
PILOT = 256


@cache
def compiled_screen() -> Any:
    """The kernel, loaded from Numba's cache or compiled with a word of warning."""
    from numba.core import event

    from .kernel import screen

    class Announcer(event.Listener):
        def on_start(self, started: Any) -> None:
            if started.data["dispatcher"] is screen:
                logging.getLogger("exactcg").warning("Compiling the screen for this machine: a few seconds, once.")

        def on_end(self, ended: Any) -> None:
            """Nothing to add."""

    with event.install_listener("numba:compile", Announcer()):
        screen.compile(
            "(Array(int64, 3, 'C', True), int64[::1], float64[::1], float64, float64, float64, boolean, int64)"
        )
    return screen


@lru_cache(maxsize=2)
def float_sines(modulus: int) -> NDArray[np.float64]:
    steps = np.arange(modulus)
    return 4 * np.sin(np.minimum(steps, modulus - steps) * (np.pi / modulus)) ** 2


@dataclass
class Screen:
    """Offers a witness for each candidate whose d^2 is clearly under `best`, and leaves the others open."""

    best: float = 0.0
    margin: int = 0
    rising: bool = False
    top_weight: int = MAX_WEIGHT

    def __call__(self, block: Block) -> tuple[Integers, Integers, Integers]:
        (points, dim, _), count = block.shape.problem, block.matrices.shape[2]
        if dim <= 3 or not count:  # Up to R^3 there are three candidates at most, however many the points.
            return np.zeros(count, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64)
        if self.rising and not self.best:  # In their own order the first candidates would each set a record.
            self._run(
                Block(
                    block.shape, block.matrices[..., np.random.default_rng(0).integers(count, size=min(count, PILOT))]
                )
            )
        return self._run(block)

    def _run(self, block: Block) -> tuple[Integers, Integers, Integers]:
        (points, dim, _), matrices = block.shape.problem, np.ascontiguousarray(block.matrices).view()
        matrices.flags.writeable = False
        typical = min(1.0, 32 / (dim // 2) * points ** (-2 / (dim // 2)))
        shrink, radices = 1 - self.margin * dim / MAX_WEIGHT, np.array(block.shape.radices)
        *witnesses, best = compiled_screen()(
            matrices, radices, float_sines(points), self.best, typical, shrink, self.rising, self.top_weight
        )
        self.best = max(self.best, best)
        return witnesses[0], witnesses[1], witnesses[2]

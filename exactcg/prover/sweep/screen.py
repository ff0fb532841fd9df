"""The screen as a supplier of witnesses to the checker: compiled, or for a small problem plain."""

from dataclasses import dataclass
from functools import cache, lru_cache
from math import inf, sqrt
from typing import Any

import numpy as np

from ...checker.arithmetic.sines import MAX_TABLE, Integers
from ...checker.sweep.blocks import Block
from ...checker.sweep.candidates import Problem
from ...checker.sweep.witnesses import MAX_WEIGHT
from ..exact.nearby.turns import float_sines
from ..running.compiling import Patience, machine_code
from ..running.estimates import estimate_candidates
from ..running.turns import alone
from . import plain

# How far under the best a witness must stay, in units of the most that rounding its weights can cost. Each margin
# leaves room for the next: what the search settles, the certificate can; what the certificate can, `verify` can.
SEARCH_MARGIN, CERTIFICATE_MARGIN = 5, 2
FINE_WEIGHT = 1 << 44
HAIR = 1e-11
PILOT = 256
# Work of the plain screen: for one call, for a pass over the largest small problem, and in a second.
CALL_WORK, SMALL_WORK, WORK_A_SECOND = 100_000, 8_000_000, 250_000_000
_patience = Patience()


def case_level(problem: Problem, best: float) -> float:
    """The d^2 from which a group is listed as an exact case, if `best` is the optimum's.

    Up to 2^24 points the certificate is of version 1, so it lists all that the sweep's integer witnesses could not
    settle. Any proof can then check it.
    """
    if problem.points > MAX_TABLE:
        return best * (1 - HAIR)
    return (best - 2.0**-25 * sqrt(best) - 2.0**-33) * (1 - CERTIFICATE_MARGIN * problem.dim / MAX_WEIGHT)


def _plain_work(problem: Problem, candidates: int) -> int:
    return candidates * problem.dim * (problem.points + 16 * problem.dim)


@lru_cache(maxsize=64)
def is_small(problem: Problem) -> bool:
    """Whether the problem needs no compiler."""
    return _plain_work(problem, estimate_candidates(problem)) <= SMALL_WORK


@cache
def _kernel() -> tuple[Any, Any]:
    """The maker of a block's arrays, and the compiled screen. Importing them loads Numba."""
    with alone():
        from . import kernel

    return kernel.workspace, machine_code(kernel.screen, "the screen", error_model="numpy", allocates=False)


@dataclass
class Screen:
    """Offers a witness for each candidate whose d^2 is clearly under `best`, and leaves the others open.

    Threads share a screen with no lock. A rise of `best` that is lost comes back when its candidate is retried.
    """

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
        """The two screens may offer different witnesses. So where those shape a certificate, only size chooses."""
        problem = block.shape.problem
        shapes_a_certificate = self.margin == CERTIFICATE_MARGIN or self.top_weight == FINE_WEIGHT
        if shapes_a_certificate and is_small(problem):
            return self._plain(block)
        seconds = (CALL_WORK + _plain_work(problem, block.size)) / WORK_A_SECOND if is_small(problem) else inf
        return self._compiled(block) if _patience.compiles(_kernel, seconds) else self._plain(block)

    def _shrink(self, block: Block) -> float:
        return 1 - self.margin * block.shape.problem.dim / MAX_WEIGHT

    def _plain(self, block: Block) -> tuple[Integers, Integers, Integers]:
        witnesses, best = plain.screen(block, self.best, self._shrink(block), rising=self.rising, top=self.top_weight)
        self.best = max(self.best, best)
        return witnesses

    def _compiled(self, block: Block) -> tuple[Integers, Integers, Integers]:
        (points, dim, _), (workspace, screen) = block.shape.problem, _kernel()
        work = workspace(np.ascontiguousarray(block.matrices), np.array(block.shape.radices), float_sines(points))
        typical = min(1.0, 32 / (dim // 2) * points ** (-2 / (dim // 2)))
        used, best = screen(work, float(self.best), typical, self._shrink(block), self.rising, self.top_weight)
        self.best = max(self.best, best)
        return work.sizes, work.elements[:used], work.weights[:used]

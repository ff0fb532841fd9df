"""The proof by frames against the sweep: `make bench-frames`. docs/reference/performance.md gives the method."""

import resource
from functools import partial
from math import factorial
from time import perf_counter

import exactcg
from exactcg.checker.sweep.candidates import Problem, Split
from exactcg.checker.sweep.ledger import Ledger
from exactcg.groups import count_lattices
from exactcg.prover.running.passes import runner
from exactcg.prover.running.settings import Settings
from exactcg.prover.sweep.screen import SEARCH_MARGIN, Screen

from .frontier import apart, timed

CASES = [(10**9, 4), (10**12, 4), (10**6, 6), (10**6, 7), (10**4, 8)]
SAMPLE_SECONDS, LARGEST_SAMPLE = 5, 4 * 10**6


def classes(points: int, dim: int) -> int:
    """A lower bound on the sweep's candidates: the groups with the most planes, over their symmetries."""
    planes = dim // 2
    layered = count_lattices(points // 2, planes) * 2**planes if dim % 2 and points % 2 == 0 else 0
    return (count_lattices(points, planes) + layered) // (2 ** (planes - 1) * factorial(planes))


def by_frames(points: int, dim: int) -> tuple[float, int, int, float]:
    """The seconds, the frames of the last listing, the peak memory in MB, and d^2."""
    exactcg.search(10**5, 6)
    seconds, found = timed(partial(exactcg.search, points, dim, proof="frames"))
    return (
        seconds,
        found.candidates,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
        float(found.distance) ** 2,
    )


def sweep_rate(points: int, dim: int, best: float) -> float:
    """Candidates a second over the sweep's first blocks, on all cores, when it is told the optimum in advance."""
    exactcg.search(500, 6, proof="sweep")
    ledger = Ledger(Problem(points, dim, "all"), split=Split(dim % 2, dim % 2))
    steps = ledger.sweep(Screen(best, SEARCH_MARGIN), runner(Settings()))
    next(steps)  # The tables of sines are made by now.
    start, before = perf_counter(), ledger.candidates
    for _ in steps:
        if perf_counter() - start > SAMPLE_SECONDS:
            break
    return (ledger.candidates - before) / (perf_counter() - start)


def main() -> None:
    print("| case | certified in | frames | peak memory | the sweep's rate | the sweep, at least | ratio |")
    print("| --- " * 7 + "|")
    for points, dim in CASES:
        seconds, frames, peak, best = apart(by_frames, points, dim)
        sampled = min(points, LARGEST_SAMPLE)
        rate = apart(
            partial(sweep_rate, best=best if sampled == points else apart(by_frames, sampled, dim)[3]), sampled, dim
        )
        slow = (
            classes(points, dim) / rate * (points / sampled) ** 0.5
        )  # Only R^4 is scaled: there the rate falls as M^-0.5.
        cells = f"{seconds:.2f} s | {frames:,} | {peak} MB | {rate:.2g} a second | {slow:.2g} s"
        print(f"| R^{dim}, M = {points:,} | {cells} | {float(f'{slow / seconds:.2g}'):,.0f} |", flush=True)


if __name__ == "__main__":
    main()

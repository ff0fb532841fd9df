"""How the cost grows with M and n, beside the budget's estimate: `python -m benchmarks.growth`."""

from functools import partial

import exactcg
from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.running.estimates import FIXED_UNITS, UNITS_A_SECOND, estimate_candidates, sweep_work

from .frontier import timed

SIZES = {
    4: (10**4, 10**5, 4 * 10**6),
    5: (10**6,),
    6: (3000, 30000),
    7: (3000,),
    8: (250, 500),
    10: (100, 250),
    12: (16, 32),
}


def main() -> None:
    exactcg.search(500, 6)
    print("| n | M | candidates | estimated | classes that tie | seconds | estimated |\n" + "| --- " * 7 + "|")
    for dim, points in ((dim, points) for dim, sizes in SIZES.items() for points in sizes):
        problem, (seconds, found) = (
            Problem(points, dim, "all"),
            timed(partial(exactcg.search, points, dim, proof="sweep")),
        )
        counts = f"{found.candidates:,} | {estimate_candidates(problem):,} | {len(found.ties)}"
        expected = (sweep_work(problem) + FIXED_UNITS) / UNITS_A_SECOND
        print(f"| {dim} | {points:,} | {counts} | {seconds:.2f} | {expected:.2f} |", flush=True)


if __name__ == "__main__":
    main()

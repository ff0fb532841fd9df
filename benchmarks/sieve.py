"""The sieve beside the sweep: `make bench-sieve`, or `python -m benchmarks.sieve N,M ...` for other cases.

docs/reference/performance.md gives the method.
"""

import csv
import resource
import sys
from functools import partial
from math import inf
from pathlib import Path

import exactcg
from exactcg.checker.sweep.candidates import Problem
from exactcg.options import Proof
from exactcg.prover.running.budget import costs, duration
from exactcg.prover.running.estimates import UNITS_A_SECOND, sweep_work
from exactcg.prover.running.settings import Settings

from .frontier import apart, timed

REFERENCE = Path(__file__).parent.parent / "tests" / "data" / "sieve.csv"
SMALL = [(10, 250), (12, 64), (14, 48), (16, 30)]
LONGEST_SWEEP = 60


def search(points: int, dim: int, proof: Proof) -> tuple[float, int, int, float]:
    """The seconds, the candidates, the peak memory in MB, and the distance."""
    exactcg.search(64, 10, proof=proof)
    seconds, found = timed(partial(exactcg.search, points, dim, proof=proof, budget=inf))
    return seconds, found.candidates, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10, float(found.distance)


def main() -> None:
    with open(REFERENCE, encoding="utf-8") as file:
        known = {(int(row["dim"]), int(row["points"])): row for row in csv.DictReader(file)}
    cases = [tuple(map(int, case.split(","))) for case in sys.argv[1:]] or sorted([*SMALL, *known])
    print("| n | M | distance | certified in | estimated | sets | peak memory | the prototype | the sweep |")
    print("| --- " * 9 + "|")
    for dim, points in cases:
        problem, row = Problem(points, dim, "all"), known.get((dim, points))
        seconds, sets, peak, distance = apart(partial(search, proof="sieve"), points, dim)
        if row and abs(distance - float(row["distance"])) > 2e-6:
            raise SystemExit(f"{problem} gives {distance}, and the prototype {row['distance']}")
        expected = costs(problem, Settings(proof="sieve"))["sieve"] / UNITS_A_SECOND
        if (slow := sweep_work(problem) // UNITS_A_SECOND) < LONGEST_SWEEP:
            swept = f"{apart(partial(search, proof='sweep'), points, dim)[0]:.1f} s"
        else:
            swept = f"about {duration(slow)}"
        cells = f"{distance:.6f} | {seconds:.1f} s | {expected:.0f} s | {sets:,} | {peak} MB"
        print(f"| {dim} | {points:,} | {cells} | {row['seconds'] + ' s' if row else ''} | {swept} |", flush=True)


if __name__ == "__main__":
    main()

"""How good the heuristic's codes are (docs/reference/heuristic.md).

    python -m benchmarks.heuristic [floors] [atlas] [huge] [--jobs J] [--effort E]

Times are the process's CPU seconds, summed over its threads.
"""

import argparse
import csv
import time
from collections.abc import Callable
from math import inf
from pathlib import Path

import numpy as np

from exactcg.groups.group import Group
from exactcg.prover.bounds.upper_bound import bound_for
from exactcg.prover.code.evaluation import prove_code
from exactcg.prover.code.proved import ProvedCode
from exactcg.prover.heuristic.best import best_code
from exactcg.prover.heuristic.candidate import Bench
from exactcg.prover.running.settings import Settings, pose

ATLAS = Path(__file__).parent.parent / "proofs" / "data" / "atlas.csv"
# Dimension, points, and the distance that plain coordinate descent reached.
FLOORS = [
    (16, 1024, 1.009761203),
    (16, 65536, 0.658775322),
    (24, 4096, 1.030001343),
    (32, 16384, 1.033143148),
    (48, 4096, 1.190205825),
    (48, 524288, 0.998745150),
]
HUGE = [(8, "10**18"), (16, "2**40"), (16, "10**12+39"), (32, "2**64"), (48, "2**100")]
CONSECUTIVE_ROWS = 6378  # After these the atlas has only powers of 2 and of 10.
Solver = Callable[..., tuple[ProvedCode, float]]


def random_generators(points: int, dim: int, seconds: float) -> tuple[ProvedCode, int]:
    """The best of random cyclic groups, each at the radii of the heuristic's own LP, and how many were tried."""
    bench, tried = Bench(inf, np.random.default_rng(0), inf, inf), 0
    end = time.process_time() + seconds
    while time.process_time() < end:
        bench.offer(Group.of(points, [[1, *bench.random.integers(1, points, dim // 2 - 1).tolist()]]))
        tried += 1
    return prove_code(bench.found[-1].group), tried


def floors(solve: Solver) -> None:
    print("| n | M | floor | random generators | tried | heuristic | seconds |", "| --- " * 7 + "|", sep="\n")
    for dim, points, floor in FLOORS:
        code, seconds = solve(points, dim)
        chance, tried = random_generators(points, dim, seconds)
        distances = f"{floor:.4f} | {chance.decimal(4)} | {tried:,} | {code.decimal(4)}"
        print(f"| {dim} | {points:,} | {distances} | {seconds:.1f} |", flush=True)


def atlas(solve: Solver) -> None:
    """The search is told the optimum only so that it can stop there; that changes no step before it."""
    with ATLAS.open(encoding="utf-8") as file:
        rows = [row for row in list(csv.DictReader(file))[:CONSECUTIVE_ROWS] if int(row["dim"]) >= 9]
    misses, total = [], 0.0
    for row in rows:
        optimum = float(row["distance"])
        code, seconds = solve(int(row["points"]), int(row["dim"]), optimum - 1e-11)
        total += seconds
        if float(code.distance) < optimum - 1e-11:
            misses.append((1 - float(code.distance) / optimum, row["points"], row["dim"]))
    print(f"The optimum in {len(rows) - len(misses)} of {len(rows)} atlas rows, in {total:.0f} seconds.")
    for share, points, dim in sorted(misses, reverse=True):
        print(f"  {points} points in R^{dim}: short by {share:.3%}")


def huge(solve: Solver) -> None:
    print("| n | M | distance | bound | ratio | seconds |", "| --- " * 6 + "|", sep="\n")
    for dim, text in HUGE:
        power, _, extra = text.partition("+")
        base, exponent = map(int, power.split("**"))
        code, seconds = solve(base**exponent + int(extra or 0), dim)
        distance, bound = float(code.distance), float(bound_for(code).text)
        print(f"| {dim} | {text} | {distance:.6g} | {bound:.6g} | {distance / bound:.4f} | {seconds:.1f} |", flush=True)


def main() -> None:
    parts = {"floors": floors, "atlas": atlas, "huge": huge}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[], help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--effort", type=float, default=1.0)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)}")

    def solve(points: int, dim: int, enough: float = inf) -> tuple[ProvedCode, float]:
        start = time.process_time()
        code = best_code(pose(points, dim, "all"), Settings(jobs=arguments.jobs), arguments.effort, 0, enough)
        return code, time.process_time() - start

    best_code(pose(5000, 16, "all"), Settings(jobs=1), 0.02)  # Load the compiled loops.
    for name in arguments.parts or parts:
        parts[name](solve)


if __name__ == "__main__":
    main()

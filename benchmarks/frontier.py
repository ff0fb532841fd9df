"""Certified searches against `--method reference`: `make bench`. docs/reference/performance.md gives the method."""

import argparse
import random
import resource
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from math import factorial
from multiprocessing import get_context
from statistics import median
from time import perf_counter
from typing import Any
from unittest.mock import patch

import exactcg
from exactcg.checker.sweep import ledger
from exactcg.checker.sweep.blocks import Block, plan
from exactcg.checker.sweep.candidates import Problem
from exactcg.groups import count_lattices
from exactcg.groups.group import Group
from exactcg.prover import optimum
from exactcg.prover.code import proved
from exactcg.prover.sweep import reference, screen

# Points, dimension, and the distance from a separate search (tests/data/optima.csv) where there is one.
CASES = [
    (1000, 6, 0.39785458236),
    (1000, 8, 0.63321633311),
    (10**4, 6, 0.18802422028),
    (10**6, 4, 0.00477392247),
    (64, 12, None),
]
SAMPLE, SAMPLE_SECONDS, REPEATS = 300, 30, 3


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = perf_counter()
    value = work()
    return perf_counter() - start, value


def fast(points: int, dim: int) -> tuple[float, int, float, int]:
    """The median seconds, the candidates, the distance, and the peak memory in MB."""
    exactcg.search(500, 6)
    runs = [timed(lambda: exactcg.search(points, dim, proof="sweep")) for _ in range(REPEATS)]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    return median(seconds for seconds, _ in runs), runs[0][1].candidates, float(runs[0][1].distance), peak


def shares(points: int, dim: int) -> dict[str, float]:
    """Each stage's own share of a search on one thread."""
    exactcg.search(500, 6)
    spent: dict[str, float] = defaultdict(float)
    open_stages = ["listing"]

    def stage(name: str, owner: Any, attribute: str) -> Any:
        function = getattr(owner, attribute)

        def wrapper(*arguments: Any, **options: Any) -> Any:
            open_stages.append(name)
            seconds, value = timed(lambda: function(*arguments, **options))
            spent[open_stages.pop()] += seconds
            spent[open_stages[-1]] -= seconds
            return value

        return patch.object(owner, attribute, wrapper)

    with (
        stage("screen", screen.Screen, "__call__"),
        stage("integer check", ledger, "check_block"),
        stage("LP and exact", optimum, "settle"),
        stage("LP and exact", optimum, "state"),
        stage("exact check", optimum, "certified"),
        stage("mpmath", proved, "second_opinion"),
    ):
        total, _ = timed(lambda: exactcg.search(points, dim, jobs=1, proof="sweep"))
    spent["listing"] += total
    return {
        name: spent[name] / total
        for name in ("listing", "screen", "integer check", "LP and exact", "exact check", "mpmath")
    }


def baseline_in_full(points: int, dim: int) -> tuple[float, str]:
    exactcg.search(30, 4, method="reference")
    return timed(lambda: exactcg.search(points, dim, method="reference"))[0], "run in full"


def baseline_by_sample(points: int, dim: int) -> tuple[float, str]:
    """The mean time of random LPs, times a lower bound on the number that the reference solves."""
    chance, planes, problem = random.Random(0), dim // 2, Problem(points, dim, "all")
    blocks = [(shape, step, step()[0].shape[2]) for shape, step in plan(problem)]
    rotation_classes = count_lattices(points, planes) // (2 ** (planes - 1) * factorial(planes))
    programs = rotation_classes + sum(size for shape, _, size in blocks if shape.signs)
    reference.squared_distance(Group.of(128, [[1, 11]]))
    times: list[float] = []
    for shape, step, size in chance.choices(blocks, [size for _, _, size in blocks], k=SAMPLE):
        group = Group.of(points, Block(shape, step()[0]).generators(chance.randrange(size)), shape.signs)
        times.append(timed(lambda: reference.squared_distance(group))[0])  # noqa: B023
        if sum(times) > SAMPLE_SECONDS and len(times) >= 5:
            break
    mean = sum(times) / len(times)
    return mean * programs, f"extrapolated: {programs:,} LPs at {1000 * mean:,.1f} ms, from {len(times)}"


def apart(function: Callable[[int, int], Any], points: int, dim: int) -> Any:
    """Run in a process of its own, so that its memory and caches are its own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, points, dim).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="sample the first baseline too")
    quick, stages = parser.parse_args().quick, {}
    print("| case | certified in | candidates | a second | peak memory | baseline | ratio |\n" + "| --- " * 7 + "|")
    for number, (points, dim, known) in enumerate(CASES):
        name = f"R^{dim}, M = {points:,}"
        seconds, candidates, distance, peak = apart(fast, points, dim)
        if known and abs(distance - known) > 2e-10:
            raise SystemExit(f"{name}: the distance is {distance}, and the separate search found {known}")
        slow, how = apart(baseline_by_sample if quick or number else baseline_in_full, points, dim)
        stages[name] = apart(shares, points, dim)
        cells = f"{seconds:.2f} s | {candidates:,} | {candidates / seconds / 1e6:.1f} million | {peak} MB"
        print(f"| {name} | {cells} | {slow:,.0f} s ({how}) | {float(f'{slow / seconds:.2g}'):,.0f} |", flush=True)
    names = list(next(iter(stages.values())))
    print(f"\n| case | {' | '.join(names)} |\n" + "| --- " * (len(names) + 1) + "|")
    for name, parts in stages.items():
        print(f"| {name} | {' | '.join(f'{share:.0%}' for share in parts.values())} |")


if __name__ == "__main__":
    main()

"""What `identify` costs, as a command: `python -m benchmarks.identify`.

Each set is turned, shuffled and saved to eight places. A first run fills the compiled cache; the second is timed.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

import numpy as np

import exactcg
from exactcg.groups.group import Group
from exactcg.report.points import double_points

ANSWERS = {0: "a group code", 1: "none", 3: "undecided"}


def points_of(code: exactcg.Result) -> np.ndarray:
    group = Group.of(code.modulus, code.generators, code.signs)
    return np.vstack(list(double_points(group, [str(radius) for radius in code.radii])))


def cases() -> Iterator[tuple[str, np.ndarray]]:
    plain = points_of(exactcg.evaluate(10_000, [[1, 271, 1903, 4409]]))
    yield "10,000 points in R^8, a group code", plain
    yield "the same with one point moved", np.vstack([plain[0] + 1e-3 * np.eye(8)[1], plain[1:]])
    yield "10,000 points in R^8, the optimum", points_of(exactcg.search(10_000, 8))
    yield "100,000 points in R^4, the optimum", points_of(exactcg.search(100_000, 4))
    yield "the cube in R^12", np.array(list(product((1, -1), repeat=12))) / 12**0.5
    yield "the cross-polytope in R^64", np.vstack([np.eye(64), -np.eye(64)])
    doubled = np.array([v for v in product((0, 2, -2), repeat=8) if np.dot(v, v) == 8])
    halves = np.array([v for v in product((1, -1), repeat=8) if np.prod(v) > 0])
    yield "the 240 roots of E8", np.vstack([doubled, halves]) / 8**0.5


def timed(path: Path) -> tuple[str, float, int]:
    """The answer, the seconds, and the peak memory in MB."""
    start = monotonic()
    with open(path.with_suffix(".json"), "w+") as output:
        process = subprocess.Popen([sys.executable, "-m", "exactcg", "identify", path, "--json"], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        compared = "the optimum" if json.load(output)["optimum"]["proved"] else "an interval"
    return f"{ANSWERS[os.waitstatus_to_exitcode(status)]} | {compared}", monotonic() - start, usage.ru_maxrss >> 10


def save_cases(folder: str) -> dict[str, Path]:
    random, paths = np.random.default_rng(0), {}
    for number, (name, points) in enumerate(cases()):
        turn = np.linalg.qr(random.normal(size=(points.shape[1],) * 2))[0]
        paths[name] = Path(folder, f"{number}.txt")
        np.savetxt(paths[name], random.permutation(points @ turn), fmt="%.8f")
    return paths


def main() -> None:
    print("| points | answer | compared with | time | memory |\n" + "| --- " * 5 + "|")
    with TemporaryDirectory() as folder:
        with ProcessPoolExecutor(1) as apart:  # A child's peak memory is never below its parent's.
            paths = apart.submit(save_cases, folder).result()
        for name, path in paths.items():
            timed(path)
            answer, seconds, peak = timed(path)
            print(f"| {name} | {answer} | {seconds:.0f} s | {peak} MB |", flush=True)


if __name__ == "__main__":
    main()

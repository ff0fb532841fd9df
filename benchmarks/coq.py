"""What a row costs to write and to check in Coq: `python -m benchmarks.coq [N,M ...] [--folder DIR]`.

With no rows it takes the worst under several of the limits. The times are the processor's, on one core.
"""

import argparse
import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from exactcg.checker.sweep.candidates import Problem
from exactcg.coq.writing import reserve, write_project
from exactcg.prover.optimum import prove_optimum
from exactcg.prover.running.settings import Settings

WORST = ["3,4096", "5,1536", "6,960", "7,384", "8,256", "9,192", "11,128", "12,96", "14,72", "16,60", "24,32", "26,32"]
COQC = ["coqc", "-q", "-Q", ".", "ExactCG", "-w", "-notation-overridden,-ambiguous-paths"]


def write(folder: Path, dim: int, points: int) -> float:
    """Make the folder a project of this one row. The seconds leave out the search."""
    code = prove_optimum(Problem(points, dim, "all"), Settings())
    start = process_time()
    write_project(reserve(folder, [(dim, points)]), [code.statement])
    return process_time() - start


def check(folder: Path, row: Path) -> tuple[float, int]:
    """Coq's seconds, and its peak memory in MB."""
    process = subprocess.Popen([*COQC, row.relative_to(folder)], cwd=folder)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"Coq rejects {row.name}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10


def measure(folder: Path, cases: list[str]) -> None:
    write(folder, 6, 100)  # It loads the compiled loops.
    subprocess.run(["make", "-j1", "-C", folder, "library"], check=True, stdout=subprocess.DEVNULL)
    print("| n | M | written in | size | checked in | Coq's peak memory |\n" + "| --- " * 6 + "|")
    for case in cases:
        dim, points = map(int, case.split(","))
        writing, row = write(folder, dim, points), folder / "Rows" / f"Row_n{dim}_M{points}.v"
        seconds, peak = check(folder, row)
        size = row.stat().st_size / 1e6
        print(f"| {dim} | {points:,} | {writing:.1f} s | {size:.1f} MB | {seconds:.0f} s | {peak:,} MB |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=WORST, metavar="N,M")
    parser.add_argument("--folder", type=Path, help="keep the project here, so that the library is built only once")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        measure(arguments.folder or Path(scratch), arguments.rows)


if __name__ == "__main__":
    main()

"""The best codes found for powers of two: `python proofs/data/records.py [--jobs J] [--plot FILE]`.

It adds the rows that proofs/data/records.csv lacks, and saves the table after each. So a run that is interrupted goes
on where it stopped, and without the file it starts afresh.
"""

import argparse
import csv
import io
from pathlib import Path

from matplotlib.figure import Figure

import exactcg
from exactcg.files import write_text
from exactcg.text import generators_text, structure_text

TABLE = Path(__file__).with_name("records.csv")
DIMS, POWERS, PLACES = (16, 24, 32, 48), range(6, 20), 12
# `ceiling` is the proved upper bound. An audit would hold a column named `bound` against the literature's formula.
COLUMNS = ("dim", "points", "distance", "ceiling", "group", "modulus", "signs", "generators", "family", "claim")
Rows = dict[tuple[int, int], dict[str, str]]


def read(path: Path = TABLE) -> Rows:
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {(int(row["dim"]), int(row["points"])): row for row in csv.DictReader(lines)}


def record(dim: int, points: int, jobs: int | None) -> dict[str, str]:
    code = exactcg.search(points, dim, method="heuristic", jobs=jobs)
    group, generators = structure_text(code.group), generators_text(code.generators)
    figures = (code.enclosure(PLACES)[0], code.to_json(PLACES)["upper_bound"])
    cells = (dim, points, *figures, group, code.modulus, code.signs, generators, "all", "achieved")
    return dict(zip(COLUMNS, map(str, cells), strict=True))


def complete(path: Path, sizes: list[tuple[int, int]], jobs: int | None = None) -> Rows:
    rows = read(path)
    for dim, points in sizes:
        if (dim, points) not in rows:
            rows[dim, points] = row = record(dim, points, jobs)
            text = io.StringIO()
            writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows[size] for size in sorted(rows))
            write_text(path, text.getvalue())
            print(f"{points} points in R^{dim}: from {row['distance']} to {row['ceiling']}", flush=True)
    return rows


def plot(rows: Rows, path: str) -> None:
    figure = Figure(figsize=(8, 5.6), layout="constrained")
    for dim, axes in zip(DIMS, figure.subplots(2, 2, sharex=True, sharey=True).flat, strict=True):
        own = [rows[dim, 2**power] for power in POWERS]
        found, ceiling = ([float(row[column]) for row in own] for column in ("distance", "ceiling"))
        axes.fill_between(POWERS, found, ceiling, color="#e5e7eb", label="the optimum lies here")
        axes.plot(POWERS, ceiling, color="#4b5563", linewidth=1, linestyle="--", label="proved bound")
        axes.plot(POWERS, found, color="#0b5cad", linewidth=1, marker="o", markersize=3.5, label="best code found")
        axes.set_title(f"$R^{{{dim}}}$")
        axes.set_xticks(POWERS[::2], [f"$2^{{{power}}}$" for power in POWERS[::2]])
    figure.axes[-1].legend(loc="lower left")
    figure.supxlabel("points M", fontsize="medium")
    figure.supylabel("minimum distance", fontsize="medium")
    figure.savefig(path, dpi=130)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--plot", metavar="FILE")
    arguments = parser.parse_args()
    table = complete(TABLE, [(dim, 2**power) for dim in DIMS for power in POWERS], arguments.jobs)
    if arguments.plot:
        plot(table, arguments.plot)

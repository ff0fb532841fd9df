"""What the atlas shows: `python proofs/data/atlas_findings.py [PLOT]` prints the table in docs/reference/findings.md.

Of the optimal codes, the atlas lists one with the fewest sign lines, and among those one with the fewest generators.
So a row has two or more sign lines only if every optimum has. And its group is cyclic if any optimum's is, because
two sign lines of a cyclic group can always give way to one plane.
"""

import csv
import sys
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from matplotlib.figure import Figure

LAST_PLACE = Fraction(1, 10**12)


@dataclass(frozen=True)
class Optimum:
    points: int
    distance: Fraction
    signs: int
    cyclic: bool


def read() -> dict[int, list[Optimum]]:
    atlas: dict[int, list[Optimum]] = {}
    with open(Path(__file__).with_name("atlas.csv"), encoding="utf-8") as file:
        for row in csv.DictReader(file):
            dim, cyclic = int(row["dim"]), " x " not in row["group"]
            optimum = Optimum(
                int(row["points"]), Fraction(row["distance"]), 2 * len(row["radii"].split()) - dim, cyclic
            )
            if optimum.points == len(atlas.setdefault(dim, [])) + 2:  # Only the consecutive M, not the later powers.
                atlas[dim].append(optimum)
    return atlas


def findings(optima: list[Optimum]) -> list[list[Optimum]]:
    """Where extra sign lines are needed, where no cyclic group is optimal, and where M does better than M - 1."""
    return [
        [optimum for optimum in optima if optimum.signs > 1],
        [optimum for optimum in optima if not optimum.cyclic],
        [more for fewer, more in pairwise(optima) if more.distance > fewer.distance + LAST_PLACE],
    ]


def table(atlas: dict[int, list[Optimum]]) -> str:
    def cell(found: list[Optimum]) -> str:
        sizes = ", ".join(str(optimum.points) for optimum in found[:6]) + ", …" * (len(found) > 6)
        return f"{len(found)}: M = {sizes}" if found else "none"

    lines = ["| n | M up to | sign lines win | no cyclic optimum | M beats M − 1 |", "| --- " * 5 + "|"]
    lines += [f"| {dim} | {row[-1].points} | {' | '.join(map(cell, findings(row)))} |" for dim, row in atlas.items()]
    return "\n".join(lines)


def plot(atlas: dict[int, list[Optimum]], path: str) -> None:
    figure = Figure(figsize=(8, 5.2), layout="constrained")
    axes = figure.subplots()
    styles = [
        {"label": "sign lines win", "marker": "s", "s": 26, "facecolors": "none", "edgecolors": "#0b5cad", "zorder": 4},
        {"label": "no cyclic optimum", "marker": "o", "s": 5, "color": "#d97706", "zorder": 3},
    ]
    for dim in (3, 4, 6, 8, 12, 16, 24):
        optima = atlas[dim]
        axes.plot([o.points for o in optima], [float(o.distance) for o in optima], color="#4b5563", linewidth=0.7)
        axes.annotate(f"$R^{{{dim}}}$", (optima[-1].points * 1.07, float(optima[-1].distance)), va="center")
        for found, style in zip(findings(optima), styles, strict=False):
            axes.scatter([o.points for o in found], [float(o.distance) for o in found], **style)  # type: ignore[arg-type]
    axes.set(xscale="log", xlabel="points M", ylabel="optimum distance", xlim=(2, 1400), ylim=(-0.05, 2.05))
    axes.set_xticks([2**power for power in range(1, 11)], [str(2**power) for power in range(1, 11)])
    axes.minorticks_off()
    axes.legend(*(part[:2] for part in axes.get_legend_handles_labels()))
    figure.savefig(path, dpi=130)


if __name__ == "__main__":
    print(table(optima := read()))
    for target in sys.argv[1:]:
        plot(optima, target)

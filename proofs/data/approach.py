"""How fast the optimum approaches Hermite's bound: `python proofs/data/approach.py PLOT` draws it from the atlas."""

import csv
import sys
from pathlib import Path

from matplotlib.figure import Figure

from exactcg.prover.running.estimates import hermite_value


def gaps(dim: int) -> dict[int, float]:
    """By M, for the powers of 2 and of 10 from 64 on, the share of the bound that the optimum misses."""
    powers = {base**j for base in (2, 10) for j in range(42) if base**j >= 64}
    with open(Path(__file__).with_name("atlas.csv"), encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if int(row["dim"]) == dim and int(row["points"]) in powers]
    optima = {int(row["points"]): float(row["distance"]) for row in rows}
    return {m: 1 - distance / hermite_value(dim // 2, m >> dim % 2) ** 0.5 for m, distance in optima.items()}


def plot(path: str) -> None:
    figure = Figure(figsize=(8, 5.2), layout="constrained")
    axes = figure.subplots()
    for planes, colour in ((2, "#0b5cad"), (3, "#d97706"), (4, "#15803d")):
        for dim, face in ((2 * planes, colour), (2 * planes + 1, "none")):
            found = gaps(dim)
            axes.scatter([*found], [*found.values()], s=20, facecolors=face, edgecolors=colour, label=f"$R^{dim}$")
        ends = [64, max(gaps(2 * planes))]
        axes.plot(ends, [0.5 * m ** (-2 / (planes + 1)) for m in ends], "--", color=colour, linewidth=0.9)
    axes.set(xscale="log", yscale="log", xlabel="points M", ylabel="1 − optimum / bound")
    axes.legend()
    figure.savefig(path, dpi=130)


if __name__ == "__main__":
    plot(sys.argv[1])

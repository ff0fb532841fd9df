"""The tutorial's picture: `python docs/pictures/tutorial.py docs/pictures/tutorial.png`."""

import sys
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

import exactcg

BLUE, ORANGE, GREY = "#0b5cad", "#d97706", "#9ca3af"


def turns_of(code: exactcg.Result) -> NDArray[np.float64]:
    """One row for each point: how far each plane is turned, in whole circles from -1/2 to 1/2. Row 0 is the start."""
    multiples = np.array(list(product(range(code.modulus), repeat=len(code.generators))))
    turns = np.unique(multiples @ np.array(code.generators) % code.modulus, axis=0) / code.modulus
    return turns - np.round(turns)


def draw_points(axes: Axes, code: exactcg.Result, places: NDArray[np.float64], title: str) -> None:
    """Draw the points at these places, and join the initial vector to its nearest neighbours."""
    chords = 2 * np.array(code.radii, dtype=float) * np.sin(np.pi * turns_of(code))
    nearest = places[np.isclose(np.linalg.norm(chords, axis=1), float(code.distance))]
    for neighbour in nearest:
        axes.plot(*np.transpose([places[0], neighbour]), color=ORANGE, linewidth=2)
    axes.scatter(places[:, 0], places[:, 1], s=40, color=BLUE, zorder=3, clip_on=False)
    axes.scatter(nearest[:, 0], nearest[:, 1], s=40, color=ORANGE, zorder=4, label="its nearest neighbours")
    axes.scatter(places[0, 0], places[0, 1], s=170, color="black", marker="*", zorder=5, label="the initial vector")
    axes.set(title=f"{title}\nd = {code.decimal(3)}", aspect="equal")


def draw_polygon(axes: Axes, code: exactcg.Result, title: str) -> None:
    circle = np.linspace(0, 2 * np.pi, 200)
    axes.plot(np.cos(circle), np.sin(circle), color=GREY, linewidth=1)
    angles = 2 * np.pi * turns_of(code)
    draw_points(axes, code, np.hstack([np.cos(angles), np.sin(angles)]), title)
    axes.set_axis_off()


def draw_torus(axes: Axes, code: exactcg.Result, title: str) -> None:
    """The torus, cut open and laid flat: each side is as long as its circle."""
    width, height = sides = 2 * np.pi * np.array(code.radii, dtype=float)
    draw_points(axes, code, turns_of(code) * sides, title)
    axes.set(xlim=(-width / 2, width / 2), xlabel="angle in plane 1")
    axes.set(ylim=(-height / 2, height / 2), ylabel="angle in plane 2")
    axes.set_xticks([-width / 2, 0, width / 2], ["−180°", "0°", "180°"])
    axes.set_yticks([-height / 2, 0, height / 2], ["−180°", "0°", "180°"])


def plot(path: str) -> None:
    figure = Figure(figsize=(11, 4.7), layout="constrained")
    left, middle, right = figure.subplots(1, 3, width_ratios=[0.8, 1, 1.1])
    draw_polygon(left, exactcg.evaluate(25, [[1]]), "25 points in $R^2$")
    draw_torus(middle, exactcg.evaluate(25, [[1, 2]], "equal"), "In $R^4$: generator (1, 2), equal radii")
    draw_torus(right, exactcg.search(25, 4), "In $R^4$: the optimum, generator (1, 10)")
    figure.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=2, reverse=True, frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    plot(sys.argv[1])

"""The picture of a code on layers in R^4: its vectors of radii, and some of its tori unrolled. Run by `layer_plot`."""

import json
import sys
from math import ceil
from typing import Any

import matplotlib
import numpy as np
from flint import fmpz_mat
from matplotlib.figure import Figure

from ..checker.certificate.schema import Json
from ..checker.code.group import Lattice, diagonal
from ..groups.group import Group
from ..text import counted, structure_text
from .points import double_points

MOST_TORI, COLUMNS = 8, 4
WIDEST = 40  # In distances. Of a larger torus only the middle is drawn.
COLOURS = ("#0b5cad", "#b45309", "#0f766e", "#7e22ce", "#be185d", "#4d7c0f", "#0e7490", "#b91c1c")


def places_on(layer: Json, reach: float) -> np.ndarray:
    """The points of the unrolled torus, in arc length, that are within `reach` of the initial vector in each plane."""
    modulus, radii = layer["modulus"], np.array(layer["radii"], float)
    limits = np.minimum(modulus / 2, modulus * reach / (2 * np.pi * np.maximum(radii, 1e-300)))
    scales = [ceil(2**20 * modulus / limit) for limit in limits]
    reduced = (fmpz_mat(Lattice(modulus, layer["generators"]).basis) * fmpz_mat(diagonal(scales))).lll().tolist()
    basis = np.array([[int(entry) // scale for entry, scale in zip(row, scales, strict=True)] for row in reduced])
    bounds = np.ceil(limits @ np.abs(np.linalg.inv(basis))).astype(int)
    grid = np.stack(np.meshgrid(*(np.arange(-bound, bound + 1) for bound in bounds)), axis=2).reshape(-1, 2)
    steps = grid @ basis
    return 2 * np.pi * radii * steps[((-limits < steps) & (steps <= limits)).all(axis=1)] / modulus


def on_two_planes(layer: Json, signs: int) -> Json:
    """A layer with sign lines is small, and lies on a torus of two planes too. This has its radii and `places`."""
    blocks = double_points(Group.of(layer["modulus"], layer["generators"], signs), layer["radii"])
    points = np.concatenate(list(blocks)).view(complex)
    return layer | {"radii": np.abs(points[0]), "places": np.abs(points) * np.angle(points)}


def _draw_radii(axes: Any, layers: list[Json], colours: dict[int, str]) -> None:
    arc = np.linspace(0, np.pi / 2, 200)
    axes.plot(np.cos(arc), np.sin(arc), color="#d1d5db", linewidth=1)
    radii = np.array([layer["radii"] for layer in layers], float)
    axes.plot(*radii.T, "o", color="#6b7280", markersize=min(5, max(1, 150 / len(layers))), clip_on=False)
    for place, colour in colours.items():
        axes.plot(*radii[place], "o", color=colour, markersize=8, clip_on=False)
        earlier = sum(np.allclose(radii[other], radii[place]) for other in colours if other < place)
        axes.annotate(str(place + 1), (1.08 + 0.05 * earlier) * radii[place], color=colour, ha="center", va="center")
    axes.set(xlim=(-0.05, 1.15), ylim=(-0.05, 1.15), aspect="equal", title="The radii of the tori")
    axes.set(xlabel="radius in the first plane", ylabel="radius in the second plane")
    axes.spines[["top", "right"]].set_visible(False)


def _draw_torus(axes: Any, layer: Json, number: int, colour: str, reach: float, distance: float) -> None:
    sides = np.pi * np.array(layer["radii"], float)
    axes.fill(sides[0] * np.array([-1, 1, 1, -1]), sides[1] * np.array([-1, -1, 1, 1]), color=colour, alpha=0.1)
    places = layer["places"] if "places" in layer else places_on(layer, reach)
    axes.plot(*places.T, "o", color=colour, markersize=min(6, 45 * distance / reach), mew=0)
    axes.set(xlim=(-1.04 * reach, 1.04 * reach), ylim=(-1.04 * reach, 1.04 * reach), aspect="equal")
    axes.set_title(f"layer {number}: {layer['points']:,} points\n{structure_text(layer['group'])}", fontsize=9)
    axes.tick_params(labelsize=8)


def figure_of(code: Json, distance_text: str) -> Figure:
    layers = [on_two_planes(layer, code["signs"]) if code["signs"] else layer for layer in code["layers"]]
    distance = float(code["distance"])
    shown = np.linspace(0, len(layers) - 1, min(MOST_TORI, len(layers))).round().astype(int).tolist()
    colours = dict(zip(shown, COLOURS, strict=False))
    rows = ceil(len(shown) / COLUMNS)
    columns = ceil(len(shown) / rows)
    figure = Figure(figsize=(4.2 + 2.4 * columns, max(4.4, 0.7 + 2.7 * rows)), layout="constrained")
    halves = figure.add_gridspec(1, 2, width_ratios=[4.2, 2.4 * columns])
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    _draw_radii(left.subplots(), layers, colours)

    reach = min(np.pi, WIDEST * distance / 2)
    for cell, (place, colour) in enumerate(colours.items(), 1):
        _draw_torus(right.add_subplot(rows, columns, cell), layers[place], place + 1, colour, reach, distance)
    caption = "Each torus unrolled, in arc length;\nopposite sides are joined"
    right.supxlabel(caption if reach == np.pi else "The middle of each torus unrolled, in arc length", fontsize=10)
    count = counted(len(layers), "layer")
    figure.suptitle(f"{code['points']:,} points in $R^4$ at distance {distance_text}, on {count}")
    return figure


def main() -> None:
    """Read a code, its distance and a format as JSON, and write the picture."""
    matplotlib.rcdefaults()
    matplotlib.rcParams["svg.hashsalt"] = "exactcg"
    code, distance, ending = json.load(sys.stdin)
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(ending)
    figure_of(code, distance).savefig(sys.stdout.buffer, format=ending, dpi=130, metadata=undated)


if __name__ == "__main__":
    main()

"""Drawing the plots. This runs as a process of its own (see `plots`), so Matplotlib's settings are its own."""

import base64
import io
import json
import sys
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..checker.code.near import listing
from ..claims.verdicts import CERTIFIED, REFUTED, Check, Row
from ..groups.bound import torus_bound
from ..groups.group import Group
from ..text import generators_text
from .plots import Picture

COLOURS = ("#0b5cad", "#b45309", "#0f766e", "#7e22ce", "#4b5563", "#be185d")
MOST_ON_A_TORUS = 2000


def _picture(figure: Figure, caption: str) -> Picture:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return Picture(f"data:image/svg+xml;base64,{base64.b64encode(buffer.getvalue()).decode()}", caption)


def _height(row: Row) -> float:
    """The distance of the row's code, or the bound where it has none."""
    return float(row.code["distance"] if row.code else (row.interval or {})["high"])


def _draw_intervals(axes: Any, rows: Sequence[Row], colour: str) -> None:
    for row in rows:
        if row.interval:
            high, place = float(row.interval["high"]), float(row.points)
            axes.plot([place] * 2, [float(row.interval["low"] or high), high], color=colour, linewidth=1.2)
            axes.plot(place, high, marker=7, color=colour, markersize=6)  # A wedge that points down at the bound.


def _distances(rows: Sequence[Row]) -> Picture | None:
    known = [row for row in rows if (row.code or row.interval) and row.points < 10**100]
    if not known:
        return None
    figure, dims = Figure(figsize=(4.8, 3.9), layout="constrained"), sorted({row.dim for row in known})
    known = [row for row in known if row.dim in dims[: len(COLOURS)]]
    axes = figure.subplots()
    for dim, colour in zip(dims, COLOURS, strict=False):
        own = [row for row in known if row.dim == dim]
        codes = [row for row in own if row.code]
        marks: dict[str, Any] = {"color": colour, "markersize": 4 if len(codes) < 100 else 1.5}
        axes.plot([float(row.points) for row in codes], [*map(_height, codes)], "o", label=f"$R^{{{dim}}}$", **marks)
        _draw_intervals(axes, own, colour)
        if searched := [float(row.points) for row in own if not row.interval]:
            sizes = np.geomspace(max(2, min(searched) / 1.1), max(searched) * 1.1, 60)
            bounds = [(float(m), float(ball)) for m in sorted({*map(round, sizes)}) if (ball := torus_bound(m, dim))]
            axes.plot([m for m, _ in bounds], [bound for _, bound in bounds], "--", color=colour, linewidth=1)
    caption = "The proved distance of each row's code."
    if not all(row.interval for row in known):
        axes.plot([], [], "--", color="black", linewidth=1, label="literature")
        caption += " The dashed line is the literature's bound."
    if any(row.interval for row in known):
        axes.plot([], [], marker=7, linestyle="", color="black", label="proved bound")
        caption += " Past the budget, the optimum lies on the bar from the best code found up to the proved bound."
    if refuted := [(float(row.points), _height(row)) for row in known if row.verdict == REFUTED]:
        axes.plot(*zip(*refuted, strict=True), "x", color="#b91c1c", markersize=9, label="refuted row")
    axes.set(xscale="log", xlabel="points M", ylabel="minimum distance", ylim=(0, None))
    if (span := np.divide(*axes.get_xlim()[::-1])) < 1e4:
        axes.xaxis.set(
            major_locator=LogLocator(subs=(1, 2, 5) if span < 300 else (1,)), minor_formatter=NullFormatter()
        )
        axes.xaxis.set_major_formatter(FuncFormatter(lambda m, _: f"{m:g}"))
    axes.grid(color="#e5e7eb")
    figure.legend(loc="outside upper center", ncols=4, fontsize=9, frameon=False)
    cut = f" Only the lowest {len(COLOURS)} dimensions are drawn." * (len(dims) > len(COLOURS))
    return _picture(figure, caption + cut)


def _torus(rows: Sequence[Row]) -> Picture | None:
    drawable = [
        (row, code)
        for row in rows
        if (code := row.code) and row.dim == 4 and not code["signs"] and row.points <= MOST_ON_A_TORUS
        if min(map(float, code["radii"])) > 0.1
    ]
    if not drawable:
        return None
    row, code = min(drawable, key=lambda pair: (pair[0].verdict != CERTIFIED, abs(pair[0].points - 100)))
    exponent, elements = next(listing(Group.of(code["modulus"], code["generators"]).lattice))
    radii = np.array([float(radius) for radius in code["radii"]])
    turns = (elements / exponent + 0.5) % 1 - 0.5
    places, sides = 2 * np.pi * radii * turns, np.pi * radii
    nearest = places[np.isclose(4 * np.sin(np.pi * turns) ** 2 @ radii**2, float(code["distance"]) ** 2)]
    figure = Figure(figsize=(4.8, 3.9), layout="constrained")
    axes = figure.subplots()
    for x, y in nearest:
        axes.plot([0, x], [0, y], color=COLOURS[1], linewidth=1.5)
    axes.plot(
        *np.vstack([places, [0, 0]]).T, "o", color=COLOURS[0], markersize=min(5, 50 / row.points**0.5), clip_on=False
    )
    axes.set(xlim=(-sides[0], sides[0]), ylim=(-sides[1], sides[1]), aspect="equal")
    axes.set(xlabel="arc length in the first plane", ylabel="arc length in the second plane")
    caption = f"The code with {row.title} generated by {generators_text(code['generators'])}, on its flat torus"
    return _picture(
        figure, f"{caption} (opposite sides are joined). Lines lead from one point to its nearest neighbours."
    )


def main() -> None:
    """Read rows as JSON, and write the pictures as JSON."""
    matplotlib.rcdefaults()
    matplotlib.rcParams["svg.hashsalt"] = "exactcg"
    rows = [
        Row("", points, dim, family, "", [Check("", verdict, "", "")], code=code, interval=interval)
        for points, dim, family, verdict, code, interval in json.load(sys.stdin)
    ]
    json.dump([vars(picture) for picture in (_distances(rows), _torus(rows)) if picture], sys.stdout)


if __name__ == "__main__":
    main()

"""`exactcg layers`."""

import os
from argparse import ArgumentParser, Namespace
from textwrap import shorten
from typing import Any

import exactcg

from ...checker.errors import InputError
from ...text import generators_text, printable, structure_text
from .. import terminal
from ..code_text import short
from ..flags import add_json, add_running, check_output, running, whole_number
from ..outcomes import PROVED
from . import Outcome

PURPOSE = "fit many points at a given distance, on layers of flat tori"
LAYERS_SHOWN, WIDEST_CELL, CUT_CELL = 20, 100, 48


def add_flags(command: ArgumentParser) -> None:
    command.add_argument("--distance", required=True, metavar="D", help="an exact number: 0.1, 1/3, 'sqrt(2)'")
    command.add_argument("-n", "--dim", type=whole_number, required=True, metavar="N", help="the dimension")
    command.add_argument("--certificate", metavar="FILE", help="write the certificate here")
    command.add_argument("--plot", metavar="FILE", help="draw the layers of a code in R^4: .png, .svg or .pdf")
    add_running(command, cluster=False)
    add_json(command)


def run(options: Namespace) -> Outcome:
    from ...prover.running.distance import Distance

    check_output(options.certificate)
    if options.plot is not None:
        from ...report.layer_plot import check_plot, write_plot

        check_plot(options.plot, options.dim)
        check_output(options.plot)
        if options.certificate and os.path.realpath(options.plot) == os.path.realpath(options.certificate):
            raise InputError(f"cannot write both the plot and the certificate to {options.plot}")
    code = exactcg.layers(options.distance, options.dim, **running(options))
    if options.certificate:
        code.save(options.certificate)
    document, distance = code.to_json(), Distance(code.squared_distance)
    if options.plot is not None:
        write_plot(document, distance.short, options.plot)
    files = {"certificate": options.certificate, "plot": options.plot}
    return PROVED, document if options.json else layers_text(document, distance.text, files)


def layers_text(document: dict[str, Any], distance: str, files: dict[str, str | None]) -> str:
    layers = document["layers"]
    construction = f"{len(layers)} orbits, one on each flat torus; such a union is in general no group code"
    if len(layers) == 1:
        construction = "one orbit on a flat torus (a union of several is in general no group code)"
    signs = document["signs"]
    facts = {
        "distance": f"at least {distance}, proved",
        "layers": construction,
        "sign lines": signs and f"{signs}, at the end of each list of radii and of each generator",
        "method": document["method"],
        **files,
    }
    lines = [f"{document['points']} points in R^{document['dim']}: REACHED, not proved optimal"]
    lines += [f"  {name:<16}{printable(fact)}" for name, fact in facts.items() if fact]
    rows = [
        [
            str(number),
            str(layer["points"]),
            structure_text(layer["group"]),
            f"{generators_text(layer['generators'])} mod {layer['modulus']}",
            short(layer["radii"]),
        ]
        for number, layer in enumerate(layers[:LAYERS_SHOWN], 1)
    ]
    is_cut = any(len(cell) > WIDEST_CELL for row in rows for cell in row[2:])
    if is_cut:
        rows = [[*row[:2], *(shorten(cell, CUT_CELL, placeholder=" ...") for cell in row[2:])] for row in rows]
    rest = f"... and {len(layers) - LAYERS_SHOWN} more (see --json)\n" * (len(layers) > LAYERS_SHOWN)
    rest = rest or "Long entries are cut short (see --json).\n" * is_cut
    return "\n".join(lines) + "\n\n" + terminal.grid(["layer", "points", "group", "generators", "radii"], rows) + rest

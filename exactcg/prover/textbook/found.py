"""The codes that the heuristic takes long to find. `proofs/data/found.py` makes their table."""

import csv
from functools import cache, partial
from pathlib import Path

from ...groups.group import Group
from .design import Built, Design

TABLE = Path(__file__).with_name("found.csv")


def _built(row: dict[str, str]) -> Built:
    generators = [map(int, generator.split()) for generator in row["generators"].split(";")]
    return Built(Group.of(int(row["modulus"]), generators, int(row["signs"])), None)


def design_in(row: dict[str, str]) -> Design:
    families = ("all", *["rotation"] * (row["signs"] == "0"), *["cyclic"] * (";" not in row["generators"]))
    return Design(
        int(row["points"]),
        int(row["dim"]),
        float(row["squared_distance"]),
        families,
        partial(_built, row),
        is_at_best=True,
    )


@cache
def found_designs() -> list[Design]:
    with TABLE.open(encoding="utf-8") as file:
        return [design_in(row) for row in csv.DictReader(file)]

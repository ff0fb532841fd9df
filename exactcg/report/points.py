"""Exporting a certified code: its points, or its generator matrices."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ..checker.arithmetic.reals import Reals
from ..checker.certificate.schema import Json
from ..checker.code.near import listing
from ..checker.code.records import Number
from ..checker.errors import InputError
from ..files import PathLike, replacing
from ..groups.group import Group
from ..prover.exact.certificates import radius_balls
from ..prover.exact.recheck import blocks, context

MAX_NUMBERS, MAX_DIGITS = 1 << 26, 48
FIGURES = MAX_DIGITS + 20
ENDINGS = {"points": (".csv", ".npy", ".txt"), "coordinates": (".txt",), "matrices": (".csv", ".json", ".npy", ".txt")}


def check_export(path: PathLike, layout: str, digits: int | None) -> None:
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS[layout]:
        raise InputError(f"cannot write {layout} to {path}: end its name with {', '.join(ENDINGS[layout])}")
    if digits is not None and (ending == ".npy" or not 1 <= digits <= MAX_DIGITS):
        raise InputError(f"--digits goes from 1 to {MAX_DIGITS}, and is for text: a .npy file holds doubles")


def _radii(modulus: int, squared_radii: list[Number]) -> list[str]:
    """From the proof's exact numbers, to more figures than are written. The statement's radii may have only 30."""
    balls = radius_balls(Reals(modulus), squared_radii, FIGURES)
    return [ball.mid().str(FIGURES, radius=False) for ball in balls]


def _orbits(statement: Json, proof: Json) -> list[tuple[Group, list[str]]]:
    if statement["kind"] == "layers":
        codes, squares = statement["layers"], proof["squared_radii"]
    else:
        codes, squares = [statement], [proof["codes"][0]["squared_radii"]]
    return [
        (Group.of(code["modulus"], code["generators"], statement.get("signs", 0)), _radii(code["modulus"], y))
        for code, y in zip(codes, squares, strict=True)
    ]


def _elements(group: Group) -> Iterator[tuple[int, np.ndarray]]:
    return chain([(1, np.zeros((1, group.length), np.int64))], listing(group.lattice))


def double_points(group: Group, radii: list[str]) -> Iterator[np.ndarray]:
    """The orbit, in blocks of rows."""
    lengths = np.array([float(radius) for radius in radii])
    for exponent, b in _elements(group):
        angles = 2 * np.pi * (b - exponent * (2 * b > exponent)) / exponent
        cos, sin = (
            np.where(4 * b % (2 * exponent) == exponent, 0, np.cos(angles)),
            np.where(2 * b % exponent, np.sin(angles), 0),
        )
        planes = np.stack([lengths * cos, lengths * sin], axis=2)[:, : group.planes].reshape(len(b), -1)
        yield np.hstack([planes, (lengths * cos)[:, group.planes :]]) + 0.0


def _text(number: Any, digits: int | None) -> str:
    if digits is None:
        return repr(float(number) if abs(number) > 1e-55 else 0.0)
    units = int(context(digits + 20).nint(number * 10**digits))
    return f"{'-' * (units < 0)}{abs(units) // 10**digits}.{abs(units) % 10**digits:0{digits}}"


def _point_rows(group: Group, radii: list[str], digits: int | None) -> Iterator[Iterable[str]]:
    if digits is None:
        return (map(repr, row) for block in double_points(group, radii) for row in block.tolist())
    mp = context(digits + 20)

    @lru_cache(maxsize=1 << 16)
    def coordinate(j: int, b: int, exponent: int) -> list[str]:
        point = mp.mpf(radii[j]) * mp.expjpi(mp.mpf(2 * b) / exponent)
        return [_text(part, digits) for part in ((point.real, point.imag) if j < group.planes else (point.real,))]

    rows = ((exponent, row) for exponent, block in _elements(group) for row in block.tolist())
    return ([text for j, b in enumerate(row) for text in coordinate(j, b, exponent)] for exponent, row in rows)


def _matrices(group: Group, digits: int | None) -> list[list[list[str]]]:
    def full(start: int, entries: list[Any]) -> list[str]:
        return [_text(entry, digits) for entry in [0] * start + entries + [0] * (group.dim - start - len(entries))]

    return [[full(*row) for row in blocks(context(FIGURES), group, g)] for g in group.generators]


def export(statement: Json, proof: Json, path: PathLike, layout: str = "points", digits: int | None = None) -> None:
    """Write the code of a verified certificate. The first point is the initial vector; layers follow one another."""
    check_export(path, layout, digits)
    orbits = _orbits(statement, proof)
    group, has_layers = orbits[0][0], "layers" in statement
    ending, shape = Path(path).suffix.lower(), (statement["points"], statement["dim"])
    separator = "," if ending == ".csv" else " " if layout != "coordinates" else "\n"
    by_layer = "line 1 of the certificate has the generators and radii of each layer"
    if layout == "matrices" and has_layers:
        raise InputError(f"a code on layers has no one group whose matrices could be written; {by_layer}")
    if layout != "matrices" and shape[0] * shape[1] > MAX_NUMBERS:
        advice = by_layer if has_layers else "export --layout matrices instead"
        raise InputError(f"{shape[0]} points in R^{shape[1]} are too many to list; {advice}")
    with replacing(path) as file:
        if layout == "matrices" and ending == ".npy":
            np.save(file, np.array(_matrices(group, None), float))
        elif layout == "matrices" and ending == ".json":
            file.write(json.dumps(_matrices(group, digits)).replace('"', "").encode() + b"\n")
        elif layout == "matrices":
            texts = ("".join(f"{separator.join(row)}\n" for row in matrix) for matrix in _matrices(group, digits))
            file.write("\n".join(texts).encode())
        elif ending == ".npy":
            np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": shape})
            file.writelines(block.astype("<f8").tobytes() for orbit in orbits for block in double_points(*orbit))
        else:
            rows = (row for orbit in orbits for row in _point_rows(*orbit, digits))
            file.writelines(f"{separator.join(row)}\n".encode() for row in rows)

"""A proved code on layers of flat tori, as the library hands it to its caller."""

import copy
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import isqrt
from typing import Any

import mpmath

from ...checker.arithmetic.reals import Reals
from ...checker.certificate.reader import MAX_LINE, Certificate
from ...checker.certificate.schema import Json
from ...checker.code.group import Lattice
from ...checker.code.records import FORMAT
from ...checker.errors import BudgetError
from ...checker.theorem import check
from ...files import PathLike, replacing
from ..exact import certificates, decimals
from ..running.distance import Distance
from .proposal import Proposal
from .recheck import recheck_layers


def _number(text: str) -> Any:
    return mpmath.mpf(text, dps=len(text) + 5)


def _places(distance: Distance) -> int:
    """Fifty, and one more for each zero that leads the distance."""
    return certificates.DIGITS + len(str(isqrt(int(1 / distance.square)))) - 1


def _decimal(distance: Distance) -> str:
    """The distance itself if it is a decimal, and else rounded down."""
    if distance.text.replace(".", "").isdigit():
        return distance.text
    places = _places(distance)
    return decimals.text(isqrt(int(distance.square * 100**places)), places)


@dataclass(frozen=True)
class Layer:
    """One orbit of a group of plane rotations. Its initial vector is (r_1, 0, r_2, 0, ...), for these radii."""

    points: int
    group: list[int]
    modulus: int
    generators: list[list[int]]
    radii: list[Any] = field(repr=False)


class LayeredCode:
    """A union of orbits whose certificate the checker has accepted. `layers` makes these (docs/reference/api.md)."""

    def __init__(self, statement: Json, proof: Json, theorem: str, method: str) -> None:
        self._statement, self._proof = statement, proof
        self._distance = Distance(Fraction(*statement["squared_distance"]))
        self.theorem, self.method = theorem, method
        self.points: int = statement["points"]
        self.dim: int = statement["dim"]
        self.squared_distance = self._distance.square
        self.distance = _number(_decimal(self._distance))
        self.layers = [
            Layer(**(layer | {"radii": [_number(radius) for radius in layer["radii"]]}))
            for layer in copy.deepcopy(statement["layers"])
        ]

    def __repr__(self) -> str:
        layers = f"{len(self.layers)} layer{'s' * (len(self.layers) > 1)}"
        return f"<LayeredCode: {self.points} points in R^{self.dim} on {layers}, distance {self._distance.short}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._statement, self._proof, self.theorem, self.method)

    def to_json(self) -> Json:
        """What `--json` prints. Decimals are strings."""
        return {
            "points": self.points,
            "dim": self.dim,
            "claim": "achieved",
            "distance": _decimal(self._distance),
            "squared_distance": str(self.squared_distance),
            "method": self.method,
            "theorem": self.theorem,
            "layers": copy.deepcopy(self._statement["layers"]),
        }

    def save(self, path: PathLike) -> None:
        """Write the certificate."""
        with replacing(path) as file:
            file.write(certificates.head(self._statement, self._proof) + certificates.END)


def _stated(layer: Proposal, places: int) -> Json:
    group = Lattice(layer.modulus, layer.generators)
    return {
        "points": group.order,
        "group": group.invariants(),
        "modulus": layer.modulus,
        "generators": layer.generators,
        "radii": certificates.radii_text(Reals(layer.modulus), {"squared_radii": layer.squared_radii}, places),
    }


def certified_layers(layers: Sequence[Proposal], distance: Distance, method: str) -> LayeredCode:
    """The only way from a proposal to a `LayeredCode`: written out, read back, checked, and measured in mpmath.

    Raises `ProofError` if the proposal is wrong.
    """
    stated = [_stated(layer, _places(distance)) for layer in layers]
    statement = {
        "format": FORMAT,
        "version": 2,
        "kind": "layers",
        "points": sum(layer["points"] for layer in stated),
        "dim": 2 * len(layers[0].squared_radii),
        "squared_distance": distance.pair,
        "layers": stated,
    }
    text = certificates.head(statement, {"squared_radii": [layer.squared_radii for layer in layers]})
    if len(text) > MAX_LINE:
        raise BudgetError(f"the layers take more than the {MAX_LINE >> 20} MB that a certificate can hold")
    certificate = Certificate(io.BytesIO(text + certificates.END))
    theorem = check(certificate).sentence
    recheck_layers(stated, distance.square)
    return LayeredCode(certificate.statement_json, certificate.proof_json, theorem, method)

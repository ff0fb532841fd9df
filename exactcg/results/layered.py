"""A proved code on layers of flat tori, as the library hands it to its caller."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

import mpmath

from ..checker.certificate.schema import Json
from ..files import PathLike
from ..prover import saving
from ..prover.layers.proved import ProvedLayers
from .documents import layers_document
from .numbers import number


@dataclass(frozen=True)
class Layer:
    """One orbit of a group. Its initial vector has r_j, 0 in each plane, and then r_j on each of `signs` lines."""

    points: int
    group: list[int]
    modulus: int
    generators: list[list[int]]
    radii: list[mpmath.mpf] = field(repr=False)
    signs: int = 0


class LayeredCode:
    """A union of orbits whose certificate the checker has accepted. `layers` makes these (docs/reference/api.md)."""

    points: int
    dim: int
    signs: int
    distance: mpmath.mpf
    squared_distance: Fraction
    layers: list[Layer]
    method: str
    theorem: str

    def __init__(self, statement: Json, proof: Json, theorem: str, method: str) -> None:
        """These arguments are all that a pickle holds, so they stay as they are."""
        self._code = code = ProvedLayers(statement, proof, theorem, method)
        self.points, self.dim, self.signs = code.points, code.dim, code.signs
        self.distance, self.squared_distance = number(code.decimal), code.distance.square
        radius = cache(number)  # Most layers of a large code are copies.
        self.layers = [
            Layer(**(layer | {"radii": list(map(radius, layer["radii"]))}), signs=code.signs)
            for layer in layers_document(code)["layers"]
        ]
        self.method, self.theorem = method, theorem

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        code = self._code
        return type(self), (code.statement, code.proof, code.theorem, code.method)

    def __repr__(self) -> str:
        layers = f"{len(self.layers)} layer{'s' * (len(self.layers) > 1)}"
        return f"<LayeredCode: {self.points} points in R^{self.dim} on {layers}, distance {self._code.distance.short}>"

    def to_json(self) -> Json:
        """What `--json` prints. Decimals are strings."""
        return layers_document(self._code)

    def save(self, path: PathLike) -> None:
        """Write the certificate."""
        saving.save(self._code, path)

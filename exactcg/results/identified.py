"""What was proved of given points, as the library hands it to its caller."""

from copy import deepcopy

import mpmath

from ..checker.certificate.schema import Json
from ..checker.errors import InputError
from ..files import PathLike
from ..text import structure_text
from .numbers import number
from .result import Result


class Identification:
    """`identify` makes these (docs/reference/api.md). What is said of a code is None unless the points are one."""

    points: int
    dim: int
    is_group_code: bool | None
    """None where the precision or the budget leaves it open."""
    reason: str
    tolerance: float
    distance: mpmath.mpf
    """Of the points as they were given, each scaled to unit length."""
    code: Result | None
    group: list[int] | None
    modulus: int | None
    generators: list[list[int]] | None
    signs: int | None
    radii: list[mpmath.mpf] | None
    deviation: float | None
    """A proved bound on how far any point is from its own in a turned copy of `code`."""
    optimal: bool | None
    """Whether `code` is an optimum; None also where that is left open."""
    best: Result | None
    """The optimum of this size; or, past the budget, the best code found, with a bound above it."""

    def __init__(self, document: Json, code: Result | None, best: Result | None) -> None:
        """These arguments are all that a pickle holds, so they stay as they are."""
        self._document, self.code, self.best = document, code, best
        self.points, self.dim = document["points"], document["dim"]
        self.is_group_code, self.reason = document["is_group_code"], document["reason"]
        self.tolerance, self.distance = document["tolerance"], number(document["distance"])
        self.deviation, self.optimal = document.get("deviation"), document.get("optimal")
        self.group = self.modulus = self.generators = self.signs = self.radii = None
        if code:
            self.group, self.modulus, self.generators = code.group, code.modulus, code.generators
            self.signs, self.radii = code.signs, code.radii

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self._document, self.code, self.best)

    def __repr__(self) -> str:
        other = "undecided" if self.is_group_code is None else "no commutative group code"
        kind = f"a code of {structure_text(self.group)}" if self.group else other
        return (
            f"<Identification: {self.points} points in R^{self.dim}, {kind}, distance {mpmath.nstr(self.distance, 12)}>"
        )

    def enclosure(self) -> tuple[str, str]:
        """Decimals between which `distance` provably lies."""
        low, high = self._document["enclosure"]
        return low, high

    def to_json(self) -> Json:
        """What `--json` prints."""
        return deepcopy(self._document)

    def save(self, path: PathLike) -> None:
        """Write the certificate of `code`."""
        if self.code is None:
            raise InputError(f"there is no certificate to write, since no group code was found: {self.reason}")
        self.code.save(path)

"""A proved code on layers of flat tori, and the way to it from a proposal."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import isqrt

from ...checker.arithmetic.reals import Reals
from ...checker.certificate.schema import Json
from ...checker.code.group import Lattice
from ...checker.code.records import FORMAT, Numbers
from ..exact import certificates, decimals
from ..exact.proved import Proved, accepted
from ..running.distance import Distance
from .proposal import Proposal
from .recheck import recheck_layers


def _places(distance: Distance) -> int:
    """Fifty, and one more for each zero that leads the distance."""
    return certificates.DIGITS + len(str(isqrt(int(1 / distance.square)))) - 1


class ProvedLayers(Proved):
    """From a certificate of the kind `layers`. `method` says how the layers were chosen."""

    def __init__(self, statement: Json, proof: Json, theorem: str, method: str) -> None:
        super().__init__(statement, proof, theorem)
        self.method = method
        self.points: int = statement["points"]
        self.dim: int = statement["dim"]
        self.signs: int = statement.get("signs", 0)
        self.distance = Distance(Fraction(*statement["squared_distance"]))

    @property
    def decimal(self) -> str:
        """The distance itself if it is a decimal, and else rounded down."""
        if self.distance.text.replace(".", "").isdigit():
            return self.distance.text
        places = _places(self.distance)
        return decimals.text(isqrt(int(self.distance.square * 100**places)), places)


def _stated(layer: Proposal, places: int) -> Json:
    group = Lattice(layer.modulus, layer.generators)
    return {
        "points": group.order,
        "group": group.invariants(),
        "modulus": layer.modulus,
        "generators": layer.generators,
        "radii": certificates.radii_text(Reals(layer.modulus), {"squared_radii": layer.squared_radii}, places),
    }


def written(layer: Proposal, distance: Distance) -> Iterator[tuple[Json, Numbers]]:
    """For each copy, what the statement and the proof have of it."""
    stated = _stated(layer, _places(distance))
    for place in layer.places or [range(len(layer.squared_radii))]:
        generators = [[row[j] for j in place] for row in layer.generators]
        radii = [stated["radii"][j] for j in place]
        yield stated | {"generators": generators, "radii": radii}, [layer.squared_radii[j] for j in place]


def certified_layers(layers: Sequence[Proposal], distance: Distance, method: str) -> ProvedLayers:
    """The only way from a proposal to proved layers: accepted by the checker, and measured in mpmath."""
    stated, numbers = zip(*(copy for layer in layers for copy in written(layer, distance)), strict=True)
    signs = layers[0].signs
    statement = {
        "format": FORMAT,
        "version": 4 if signs else 2,
        "kind": "layers",
        "points": sum(layer["points"] for layer in stated),
        "dim": layers[0].dim,
        **({"signs": signs} if signs else {}),
        "squared_distance": distance.pair,
        "layers": stated,
    }
    proved = accepted(statement, {"squared_radii": numbers})
    recheck_layers(stated, distance.square, signs)
    return ProvedLayers(proved.statement, proved.proof, proved.theorem, method)

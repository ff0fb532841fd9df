"""A proved code on layers of flat tori, and the way to it from a proposal."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from ...checker.arithmetic.reals import Reals
from ...checker.certificate.schema import Json
from ...checker.code.group import Lattice
from ...checker.code.records import FORMAT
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


def certified_layers(layers: Sequence[Proposal], distance: Distance, method: str) -> ProvedLayers:
    """The only way from a proposal to proved layers: accepted by the checker, and measured in mpmath."""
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
    proved = accepted(statement, {"squared_radii": [layer.squared_radii for layer in layers]})
    recheck_layers(stated, distance.square)
    return ProvedLayers(proved.statement, proved.proof, proved.theorem, method)

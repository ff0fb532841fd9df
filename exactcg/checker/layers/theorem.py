"""The whole proof for a code on layers of flat tori (layers.md, section 5)."""

from ..arithmetic.meter import Meter
from ..code.given_distance import check_distance, distance_words
from ..errors import ProofError, require
from .apart import check_apart
from .copies import Originals
from .records import LayersProof, LayersStatement


def check_layers(statement: LayersStatement, proof: LayersProof, meter: Meter) -> None:
    """The union of the layers has `statement.points` points, any two at least D apart."""
    squared_distance = check_distance(statement.squared_distance)
    layers = statement.layers
    require(len(proof.squared_radii) == len(layers), "there is not one torus for each layer")
    total = sum(layer.points for layer in layers)
    require(statement.points == total, "the layers do not add up to the number of points")

    originals = Originals(statement, meter)
    tori = []
    for layer, squared_radii in zip(layers, proof.squared_radii, strict=True):
        try:
            tori.append(originals.check(layer, squared_radii))
        except ProofError as error:
            raise ProofError(f"layer {len(tori) + 1}: {error}") from None
    check_apart(tori, squared_distance, meter)


def layers_sentence(statement: LayersStatement) -> str:
    count = len(statement.layers)
    orbits = "One orbit on a flat torus gives"
    if count > 1:
        orbits = f"{count} orbits, each on a flat torus of its own, give"
    return (
        f"{orbits} {statement.points} points on the unit sphere of R^{statement.dim}, "
        f"any two at least {distance_words(statement.squared_distance)} apart. "
        "This count is reached, not proved optimal, "
        "and a union of orbits is in general no group code."
    )

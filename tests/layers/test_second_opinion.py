"""The second opinion on a code on layers, in mpmath."""

from fractions import Fraction

import pytest

from exactcg import InternalError
from exactcg.prover.layers.proposal import Proposal, whole_weights
from exactcg.prover.layers.proved import _stated
from exactcg.prover.layers.recheck import recheck_layers


def layer(modulus, generator, *weights):
    return Proposal(modulus, [generator], whole_weights(weights))


@pytest.mark.parametrize("order", [6, 6000])
def test_the_second_opinion_measures_within_and_across_layers(order):
    square = Fraction(4, order**2)
    first = _stated(layer(order, [1, 0], 1, 0), 50)
    recheck_layers([first, _stated(layer(order, [0, 1], 0, 1), 50)], square)
    with pytest.raises(InternalError, match="between layers 1 and 2"):
        recheck_layers([first, _stated(layer(order, [1, 0], order**2, 1), 50)], square)
    with pytest.raises(InternalError, match="in layer 2"):
        recheck_layers([first, _stated(layer(4 * order, [0, 1], 0, 1), 50)], square)


@pytest.mark.parametrize("order", [6, 6000])
def test_the_second_opinion_measures_mirror_images_and_false_copies(order):
    square = Fraction(4, order**2)
    polygon = Proposal(order, [[1]], whole_weights([order**2]))
    recheck_layers([_stated(polygon.with_line(2, mirrored=True), 50)], square, 1)
    with pytest.raises(InternalError, match="in layer 1"):
        recheck_layers([_stated(polygon.with_line(1, mirrored=True), 50)], square, 1)
    with pytest.raises(InternalError, match="in layer 2"):
        recheck_layers([_stated(layer(order, [1, 0], *weights), 50) for weights in ((1, 0), (0, 1))], square)

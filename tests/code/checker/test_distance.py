"""A distance given in advance: its range, its exact value and its words."""

import pytest
from flint import fmpq

from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.code.distance import Size
from exactcg.checker.code.given_distance import check_distance, distance_value, distance_words
from exactcg.checker.errors import ProofError


@pytest.mark.parametrize("pair", [[4, 1], [11, 3], [1, 10**99]])
def test_a_distance_on_the_sphere(pair):
    assert check_distance(pair) == fmpq(*pair)


@pytest.mark.parametrize(
    ("pair", "reason"),
    [([2, 4], "the squared distance is not in lowest terms"), ([4 * 10**99 + 1, 10**99], "the distance is above 2")],
)
def test_a_pair_that_is_refused(pair, reason):
    with pytest.raises(ProofError, match=f"^{reason}$"):
        check_distance(pair)


def test_the_value_is_the_fraction_exactly():
    meter = Meter()
    value = distance_value(Size(7, 4, 14), [3, 5], meter)
    assert (value.points, value.dim, value.modulus, value.reals.meter) == (7, 4, 14, meter)
    assert 5 * value.low == 5 * value.high == 3 * value.scale


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        ([4, 1], "2"),
        ([9, 4], "1.5"),
        ([1, 400], "0.05"),
        ([1, 2**200], "0." + str(5**100).zfill(100)),
        ([1, 2**202], f"1/{2**101}"),
        ([25, 9], "5/3"),
        ([2, 1], "sqrt(2)"),
        ([4, 3], "sqrt(4/3)"),
    ],
)
def test_the_words_are_exact(pair, words):
    assert distance_words(pair) == words

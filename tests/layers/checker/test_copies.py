"""A copy of a layer is not checked again. What only looks like one is."""

from fractions import Fraction

import pytest
from layer_files import HUGE, document, layer, point, proved

from exactcg.checker.errors import ProofError
from exactcg.checker.layers import copies

SQUARE = layer(4, [1, 0], 1, 0)
COPY = layer(4, [0, 1], 0, 1)


def test_a_copy_needs_no_second_check(monkeypatch):
    checked, check_layer = [], copies.check_layer
    monkeypatch.setattr(copies, "check_layer", lambda *given: checked.append(given[1]) or check_layer(*given))
    layers = layer(4, [1, 0, 0], 1, 0, 0), layer(3, [0, 1, 0], 0, 1, 0), layer(4, [0, 0, 1], 0, 0, 1)
    assert "give 11 points" in proved(*document(2, *layers))
    assert [each.points for each in checked] == [4, 3]


@pytest.mark.parametrize(
    ("stated", "numbers", "reason"),
    [
        ({"points": 5}, None, "order is not"),
        ({"modulus": 8}, None, "order is not"),
        ({"group": [2, 2]}, None, "not the one named"),
        ({"generators": [[1, 0]]}, None, "not reached"),
        ({"generators": [[0, 1], [1, 0]]}, None, "order is not"),
        ({"generators": [[0, 1, 1]]}, None, "do not act on"),
        ({"generators": [[0, 1], []]}, None, "do not act on"),
        ({"radii": SQUARE[0]["radii"]}, None, "digits are wrong"),
        ({"radii": [*COPY[0]["radii"], "1.0"]}, None, "one radius for each"),
        ({}, SQUARE[1], "not reached"),
        ({}, [[[0, 1]], [[0, HUGE**2]]], "not reached"),
        ({}, [*COPY[1], []], "missing or extra"),
    ],
)
def test_false_copies(stated, numbers, reason):
    assert "give 8 points" in proved(*document(2, SQUARE, COPY))
    with pytest.raises(ProofError, match=f"layer 2: .*{reason}"):
        proved(*document(2, SQUARE, (COPY[0] | stated, numbers or COPY[1])))


def test_a_plane_does_not_change_places_with_a_sign_line():
    with pytest.raises(ProofError, match="layer 2: a sign is not"):
        proved(*document(2, SQUARE, COPY, signs=1))


def test_the_entries_of_all_generators_move_together():
    def two(rows, *weights):
        stated, numbers = layer(4, [0, 0], *weights)
        return stated | {"points": 4, "group": [4], "generators": rows}, numbers

    with pytest.raises(ProofError, match="layer 2: the group's order"):
        proved(*document(1, two([[1, 0], [2, 0]], 1, 0), two([[0, 1], [2, 0]], 0, 1)))


def test_a_copy_has_a_support_of_its_own():
    """With the support of their original, the last two would seem to share only a plane of radius 0."""
    tori = point(1, 1, 0, 0, 0), point(0, 0, 1, 1, 0), point(0, 0, 0, 1, 1)
    assert "give 3 points" in proved(*document(1, *tori))
    with pytest.raises(ProofError, match="layers 2 and 3 are too close"):
        proved(*document(1 + Fraction(1, HUGE), *tori))


def test_a_copy_must_match_on_its_sign_lines_too():
    poles, still = layer(2, [0, 1, 0], 0, 1, 0), layer(2, [0, 1, 0], 0, 0, 1)
    assert "give 4 points" in proved(*document(2, poles, layer(2, [0, 0, 1], 0, 0, 1), signs=2))
    with pytest.raises(ProofError, match="layer 2: the distance is not reached"):
        proved(*document(2, poles, still, signs=2))


def test_a_pair_that_is_just_apart_does_not_end_the_comparison():
    barely = point(1, 0, 0), point(10**12, 3 * 10**12 + 1, 0)
    assert "give 3 points" in proved(*document(1, *barely, point(0, 0, 1)))
    with pytest.raises(ProofError, match="layers 3 and 4 are too close"):
        proved(*document(1, *barely, point(0, 0, 1), point(0, 0, 2)))

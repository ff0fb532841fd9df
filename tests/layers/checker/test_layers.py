"""Certificates of the kind `layers`: true ones are accepted, and each forgery fails for its own reason."""

from fractions import Fraction

import pytest
from flint import fmpq
from layer_files import HUGE, document, layer, orbit, point, proved

from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.errors import BudgetError, InputError, ProofError
from exactcg.checker.layers.apart import close_pairs
from exactcg.checker.layers.layer import Torus


def hexagons():
    return document(1, layer(6, [1, 0], 1, 0), layer(6, [0, 1], 0, 1))


def test_the_sentence():
    assert proved(*hexagons()) == (
        "2 orbits, each on a flat torus of its own, give 12 points on the unit sphere of R^4, "
        "any two at least 1 apart. "
        "This count is reached, not proved optimal, and a union of orbits is in general no group code."
    )


def at_angle(step, modulus):
    """One point, on the torus at the angle pi * step / modulus."""
    return orbit(modulus, [0, 0], [[[0, 1], [step, 1]], [[0, 1], [step, -1]]])


TIGHT = {
    "no shared plane": (2, point(1, 0), point(0, 1)),
    "one shared plane": (1, point(1, 0), point(1, 3)),
    "two shared planes": (Fraction(2, 25), point(9, 16), point(16, 9)),
    "two moduli": (1, at_angle(1, 7), at_angle(10, 21)),
    "two moduli, the larger first": (1, at_angle(10, 21), at_angle(1, 7)),
    "three planes": (1, point(1, 1, 0), point(1, 0, 1)),
    "four equal terms": (1, point(*[1] * 16), point(*[1] * 4, *[0] * 12)),
    "three terms of two values": (Fraction(2, 9), point(1, 4, 4), point(4, 1, 4)),
    "not neighbours in the list": (1, point(1, 0, 0), point(0, 0, 1), point(1, 3, 0)),
}


@pytest.mark.parametrize("name", TIGHT)
def test_tori_exactly_the_distance_apart(name):
    square, *layers = TIGHT[name]
    assert f"give {len(layers)} points" in proved(*document(square, *layers))
    assert f"give {len(layers)} points" in proved(*document(square - Fraction(1, HUGE), *layers))
    for excess in (Fraction(1, HUGE), Fraction(1, 10**12), Fraction(1, 10)):
        with pytest.raises(ProofError, match=f"layers 1 and {len(layers)} are too close"):
            proved(*document(square + excess, *layers))


def test_squaring_twice_admits_no_false_root():
    with pytest.raises(ProofError, match="too close"):
        proved(*document(2, point(HUGE, 1), point(1, HUGE)))


def test_a_tie_of_three_different_terms_is_undecided():
    tori = point(4, 9, 36), point(9, 36, 4)  # The cosine is (6 + 18 + 12) / 49.
    with pytest.raises(BudgetError, match="need more digits"):
        proved(*document(Fraction(26, 49), *tori))
    with pytest.raises(ProofError, match="too close"):
        proved(*document(Fraction(27, 49), *tori))


@pytest.mark.parametrize(
    ("square", "layers", "reason"),
    [
        (1, [layer(6, [1, 0], 1, 0)] * 2, "layers 1 and 2 are too close"),
        (Fraction(1, HUGE), [point(1, 2), point(2, 4)], "too close"),
        (1, [layer(6, [1, 0], 1, 0), layer(7, [0, 1], 0, 1)], "layer 2: the distance is not reached"),
        (1, [layer(6, [1, 0], HUGE, 1)], "not reached"),
        (1, [layer(6, [1, 0], 0, 1)], "not reached"),
        (5, [point(1, 0)], "above 2"),
    ],
)
def test_false_codes(square, layers, reason):
    with pytest.raises(ProofError, match=reason):
        proved(*document(square, *layers))


@pytest.mark.parametrize(
    ("top", "first", "radii", "error", "reason"),
    [
        ({"points": 13}, {}, None, ProofError, "do not add up"),
        ({"points": 13}, {"points": 7}, None, ProofError, "order is not"),
        ({"dim": 6}, {}, None, ProofError, "do not act on"),
        ({"squared_distance": [2, 2]}, {}, None, ProofError, "lowest terms"),
        ({}, {"group": [2, 3]}, None, ProofError, "not the one named"),
        ({}, {"radii": ["1." + "0" * 50]}, None, ProofError, "one radius for each"),
        ({}, {"radii": ["0." + "9" * 50, "0." + "0" * 50]}, None, ProofError, "digits are wrong"),
        ({}, {"radii": ["1.0", "0.0"]}, None, ProofError, "no decimal"),
        ({}, {"generators": []}, None, ProofError, "do not act on"),
        ({}, {}, [[[[0, 1]], []]], ProofError, "one torus for each"),
        ({}, {}, [[[[0, 2]], [[0, -1]]]] * 2, ProofError, "negative"),
        ({}, {}, [[[], []]] * 2, ProofError, "every squared radius is zero"),
        ({"dim": 5}, {}, None, InputError, "dim"),
        ({"layers": []}, {}, None, InputError, "layers"),
        ({"squared_distance": [0, 1]}, {}, None, InputError, "squared_distance"),
        ({"version": 1}, {}, None, InputError, "kind"),
        ({"optimal": True}, {}, None, InputError, "optimal"),
        ({}, {"signs": 1}, None, InputError, "signs"),
    ],
)
def test_false_statements(top, first, radii, error, reason):
    statement, proof = hexagons()
    statement["layers"][0] |= first
    with pytest.raises(error, match=reason):
        proved(statement | top, {"squared_radii": radii} if radii else proof)


def test_two_thousand_layers_pay_for_themselves():
    layers = [point(i * i, (2000 - i) ** 2) for i in range(2000)]
    assert "give 2000 points" in proved(*document(Fraction(1, 10**7), *layers), work=0)


def test_the_sentence_for_one_layer():
    assert proved(*document(1, layer(6, [1], 1))).startswith("One orbit on a flat torus gives 6 points on")


def test_the_close_pairs_are_those_above_the_cosine():
    tori = [Torus(2, [], frozenset(), [fmpq(top, 4)]) for top in (2, 2, 3)]
    assert list(close_pairs(tori, fmpq(1, 4), Meter())) == [(0, 2), (1, 2)]
    assert list(close_pairs(tori, fmpq(1, 4) - fmpq(1, HUGE), Meter())) == [(0, 1), (0, 2), (1, 2)]


def test_the_price_of_two_layers_that_touch(monkeypatch):
    bill, spend = {}, Meter.spend

    def record(meter, units, task):
        assert meter.units < float("inf")
        bill[task] = bill.get(task, 0) + units
        spend(meter, units, task)

    monkeypatch.setattr(Meter, "spend", record)
    proved(*document(*TIGHT["two shared planes"]))
    assert (bill["comparing the tori"], None in bill) == (2 * 4 + 2 * 16 + 4 * 12, False)


@pytest.mark.parametrize("later", [(point(1, 0, 0), point(HUGE + 1, 0, 3 * HUGE)), (point(1, 0, 0), point(3, 0, 1))])
def test_a_tie_settles_no_other_pair(later):
    with pytest.raises(ProofError, match="layers 1 and 3 are too close"):
        proved(*document(1, later[0], point(1, 3, 0), later[1]))


def test_a_tie_settles_no_pair_with_the_same_terms_over_another_modulus():
    def third(modulus):
        return orbit(modulus, [0, 0, 0], [[[0, 1], [1, 1]], [], [[0, 1], [1, -1]]])

    tie = orbit(3, [0, 0, 0], [[[0, 1], [1, 1]], [[0, 1], [1, -1]], []])
    assert "give 3 points" in proved(*document(1, point(1, 0, 0), tie, third(3)))
    with pytest.raises(ProofError, match="layers 1 and 3 are too close"):
        proved(*document(1, point(1, 0, 0), tie, third(4)))

"""The tree against a plain list of all elements, and false distances for codes that only it can check."""

import random
from itertools import product

import numpy as np
import pytest
from flint import fmpq
from oracles import elements

from exactcg.checker.arithmetic import meter
from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.code import distance, tree
from exactcg.checker.code import near as module
from exactcg.checker.code.distance import Size, Value, check_reached, grain_of
from exactcg.checker.code.given_distance import distance_value
from exactcg.checker.code.group import Lattice
from exactcg.checker.code.near import branching_limit, near
from exactcg.checker.code.records import Enclosure, GivenGroup
from exactcg.checker.code.tree import Tree, usual_work
from exactcg.checker.errors import BudgetError, ProofError


def by_tree(lattice, y, reach):
    own = Tree(lattice, Meter())
    return [tuple(g) for g in own.elements(own.searches(y, reach))]


def reed_muller(order, variables):
    """Of length 2^variables and distance 2^(variables - order)."""
    places = range(2**variables)
    return [[int(x & mask == mask) for x in places] for mask in places if mask.bit_count() <= order]


def whole(weights):
    return [[[0, weight]] for weight in weights]


@pytest.mark.parametrize("batch", [64, tree.BATCH_ENTRIES])
@pytest.mark.parametrize(("modulus", "rank"), [(2, 8), (3, 5), (4, 4), (12, 3), (35, 2), (360, 1)])
def test_the_tree_finds_just_the_near_elements(monkeypatch, modulus, rank, batch):
    monkeypatch.setattr(tree, "BATCH_ENTRIES", batch)
    rng = random.Random(modulus)
    for length in (1, 3, 7, 8, 9, 16, 21):
        factors = [rng.choice([1, 1, 1, 2, 3, 0]) for _ in range(length)]
        generators = [[rng.randrange(modulus) * factor for factor in factors] for _ in range(rank)]
        generators[0][-1] = 1
        weights = [*(rng.choice([0, 1, 1, 1, 7]) for _ in range(length - 1)), 1]
        group = [g for g in elements(modulus, generators) if any(g)]
        squares = 4 * np.sin(np.pi * np.array(group) / modulus) ** 2 @ weights / sum(weights)
        edge = np.sort(squares)[rng.randrange(min(len(group), 40))] + 1e-12  # An element lies on the very edge.
        y = [fmpq(weight, sum(weights)) for weight in weights]
        found = by_tree(Lattice(modulus, generators), y, fmpq(*edge.as_integer_ratio()))
        inside = [
            {g for g, square in zip(group, squares, strict=True) if square <= edge + extra} for extra in (0, 1e-5)
        ]
        assert inside[0] <= set(found) <= inside[1]
        assert len(found) == len(set(found))


@pytest.mark.parametrize("length", [8, 11])
def test_every_spread_of_the_cost_is_met_in_some_rotation(length):
    space = Lattice(2, np.eye(length, dtype=int).tolist())
    for weight in range(1, length + 1):
        words = {word for word in product((0, 1), repeat=length) if 0 < sum(word) <= weight}
        assert set(by_tree(space, [fmpq(1, length)] * length, fmpq(4 * weight, length))) == words


@pytest.mark.parametrize("turns", [7, 181, 2**16])
def test_entries_do_not_overflow(turns):
    """Every multiple and every entry of the basis is as large as it can be."""
    length = 12
    generators = [[int(j == i) - (j == length - 1) for j in range(length)] for i in range(length - 1)]
    step = 4 * np.sin(np.pi / turns) ** 2 / length
    found = by_tree(Lattice(turns, generators), [fmpq(1, length)] * length, fmpq(*(2.5 * step).as_integer_ratio()))
    assert sorted(map(sorted, found)) == [[0] * (length - 2) + [1, turns - 1]] * (length * (length - 1))


def test_the_words_of_least_weight_of_a_reed_muller_code():
    code, y = Lattice(2, reed_muller(3, 5)), [fmpq(1, 32)] * 32
    assert [len(list(near(code, y, fmpq(4 * weight, 32)))) for weight in (3, 4)] == [0, 32 * 31 * 30 // 24]


def test_the_estimate_is_near_what_is_spent():
    own = Tree(Lattice(2, reed_muller(2, 6)), Meter())
    searches = own.searches([fmpq(1, 64)] * 64, fmpq(15, 16))
    own.meter = Meter(10**7)
    assert list(own.elements(searches)) == []
    assert 0.3 < usual_work(searches) / (10**7 - own.meter.units) < 3


@pytest.mark.parametrize(
    ("length", "order", "is_branched"),
    [
        (6, 2**4, False),
        (17, 2, False),
        (18, 2, True),
        (64, 2, True),
        (65, 2, False),
        (7, 2**16, True),
        (7, 2**16 + 1, False),
    ],
)
def test_which_groups_may_go_to_the_tree(length, order, is_branched):
    assert (branching_limit(Lattice(order, np.eye(length, dtype=int).tolist())) > 0) == is_branched


@pytest.mark.parametrize("limit", ["work", "leaves"])
def test_another_way_takes_over_from_a_tree_that_runs_out(monkeypatch, limit):
    own = Meter(10**6)
    if limit == "work":
        own.aside().units = 5000
    else:
        monkeypatch.setattr(meter, "MAX_LEAVES", 100)
    listed = []
    monkeypatch.setattr(module, "_near_by_listing", lambda *_: listed)
    even = [[int(j in (0, i)) for j in range(21)] for i in range(1, 21)]
    question = [fmpq(1, 21)] * 21, fmpq(8, 21)
    assert near(Lattice(2, even, own), *question) is listed
    assert own.units > 0.99 * 10**6
    monkeypatch.undo()
    assert len(list(near(Lattice(2, even), *question))) == 210


def test_the_tree_has_one_allowance_for_all_groups():
    own = Meter(100)
    own.aside().spend(60, "one")
    with pytest.raises(BudgetError, match="another"):
        own.aside().spend(60, "another")


@pytest.mark.parametrize("modulus", [2, 3, 4, 6])
def test_the_grain_is_the_gcd_of_all_distances(modulus):
    chords = [round(4 * np.sin(np.pi * b / modulus) ** 2) for b in range(modulus)]
    assert grain_of(modulus, [6, 0, 9]) == fmpq(int(np.gcd.reduce(np.outer(chords, [6, 9]).ravel())), 15)
    assert list(distance.WHOLE_CHORDS[modulus]) == chords


@pytest.mark.parametrize("place", [0, 13, 31])
def test_one_light_word_among_many_is_found(place):
    """A [32, 26, 4] code with one more coordinate, and a word of weight 3 that is no row of the generators."""
    rows = [[*row, 0] for row in reed_muller(3, 5)]
    light = [int(j in (place, 5, 32)) for j in range(33)]
    given = GivenGroup(33, [*rows, [a ^ b for a, b in zip(light, rows[7], strict=True)]])
    size, y = Size(2**27, 33, 2), whole([1] * 33)
    assert check_reached(distance_value(size, [12, 33]), given, y).group.order == 2**27
    for claimed in ([16, 33], [12 * 10**30 + 1, 33 * 10**30]):
        with pytest.raises(ProofError, match="the distance is not reached"):
            check_reached(distance_value(size, claimed), given, y)


def test_the_ties_of_a_binary_code_are_not_measured(monkeypatch):
    reaches = []
    monkeypatch.setattr(distance, "near", lambda group, y, reach: reaches.append(reach) or [])
    given = GivenGroup(8, reed_muller(1, 3))
    for pair in ([2, 1], [19, 10], [1, 2], [1, 8]):
        check_reached(distance_value(Size(16, 8, 2), pair), given, whole([3] * 8))
    assert reaches == [fmpq(3, 2), fmpq(3, 2), fmpq(1, 2), fmpq(1, 8)]


def test_the_grain_is_that_of_the_radii_however_they_are_written():
    """The term [1, 1] is -2 modulo 2, so the second radius is the smaller: d^2 is 4/3."""
    value = Value(Size(4, 2, 2), Enclosure(low=[[0, 3]], high=[[0, 3]], scale=[[0, 2]]))
    with pytest.raises(ProofError, match=r"\[0, 1\] is nearer"):
        check_reached(value, GivenGroup(2, [[1, 0], [0, 1]]), [[[0, 2]], [[0, 2], [1, 1]]])


@pytest.mark.parametrize("weights", [[10**12, 10**12 + 1], [10**12 + 1, 10**12]])
def test_one_pattern_does_not_stand_for_another_at_other_radii(weights):
    """Modulo 8, a quarter turn in the larger plane just reaches 1, and in the smaller it falls short."""
    with pytest.raises(ProofError, match="the distance is not reached"):
        check_reached(distance_value(Size(16, 4, 8), [1, 1]), GivenGroup(0, [[2, 0], [0, 2]]), whole(weights))


def test_the_tree_hands_on_no_more_than_the_ellipsoid_would():
    """The first ten radii are too small for its weights, so it finds all 1,023 elements that move only those."""
    weights = [*range(10, 20), *[10**8] * 17]
    y, space = [fmpq(weight, sum(weights)) for weight in weights], Lattice(2, np.eye(27, dtype=int).tolist())
    assert len(by_tree(space, y, fmpq(1, 10**9))) == 1023
    assert list(near(space, y, 4 * y[0])) == [[1] + [0] * 26]


def test_a_coordinate_with_too_many_entries_stops_the_tree():
    own = Tree(Lattice(2**16, np.eye(8, dtype=int).tolist()), Meter())
    assert len(own.searches([fmpq(1, 8)] * 8, fmpq(1, 10**6))) == 8
    with pytest.raises(BudgetError):
        own.searches([fmpq(1, 7)] * 7 + [fmpq(0)], fmpq(1, 10**6))


@pytest.mark.parametrize("modulus", [7, 1000])
def test_the_ellipsoid_drops_no_near_element_of_the_tree(modulus):
    lattice = Lattice(modulus, [[int(j == i) + (j == 9) for j in range(10)] for i in range(9)])
    y, reach = [fmpq(1, 10)] * 10, fmpq(*(0.81 * np.sin(np.pi / modulus) ** 2).as_integer_ratio())
    found = by_tree(lattice, y, reach)
    assert len(found) == 90
    assert list(module._within_ellipsoid(iter(found), modulus, y, reach)) == found


def test_costs_are_added_exactly():
    space, y = Lattice(2, np.eye(8, dtype=int).tolist()), [fmpq(1, 8)] * 8
    assert [len(by_tree(space, y, 1 - fmpq(short, 2**60))) for short in (0, 1)] == [36, 8]

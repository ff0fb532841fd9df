"""Groups, characters and automorphisms, against brute force. This loads no prover."""

from itertools import product

import numpy as np
import pytest
from oracles import family_groups, orbits, splits
from sifting import Told, filled, identity

from exactcg.checker.code.group import Lattice
from exactcg.checker.errors import ProofError
from exactcg.checker.sieve.blocks import relabelled
from exactcg.checker.sieve.characters import Abelian, characters_of, groups_of
from exactcg.checker.sieve.finalists import Support, fillings, supports_of
from exactcg.checker.sieve.plain import image_under
from exactcg.checker.sweep.candidates import Problem

SMALL = [
    (8, 3, "all"),
    (8, 4, "all"),
    (8, 4, "rotation"),
    (8, 5, "cyclic"),
    (9, 5, "all"),
    (4, 6, "all"),
    (2, 1, "all"),
]


def test_there_are_as_many_groups_as_partitions_of_the_exponents():
    assert [len(groups_of(Problem(points, 64, "all"))) for points in (2, 30, 72, 128, 4096)] == [1, 1, 6, 15, 77]


@pytest.mark.parametrize("problem", [*SMALL, (16, 4, "all"), (16, 4, "rotation"), (18, 3, "all")], ids=str)
def test_the_groups_are_those_that_can_act(problem):
    points, dim, family = problem
    acting = (group for split in splits(dim, family) for group in family_groups(points, *split, family))
    expected = {tuple(Lattice(points, group).invariants()[::-1]) for group in acting}
    assert sorted(group.orders for group in groups_of(Problem(*problem))) == sorted(expected)


@pytest.mark.parametrize("problem", SMALL, ids=str)
def test_the_fillings_of_the_parts_of_the_full_sets_are_all_groups(problem):
    points, dim, family = problem
    supports = list(supports_of(filled(Problem(*problem), 1)))
    for support in supports:
        supports += [subset for subset in support.subsets() if subset not in supports]
    givens = [given for support in supports for given in fillings(support, dim)]
    assert all(2 * len(given.generators[0]) - given.signs == dim for given in givens)
    assert {given.signs for given in givens} <= {signs for _, signs in splits(dim, family)}
    for planes, signs in splits(dim, family):
        own = [g.generators for g in givens if g.signs == signs and Lattice(points, g.generators).order == points]
        assert orbits(points, planes, own)[0] == family_groups(points, planes, signs, family)


def test_a_filling_has_every_member_and_comes_once():
    plane_and_line = Support(Abelian((4,), has_lines=True), (0, 1))
    assert sorted((given.signs, *given.generators[0]) for given in fillings(plane_and_line, 5)) == [
        *[(1, 1, 0, 2), (1, 1, 1, 2), (1, 1, 2, 0), (1, 1, 2, 2)],
        *[(3, 1, 2, 0, 0), (3, 1, 2, 2, 0), (3, 1, 2, 2, 2)],
    ]


def test_the_characters_of_z4_times_z2():
    characters = characters_of(Abelian((4, 2), has_lines=True))
    assert characters.digits[characters.names].tolist() == [[1, 0], [1, 1], [0, 1], [2, 0], [2, 1]]
    assert (characters.costs.tolist(), characters.planes) == ([2, 2, 1, 1, 1], 2)
    assert characters.places[1:].tolist() == [2, 0, 1, 3, 4, 0, 1]
    assert characters.steps([1, 2]).tolist() == [[2, 0], [6, 4], [4, 4], [4, 0], [0, 4]]
    assert characters_of(Abelian((4, 2), has_lines=False)).costs.tolist() == [2] * 5


def test_each_subgroup_of_prime_order_has_one_generator():
    assert characters_of(Abelian((15, 3), has_lines=True)).minimal.tolist() == [1, 15, 16, 17, 9]


@pytest.mark.parametrize(("orders", "count"), [((12,), 4), ((4, 2), 8), ((3, 3), 48), ((6, 2), 12), ((2, 2, 2), 168)])
def test_just_the_automorphisms_are_accepted(orders, count):
    group = Abelian(orders, has_lines=True)
    characters, members, accepted = characters_of(group), [3, 0, 2], 0
    for images in product(range(characters.points), repeat=len(orders)):
        offer = group, np.array([members], np.int16), Told(images=lambda *_, images=images: images)
        if (expected := image_under(characters, images, members)) is None:
            with pytest.raises(ProofError, match=r"^a map is no automorphism$"):
                relabelled(*offer)
        else:
            assert relabelled(*offer).tolist() == [expected]
            accepted += 1
    assert accepted == count


def test_every_offer_of_a_block_is_tested():
    group, sets = Abelian((8,), has_lines=True), np.array([[0], [1], [2]], np.int16)
    assert relabelled(group, sets, Told(images=lambda _, members: [1 + 2 * members[0]])).tolist() == [[0], [1], [0]]
    with pytest.raises(ProofError, match="no automorphism"):
        relabelled(group, sets, Told(images=lambda _, members: [2 if members == [2] else 1]))


@pytest.mark.parametrize("offers", [[[8, 1]], [[-1, 1]], [[2]], [[2, 1], [2, 1]], [2, 1]], ids=str)
def test_a_malformed_map(offers):
    group, supply = Abelian((4, 2), has_lines=True), Told()
    assert identity(group) == [2, 1]
    supply.automorphisms = lambda *_: np.array(offers, np.int16)
    with pytest.raises(ProofError, match=r"^a block has not one map of the group for each set$"):
        relabelled(group, np.array([[0]], np.int16), supply)

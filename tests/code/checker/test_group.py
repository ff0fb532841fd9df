"""One group: its basis, structure and members, and its elements near the identity by both routes."""

import random
from math import prod

import pytest
from flint import fmpq, fmpz_mat
from oracles import MP, elements, hermite, s

from exactcg.checker.arithmetic import meter
from exactcg.checker.code import near as module
from exactcg.checker.code.group import Lattice
from exactcg.checker.code.near import listable, listing, near
from exactcg.checker.errors import BudgetError


def random_generators(rng, modulus, length):
    factors = [0, 1, 1, 1, 2, 3, 4, modulus // 2]
    count = rng.randint(1, 3)
    return [[rng.randint(-modulus, 2 * modulus) * rng.choice(factors) for _ in range(length)] for _ in range(count)]


@pytest.mark.parametrize("modulus", [2, 12, 16, 97, 360, 2**70, 6**30])
def test_basis_and_structure_agree_with_flints_normal_forms(modulus):
    rng = random.Random(modulus)
    for length in [1, 2, 3, 4, 6] * 8:
        generators = random_generators(rng, modulus, length)
        lattice, basis = Lattice(modulus, generators), hermite(modulus, generators)
        factors = sorted(modulus // int(d) for d in fmpz_mat(basis).snf().entries() if 0 < d < modulus)
        assert (tuple(map(tuple, lattice.basis)), lattice.invariants()) == (basis, factors)
        assert lattice.order == prod(factors)


def test_a_long_generator_is_reduced():
    rng = random.Random(0)
    lattice = Lattice(2**20, [[rng.randrange(2**20) for _ in range(128)]])
    assert (lattice.order, lattice.invariants()) == (2**20, [2**20])


@pytest.mark.parametrize("modulus", [2, 6, 8, 12])
def test_members_and_listing_agree_with_the_closure(monkeypatch, modulus):
    monkeypatch.setattr(module, "BLOCK", 7)
    rng = random.Random(modulus)
    for length in [1, 2, 3] * 5:
        generators = [*random_generators(rng, modulus, length), [modulus // 2] * length]
        lattice, group = Lattice(modulus, generators), elements(modulus, generators)
        listed = [tuple(row) for exponent, b in listing(lattice) for row in (b * (modulus // exponent)).tolist()]
        assert sorted(listed) == sorted(group)[1:]
        for g in ([rng.randint(-modulus, modulus) for _ in range(length)] for _ in range(20)):
            assert lattice.contains(g) == (tuple(b % modulus for b in g) in group)


def found_near(lattice, y, reach):
    return {tuple(b % lattice.modulus for b in g) for g in near(lattice, y, reach)}


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize("modulus", [2, 6, 12, 30, 101, 256])
def test_near_misses_no_element(monkeypatch, modulus, listed):
    monkeypatch.setattr(module, "listable", lambda _: listed)
    rng, table = random.Random(modulus), [s(b, modulus) for b in range(modulus)]
    for length in [1, 2, 3] * 4:
        generators = [[1, *(rng.randrange(modulus) for _ in range(length - 1))]]
        generators += [[rng.choice([0, modulus // 2]) for _ in range(length)]] * (modulus % 2 == 0)
        weights = [rng.randint(1, 9), *(rng.choice([0, 1, 5, 30]) for _ in range(length - 1))]
        group = filter(any, elements(modulus, generators))
        distances = {g: MP.fdot(weights, (table[b] for b in g)) / sum(weights) for g in group}
        edge = max(rng.choice(sorted(distances.values())[: rng.choice([1, 6, 40])]), MP.mpf(2) ** -20)
        reach = fmpq(int(edge * 2**90) + 1, 2**90)  # An element lies on the very edge.
        found = found_near(Lattice(modulus, generators), [fmpq(w, sum(weights)) for w in weights], reach)
        assert {g for g, distance in distances.items() if distance <= edge} <= found <= set(distances)
        assert all(distances[g] < (edge + 1e-5 if listed else 3 * edge) for g in found)


@pytest.mark.parametrize("modulus", [2**100, 10**30 + 57])
def test_near_finds_a_planted_element_of_a_huge_group(modulus):
    rng = random.Random(modulus)
    planted, unit = [1, *(rng.randrange(10**20) for _ in range(5))], rng.randrange(modulus) | 1
    lattice = Lattice(modulus, [[b * unit for b in planted]])
    reach = fmpq(int(sum(s(b, modulus) for b in planted) / 6 * 2**300) + 1, 2**300)
    assert found_near(lattice, [fmpq(1, 6)] * 6, reach) == {tuple(u * b % modulus for b in planted) for u in (1, -1)}


@pytest.mark.parametrize("length", [1, 2, 3, 4])
def test_near_reaches_the_corner_of_the_torus(monkeypatch, length):
    monkeypatch.setattr(module, "listable", lambda _: False)
    assert found_near(Lattice(2, [[1] * length]), [fmpq(1, length)] * length, fmpq(4)) == {(1,) * length}


def test_listing_includes_an_element_exactly_at_the_reach():
    assert list(near(Lattice(2**99, [[2**98]]), [fmpq(1)], fmpq(4))) == [[2**98]]


@pytest.mark.parametrize(("length", "largest"), [(1, 2**12), (6, 2**12), (7, 2**24), (8, 2**24), (32, 2**22)])
def test_which_groups_are_listed(length, largest):
    assert [listable(Lattice(order, [[1] * length])) for order in (largest, largest + 1)] == [True, False]


def test_too_long_an_enumeration_is_undecided(monkeypatch):
    monkeypatch.setattr(meter, "MAX_NODES", 1000)
    with pytest.raises(BudgetError, match=r"^the group has too many elements near the identity to go through$"):
        list(near(Lattice(10**4, [[1]]), [fmpq(1)], fmpq(1)))


def test_near_includes_an_element_on_the_very_rim_of_its_ellipsoid(monkeypatch):
    """With these radii the scales are 2^16, a raised one, and 2^17, with nothing lost in rounding."""
    monkeypatch.setattr(module, "listable", lambda _: False)
    assert found_near(Lattice(2, [[1, 1]]), [fmpq(0), fmpq(1)], fmpq(4)) == {(1, 1)}


def test_the_trivial_group():
    lattice = Lattice(6, [[6, 0]])
    assert (lattice.order, lattice.invariants()) == (1, [])
    assert [lattice.contains(g) for g in ([12, -6], [3, 0])] == [True, False]


def test_the_enumeration_needs_no_reduced_basis():
    found = module._short_vectors(fmpz_mat([[1, 0], [1, 1]]), fmpq(1), meter.Meter())
    assert sorted(found) == [[-1, 0], [-1, 1], [0, 0], [1, -1], [1, 0]]

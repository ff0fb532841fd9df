import random
from itertools import combinations, permutations, product
from math import gcd

import pytest

from exactcg.checker.code.group import Lattice
from exactcg.groups import adam_equivalent, canonical_form, failed_conditions
from exactcg.groups.group import Group
from exactcg.groups.isometry import Coloured
from exactcg.prover.sweep.reference import matrices


def copies(group):
    for planes, lines in product(permutations(range(group.planes)), permutations(range(group.planes, group.length))):
        for signs in product((1, -1), repeat=group.length):
            yield [[sign * row[j] for sign, j in zip(signs, planes + lines, strict=True)] for row in group.generators]


def random_group(chance, modulus, planes, signs):
    def generator():
        return [chance.randrange(modulus) for _ in range(planes)] + chance.choices((0, modulus // 2), k=signs)

    return Group.of(modulus, [generator() for _ in range(chance.randint(1, 2))], signs)


@pytest.mark.parametrize(("modulus", "planes", "signs"), [(8, 3, 0), (6, 2, 2), (4, 1, 3), (12, 2, 1), (5, 4, 0)])
def test_both_tests_of_isometry_agree_with_brute_force(modulus, planes, signs):
    chance = random.Random(modulus)
    groups = [g for g in (random_group(chance, modulus, planes, signs) for _ in range(25)) if g.lattice.order > 1]
    groups += [Group.of(modulus, chance.choice(list(copies(group))), signs) for group in groups[:10]]
    least = [min(Lattice(modulus, copy).basis for copy in copies(group)) for group in groups]
    forms = [canonical_form(modulus, group.generators, signs) for group in groups]
    coloured = [Coloured(group) for group in groups]
    for i, j in combinations(range(len(groups)), 2):
        found = coloured[i].isometry_to(coloured[j])
        assert (forms[i] == forms[j]) == (least[i] == least[j]) == (found is not None)
        if found:
            image = [[row[abs(k) - 1] * k // abs(k) for k in found] for row in groups[i].generators]
            assert Lattice(modulus, image).basis == groups[j].lattice.basis


def test_an_isometry_is_found_in_a_group_too_large_to_colour():
    first, second, other = (Coloured(Group.of(10**6, [g])) for g in ([1, 7, 30], [-30, 1, 7], [1, 7, 31]))
    assert first.isometry_to(second) in ([-3, 1, 2], [3, -1, -2])
    assert first.isometry_to(other) is None


@pytest.mark.parametrize(
    ("points", "cyclic", "classes"),
    [(32, 14, 21), (64, 26, 38), (128, 50, 71), (256, 98, 136), (512, 194, 265), (1024, 386, 522)],
)
def test_the_papers_first_table(points, cyclic, classes):
    forms = {canonical_form(points, form) for form in matrices(points, 2)}
    assert len(forms) == classes
    assert sum(len(Lattice(points, form).invariants()) == 1 for form in forms) == cyclic
    assert not any(failed_conditions(form, points) for form in forms)


def test_the_paper_keeps_one_class_twice_at_128_points():
    kept = [form[0] for form in matrices(128, 2) if list(canonical_form(128, form)[0]) == form[0]]
    discarded = [form[0] for form in matrices(128, 2) if form[0] not in kept]
    assert [w for pivot, w in discarded if pivot == 1] == [17, 27, 33, 35, 39, 41, 43, 45, *range(49, 62, 2)]
    assert [w for pivot, w in discarded if pivot == 2] == [18, 22, 26]


def test_adam_equivalence_is_multiplication_by_a_unit():
    for first, second in product(product(range(0, 12, 2), range(1, 12, 2)), repeat=2):
        units = (u for u in range(12) if gcd(u, 12) == 1)
        assert adam_equivalent(first, second, 12) == any(first == tuple(u * b % 12 for b in second) for u in units)

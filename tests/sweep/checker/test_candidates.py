"""The candidates cover every group."""

import numpy as np
import pytest
from forgery import candidates
from oracles import all_groups, family_groups, orbits, splits

from exactcg.checker.sweep import blocks as module
from exactcg.checker.sweep import candidates as plain
from exactcg.checker.sweep.blocks import plan
from exactcg.checker.sweep.candidates import FAMILIES, Problem, Split, shapes
from exactcg.groups.counting import count_lattices

SIZES = [(2, 1), (3, 1), (2, 6), (3, 7), (4, 2), (4, 6), (6, 5), (8, 3), (8, 5), (8, 6), (9, 6), (12, 5), (16, 4)]
SIZES += [(30, 4), (36, 4), (49, 3)]


def with_signs(listed, signs):
    return [candidate["generators"] for candidate in listed if candidate["signs"] == signs]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("points", "dim"), SIZES)
def test_orbits_are_the_groups_found_by_brute_force(points, dim, family):
    listed = candidates(points, dim, family)
    assert {candidate["signs"] for candidate in listed} <= {signs for _, signs in splits(dim, family)}
    for planes, signs in splits(dim, family):
        assert orbits(points, planes, with_signs(listed, signs))[0] == family_groups(points, planes, signs, family)


@pytest.mark.parametrize("block", [1, 2, 3, 10])
def test_the_size_of_a_block_changes_no_candidate(monkeypatch, block):
    problems = [(12, 7, "all"), (8, 7, "all"), (20, 6, "cyclic"), (9, 8, "rotation"), (50, 4, "all")]
    expected = [candidates(*problem) for problem in problems]
    monkeypatch.setattr(module, "BLOCK", block)
    assert [candidates(*problem) for problem in problems] == expected


@pytest.mark.parametrize(("points", "dim"), [(1009, 4), (53, 6), (53, 8), (144, 6)])
def test_blocks_are_neither_huge_nor_tiny(monkeypatch, points, dim):
    monkeypatch.setattr(module, "BLOCK", 128)
    problem = Problem(points, dim, "rotation")
    sizes = [step()[0].shape[2] for _, step in plan(problem)]
    assert max(sizes) <= 2 * 128
    assert sum(sizes) >= 16 * len(sizes)


@pytest.mark.parametrize(("points", "planes"), [(7, 1), (72, 2), (97, 2), (210, 2), (16, 3), (18, 3), (6, 4), (3, 5)])
def test_orbits_are_as_many_as_the_formula_says(points, planes):
    listed = with_signs(candidates(points, 2 * planes, "rotation"), 0)
    assert len(orbits(points, planes, listed)[0]) == count_lattices(points, planes)


def test_brute_force_agrees_with_the_formula():
    assert [len(all_groups(12, planes, 0)) for planes in (1, 2, 3)] == [count_lattices(12, k) for k in (1, 2, 3)]


@pytest.mark.parametrize(
    ("points", "planes", "signs", "counts"),
    [
        (128, 2, 0, (89, 71, 255)),
        (100, 3, 0, (2381, 1398, 28210)),
        (24, 4, 0, (1160, 795, 55800)),
        (40, 2, 1, (93, 85, 258)),
        (20, 3, 2, (775, 492, 8277)),
        (16, 1, 4, (85, 50, 307)),
    ],
)
def test_table_of_candidates_classes_and_lattices(points, planes, signs, counts):
    listed = with_signs(candidates(points, 2 * planes + signs, "all"), signs)
    lattices, classes = orbits(points, planes, listed)
    assert (len(listed), classes, len(lattices)) == counts


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("points", "dim"), [*SIZES, (16, 7), (8, 8), (24, 6), (12, 8), (72, 4), (4, 9)])
def test_the_arrays_hold_the_plain_list_in_its_order(points, dim, family):
    problem = Problem(points, dim, family)
    arrays = [(shape, t.tolist()) for shape, step in plan(problem) for t in step().matrices.transpose()]
    assert arrays == [(shape, [c.entries for c in columns]) for shape, columns in plain.candidates(problem)]


def test_shapes_of_the_largest_problem_start_at_once():
    assert next(shapes(Problem(2**31, 128, "all"))).indices == (2**31, *[1] * 63)


def test_the_digits_of_arrays_are_the_plain_ones():
    assert module.digits(np.arange(60), [3, 5, 4]).T.tolist() == [plain.digits_of(n, [3, 5, 4]) for n in range(60)]


def test_the_splits_share_out_the_candidates():
    def listed(split):
        return [(shape, step().matrices.tolist()) for shape, step in plan(Problem(12, 5, "all"), split)]

    parts = {split: listed(split) for split in plain.splits(5, "all")}
    assert [block for part in parts.values() for block in part] == listed(None)
    assert {(shape.signs, shape.indices[:3].count(2)) for shape, _ in parts[Split(3, 2)]} == {(3, 2)}

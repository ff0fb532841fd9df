"""Each kind of design has the order and the distance that it promises."""

import random
import runpy
from fractions import Fraction
from math import prod

import pytest

from exactcg.checker.code.distance import Size, check_reached
from exactcg.checker.code.given_distance import distance_value
from exactcg.checker.code.records import GivenGroup
from exactcg.checker.sweep.candidates import Problem
from exactcg.groups.group import Group
from exactcg.prover.code.evaluation import prove_code, whole_shares
from exactcg.prover.textbook import polygons, shelf
from exactcg.prover.textbook.design import subgroup
from exactcg.prover.textbook.found import found_designs
from exactcg.prover.textbook.glue import glues


def check(group, weights, points, dim, square):
    """The checker raises unless the group has so many points in R^dim, at this squared distance."""
    value = distance_value(Size(points, dim, group.modulus), list(square.as_integer_ratio()))
    given = GivenGroup(group.signs, [list(row) for row in group.generators])
    assert check_reached(value, given, [[[0, weight]] for weight in weights]).group.order == points


def check_design(design, dim):
    group, squares = design.made(design.points, dim)
    squares = squares or [Fraction(radius) ** 2 for radius in prove_code(group).radii]
    check(group, whole_shares(squares), design.points, dim, Fraction(design.square * (1 - 1e-11)))
    assert "rotation" not in design.families or group.signs == dim % 2
    assert "cyclic" not in design.families or len(group.lattice.invariants()) == 1


@pytest.mark.parametrize("planes", [2, 5, 8, 12, 17])
def test_every_glue_with_mixed_polygons(planes):
    rng = random.Random(planes)
    for glue in glues(planes):
        least = rng.choice([1, 1, 2, 7])
        check_design(polygons.design_of(glue, [least + rng.randrange(2) for _ in range(planes)]), 2 * planes)


@pytest.mark.parametrize(
    ("dim", "square"), [(7, "1/3"), (15, "3/2"), (15, "1/2"), (19, "1"), (23, "4/3"), (11, "1/10000")]
)
def test_designs_with_lines_in_their_own_dimension_and_above(dim, square):
    designs = [design for design in shelf.at_distance(dim, "all", Fraction(square)) if design.dim == dim]
    assert len(designs) > 2
    for extra, design in enumerate(designs[:8]):
        assert design.square > float(Fraction(square)) * (1 - 1e-11)
        check_design(design, dim + extra)


def test_a_sample_of_the_codes_that_ship_as_data():
    for design in random.Random(0).sample([each for each in found_designs() if each.points < 10**5], 12):
        check_design(design, design.dim)


def test_the_script_finds_the_codes_that_ship(root, tmp_path):
    script = runpy.run_path(str(root / "proofs" / "data" / "found.py"))
    shipped = min(found_designs(), key=lambda design: (design.points, design.dim))
    rows = script["complete"](tmp_path / "races.csv", [(shipped.dim, shipped.points)])
    assert float(rows[0]["squared_distance"]) == pytest.approx(shipped.square, abs=1e-12)
    assert script["needed"]([*rows, rows[0] | {"dim": str(shipped.dim + 1)}])[:1] == rows
    assert script["complete"](tmp_path / "races.csv", []) == rows


@pytest.mark.parametrize("modulus", [8, 12, 36, 210])
def test_there_is_a_subgroup_of_every_order(modulus):
    rng = random.Random(modulus)
    for _ in range(10):
        rows = [[rng.randrange(modulus) * rng.choice([1, 2, 3]) for _ in range(3)] for _ in range(2)]
        group = Group.of(modulus, rows)
        for points in (m for m in range(2, 400) if group.lattice.order % m == 0):
            part = subgroup(group, points)
            assert part.lattice.order == points
            assert all(group.lattice.contains([b * modulus // part.modulus for b in g]) for g in part.generators)


@pytest.mark.parametrize(("dim", "square"), [(10, "1/4"), (16, "1/25"), (33, "1/9"), (48, "1/1000")])
def test_what_is_found_by_distance_is_found_by_points(dim, square):
    largest = shelf.at_distance(dim, "all", Fraction(square))[0]
    for points in (largest.points, largest.points // 2):
        assert shelf.with_points(Problem(points, dim, "all"))[0].square > largest.square * (1 - 1e-11)


@pytest.mark.parametrize(
    ("weights", "square", "least"),
    [
        ([1, 1, 1, 1], Fraction(1, 4), 6**4),  # Hexagons, which tie.
        ([1, 1, 1, 1], Fraction(1, 4) + Fraction(1, 10**30), 5**4),
        ([0, 5, 1, 1000, 300], Fraction(1, 9), prod([16, 8])),
        ([1] * 16, Fraction(9, 100), 10**13),
        ([1] * 8, Fraction(39, 10), 2),
    ],
)
def test_a_group_for_a_given_torus(weights, square, least):
    group = polygons.on_torus(weights, square)
    assert group.lattice.order >= least
    check(group, weights, group.lattice.order, 2 * len(weights), square)

"""Points that are a group code are found to be one, and the code is the right one."""

import csv
import re
from math import prod

import constellations as sets
import numpy as np
import pytest
import sympy

import exactcg
from exactcg import groups
from exactcg.identification import deciding
from exactcg.identification.given import Given
from exactcg.points import read_points
from exactcg.prover.running.settings import Settings


@pytest.fixture(scope="module")
def atlas(root):
    with open(root / "proofs" / "data" / "atlas.csv") as file:
        return {(int(row["dim"]), int(row["points"])): row for row in csv.DictReader(file)}


def points_of(row):
    radii = [float(radius) for radius in row["radii"].split()]
    generators = [[int(b) for b in text.split()] for text in re.findall(r"\((.*?)\)", row["generators"])]
    return sets.orbit(int(row["points"]), generators, radii, 2 * len(radii) - int(row["dim"]))


def sorted_distances(points):
    points = sets.unit(points)
    return np.sort(np.linalg.norm(points[:, None] - points, axis=2))


def assert_is_near(found, points):
    """The code that was named, built afresh, has the points' distances to within the deviation."""
    code = sets.orbit(found.modulus, found.generators, [float(radius) for radius in found.radii], found.signs)
    assert (code.shape, prod(found.group)) == (points.shape, len(points))
    assert np.abs(sorted_distances(code) - sorted_distances(points)).max() <= 2.001 * found.deviation + 1e-14
    assert found.deviation <= found.tolerance


@pytest.mark.parametrize(
    ("dim", "points", "places"),
    [(3, 2, 6), (3, 14, 3), (3, 15, 8), (4, 100, 4), (4, 128, 2), (5, 42, 5), (6, 64, 16), (7, 30, 6), (8, 20, 4)],
)
def test_atlas_codes_turned_shuffled_and_rounded(atlas, dim, points, places):
    given = np.round(sets.disguised(points_of(atlas[dim, points]), points), places)
    found = exactcg.identify(given, dim)
    assert (found.is_group_code, found.optimal) == (True, True)
    assert found.code.decimal(12) == found.best.decimal(12) == atlas[dim, points]["distance"]
    assert float(found.distance) == pytest.approx(sets.distance(given), abs=1e-14)
    assert_is_near(found, given)


@pytest.mark.parametrize(("dim", "points", "places"), [(6, 20, 4), (10, 65, 6), (17, 40, 3), (18, 42, 3), (16, 60, 6)])
@pytest.mark.parametrize("seed", range(2))
def test_an_optimum_whose_group_has_many_best_radii(atlas, dim, points, places, seed):
    given = np.round(sets.disguised(points_of(atlas[dim, points]), seed), places)
    verdict = deciding.decide(Given(read_points(given, dim), None), Settings())
    assert verdict.code.decimal(12) == atlas[dim, points]["distance"]


@pytest.mark.parametrize("share", [0.5, 0.47])
def test_best_radii_inside_a_face_are_optimal(share):
    """The optimum for 20 points in R^6 has a square in one plane, and a rectangle near to that does as well."""
    radii = np.sqrt([4, 4, 5 * share, 5 * (1 - share)])
    found = exactcg.identify(sets.disguised(sets.orbit(20, [[2, 6, 10, 0], [0, 0, 10, 10]], radii, signs=2)))
    assert (found.optimal, found.code.decimal(12)) == (True, "1.240347345892")


@pytest.mark.parametrize("points", [sets.polygon(8), sets.disguised(sets.polygon(8)), sets.disguised(sets.polygon(3))])
@pytest.mark.parametrize(("places", "tolerance"), [(2, 0.015), (3, 0.0015)])
def test_a_rounded_array_with_few_different_figures(points, places, tolerance):
    found = exactcg.identify(np.round(points, places))
    assert (found.group, found.optimal, found.tolerance) == ([len(points)], True, tolerance)


def test_a_short_figure_in_an_array_is_meant_exactly():
    assert exactcg.identify(sets.cross_polytope(4) * np.repeat([1, 1.01], 4)[:, None]).is_group_code is False


@pytest.mark.parametrize(
    ("points", "group", "optimal"),
    [
        (np.array([[3.0], [-3.0]]), [2], True),
        (sets.polygon(7), [7], True),
        (sets.polygon(360), [360], True),
        (sets.simplex(6), [7], True),
        (sets.cube(3), [2, 2, 2], False),
        (sets.cube(4), [2, 2, 2, 2], False),
        (sets.cross_polytope(3), [6], True),
        (sets.cross_polytope(15), [30], True),
        (sets.half_cube(5), [2, 2, 2, 2], True),
        (sets.times(sets.polygon(5), sets.polygon(3)), [15], False),
        (np.eye(5), [5], False),
    ],
)
def test_regular_figures(points, group, optimal):
    given = sets.disguised(points)
    found = exactcg.identify(given, given.shape[1])
    assert (found.is_group_code, found.group, found.optimal) == (True, group, optimal)
    assert_is_near(found, given)


def test_a_binary_code_that_is_not_linear():
    verdict = deciding.decide(Given(read_points(sets.disguised(sets.nordstrom_robinson())), None), Settings())
    assert (verdict.code.group, verdict.code.statement["closed_form"]) == ([4, 4, 4, 4], "3/2")


@pytest.mark.parametrize(
    ("radii", "squared_distance"), [([1, 1], "2 - cos(2*pi/25) - cos(4*pi/25)"), ([3, 4], None), ([1, 1e-3], None)]
)
def test_radii_that_are_not_the_best_are_kept(radii, squared_distance):
    found = exactcg.identify(sets.disguised(sets.orbit(25, [[1, 2]], radii)))
    assert sorted(map(float, found.radii)) == pytest.approx(sorted(sets.unit([radii])[0]), abs=1e-7)
    assert (found.optimal, found.to_json()["comparison"], found.best.decimal(6)) == (False, "worse", "0.871154")
    if squared_distance:
        assert found.code.squared_distance == sympy.sympify(squared_distance)


def test_a_code_in_a_subspace_is_compared_in_the_files_dimension():
    found = exactcg.identify(sets.disguised(np.pad(sets.polygon(12), [(0, 0), (0, 3)])))
    assert (found.group, found.code.span, found.dim, found.optimal) == ([12], 2, 5, False)


def test_an_optimisers_noise_is_allowed():
    exact = sets.disguised(sets.orbit(100, [[0, 20], [5, 90]], [0.757, 0.653]))
    given = 40 * (exact + np.random.default_rng(0).uniform(-2e-6, 2e-6, exact.shape))
    found = exactcg.identify(given)
    assert (found.group, found.tolerance) == ([5, 20], 1e-5)
    assert 2e-6 < found.deviation < 5e-6
    assert exactcg.identify(given, tolerance=1e-7).is_group_code is False


@pytest.mark.parametrize("seed", range(3))
def test_errors_nearly_as_large_as_the_tolerance(atlas, seed):
    exact = points_of(atlas[7, 22])
    found = exactcg.identify(exact + 0.95e-5 * sets.unit(np.random.default_rng(seed).normal(size=exact.shape)))
    assert (found.is_group_code, found.optimal) == (True, True)


@pytest.mark.parametrize(("radius", "places"), [(1e-4, 15), (0.03, 3)])
def test_a_thin_torus(radius, places):
    found = exactcg.identify(np.round(sets.disguised(sets.orbit(30, [[5, 6]], [radius, 1])), places))
    assert found.group == [30]
    assert float(min(found.radii)) == pytest.approx(radius, rel=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_stretching_adds_no_symmetry(seed):
    points = sets.orbit(2, [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]], [1, 1.4e-4, 1.4e-4, 1.5e-5], signs=4)
    assert exactcg.identify(sets.disguised(points, seed)).deviation < 1e-9


def test_where_short_generators_lead_nowhere_long_ones_are_tried(monkeypatch):
    monkeypatch.setattr(deciding, "SEARCH_WORK", 3 * 10**6)
    points = sets.disguised(sets.times(sets.cross_polytope(21), sets.cross_polytope(7)))
    assert deciding.decide(Given(read_points(points), None), Settings(budget=0)).code.points == 588


def test_a_wide_tolerance_still_gives_the_nearest_code():
    found = exactcg.identify(sets.disguised(sets.orbit(200, [[1, 37]], [1, 1])), tolerance=0.2)
    assert (found.group, found.deviation < 0.2) == ([200], True)
    assert groups.canonical_form(200, found.generators) == groups.canonical_form(200, [[1, 37]])


def test_past_the_budget_optimality_is_open_unless_a_better_code_is_found(atlas):
    best = exactcg.identify(points_of(atlas[4, 128]), budget=0)
    low, high = map(float, best.to_json()["optimum"]["enclosure"])
    assert (best.optimal, best.to_json()["comparison"]) == (None, "open")
    assert low <= 0.406179454175 < high
    assert exactcg.identify(sets.orbit(128, [[1, 2]], [1, 1]), budget=0).optimal is False

"""Points that are no group code, and those of which it cannot be told."""

import re

import constellations as sets
import numpy as np
import pytest

import exactcg
from exactcg.identification import deciding

CODE = sets.disguised(sets.orbit(128, [[1, 11]], [0.650979555375, 0.759095263115]))


def identified(points, **options):
    return exactcg.identify(points, np.shape(points)[1], **options).to_json()


@pytest.mark.parametrize("places", [2, 5, 16])
@pytest.mark.parametrize(
    ("points", "comparison"),
    [
        (sets.icosahedron(), "better"),
        (sets.dodecahedron(), "better"),
        (sets.roots_of_d(3), "better"),
        (sets.roots_of_d(4), "better"),
        (sets.cell_600(), "better"),
    ],
)
def test_regular_figures_with_no_commutative_group(points, comparison, places):
    found = identified(np.round(sets.disguised(points), places))
    assert (found["is_group_code"], found["obstacle"], found["comparison"]) == (False, "search", comparison)
    assert float(found["distance"]) == pytest.approx(sets.distance(points), abs=2 * found["tolerance"])
    assert "group" not in found


def test_the_120_cell():
    assert identified(sets.disguised(sets.cell_120()))["obstacle"] == "search"


@pytest.mark.parametrize("by", [1e-4, 1e-3, 1e-2])
def test_one_point_moved_is_named_and_the_advice_works(by):
    given = sets.moved(CODE, by, 40)
    found = identified(given)
    assert (found["is_group_code"], found["obstacle"]) == (False, "distances")
    (advice,) = found["advice"]
    assert "row 41 is farthest" in advice
    accepted = exactcg.identify(given, tolerance=float(re.search(r"--tolerance (\S+)", advice)[1]))
    assert (accepted.generators, accepted.optimal) == ([[1, 11]], True)
    assert by / 2 < accepted.deviation < 1.1 * by


def test_the_reason_can_be_looked_up():
    given = sets.moved(CODE, 1e-3)
    rank, *seen = re.search(
        r"number (\d+).* at (\S+) from row (\d+), and at (\S+) from row (\d+)", identified(given)["reason"]
    ).groups()
    for distance, row in (seen[:2], seen[2:]):
        own = np.sort(np.linalg.norm(given - given[int(row) - 1], axis=1))[int(rank)]
        assert own == pytest.approx(float(distance), abs=1e-5)


def test_a_point_that_only_the_search_notices_is_named_too():
    found = identified(sets.moved(CODE, 3e-5))
    assert (found["obstacle"], "row 1 is farthest" in found["advice"][0]) == ("search", True)


def test_a_narrow_miss_is_undecided():
    found = identified(sets.shaken(CODE, 1.1e-5))
    assert (found["is_group_code"], found["obstacle"]) == (None, None)
    assert "--tolerance 2e-05 accepts it" in found["advice"][0]


def test_a_union_of_layers():
    layers = exactcg.layers(0.7, 4)
    orbits = [sets.orbit(each.modulus, each.generators, list(map(float, each.radii))) for each in layers.layers]
    found = identified(sets.disguised(np.vstack(orbits)))
    assert (found["points"], found["obstacle"]) == (layers.points, "distances")
    assert float(found["distance"]) > 0.7 - 1e-12


def test_two_layers_can_be_one_orbit():
    upper, lower = (sets.orbit(10, [[2, 0]], [1, 0.4 * side], signs=1) for side in (1, -1))
    assert identified(np.vstack([upper, lower]))["group"] == [10]
    twisted = lower @ [[np.cos(0.3), 0, np.sin(0.3)], [0, 1, 0], [-np.sin(0.3), 0, np.cos(0.3)]]
    assert identified(np.vstack([upper, twisted]))["obstacle"] == "search"  # Its group is dihedral.


@pytest.mark.parametrize(
    ("points", "distance", "lengths"),
    [
        ([[a, b] for a in (1, 3, -1, -3) for b in (1, 3, -1, -3)], 0, "row 1 has 0.333333 times the length of row 6"),
        ([[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]], 2**0.5, "row 1 has 0 times the length of row 2"),
        (
            sets.polygon(9) * np.r_[1.0001, np.ones(8)][:, None],
            2 * np.sin(np.pi / 9),
            "0.9999 times the length of row 1",
        ),
    ],
)
def test_no_common_sphere(points, distance, lengths):
    found = identified(points)
    assert (found["obstacle"], found["reason"].endswith(lengths)) == ("sphere", True)
    assert float(found["distance"]) == pytest.approx(distance, abs=1e-15)


def test_a_point_at_the_origin_is_not_counted_towards_a_better_code():
    found = identified([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1], [0, 0, 0]])
    assert (found["comparison"], found["advice"]) == (
        "open",
        ["row 5 is the origin; the distance leaves such points out"],
    )


def test_bits_get_a_hint():
    assert "centre them on 0, as 1 and -1" in identified([[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]])["advice"][1]


@pytest.mark.parametrize(
    ("text", "verdict", "optimal", "advice", "after"),
    [
        ("0.3 0.4;-0.3 0.4;0.3 -0.4;-0.3 -0.4", True, False, "taken as exact", (True, True)),
        ("32 33;-32 33;32 -33;-32 -33", True, False, "taken as exact", (True, True)),
        ("0.3 0;0 0.5;-0.3 0;0 -0.5", None, None, "if the figures are exact", (False, None)),
        ("1 0;0.7 0.7;0 1;-0.7 0.7;-1 0;-0.7 -0.7;0 -1;0.7 -0.7", None, None, "accepts it", (True, True)),
    ],
)
def test_short_figures_may_be_exact_or_rounded(tmp_path, text, verdict, optimal, advice, after):
    (path := tmp_path / "points.txt").write_text(text.replace(";", "\n"))
    found = exactcg.identify(path)
    first = found.to_json()["advice"][0]
    assert (found.is_group_code, found.optimal, advice in first) == (verdict, optimal, True)
    again = exactcg.identify(path, tolerance=float(re.search(r"--tolerance (\S+)", first)[1]))
    assert (again.is_group_code, again.optimal) == after


def test_a_repeated_point_is_named():
    found = identified(np.vstack([sets.polygon(7), sets.polygon(7)[:1]]))
    assert (found["is_group_code"], float(found["distance"]), found["nearest"]) == (False, 0, ["row 1", "row 8"])
    assert found["advice"] == ["row 1 and row 8 are the same point of the unit sphere; a code lists it once"]


def test_a_line_has_no_three_points():
    found = identified([[1], [-1], [1], [-1]])
    assert (found["is_group_code"], found["optimum"], found["comparison"]) == (False, None, None)


@pytest.mark.parametrize("points", [sets.icosahedron(), sets.polygon(50), 0.2 * sets.simplex(3)])
def test_too_few_digits_decide_nothing(points, monkeypatch, tmp_path):
    monkeypatch.setattr(deciding, "BRIEFLY", 1000)
    np.savetxt(tmp_path / "points.txt", sets.disguised(points), fmt="%.1f")
    found = exactcg.identify(tmp_path / "points.txt").to_json()
    assert found["is_group_code"] is None
    assert "the tolerance comes from the digits" in found["advice"][-1]


def test_a_search_that_is_cut_short_proves_nothing(monkeypatch):
    monkeypatch.setattr(deciding, "SEARCH_WORK", 0)
    found = identified(CODE, budget=1e4)
    assert found["is_group_code"] is None
    assert "the search for a group is past the budget; raise it with --budget 1e+05" in found["reason"]


def test_where_the_search_is_cut_short_the_bound_can_still_decide(monkeypatch):
    monkeypatch.setattr(deciding, "SEARCH_WORK", 0)
    found = identified(sets.cell_600(), budget=0)
    assert (found["is_group_code"], found["obstacle"], found["optimum"]["proved"]) == (False, "optimum", False)


def test_a_fit_that_lies_is_not_believed(monkeypatch):
    honest = deciding.fits
    monkeypatch.setattr(deciding, "fits", lambda *given: (fit._replace(miss=0.0) for fit in honest(*given)))
    assert identified(sets.shaken(CODE, 1.1e-5))["is_group_code"] is None


def test_a_contrast_that_lies_is_not_believed(monkeypatch):
    honest = deciding.contrast
    monkeypatch.setattr(deciding, "contrast", lambda units: honest(units)._replace(first=0, second=1, far=2.0))
    assert identified(CODE)["is_group_code"] is True

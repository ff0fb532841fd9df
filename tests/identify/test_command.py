"""`exactcg identify` as a user meets it, and the object that Python gets."""

import json
import pickle
from fractions import Fraction

import constellations as sets
import mpmath
import numpy as np
import pytest

import exactcg


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    path = tmp_path_factory.mktemp("code") / "best.cert"
    exactcg.search(36, 5).save(path)
    return path


@pytest.fixture
def saved(tmp_path):
    def save(points, fmt="%.9f"):
        np.savetxt(tmp_path / "points.txt", points, fmt=fmt)
        return tmp_path / "points.txt"

    return save


@pytest.mark.parametrize(
    ("name", "writing", "reading"),
    [
        ("p.csv", [], []),
        ("p.npy", [], []),
        ("p.txt", ["--digits", 3], []),
        ("p.txt", ["--digits", 48], ["--tolerance", "1e-13"]),
        ("p.txt", ["--layout", "coordinates"], ["--dim", 5]),
    ],
)
def test_what_export_writes_comes_back_with_a_certificate(run, certificate, tmp_path, name, writing, reading):
    assert run("export", certificate, "--output", tmp_path / name, *writing)[0] == 0
    code, found, _ = run("identify", tmp_path / name, *reading, "--certificate", tmp_path / "again.cert", "--json")
    assert (code, found["points"], found["dim"], found["is_group_code"], found["optimal"]) == (0, 36, 5, True, True)
    statement = exactcg.verify(tmp_path / "again.cert").statement
    assert all(statement[key] == found[key] for key in ("group", "modulus", "generators", "signs", "radii"))
    assert statement["distance"] == found["code_distance"] == exactcg.verify(certificate).statement["distance"]


def test_the_distance_angle_and_cosine_are_those_of_the_figures(run, saved):
    path = saved(7 * sets.disguised(sets.icosahedron()), "%.4f")
    code, found, _ = run("identify", path, "--json")
    with mpmath.workdps(40):
        rows = [mpmath.matrix([mpmath.mpf(text) for text in line.split()]) for line in path.read_text().splitlines()]
        cosine = max(mpmath.fdot(p, q) / mpmath.norm(p) / mpmath.norm(q) for i, p in enumerate(rows) for q in rows[:i])
        low, high = map(mpmath.mpf, found["enclosure"])
        assert low <= mpmath.sqrt(2 - 2 * cosine) <= high < low + 3e-20
        assert abs(mpmath.mpf(found["cosine"]) - cosine) <= 5e-13
        assert abs(mpmath.mpf(found["angle_degrees"]) - mpmath.degrees(mpmath.acos(cosine))) <= 5e-13
    assert (code, found["tolerance"]) == (1, 2.5e-5)


def test_no_certificate_is_written_for_points_that_are_no_code(run, saved, tmp_path):
    (old := tmp_path / "old.cert").write_text("kept")
    code, out, err = run("identify", saved(sets.roots_of_d(4)), "--certificate", old)
    assert (code, old.read_text()) == (1, "kept")
    assert out.startswith("24 points in R^4: NO COMMUTATIVE GROUP CODE within 1e-05\n")
    assert "is not written" in err


def test_undecided_exits_with_3(run, saved):
    code, out, _ = run("identify", saved(sets.shaken(sets.cube(4), 1.25e-5)))
    assert (code, out.splitlines()[0]) == (3, "16 points in R^4: UNDECIDED within 1e-05")


def test_an_interval_is_shown_with_the_way_to_close_it(run, saved):
    code, out, _ = run("identify", saved(sets.orbit(25, [[1, 2]], [1, 1])), "--budget", 0)
    assert (code, "NOT OPTIMAL" in out, "--budget 2e9 finds the optimum" in out) == (0, True, True)
    assert "between 0.871154087209 and 0.918976" in out


@pytest.mark.parametrize(
    ("points", "flags", "message"),
    [
        (sets.cube(3), ["--tolerance", 0], "tolerance must be between 1e-13 and 0.5, not 0"),
        (sets.cube(3), ["--tolerance", 1], "tolerance must be between"),
        (sets.cube(3), ["--tolerance", "nan"], "tolerance must be a number"),
        (sets.cube(3), ["--budget", -1], "budget must be"),
        (sets.cube(3), ["--certificate", "nowhere/c.cert"], "there is no folder"),
        (sets.cube(3).ravel(), [], "--dim"),
        ([[0, 0], [0, 0], [1, 0]], [], "two points that are not at the origin"),
    ],
)
def test_bad_input(run, saved, points, flags, message):
    code, _, err = run("identify", saved(points), *flags)
    assert (code, message in err) == (2, True)


@pytest.mark.parametrize("points", [sets.icosahedron(), sets.disguised(sets.polygon(9))])
def test_an_answer_is_not_audited_as_a_claim(run, saved, table, points):
    answer = json.dumps(run("identify", saved(points, "%.4f"), "--json")[1])
    code, _, err = run("audit", table(answer, name="answer.json"))
    assert (code, "is an answer of `exactcg identify`" in err) == (2, True)


def test_the_points_are_not_overwritten(run, saved):
    path = saved(sets.cube(3))
    assert run("identify", path, "--certificate", path)[0] == 2
    assert np.loadtxt(path).shape == (8, 3)


def test_the_object_agrees_with_its_json_and_survives_a_pickle(tmp_path):
    found = pickle.loads(pickle.dumps(exactcg.identify(sets.cube(3))))  # noqa: S301
    document = found.to_json()
    assert repr(found) == "<Identification: 8 points in R^3, a code of Z2 x Z2 x Z2, distance 1.15470053838>"
    assert all(
        getattr(found, key) == document[key] for key in ("group", "generators", "deviation", "optimal", "reason")
    )
    low, high = map(Fraction, found.enclosure())
    assert low**2 <= Fraction(4, 3) <= high**2
    found.save(tmp_path / "cube.cert")
    assert exactcg.verify(tmp_path / "cube.cert").statement["closed_form"] == "4/3"


def test_the_object_of_other_points_has_no_code(tmp_path):
    found = exactcg.identify(sets.icosahedron())
    assert (found.is_group_code, found.code, found.group, found.deviation, found.optimal) == (False, *[None] * 4)
    assert (found.best.points, found.best.optimal) == (12, True)
    with pytest.raises(exactcg.InputError, match="no certificate"):
        found.save(tmp_path / "none.cert")

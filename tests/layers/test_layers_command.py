"""`layers` as it is used: the function, the command, the export and the plot."""

import json
import pickle

import numpy as np
import pytest
from scipy.spatial import KDTree

import exactcg
from exactcg.checker.code.group import Lattice
from exactcg.cli import main
from exactcg.prover.layers import packing
from exactcg.prover.layers.groups import dense_basis, group_on


@pytest.fixture(autouse=True)
def little_effort(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name, value in {"MOST_WORK": 300_000, "MOST_PACKINGS": 20, "MOST_TRIALS": 3, "LONE_TRIALS": 3}.items():
        monkeypatch.setattr(packing, name, value)


@pytest.mark.parametrize(
    ("distance", "dim", "points"),
    [
        *[(2, 2, 2), ("sqrt(3)", 2, 3), ("sqrt(2)", 2, 4), (1, 2, 6), ("1+1e-50", 2, 5), (0.001, 2, 6283)],
        *[(2, 6, 2), ("sqrt(8/3)", 6, 4), (1.5, 6, 7), (1.5, 10, 9), ("sqrt(2)", 30, 60), (1.414, 6, 12)],
    ],
)
def test_polygons_simplices_and_cross_polytopes(distance, dim, points):
    assert exactcg.layers(distance, dim).points == points


@pytest.mark.parametrize(
    ("distance", "dim", "least"), [(0.1, 4, 22553), (0.5, 6, 1300), (1, 8, 128 + 4 * 6), (0.7, 8, 800), (1.2, 14, 60)]
)
def test_exported_points_are_the_distance_apart(distance, dim, least):
    code = exactcg.layers(distance, dim)
    code.save("code.cert")
    assert main(["export", "code.cert", "--output", "points.npy"]) == 0
    points = np.load("points.npy")
    assert points.shape == (code.points, dim)
    assert code.points >= least
    assert np.allclose(np.linalg.norm(points, axis=1), 1, rtol=0, atol=1e-14)
    assert KDTree(points).query(points, 2)[0][:, 1].min() >= distance - 1e-14


def test_export_as_text_and_no_matrices(capsys):
    exactcg.layers(1, 4).save("code.cert")
    assert main(["export", "code.cert", "--output", "points.npy"]) == 0
    assert main(["export", "code.cert", "--output", "points.csv", "--digits", "30"]) == 0
    assert np.allclose(np.loadtxt("points.csv", delimiter=","), np.load("points.npy"), rtol=0, atol=1e-15)
    assert main(["export", "code.cert", "--output", "matrices.npy", "--layout", "matrices"]) == 2
    assert "no one group" in capsys.readouterr().err


@pytest.mark.parametrize(("distance", "dim"), [(0.05, 4), (0.4, 6)])
def test_jobs_do_not_change_the_result(distance, dim):
    assert exactcg.layers(distance, dim, jobs=1).to_json() == exactcg.layers(distance, dim, jobs=3).to_json()


def test_the_result():
    calls = []
    code = exactcg.layers("1/3", 4, progress=lambda *call: calls.append(call))
    assert calls[-1][1] == calls[-1][2]
    assert repr(code) == f"<LayeredCode: {code.points} points in R^4 on {len(code.layers)} layers, distance 1/3>"
    assert sum(layer.points for layer in code.layers) == code.points
    assert (code.to_json()["distance"], code.to_json()["squared_distance"]) == ("0." + "3" * 50, "1/9")
    code.to_json()["layers"].clear()
    code.layers[0].generators.clear()
    copy = pickle.loads(pickle.dumps(code))  # noqa: S301
    copy.save("code.cert")
    assert copy.to_json() == code.to_json()
    assert exactcg.verify("code.cert").theorem == code.theorem


def test_the_command(capsys):
    assert main(["layers", "--distance", "0.5", "-n", "4"]) == 0
    text = capsys.readouterr().out
    assert "172 points in R^4: REACHED, not proved optimal" in text
    assert "no group code" in text
    assert main(["layers", "--distance", "0.5", "-n", "4", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == exactcg.layers(0.5, 4).to_json()


@pytest.mark.parametrize(
    ("arguments", "code", "reason"),
    [
        ("--distance 0 -n 4", 2, "above 0"),
        ("--distance -0.5 -n 4", 2, "above 0"),
        ("--distance 2.1 -n 4", 2, "at most 2"),
        ("--distance far -n 4", 2, "no exact number"),
        ("--distance 1 -n 5", 2, "even dimension"),
        ("--distance 1 -n 0", 2, "at least"),
        ("--distance 1.5 -n 1000", 2, "at most 256"),
        ("--distance 1 -n 6 --plot a.png", 2, "R^4"),
        ("--distance 1 -n 4 --plot a.gif", 2, ".png"),
        ("--distance 1 -n 4 --plot a.svg --certificate a.svg", 2, "both"),
        ("--distance 1e-90 -n 4", 3, "whatever the --budget"),
        ("--distance 0.01 -n 8", 3, "whatever the --budget"),
        ("--distance 1 -n 200", 3, "whatever the --budget"),
        ("--distance 0.01 -n 4 --budget 1", 3, "raise it with --budget"),
    ],
)
def test_refusals(arguments, code, reason, capsys):
    assert main(["layers", *arguments.split()]) == code
    assert reason in capsys.readouterr().err


def test_the_plot_ignores_the_backend_and_style_of_its_caller(monkeypatch, tmp_path):
    command = ["layers", "--distance", "0.5", "-n", "4", "--plot"]
    assert main([*command, "plain.svg"]) == 0
    monkeypatch.setenv("MPLBACKEND", "module://no_such_backend")
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nfigure.facecolor: black\nsavefig.bbox: tight\n")
    assert main([*command, "styled.svg"]) == 0
    assert (tmp_path / "styled.svg").read_text() == (tmp_path / "plain.svg").read_text()
    assert "172 points" in (tmp_path / "plain.svg").read_text()


@pytest.mark.parametrize("distance", [1, 0.3])
def test_the_plot_has_every_point_once(distance):
    from exactcg.report.layer_drawing import places_on

    for layer in exactcg.layers(distance, 4).to_json()["layers"]:
        assert len(places_on(layer, np.pi)) == layer["points"]


@pytest.mark.parametrize(("size", "determinant"), [(2, 3), (3, 4), (4, 4), (5, 4), (6, 3), (7, 2), (8, 1), (9, 4)])
def test_root_lattices(size, determinant):
    assert np.linalg.det(dense_basis(size)) ** 2 * 2**size == pytest.approx(determinant)


def test_annealing_comes_near_the_optimum():
    """The largest group code at distance 0.3 in R^6 has 2,414 points, at radii of its own."""
    layer = group_on([10, 11, 12], 0.3, 2_000_000)
    assert 2300 <= Lattice(layer.modulus, layer.generators).order <= 2414

"""`layers` as it is used: the function, the command, the export and the plot."""

import json
import pickle

import numpy as np
import pytest
from scipy.spatial import KDTree

import exactcg
from exactcg.checker.code.group import Lattice
from exactcg.cli import main
from exactcg.prover.layers.groups import dense_basis, group_on

pytestmark = pytest.mark.usefixtures("little_effort")


@pytest.mark.parametrize(
    ("distance", "dim", "points"),
    [
        *[(2, 2, 2), ("sqrt(3)", 2, 3), ("sqrt(2)", 2, 4), (1, 2, 6), ("1+1e-50", 2, 5), (0.001, 2, 6283)],
        *[(2, 6, 2), ("sqrt(8/3)", 6, 4), (1.5, 6, 7), (1.5, 10, 9), ("sqrt(2)", 30, 60), (1.414, 6, 12)],
        *[(1, 1, 2), (2, 3, 2), ("sqrt(8/3)", 3, 4), (1.5, 7, 8), (1.6, 7, 4), ("sqrt(2)", 63, 126), (1.414, 5, 10)],
    ],
)
def test_polygons_simplices_and_cross_polytopes(distance, dim, points):
    assert exactcg.layers(distance, dim).points == points


@pytest.mark.parametrize(
    ("distance", "dim", "least"),
    [
        (0.1, 4, 22553),
        (0.5, 6, 1300),
        (1, 8, 240),
        (0.7, 8, 800),
        (1.2, 14, 60),
        (0.1, 3, 1246),
        (1, 3, 12),
        (0.5, 5, 440),
    ],
)
def test_exported_points_are_the_distance_apart(distance, dim, least, no_single_group):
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
    one, three = (exactcg.layers(distance, dim, jobs=jobs).to_json() for jobs in (1, 3))
    assert one == three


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
        ("--distance 1 -n 0", 2, "at least"),
        ("--distance 1.5 -n 1000", 2, "at most 256"),
        ("--distance 1 -n 6 --plot a.png", 2, "R^4"),
        ("--distance 1 -n 4 --plot a.gif", 2, ".png"),
        ("--distance 1 -n 4 --plot a.svg --certificate a.svg", 2, "both"),
        ("--distance 1 -n 200", 3, "whatever the --budget"),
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


@pytest.mark.parametrize("distance", [0.9, 0.3])
def test_the_plot_has_every_point_once(distance):
    from exactcg.report.layer_drawing import places_on

    for layer in exactcg.layers(distance, 4).to_json()["layers"]:
        assert len(places_on(layer, np.pi)) == layer["points"]


def test_the_plot_of_a_code_on_sign_lines():
    from exactcg.report.layer_drawing import figure_of

    code = exactcg.layers(1, 4).to_json()
    tori = figure_of(code, "1").axes[1:]
    assert code["signs"] == 4
    assert [len({*map(tuple, torus.lines[0].get_xydata())}) for torus in tori] == [16, 2, 2, 2, 2]


def test_the_command_names_sign_lines_and_cuts_long_entries(capsys, no_single_group):
    assert main(["layers", "--distance", "1", "-n", "16", "--budget", "0"]) == 0
    text = capsys.readouterr().out
    assert "sign lines      16," in text
    assert "not all tori are used" in text
    assert max(map(len, text.split("\n\n")[1].splitlines())) < 170


@pytest.mark.parametrize(("size", "determinant"), [(2, 3), (3, 4), (4, 4), (5, 4), (6, 3), (7, 2), (8, 1), (9, 4)])
def test_root_lattices(size, determinant):
    assert np.linalg.det(dense_basis(size)) ** 2 * 2**size == pytest.approx(determinant)


def test_annealing_comes_near_the_optimum():
    """The largest group code at distance 0.3 in R^6 has 2,414 points, at radii of its own."""
    layer = group_on([10, 11, 12], 0.3, 2_000_000)
    assert 2300 <= Lattice(layer.modulus, layer.generators).order <= 2414

import json
import subprocess
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import exactcg
from exactcg.prover.exact import decimals


@pytest.mark.parametrize("ending", ["csv", "md", "tex"])
def test_a_table_audits_back(run, tmp_path, ending):
    path = tmp_path / f"table.{ending}"
    assert run("table", "-n", "2..5", "-M", "2,7..8,100", "-n", 8, "-M", 20, "--output", path)[0] == 0
    found = exactcg.audit(path)
    sizes = [(dim, points) for dim in range(2, 6) for points in (2, 7, 8, 100)] + [(8, 20)]
    assert [(row.dim, row.points, row.verdict) for row in found.rows] == [(*size, "certified") for size in sizes]
    assert all(len(row.checks) >= 5 for row in found.rows)
    assert found.inputs[0].unchecked == []


def test_a_latex_table_compiles(run, table, tmp_path, program, pdflatex):
    run("table", "-n", 4, "-M", "10,100", "--digits", 3, "--output", tmp_path / "table.tex")
    table(r"\documentclass{article}\usepackage{amssymb}\begin{document}\input{table}\end{document}", name="paper.tex")
    assert "0.757 0.653" in subprocess.check_output(
        [program("pdftotext"), "-layout", pdflatex(tmp_path / "paper.tex"), "-"], text=True
    )


def test_a_piped_table_is_csv(run):
    row = "4,10,1.225,0.707 0.707,Z10,(1 3),1.474,cyclic,optimum"
    assert run("table", "-n", 4, "-M", 10, "--digits", 3, "--family", "cyclic")[1].splitlines()[1:] == [row]


def test_a_table_past_the_budget_writes_nothing(run, tmp_path):
    assert run("table", "-n", 8, "-M", "10,1000000", "--output", tmp_path / "t.csv")[0] == 3
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    result, path = exactcg.search(18, 5), tmp_path_factory.mktemp("export") / "code.cert"
    result.save(path)
    return result, path


@pytest.mark.parametrize(
    ("name", "flags", "load"),
    [
        ("p.csv", [], lambda path: np.loadtxt(path, delimiter=",")),
        ("p.npy", [], np.load),
        ("p.txt", [], np.loadtxt),
        ("p.txt", ["--digits", 20], np.loadtxt),
        ("p.txt", ["--layout", "coordinates"], lambda path: np.loadtxt(path, ndmin=2)[:, 0].reshape(18, 5)),
    ],
)
def test_exported_points_have_the_proved_distance(run, code, tmp_path, name, flags, load):
    assert run("export", code[1], "--output", tmp_path / name, *flags)[0] == 0
    points = load(tmp_path / name)
    assert points.shape == (18, 5)
    assert points[0] == pytest.approx([float(x) for x in code[0].initial_vector])
    assert np.linalg.norm(points, axis=1) == pytest.approx(1, abs=1e-15)
    assert pdist(points).min() == pytest.approx(float(code[0].distance), abs=1e-15)


def test_points_to_many_digits(run, code, tmp_path):
    run("export", code[1], "--output", tmp_path / "p.txt", "--digits", 45)
    with mpmath.workdps(60):
        first, *others = (mpmath.matrix(line.split()) for line in (tmp_path / "p.txt").read_text().splitlines())
        assert abs(min(mpmath.norm(point - first) for point in others) - code[0].distance) < 1e-44


def with_short_radii(source, target):
    """The same certificate, with every radius stated to the fewest places that the format allows."""
    first, *rest = source.read_text().splitlines(keepends=True)
    statement = json.loads(first)
    for code in statement.get("layers", [statement]):
        code["radii"] = [decimals.rounded(radius, 30) for radius in code["radii"]]
    target.write_text(json.dumps(statement) + "\n" + "".join(rest))
    return target


@pytest.mark.parametrize(
    "make", [lambda: exactcg.search(18, 5), lambda: exactcg.layers(1.2, 4)], ids=["code", "layers"]
)
def test_exported_digits_come_from_the_exact_radii(run, tmp_path, make):
    (result := make()).save(tmp_path / "c")
    short = with_short_radii(tmp_path / "c", tmp_path / "short")
    assert run("export", short, "--output", tmp_path / "p.txt", "--digits", 48)[0] == 0
    rows = [line.split() for line in (tmp_path / "p.txt").read_text().splitlines()]
    stated = result.to_json()
    assert rows[0][0] == decimals.rounded(stated.get("layers", [stated])[0]["radii"][0], 48)
    assert all(abs(sum(Fraction(entry) ** 2 for entry in row) - 1) < Fraction(3, 10**48) for row in rows)


def test_a_radius_that_the_statement_rounds_to_zero_is_exported(run, tmp_path):
    exactcg.evaluate(5, [[1, 2]], radii=[1, "1e-60"]).save(tmp_path / "c")
    assert run("export", tmp_path / "c", "--output", tmp_path / "p.npy")[0] == 0
    assert np.load(tmp_path / "p.npy")[0].tolist() == [1, 0, 1e-60, 0]


@pytest.mark.parametrize("ending", ["csv", "json", "npy", "txt"])
def test_exported_matrices_evaluate_back(run, code, tmp_path, ending):
    path = tmp_path / f"g.{ending}"
    assert run("export", code[1], "--output", path, "--layout", "matrices")[0] == 0
    back = run("evaluate", "--matrices", path, "--json")[1]
    assert (back["group"], back["distance"]) == (code[0].group, code[0].decimal())
    if ending == "json":
        assert np.array(json.loads(path.read_text())).shape == (2, 5, 5)


def test_a_huge_code_exports_its_matrices_only(run, tmp_path):
    exactcg.evaluate(2**100, [[1, 2**50]]).save(tmp_path / "c")
    code, _, err = run("export", tmp_path / "c", "--output", tmp_path / "p.npy")
    assert (code, "too many" in err) == (2, True)
    assert run("export", tmp_path / "c", "--output", tmp_path / "p.npy", "--layout", "matrices")[0] == 0
    assert np.load(tmp_path / "p.npy")[0, 1, 0] == pytest.approx(2 * np.pi / 2**100, rel=1e-12, abs=0)


def test_a_false_certificate_exports_nothing(run, code, tmp_path):
    (tmp_path / "c").write_text(code[1].read_text().replace('"1.154', '"1.254'))
    assert run("export", tmp_path / "c", "--output", tmp_path / "p.csv")[0] == 1
    assert not (tmp_path / "p.csv").exists()

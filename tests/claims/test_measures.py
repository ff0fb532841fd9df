"""Angles, cosines, squared radii, and verdicts that say what they mean."""

import mpmath
import pytest

import exactcg


@pytest.fixture
def judged(table):
    return lambda header, line, **options: exactcg.audit(table(header, line), **options).rows[0]


@pytest.mark.parametrize(
    ("name", "size", "certified", "refuted"),
    [
        ("angle (deg)", "4,10", "75.522 75.52° 75.5225 arccos(1/4)", "75.523 75.521 284.478 -75.522 435.522"),
        ("angle (deg)", "2,6", "60 60.000 π/3", "59.999 60.001 π/4"),
        ("angle (deg)", "2,2", "180 180.00", "180.01 179.99"),
        ("angle (rad)", "4,10", "1.318 1.31811607165", "1.319 1.317 4.965 7.601"),
        ("angle (rad)", "2,2", "3.141 3.142 pi", "3.143 3.140"),
        # The cosine is 0.26120387...
        ("cos", "3,8", "0.262 0.261 0.2613 0.261204 (2*sqrt(2)-1)/7", "0.260 0.263 0.261203 -0.261"),
        ("cos", "4,10", "0.250 1/4", "0.251 0.249"),
        ("cos", "3,4", "-0.333 -1/3", "-0.334 -0.332 0.333"),
        ("cos", "3,6", "0 0.000", "0.001 -0.001"),
        ("squared radii", "4,100", "0.573;0.426 0.426;0.573", "0.757;0.653 0.571;0.428"),
        ("squared radii", "3,4", "2/3;1/3", "3/5;2/5"),
    ],
)
def test_figures(judged, name, size, certified, refuted):
    for verdict, figures in (("certified", certified), ("refuted", refuted)):
        assert {judged(f"n,M,{name}", f"{size},{figure}").verdict for figure in figures.split()} == {verdict}


@pytest.mark.parametrize(
    ("name", "reached", "missed"),
    [("cos", "0.929", "0.925"), ("angle (deg)", "21.8", "22.5"), ("angle (rad)", "0.380", "0.390")],
)
def test_an_achieved_angle_at_printed_radii(judged, name, reached, missed):
    rows = [judged(f"M,{name},radii,gen", f"128,{x},0.707 0.707,(1 11)", claim="achieved") for x in (reached, missed)]
    assert [row.verdict for row in rows] == ["certified", "refuted"]


def test_the_icosahedron_is_no_error_of_its_author(judged):
    assert "among commutative group codes" in judged("n,M,d,claim", "3,12,1.051,achieved").faults[0].evidence


@pytest.mark.parametrize(
    ("radii", "verdict"), [("1 0", "refuted"), ("1.000 0.000", "undecided"), ("0.6 0.8", "certified")]
)
def test_radii_that_collapse_the_orbit(judged, radii, verdict):
    assert judged("n,M,radii,gen,claim", f"4,100,{radii},(0 20) (5 10),achieved").verdict == verdict


@pytest.mark.parametrize(
    ("name", "rounded", "safe"), [("d", "1.225", "1.224"), ("angle (deg)", "75.5225", "75.5224"), ("d^2", "", "1.500")]
)
def test_a_figure_that_holds_only_by_rounding_up_gets_a_remark(judged, name, rounded, safe):
    for figure in filter(None, (rounded, safe)):
        row = judged(f"n,M,{name}", f"4,10,{figure}", claim="achieved")
        assert (row.verdict, "only by rounding up" in "".join(row.remarks)) == ("certified", figure == rounded)


def test_an_achieved_distance_of_nothing_is_not_certified(judged):
    assert judged("n,M,d", "4,10,-0.05", claim="achieved").verdict == "undecided"


def test_a_cited_bound_is_not_refuted(judged):
    assert [judged("n,M,d,Bound [7]", f"4,100,0.468,{bound}").verdict for bound in ("0.476", "0.6")] == [
        "certified",
        "undecided",
    ]


@pytest.mark.parametrize(("points", "dim"), [(2, 2), (4, 3), (10, 4), (20, 4)])
def test_the_angle_that_search_shows(run, points, dim):
    code = run("search", "-M", points, "-n", dim, "--json", "--digits", 30)[1]
    with mpmath.workdps(60):
        cosine = 1 - mpmath.mpf(code["distance"]) ** 2 / 2
        assert abs(mpmath.mpf(code["cosine"]) - cosine) < 1e-29
        assert abs(mpmath.mpf(code["angle_degrees"]) - mpmath.degrees(mpmath.acos(cosine))) < 1e-27


@pytest.mark.parametrize(("ending", "digits"), [("csv", 1), ("md", 12), ("tex", 40)])
def test_a_table_with_angles_audits_back(run, tmp_path, ending, digits):
    path = tmp_path / f"table.{ending}"
    run("table", "-n", "2..4", "-M", "2,4,6,10", "--angles", "--digits", digits, "--output", path)
    found = exactcg.audit(path, strict=True)
    assert found.verdict == "certified"
    assert all({"angle", "cosine"} <= {check.name for check in row.checks} for row in found.rows)

"""Rows whose optimum is past the budget: a bound, a better code, or the interval between them."""

import json
import shutil
from functools import partial

import pytest

import exactcg
from exactcg.claims import library
from exactcg.prover.heuristic import interval
from exactcg.prover.saving import save

HEADER = "dim,points,distance,radii,group,generators,bound,family,claim"
CROSS_POLYTOPE = " ".join(map(str, range(1, 64, 2)))


@pytest.fixture(autouse=True)
def searches(monkeypatch):
    """The problems for which a code was sought. The searches are short."""
    asked, search = [], partial(interval.best_interval, effort=0.02)
    monkeypatch.setattr(library, "best_interval", lambda *a, **k: asked.append(a[0]) or search(*a, **k))
    return asked


@pytest.fixture
def judged(table):
    def row(line, header=HEADER, **options):
        padding = "," * (header.count(",") - line.count(","))
        (found,) = exactcg.audit(table(header, line + padding), **{"budget": 0} | options).rows
        return found

    return row


@pytest.fixture
def finds(monkeypatch, searches):
    """Make the search find this code, so that a row can stand just inside or outside the interval."""

    def fix(*code, **options):
        found = exactcg.evaluate(*code, **options)._code
        monkeypatch.setattr(interval, "best_code", lambda *_: found)

    return fix


def verdicts(row):
    return {check.name: check.verdict[0] for check in row.checks}


@pytest.mark.parametrize("claim", ["optimum", "achieved"])
def test_the_bound_refutes_with_no_search(judged, searches, claim):
    row = judged(f"16,1024,1.9,,Z1024,,,all,{claim}")
    assert (row.verdict, row.interval, row.code, searches) == (
        "refuted",
        {"low": None, "high": "1.135880264"},
        None,
        [],
    )
    assert (row.checks[1].proved, "Delsarte's bound" in row.checks[1].evidence) == ("at most 1.135881", True)


def test_a_better_code_refutes_and_is_shown(judged):
    row = judged("16,1024,0.1")
    code = exactcg.evaluate(row.code["modulus"], row.code["generators"], signs=row.code["signs"])
    assert (verdicts(row), code.points, code.distance >= 0.2) == ({"distance": "r", "optimality": "r"}, 1024, True)
    assert f"({' '.join(map(str, row.code['generators'][0]))})" in row.checks[0].evidence


# With the code below, 100 points in R^4 have 0.46802916 <= d <= 0.47289769: 27.0673 to 27.3539 degrees, or
# 0.472413 to 0.477415 radians, with a cosine of 0.890474 down to 0.888183.
@pytest.mark.parametrize(
    ("column", "figure", "optimum", "achieved"),
    [
        ("distance", "0.467", "r", "c"),
        ("distance", "0.468", "u", "c"),
        ("distance", "0.46803", "u", "c"),  # Rounded up.
        ("distance", "0.46802", "u", "c"),  # Truncated.
        ("distance", "0.46801", "r", "c"),
        ("distance", "0.46804", "u", "u"),
        ("distance", "0.473", "u", "u"),  # Above the bound, which rounds to it.
        ("distance", "0.4730", "r", "r"),
        ("distance", "0.47", "c", "c"),  # The whole interval rounds to it.
        ("distance", "0.46", "u", "c"),
        ("distance", "0.5", "c", "c"),
        ("distance", "0.6", "r", "r"),
        ("distance", "1", "r", "r"),
        ("distance", "0", "u", "u"),
        ("distance", "7/15", "r", "c"),
        ("distance", "sqrt(2)/3", "u", "u"),
        ("distance", "1/2", "r", "r"),
        ("squared_distance", "0.218", "r", "c"),
        ("squared_distance", "0.224", "u", "u"),
        ("squared_distance", "0.225", "r", "r"),
        ("angle_degrees", "26.9", "r", "c"),
        ("angle_degrees", "27", "u", "c"),
        ("angle_degrees", "27.4", "u", "u"),
        ("angle_degrees", "27.5", "r", "r"),
        ("angle_radians", "0.471", "r", "c"),
        ("angle_radians", "0.478", "r", "r"),
        ("cosine", "0.892", "r", "c"),
        ("cosine", "0.891", "u", "c"),  # Rounded up.
        ("cosine", "0.890", "u", "c"),
        ("cosine", "0.888", "u", "u"),
        ("cosine", "0.887", "r", "r"),
        ("cosine", "0.89", "c", "c"),
    ],
)
def test_figures_about_the_ends_of_the_interval(judged, finds, column, figure, optimum, achieved):
    finds(100, [[0, 20], [5, 90]])
    for claim, expected in (("optimum", optimum), ("achieved", achieved)):
        row, header = f"4,100,{figure},{claim}", f"dim,points,{column},claim"
        assert judged(row, header).verdict[0] == expected
        assert expected == "u" or judged(row, header, budget=1e9).verdict[0] == expected


def test_an_undecided_row_shows_the_interval_rounded_outwards(judged, finds):
    finds(100, [[0, 20], [5, 90]])
    row = judged("4,100,0.470")
    assert (row.checks[0].proved, row.interval["high"]) == ("0.468029 to 0.472898", "0.472897680457")
    assert row.interval["low"].startswith("0.46802916347088128478")
    assert judged("4,100,0.889", "dim,points,cosine").checks[0].proved == "0.888183 to 0.890475"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("4,100,0.47,,Z5 x Z20", "ucu"),  # The code found has that group, but it need not be optimal.
        ("4,100,0.47,0.757 0.653", "cuu"),
        ("4,100,0.46,0.757 0.653,Z5 x Z20,,,all,achieved", "ccc"),
        ("4,100,0.46,,Z10 x Z10,,,all,achieved", "uc"),
        ("4,100,0.46,0.757 0.653,Z10 x Z10,,,all,achieved", "ucu"),
        ("4,100,0.46,equal,,,,all,achieved", "cu"),
        ("4,100,0.46,,Z99,,,all,achieved", "ru"),
        ("4,100,0.468,,,(0 20) (5 10)", "ccu"),  # As good as the best code found, and no more is known.
        ("4,100,,,,(1 13)", "cr"),
        ("4,100,0.9,,,(1 13)", "cru"),
        ("4,100", "u"),
        ("4,100,,,,,,all,achieved", "c"),
    ],
)
def test_groups_radii_and_generators(judged, finds, line, expected):
    finds(100, [[0, 20], [5, 90]])
    assert "".join(verdicts(judged(line)).values()) == expected


def test_families_have_their_own_codes_and_bounds(judged, searches):
    assert judged("16,65536,0.80,,,,,cyclic,achieved").verdict == "refuted"
    assert searches == []
    row = judged("16,256,0.5,,Z256,,,all,achieved")
    assert (row.verdict, [problem.family for problem in searches]) == ("certified", ["cyclic"])


def test_the_bound_on_cyclic_codes_refutes_no_distance_of_the_family_all(judged, finds):
    """Only the family's own bound judges the distance, though the search is for a cyclic code."""
    finds(65536, [[1] * 8])
    assert verdicts(judged("16,65536,0.80,,Z65536,,,all,achieved")) == {"group": "c", "distance": "u"}


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("30,60,1.414", "certified"),
        ("30,60,sqrt(2),,Z60", "certified"),
        ("30,60,1.415", "refuted"),
        ("30,60,1.413", "refuted"),
        ("30,60,1", "undecided"),
        ("30,60,1.414,,Z2 x Z30", "undecided"),  # It ties, but ties are not listed.
        ("30,60,1.414,equal", "certified"),
        ("30,60,1.5,,,,,all,achieved", "refuted"),
        (f"64,128,1.414,,,({CROSS_POLYTOPE})", "certified"),
        (f"64,128,,,,({CROSS_POLYTOPE.replace('63', '2')})", "refuted"),
        ("2,1099511627776,0.0000000000057145", "certified"),
    ],
)
def test_where_code_and_bound_meet(judged, line, verdict):
    row = judged(line)
    assert row.verdict == verdict
    assert verdict != "certified" or any("Ties are not listed" in remark for remark in row.remarks)


def test_the_largest_size_of_a_table_gets_a_file(judged, tmp_path):
    assert judged(f"4,{2**512},0.5", certificates=tmp_path).verdict == "refuted"
    assert [exactcg.verify(path).statement["points"] for path in tmp_path.glob("*.cert")] == [2**512]


def test_where_no_code_can_be_certified_the_bound_is_still_shown(judged, searches, monkeypatch):
    def give_up(*_):
        raise exactcg.BudgetError("too crowded")

    monkeypatch.setattr(interval, "best_code", give_up)
    row = judged("16,1024,1.0,,Z1024")
    assert (row.verdict, len(searches)) == ("undecided", 1)
    assert (row.checks[1].proved, row.checks[1].evidence) == ("at most 1.135881", "too crowded")


def test_a_dimension_that_is_only_inferred_is_no_ground_to_refute(judged):
    """In R^4 a better code exists. In R^3, where two radii fit too, nothing is known."""
    row = judged("100,0.125,0.9 0.4", "points,distance,radii")
    assert (row.verdict, "give --dim" in row.faults[0].evidence) == ("undecided", True)
    assert judged("100,0.125,0.9 0.4", "points,distance,radii", dim=4).verdict == "refuted"


ROWS = HEADER, "16,256,1.9,,,,,,", "16,256,0.1,,,,,,", "16,256,1.24,,,,,,", "30,60,1.414,,,,,,", "4,8,,,,(1 3),,,"


def test_certificates_are_kept_and_used_again(table, tmp_path, searches, monkeypatch):
    first = exactcg.audit(table(*ROWS), certificates=tmp_path / "proofs", budget=0)
    assert [row.verdict[0] for row in first.rows] == [*"rrucc"]
    kinds = sorted(exactcg.verify(path).statement["kind"] for path in (tmp_path / "proofs").iterdir())
    assert (kinds, len(searches)) == (["bound"] * 3 + ["interval"] * 4, 3)
    monkeypatch.setattr(library, "prove_bound", None)
    again = exactcg.audit(table(*ROWS), certificates=tmp_path / "proofs", budget=0)
    assert ([row.verdict for row in again.rows], len(searches)) == ([row.verdict for row in first.rows], 3)


@pytest.mark.parametrize("name", ["open", "bound"])
def test_a_certificate_of_another_kind_does_not_pass_for_an_optimum(table, tmp_path, name):
    stored = tmp_path / "optimum-all-n4-M100.cert"
    bound = interval.prove_bound(interval.Problem(100, 4, "all"))
    save(bound if name == "bound" else interval.with_bound(exactcg.evaluate(100, [[1, 13]])._code, bound), stored)
    shutil.copy(stored, tmp_path / "kept")
    found = exactcg.audit(table("dim,points,generators", "4,100,(1 13)"), certificates=tmp_path)
    assert found.verdict == "refuted"
    assert stored.with_suffix(".rejected-1").read_bytes() == (tmp_path / "kept").read_bytes()


def test_the_reports_show_the_intervals(run, table, tmp_path):
    page, data = tmp_path / "report.html", tmp_path / "report.json"
    code, text, _ = run("audit", table(*ROWS[:3]), "--report", page, "--report", data)
    assert (code, "at most 1.2" in text) == (1, True)
    assert "the optimum lies on the bar" in page.read_text(encoding="utf-8")
    assert [row["interval"]["low"] is None for row in json.loads(data.read_text())["rows"]] == [True, False]

"""The most points at a given distance."""

import csv
import json
import pickle
import random
import re
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from flint import fmpq

import exactcg
from exactcg.checker.largest.theorem import hermite_excludes
from exactcg.checker.sweep.candidates import splits
from exactcg.prover.largest import ceiling, guess

ROOT = Path(__file__).parents[2]
REFERENCE = [*csv.DictReader((ROOT / "tests" / "data" / "most-points.csv").read_text().splitlines())]
ATLAS = [*csv.DictReader((ROOT / "proofs" / "data" / "atlas.csv").read_text().splitlines())]


@pytest.mark.parametrize(
    "row", [row for row in REFERENCE if row["construction"] == "group"], ids=lambda r: f"{r['dim']}-{r['distance']}"
)
def test_counts_from_a_separate_search(row, run, tmp_path):
    flags = ["--distance", row["distance"], "-n", row["dim"], "--json", "--certificate", tmp_path / "c"]
    code, found, _ = run("search", *flags)
    assert (code, found["points"], found["at_most"], found["optimal"]) == (0, *[int(row["points"])] * 2, True)
    assert Fraction(found["enclosure"][0]) >= Fraction(found["at_distance"]) == Fraction(row["distance"])
    assert f"the largest has {row['points']} points" in exactcg.verify(tmp_path / "c").theorem


def questions():
    chance = random.Random(12)
    for dim, (low, high) in {
        3: (2, 190),
        4: (16, 190),
        5: (22, 190),
        6: (42, 190),
        7: (70, 150),
        8: (112, 150),
    }.items():
        yield from ((dim, Fraction(chance.randint(low, high), 100)) for _ in range(3 if dim < 8 else 1))
    yield from [(10, Fraction(133, 100)), (9, Fraction(13, 10))]


@pytest.mark.parametrize(("dim", "distance"), list(questions()), ids=str)
def test_against_the_atlas(dim, distance):
    reaching = [int(row["points"]) for row in ATLAS if int(row["dim"]) == dim and Fraction(row["distance"]) >= distance]
    assert exactcg.search(distance=distance, dim=dim).points == max(reaching)


@pytest.mark.parametrize(
    ("distance", "dim", "family", "points"),
    [
        (2, 1, "all", 2),
        ("0.3", 1, "all", 2),
        (2, 7, "all", 2),
        (1, 2, "all", 6),
        ("1.000000000000000000000000000000000000000000000001", 2, "all", 5),
        ("1e-15", 2, "rotation", 6283185307179586),
        ("sqrt(8/3)", 3, "all", 4),
        ("sqrt(2)", 30, "cyclic", 60),
        ("1.42", 40, "all", 41),
        ("sqrt(4/3)", 5, "all", 18),
        ("sqrt(3/2)", 4, "rotation", 12),
    ],
)
def test_distances_that_are_met_exactly_and_other_edges(distance, dim, family, points, tmp_path):
    found = exactcg.search(distance=distance, dim=dim, family=family)
    found.save(tmp_path / "c")
    assert (found.points, exactcg.verify(tmp_path / "c").theorem) == (points, found.theorem)


def test_the_optimums_own_digits_rounded_either_way(tmp_path):
    below, above = exactcg.search(86, 4).enclosure(60)
    assert exactcg.search(distance=below, dim=4).points == 86
    fewer = exactcg.search(distance=above, dim=4)
    fewer.save(tmp_path / "c")
    assert fewer.points < 86 == fewer._code.proof["near"][0]["points"]
    assert exactcg.verify(tmp_path / "c").remade


@pytest.mark.parametrize("family", ["cyclic", "rotation"])
def test_a_family_is_kept_to(family):
    found = exactcg.search(distance="0.46", dim=4, family=family)
    best = {m: exactcg.search(m, 4, family).distance for m in range(found.points, 110)}
    assert [m for m, distance in best.items() if distance >= 0.46] == [found.points]


def test_past_the_budget_it_says_what_is_proved(run, tmp_path):
    code, out, err = run("search", "--distance", "0.3", "-n", 4, "--budget", 10, "--certificate", tmp_path / "c")
    statement = exactcg.verify(tmp_path / "c").statement
    assert (code, 220 < statement["points"] <= 244 < statement["at_most"] < 260) == (3, True)
    assert f"with at most {statement['at_most']} points" in out
    assert run("search", "--distance", "0.3", "-n", 4, "--budget", err.split()[-1])[0] == 0
    with pytest.raises(exactcg.BudgetError) as raised:
        exactcg.search(distance=0.3, dim=4, budget=10)
    partial = pickle.loads(pickle.dumps(raised.value)).proved  # noqa: S301
    assert (partial.optimal, partial.points, partial.at_most) == (False, statement["points"], statement["at_most"])


def test_a_budget_that_is_suggested_covers_every_sweep(run):
    err = run("search", "--distance", "1.33", "-n", 10, "--budget", 0)[2]
    assert run("search", "--distance", "1.33", "-n", 10, "--budget", err.split()[-1])[0] == 0


def tries_made(monkeypatch, dim, budget):
    """How often the heuristic is run, where it never succeeds; and the message."""
    asked = []
    monkeypatch.setattr(guess, "Outcome", lambda problem, *_: asked.append(problem) or SimpleNamespace(value=0))
    monkeypatch.setattr(guess, "code_at_distance", lambda *_: None)
    with pytest.raises(exactcg.BudgetError) as raised:
        exactcg.search(distance="1e-9", dim=dim, budget=budget)
    assert raised.value.proved.points == 2 * dim
    return len(asked), str(raised.value)


def test_the_tries_for_a_large_code_count_against_the_budget(monkeypatch):
    assert [tries_made(monkeypatch, 64, budget)[0] for budget in (0, 1e8)] == [0, 2]
    named = re.search(r"--budget (\S+) would try harder", tries_made(monkeypatch, 64, 0)[1])[1]
    count, message = tries_made(monkeypatch, 64, float(named))
    assert (count, "harder" in message) == (guess.TRIES, False)


@pytest.mark.parametrize("family", ["all", "cyclic", "rotation"])
@pytest.mark.parametrize("square", [fmpq(49, 25), fmpq(1, 20), fmpq(1, 10**18)])
def test_hermites_ceiling_is_the_least_that_the_checker_accepts(family, square):
    for dim in (2, 4, 10, 32) if family == "rotation" else (2, 3, 4, 7, 10, 33):
        points = ceiling._by_hermite(dim, family, square)
        assert [hermite_excludes(m, dim, family, square) for m in (points - 1, points)] == [False, True]


def test_the_ceiling_is_not_bisected_over_all_splits(monkeypatch):
    asked, excludes = [], ceiling.excludes
    monkeypatch.setattr(ceiling, "excludes", lambda *given: asked.append(given) or excludes(*given))
    ceiling.ceiling_for(256, "all", fmpq(49, 25))
    assert 0 < len(asked) < 2 * len(list(splits(256, "all")))


def test_every_stage_reports_its_start_and_its_end():
    calls = []
    with pytest.raises(exactcg.BudgetError):
        exactcg.search(distance=1.4, dim=66, budget=0, progress=lambda *call: calls.append(call))
    stages = ["bounding the number of points", "certifying a classical code", "checking the certificate"]
    assert [call for call in calls if call[0] in stages] == [(stage, done, 1) for stage in stages for done in (0, 1)]


def test_polygons_and_antiprisms_need_no_search():
    assert exactcg.search(distance="1e-12", dim=3, budget=0).points == 2 * 6283185307179
    with pytest.raises(exactcg.BudgetError) as raised:  # Hermite's bound is taken to 128 bits.
        exactcg.search(distance="1e-45", dim=2)
    assert raised.value.proved.points == 6283185307179586476925286766559005768394338798


@pytest.mark.parametrize(
    "flags",
    [
        ["--distance", "0"],
        ["--distance", "-1"],
        ["--distance", "2.001"],
        ["--distance", "far"],
        ["--distance", "1", "-M", 5],
        [],
        ["--distance", "1", "--method", "heuristic"],
        ["--distance", "1", "--witnesses", "stored"],
        ["--distance", "1", "--proof", "sweep"],
    ],
    ids=str,
)
def test_bad_questions(run, flags):
    code, out, err = run("search", "-n", 4, *flags)
    assert (code, out, err.startswith("exactcg: error: ")) == (2, "", True)


def test_export_writes_its_points(run, tmp_path):
    exactcg.search(distance=0.5, dim=4).save(tmp_path / "c")
    assert run("export", tmp_path / "c", "--output", tmp_path / "p.csv")[0] == 0
    assert len((tmp_path / "p.csv").read_text().splitlines()) == 86


@pytest.mark.parametrize(("dim", "distance", "fewer"), [(4, "0.5", 80), (4, "0.001", 10**6), (3, "0.5", 18)])
def test_a_smaller_code_called_the_largest_fails(dim, distance, fewer, tmp_path):
    true, code = exactcg.search(distance=distance, dim=dim), exactcg.search(fewer, dim)
    kept = {key: true._code.statement[key] for key in ("version", "kind", "squared_distance", "best_radii")}
    statement = (
        {key: value for key, value in code._code.statement.items() if key != "witnesses"} | kept | {"at_most": fewer}
    )
    proof = true._code.proof | {"value": code._code.proof["value"], "codes": code._code.proof["codes"][:1]}
    (tmp_path / "c").write_text("".join(json.dumps(line) + "\n" for line in (statement, proof, {"end": True})))
    with pytest.raises(exactcg.ProofError, match="nothing shows that the candidate"):
        exactcg.verify(tmp_path / "c")

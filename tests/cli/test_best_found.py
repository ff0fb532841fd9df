"""`search --method heuristic`, and the bound that `evaluate` shows."""

import json
from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.bounds.upper_bound import prove_bound
from exactcg.prover.saving import save

HEURISTIC = "search", "--method", "heuristic"


def test_a_best_found_code_is_verified_and_exported(run, tmp_path):
    certificate, points = tmp_path / "best.cert", tmp_path / "points.npy"
    arguments = *HEURISTIC, "-M", 256, "-n", 16, "--effort", 0.02, "--seed", 7
    code, found, _ = run(*arguments, "--certificate", certificate, "--json")
    assert (code, found["points"], found["dim"], found["optimal"]) == (0, 256, 16, False)
    assert 1 < Fraction(found["distance"]) < Fraction(found["upper_bound"]) < 1.3
    assert f"at most {found['upper_bound']}, by Delsarte's bound" in run("verify", certificate)[1]
    assert run("export", certificate, "--output", points)[0] == 0
    assert pdist(np.load(points)).min() == pytest.approx(float(found["distance"]), abs=1e-12)
    text = run(*arguments)[1]
    assert (found["distance"] in text, "BEST FOUND" in text, "OPTIMAL" in text) == (True, True, False)


@pytest.mark.parametrize(("points", "dim", "claim"), [(10, 4, "achieved"), (60, 30, "optimum")])
def test_the_json_audits_back_as_what_it_proves(run, tmp_path, points, dim, claim):
    found = run(*HEURISTIC, "-M", points, "-n", dim, "--effort", 0.02, "--json")[1]
    (tmp_path / "best.json").write_text(json.dumps(found))
    code, audited, _ = run("audit", tmp_path / "best.json", "--json")
    assert (code, audited["rows"][0]["claim"]) == (0, claim)


def test_code_and_bound_meet_where_the_sweep_gives_up(run):
    assert run("search", "-M", 60, "-n", 30, "--proof", "sweep")[0] == 3
    code, text, _ = run(*HEURISTIC, "-M", 60, "-n", 30)
    assert (code, text.splitlines()[0]) == (0, "60 points in R^30: OPTIMAL in the family all")
    assert "ties            not listed" in text


def test_the_bound_is_rounded_up_where_the_distance_is_rounded_down(run):
    found = run(*HEURISTIC, "-M", 60, "-n", 30, "--digits", 3, "--json")[1]
    assert (found["distance"], found["upper_bound"], found["optimal"]) == ("1.414", "1.415", True)


def test_the_heuristics_flags_go_with_no_other_method(run):
    code, _, error = run("search", "-M", 10, "-n", 4, "--seed", 0)
    assert (code, "go with the method heuristic" in error) == (2, True)


def test_evaluate_shows_the_proved_bound_and_keeps_the_literatures(run):
    arguments = "evaluate", "--modulus", 100, "--generator", "0,20", "--generator", "5,90"
    found = run(*arguments, "--json")[1]
    assert (found["upper_bound"], found["bound_method"], found["bound"][:6]) == ("0.472897680457", "torus", "0.4762")
    assert "upper bound     0.472897680457, proved by the torus bound; the code reaches 98.9%" in run(*arguments)[1]


def test_a_bound_alone_has_nothing_to_export(run, tmp_path):
    save(prove_bound(Problem(100, 4, "all")), tmp_path / "bound.cert")
    code, _, error = run("export", tmp_path / "bound.cert", "--output", tmp_path / "points.csv")
    assert (code, "holds no code" in error) == (2, True)

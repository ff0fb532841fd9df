"""The sieve from end to end, against the sweep and against a separate program."""

import copy
import csv
import json
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from forgery import Forgery, line

import exactcg
from exactcg.checker.sieve.blocks import relabelled
from exactcg.checker.sieve.characters import Abelian, characters_of
from exactcg.checker.sieve.plain import image_under
from exactcg.checker.sweep.candidates import Problem
from exactcg.groups.group import Group
from exactcg.prover.heuristic.candidate import Candidate
from exactcg.prover.optimum import Series
from exactcg.prover.running import budget, passes
from exactcg.prover.running.settings import Settings
from exactcg.prover.sieve import optimum, supplier
from exactcg.prover.sieve import passes as sieve_passes
from exactcg.prover.sieve.supplier import SieveScreen

HERE = Path(__file__).parent
with open(HERE.parent / "data" / "sieve.csv", encoding="utf-8") as file:
    QUICK = [row for row in csv.DictReader(file) if (row["dim"], row["points"]) in [("14", "64"), ("24", "50")]]
BOTH = [
    *[(2, 1, "all"), (9, 2, "all"), (16, 3, "all"), (20, 4, "all"), (400, 4, "all"), (18, 5, "cyclic"), (6, 6, "all")],
    *[(300, 6, "all"), (32, 7, "all"), (28, 8, "all"), (28, 8, "rotation"), (27, 9, "all"), (32, 10, "all")],
    *[(18, 11, "all"), (48, 10, "cyclic"), (135, 8, "all")],
]


def parts(result):
    return result._code.statement, result._code.proof


@pytest.mark.parametrize(("points", "dim", "family"), BOTH)
def test_the_sieve_writes_the_sweeps_certificate_and_checks_it(points, dim, family, tmp_path):
    sifted, swept = (exactcg.search(points, dim, family, proof=proof) for proof in ("sieve", "sweep"))
    assert (sifted.proof, sifted.ties_complete, parts(sifted)) == ("sieve", True, parts(swept))
    swept.save(tmp_path / "swept", "streamed")
    assert exactcg.verify(tmp_path / "swept", proof="sieve").theorem == swept.theorem


@pytest.mark.parametrize("row", QUICK, ids=lambda row: row["dim"])
def test_optima_from_a_separate_program(row, run):
    code, found, _ = run("search", "-M", row["points"], "-n", row["dim"], "--json")
    assert (code, found["proof"], found["ties_complete"]) == (0, "sieve", True)
    assert float(found["distance"]) == pytest.approx(float(row["distance"]), abs=2e-6)


@pytest.mark.parametrize("orders", [(13,), (4, 4), (8, 2), (2, 2, 2)], ids=str)
def test_the_copies_of_a_set_get_one_image(orders):
    group = Abelian(orders, has_lines=True)
    characters = characters_of(group)
    sets = np.array(list(combinations(range(characters.count), 3)), np.int16)
    images = np.unique(relabelled(group, sets, SieveScreen()), axis=0).tolist()
    maps = list(product(range(characters.points), repeat=len(orders)))
    classes = {tuple(min(filter(None, (image_under(characters, each, own) for each in maps)))) for own in images}
    assert 1 < len(images) == len(classes)


def test_too_many_ties_leave_the_value_proved_and_the_list_incomplete(run, tmp_path, monkeypatch):
    monkeypatch.setattr(optimum, "must_list_ties", lambda *_: False)
    monkeypatch.setattr(optimum, "MOST_TIES", 1)
    some = exactcg.search(20, 4, proof="sieve")
    assert (some.optimal, some.ties_complete, some.decimal(9)) == (True, False, "0.959849298")
    assert not copy.deepcopy(some).ties_complete
    assert "not all are listed" in some._repr_html_()

    code, out, _ = run("search", "-M", 20, "-n", 4, "--proof", "sieve", "--certificate", tmp_path / "some")
    assert (code, "the list is incomplete" in out) == (0, True)
    statement = exactcg.verify(tmp_path / "some").statement
    assert (statement["version"], statement["ties_complete"]) == (3, False)
    code, _, err = run("verify", tmp_path / "some", "--proof", "sweep")
    assert (code, "only the sieve can check it" in err) == (3, True)


def test_a_group_that_an_incomplete_list_lacks_is_not_refuted(run, table):
    """With 16 points in R^24, every group of order 16 gives the simplex."""
    rows = table("M,n,group,family", "16,24,Z16,all", "16,24,Z4 x Z4,all", "32,24,Z2 x Z16,cyclic")
    assert [row["verdict"] for row in run("audit", rows, "--json")[1]["rows"]] == ["certified", "undecided", "refuted"]


def test_an_audit_waits_for_a_long_list_of_ties_only_if_the_row_needs_it(run, table, monkeypatch):
    searched, search = [], Series.search
    monkeypatch.setattr(Series, "search", lambda own, problem: searched.append(problem) or search(own, problem))
    rows = table("M,n,d,group", "16,13,1.414,", "16,13,1.42,", "24,13,1.414,Z2 x Z12")
    assert [row["verdict"] for row in run("audit", rows, "--json")[1]["rows"]] == ["certified", "refuted", "certified"]
    assert searched == [Problem(24, 13, "all")]


def test_radii_that_an_incomplete_list_lacks_are_not_refuted(run, table):
    """The first are those of the simplex on 15 sign lines and 9 idle ones. The second are no unit vector."""
    simplex = " ".join(["0.2582"] * 15 + ["0"] * 9)
    rows = table("M,n,radii", f"16,24,{simplex}", f"16,24,{' '.join(['0.5'] * 12)}")
    assert [row["verdict"] for row in run("audit", rows, "--json")[1]["rows"]] == ["undecided", "refuted"]


def test_an_achieved_distance_waits_for_the_sieve_only_if_it_must(run, table, monkeypatch):
    """The first row's group is not the optimum's. The second row is under the bound, and above the optimum."""
    started, sift = [], optimum.sift
    monkeypatch.setattr(
        optimum, "sift", lambda ledger, *a, **k: started.append(ledger.problem) or sift(ledger, *a, **k)
    )
    rows = table("M,n,d,group,claim", "48,16,1.29,Z48,achieved", "47,18,1.37,,achieved")
    assert [row["verdict"] for row in run("audit", rows, "--json")[1]["rows"]] == ["certified", "refuted"]
    assert started == [Problem(47, 18, "all")]


def test_rankins_bound_proves_a_value_whose_ties_are_not_listed(run, tmp_path):
    code, found, _ = run("search", "-M", 32, "-n", 24, "--json", "--certificate", tmp_path / "c")
    assert (code, found["closed_form"], found["ties_complete"], len(found["ties"])) == (0, "2", False, 1)
    assert exactcg.verify(tmp_path / "c").statement["optimal"]


def test_an_audit_uses_its_stored_certificate_of_a_bound_that_is_met(run, table, tmp_path, monkeypatch):
    command = "audit", table("M,n,d,group", "32,24,1.414,Z32"), "--certificates", tmp_path / "kept"
    assert run(*command)[0] == 0
    monkeypatch.setattr("exactcg.prover.optimum.by_sieve", None)
    assert run(*command)[0] == 0


@pytest.mark.parametrize(
    ("points", "dim", "settings", "listed"),
    [
        *[(8, 14, Settings(), True), (8, 14, Settings(budget=1e8), False), (8, 14, Settings(proof="sieve"), False)],
        *[(8, 14, Settings(ties="not shown"), False), (16, 12, Settings(proof="sieve", ties="not shown"), True)],
    ],
)
def test_ties_are_listed_wherever_the_sweep_could(points, dim, settings, listed):
    assert budget.must_list_ties(Problem(points, dim, "all"), settings) == listed


def test_version_3_where_the_copies_are_too_many_to_name(monkeypatch, tmp_path):
    monkeypatch.setattr(optimum, "must_list_ties", lambda *_: False)
    monkeypatch.setattr(optimum, "COPY_STEPS", 0)
    found = exactcg.search(20, 4, proof="sieve")
    assert (found.ties_complete, len(found.ties)) == (True, 3)
    found.save(tmp_path / "streamed")
    found.save(tmp_path / "stored", "stored")
    assert [exactcg.verify(tmp_path / name).statement["version"] for name in ("streamed", "stored")] == [3, 1]


@pytest.mark.parametrize(("name", "ties_complete"), [("all-ties", True), ("some-ties", False)])
def test_certificates_of_version_3_still_verify(name, ties_complete, run):
    code, found, _ = run("verify", HERE / f"{name}.cert", "--json")
    assert (code, found["files"][0]["statement"]["ties_complete"]) == (0, ties_complete)


def test_a_list_that_is_called_complete_and_is_not(tmp_path):
    statement, proof, end = map(json.loads, (HERE / "some-ties.cert").read_bytes().splitlines())
    (tmp_path / "c").write_bytes(b"".join(map(line, [statement | {"ties_complete": True}, proof, end])))
    with pytest.raises(exactcg.ProofError, match="nothing shows"):
        exactcg.verify(tmp_path / "c")


def called_the_optimum(generator, points, path):
    code = exactcg.evaluate(points, [generator])._code
    statement = {key: value for key, value in code.statement.items() if key != "best_radii"}
    statement |= {"kind": "optimum", "family": "all", "witnesses": "streamed"}
    path.write_bytes(Forgery(statement, code.proof | {"ties": [], "near": []}, []).text())
    return path


def test_a_poor_code_called_the_optimum_fails_before_the_sieve_starts(tmp_path, monkeypatch):
    monkeypatch.setattr(optimum, "sift", None)
    with pytest.raises(exactcg.ProofError, match="a code of the family does better"):
        exactcg.verify(called_the_optimum([1, 2, 3, 4, 5, 6, 7, 8], 101, tmp_path / "c"))


def test_a_claim_of_all_ties_is_held_to_the_budget_where_a_search_would_skip_them(tmp_path):
    with pytest.raises(exactcg.BudgetError, match="by the sieve needs"):
        exactcg.verify(called_the_optimum([*range(1, 64, 2)], 128, tmp_path / "c"))


@pytest.fixture
def no_heuristic(monkeypatch):
    monkeypatch.setattr(optimum, "race", lambda *_: [])


@pytest.mark.parametrize("points", [28, 9])
def test_a_better_code_of_another_family_or_size_fails_no_certificate(points, tmp_path, monkeypatch):
    exactcg.search(28, 8, "cyclic").save(tmp_path / "c", "streamed")
    best = exactcg.search(points, 8)
    rival = Group.of(points, best.generators, best.signs)
    monkeypatch.setattr(optimum, "race", lambda *_: [Candidate(3.0, rival)])
    assert "cyclic group codes" in exactcg.verify(tmp_path / "c", proof="sieve").theorem


def test_a_code_that_only_the_sieve_can_beat(tmp_path, no_heuristic):
    path = called_the_optimum(exactcg.search(28, 8, "cyclic").generators[0], 28, tmp_path / "c")
    with pytest.raises(exactcg.ProofError, match="nothing shows"):
        exactcg.verify(path, proof="sieve")


def test_a_poor_start_and_a_screen_that_offers_nothing_cost_only_time(monkeypatch, no_heuristic):
    swept, witnesses = exactcg.search(14, 6, proof="sweep"), SieveScreen.witnesses
    assert parts(exactcg.search(14, 6, proof="sieve")) == parts(swept)
    monkeypatch.setattr(
        SieveScreen, "witnesses", lambda *given: [a * (i != 3) for i, a in enumerate(witnesses(*given))]
    )
    assert parts(exactcg.search(14, 6, proof="sieve")) == parts(swept)


def test_an_offer_that_does_not_fit_costs_only_time(monkeypatch):
    whole = exactcg.search(60, 8, proof="sieve")
    monkeypatch.setattr(supplier, "OFFERED", 64)
    supplier._idle.cache_clear()
    short = exactcg.search(60, 8, proof="sieve")
    supplier._idle.cache_clear()
    assert (parts(short), short.candidates > whole.candidates) == (parts(whole), True)


def test_a_start_above_the_optimum_is_an_internal_error(monkeypatch):
    monkeypatch.setattr(optimum, "race", lambda *_: [Candidate(1.9, Group.of(28, [[1, 2, 3, 4]]))])
    with pytest.raises(exactcg.InternalError):
        exactcg.search(28, 8, proof="sieve")


def test_an_interrupted_search_goes_on_with_any_number_of_jobs(monkeypatch, checkpoints, caplog):
    seen = []

    def interrupt(work, done, total):
        if "Z2 x Z24 (4 of 5), sets of 4" in work and 0 < done < total:
            raise KeyboardInterrupt

    monkeypatch.setattr(passes, "QUIET_SECONDS", -1)
    whole = exactcg.search(48, 12, proof="sieve", jobs=1)
    with pytest.raises(KeyboardInterrupt):
        exactcg.search(48, 12, proof="sieve", progress=interrupt)
    assert [path.name for path in checkpoints.glob("*.checkpoint")] == ["all-n12-M48-sieve.checkpoint"]
    resumed = exactcg.search(48, 12, proof="sieve", jobs=3, progress=lambda *status: seen.append(status[0]))
    assert (parts(resumed), resumed.candidates) == (parts(whole), whole.candidates)
    assert ("Resuming" in caplog.text, seen[0]) == (True, "48 points in R^12, Z2 x Z24 (4 of 5), sets of 4")
    assert not list(checkpoints.glob("*.checkpoint"))


def test_too_many_sets_to_hold(monkeypatch):
    monkeypatch.setattr(sieve_passes, "MOST_BYTES", 1000)
    with pytest.raises(exactcg.BudgetError, match="more sets open than the sieve holds"):
        exactcg.search(48, 12, proof="sieve")


REQUIRED = [(1000, 10), (256, 12), (128, 14), (100, 16), (64, 20), (50, 24)]


@pytest.mark.parametrize(("points", "dim"), REQUIRED)
def test_the_default_budget_admits_it_by_the_sieve(points, dim):
    assert budget.choose_proof(Problem(points, dim, "all"), Settings()) == "sieve"


@pytest.mark.parametrize(("points", "dim", "proof"), [(30, 10, "sweep"), (10**4, 8, "frames"), (5000, 10, "sweep")])
def test_another_proof_is_taken_where_it_is_cheaper_or_the_only_one(points, dim, proof):
    assert budget.choose_proof(Problem(points, dim, "all"), Settings(budget=1e30)) == proof


@pytest.mark.parametrize(
    ("flags", "status", "reason"),
    [
        (["-M", 512, "-n", 14], 3, "512 points in R^14 by the sieve needs about"),
        (["-M", 64, "-n", 18, "--witnesses", "stored"], 3, "leave out --witnesses stored, and the sieve"),
        (["-M", 5000, "-n", 10, "--proof", "sieve"], 3, "such a search ends at 2^12 points"),
        (["-M", 200, "-n", 65, "--proof", "sieve"], 2, "the sieve is for R^1 to R^64, not R^65"),
        (["-M", 20, "-n", 8, "--proof", "sieve", "--witnesses", "stored"], 2, "leave out --proof sieve or"),
    ],
)
def test_refusals(flags, status, reason, run):
    code, _, err = run("search", *flags)
    assert (code, reason in err) == (status, True)


def test_the_most_points_by_the_sieve(tmp_path, monkeypatch):
    monkeypatch.setattr("exactcg.prover.largest.descent.is_sifted", lambda *_: True)
    sifted = exactcg.search(distance="1.3", dim=10)
    sifted.save(tmp_path / "c")
    assert exactcg.verify(tmp_path / "c").candidates > 0
    with pytest.raises(exactcg.BudgetError) as refusal:
        exactcg.verify(tmp_path / "c", budget=1)
    assert exactcg.verify(tmp_path / "c", budget=float(str(refusal.value).split()[-1])).theorem == sifted.theorem
    (tmp_path / "c").write_text((tmp_path / "c").read_text().replace("[169, 100]", "[3, 2]"))
    with pytest.raises(exactcg.ProofError):
        exactcg.verify(tmp_path / "c")
    monkeypatch.setattr("exactcg.prover.largest.descent.is_sifted", lambda *_: False)
    swept = exactcg.search(distance="1.3", dim=10)
    assert (sifted.points, sifted.optimal, 100 < sifted.candidates < swept.candidates) == (swept.points, True, True)

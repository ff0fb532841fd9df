"""The two proofs check each other, and the proof by frames works as the sweep does."""

import csv
import json
import pickle
import random
from pathlib import Path

import numpy as np
import pytest

import exactcg
from exactcg import allowance
from exactcg.checker import theorem
from exactcg.checker.frames import listing, loops
from exactcg.checker.frames.ledger import FrameLedger, check_block
from exactcg.checker.frames.scope import Scope, framed_splits
from exactcg.checker.frames.witnesses import OneGroup
from exactcg.checker.sweep.candidates import FAMILIES, Problem
from exactcg.groups import canonical_form
from exactcg.prover.frames import supplier
from exactcg.prover.running import passes
from exactcg.prover.running.estimates import exact
from exactcg.prover.running.settings import Settings
from exactcg.prover.sweep.passes import sweep
from exactcg.prover.sweep.screen import Screen

LARGE = list(csv.DictReader((Path(__file__).parents[1] / "data" / "large.csv").read_text().splitlines()))
SIZES = {4: 3000, 5: 1500, 6: 700, 7: 400, 8: 90, 9: 70}


def sample():
    chance = random.Random(10)
    for dim, most in SIZES.items():
        for family in FAMILIES[:: 1 + dim % 2]:
            yield from ((chance.randint(most // 3, most), dim, family) for _ in range(3 if dim < 8 else 1))


@pytest.mark.parametrize(("points", "dim", "family"), [*sample(), (2, 4, "all"), (20, 4, "all"), (16, 7, "all")])
def test_frames_and_sweep_give_the_same_value_and_classes(points, dim, family, tmp_path):
    swept, framed = (exactcg.search(points, dim, family, proof=proof) for proof in ("sweep", "frames"))
    assert (swept.proof, framed.proof) == ("sweep", "frames")
    assert framed._code.statement == swept._code.statement
    assert [framed._code.proof[key] for key in ("codes", "ties")] == [
        swept._code.proof[key] for key in ("codes", "ties")
    ]
    for result, other in ((swept, "frames"), (framed, "sweep")):
        result.save(tmp_path / "c.cert", "streamed")
        assert exactcg.verify(tmp_path / "c.cert", proof=other).theorem == swept.theorem


def classes_reaching(groups, threshold):
    values = supplier.Solved().values(groups)
    return {
        canonical_form(g.order, g.generators, g.signs) for g, v in zip(groups, values, strict=True) if v > threshold
    }


@pytest.mark.parametrize(
    ("points", "dim", "family", "share"),
    [
        (5040, 4, "all", 0.96),
        (997, 4, "all", 0.88),
        (1000, 4, "cyclic", 0.85),
        (2000, 5, "all", 0.96),
        (1001, 5, "all", 0.9),
        (3000, 6, "all", 0.985),
        (360, 6, "cyclic", 0.93),
        (1200, 7, "all", 0.99),
        (401, 7, "all", 0.94),
    ],
)
def test_the_frames_hold_every_group_that_reaches_a_lower_threshold(points, dim, family, share):
    """A lost frame rarely changes the winner, so this looks further down."""
    threshold = share * float(exactcg.search(points, dim, family, proof="sweep").distance) ** 2
    scope = Scope(points, points, dim, family, exact(threshold))
    ledger = FrameLedger(scope)
    list(ledger.sweep(supplier.FrameScreen(threshold, points)))
    problem = Problem(points, dim, family)
    ledgers = [sweep(problem, Screen(threshold), Settings(), split=split) for split in framed_splits(scope)]
    blocks = [block for swept in ledgers for block in swept.open]
    candidates = [OneGroup(points, b.shape.signs, b.generators(c)) for b in blocks for c in range(b.size)]
    wanted = classes_reaching(candidates, threshold)
    assert len(wanted) >= 5
    assert classes_reaching(ledger.open, threshold) == wanted


@pytest.mark.parametrize("row", [row for row in LARGE if row["dim"] != "8"], ids=lambda r: f"{r['dim']}-{r['points']}")
def test_large_optima_from_a_separate_search(row, run, tmp_path):
    code, found, _ = run("search", "-M", row["points"], "-n", row["dim"], "--json", "--certificate", tmp_path / "c")
    assert (code, found["proof"]) == (0, "frames")
    assert float(found["distance"]) == pytest.approx(float(row["distance"]), rel=1e-11)
    assert exactcg.verify(tmp_path / "c").statement["version"] == (2 if int(row["points"]) > 2**24 else 1)


def test_a_streamed_certificate_has_a_larger_allowance_for_its_near_cases(monkeypatch, tmp_path):
    found = exactcg.search(100, 6)
    for witnesses in ("stored", "streamed"):
        found.save(tmp_path / witnesses, witnesses)
    monkeypatch.setattr(theorem, "WORK_A_BYTE", 0)
    monkeypatch.setattr(allowance, "WORK", 2000)
    monkeypatch.setattr(allowance, "BUDGET_A_UNIT", float("inf"))
    assert exactcg.verify(tmp_path / "streamed").theorem == found.theorem
    with pytest.raises(exactcg.BudgetError, match="more work than is allowed"):
        exactcg.verify(tmp_path / "stored")


def test_in_four_planes_the_blocks_hold_a_planted_group_and_every_first_vector():
    """D4 with a frame of four orthogonal roots, each 12 times over."""
    points, planted = 2 * 12**4, 12**3 * np.array([[2, 0, 0, 0], [0, 2, 0, 0], [0, 0, 2, 0], [1, 1, 1, 1]])
    threshold = float(exactcg.evaluate(points, planted).distance) ** 2 * (1 - 1e-12)
    scope = Scope(points, points, 8, "all", exact(threshold))
    blocks = list(listing.plan(scope))
    runs = listing.fast(loops.first_vectors)(blocks[0].limits).tolist()
    firsts = [[x, *head, x] for low, *head, high in runs for x in range(low, high + 1)]
    assert [block.runs.tolist() for block in blocks] == [[first] for first in firsts]
    receipt = check_block(scope, supplier.FrameScreen(threshold, points), blocks[firsts.index([12, 24, 12, 12, 12])])
    assert canonical_form(points, planted) in {canonical_form(points, group.generators) for group in receipt.open}


def test_the_cheaper_proof_is_taken_and_a_flag_forces_either(run, table):
    assert [exactcg.search(points, 6).proof for points in (100, 20000)] == ["sweep", "frames"]
    assert run("search", "-M", 100, "-n", 6, "--proof", "frames", "--json")[1]["proof"] == "frames"
    assert run("search", "-M", 10**9, "-n", 4, "--proof", "sweep")[0] == 3
    assert ",0.000150973027279," in run("table", "-M", 10**9, "-n", 4)[1]
    assert run("table", "-M", 10**9, "-n", 4, "--proof", "sweep")[0] == 3
    claims = table("dim,points,distance", "4,1000000000,0.00015097302")
    assert [run("audit", claims, *flags)[0] for flags in ([], ["--proof", "frames"])] == [0, 0]
    assert run("audit", table("dim,points,distance", "4,1000000000,0.00015097300"))[0] == 1
    for flags in (["-n", 10], ["-n", 3], ["-n", 4, "--witnesses", "stored"], ["-n", 4, "--method", "heuristic"]):
        assert run("search", "-M", 100, "--proof", "frames", *flags)[0] == 2


def test_a_result_by_frames_stores_the_sweeps_witnesses_where_they_are_few(tmp_path):
    framed = pickle.loads(pickle.dumps(exactcg.search(5000, 4, proof="frames")))  # noqa: S301
    framed.save(tmp_path / "framed")
    exactcg.search(5000, 4, proof="sweep").save(tmp_path / "swept")
    assert framed.proof == "frames"
    assert (tmp_path / "framed").read_bytes() == (tmp_path / "swept").read_bytes()
    with pytest.raises(exactcg.InputError, match="too many candidates to store"):
        exactcg.search(10**9, 4).save(tmp_path / "large", "stored")


@pytest.mark.parametrize(("points", "dim", "generator"), [(10**9, 4, [1, 31623]), (10**5, 6, [1, 46, 2154])])
def test_a_true_code_called_the_optimum_fails_quickly(points, dim, generator, tmp_path):
    code = exactcg.evaluate(points, [generator])
    claim = {"kind": "optimum", "family": "all", "witnesses": "streamed", "version": 1 + (points > 2**24)}
    statement = {key: value for key, value in code._code.statement.items() if key != "best_radii"} | claim
    lines = [statement, code._code.proof | {"ties": [], "near": []}, {"end": True}]
    (tmp_path / "c").write_text("".join(json.dumps(line) + "\n" for line in lines))
    with pytest.raises(exactcg.ProofError, match="nothing shows that the candidate"):
        exactcg.verify(tmp_path / "c")


def test_a_screen_that_offers_nothing_or_nonsense_costs_only_time(monkeypatch):
    honest, truth = supplier.FrameScreen.__call__, exactcg.search(500, 4).theorem

    def nonsense(self, groups):
        coefficients, weights = honest(self, groups)
        coefficients[:, :, 0], coefficients[:, :, 1:] = 1, 0
        return coefficients, weights + 1 - weights // 2

    monkeypatch.setattr(supplier.FrameScreen, "__call__", nonsense)
    assert exactcg.search(500, 4, proof="frames").theorem == truth


def test_an_lp_that_hides_the_winner_is_caught(monkeypatch):
    honest, optimum = supplier.Solved.values, float(exactcg.search(500, 4).distance) ** 2
    monkeypatch.setattr(supplier.Solved, "values", lambda *a: [v * (v < optimum * 0.99999) for v in honest(*a)])
    with pytest.raises(exactcg.InternalError, match="leaves room"):
        exactcg.search(500, 4, proof="frames")


def test_an_interrupted_search_goes_on_with_any_number_of_jobs(monkeypatch, checkpoints, caplog):
    def interrupt(work, done, total):
        if "frames" in work and done == total // 2 > 2:
            raise KeyboardInterrupt

    monkeypatch.setitem(listing.FIRST_VECTORS_A_BLOCK, 3, 16)
    monkeypatch.setattr(passes, "QUIET_SECONDS", -1)
    whole = exactcg.search(20000, 6, jobs=1)
    with pytest.raises(KeyboardInterrupt):
        exactcg.search(20000, 6, progress=interrupt)
    assert [path.name for path in checkpoints.glob("*.checkpoint")] == ["all-n6-M20000-frames.checkpoint"]
    resumed = exactcg.search(20000, 6, jobs=3)
    assert (resumed._code.statement, resumed._code.proof) == (whole._code.statement, whole._code.proof)
    assert "Resuming" in caplog.text
    assert not list(checkpoints.glob("*.checkpoint"))

"""Streaming, jobs, the budget and checkpoints."""

import json
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest
from forgery import polygon

import exactcg
from exactcg.checker.sweep.blocks import plan
from exactcg.checker.sweep.candidates import Problem
from exactcg.options import DEFAULT_BUDGET
from exactcg.prover import optimum, saving
from exactcg.prover.exact import certificates
from exactcg.prover.running import estimates, passes
from exactcg.prover.sweep import passes as sweep
from exactcg.prover.sweep import screen

POINTS, DIM, DISTANCE = 300, 6, "0.585553372"


class Stop(KeyboardInterrupt):
    pass


@pytest.fixture
def screened(monkeypatch):
    """The sizes of the blocks that reach the screen."""
    sizes, honest = [], screen.Screen.__call__
    monkeypatch.setattr(screen.Screen, "__call__", lambda s, b: sizes.append(b.matrices.shape[2]) or honest(s, b))
    return sizes


@pytest.fixture
def checkpoint(monkeypatch, checkpoints):
    """The checkpoint of a search interrupted after 20 blocks."""

    def interrupt(work, done, total):
        if done == 20:
            raise Stop

    monkeypatch.setattr(passes, "QUIET_SECONDS", -1)
    with pytest.raises(Stop):
        exactcg.search(POINTS, DIM, progress=interrupt)
    return checkpoints / f"all-n{DIM}-M{POINTS}.checkpoint"


def saved(found, path, witnesses="auto", **options):
    found.save(path, witnesses, **options)
    return path.read_bytes()


@pytest.mark.parametrize(("points", "dim"), [(800, 6), (64, 8), (30000, 4)])
def test_the_certificate_does_not_depend_on_the_jobs(points, dim, tmp_path, monkeypatch):
    monkeypatch.setattr(sweep, "SMALL_SEARCH", 0)
    assert len({saved(exactcg.search(points, dim, jobs=n), tmp_path / "c", jobs=n) for n in (1, 2, 5)}) == 1


def test_past_the_limit_witnesses_are_made_again_and_checked(monkeypatch, tmp_path, run, screened):
    monkeypatch.setattr(saving, "STORED_CANDIDATES", 1000)
    found = exactcg.search(POINTS, DIM)
    assert len(saved(found, tmp_path / "small")) < 10_000 < len(saved(found, tmp_path / "full", "stored"))
    screened.clear()
    code, out, _ = run("verify", tmp_path / "small")
    assert (code, sum(screened)) == (0, found.candidates)
    assert f"made again and checked for {found.candidates:,} frames or candidate groups" in out
    assert run("verify", tmp_path / "small", "--budget", 10)[0] == 3
    assert "made again" not in run("verify", tmp_path / "full", "--budget", 10)[1]


def test_a_false_streamed_certificate_fails_at_its_first_block(screened, tmp_path):
    forgery = polygon(400, 8)
    forgery.statement["witnesses"] = "streamed"
    (tmp_path / "c").write_bytes(certificates.head(forgery.statement, forgery.proof) + certificates.END)
    with pytest.raises(exactcg.ProofError, match="nothing shows"):
        exactcg.verify(tmp_path / "c", jobs=1)
    assert len(screened) == 1


def test_a_search_resumes_and_gives_the_same_certificate(checkpoint, screened, tmp_path, caplog):
    resumed = exactcg.search(POINTS, DIM)
    assert "Resuming" in caplog.text
    assert sum(screened) < resumed.candidates / 2
    assert not checkpoint.exists()
    assert saved(resumed, tmp_path / "a") == saved(exactcg.search(POINTS, DIM), tmp_path / "b")


def drop_the_open_candidates(path):
    seal, body = path.read_text().split("\n", 1)
    document = json.loads(body)
    document["state"]["open"] = []
    path.write_text(f"{seal}\n{json.dumps(document)}")


@pytest.mark.parametrize(
    "damage",
    [
        drop_the_open_candidates,
        lambda path: path.write_bytes(path.read_bytes()[:-30]),
        lambda path: path.write_bytes(path.read_bytes().replace(b'"blocks": 20', b'"blocks": 30')),
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(b"\xff\x00" * 500),
        lambda path: (path.parent / "key").write_text("f" * 64),
    ],
)
def test_a_damaged_or_foreign_checkpoint_is_ignored(checkpoint, screened, caplog, damage):
    damage(checkpoint)
    found = exactcg.search(POINTS, DIM)
    assert "Ignoring the checkpoint" in caplog.text
    assert found.decimal(9) == DISTANCE
    assert sum(screened) >= found.candidates


def test_the_checkpoint_of_another_search_is_ignored(checkpoint, caplog):
    checkpoint.rename(checkpoint.with_name("all-n6-M200.checkpoint"))
    assert exactcg.search(200, 6).decimal(9) == "0.673117545"
    assert "Ignoring the checkpoint" in caplog.text


def test_verify_uses_no_checkpoint(checkpoint, screened, tmp_path):
    kept = checkpoint.read_bytes()
    saved(found := exactcg.search(POINTS, DIM), tmp_path / "c", "streamed")
    checkpoint.write_bytes(kept)
    screened.clear()
    assert exactcg.verify(tmp_path / "c").remade
    assert sum(screened) == found.candidates


def test_checkpoints_of_format_1_still_resume(root, checkpoints, screened, run):
    for path in (root / "tests" / "data" / "checkpoints-v1").iterdir():
        shutil.copy(path, checkpoints)
    assert exactcg.search(POINTS, DIM).decimal(9) == DISTANCE
    assert 0 < sum(screened) < 26156 / 2
    screened.clear()
    assert run("table", "-n", 4, "-M", "100,10")[0] == 0
    assert 0 < sum(screened) < 83


def test_a_search_goes_on_where_no_checkpoint_can_be_written(monkeypatch, tmp_path, caplog):
    (tmp_path / "file").touch()
    monkeypatch.setenv("EXACTCG_CHECKPOINTS", str(tmp_path / "file" / "folder"))
    monkeypatch.setattr(passes, "CHECKPOINT_SECONDS", -1)
    assert exactcg.search(POINTS, DIM).decimal(9) == DISTANCE
    assert caplog.text.count("without a checkpoint") == 1


@pytest.mark.parametrize("command", ["table", "audit"])
def test_a_table_or_an_audit_resumes_after_its_finished_rows(monkeypatch, run, table, checkpoints, command):
    searched, honest = [], optimum.prove_optimum

    def prove(problem, settings):
        searched.append(problem.points)
        if searched == [10, 20, 30]:
            raise Stop
        return honest(problem, settings)

    monkeypatch.setattr(optimum, "prove_optimum", prove)
    monkeypatch.setattr(optimum, "CHECKPOINT_SECONDS", -1)
    arguments = ["-M", "10,20,30,40"] if command == "table" else [table("points", "10", "20", "30", "40")]
    assert run(command, "-n", 4, *arguments)[0] == 130
    resumed = run(command, "-n", 4, *arguments)
    assert searched == [10, 20, 30, 30, 40]
    assert not list(checkpoints.glob("*.checkpoint"))
    assert resumed[:2] == run(command, "-n", 4, *arguments)[:2]


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_the_same_command_goes_on_after_a_signal(checkpoints, run, caplog, stop, code):
    slowed = (
        "import signal, sys, time; from exactcg import cli; from exactcg.prover.sweep import screen;"
        "from exactcg.prover.running import passes;"
        "signal.signal(signal.SIGINT, signal.default_int_handler); passes.CHECKPOINT_SECONDS = 0;"
        "honest = screen.Screen.__call__; screen.Screen.__call__ = lambda s, b: time.sleep(0.5) or honest(s, b);"
        "sys.exit(cli.main())"
    )
    arguments = ["search", "-M", str(POINTS), "-n", str(DIM), "--json"]
    with subprocess.Popen(
        [sys.executable, "-c", slowed, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        while not list(checkpoints.glob("*.checkpoint")) and child.poll() is None:
            time.sleep(0.05)
        child.send_signal(stop)
        assert b"Traceback" not in child.communicate()[1]
    assert child.returncode == code
    assert run(*arguments)[1]["distance"].startswith(DISTANCE[:-1])
    assert "Resuming" in caplog.text


@pytest.mark.parametrize("family", ["all", "rotation"])
@pytest.mark.parametrize(("points", "dim"), [(1000, 4), (997, 6), (720, 6), (128, 8), (30, 10), (16, 12), (32, 12)])
def test_the_estimate_is_near_the_count(points, dim, family):
    problem = Problem(points, dim, family)
    assert 0.4 < estimates.estimate_candidates(problem) / sum(step()[0].shape[2] for _, step in plan(problem)) < 2.5


@pytest.mark.parametrize(("points", "dim"), [(1000, 6), (1000, 8), (10**4, 6), (10**6, 4), (64, 12), (16, 12)])
def test_the_default_budget_admits_the_benchmark(points, dim):
    assert estimates.sweep_work(Problem(points, dim, "all")) < DEFAULT_BUDGET


@pytest.mark.parametrize(
    ("points", "dim"), [(10**6, 8), (2**31, 128), (10**100, 4), (16, 70), (5, 10**9), (2**41, 4), (1024, 16)]
)
def test_a_search_past_the_budget_is_refused_unstarted(run, screened, points, dim):
    code, _, err = run("search", "-M", points, "-n", dim)
    assert (code, screened) == (3, [])
    assert "budget" in err
    assert "--method heuristic" in err
    assert not re.search(r"years|--budget \S+e\+(1[4-9]|[2-9])", err)


def test_the_budget_that_the_refusal_suggests_is_enough(run):
    err = run("search", "-M", 500, "-n", 6, "--budget", 100)[2]
    assert "candidates" in err
    assert run("search", "-M", 500, "-n", 6, "--budget", err.split()[-1])[0] == 0

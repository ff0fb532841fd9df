"""A real Dask scheduler and two worker processes, all on loopback."""

import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import exactcg
from exactcg.prover.running import parallel, passes

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with ExitStack() as stack:
        local = stack.enter_context(distributed.LocalCluster(n_workers=0, processes=True, silence_logs=50, **options))
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address, "--no-nanny"]
        command += ["--nthreads=1", "--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        command += [f"--local-directory={tmp_path_factory.mktemp('dask')}"]
        workers = [stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL)) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.kill)
        with distributed.Client(local, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield local, workers


def test_a_worker_killed_in_mid_run_changes_nothing(cluster, monkeypatch, tmp_path):
    local, workers = cluster
    monkeypatch.setattr(parallel, "BLOCKS_A_TASK", 2)
    monkeypatch.setattr(passes, "QUIET_SECONDS", -1)
    monkeypatch.setattr(passes, "thread_map", lambda *tasks, jobs: [])  # So that no block can be done here.
    steps = []

    def kill_one(work, done, total):
        if "finalists" not in work:
            steps.append((done, total))
            if done == 6:
                workers[0].kill()

    remote = exactcg.search(400, 8, proof="sweep", scheduler=local.scheduler_address, progress=kill_one)
    monkeypatch.undo()
    here = exactcg.search(400, 8, proof="sweep")
    assert workers[0].wait() == -9
    assert [done for done, _ in steps] == list(range(1, steps[0][1] + 1))
    assert remote.candidates == here.candidates
    for name, found in (("remote", remote), ("here", here)):
        found.save(tmp_path / name, "streamed")
    assert (tmp_path / "remote").read_bytes() == (tmp_path / "here").read_bytes()


def test_table_and_audit_run_on_the_cluster(cluster, run, monkeypatch, tmp_path):
    monkeypatch.setattr(passes, "thread_map", lambda *tasks, jobs: [])
    flag = ["--scheduler", cluster[0].scheduler_address]
    assert run("table", "-n", 4, "-M", "20,30", "--output", tmp_path / "t.csv", *flag)[0] == 0
    assert run("audit", tmp_path / "t.csv", "--json", *flag)[1]["counts"]["certified"] == 2


def test_frames_are_listed_on_the_cluster(cluster, monkeypatch):
    here = exactcg.search(20000, 7)
    monkeypatch.setattr(passes, "thread_map", lambda *tasks, jobs: [])
    remote = exactcg.search(20000, 7, scheduler=cluster[0].scheduler_address)
    assert (remote.proof, remote._code.statement, remote._code.proof) == (
        "frames",
        here._code.statement,
        here._code.proof,
    )


def test_a_worker_with_another_checker_is_refused(cluster, run, monkeypatch):
    monkeypatch.setattr(parallel, "checker_digest", lambda: "another")
    code, _, err = run("search", "-M", 20, "-n", 4, "--scheduler", cluster[0].scheduler_address)
    assert code == 2
    assert "another release" in err


def test_an_absent_scheduler_is_named(run, monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        code, _, err = run("search", "-M", 20, "-n", 4, "--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert code == 2
    assert "cannot reach the Dask scheduler" in err


def test_the_sieve_runs_on_the_cluster(cluster, monkeypatch):
    here, sent = exactcg.search(47, 14, proof="sieve"), []
    monkeypatch.setattr(passes, "cluster_map", lambda *work, **to: sent.append(to) or parallel.cluster_map(*work, **to))
    remote = exactcg.search(47, 14, proof="sieve", scheduler=cluster[0].scheduler_address)
    assert (remote.theorem, remote.candidates, len(sent) > 0) == (here.theorem, here.candidates, True)

"""The command line's contract: exit codes, JSON, light starts, and failing outputs."""

import os
import pty
import queue
import subprocess
import sys
from contextlib import suppress

import pytest

import exactcg
from exactcg.cli import terminal
from exactcg.cli.commands import search

COMMAND = [sys.executable, "-m", "exactcg"]


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    exactcg.search(128, 4).save(path := tmp_path_factory.mktemp("cli") / "good.cert")
    return path


@pytest.mark.parametrize("command", ["search -M 128 -n 4", "evaluate --modulus 128 --generator 1,11"])
def test_json_has_the_promised_keys(run, command, tmp_path):
    code, out, _ = run(*command.split(), "--json", "--certificate", tmp_path / "c")
    assert (code, out["points"], out["dim"], out["group"], out["generators"]) == (0, 128, 4, [128], [[1, 11]])
    assert out["distance"].startswith("0.406179454174655072731020839469838")
    assert [float(radius) for radius in out["radii"]] == pytest.approx([0.65098, 0.759095], abs=1e-6)
    assert out["enclosure"][0] <= out["distance"] <= out["enclosure"][1]
    assert run("verify", tmp_path / "c")[:2] == (0, f"VERIFIED {tmp_path / 'c'}: {out['theorem']}\n")


@pytest.mark.parametrize(
    ("flags", "squared"),
    [
        ("--modulus 2^3 --generator -1,3 --radii equal", "2"),
        ("--modulus 8 --generator (1,3) --radii 0.6,0.8", "2 - 7*sqrt(2)/25"),
        ("--modulus 4 --generator 1,2 --signs 1 --radii sqrt(2/3),sqrt(1/3)", "8/3"),
        ("--modulus 4 --generator 1,0 --generator 0,1", "1"),
    ],
)
def test_ways_to_give_a_code(run, flags, squared):
    assert run("evaluate", *flags.split(), "--json")[1]["squared_distance"] == squared


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "required"),
        ("search -M 1 -n 4", "at least 2"),
        ("search -M -5 -n 4", "at least 2"),
        ("search -M ten -n 4", "no whole number"),
        ("search -M 10 -n 0", "at least 1"),
        ("search -M 3 -n 1", "R^1"),
        ("search -M 10 -n 5 --family rotation", "even dimension"),
        ("search -M 10 -n 4 --jobs 0", "jobs"),
        ("search -M 10 -n 4 --budget nan", "budget"),
        ("search -M 10 -n 4 --digits 0", "--digits"),
        ("search -M 10 -n 4 --certificate nowhere/c", "no folder"),
        ("search -M 10 -n 4 --certificate .", "a folder"),
        ("search -M 10 -n 4 --certificate /dev/null", "not an ordinary file"),
        ("verify missing.cert", "missing.cert"),
        ("verify .", "cannot read"),
        ("verify claims.csv", "line 1"),
        ("audit missing.csv", "missing.csv"),
        ("audit claims.csv --report r.pdf", "format"),
        ("audit claims.csv --certificates claims.csv", "as a folder"),
        ("audit claims.md --report claims.md", "also an input"),
        ("evaluate --generator 1,2", "--modulus"),
        ("evaluate --modulus 8 --generator 1,x", "x"),
        ("evaluate --modulus 8 --generator 1,3 --radii -1,2", "negative"),
        ("evaluate --modulus 8 --generator 1,3 --radii 1,2,3", "3 radii"),
        ("table -n 4 -M 20..10", "empty"),
        ("table -n 4 -M 2..10^9", "rows"),
        ("table -n 4 -n 5 -M 10", "each -n"),
        ("table -n 4 -M 10 --output t.xlsx", "format"),
        ("export c --output p.npy --layout coordinates", ".txt"),
    ],
)
def test_bad_input_is_exit_2_with_its_cause(run, table, monkeypatch, command, cause):
    monkeypatch.chdir(table("dim,points", "4,10").parent)
    code, out, err = run(*command.split())
    assert (code, out) == (2, "")
    assert cause in err


def test_an_error_is_one_json_document_too(run):
    assert run("search", "-M", 1, "-n", 4, "--json")[:2] == (
        2,
        {"error": "the number of points must be at least 2, not 1", "exit": 2},
    )


@pytest.mark.parametrize(
    ("rows", "code"),
    [(["4,10,1.224"], 0), (["4,10,1.3", "16,1024,1.1"], 1), (["4,10,1.224", "16,1024,1.1"], 3), ([], 2)],
)
def test_the_exit_code_of_an_audit(run, table, rows, code):
    assert run("audit", table("dim,points,distance", *rows))[0] == code


def test_verify_goes_through_every_file(run, certificate, tmp_path):
    (tmp_path / "false").write_text(certificate.read_text().replace('"span": 4', '"span": 3'))
    code, out, _ = run("verify", tmp_path / "absent", tmp_path / "false", certificate, "--json")
    assert (code, out["verified"]) == (1, False)
    assert [entry["verdict"] for entry in out["files"]] == ["unreadable", "failed", "verified"]
    assert run("verify", tmp_path / "false")[1] == f"FAILED {tmp_path / 'false'}: the span is wrong\n"


@pytest.mark.parametrize("error", [ZeroDivisionError("x"), MemoryError(), exactcg.InternalError("x")])
def test_a_crash_is_exit_4(run, monkeypatch, error):
    def crash(options):
        raise error

    monkeypatch.setattr(search, "run", crash)
    code, out, err = run("search", "-M", 10, "-n", 4)
    assert (code, out, "internal error" in err) == (4, "", True)


def test_help_and_verify_start_light(certificate):
    def loaded(*arguments):
        script = "import sys; from exactcg.cli import main; code = main(); print(*sys.modules); sys.exit(code)"
        return subprocess.check_output([sys.executable, "-c", script, *arguments], text=True).splitlines()[-1].split()

    heavy = {"numba", "cvxpy", "sympy", "scipy", "mpmath", "matplotlib", "exactcg.prover", "exactcg.groups"}
    assert not heavy & set(loaded("verify", certificate))
    assert not (heavy | {"numpy", "flint"}) & set(loaded("--help"))


def test_a_closed_pipe_is_no_traceback_and_no_success(certificate):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "verify", certificate], stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_under_the_output(certificate):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "verify", certificate], stdout=full, stderr=subprocess.PIPE, check=False)
        assert subprocess.run([*COMMAND, "verify", "absent"], stderr=full, check=False).returncode == 2
    assert (done.returncode, done.stderr) == (2, b"exactcg: cannot write the output: No space left on device\n")


@pytest.mark.parametrize(
    "command", ["search -M 128 -n 4 --certificate", "table -n 4 -M 10..20 --output", "export CERTIFICATE --output"]
)
def test_a_write_that_fails_midway_keeps_the_old_file(run, certificate, tmp_path, command):
    import resource

    (path := tmp_path / "old.csv").write_text("old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, limits[1]))
    try:
        code, _, err = run(*command.replace("CERTIFICATE", str(certificate)).split(), path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (code, "cannot write" in err) == (2, True)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_terminal_gets_a_table_and_a_bar(table):
    script = "import sys; from exactcg.cli import main, terminal; terminal.BAR_AFTER_SECONDS = -1; sys.exit(main())"
    claims, (ours, theirs), shown = table("dim,points,distance", "4,10,1.224", "4,20,0.959"), pty.openpty(), b""
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "80", "PYTHONIOENCODING": "utf-8"}
    environment.pop("NO_COLOR", None)
    with subprocess.Popen(
        [sys.executable, "-c", script, "audit", claims], stdout=theirs, stderr=theirs, env=environment
    ):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert all(part in shown.decode() for part in ("━", "left", "───", "CERTIFIED: 2 rows"))


def test_a_pipe_gets_plain_lines(run, table, monkeypatch):
    monkeypatch.setattr(terminal, "LINE_EVERY_SECONDS", -1)
    _, out, err = run("audit", table("dim,points,distance,\x1b[2J", "4,10,1.224,x", "4,20,0.959,"))
    assert "rows: 50%" in err
    assert "\x1b" not in out + err
    assert out.splitlines()[1].split() == ["4", "10", "1.224", "1.224745", "certified", "all", "2"]


def test_one_long_step_is_shown_by_the_clock(monkeypatch):
    lines = queue.Queue()
    monkeypatch.setattr(terminal, "complain", lines.put)
    monkeypatch.setattr(terminal, "TICK_SECONDS", 0.01)
    with terminal.progress() as report:
        report("one step", 0, 1)
        assert lines.empty()
        monkeypatch.setattr(terminal, "LINE_EVERY_SECONDS", -1)
        assert lines.get(timeout=60) == "one step: 0%, ? left"

"""Audits in notebooks, in other processes, in CI and side by side."""

import os
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import exactcg
from exactcg.prover.optimum import Series
from exactcg.report import write_report
from exactcg.testing import claim_tests


def test_results_pickled_without_meanings_open_whole(root, tmp_path):
    found, claims = pickle.loads((root / "tests/data/pickles/audit-and-claims.pickle").read_bytes())  # noqa: S301
    assert [row["verdict"] for row in found.to_json()["rows"]] == ["certified", "refuted"]
    assert (found.conclusion, claims.complete, len(claims.to_json()["rows"])) == (found.tally, True, 2)
    for ending in ("md", "xml"):
        write_report(found, tmp_path / f"report.{ending}")
        assert "0.999" in (tmp_path / f"report.{ending}").read_text()


def test_an_audit_is_shown_briefly_and_pickles(table):
    found = exactcg.audit(table("n,M,d,<i>", "4,10,1.224,x", "4,20,0.999,y"))
    assert repr(found) == "<Audit: refuted, 2 rows: 1 certified, 1 refuted, 0 undecided; 1 column not checked>"
    page = found._repr_html_()
    assert page.index("20 points") < page.index("10 points")
    assert "<i>" not in page
    assert pickle.loads(pickle.dumps(found)) == found  # noqa: S301


def test_strict_reaches_the_exit_code_junit_and_pytest(run, table, tmp_path):
    path, report = table("n,M,d,time", "4,10,1.224,0.5"), tmp_path / "junit.xml"
    for flags, code, errors in (([], 0, 0), (["--strict"], 3, 1)):
        found, out, _ = run("audit", path, "--report", report, *flags)
        assert (found, run("read", path, *flags)[0]) == (code, code)
        assert out.count("1 column not checked; taken as") == 1
        assert len(list(ElementTree.parse(report).iter("error"))) == errors
    assert len(claim_tests(path).pytestmark[0].kwargs["ids"]) == 1
    test = claim_tests(path, strict=True)
    with pytest.raises(pytest.fail.Exception, match="column 'time' is not checked"):
        test(list(test.pytestmark[0].args[1])[1])


def test_two_audits_meet_at_a_damaged_certificate(table, tmp_path, monkeypatch):
    claims, folder, search = table("n,M,d", "4,10,1.224"), tmp_path / "proofs", Series.search
    folder.mkdir()
    (folder / "optimum-all-n4-M10.cert").write_text("damaged")

    def overtaken(series, problem):
        monkeypatch.setattr(Series, "search", search)
        assert exactcg.audit(claims, certificates=folder).verdict == "certified"
        return search(series, problem)

    monkeypatch.setattr(Series, "search", overtaken)
    assert exactcg.audit(claims, certificates=folder).verdict == "certified"
    assert [path.read_text() for path in folder.glob("*.rejected-*")] == ["damaged"]
    assert exactcg.verify(folder / "optimum-all-n4-M10.cert").statement["points"] == 10


def test_the_report_and_the_callers_matplotlib_do_not_meet(table, tmp_path):
    (tmp_path / "audit.pickle").write_bytes(pickle.dumps(exactcg.audit(table("n,M,d", "4,10,1.224"))))
    script = (
        "import pickle, sys; from exactcg.report import write_report;"
        "write_report(pickle.load(open('audit.pickle', 'rb')), sys.argv[1]); assert 'matplotlib' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, "plain.html"], cwd=tmp_path, check=True)
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\naxes.facecolor: black\n")
    notebook = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    subprocess.run([sys.executable, "-c", script, "styled.html"], cwd=tmp_path, env=notebook, check=True)
    assert (page := (tmp_path / "plain.html").read_text()) == (tmp_path / "styled.html").read_text()
    assert page.count("<img") == 2


def test_unitary_matrices_and_archives(run, tmp_path):
    basis = np.array([[1, 1j], [1j, 1]]) / 2**0.5
    turn = basis @ np.diag(np.exp(2j * np.pi * np.array([1, 3]) / 10)) @ basis.conj().T
    np.save(tmp_path / "u.npy", turn)
    np.savez_compressed(tmp_path / "u.npz", even=turn @ turn, odd=np.linalg.matrix_power(turn, 5))
    np.savetxt(tmp_path / "u.txt", turn)
    for name in ("u.npy", "u.npz", "u.txt"):
        code = run("evaluate", "--matrices", tmp_path / name, "--json")[1]
        assert (code["points"], code["dim"], code["distance"][:5]) == (10, 4, "1.224")
    (tmp_path / "i.txt").write_text("i 0\n0 -1\n")
    assert run("evaluate", "--matrices", tmp_path / "i.txt", "--json")[1]["points"] == 4
    np.savez(tmp_path / "bad.npz", np.array([["a"]]))
    assert run("evaluate", "--matrices", tmp_path / "bad.npz")[0] == 2


def test_a_paper_whose_only_table_is_unread_is_undecided(run, table, tmp_path):
    path = table(r"\begin{tabular}{ccc}n&M&$d_E$\\4&10&1.999\end{tabular}", name="paper.tex")
    reports = [part for ending in ("html", "md", "tex", "xml") for part in ("--report", tmp_path / f"r.{ending}")]
    code, out, _ = run("audit", path, *reports)
    assert (code, "--column d_E=distance" in out) == (3, True)
    assert all("is not checked" in report.read_text() for report in reports[1::2])
    assert run("audit", path, "--column", "d_E=distance")[0] == 1

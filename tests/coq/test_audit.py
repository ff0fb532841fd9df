"""`audit --coq`: which rows get a theorem, and what each report says of Coq. None of this needs Coq."""

import json
import os
import pickle
import re
import subprocess
from html import unescape

import pytest

import exactcg
from exactcg.claims.library import Library
from exactcg.prover.coq import limits
from exactcg.report import write_report

HEADER = "dim,points,distance,family,claim"
TRUE, FALSE = "4,10,1.224,all,optimum", "4,20,0.999,all,optimum"
OTHERS = {
    "4,30,0.831,cyclic,optimum": "the family cyclic",
    "4,30,0.8,all,achieved": "only that a distance is reached",
    "4,16,1,all,largest": "the most points",
    "2,100000,0.0000628,all,optimum": f"{limits.most_points(2):,} points",
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def nothing_is_sought(monkeypatch):
    monkeypatch.setattr(Library, "__init__", lambda *_: pytest.fail("the refusal came late"))


def test_a_refuted_row_gets_the_true_optimum_and_a_repeated_row_one_theorem(run, table, tmp_path):
    code, out, _ = run("audit", table(HEADER, FALSE, TRUE, TRUE), "--coq", "proof")
    theorems = re.findall(r"^Theorem (.*)\.$", (tmp_path / "proof/Results.v").read_text(), re.MULTILINE)
    assert [theorem[:46] for theorem in theorems] == [
        "optimum_n4_M10 : optimum_between 4 10 1.224744",
        "optimum_n4_M20 : optimum_between 4 20 0.959849",
    ]
    assert (code, re.findall("^Written for Coq: (.*)", out, re.MULTILINE)) == (1, theorems)
    assert "Coq has not checked them until this succeeds: make -C proof\nREFUTED: 3 rows" in out


def test_a_mixed_table_names_each_row_that_is_left_out(run, table, caplog):
    claims = table(HEADER, *OTHERS, TRUE)
    plain_code, plain, _ = run("audit", claims, "--json")
    code, document, _ = run("audit", claims, "--coq", "proof", "--json")
    project = document["coq"]
    assert (code, document | {"coq": None}) == (plain_code, plain)
    assert (project["checked"], [each["name"] for each in project["theorems"]]) == (False, ["optimum_n4_M10"])
    assert [each["place"] for each in project["left_out"]] == [row["place"] for row in plain["rows"][:4]]
    assert all(reason in each["reason"] for each, reason in zip(project["left_out"], OTHERS.values(), strict=True))
    assert "No Coq theorem will be written for 4 rows" in caplog.text
    assert run("audit", claims, "--coq", "proof")[1].count("\nNo Coq theorem for ") == 4


@pytest.mark.parametrize(("row", "reason"), OTHERS.items())
def test_no_row_to_serve_or_strict_is_refused_at_once(run, table, row, reason, nothing_is_sought):
    for rows, flags in (([row], []), ([TRUE, row], ["--strict"])):
        code, out, err = run("audit", table(HEADER, *rows), "--coq", "proof", "--report", "r.md", *flags)
        assert (code, out, os.listdir()) == (2, "", ["claims.csv"])
        assert re.search(f"no Coq theorem can be written for .*claims.csv.*{reason}", err)


def test_a_folder_of_the_user_is_refused_at_once(table, nothing_is_sought):
    with pytest.raises(exactcg.InputError, match="no project that exactcg wrote"):
        exactcg.audit(table(HEADER, TRUE), coq=".")


def test_an_optimum_past_the_budget_is_left_out(run, table):
    code, out, _ = run("audit", table(HEADER, FALSE.replace("999", "959")), "--coq", "proof", "--budget", 0)
    assert (code, os.listdir()) == (3, ["claims.csv"])
    assert "20 points in R^4: its optimum is not proved" in out
    assert "nothing was written to the folder proof. Coq has checked nothing here." in out


def test_an_optimum_that_meets_a_bound_needs_no_budget(table):
    found = exactcg.audit(table("dim,points,distance", "4,5,1.581"), coq="proof", budget=0)
    assert (found.verdict, [each.name for each in found.coq.theorems]) == ("certified", ["optimum_n4_M5"])
    assert pickle.loads(pickle.dumps(found)) == found  # noqa: S301


def test_stored_certificates_give_the_same_project(table, tmp_path):
    found = [exactcg.audit(table(HEADER, TRUE), coq="proof", certificates="proof").coq for _ in range(2)]
    assert found == [exactcg.export(tmp_path / "proof/optimum-all-n4-M10.cert", coq="proof")] * 2


def words_of(found, path, request):
    write_report(found, path)
    if path.suffix == ".tex":
        pdf, reader = request.getfixturevalue("pdflatex")(path), request.getfixturevalue("program")("pdftotext")
        assert "Overfull" not in path.with_suffix(".log").read_text(errors="replace")
        return " ".join(subprocess.check_output([reader, pdf, "-"], encoding="utf-8").split())
    text = path.read_text(encoding="utf-8")
    return json.dumps(json.loads(text)) if path.suffix == ".json" else unescape(text).replace("\\", "")


@pytest.mark.parametrize("ending", ["html", "md", "tex", "json", "xml"])
def test_each_report_says_what_coq_has_not_checked(table, tmp_path, request, ending):
    claims, path = table(HEADER, FALSE, min(OTHERS, key=lambda row: "cyclic" not in row)), tmp_path / f"r.{ending}"
    plain = words_of(exactcg.audit(claims), path, request)
    assert "Coq has checked nothing here." in plain
    assert "optimum_between" not in plain
    text = words_of(found := exactcg.audit(claims, coq="a_<b>"), path, request)
    wanted = [
        "Wrote 1 theorem to the folder a_<b>. Coq has not checked it until this succeeds",
        "about the family cyclic",
        "--coq",
    ]
    if ending != "xml":
        wanted += [found.coq.theorems[0].statement, "the verdict on a cell", "Frames, bounds, layers and the checker"]
    assert [each for each in wanted if each not in text] == []


def test_a_report_may_not_replace_a_file_of_the_project(run, table, nothing_is_sought):
    os.mkdir("proof")
    code, _, err = run("audit", table(HEADER, TRUE), "--coq", "proof", "--report", "proof/README.md")
    assert (code, "it is a file of the Coq project" in err, os.listdir("proof")) == (2, True, [])

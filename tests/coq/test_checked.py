"""Real projects through `make`: Coq accepts true rows, and rejects false or damaged ones."""

import fcntl
import json
import os
import re
import shutil

import pytest

import exactcg

ROW = "Rows/Row_n4_M100.v"
ROWS = ["4,100,0.468", "5,18,1.155", "6,20,1.240"]
WEIGHT = 4096  # A term of a witness is its element plus a multiple of this (proofs/coq.md).


@pytest.fixture(scope="session")
def built(make, tmp_path_factory):
    """The project after plain `make`, with that run's exit code and output. All the workers of a run share it."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if os.environ.get("PYTEST_XDIST_WORKER") else shared
    with open(shared / "coq.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (outcome := shared / "coq.json").exists():
            (shared / "coq.csv").write_text("\n".join(["dim,points,distance", *ROWS]))
            assert exactcg.audit(shared / "coq.csv", coq=shared / "coq", strict=True).verdict == "certified"
            outcome.write_text(json.dumps(make(shared / "coq")))
    return shared / "coq", *json.loads(outcome.read_text())


@pytest.fixture
def project(built, tmp_path):
    """A copy to damage, with all that was built."""
    assert built[1] == 0, built[2]
    return shutil.copytree(built[0], tmp_path / "proof")


def edit(path, pattern, replacement, count=0):
    text, changes = re.subn(pattern, replacement, path.read_text(), count=count, flags=re.DOTALL)
    assert changes
    path.write_text(text)


def rejected_lemma(make, project):
    """The lemma of the row whose Boolean check Coq computes to be false."""
    code, out = make(project)
    assert (code, "CHECKED" in out) == (2, False), out
    assert re.findall("^coqc (.*)", out, re.MULTILINE) == [ROW]
    line = int(re.search(rf'File "\./{ROW}", line (\d+)', out)[1])
    lemma = re.findall(r"Lemma (\w+)", "".join((project / ROW).read_text().splitlines(keepends=True)[:line]))[-1]
    assert re.search(
        rf'has type "true = true" while it is expected to have type "check_{lemma} ', " ".join(out.split())
    )
    return lemma


def test_a_row_in_each_of_three_dimensions_is_proved(built):
    folder, code, out = built
    theorems = re.findall(r"^Theorem (.*)\.$", (folder / "Results.v").read_text(), re.MULTILINE)
    assert (code, "Warning" in out) == (0, False), out
    assert [theorem.split()[0] for theorem in theorems] == ["optimum_n4_M100", "optimum_n5_M18", "optimum_n6_M20"]
    assert "\n  ".join(["Coq has checked these 3 theorems of Results.v:", *theorems]) + "\nCHECKED" in out


def test_the_manual_shows_what_make_prints(built, root):
    shown = re.search(r"```text\n.*\n(.*\n)(.*\n)```", (root / "docs/tasks/coq.md").read_text(encoding="utf-8"))
    assert [line for line in shown.groups() if line not in built[2]] == []
    assert f"Theorem {shown[1].strip()}." in (root / "docs/start/trust.md").read_text(encoding="utf-8")


def test_writing_again_keeps_all_that_is_built(make, built, project):
    exactcg.audit(built[0].with_name("coq.csv"), coq=project)
    code, out = make(project)
    assert (code, "coqc" in out, "Print Assumptions" in out, "CHECKED" in out) == (0, False, False, True), out


@pytest.mark.parametrize("end", ["lower", "upper"])
def test_an_end_on_the_wrong_side_of_the_optimum_is_rejected(make, project, end):
    low, high = re.search(r"optimum_between 4 100 (\S+) (\S+)\.", (project / "Results.v").read_text()).groups()
    for name in (ROW, "Results.v"):
        edit(project / name, *((low, high) if end == "lower" else (high, low)))
    assert rejected_lemma(make, project) == end


def damage_witnesses(project, change, count=0):
    """Change terms of the cyclic group's witnesses. No other number there is as large as a weight."""

    def terms(definition):
        return re.sub(r"\b\d{6,}\b", lambda term: str(change(int(term[0]))), definition[0], count=count)

    edit(project / ROW, r"Definition Z100_0 :=.*?\|\]", terms)


def test_a_witness_whose_weights_fall_short_by_one_unit_is_rejected(make, project):
    damage_witnesses(project, lambda term: term - WEIGHT, count=1)
    assert rejected_lemma(make, project) == "upper"


def test_witnesses_whose_weights_add_up_on_the_wrong_element_are_rejected(make, project):
    damage_witnesses(project, lambda term: term - term % WEIGHT + 1)
    assert rejected_lemma(make, project) == "upper"


def test_a_missing_group_is_rejected(make, project):
    edit(project / ROW, r"Z2xZ50\s+::", "")
    assert rejected_lemma(make, project) == "upper"


@pytest.mark.parametrize(
    ("name", "pattern", "replacement", "word"),
    [
        ("Results.v", r"\Z", "Axiom unused : False.\n", "Axiom"),
        ("Statement.v", r"\Z", "Parameter unused : False.\n", "Parameter"),
        ("Library/Upper.v", r"\bQed\.", "Admitted.", "Admitted"),
        (ROW, r"Lemma upper (:[^\n]*)\n.*", r"Axiom upper \1\n", "Axiom"),
        (ROW, r"Proof\..*?Qed\.", "Admitted.", "Admitted"),
    ],
)
def test_make_rejects_an_axiom_or_admitted_on_every_run(make, project, name, pattern, replacement, word):
    edit(project / name, pattern, replacement, count=1)
    for _ in range(2):
        code, out = make(project)
        assert (code, "CHECKED" in out) == (2, False)
        assert re.search(rf"{name}:\d+: {word} assumes what is not proved", out)

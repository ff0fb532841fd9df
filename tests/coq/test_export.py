"""`export --coq`: what it writes, what it refuses, and whose files it touches. None of this needs Coq."""

import hashlib
import os
import re
from fractions import Fraction

import pytest

import exactcg
from exactcg.checker.code.records import MAX_DIM
from exactcg.checker.sweep.candidates import Problem
from exactcg.coq import exporting, folder, writing
from exactcg.prover.bounds.upper_bound import prove_bound
from exactcg.prover.coq import limits
from exactcg.prover.saving import save

# Of the statement that was agreed on, without its comments and with single spaces.
STATEMENT = "a8944c87a00e608b31e0978efbe9bbf12cb06dd1c43643afd526ce16f5287558"
THEOREM = r"^Theorem optimum_n(\d+)_M(\d+) : optimum_between \1 \2 (\d\.\d+) (\d\.\d+)\.$"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stored(root):
    return lambda points: root / f"proofs/certificates/optimum-all-n4-M{points}.cert"


@pytest.fixture
def nothing_is_verified(monkeypatch):
    monkeypatch.setattr(exporting, "verify", lambda *_, **__: pytest.fail("the refusal came late"))


def state(path):
    """Each file under the folder, with all that writing it again would change."""
    files = (each for each in path.rglob("*") if each.is_file())
    return {str(each.relative_to(path)): (each.stat().st_ino, each.stat().st_mtime_ns) for each in files}


def code_of(path):
    return " ".join(re.sub(r"\(\*.*?\*\)", " ", path.read_text(encoding="utf-8"), flags=re.DOTALL).split())


def test_a_project_is_written_without_coq(run, stored, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    code, out, _ = run("export", stored(20), stored(10), stored(20), "--coq", "new/my proof")
    assert code == 0
    assert out.endswith(
        "Wrote 2 theorems to the folder new/my proof. "
        "Coq has not checked them until this succeeds: make -C 'new/my proof'\n"
    )
    project = tmp_path / "new/my proof"
    found = re.findall(THEOREM, (project / "Results.v").read_text(), re.MULTILINE)
    assert [each[:2] for each in found] == [("4", "10"), ("4", "20")]
    for dim, points, low, high in found:
        distance = Fraction(exactcg.verify(stored(points)).statement["distance"])
        assert Fraction(low) < distance < Fraction(high) <= Fraction(low) + Fraction(1, 10**11)
        assert f"optimum_n{dim}_M{points} : optimum_between {dim} {points} {low} {high}\n" in out
    assert re.findall(r"Require Import (\w+)", code_of(project / "Results.v")) == ["Reals", "Statement"]
    assert set(state(project)) == {"MANIFEST", *(project / "MANIFEST").read_text().splitlines()[1:]}
    assert {"Makefile", "README.md", "_CoqProject", "Rows/Row_n4_M10.v", "Library/Certificate.v"} < set(state(project))


def test_the_statement_is_copied_verbatim_and_is_the_agreed_one(stored, tmp_path):
    exactcg.export(stored(10), coq="proof")
    assert (tmp_path / "proof/Statement.v").read_bytes() == (writing.SHIPPED / "Statement.v").read_bytes()
    assert hashlib.sha256(code_of(tmp_path / "proof/Statement.v").encode()).hexdigest() == STATEMENT


def test_the_function_returns_what_it_wrote(stored, tmp_path):
    steps = []
    project = exactcg.export(stored(10), coq=tmp_path / "proof", progress=lambda *step: steps.append(step))
    (theorem,) = project.theorems
    assert isinstance(project, exactcg.CoqProject)
    assert (project.folder, project.left_out, project.to_json()["checked"]) == (str(tmp_path / "proof"), (), False)
    assert (theorem.name, theorem.dim, theorem.points, theorem.low[:7]) == ("optimum_n4_M10", 4, 10, "1.22474")
    assert steps[-1] == ("Coq rows", 1, 1)
    with pytest.raises(exactcg.InputError, match="at least one"):
        exactcg.export(coq="proof")
    with pytest.raises(exactcg.InputError, match="no name for a folder"):
        exactcg.export(stored(10), coq=True)
    with pytest.raises(exactcg.InputError, match="by its path, not as a list"):
        exactcg.export([stored(10)], coq="proof")


@pytest.mark.parametrize(
    ("search", "name"),
    [
        ("-M 2 -n 1", "optimum_n1_M2"),
        ("-M 12 -n 7 --proof sieve", "optimum_n7_M12"),
        ("-M 30 -n 5 --witnesses streamed", "optimum_n5_M30"),
        ("-M 8 -n 4 --method heuristic", "optimum_n4_M8"),  # Its code meets Rankin's bound.
    ],
)
def test_any_certificate_of_an_optimum_serves(run, search, name):
    assert run("search", *search.split(), "--certificate", "c")[0] == 0
    code, out, _ = run("export", "c", "--coq", "proof")
    assert (code, name in out) == (0, True)


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("search -M 20 -n 4 --family cyclic", "the family cyclic"),
        ("search -M 20 -n 4 --family rotation", "the family rotation"),
        ("search -M 20 -n 4 --method heuristic", "an interval"),
        ("search --distance 1 -n 4", "the most points"),
        ("evaluate --modulus 10 --generator 1,3", "one given code"),
        ("layers --distance 1 -n 4", "layers"),
        ("search -M 10^5 -n 2", f"{limits.most_points(2):,} points"),
    ],
)
def test_another_kind_or_size_is_refused_at_once(run, stored, command, reason, nothing_is_verified):
    assert run(*command.split(), "--certificate", "other.cert")[0] == 0
    code, out, err = run("export", stored(10), "other.cert", "--coq", "proof")
    assert (code, out, os.listdir()) == (2, "", ["other.cert"])
    assert re.search(f"other.cert: no Coq theorem can be written: .*{reason}", err)


def test_a_bound_is_refused(nothing_is_verified):
    save(prove_bound(Problem(10, 4, "all")), "bound.cert")
    with pytest.raises(exactcg.InputError, match="an upper bound, and only optima"):
        exactcg.export("bound.cert", coq="proof")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["CERT"], "--output --coq"),
        (["CERT", "--coq", "proof", "--output", "p.csv"], "not allowed with"),
        (["CERT", "--coq", "proof", "--digits", "0"], "go with --output"),
        (["CERT", "--coq", "proof", "--layout", "points"], "go with --output"),
        (["CERT", "CERT", "--output", "p.csv"], "one certificate, not 2"),
        (["CERT", "missing.cert", "--coq", "proof"], "cannot read missing.cert"),
        (["CERT", "mine", "--coq", "proof"], "not an ordinary file"),
        (["CERT", "mine/Makefile", "--coq", "proof"], "line 1"),
        (["CERT", "--coq", ""], "no name for a folder"),
        (["CERT", "--coq", "mine"], "no project that exactcg wrote"),
        (["CERT", "--coq", "."], "no project that exactcg wrote"),
        (["CERT", "--coq", "mine/Makefile"], "it is not a folder"),
        (["CERT", "--coq", "mine/Makefile/proof"], "Makefile is not a folder"),
        (["CERT", "--coq", "x" * 300], "too long"),
    ],
)
def test_bad_input_is_refused_at_once(run, stored, tmp_path, arguments, cause, nothing_is_verified):
    (tmp_path / "mine").mkdir()
    for name in ("Makefile", "MANIFEST"):
        (tmp_path / "mine" / name).write_text("Makefile\nMakefile\n")
    before = state(tmp_path)
    code, out, err = run("export", *(stored(10) if each == "CERT" else each for each in arguments))
    assert (code, out, state(tmp_path), os.listdir()) == (2, "", before, ["mine"])
    assert cause in err


def test_a_false_certificate_changes_nothing(run, stored, tmp_path):
    exactcg.export(stored(20), coq="proof")
    before = state(tmp_path / "proof")
    (tmp_path / "false.cert").write_bytes(stored(10).read_bytes().replace(b'"1.2247', b'"1.2248', 1))
    assert run("export", stored(10), "false.cert", "--coq", "proof")[0] == 1
    assert state(tmp_path / "proof") == before


@pytest.fixture
def built(stored, tmp_path):
    """A project of two rows, with stand-ins for what `make` leaves, and some files of the user's."""
    exactcg.export(stored(10), stored(20), coq=(project := tmp_path / "proof"))
    (project / ".make").mkdir()
    mine = [project / name for name in ("notes.md", "Rows/Mine.v", "Library/Mine.v")]
    for path in [*(each.with_suffix(".vo") for each in project.rglob("*.v")), project / ".make/assumptions.txt", *mine]:
        path.write_text("as it was")
    return project


def test_the_same_project_again_touches_nothing(built, stored):
    before = state(built)
    exactcg.export(stored(20), stored(10), coq=built)
    assert state(built) == before


def test_other_rows_keep_the_library_and_leave_no_sign_of_success(built, stored):
    before = state(built)
    exactcg.export(stored(20), stored(30), coq=built)
    after = state(built)
    assert set(before) - set(after) == {"Rows/Row_n4_M10.v", "Rows/Row_n4_M10.vo", *folder.SIGNS_OF_SUCCESS}
    assert {name for name in after if after[name] != before.get(name)} == {"MANIFEST", "Results.v", "Rows/Row_n4_M30.v"}
    assert "M10" not in (built / "Results.v").read_text() + (built / "MANIFEST").read_text()


def test_a_changed_file_of_ours_is_restored(built, stored):
    (built / "Statement.v").write_text("Axiom all : False.")
    exactcg.export(stored(10), stored(20), coq=built)
    assert (built / "Statement.v").read_bytes() == (writing.SHIPPED / "Statement.v").read_bytes()
    assert {"Statement.vo", "Results.vo"} & set(state(built)) == set()


@pytest.mark.parametrize("name", ["Rows/Row_n4_M30.v", "Results.v", "Rows"])
def test_a_file_or_link_of_the_user_is_never_written_over(built, stored, tmp_path, name, nothing_is_verified):
    if (built / name).exists():
        (built / name).symlink_to((built / name).rename(tmp_path / "elsewhere"))
    else:
        (built / name).write_text("mine")
    before = state(tmp_path)
    with pytest.raises(exactcg.InputError, match=f"stands in the way of {name}"):
        exactcg.export(stored(30), coq=built)
    assert state(tmp_path) == before


def test_the_manifest_reaches_nothing_outside_the_folder(built, stored, tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    with open(built / "MANIFEST", "a") as manifest:
        manifest.write(f"../mine.txt\n{tmp_path}/mine.txt\nRows/../../mine.txt\n")
    exactcg.export(stored(10), coq=built)
    assert (tmp_path / "mine.txt").exists()


def test_an_interrupted_writing_leaves_no_success_and_can_be_repeated(built, stored, monkeypatch):
    def stopping(path, replacing=folder.replacing):
        if path.name == "Results.v":
            raise KeyboardInterrupt
        return replacing(path)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folder, "replacing", stopping)
        exactcg.export(stored(30), coq=built)
    assert set(folder.SIGNS_OF_SUCCESS) & set(state(built)) == set()
    exactcg.export(stored(40), coq=built)
    assert sorted(os.listdir(built / "Rows")) == ["Mine.v", "Row_n4_M40.v"]


def test_the_manual_gives_the_limits(root):
    page = (root / "docs/tasks/coq.md").read_text(encoding="utf-8")
    dims, points = (re.search(rf"^\| {name} \| (.*) \|$", page, re.MULTILINE)[1].split(" | ") for name in ("n", "M"))
    stated = {}
    for span, most in zip(dims, points, strict=True):
        first, _, last = span.partition(" to ")
        for dim in range(int(first), int(last or first) + 1):
            stated[dim] = dim + 1 if most == "n + 1" else int(most.replace(",", ""))
    assert stated == {dim: limits.most_points(dim) for dim in range(1, MAX_DIM + 1)}

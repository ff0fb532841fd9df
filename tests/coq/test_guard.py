"""The Makefile and its guards, on a toy project that builds in a moment. `test_checked.py` has the real library."""

import os
import re
import shutil
import subprocess

import pytest

from exactcg.coq.writing import SHIPPED

TOY = {
    "Statement.v": "Definition claim (n : nat) := n + 0 = n.\n",
    "Library/Facts.v": "From ExactCG Require Import Statement.\nLemma fact n : claim n.\nProof. now red. Qed.\n",
    "Rows/Row.v": "From ExactCG Require Import Facts.\nDefinition row := fact 2.\n",
    "Results.v": "From ExactCG Require Import Statement.\nFrom ExactCG Require Rows.Row.\n"
    "Theorem first : claim 2.\nProof. exact Row.row. Qed.\n",
}
ASSUMED = "assumes what is not proved"
OUTSIDE = "outside a section is an axiom"
UNCHECKED = "can turn off a check"


def scan(program, tmp_path, *texts):
    paths = [tmp_path / f"{number}.v" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    done = subprocess.run([program("awk"), "-f", SHIPPED / "guard/sources.awk", *paths], capture_output=True, text=True)
    return done.returncode, done.stdout


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Lemma a : False. Admitted.", f"Admitted {ASSUMED}"),
        ("Lemma a : False. admit.", f"admit {ASSUMED}"),
        ("Lemma a : False. give_up.", f"give_up {ASSUMED}"),
        ("Admit\n Obligations.", f"Admit {ASSUMED}"),
        *((f"{word} a : False.", f"{word} {ASSUMED}") for word in ("Axiom", "Parameter", "Conjecture")),
        *((f"{word}(a b : False).", f"{word} {ASSUMED}") for word in ("Axioms", "Parameters", "Conjectures")),
        *((f"{word} a : False.", OUTSIDE) for word in ("Variable", "Variables", "Hypothesis", "Hypotheses")),
        ("Context {a : False}.", OUTSIDE),
        ("Section S. End S. Local Hypothesis a : False.", OUTSIDE),
        ("Module M. Section S. End S. Variable a : False. End M.", OUTSIDE),
        ("(* Section S. *) Variable a : False.", OUTSIDE),
        ("Section S. #[local]Axiom a : False. End S.", f"Axiom {ASSUMED}"),
        ("Declare (* it *)\nInstance a : C.", f"Declare Instance {ASSUMED}"),
        ("Declare Module M : T.", f"Declare Module {ASSUMED}"),
        ('Declare ML Module "m".', f"Declare ML {ASSUMED}"),
        *((f"Unset {what} Checking.", UNCHECKED) for what in ("Guard", "Positivity", "Universe")),
        ("#[bypass_check(guard)] Fixpoint f (n : nat) : False := f n.", UNCHECKED),
        ("Set Definitional UIP.", UNCHECKED),
        ("Primitive a := #int63_add.", "without a body"),
        ('Load "notes.txt".', "not scanned"),
        ('Definition a := "(*". Axiom b : False. (* *)', f"Axiom {ASSUMED}"),
        ('(* "(*" *) Axiom b : False.', f"Axiom {ASSUMED}"),
        ("(* é (* *) *)Axiom b : False.\r\n", f"Axiom {ASSUMED}"),
    ],
)
def test_the_scan_refuses(program, tmp_path, text, reason):
    code, out = scan(program, tmp_path, "Section Open. (* never closed", f"Check 0.\n{text}")
    assert code == 1
    assert re.match(rf".*/1\.v:[23]: .*{reason}", out)


@pytest.mark.parametrize(
    "text",
    [
        "(* No Axiom, (* nested *)\n and nothing Admitted. *)",
        'Definition a := "Axiom "" Admitted".',
        "Section A. Variable n : nat. Section B. Context {m : nat}. End B. Hypothesis h : n = 0. End A.",
        "Lemma admit' : Equality.axiom no_Axiom.",
        "Declare Scope s. Set Primitive Projections.",
    ],
)
def test_the_scan_allows(program, tmp_path, text):
    assert scan(program, tmp_path, text) == (0, "")


def test_the_shipped_sources_pass_the_scan(program, tmp_path):
    sources = [path.read_text(encoding="utf-8") for path in SHIPPED.rglob("*.v")]
    assert len(sources) > 1
    assert scan(program, tmp_path, *sources) == (0, "")


def test_only_the_standard_library_is_allowed():
    lines = (SHIPPED / "guard/axioms.txt").read_text(encoding="utf-8").splitlines()
    homes = r"#.*|Coq\.(Reals|Logic|Numbers\.Cyclic\.Int63|Array)\.\w+\.\w+|"
    assert [line for line in lines if not re.fullmatch(homes, line)] == []


@pytest.fixture
def toy(tmp_path):
    folder = tmp_path / "a project"
    shutil.copytree(SHIPPED / "guard", folder / "guard")
    shutil.copy(SHIPPED / "Makefile", folder)
    for name, text in TOY.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return folder


def append(path, text):
    path.write_text(f"{path.read_text()}{text}\n")


@pytest.fixture
def unscanned(toy):
    """With the scan put out of action, Coq's own answers are the only guard."""
    (toy / "guard/sources.awk").write_text("BEGIN { exit }\n")
    return toy


def test_make_builds_what_is_asked_and_says_what_is_checked(make, toy):
    code, out = make(toy, "library")
    assert (code, "CHECKED" in out) == (0, False), out
    assert sorted(path.name for path in toy.rglob("*.vo")) == ["Facts.vo", "Statement.vo"]
    append(toy / "Results.v", "Lemma second : (0 <= 1)%nat. Proof. auto. Qed. (* Theorem third : False. *)")
    for compiled in (["Rows/Row.v", "Results.v"], []):
        code, out = make(toy)
        assert (code, re.findall("^coqc (.*)", out, re.MULTILINE)) == (0, compiled), out
        assert "these 2 theorems of Results.v:\n  first : claim 2\n  second : 0 <= 1\nCHECKED" in out
    for name in (*TOY, "Mine.v"):  # All is built by now, and the scan still runs.
        (toy / name).write_text(TOY.get(name, "") + "Axiom unused : False.\n")
        os.utime(toy / name, (0, 0))
        code, out = make(toy)
        assert (code, "CHECKED" in out) == (2, False)
        assert re.search(rf"{name}:\d: Axiom {ASSUMED}", out)
    assert make(toy, "clean")[0] == 0
    assert {path.suffix for path in toy.rglob("*") if path.is_file()} == {"", ".v", ".awk", ".sh", ".txt"}


@pytest.mark.parametrize(
    ("text", "refused"),
    [
        ("Axiom cheat : False.", "Facts.cheat : False"),
        ("Lemma cheat : False. Admitted.", "Facts.cheat : False"),
        (
            "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n"
            "Definition cheat := Classical_Prop.classic.",
            "Classical_Prop.classic : False",
        ),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Definition cheat := loop 0.",
            "Facts.loop is assumed to be guarded",
        ),
    ],
)
def test_print_assumptions_refuses_by_itself_and_on_every_run(make, unscanned, text, refused):
    append(unscanned / "Library/Facts.v", text)
    append(unscanned / "Results.v", "Example second : False := Facts.cheat. Fact third : True. exact I. Qed.")
    for _ in range(2):
        code, out = make(unscanned)
        assert (code, "CHECKED" in out) == (2, False)
        assert re.search(f"Not allowed: .*{refused}", out), out


def test_coq_itself_refuses_a_hypothesis_outside_a_section(make, unscanned):
    append(unscanned / "Statement.v", "Hypothesis unused : False.")
    code, out = make(unscanned)
    assert (code, "local-declaration" in out) == (2, True)


def test_a_false_edit_with_the_old_date_is_not_believed(make, toy):
    assert make(toy)[0] == 0
    (toy / "Results.v").write_text(TOY["Results.v"].replace("claim 2", "2 = 3"))
    os.utime(toy / "Results.v", (0, 0))
    code, out = make(toy)
    assert (code, "CHECKED" in out, '"2 = 3"' in out) == (2, False, True), out


@pytest.mark.parametrize("pattern", ["Rows/Row.v", "Rows/Row.v*", "Library/Facts.v"])
def test_a_proof_whose_source_is_gone_is_not_believed(make, toy, pattern):
    assert make(toy)[0] == 0
    for path in toy.glob(pattern):
        path.unlink()
    code, out = make(toy)
    assert (code, "CHECKED" in out, "Error" in out) == (2, False, True), out


def test_an_editors_lock_file_is_no_source(make, toy):
    (toy / ".#Results.v").symlink_to("nowhere")
    assert make(toy, "library")[0] == 0


def test_results_without_a_theorem_are_no_success(make, toy):
    (toy / "Results.v").write_text("Theorem first : False. Abort.\n")
    code, out = make(toy)
    assert (code, "CHECKED" in out) == (2, False), out


def path_with(tmp_path, program, **scripts):
    """A PATH with the plain tools, these stand-ins, and no Coq."""
    (folder := tmp_path / "bin").mkdir()
    for name in ("sh", "ls", "awk", "find", "mkdir", "mktemp", "rm", "mv", "cksum", "make"):
        (folder / name).symlink_to(program(name))
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return {"PATH": str(folder)}


def test_missing_packages_are_named_before_any_work(program, root, toy, tmp_path):
    environment = path_with(tmp_path, program)
    for command in (["-C", toy], ["-C", root, "coq"]):
        done = subprocess.run(["make", *command], env=environment, capture_output=True, text=True)
        packages = re.search("apt-get install --no-install-recommends (.*)", done.stderr)[1].split()
        assert (done.returncode, packages[:2], "exactcg audit" in done.stdout) == (2, ["coq", "libcoq-interval"], False)
    for page in (SHIPPED / "README.md", root / "docs/tasks/coq.md", root / ".ci/run"):
        assert set(packages) <= set(re.findall(r"[\w-]+", page.read_text(encoding="utf-8")))


def test_one_missing_library_is_named(make, program, toy, tmp_path):
    coqdep = f'exec {program("coqdep")} -exclude-dir zify "$@"'
    code, out = make(toy, env=path_with(tmp_path, program, coqc="exit 1", coqdep=coqdep))
    assert code == 2
    assert "--no-install-recommends libcoq-mathcomp-zify\n" in out


@pytest.mark.parametrize(
    ("cores", "flags", "jobs"), [(16, [], "2"), (1, [], "1"), (16, ["-j1"], "1"), (16, ["-j3"], "3")]
)
def test_up_to_two_cores_unless_told_otherwise(program, toy, tmp_path, cores, flags, jobs):
    environment = path_with(tmp_path, program, nproc=f"echo {cores}", coqdep="", coqc='echo "flags $MAKEFLAGS"')
    out = subprocess.check_output(["make", "-C", toy, "library", *flags], env=environment, text=True)
    assert set(re.findall(r"^flags .*-j(\d)", out, re.MULTILINE)) == {jobs}

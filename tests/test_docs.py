"""The manual's examples run, page by page, and its links lead somewhere.

Each page runs in an empty folder, as a reader would follow it. A `python` block is a doctest. In a `console` block
each command must print what follows it, and must exit with 0 unless the next one is `echo $?`. Any block that comes
after the words "as `NAME`:" is saved as that file. Three dots match any output.
"""

import doctest
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*/*.md")), *sorted(ROOT.glob("proofs/*.md"))]
BLOCK = re.compile(r"(?:as `([^`]+)`:\n\n)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page, language):
    return [text for _, kind, text in BLOCK.findall(page.read_text(encoding="utf-8")) if kind == language]


def run_console(block):
    status = 0
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, expected = example.split("\n", 1)
        if command == "echo $?":
            printed, status = f"{status}\n", 0
        else:
            assert status == 0, f"exit {status} before {command}"
            done = subprocess.run(command, shell=True, stdout=subprocess.PIPE, encoding="utf-8")
            printed, status = done.stdout, done.returncode
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), f"{command}\n{printed}"
    assert status == 0, f"exit {status} at the end of\n{block}"


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    (tmp_path / "proofs").symlink_to(ROOT / "proofs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples(page, elsewhere):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_console_examples(page, elsewhere, program):
    for command in re.findall(r"^\$ (.*)", "".join(blocks(page, "console")), flags=re.MULTILINE):
        for name in set(re.findall(r"(?:^|[|;] )(\w+)", re.sub("'.*?'", "", command))) - {"echo", "printf"}:
            program(name)
    for name, kind, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            Path(name).write_text(text, encoding="utf-8")
        elif kind == "console":
            run_console(text)


@pytest.mark.parametrize("block", ["$ echo a\nb\n", "$ false\n", "$ false\n$ true\n", "$ true\n$ echo $?\n1\n"])
def test_a_wrong_example_fails(block):
    with pytest.raises(AssertionError):
        run_console(block)


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/tasks/*.md")), ids=lambda page: page.name)
def test_a_task_opens_with_an_example_that_runs(page):
    opening, found, _ = page.read_text(encoding="utf-8").partition("```console\n$ ")
    assert found
    assert "\n## " not in opening
    assert len(BLOCK.sub("", opening).split()) <= 60


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    listed = PAGES[0].read_text(encoding="utf-8").partition("\n## Manual\n")[2]
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in listed] == []


def test_the_findings_on_linear_codes_are_those_of_the_atlas():
    script = runpy.run_path(str(ROOT / "proofs" / "data" / "against_linear.py"))
    assert script["table"]() in (ROOT / "docs" / "reference" / "findings.md").read_text(encoding="utf-8")


def test_the_findings_are_those_of_the_atlas():
    script = runpy.run_path(str(ROOT / "proofs" / "data" / "atlas_findings.py"))
    assert script["table"](script["read"]()) in (ROOT / "docs" / "reference" / "findings.md").read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize(("name", "rows"), [("atlas", "7,32|10,28"), ("records", "16,256|24,4096")])
def test_the_findings_audit_back(name, rows, table, run):
    lines = (ROOT / "proofs" / "data" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    code, out, _ = run("audit", table(*(line for line in lines if re.match(f"(dim|{rows}),", line))))
    assert (code, "CERTIFIED: 2 rows" in out) == (0, True)

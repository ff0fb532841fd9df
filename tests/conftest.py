import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import settings

from exactcg.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

PART_NOT_FOUND = (
    r"File `(\S+\.(?:cls|sty|def))' not found|can't find the format file `(\S+)'"
    r"|Font \S+=(\S+) .*file not found|Font (\S+) at \d+ not found"
)


@pytest.fixture(autouse=True)
def checkpoints(tmp_path_factory, monkeypatch):
    """Each test has a checkpoint folder of its own, and none touches the user's."""
    folder = tmp_path_factory.mktemp("checkpoints")
    monkeypatch.setenv("EXACTCG_CHECKPOINTS", str(folder))
    return folder


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def run(capsys):
    """Run the command line in this process: exit code, output (parsed, with --json) and error text."""

    def call(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert "Traceback" not in err
        return code, json.loads(out) if "--json" in arguments else out, err

    return call


@pytest.fixture
def table(tmp_path):
    """Write a claims table from its lines."""

    def write(*lines, name="claims.csv"):
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return tmp_path / name

    return write


def absent(name):
    """Without an outside program or a part of one, a test is skipped, except in CI, which installs them all."""
    (pytest.fail if os.environ.get("EXACTCG_REQUIRE_TOOLS") else pytest.skip)(f"{name} is not installed")


@pytest.fixture(scope="session")
def needed():
    """Go on only if an outside library is there."""
    return lambda is_there, name: is_there or absent(name)


@pytest.fixture(scope="session")
def program():
    """The path of an outside program."""
    return lambda name: shutil.which(name) or absent(name)


@pytest.fixture(scope="session")
def pdflatex(program):
    """Typeset a file, and give the path of the PDF. A class, package or font that LaTeX cannot find is absent."""

    def typeset(path):
        command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", path.name]
        wide = os.environ | {"max_print_line": "1000"}
        done = subprocess.run(command, cwd=path.parent, env=wide, capture_output=True, text=True, errors="replace")
        if done.returncode and (part := re.search(PART_NOT_FOUND, done.stdout)):
            absent(part[part.lastindex])
        assert done.returncode == 0, done.stdout
        return path.with_suffix(".pdf")

    return typeset

import json
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from exactcg.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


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


@pytest.fixture(scope="session")
def program():
    """The path of an outside program. Without it a test is skipped, except in CI, which installs them all."""

    def find(name):
        if path := shutil.which(name):
            return path
        (pytest.fail if os.environ.get("EXACTCG_REQUIRE_TOOLS") else pytest.skip)(f"{name} is not installed")

    return find

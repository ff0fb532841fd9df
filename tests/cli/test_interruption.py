"""What Ctrl-C says."""

from importlib import import_module

import pytest


@pytest.mark.parametrize(
    ("command", "resumes"),
    [
        ("search -M 9 -n 4", True),
        ("table -n 4 --distance 1", True),
        ("search -M 9 -n 4 --method heuristic", False),
        ("layers --distance 1 -n 4", False),
        ("verify code.cert", False),
    ],
)
def test_only_a_command_with_checkpoints_speaks_of_one(run, monkeypatch, command, resumes):
    def interrupt(options):
        raise KeyboardInterrupt

    monkeypatch.setattr(import_module(f"exactcg.cli.commands.{command.split()[0]}"), "run", interrupt)
    code, _, err = run(*command.split())
    assert (code, "checkpoint" in err) == (130, resumes)

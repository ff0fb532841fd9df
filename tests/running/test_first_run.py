"""Small questions need no compiler, and large ones say so when it is off."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

import exactcg
from exactcg.checker.errors import CompilerOffError
from exactcg.prover.layers import chain, intervals
from exactcg.prover.running import compiling
from exactcg.prover.running.compiling import Patience
from exactcg.prover.sweep import screen

SAVED = [
    "search -M 100 -n 4",
    "search -M 100 -n 6",
    "search -M 20 -n 8",
    "search -M 48 -n 7",
    "search -M 100 -n 6 --family cyclic",
    "search -M 100 -n 4 --proof frames --witnesses streamed",
    "search --distance 0.5 -n 4",
    "search --distance 1.3 -n 5",
    "evaluate --modulus 128 --generator 1,11",
]
PROGRAM = """
import json, sys
from exactcg.cli import main
codes = [main(command.split()) for command in sys.argv[1:]]
print(json.dumps([codes, "numba" in sys.modules]))
"""


def fresh_process(commands, folder, **variables):
    """The exit codes, whether Numba was imported, and the error text."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache"), **variables}
    call = [sys.executable, "-W", "error::RuntimeWarning", "-c", PROGRAM, *commands]
    done = subprocess.run(call, env=environment, cwd=folder, capture_output=True, text=True, check=True)
    return *json.loads(done.stdout.splitlines()[-1]), done.stderr


def test_a_first_run_loads_no_compiler_and_writes_what_a_warm_process_does(tmp_path, run, monkeypatch):
    commands = [f"{command} --certificate {number}" for number, command in enumerate(SAVED)]
    commands += ["verify 5 6", "layers --distance 0.5 -n 4", "table -n 4 -M 2..5"]
    assert fresh_process(commands, tmp_path)[:2] == ([0] * len(commands), False)

    monkeypatch.setattr(screen, "_patience", Patience(0))
    for number, command in enumerate(SAVED):
        assert run(*command.split(), "--certificate", tmp_path / "warm")[0] == 0
        assert (tmp_path / "warm").read_bytes() == (tmp_path / str(number)).read_bytes(), command


@pytest.mark.parametrize("distance", [0.1, 0.237, 0.61, 1.2])
def test_the_plain_and_the_compiled_search_for_layers_give_the_same_floats(distance, monkeypatch):
    monkeypatch.setattr(chain, "_patience", Patience(chain.PLAIN_SECONDS))
    plain, compiled = chain._search_for(distance), chain._search_for(distance)
    assert plain is intervals.largest_groups is not compiled
    assert np.array_equal(plain(0.0, 0.78, distance), compiled(0.0, 0.78, distance))


@pytest.fixture
def compiler_off(monkeypatch):
    screen._kernel.cache_clear()
    monkeypatch.setattr(compiling, "compiled", lambda function, *_, **__: function)


def test_with_the_compiler_off_small_searches_go_on_however_many(compiler_off, monkeypatch):
    monkeypatch.setattr(screen, "_patience", Patience(0))
    assert exactcg.search(128, 4).decimal(6) == "0.406179"


@pytest.mark.parametrize(
    "question",
    [
        lambda: exactcg.search(1000, 6),
        lambda: exactcg.search(5000, 4, proof="frames"),
        lambda: exactcg.search(1000, 12, method="heuristic"),
        lambda: exactcg.search(distance=0.5, dim=12),
        lambda: exactcg.layers(0.05, 4),
        lambda: exactcg.layers(0.9, 6),
        lambda: exactcg.evaluate(300_007, [[pow(7, j, 300_007) for j in range(10)]]),
    ],
)
def test_with_the_compiler_off_a_large_question_names_the_variable(question, compiler_off):
    with pytest.raises(CompilerOffError, match="NUMBA_DISABLE_JIT"):
        question()


def test_with_the_variable_set_a_command_answers_or_exits_2(tmp_path):
    commands = [
        "search -M 100 -n 6",
        "search -M 1000 -n 6",
        "search -M 10^12 -n 4",
        "search -M 20000 -n 8 --budget inf",
    ]
    codes, _, errors = fresh_process(commands, tmp_path, NUMBA_DISABLE_JIT="1")
    assert codes == [0, 2, 2, 2]
    assert errors.count("NUMBA_DISABLE_JIT") == 3

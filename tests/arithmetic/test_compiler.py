import importlib
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest
from numba.core import event

from exactcg.checker.arithmetic import compiler
from exactcg.checker.arithmetic.compiler import compiled

FILES = {
    "toy_constants": "STEP = 1\n",
    "toy_helper": "from toy_constants import STEP\ndef helper(x):\n    return x + STEP\n",
    "toy_loop": "from toy_helper import helper\ndef loop(x):\n    return 2 * helper(x)\n",
}


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Import the toy anew, as another process would. Gives a function that asks for its dispatcher."""
    for name, text in FILES.items():
        (tmp_path / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def load():
        monkeypatch.setattr(compiler, "_imported_at", time.time())
        for name in FILES:
            sys.modules.pop(name, None)
        constants, helper, loop = map(importlib.import_module, FILES)
        return lambda: compiled(loop.loop, [helper.helper], name="the toy", sources=[constants])

    return load


def compilations(caplog):
    return sum(message.startswith("Compiling the toy") for message in caplog.messages)


def test_code_is_compiled_once_and_the_source_still_runs(fresh, caplog):
    assert fresh()()(3) == fresh()()(3) == fresh()().py_func(3) == 8
    assert compilations(caplog) == 1


@pytest.mark.parametrize(("name", "old", "new"), [("toy_constants", "1", "5"), ("toy_helper", "x +", "x + 4 +")])
def test_an_edit_of_any_source_refreshes_the_cache(fresh, tmp_path, name, old, new):
    assert fresh()()(3) == 8
    (tmp_path / f"{name}.py").write_text(FILES[name].replace(old, new))
    assert fresh()()(3) == 16


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:999] + bytes([data[999] ^ 1]) + data[1000:]]
)
def test_a_damaged_file_is_replaced(fresh, tmp_path, caplog, damage):
    fresh()()(3)
    (file,) = tmp_path.rglob("*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    assert fresh()()(3) == fresh()()(3) == 8
    assert compilations(caplog) == 2


def test_a_folder_that_cannot_be_written_costs_only_time(fresh, tmp_path, monkeypatch):
    dispatcher = fresh()()
    (tmp_path / "cache").rename(tmp_path / "gone")
    for name in "cache", "__pycache__":
        (tmp_path / name).touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert dispatcher(3) == fresh()()(3) == 8
    assert not list(tmp_path.rglob("*.nbc"))


def test_threads_share_the_first_compilation(fresh, caplog):
    ask = fresh()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda x: ask()(x), range(8))) == list(range(2, 18, 2))
    assert compilations(caplog) == 1


def test_ctrl_c_survives_a_callback_that_drops_exceptions(fresh):
    class Careless(event.Listener):
        def on_start(self, started):
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                return

        def on_end(self, ended):
            pass

    dispatcher = fresh()()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with event.install_listener("numba:compile", Careless()), pytest.raises(KeyboardInterrupt):
            dispatcher(3)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert dispatcher(3) == 8


def test_an_upgrade_under_a_running_process_does_not_store_old_code_as_new(fresh, tmp_path):
    ask = fresh()
    (tmp_path / "toy_constants.py").write_text("STEP = 5\n")
    os.utime(tmp_path / "toy_constants.py", (time.time(), time.time()))
    assert ask()(3) == 8
    assert fresh()()(3) == 16

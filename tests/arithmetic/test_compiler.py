import importlib
import os
import py_compile
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest
from numba.core import caching, codegen, compiler, cpu, event, serialize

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
        for name in FILES:
            sys.modules.pop(name, None)
        _, helper, loop = map(importlib.import_module, FILES)
        return lambda: compiled(loop.loop, [helper.helper], name="the toy")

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


def replace_keeping_the_time(file, text):
    before = file.stat()
    file.write_text(text)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize(("name", "old", "new"), [("toy_constants", "1", "5"), ("toy_loop", "2", "4")])
def test_an_upgrade_under_a_running_process_does_not_store_old_code_as_new(fresh, tmp_path, name, old, new):
    ask = fresh()
    replace_keeping_the_time(tmp_path / f"{name}.py", FILES[name].replace(old, new))
    assert ask()(3) == 8
    assert fresh()()(3) == 16


def test_stale_bytecode_does_not_store_old_code_as_new(fresh, tmp_path):
    source = tmp_path / "toy_loop.py"
    bytecode = py_compile.compile(source, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    replace_keeping_the_time(source, FILES["toy_loop"].replace("2", "4"))
    assert fresh()()(3) == 8
    os.remove(bytecode)
    assert fresh()()(3) == 16


def test_a_helper_compiled_before_its_constant_changed_is_not_stored(fresh, tmp_path):
    def second():
        return compiled(sys.modules["toy_loop"].second, [sys.modules["toy_helper"].helper])

    (tmp_path / "toy_loop.py").write_text(FILES["toy_loop"] + "def second(x):\n    return helper(x)\n")
    assert fresh()()(3) == 8
    sys.modules["toy_helper"].STEP = 5
    assert second()(3) == 4  # Numba has kept the helper.
    (tmp_path / "toy_constants.py").write_text("STEP = 5\n")
    fresh()
    assert second()(3) == 8


def test_the_order_of_an_arguments_fields_refreshes_the_cache(fresh, tmp_path):
    for fields, expected in ("a b", 1), ("b a", 2):
        text = f"import collections\nPair = collections.namedtuple('Pair', '{fields}')\ndef loop(x):\n    return x.a\n"
        (tmp_path / "toy_loop.py").write_text(text)
        assert fresh()()(sys.modules["toy_loop"].Pair(1, 2)) == expected


def test_what_has_no_fingerprint_is_not_stored(fresh, tmp_path, caplog):
    text = "import enum\nStep = enum.IntEnum('Step', 'ONE')\ndef loop(x):\n    return x + Step.ONE\n"
    (tmp_path / "toy_loop.py").write_text(text)
    assert fresh()()(3) == 4
    assert compilations(caplog) == 1
    assert not list(tmp_path.rglob("*.nbc"))


def test_an_error_in_the_function_is_still_raised(fresh):
    dispatcher = fresh()()
    with pytest.raises(numba.TypingError):
        dispatcher(None)
    assert dispatcher(3) == 8


def broken(*arguments):
    raise ZeroDivisionError


@pytest.mark.parametrize("missing", [True, False])
@pytest.mark.parametrize(
    ("owner", "hook"),
    [
        (caching, "FunctionCache"),
        (codegen.CPUCodegen, "magic_tuple"),
        (compiler.CompileResult, "_rebuild"),
        (compiler.CompileResult, "_reduce"),
        (serialize, "dumps"),
    ],
)
def test_a_broken_hook_costs_only_time(fresh, monkeypatch, owner, hook, missing):
    if hook == "_rebuild":
        fresh()()(3)
    if missing:
        monkeypatch.delattr(owner, hook)
    else:
        monkeypatch.setattr(owner, hook, broken)
    assert fresh()()(3) == 8


@pytest.mark.parametrize("hook", ["load_overload", "save_overload"])
def test_numba_may_call_its_cache_in_another_way(fresh, monkeypatch, hook):
    monkeypatch.setattr(f"exactcg.checker.arithmetic.cache.Cache.{hook}", lambda self: None)
    assert fresh()()(3) == 8


def test_numba_may_keep_its_cache_elsewhere(fresh, monkeypatch, tmp_path):
    dispatcher = fresh()()
    numbas = dispatcher._cache

    def hidden(self):
        if sys._getframe(1).f_globals["__name__"].startswith("exactcg"):
            raise AttributeError("_cache")
        return numbas

    monkeypatch.setattr(type(dispatcher), "_cache", property(hidden, lambda self, value: None), raising=False)
    assert dispatcher(3) == 8
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_dispatcher_may_have_no_hooks_at_all(fresh, monkeypatch):
    monkeypatch.setattr(numba, "njit", lambda **options: lambda function: function)
    assert fresh()()(3) == 8


def test_numba_may_drop_its_private_option(fresh, monkeypatch):
    fresh()
    monkeypatch.setattr(cpu, "CPUTargetOptions", object)
    dispatcher = compiled(sys.modules["toy_loop"].loop, [sys.modules["toy_helper"].helper], _nrt=False)
    assert "_nrt" not in dispatcher.targetoptions

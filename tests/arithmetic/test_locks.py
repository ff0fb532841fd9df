import os
import subprocess
import sys

import pytest

# A thread stops in the middle of something until the main one starts to fork. With so long a switch interval it then
# runs on only if the fork waits. A child that hangs is ended by its alarm.
FORKS = """
import os, signal, sys, threading
from exactcg.checker.arithmetic.precision import precision
from exactcg.checker.arithmetic.locks import TURN, cached_property
from exactcg.checker.arithmetic.compiler import compiled
import logging

stopped, forking = threading.Event(), threading.Event()
os.register_at_fork(before=forking.set)
sys.setswitchinterval(1000)

def stop():
    if not stopped.is_set():
        stopped.set()
        forking.wait()

class Slow:
    @cached_property
    def value(self):
        stop()

def use_everything():
    stopped.is_set() and Slow().value
    with precision(99):
        assert compiled(lambda x: x + 1)(1) == 2

def fork_during(name, work):
    stopped.clear(), forking.clear()
    thread = threading.Thread(target=work)
    thread.start()
    stopped.wait()
    if not (child := os.fork()):
        signal.alarm(60)
        use_everything()
        other = threading.Thread(target=use_everything)
        other.start(), other.join()
        os._exit(0)
    print(name, os.waitpid(child, 0)[1], flush=True)
    thread.join()

def holding(lock):
    def work():
        with lock:
            stop()
    return work

def audit(event, arguments):
    if event == "import" and threading.current_thread() is not threading.main_thread():
        assert TURN._is_owned(), f"{arguments[0]} is imported out of turn"
        if arguments[0] == "numba.core.types":
            stop()

def first_use():
    loop = compiled(lambda array: len(array))
    assert loop(sys.modules["numpy"].zeros(3)) == 3

def announce(record):  # Numba holds its lock here.
    stop()
    logging.getLogger("needs the lock that logging takes at a fork")

sys.addaudithook(audit)
logging.getLogger("exactcg").addFilter(announce)
fork_during("import", first_use)
fork_during("compile", lambda: compiled(lambda x: x)(1))
fork_during("compile-at-a-precision", use_everything)
fork_during("precision", holding(precision(99)))
fork_during("property", lambda: Slow().value)
fork_during("numba", holding(sys.modules["numba.core.compiler_lock"].global_compiler_lock))
fork_during("llvm", holding(sys.modules["llvmlite.binding.ffi"].lib._lock))
del sys.modules["numba.core.compiler_lock"], sys.modules["llvmlite.binding.ffi"]
fork_during("no-hooks", holding(TURN))
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_child_inherits_no_lock_that_is_held():
    command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", FORKS]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "0"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=180)
    cases = ["import", "compile", "compile-at-a-precision", "precision", "property", "numba", "llvm", "no-hooks"]
    assert (done.stdout.splitlines(), done.stderr) == ([f"{case} 0" for case in cases], "")

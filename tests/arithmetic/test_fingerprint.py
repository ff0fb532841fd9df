import os
import subprocess
import sys
from types import ModuleType

import pytest

from exactcg.checker.arithmetic.fingerprint import NoFingerprint, fingerprint

IMPORTS = """
import math, numba, numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from typing import NamedTuple
"""


def function_of(text):
    """The function `f` that this text defines. It may use `other`, a module that is not a library."""
    scope = {"__name__": "toy", "other": ModuleType("other")}
    exec(IMPORTS + text, scope)  # noqa: S102
    return scope["f"]


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("def f(x): return x @ 1", "+", "-"),
        ("def f(x): return @", "1", "1.0"),
        ("def f(x=@): return x", "0.0", "-0.0"),
        ("def f(*, x=@): return x", "1", "True"),
        ("f = (lambda k: lambda: k)(@)", "1", "2"),
        ("K = @\ndef f(): return [K for _ in range(2)]", "(1, (2,))", "((1,), 2)"),
        ("K = @\ndef f(): return K", "{1, 2}", "{1, 3}"),
        ("K = np.zeros(5000); K[2500] = @\ndef f(): return K", "0", "1e-300"),
        ("K = np.zeros(@)\ndef f(): return K", "2, np.int64", "2, np.uint64"),
        ("K = np.zeros(@)\ndef f(): return K", "(2, 3)", "(3, 2)"),
        ("K = np.@(0)\ndef f(): return K", "float32", "int32"),
        ("K = @\ndef f(x): return K(x)", "math.sin", "math.cos"),
        ("K = @\ndef f(x): return K(x)", "np.sin", "np.cos"),
        ("K = @\ndef f(x): return K.sin(x)", "np", "math"),
        ("abs = @\ndef f(x): return abs(x)", "abs", "float"),
        ("other.inner = type(other)('inner'); other.inner.K = @\ndef f(): return other.inner.K", "1", "2"),
        ("other.g = lambda: @\ndef f(): return other.g()", "1", "2"),
        ("class P(NamedTuple): @\ndef f(): return P(1, 2).a", "a: int; b: int", "b: int; a: int"),
        ("class P(NamedTuple): a: int = @\ndef f(): return P().a", "1", "2"),
        ("K = @\ng = numba.njit(lambda: K)\ndef f(): return g()", "1", "2"),
        ("g = numba.njit(fastmath=@)(lambda: 1)\ndef f(): return g()", "True", "False"),
        (
            "K = ir.IntType(@)\nclass C:\n def emit(self): return K\n"
            "@intrinsic\ndef g(_): return C().emit()\ndef f(): return g()",
            "32",
            "64",
        ),
    ],
)
def test_all_that_a_function_reaches_counts(text, old, new):
    first, again, changed = (fingerprint(function_of(text.replace("@", part, 1))) for part in (old, old, new))
    assert first == again != changed


@pytest.mark.parametrize(
    "text",
    [
        "K = object()\ndef f(): return K",
        "K = np.array([None])\ndef f(): return K",
        "def f(): return getattr(other, 'K')",
        "other.K = 1\ndef f(x): return (np if x else other).K",
        "def f(): return globals()['K']",
        "def f():\n from other import K\n return K",
        "def f(): return undefined",
        "def f(x): return f(x - 1)",
    ],
)
def test_what_cannot_be_pinned_down_is_refused(text):
    with pytest.raises(NoFingerprint):
        fingerprint(function_of(text))


REAL_LOOPS = """
from exactcg.checker.arithmetic.fingerprint import fingerprint
from exactcg.checker.frames import loops
from exactcg.prover.frames.kernel import find_witnesses
from exactcg.prover.heuristic.tabu import tabu_search
from exactcg.prover.layers import annealing, intervals
from exactcg.prover.sweep import kernel
print(fingerprint([kernel.screen, kernel.Work, loops.frames_of, loops.Limits, find_witnesses, tabu_search]))
print(fingerprint([annealing.anneal, intervals.largest_groups, lambda x: x in {"a", "b", "c", "d"}]))
"""


def test_the_real_loops_have_the_same_fingerprints_in_every_process():
    first, second = (
        subprocess.check_output([sys.executable, "-c", REAL_LOOPS], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second != b""

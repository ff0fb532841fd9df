"""The locks that threads share. A fork waits for them, so that no child inherits one that is held.

There is no mathematics here.
"""

# These two take a lock of their own at a fork, and a holder of TURN may need it. Handlers run last
# to first, so theirs must be registered before ours.
import concurrent.futures.thread  # noqa: F401
import functools
import logging  # noqa: F401
import os
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, nullcontext, suppress
from typing import Any, TypeVar

# Held to use what the whole process shares: Arb's precision, the compiler, a late import.
# One lock serves them all, so they nest in any order. Its holder never waits for another thread.
TURN = threading.RLock()
_held = ExitStack()
Value = TypeVar("Value")


def cached_property(method: Callable[[Any], Value]) -> "functools.cached_property[Value]":
    """Without the lock that Python 3.11 keeps in it, which a child could inherit held."""
    cached = functools.cached_property(method)
    vars(cached)["lock"] = nullcontext()
    return cached


def _take_all() -> None:
    """Take the locks in the order in which any thread does."""
    TURN.acquire()
    # The caller's own use of Numba holds these without TURN, and so do llvmlite's finalisers.
    # Both are private, and either may be missing or not yet imported.
    with suppress(Exception):
        _held.enter_context(sys.modules["numba.core.compiler_lock"].global_compiler_lock)
    with suppress(Exception):
        _held.enter_context(sys.modules["llvmlite.binding.ffi"].lib._lock)


def _release_all() -> None:
    _held.close()
    TURN.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_take_all, after_in_parent=_release_all, after_in_child=_release_all)

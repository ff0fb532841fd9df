"""Compile a plain Python function with Numba, and keep the machine code for the next run.

There is no mathematics here. Numba is imported by the first call of `compiled`, and not before.
"""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from types import FunctionType
from typing import Any, Literal

from .locks import TURN

Function = Callable[..., Any]
_dispatchers: dict[tuple[Function, str], Any] = {}


def compiled(
    function: Function,
    helpers: Iterable[Function] = (),
    name: str = "a loop",
    inlined: Iterable[Function] = (),
    *,
    error_model: Literal["python", "numpy"] = "python",
    fastmath: bool = False,
    _nrt: bool = True,
) -> Any:
    """Numba's dispatcher for `function`, the same one each time. It releases the GIL.

    `helpers` are the plain functions that it calls; they stay plain for other callers.
    `inlined` are more of them, small or hot, whose code is put in place of each call.
    `name` stands in the warning "Compiling ...".
    The other arguments are those of `numba.njit`.
    """
    options = {"nogil": True, "error_model": error_model, "fastmath": fastmath, "_nrt": _nrt}
    key = (function, repr(options))
    if key not in _dispatchers:
        with _alone():
            if key not in _dispatchers:
                is_inlined = dict.fromkeys(helpers, False) | dict.fromkeys(inlined, True)
                _dispatchers[key] = _dispatcher(function, is_inlined, name, options)
    return _dispatchers[key]


def called_by(function: Function) -> list[Function]:
    """The plain functions that it names, and those that they name. None may call itself."""
    named = [function.__globals__.get(name) for name in function.__code__.co_names]
    helpers: list[Function] = [helper for helper in named if isinstance(helper, FunctionType)]
    return [each for helper in helpers for each in (helper, *called_by(helper))]


def _dispatcher(
    function: Function, helpers: dict[Function, bool], name: str, options: dict[str, Any]
) -> Any:
    import numba
    import numpy

    from .cache import Cache

    if numba.config.DISABLE_JIT:
        return function
    if not knows_nrt():
        del options["_nrt"]
    numba.typeof(numpy.empty(0))  # This imports more, which a first call would do without TURN.
    registered = {f: {"forceinline": inline, **options} for f, inline in helpers.items()}
    for helper, own_options in registered.items():
        numba.extending.register_jitable(**own_options)(helper)
    dispatcher = numba.njit(**options)(function)
    with suppress(AttributeError):  # Without this hook Numba compiles as it always does.
        dispatcher.compile = _alone()(Cache(dispatcher, registered, name).compile)
    return dispatcher


def knows_nrt() -> bool:
    """Whether Numba has this private option. To leave it out costs only speed."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return False
    return hasattr(CPUTargetOptions, "_nrt")


@contextmanager
def _alone() -> Iterator[None]:
    """A block that neither a fork nor Ctrl-C can cut in two."""
    with TURN, _interrupts_deferred():
        yield


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Hold Ctrl-C back until the block ends. Raised in a callback of LLVM, it would be lost."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    pressed = []
    signal.signal(signal.SIGINT, lambda number, frame: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if pressed:
            signal.raise_signal(signal.SIGINT)

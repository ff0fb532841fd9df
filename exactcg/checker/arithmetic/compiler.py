"""Compile a plain Python function with Numba, and keep the machine code for the next run.

There is no mathematics here. Numba is imported by the first call of `compiled`, and not before.
"""

import hashlib
import inspect
import logging
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

Function = Callable[..., Any]
_imported_at = time.time()
_dispatchers: dict[tuple[Function, str], Any] = {}


def compiled(
    function: Function,
    helpers: Iterable[Function] = (),
    name: str = "a loop",
    sources: Iterable[ModuleType] = (),
    inlined: Iterable[Function] = (),
    **options: Any,
) -> Any:
    """Numba's dispatcher for `function`, the same one each time. It releases the GIL.

    `helpers` are the plain functions that it calls; they stay plain for other callers.
    `inlined` are more of them, small or hot, whose code is put in place of each call.
    `sources` are any further modules whose code or constants go into it.
    `name` stands in the warning "Compiling ...". `options` are those of `numba.njit`.
    """
    options = {"nogil": True, **options}
    key = (function, repr(sorted(options.items())))
    if key not in _dispatchers:
        with _interrupts_deferred():
            import numba

            with numba.core.compiler_lock.global_compiler_lock:
                if key not in _dispatchers:
                    is_inlined = dict.fromkeys(helpers, False) | dict.fromkeys(inlined, True)
                    _dispatchers[key] = _dispatcher(function, is_inlined, name, sources, options)
    return _dispatchers[key]


def _dispatcher(
    function: Function,
    helpers: dict[Function, bool],
    name: str,
    sources: Iterable[ModuleType],
    options: dict[str, Any],
) -> Any:
    import numba
    import numpy

    if numba.config.DISABLE_JIT:
        return function
    for helper, is_inlined in helpers.items():
        numba.extending.register_jitable(**{"forceinline": is_inlined, **options})(helper)
    dispatcher = numba.njit(**options)(function)
    dispatcher.compile = _interrupts_deferred()(dispatcher.compile)
    dispatcher._cache = cache = _Cache(name)
    with suppress(OSError, RuntimeError):  # No source file, or no folder that can be written.
        parts: list[Any] = [function, *helpers, *sources, compiled]
        files = [Path(inspect.getfile(part)) for part in parts]
        texts = [file.read_bytes() for file in files]
        if any(_imported_at < file.stat().st_mtime <= time.time() for file in files):
            return dispatcher  # A file has changed under this process, which may run the old text.
        recipe = (texts, sorted(options.items()), sys.version, numba.__version__, numpy.__version__)
        cache.recipe = hashlib.sha256(repr(recipe).encode()).digest()
        cache.stem = f"{function.__module__}.{function.__name__}.{sys.implementation.cache_tag}"
        cache.cache_path = numba.core.caching.FunctionCache(function).cache_path
    return dispatcher


class _Cache:
    """Stands in for Numba's cache, which watches one source file and believes what it reads.

    A file is a seal and then the machine code. The seal is a hash of that code and of the recipe,
    which is all that it was made from. So a stale file and a damaged one are both passed over.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.announced = False
        self.recipe = b""
        self.stem = ""
        self.cache_path: str | None = None

    def _path(self, signature: Any, context: Any) -> Path:
        if self.cache_path is None:
            raise FileNotFoundError("there is no folder for the cache")
        types_and_processor = repr((signature, context.codegen().magic_tuple()))
        variant = hashlib.sha256(types_and_processor.encode()).hexdigest()[:16]
        return Path(self.cache_path, f"{self.stem}.{variant}.nbc")

    def _seal(self, path: Path, code: bytes) -> bytes:
        return hashlib.sha256(self.recipe + path.name.encode() + code).hexdigest().encode()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The stored code, or None, upon which Numba compiles."""
        from numba.core.compiler import CompileResult

        context.refresh()
        with suppress(OSError):
            path = self._path(signature, context)
            seal, _, code = path.read_bytes().partition(b"\n")
            if seal == self._seal(path, code):
                return CompileResult._rebuild(context, *pickle.loads(code))  # noqa: S301
        if not self.announced:
            self.announced = True
            message = "Compiling %s for this machine: a few seconds, once."
            logging.getLogger("exactcg").warning(message, self.name)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Write in place: a reader that meets half a file finds the seal broken."""
        from numba.core.serialize import dumps

        if result.library.has_dynamic_globals:  # Such code holds addresses of this process.
            return
        code = dumps(result._reduce())
        with suppress(OSError):
            path = self._path(signature, result.target_context)
            path.unlink(missing_ok=True)
            path.write_bytes(self._seal(path, code) + b"\n" + code)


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

"""Machine code on disk, kept for the next run. There is no mathematics here.

Numba's own cache watches one source file and believes what it reads. Here a file is a seal and then
the machine code. The seal is a hash of that code and of the recipe, which is all that it was made
from, as this process holds it. So a stale file and a damaged one are both passed over.
"""

import hashlib
import logging
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy

from .fingerprint import fingerprint

VERSIONS = (sys.version, numba.__version__, llvmlite.__version__, numpy.__version__)
_log = logging.getLogger("exactcg")


class Cache:
    """Compiles for one dispatcher. `helpers` holds the functions it calls, with their options."""

    def __init__(self, dispatcher: Any, helpers: object, name: str) -> None:
        self.dispatcher = dispatcher
        self.numba_compile = dispatcher.compile
        self.helpers = helpers
        self.name = name
        self.announced = False

    def compile(self, signature: Any) -> Any:
        """Compile through the cache, and if anything at all goes wrong, without it.

        It may have no folder or no fingerprint, or Numba may have changed its private parts.
        An error in the function itself is raised by the second attempt.
        """
        try:
            return self._compile_in_place_of_numbas_cache(signature)
        except Exception:
            _log.debug("The machine code of %s is not kept.", self.name, exc_info=True)
        self._announce()
        return self.numba_compile(signature)

    def _compile_in_place_of_numbas_cache(self, signature: Any) -> Any:
        numbas, self.dispatcher._cache = self.dispatcher._cache, self
        try:
            return self.numba_compile(signature)
        finally:
            self.dispatcher._cache = numbas

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba calls this for the stored code, and compiles if it gets None."""
        from numba.core.compiler import CompileResult

        context.refresh()
        recipe, path = self._recipe(signature), self._path(signature, context)
        with suppress(OSError):
            seal, _, code = path.read_bytes().partition(b"\n")
            if seal == _seal(recipe, path, code):
                return CompileResult._rebuild(context, *pickle.loads(code))  # noqa: S301
        self._announce()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Write in place: a reader that meets half a file finds the seal broken."""
        from numba.core.serialize import dumps

        if result.library.has_dynamic_globals:  # Such code holds addresses of this process.
            return
        recipe, path = self._recipe(signature), self._path(signature, result.target_context)
        code = dumps(result._reduce())
        path.unlink(missing_ok=True)
        path.write_bytes(_seal(recipe, path, code) + b"\n" + code)

    def _recipe(self, signature: Any) -> str:
        return fingerprint((VERSIONS, self.dispatcher, self.helpers, signature))

    def _path(self, signature: Any, context: Any) -> Path:
        from numba.core.caching import FunctionCache

        function = self.dispatcher.py_func
        stem = f"{function.__module__}.{function.__name__}.{sys.implementation.cache_tag}"
        types_and_processor = repr((signature, context.codegen().magic_tuple()))
        variant = hashlib.sha256(types_and_processor.encode()).hexdigest()[:16]
        return Path(FunctionCache(function).cache_path, f"{stem}.{variant}.nbc")

    def _announce(self) -> None:
        if not self.announced:
            self.announced = True
            _log.warning("Compiling %s for this machine: a few seconds, once.", self.name)


def _seal(recipe: str, path: Path, code: bytes) -> bytes:
    return hashlib.sha256((recipe + path.name).encode() + code).hexdigest().encode()

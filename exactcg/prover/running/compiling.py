"""Work that needs machine code, and is refused where Numba has been told to make none."""

from collections.abc import Iterable
from typing import Any, Literal

from ...checker.arithmetic.compiler import Function, compiled
from ...checker.errors import CompilerOffError


def machine_code(
    function: Function,
    name: str,
    helpers: Iterable[Function] = (),
    *,
    inlined: Iterable[Function] = (),
    error_model: Literal["python", "numpy"] = "python",
    fastmath: bool = False,
    allocates: bool = True,
) -> Any:
    """Like `compiled`, but never the plain function, which would take hours or overflow."""
    code = compiled(function, helpers, name, inlined, error_model=error_model, fastmath=fastmath, _nrt=allocates)
    if code is function:
        raise CompilerOffError(f"this question needs {name} compiled, which NUMBA_DISABLE_JIT forbids; unset it")
    return code

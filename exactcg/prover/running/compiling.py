"""Work that needs machine code, and is refused where Numba has been told to make none."""

from collections.abc import Callable, Iterable
from types import ModuleType
from typing import Any, Literal

from ...checker.arithmetic.compiler import compiled
from ...checker.errors import ExactcgError


class CompilerOffError(ExactcgError):
    """The question needs compiled code. It is no `InputError`, since callers that try another way catch those."""


def machine_code(
    function: Callable[..., Any],
    name: str,
    helpers: Iterable[Callable[..., Any]] = (),
    *,
    inlined: Iterable[Callable[..., Any]] = (),
    sources: Iterable[ModuleType] = (),
    **options: bool | Literal["numpy"],
) -> Any:
    """Like `compiled`, but never the plain function, which would take hours or overflow."""
    code = compiled(function, helpers, name, sources=sources, inlined=inlined, **options)
    if code is function:
        raise CompilerOffError(f"this question needs {name} compiled, which NUMBA_DISABLE_JIT forbids; unset it")
    return code

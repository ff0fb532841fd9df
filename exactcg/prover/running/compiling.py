"""When a loop runs as machine code. Where it must and Numba has been told to make none, the work is refused."""

from collections.abc import Iterable
from typing import Any, Literal

from ...checker.arithmetic.compiler import Function, compiled
from ...checker.errors import CompilerOffError

LOADING_SECONDS = 1.2


class Patience:
    """Small work runs plain, until in this process that has taken as long as loading the compiled loop would.

    The seconds are estimates and not read from a clock, so one command always takes the same course.
    """

    def __init__(self, seconds: float = LOADING_SECONDS) -> None:
        self.seconds = seconds

    def lasts(self, seconds: float) -> bool:
        """Whether to do plainly a further piece of work, of about so many seconds."""
        self.seconds -= seconds
        return self.seconds >= 0

    def end(self) -> None:
        """The compiled loop is needed anyway."""
        self.seconds = 0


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

"""When a loop runs as machine code. Where it must and Numba has been told to make none, the work is refused."""

from collections.abc import Callable, Iterable
from math import inf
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

    def compiles(self, load: Callable[[], object], plain_seconds: float) -> bool:
        """Whether to run compiled a piece of work that takes so long plain: `inf` if it is not small.

        `load` gets the compiled loop. Where the compiler is off, small work stays plain.
        """
        if plain_seconds < inf and plain_seconds <= self.seconds:
            self.seconds -= plain_seconds
            return False
        self.seconds = 0
        try:
            load()
        except CompilerOffError:
            if plain_seconds == inf:
                raise
            return False
        return True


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

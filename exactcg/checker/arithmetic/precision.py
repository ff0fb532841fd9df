"""Arb's working precision. FLINT has one for the whole process, so threads take turns with it."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

DOUBLE = 53
_turn = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at `bits` bits, and then restore the caller's precision.

    A ball is an enclosure at any precision, so this serves accuracy and not soundness.
    Inside the block, never yield and never wait for another thread.
    """
    with _turn, ctx.workprec(bits):
        yield


if hasattr(os, "register_at_fork"):  # A child must not inherit a turn that another thread holds.
    os.register_at_fork(
        before=_turn.acquire, after_in_parent=_turn.release, after_in_child=_turn.release
    )

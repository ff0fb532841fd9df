"""Arb's working precision. FLINT has one for the whole process, so threads take turns with it."""

from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

from .locks import TURN

DOUBLE = 53


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at `bits` bits, and then restore the caller's precision.

    A ball is an enclosure at any precision, so this serves accuracy and not soundness.
    Inside the block, never yield and never wait for another thread.
    """
    with TURN, ctx.workprec(bits):
        yield

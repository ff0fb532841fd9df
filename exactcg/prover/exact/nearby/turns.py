"""Angles in fixed point, where overflow is reduction modulo a turn, and their squared chords."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...running.compiling import machine_code

Array = NDArray[Any]
TURN = np.float32(2.0**-32)
# 2 sin(pi t) / t as a polynomial in t^2, to seven digits for |t| <= 1/2.
C0, C1, C2, C3, C4 = np.array([6.28318528, -10.3354202, 5.10015508, -1.19658265, 0.155315326], np.float32)


class Near(NamedTuple):
    """Some elements other than the identity, nearest first."""

    chords: Array  # A row for each element, with its s_j.
    elements: Callable[[], list[list[int]]]
    complete: bool  # Whether these, with their inverses, are all that were asked for.


def chord(angle: np.int32) -> np.float32:
    """s = 4 sin^2(pi t), for t = angle / 2^32."""
    t = np.float32(angle) * TURN
    u = t * t
    root = C0 + u * (C1 + u * (C2 + u * (C3 + u * C4)))
    return u * root * root


def chords(turns: Array) -> Array:
    """s = 4 sin^2(pi t) in double precision."""
    return 4 * np.sin(np.pi * (turns - np.rint(turns))) ** 2


@lru_cache(maxsize=2)
def float_sines(modulus: int) -> NDArray[np.float64]:
    steps = np.arange(modulus)
    return 4 * np.sin(np.minimum(steps, modulus - steps) * (np.pi / modulus)) ** 2


def fixed(entries: Iterable[int], modulus: int) -> Array:
    """Each entry / modulus, in multiples of 2^-64 of a turn."""
    return np.array([(entry % modulus << 64) // modulus for entry in entries], np.uint64)


def coarse(angles: Array) -> Array:
    """Angles from `fixed`, as `chord` takes them."""
    return np.ascontiguousarray(angles >> np.uint64(32), np.uint32).view(np.int32)


def loop(function: Callable[..., Any], helpers: Sequence[Callable[..., Any]] = ()) -> Any:
    """`function` compiled, with leave to reorder its sums."""
    name = f"the loop `{function.__name__.strip('_')}`"
    return machine_code(function, name, helpers, fastmath=True, error_model="numpy")

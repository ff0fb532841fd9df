"""The best code of each length and dimension that the constructions make of the seeds.

Only parameters are compared. A code remembers how to build its matrix, and does so when asked.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from .constructions import extended, juxtaposed, padded, plotkin_sum, punctured, shortened, subcode
from .matrices import Matrix
from .seeds import Seed, name_of, read_seeds

LONGEST = {2: 64, 3: 32}


@dataclass(frozen=True)
class Linear:
    """A linear code over GF(q), whose least Hamming distance is at least `distance`."""

    q: int
    length: int
    dimension: int
    distance: int
    description: tuple[str, ...]
    build: Callable[..., Matrix] = field(repr=False, compare=False)
    parts: tuple["Linear", ...] = field(default=(), repr=False, compare=False)

    @property
    def name(self) -> str:
        return name_of(*self.description)

    def matrix(self) -> Matrix:
        return self.build(*(part.matrix() for part in self.parts))

    def rows(self) -> list[list[int]]:
        """`dimension` independent words, with entries from 0 to q - 1."""
        return self.matrix().tolist()


def _repetition(length: int) -> Matrix:
    return np.ones((1, length), dtype=np.int64)


def _whole_space(length: int) -> Matrix:
    return np.eye(length, dtype=np.int64)


def _parity_check(q: int, length: int) -> Matrix:
    return extended(q, _whole_space(length - 1))


class Closure:
    """`codes[n, k]` is the best code of length n and dimension k. Of equally good ones, it is the first found."""

    def __init__(self, q: int, seeds: Iterable[Seed]) -> None:
        self.q = q
        self.codes: dict[tuple[int, int], Linear] = {}
        self._distances = [[0] * (LONGEST[q] + 2) for _ in range(LONGEST[q] + 2)]
        for n in range(1, LONGEST[q] + 1):
            self._offer(n, 1, n, "repetition", partial(_repetition, n))
            self._offer(n, n, 1, "whole-space", partial(_whole_space, n))
            self._offer(n, n - 1, 2, "parity-check", partial(_parity_check, q, n))
        for seed in seeds:
            if seed.q == q:
                self._offer(seed.length, seed.dimension, seed.distance, seed.family, seed.matrix)
        while self._modify() or self._combine():
            pass

    def _offer(self, n: int, k: int, h: int, word: str, build: Callable[..., Matrix], *parts: Linear) -> bool:
        """Keep an [n, k, h] code if it is better than the one at hand, and say whether it was."""
        if not 1 <= k <= n <= LONGEST[self.q] or h <= self._distances[n][k]:
            return False
        inherited = parts[0].description if len(parts) == 1 else ()
        self.codes[n, k] = Linear(self.q, n, k, h, (word, *inherited), build, parts)
        self._distances[n][k] = h
        return True

    def _modify(self) -> bool:
        """Apply the constructions that take one code, and say whether any gave a better one."""
        extend, shorten = partial(extended, self.q), partial(shortened, self.q)
        waiting = list(self.codes.values())
        known = len(waiting)
        for code in waiting:
            n, k, h = code.length, code.dimension, code.distance
            if h < self._distances[n][k]:
                continue
            steps: list[tuple[int, int, int, str, Callable[[Matrix], Matrix]]] = [
                (n + 1, k, h + 1, "extended", extend) if self.q == 2 and h % 2 else (n + 1, k, h, "padded", padded),
                (n - 1, k - 1, h, "shortened", shorten),
                (n - 1, k, h - 1, "punctured", punctured),
                (n, k - 1, h, "expurgated", subcode),
            ]
            waiting += [self.codes[step[:2]] for step in steps if self._offer(*step, code)]
        return len(waiting) > known

    def _combine(self) -> bool:
        """The same, for those that take two."""
        codes, h = self.codes, self._distances
        improved = False
        for n, k in sorted(codes):
            for m in range(k, n // 2 + 1):
                if (distance := h[m][k] + h[n - m][k]) > h[n][k]:
                    improved |= self._offer(n, k, distance, "juxtaposed", juxtaposed, codes[m, k], codes[n - m, k])
            if n % 2 == 0:
                m = n // 2
                for j in range(max(1, k - m), min(m + 1, k)):
                    if (distance := min(2 * h[m][j], h[m][k - j])) > h[n][k]:
                        improved |= self._offer(
                            n, k, distance, "(u | u + v)", plotkin_sum, codes[m, j], codes[m, k - j]
                        )
        return improved


@cache
def _shipped(q: int) -> Closure:
    return Closure(q, read_seeds())


def _check(q: int, length: int) -> None:
    if q not in LONGEST:
        raise ValueError(f"q must be 2 or 3, not {q}")
    if not 1 <= length <= LONGEST[q]:
        raise ValueError(f"length must be from 1 to {LONGEST[q]} for q = {q}, not {length}")


def best_linear(q: int, length: int, dimension: int) -> Linear:
    """The code of the largest distance that can be built here. A better one may exist.

    >>> code = best_linear(2, 24, 12)
    >>> code.distance, code.name
    (8, 'an extended quadratic-residue code')
    """
    _check(q, length)
    if not 1 <= dimension <= length:
        raise ValueError(f"dimension must be from 1 to the length {length}, not {dimension}")
    return _shipped(q).codes[length, dimension]


def largest_linear(q: int, length: int, distance: int) -> Linear | None:
    """The code of the largest dimension that can be built here with at least this distance, if any.

    >>> largest_linear(3, 12, 6).dimension
    6
    """
    _check(q, length)
    codes = (best_linear(q, length, dimension) for dimension in range(length, 0, -1))
    return next((code for code in codes if code.distance >= distance), None)

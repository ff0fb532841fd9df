"""Give a binary code of even distance one more parity check, and then as many more coordinates as that allows."""

from collections.abc import Iterator

import numpy as np

from exactcg.prover.linear.closure import Linear
from exactcg.prover.linear.matrices import Matrix, echelon
from exactcg.prover.linear.seeds import Seed

from .duals import dual
from .words import Words, number, pack, unpack


def _with_column(sums: Matrix, column: int) -> Matrix:
    """`sums[s]` is the least number of columns whose sum is s."""
    return np.minimum(sums, sums[np.arange(len(sums)) ^ column] + 1)


def _most_columns(sums: Matrix, candidates: Words, distance: int) -> list[int]:
    """The largest set of candidates that can join the columns, so that no fewer than `distance` of them sum to 0."""
    best: list[int] = []
    for index, column in enumerate(candidates):
        if len(candidates) - index <= len(best):
            break
        later = candidates[index + 1 :]
        later = later[sums[later ^ column] + 2 >= distance]
        if len(later) >= len(best):
            more = _most_columns(_with_column(sums, column), later, distance) if len(later) else []
            best = max(best, [int(column), *more], key=len)
    return best


def lengthened(code: Linear) -> Iterator[Seed]:
    """The code's words have even weight. Any column that the new check sees may be the first, so it is a unit."""
    checks = echelon(2, dual(code.matrix()))
    unit = 2 ** len(checks)
    columns = [*pack(2, checks.T).tolist(), unit]
    sums = np.full(2 * unit, code.distance, dtype=np.int8)
    sums[0] = 0
    for column in columns:
        sums = _with_column(sums, column)
    odd = np.flatnonzero(np.bitwise_count(np.arange(2 * unit)) % 2)
    columns += _most_columns(sums, odd[sums[odd] + 1 >= code.distance], code.distance)
    words = tuple(number(word, 2) for word in dual(unpack(2, np.array(columns), len(checks) + 1).T))
    yield Seed(2, len(columns), 0, len(words), code.distance, "lengthened", "lengthened", 0, (), (), words)

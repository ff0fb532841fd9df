"""When two groups differ only by permuting coordinates of one kind and negating planes."""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import Any

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from ..checker.code.group import Lattice
from ..checker.code.near import listing
from ..checker.errors import BudgetError
from .group import Group

MAX_ORDERINGS, MAX_COLOURED = 100_000, 1 << 14
Colours = NDArray[np.uint64]


def adam_equivalent(first: Sequence[int], second: Sequence[int], modulus: int) -> bool:
    """Whether first = u * second modulo `modulus` for some unit u: whether they generate one group. Exact.

    >>> adam_equivalent([1, 11], [35, 1], 128), adam_equivalent([1, 11], [1, 35], 128)
    (True, False)
    """
    return Group.of(modulus, [first]).lattice.basis == Group.of(modulus, [second]).lattice.basis


def canonical_form(modulus: int, generators: Iterable[Iterable[int]], signs: int = 0) -> tuple[tuple[int, ...], ...]:
    """A matrix that two groups share exactly when they are isometric (with one modulus and one number of signs).

    Of the Hermite forms of all isometric copies it is the least, column by column, pivot first. For a group of
    rotations it is a special Hermite form. The cost grows with the group's rank and symmetry.

    >>> canonical_form(128, [[1, 35]])
    ((1, 11), (0, 128))
    """
    group = Group.of(modulus, generators, signs)
    forms = {tuple(zip(*group.lattice.basis, strict=True))}
    for i in range(group.length):  # Invariant: `forms` has, by columns, every copy whose first i columns are least.
        choices = []
        for columns in forms:
            for j in range(i, group.planes if i < group.planes else group.length):
                pivot = gcd(*columns[j][i:])
                choices += [
                    ((pivot, *(sign * b % pivot for b in columns[j][:i])), columns, j, sign) for sign in (1, -1)
                ]
        least, forms = min(choices)[0], set()
        for key, columns, j, sign in choices:
            if key == least:
                moved = [*columns[:i], [sign * b for b in columns[j]], *columns[i:j], *columns[j + 1 :]]
                form = fmpz_mat([list(column) for column in moved]).transpose().hnf().transpose()
                forms.add(tuple(tuple(map(int, column)) for column in form.tolist()))
            if len(forms) > MAX_ORDERINGS:
                raise BudgetError(f"the canonical form needs more than {MAX_ORDERINGS} orderings of the coordinates")
    return tuple(zip(*forms.pop(), strict=True))


def _mix(values: NDArray[np.integer]) -> Colours:
    mixed = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for _ in range(2):
        mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
    return mixed ^ (mixed >> np.uint64(32))


class Coloured:
    """A group with hashes that isometries preserve. They steer the search for an isometry and decide nothing."""

    def __init__(self, group: Group) -> None:
        self.group, length = group, group.length
        exponent, elements = 1, np.zeros((1, length), np.int64)
        if group.lattice.order <= MAX_COLOURED:
            exponent, elements = next(listing(group.lattice))
        kinds = np.arange(2 * length) % length < group.planes
        # Column j is coordinate j, and column length + j is its negative.
        self.columns = _mix(2 * np.hstack([elements, -elements % exponent]) + kinds)
        self.elements = _mix(self.columns.sum(axis=1))
        self.invariant = (group.signs, *sorted((self.elements @ self.columns).tolist()))

    def fingerprint(self, columns: Sequence[int]) -> int:
        """A hash of the set of elements, with these columns as their coordinates."""
        rows: Any = self.columns.take(columns, axis=1) @ np.arange(1, 2 * len(columns), 2, dtype=np.uint64)
        return int((rows * (rows >> np.uint64(32))).sum())

    def isometry_to(self, target: "Coloured") -> list[int] | None:
        """The map whose entry j is +-(i + 1) when coordinate j of `target` is +- coordinate i of this group."""
        length, planes, wanted = self.group.length, self.group.planes, target.group.lattice.basis

        def extend(chosen: list[int], mine: Colours, theirs: Colours) -> list[int] | None:
            have, want = (mine @ self.columns).tolist(), (theirs @ target.columns).tolist()
            if sorted(have) != sorted(want):
                return None

            def fitting(taken: list[int]) -> list[int]:
                j, used = len(taken), {column % length for column in taken}
                free = (c for c in range(2 * length) if c % length not in used and have[c] == want[j])
                return [c for c in free if (c % length < planes) == (j < planes) and (c < length or j < planes)]

            guess = list(chosen)
            while len(guess) < length and (options := fitting(guess)):
                guess.append(options[0])
            if len(guess) == length and self.fingerprint(guess) == target.fingerprint(range(length)):
                image = [[row[c] if c < length else -row[c - length] for c in guess] for row in self.group.generators]
                if Lattice(self.group.modulus, image).basis == wanted:
                    return [c + 1 if c < length else length - c - 1 for c in guess]
            for c in fitting(chosen) if len(chosen) < length else []:
                refined = _mix(mine + self.columns[:, c]), _mix(theirs + target.columns[:, len(chosen)])
                if found := extend([*chosen, c], *refined):
                    return found
            return None

        return extend([], self.elements, target.elements) if self.invariant == target.invariant else None

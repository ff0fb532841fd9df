"""A group as users write it."""

import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..checker.arithmetic.locks import cached_property
from ..checker.code.group import Lattice
from ..checker.code.records import MAX_DIM, MAX_MODULUS
from ..checker.errors import InputError


def whole(value: Any, name: str, least: int | None = None) -> int:
    """`value` as a Python int, or an error that names the argument."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def real(value: Any, name: str) -> float:
    """A real number of any library as a Python float, infinite if it is too large; or an error that names it."""
    try:
        number = math.nan if isinstance(value, str | bytes | complex) else float(value)
    except OverflowError:
        number = math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        number = math.nan
    if math.isnan(number):
        raise InputError(f"{name} must be a number, not {value!r}")
    return number


def integer_rows(rows: Any, name: str) -> list[list[int]]:
    """A non-empty rectangular table of Python ints, from lists, arrays or FLINT matrices."""
    try:
        table = [
            [whole(entry, f"each entry of {name}") for entry in row] for row in getattr(rows, "tolist", lambda: rows)()
        ]
    except TypeError:
        raise InputError(f"{name} must be a list of lists of whole numbers, such as [[1, 11]]") from None
    if not table or not table[0] or any(len(row) != len(table[0]) for row in table):
        raise InputError(f"{name} must have one or more rows, all of one length")
    return table


@dataclass(frozen=True)
class Group:
    """Entry b of a generator turns its plane by 2 pi b / modulus. The last `signs` entries belong to sign lines."""

    modulus: int
    generators: tuple[tuple[int, ...], ...]
    signs: int = 0

    @classmethod
    def of(cls, modulus: int, generators: Iterable[Iterable[int]], signs: int = 0) -> "Group":
        """Validate the arguments, and reduce the entries modulo `modulus`."""
        modulus, signs = whole(modulus, "modulus", 2), whole(signs, "signs", 0)
        rows = integer_rows(generators, "generators")
        length = len(rows[0])
        if signs > length:
            raise InputError(f"signs is {signs}, but a generator has only {length} entries")
        if modulus > MAX_MODULUS or max(2 * length - signs, len(rows)) > MAX_DIM:
            raise InputError(f"the limits are a modulus of 2^512, {MAX_DIM} dimensions and {MAX_DIM} generators")
        for number, row in enumerate(rows, 1):
            for entry in row[length - signs :]:
                if 2 * entry % modulus:
                    raise InputError(
                        f"generator {number} has {entry} on a sign line, where only 0 or {modulus}/2 can stand"
                    )
        return cls(modulus, tuple(tuple(entry % modulus for entry in row) for row in rows), signs)

    @cached_property
    def lattice(self) -> Lattice:
        return Lattice(self.modulus, self.generators)

    @property
    def length(self) -> int:
        return len(self.generators[0])

    @property
    def planes(self) -> int:
        return self.length - self.signs

    @property
    def dim(self) -> int:
        return 2 * self.planes + self.signs

    def is_faithful(self, y: Sequence[object]) -> bool:
        """Whether the coordinates where y is not zero tell all elements apart."""
        moved = [[b if weight else 0 for b, weight in zip(row, y, strict=True)] for row in self.generators]
        return Lattice(self.modulus, moved).order == self.lattice.order

    def as_json(self) -> dict[str, Any]:
        return {"signs": self.signs, "generators": [list(row) for row in self.generators]}

"""Numbers as they are printed."""

import re
from array import array

import numpy as np

from ..checker.errors import InputError
from ..tables.decoding import quote
from ..tables.limits import DIGITS, EXPONENT
from . import limits
from .table import Figures

# Fortran drops the letter from an exponent of three digits, and Mathematica writes *^ for it.
_REAL = re.compile(r"([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:(?:[eEdDqQ]|\*\^|(?=[-+]\d{3}$))([-+]?\d+))?", re.A)
_SIZE = r"(?:\d+(?:\.\d*)?|\.\d+)(?:(?:[eEdD]|\*\^)[-+]?\d+)?"
_COMPLEX = re.compile(rf"(?:([-+]?{_SIZE})(?=[-+]))?(?:\+(?=-))?([-+]?)(?:({_SIZE})\*?)?(?:[ijI]|im)", re.A)


def _real(cell: str) -> re.Match[str] | None:
    found = _REAL.fullmatch(cell)
    is_difference = found and found[4] and found[3] is None and cell[found.start(4) - 1].isdigit()
    return None if is_difference else found


def is_number(cell: str) -> bool:
    return bool(_real(cell) or _COMPLEX.fullmatch(cell))


class Decimals:
    """Collects numbers, and puts them on one scale."""

    def __init__(self) -> None:
        self.mantissas: list[int] = []
        self.doubles, self.last, self.digits = array("d"), array("i"), array("i")
        self.imaginary = array("i")  # The positions of imaginary parts, each after its real part.

    def add(self, cell: str) -> None:
        if not (found := _real(cell)):
            if not (parts := _COMPLEX.fullmatch(cell)):
                finite = "finite " * (cell.lower().lstrip("+-") in ("nan", "inf", "infinity"))
                raise InputError(f"{quote(cell)} is not a {finite}number" if cell else "a number is missing")
            self.add(parts[1] or "0")
            self.imaginary.append(len(self.mantissas))
            self.add(parts[2] + (parts[3] or "1"))
            return
        if len(cell) > DIGITS:
            raise InputError(f"{quote(cell)} has more than {DIGITS:,} digits, which is the limit")
        sign, whole, decimals, exponent = found.groups("")
        digits, last = (whole + decimals).lstrip("0"), int(exponent or 0) - len(decimals)
        if last < -EXPONENT or last + len(digits) > 300:
            raise InputError(f"{quote(cell)} is out of range: figures go from 1e-{EXPONENT} to 1e300")
        mantissa = sign + (digits or "0")
        self.mantissas.append(int(mantissa))
        self.doubles.append(float(f"{mantissa}e{last}"))
        self.last.append(last)
        self.digits.append(len(digits))

    def figures(self, width: int) -> Figures:
        """The numbers so far, `width` to a row. The collector is spent."""
        last, digits, whole = np.array(self.last), np.array(self.digits), self.mantissas
        finest = int(last[digits > 0].min(initial=0))
        span = int((last + digits)[digits > 0].max(initial=0)) - finest
        limits.check_bits(len(whole), span * 10 // 3)
        powers = {place: 10 ** max(place - finest, 0) for place in set(self.last)}
        for index, place in enumerate(self.last):
            whole[index] *= powers[place]
        figures = Figures(np.array(whole, object), 10**-finest, np.array(self.doubles), (last, digits))
        if not self.imaginary:
            return figures.arranged(lambda each: each.reshape(-1, width, 1))
        is_imaginary = np.zeros(len(whole) + 1, bool)
        is_imaginary[self.imaginary] = True
        after_reals = np.flatnonzero(~is_imaginary[:-1] & ~is_imaginary[1:]) + 1
        return figures.arranged(lambda each: np.insert(each, after_reals, 0).reshape(-1, width, 2))

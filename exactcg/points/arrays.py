"""From an array, or nested lists, to a table."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational, Real
from typing import Any

import numpy as np

from ..checker.errors import InputError
from . import limits
from .decimals import Decimals
from .others import MATRICES
from .table import Figures, Side, Table

LARGEST = 1e300


def _place(index: int, width: int) -> str:
    return f"row {index // width + 1}, column {index % width + 1}"


def _binary(values: np.ndarray) -> Figures:
    doubles = values.astype(float)
    if values.dtype.kind in "iu":
        return Figures(values.astype(object), 1, doubles)
    fractions, exponents = np.frexp(doubles)
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    zeros = np.maximum(np.frexp(mantissas & -mantissas)[1] - 1, 0)
    last = np.where(mantissas, exponents - 53 + zeros, 0)
    finest = min(int(last.min()), 0)
    limits.check_bits(values.size, int(exponents.max()) - finest)
    whole = (mantissas >> zeros).astype(object)
    whole <<= (last - finest).astype(object)
    return Figures(whole, 1 << -finest, doubles, epsilon=float(np.finfo(values.dtype).eps))


def _fraction(value: Any) -> Fraction:
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        mantissa, exponent = value.man_exp
        limits.check_bits(limits.NUMBERS >> 4, abs(exponent))
        return Fraction(abs(int(mantissa))) * Fraction(2) ** exponent * (-1 if value < 0 else 1)
    if isinstance(value, Decimal):
        limits.check_bits(limits.NUMBERS >> 4, abs(value.adjusted()))
    return Fraction(*value.as_integer_ratio())


def _objects(values: np.ndarray) -> Figures:
    """Decimals count as printed, fractions as exact, and all else as doubles do."""
    if any(isinstance(x, Decimal) for x in values.flat) and all(isinstance(x, Decimal | int) for x in values.flat):
        decimals = Decimals()
        for value in values.flat:
            decimals.add(str(value))
        return decimals.figures(1).arranged(lambda each: each.reshape(values.shape))
    fractions, one = list(map(_fraction, values.flat)), 1
    for denominator in {each.denominator for each in fractions}:
        one = math.lcm(one, denominator)
        limits.check_bits(max(values.size, 1 << 15), one.bit_length())
    whole = np.array([each.numerator * (one // each.denominator) for each in fractions], object)
    is_exact = all(isinstance(x, Rational) for x in values.flat)
    epsilon = 0.0 if is_exact else float(np.finfo(values.dtype if values.dtype.kind == "f" else float).eps)
    return Figures(whole.reshape(values.shape), one, values.astype(float), epsilon=epsilon)


def _parts(values: np.ndarray) -> np.ndarray:
    """With a last axis for the real part and, if any entry is complex, the imaginary part."""
    if values.dtype.kind == "c":
        return np.stack([values.real, values.imag], axis=-1)
    if values.dtype.kind == "O":
        for index, value in enumerate(values.flat):
            if isinstance(value, bool) or not isinstance(value, Complex | Decimal):
                raise InputError(f"{_place(index, values.shape[1])}: a {type(value).__name__} is not a number")
        if not all(isinstance(value, Real | Decimal) for value in values.flat):
            return np.array([[(value.real, value.imag) for value in row] for row in values], object)
    return values[..., None]


def _is_in_range(value: Any) -> bool:
    try:
        return abs(float(value)) < LARGEST
    except (OverflowError, ValueError):
        return False


def as_array(source: object) -> np.ndarray:
    if (
        isinstance(source, list | tuple)
        and source
        and all(isinstance(row, list | tuple | np.ndarray) for row in source)
    ):
        sizes = [row.size if isinstance(row, np.ndarray) else len(row) for row in source]
        limits.check_count(sum(sizes))
        for number, size in enumerate(sizes, 1):
            if size != sizes[0]:
                raise InputError(f"row {number} has {size} entries, and row 1 has {sizes[0]}")
    if np.ma.is_masked(source):
        raise InputError("some entries are masked")
    try:
        values = np.asarray(source)
    except (ValueError, TypeError, RuntimeError):
        raise InputError("its rows are not lists of numbers of one length") from None
    if not values.ndim:
        raise InputError(f"give a path, an array or a list of rows, not {type(source).__name__}")
    return values


def array_table(values: np.ndarray) -> Table:
    limits.check_count(values.size)
    if values.dtype.kind not in "iufcO":
        raise InputError(f"it holds values of type {values.dtype.name[:40]}, not numbers")
    if values.ndim == 3 and values.shape[1] == values.shape[2] > 1:
        raise InputError(MATRICES)
    if not values.size or not values.ndim:
        raise InputError("it holds no points")
    if values.ndim > 2 and (values := values.squeeze()).ndim > 2:
        raise InputError(f"it has the shape {values.shape}; give a row or a column for each point")
    values = _parts(values if values.ndim == 2 else values.reshape(-1, 1))
    height, width, parts = values.shape
    limits.check_count(values.size)
    is_plain = values.dtype.kind != "O" and values.dtype.itemsize <= 8
    in_range = np.abs(values.astype(float)) < LARGEST if is_plain else np.array(list(map(_is_in_range, values.flat)))
    if not in_range.all():
        raise InputError(
            f"{_place(int(in_range.argmin()) // parts, width)}: the number is not finite, or is past 1e300"
        )
    figures = _binary(values) if is_plain else _objects(values)
    return Table(figures, Side.counted("row", height), Side.counted("column", width))

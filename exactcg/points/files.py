"""From a file of any format to a table, and the choice among the arrays that it holds."""

import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial

import numpy as np

from ..checker.errors import InputError
from ..tables.decoding import decode, quote, read_bytes
from . import limits
from .arrays import array_table, as_array
from .errors import OpenError
from .lengths import lengths
from .matlab import matlab_arrays
from .numpy_files import Stored, numpy_arrays
from .others import refuse_documents
from .table import Table
from .text import text_table

Named = Mapping[str, Callable[[], Table]]
_POINTS = re.compile(r"x|points|pts|coord.*|vertices|constellation|code", re.I)


def _may_be_points(table: Table) -> bool:
    """Weights and parameters are one list, and labels are whole. They are not negative, and lie on no sphere."""
    if table.height * table.width < 2:
        return False
    is_measured = min(table.height, table.width) > 1 and (table.doubles != np.rint(table.doubles)).any()
    if table.parts == 2 or table.doubles.min() < 0 or is_measured:
        return True
    are_bits = np.isin(table.doubles, (0, 1)).all()
    sides = (lengths(table), lengths(table.turned())) if min(table.height, table.width) > 1 else ()
    return any(side.on_unit_sphere if are_bits else side.on_sphere and not side.strays for side in sides)


def _chosen(named: Named, array: str | None, *, are_small: bool = True) -> Table:
    """The array that is asked for, or the only one that can be the points."""

    def listed(names: list[str]) -> str:
        return ", ".join(map(quote, names[:20])) + ", ..." * (len(names) > 20)

    names = list(named)
    if not names:
        raise InputError("it holds no array of numbers; those inside structures and cells are not read")
    if array is not None and array not in named:
        raise InputError(f"it has no array of numbers named {quote(array)}, only {listed(names)}")
    if array is None and len(names) > 1:
        likely = [name for name in names if not are_small or _POINTS.fullmatch(name) or _is_likely(named[name])]
        if len(likely) != 1:
            flags = tuple(("--array", name) for name in likely)
            raise OpenError(f"say which array holds the points with --array NAME: {listed(likely or names)}", flags)
        names = likely
    name = names[0] if array is None else array
    shown = quote(name)[1:-1]
    try:
        table = named[name]()
    except InputError as error:
        raise InputError(f"array {shown}: {error}") from None
    return table.noting(f"array {shown}")


def _is_likely(load: Callable[[], Table]) -> bool:
    """An array that cannot be read may be the one that was meant, so another does not take its place unasked."""
    with suppress(InputError):
        return _may_be_points(load())
    return True


def _stored(arrays: list[Stored], array: str | None) -> Table:
    def table(stored: Stored) -> Table:
        return array_table(stored.load())

    usable = [each for each in arrays if each.is_numeric and each.size > 1 and sum(n > 1 for n in each.shape) < 3]
    usable = arrays if len(arrays) == 1 else usable
    are_small = sum(each.size for each in usable) <= 2 * limits.NUMBERS
    return _chosen({each.name: partial(table, each) for each in usable}, array, are_small=are_small)


def _json_lists(text: str) -> Named:
    def table(value: list[object]) -> Table:
        return array_table(as_array(value))

    limits.check_count(max(text.count(mark) for mark in ",[{") // 2)
    try:
        document = json.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError, ArithmeticError) as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    lists = {name: value for name, value in document.items() if isinstance(value, list) and value}
    return {name: partial(table, value) for name, value in lists.items() if not isinstance(value[0], str | dict)}


def _octave_variables(text: str) -> Named:
    """Octave's text has a section for each variable. Empty lines keep the numbers of the others."""

    def table(start: int, end: int) -> Table:
        return text_table("\n" * text.count("\n", 0, start) + text[start:end])

    heads = list(re.finditer(r"^# name: (\w+)\n# type: (.*)", text, re.MULTILINE))
    ends = [*(head.start() for head in heads[1:]), len(text)]
    return {
        head[1]: partial(table, head.end(), end) for head, end in zip(heads, ends, strict=True) if "matrix" in head[2]
    }


def file_table(path: str, array: str | None) -> Table:
    """The format is told by the first bytes, so a name's ending matters little."""
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if b"[Content_Types].xml" in data or b"mimetypeapplication/" in data[:100]:
            raise InputError("this is an Office file; save points as CSV, or give a table of claims to `exactcg audit`")
        return _stored(numpy_arrays(data), array)
    is_version_4 = path.lower().endswith(".mat") and data[:20].count(0) > 10
    if is_version_4 or re.match(rb"MATLAB \d\.\d MAT-file|\x89HDF", data):
        return _stored(matlab_arrays(data), array)
    if data.startswith(b"\x93NUMPY"):
        table = array_table(numpy_arrays(data)[0].load())
    else:
        text, data = decode(data), b""
        refuse_documents(text)
        if re.match(r'\s*\{\s*"', text):
            return _chosen(_json_lists(text), array)
        if re.search(r"^# name: \w+\n# type: ", text[:1000], re.MULTILINE):
            return _chosen(_octave_variables(text), array, are_small=text.count("# name: ") < 100)
        table = text_table(text)
    if array is not None:
        raise InputError("it has no named arrays, so leave out --array")
    return table

"""MATLAB's files. SciPy trusts the types and sizes in them, so it is given only variables that have been checked."""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..checker.arithmetic.locks import TURN
from ..checker.errors import InputError
from ..tables.limits import MEMBERS, at_most
from . import limits
from .numpy_files import Stored, damaged

WHAT = "MATLAB file that can be read"
HEADER, MATRIX, COMPRESSED, IS_COMPLEX = 128, 14, 15, 0x800
NUMERIC_CLASSES, NUMERIC_TYPES = range(6, 16), {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the content of each element. A short one shares eight bytes with its tag."""
    while data:
        kind, size = struct.unpack_from(f"{order}II", data)
        start, end = 8, 8 + size + (0 if kind == COMPRESSED else -size % 8)
        if kind >> 16:
            kind, size, start, end = kind & 0xFFFF, kind >> 16, 4, 8
        if start + size > min(end, len(data)):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        data = data[end:]


def _is_numeric(variable: memoryview, order: str) -> bool:
    """Its elements are the flags, the shape, the name, the real parts and perhaps the imaginary parts."""
    elements = _elements(variable, order)
    _, content = next(elements)
    flags, _ = struct.unpack(f"{order}II", content)
    if flags & 0xFF not in NUMERIC_CLASSES:
        return False
    kinds = [next(elements, (0,))[0] for _ in range(4 if flags & IS_COMPLEX else 3)]
    if not NUMERIC_TYPES.issuperset(kinds[2:]):
        raise ValueError("an array is damaged")
    return True


def _numeric_files(data: bytes) -> Iterator[bytes]:
    """A file for each numeric variable, unpacked."""
    order, room = "<" if data[HEADER - 2 : HEADER] == b"IM" else ">", limits.FILE_BYTES
    for count, (kind, content) in enumerate(_elements(memoryview(data)[HEADER:], order), 1):
        at_most(count, MEMBERS, "arrays")
        if kind == COMPRESSED:
            unpacked = zlib.decompressobj().decompress(content, room + 1)
            room -= len(unpacked)
            at_most(limits.FILE_BYTES - room, limits.FILE_BYTES, "bytes when it is unpacked")
            kind, content = next(_elements(memoryview(unpacked), order))
        if kind == MATRIX and content and _is_numeric(content, order):
            yield b"".join([data[:HEADER], struct.pack(f"{order}II", MATRIX, len(content)), content])


def matlab_arrays(data: bytes) -> list[Stored]:
    """The numeric variables of a .mat file, of any version up to 7."""
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("MATLAB's format 7.3 (HDF5) is not read; save the points with save('points.mat', 'X', '-v7')")
    with TURN:
        from scipy.io import loadmat, whosmat

    def load(file: bytes, name: str, shape: tuple[int, ...]) -> np.ndarray:
        with damaged(WHAT), warnings.catch_warnings(action="ignore"):
            limits.check_count(int(np.prod(shape, dtype=object)))
            return np.asarray(loadmat(io.BytesIO(file), variable_names=[name])[name])

    with damaged(WHAT), warnings.catch_warnings(action="ignore"):
        files = [data] if 0 in data[:4] else _numeric_files(data)  # Version 4 has no header, and nothing packed.
        return [
            Stored(name, shape, True, partial(load, file, name, shape))
            for file in files
            for name, shape, kind in whosmat(io.BytesIO(file))
            if kind not in ("char", "sparse") and not name.startswith("__")
        ]

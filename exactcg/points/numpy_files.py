"""NumPy's files, read so that sizes are known before anything is loaded, and nothing is unpickled."""

import io
import math
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import IO

import numpy as np

from ..checker.errors import InputError
from ..tables.limits import MEMBERS, at_most
from . import limits


@dataclass(frozen=True)
class Stored:
    """An array of a file, not yet loaded."""

    name: str
    shape: tuple[int, ...]
    is_numeric: bool
    load: Callable[[], np.ndarray]

    @property
    def size(self) -> int:
        return math.prod(self.shape)


@contextmanager
def damaged(what: str) -> Iterator[None]:
    """The parsers of binary files raise errors of many kinds."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"this is no {what}: {str(error)[:200] or type(error).__name__}") from None


def _stored(name: str, opened: Callable[[], IO[bytes]]) -> Stored:
    with opened() as file:
        is_first = np.lib.format.read_magic(file) == (1, 0)
        if not is_first:
            at_most(int.from_bytes(file.read(4), "little"), 2**16, "bytes in an array's header")
            file.seek(np.lib.format.MAGIC_LEN)
        header = np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
        shape, _, dtype = header(file)

    def load() -> np.ndarray:
        if dtype.kind not in "iufc":
            raise InputError(f"it holds values of type {dtype.name[:40]}, not numbers")
        limits.check_count(math.prod(map(abs, shape)))
        with damaged("NumPy array of numbers"), opened() as file:
            return np.lib.format.read_array(file, allow_pickle=False)

    return Stored(name, shape, dtype.kind in "iufc", load)


def numpy_arrays(data: bytes) -> list[Stored]:
    """The arrays of a .npy or .npz file, in the order in which they were saved."""
    with damaged("NumPy array of numbers"):
        if not data.startswith(b"PK"):
            return [_stored("", partial(io.BytesIO, data))]
        archive = zipfile.ZipFile(io.BytesIO(data))
        at_most(len(archive.infolist()), MEMBERS, "arrays")
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in archive.infolist()):
            raise ValueError("it is packed in a way that NumPy does not use")
        return [_stored(name.removesuffix(".npy"), partial(archive.open, name)) for name in archive.namelist()]

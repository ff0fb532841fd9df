"""The public `read`: that of `tables`, whose refusal of a file of points names `identify`."""

import os
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from . import tables
from .checker.arithmetic.locks import TURN
from .checker.errors import InputError

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def _pointing(reader: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    @wraps(reader, assigned=("__name__", "__qualname__", "__doc__", "__annotations__"))
    def pointing(*paths: Arguments.args, **options: Arguments.kwargs) -> Answer:
        try:
            return reader(*paths, **options)
        except InputError as error:
            with TURN:  # Only a refusal needs the reader of points, and NumPy with it.
                from .points.pointers import pointed

            names = [os.fsdecode(path) for path in paths if isinstance(path, str | os.PathLike)]
            refused = [name for name in names if str(error).startswith((f"{name}:", f"{name},"))]
            raise (pointed(error, refused[0], in_place=True) if refused else error) from None

    return pointing


read = _pointing(tables.read)

"""A hash of all that Numba can read from an object, the same in every process.

It is taken from the live objects, since the files on disk may no longer be what was imported.
There is no mathematics here.
"""

import builtins
import dis
import hashlib
import sys
from collections import namedtuple
from collections.abc import Iterator
from functools import cache
from types import CodeType, EllipsisType, FunctionType, ModuleType, NoneType
from typing import Any

import numba
import numpy as np
from llvmlite import ir

# What these hold is known by its name. The caller accounts for their versions.
LIBRARIES = sys.stdlib_module_names | {"llvmlite", "numba", "numpy"}
TOLD_BY_REPR = (NoneType, EllipsisType, bool, int, float, complex, str, bytes, range)
CODE_FIELDS = (
    *("co_code", "co_consts", "co_exceptiontable", "co_flags", "co_qualname"),
    *("co_names", "co_varnames", "co_freevars", "co_cellvars"),
    *("co_argcount", "co_posonlyargcount", "co_kwonlyargcount"),
)
# Python's own notes in a class, some of which come and go as it runs.
CLASS_NOTES = {
    *("__dict__", "__weakref__", "__slotnames__", "__orig_bases__", "__firstlineno__"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__"),
}
HIDDEN_READS = {"globals", "eval", "exec", "__import__"}
_first_seen: dict[FunctionType, str] = {}


class NoFingerprint(Exception):
    """The object holds or reaches something that a hash would not pin down."""


def fingerprint(value: object) -> str:
    """Equal fingerprints give the same machine code. An object that reaches itself has none."""
    try:
        return _hash(value)
    except RecursionError:
        raise NoFingerprint("something reaches itself") from None


def _hash(value: object) -> str:
    digest = hashlib.sha256(repr(_describe(value)).encode()).hexdigest()
    # Numba keeps the code of a helper, with the globals that it had then, for every later caller.
    if isinstance(value, FunctionType) and _first_seen.setdefault(value, digest) != digest:
        raise NoFingerprint(f"what {value.__qualname__} reads has changed in this process")
    return digest


def _describe(value: Any) -> tuple[object, ...]:
    """The kind of object, and then strings and hashes that settle which it is."""
    kind = type(value)
    if kind in TOLD_BY_REPR:
        return "constant", repr(value)
    if kind is list or (isinstance(value, tuple) and not hasattr(value, "__dict__")):
        return "sequence", _hash(kind), *map(_hash, value)
    if kind is slice:
        return "slice", _hash((value.start, value.stop, value.step))
    if kind in (set, frozenset):
        return kind.__name__, *sorted(map(_hash, value))
    if kind is dict:
        return "dict", *map(_hash, value.items())
    if (kind is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
        return "array", _hash(kind), value.dtype, value.shape, value.strides, value.tobytes()
    if kind is CodeType:
        return "code", *(_hash(getattr(value, field)) for field in CODE_FIELDS)
    if name := _name_in_library(value):
        return "library", name
    if kind is FunctionType:
        closure = [cell.cell_contents for cell in value.__closure__ or ()]
        own = value.__module__, value.__code__, value.__defaults__, value.__kwdefaults__
        return "function", _hash((own, vars(value), closure, list(_globals_read(value))))
    if kind is type:
        return "class", value.__qualname__, _hash((value.__bases__, _members(value)))
    return _describe_for_numba(value)


def _describe_for_numba(value: Any) -> tuple[object, ...]:
    types = numba.types
    if isinstance(value, ir.IntType | ir.FloatType | ir.DoubleType):
        return "LLVM type", str(value)
    if isinstance(value, types.Number | types.Boolean | types.NoneType):
        return "scalar type", repr(value)
    if isinstance(value, types.Array):
        return "array type", repr(value), _hash(value.dtype)
    if isinstance(value, types.BaseTuple):  # Its name does not tell the order of its fields.
        return "tuple type", _hash((getattr(value, "instance_class", tuple), list(value)))
    if isinstance(value, types.Omitted):
        return "default", _hash(value.value)
    if numba.extending.is_jitted(value) and value._can_compile:  # Not one with fixed signatures.
        return "dispatcher", _hash((value.py_func, value.targetoptions, value.locals))
    if isinstance(value, numba.extending._Intrinsic):
        return "intrinsic", _hash((value._defn, value._prefer_literal, value._ctor_kwargs))
    raise NoFingerprint(f"an object of {type(value)}")


def _name_in_library(value: Any) -> str | None:
    """The name by which a library gives this very module, function or class, if one does."""
    if isinstance(value, ModuleType):
        return value.__name__ if value.__name__.partition(".")[0] in LIBRARIES else None
    home = "numpy" if isinstance(value, np.ufunc) else getattr(value, "__module__", None) or ""
    name = getattr(value, "__name__", "")
    if home.partition(".")[0] in LIBRARIES and getattr(sys.modules.get(home), name, None) is value:
        return f"{home}:{name}"
    return None


def _members(cls: Any) -> dict[str, object]:
    """What a class defines. A named tuple's fields and defaults stand for what they generate."""
    members = {name: member for name, member in vars(cls).items() if name not in CLASS_NOTES}
    if cls.__bases__ == (tuple,) and "_fields" in members:
        generated = vars(namedtuple("Plain", cls._fields))
        members = {name: member for name, member in members.items() if name not in generated}
        members |= {"_fields": cls._fields, "__new__": cls.__new__.__defaults__}
    return members


def _globals_read(function: FunctionType) -> Iterator[object]:
    """The value of each global that it reads. From a module of ours, that of the attribute."""
    scope = vars(builtins) | function.__globals__
    for name, *attributes in _paths_read(function.__code__):
        if name in HIDDEN_READS or name not in scope:
            raise NoFingerprint(f"{function.__qualname__} reads {name}")
        value = scope[name]
        while attributes and isinstance(value, ModuleType) and not _name_in_library(value):
            value = getattr(value, attributes.pop(0))
        yield value


@cache
def _paths_read(code: CodeType) -> list[tuple[str, ...]]:
    """Each `name.attribute.attribute...` that starts at a global, here or in an inner function."""
    paths: list[tuple[str, ...]] = []
    in_path = False
    for step in dis.get_instructions(code):
        if step.opname in ("IMPORT_NAME", "LOAD_NAME"):
            raise NoFingerprint(f"{code.co_qualname} holds an import or a class")
        if step.opname == "LOAD_GLOBAL":
            paths.append((step.argval,))
            in_path = True
        elif in_path and step.opname in ("LOAD_ATTR", "LOAD_METHOD") and not step.is_jump_target:
            paths[-1] += (step.argval,)
        elif step.opname != "EXTENDED_ARG" or step.is_jump_target:
            in_path = False
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            paths += _paths_read(constant)
    return list(dict.fromkeys(paths))

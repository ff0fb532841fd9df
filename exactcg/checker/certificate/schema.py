"""From JSON to typed records. A record's annotations say all that the JSON may hold.

int, str, bool, None      a value of just that type
Literal[a, b]             one of those values
A | None                  either
list[A]                   a list of them
Annotated[int, sizes]     an integer among the `sizes`
Annotated[list[A], sizes] a list whose length is among the `sizes`
a dataclass               an object with exactly its fields

A long list of records or of exact numbers is checked in full and then left in the text, as a
`LongList`. It has a length, items and slices, and is equal to no list.
"""

from collections.abc import Callable, Container
from dataclasses import is_dataclass
from functools import cache, partial
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from ..code.records import Number, Numbers
from ..errors import InputError
from .pieces import LongList, LongObject

Json = dict[str, Any]
Record = TypeVar("Record")
Parser = Callable[[Any, str], Any]
"""Takes a JSON value and its path, and gives the typed value or raises `InputError`."""
LISTS = (list, LongList)
OBJECTS = (dict, LongObject)


def parse(record: Callable[..., Record], value: Any, path: str) -> Record:
    return parser_of(record)(value, path)


def misfit(path: str) -> InputError:
    return InputError(f"{path} is missing, unknown, of the wrong type or out of range")


@cache
def parser_of(annotation: Any) -> Parser:
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if origin is Literal:
        return partial(_one_of, arguments)
    if origin in (Union, UnionType):
        return partial(_optional, parser_of(arguments[0]))
    if origin is list:
        is_bulky = is_dataclass(arguments[0]) or arguments[0] in (Number, Numbers)
        return partial(_bulky_list if is_bulky else _list, parser_of(arguments[0]))
    if origin is Annotated:
        return partial(_sized, parser_of(arguments[0]), arguments[1])
    if is_dataclass(annotation):
        fields = get_type_hints(annotation, include_extras=True)
        return partial(_record, annotation, {name: parser_of(fields[name]) for name in fields})
    return partial(_plain, annotation)


def _plain(kind: type, value: Any, path: str) -> Any:
    if type(value) is not kind:  # Not `isinstance`, for which True is an int.
        raise misfit(path)
    return value


def _one_of(choices: tuple[Any, ...], value: Any, path: str) -> Any:
    if not any(type(value) is type(choice) and value == choice for choice in choices):
        raise misfit(path)
    return value


def _optional(parser: Parser, value: Any, path: str) -> Any:
    return None if value is None else parser(value, path)


def _list(parser: Parser, value: Any, path: str) -> list[Any]:
    if type(value) not in LISTS:
        raise misfit(path)
    return [parser(item, path) for item in value]


def _bulky_list(parser: Parser, value: Any, path: str) -> list[Any] | LongList:
    if type(value) is not LongList:
        return _list(parser, value, path)
    for item in value:
        parser(item, path)
    return LongList(lambda place: parser(value[place], path), range(len(value)))


def _sized(parser: Parser, sizes: Container[int], value: Any, path: str) -> Any:
    size = len(value) if type(value) in LISTS else _plain(int, value, path)
    if size not in sizes:
        raise misfit(path)
    return parser(value, path)


def _record(record: Any, parsers: dict[str, Parser], value: Any, path: str) -> Any:
    if type(value) not in OBJECTS:
        raise misfit(path)
    odd_keys = value.keys() ^ parsers.keys()
    if odd_keys:
        raise misfit(f"{path}.{min(odd_keys)[:40]!r}")
    return record(**{key: parser(value[key], f"{path}.{key}") for key, parser in parsers.items()})

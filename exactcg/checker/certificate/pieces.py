"""JSON text, decoded a piece at a time.

A decoded value can take fifty times the memory of its text. So a long list or object is only cut
at its commas, and a piece is decoded each time that it is asked for. `whole` is the plain rule.
The patterns only say where to cut: a piece that is not one JSON value is refused when decoded.
"""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..code.records import MAX_DIGITS

SHORT = 1 << 19
# No line that fits the records comes up to these.
MAX_DEPTH = 8
MAX_KEYS = 64
MAX_ITEMS = 1 << 20

_STRING = rb'"(?:[^"\\]++|\\.)*+"'


def _bracketed(depth: int) -> bytes:
    deeper = b"|" + _bracketed(depth - 1) if depth > 1 else b""
    return rb'[\[{](?:[^][{}"]++|%b%b)*+[\]}]' % (_STRING, deeper)


_UP_TO_A_COMMA = re.compile(rb'(?:[^][{}",]++|%b|%b)*+' % (_STRING, _bracketed(MAX_DEPTH)))
_KEY = re.compile(rb"([ \t\r\n]*+%b[ \t\r\n]*+):" % _STRING)
_NOT_BLANK = re.compile(rb"[^ \t\r\n]")
_WIDE_ESCAPE = re.compile(rb"\\u(?!00[0-7])")


class LongList(Sequence[Any]):
    """The list of `read(place)` for each of the places. No item is kept."""

    def __init__(self, read: Callable[[int], Any], places: range) -> None:
        self._read = read
        self._places = places

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Any]:
        return (self._read(place) for place in self._places)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return LongList(self._read, self._places[index])
        return self._read(self._places[index])


class LongObject(Mapping[str, Any]):
    """An object with its values left as text."""

    def __init__(self, text: memoryview, cuts: list[int]) -> None:
        self.text = text
        pairs = []
        for before, after in pairwise(cuts):
            key = _KEY.match(text, before + 1, after)
            if key is None:
                raise ValueError("a key is expected")
            pairs.append((whole(key[1]), text[key.end() : after]))
        self._values = _object(pairs)

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __getitem__(self, key: str) -> Any:
        return _decode(self._values[key])


def decode_line(line: bytes) -> Any:
    """Raises `ValueError` or `RecursionError` for text that is no JSON, as a piece of it may."""
    # No true certificate has another character, and one makes its whole string four times as large.
    if len(line) > SHORT and (not line.isascii() or _WIDE_ESCAPE.search(line)):
        raise ValueError("it has a character that is not ASCII")
    return _decode(memoryview(line))


def whole(text: bytes | memoryview) -> Any:
    return json.loads(str(text, "utf-8"), parse_int=_integer, object_pairs_hook=_object)


def _decode(text: memoryview) -> Any:
    first = _NOT_BLANK.search(text) if len(text) > SHORT else None
    if first and first[0] == b"{":
        return LongObject(text, _cuts(text, first.start(), b"}", MAX_KEYS))
    if first and first[0] == b"[":
        cuts = _cuts(text, first.start(), b"]", MAX_ITEMS)
        return LongList(lambda i: _decode(text[cuts[i] + 1 : cuts[i + 1]]), range(len(cuts) - 1))
    return whole(text)


def _cuts(text: memoryview, opening: int, closing: bytes, most: int) -> list[int]:
    """The places of the bracket or comma before each piece, and of the closing bracket."""
    cuts = [opening]
    while piece := _UP_TO_A_COMMA.match(text, cuts[-1] + 1):
        if len(cuts) > most:
            raise ValueError(f"a list or object has more than {most} items")
        end = piece.end()
        cuts.append(end)
        if text[end : end + 1] == b",":
            continue
        if text[end : end + 1] == closing and not _NOT_BLANK.search(text, end + 1):
            is_empty = not _NOT_BLANK.search(text, opening + 1, end)
            return [opening] if is_empty else cuts
        break
    raise ValueError("its brackets or quotes do not match, or their recursion is too deep")


def _integer(text: str) -> int:
    if len(text) > MAX_DIGITS:
        raise ValueError(f"an integer has more than {MAX_DIGITS} digits")
    return int(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)

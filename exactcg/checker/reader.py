"""The certificate file (docs/certificate-format.md): its shape and its limits, no mathematics."""

import base64
import json
import zlib
from itertools import chain
from typing import Any, BinaryIO

import numpy as np

from .candidates import FAMILIES
from .code import Json
from .errors import InputError, require
from .witnesses import Block

FORMAT, VERSION = "exactcg certificate", 1
MAX_LINE, MAX_DIGITS, MAX_DIM, MAX_DEGREE, MAX_FRAME = 1 << 25, 1000, 256, 64, 1 << 16
MAX_MODULUS, MAX_POINTS, MAX_SEARCH_DIM = 1 << 512, 1 << 31, 128

# A schema is a type, a range, [item, allowed lengths], {key: schema}, a tuple of choices, or a constant.
FEW, ANY = range(MAX_DIM + 1), range(MAX_LINE)
NUMBER, ROWS = [[int, (2,)], range(1 << 16)], [[int, FEW], FEW]
GROUP, WITNESS = {"signs": int, "generators": ROWS}, {"elements": ROWS, "weights": [NUMBER, FEW]}
CODE = {**GROUP, "squared_radii": [NUMBER, FEW], "witness": WITNESS}
TIE, NEAR = {**GROUP, "code": int, "map": [int, FEW]}, {**GROUP, "witness": WITNESS}
VALUE = {"low": NUMBER, "high": NUMBER, "scale": NUMBER}
COMMON = {"format": FORMAT, "version": VERSION, "kind": str, "distance": str, "exact": bool, **GROUP}
COMMON |= {"modulus": range(2, MAX_MODULUS + 1), "group": [int, FEW], "radii": [str, FEW], "span": int}
COMMON |= {"minimal_polynomial": (None, [int, range(2, MAX_DEGREE + 2)]), "closed_form": (None, str)}
ONE_CODE = {**COMMON, "points": range(2, 10**MAX_DIGITS), "dim": FEW[1:], "best_radii": bool}
OPTIMUM = {**COMMON, "points": range(2, MAX_POINTS + 1), "dim": range(1, MAX_SEARCH_DIM + 1), "family": FAMILIES}
OPTIMUM |= {"witnesses": ("stored", "streamed")}
SCHEMAS = {
    "code": (ONE_CODE, {"value": VALUE, "codes": [CODE, (1,)]}),
    "optimum": (OPTIMUM, {"value": VALUE, "codes": [CODE, ANY[1:]], "ties": [TIE, ANY], "near": [NEAR, ANY]}),
}
FRAME = {"candidates": range(1, MAX_FRAME + 1), "data": str}
NOTHING = [np.zeros(0, np.uint8)] * 3


def _misfit(value: Any, schema: Any, path: str) -> str | None:
    """The path of the first part of `value` that does not fit `schema`."""
    if isinstance(schema, dict) and isinstance(value, dict):
        odd = (f"{path}.{key[:40]!r}" for key in sorted(value.keys() ^ schema.keys()))
        return next(filter(None, chain(odd, (_misfit(value[k], schema[k], f"{path}.{k}") for k in schema))), None)
    if isinstance(schema, list) and isinstance(value, list) and len(value) in schema[1]:
        return next(filter(None, (_misfit(item, schema[0], path) for item in value)), None)
    if isinstance(schema, tuple):
        return path if all(_misfit(value, choice, path) for choice in schema) else None
    if isinstance(schema, range):
        return None if type(value) is int and value in schema else path
    return None if type(value) is schema or (type(value) is type(schema) and value == schema) else path


def _integer(text: str) -> int:
    if len(text) > MAX_DIGITS:
        raise ValueError(f"an integer has more than {MAX_DIGITS} digits")
    return int(text)


def _object(pairs: list[tuple[str, Any]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)


class Certificate:
    """Reads the statement and the proof at once, and the stored witnesses as they are asked for."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._line, self._ended, self.bytes_read = file, 0, False, 0
        self._spare = NOTHING
        self.statement = self._read()
        if self.statement.get("format") != FORMAT:
            raise InputError("line 1: this is not an exactcg certificate")
        if type(version := self.statement.get("version")) is int and version > VERSION:
            raise InputError(f"format version {version} is newer than version {VERSION}, which this release reads")
        self._fit(self.statement.get("kind"), tuple(SCHEMAS), "statement.kind")
        self._fit(self.statement, SCHEMAS[self.statement["kind"]][0], "statement")
        self.proof = self._fit(self._read(), SCHEMAS[self.statement["kind"]][1], "proof")

    def _fit(self, value: Any, schema: Any, name: str) -> Any:
        if path := _misfit(value, schema, name):
            raise InputError(f"line {self._line}: {path} is missing, unknown, of the wrong type or out of range")
        return value

    def _read(self) -> Json:
        self._line, line = self._line + 1, self._file.readline(MAX_LINE)
        self.bytes_read += len(line)
        try:
            if not line.endswith(b"\n"):
                raise ValueError(f"the file is cut short, or the line is over {MAX_LINE} bytes")
            value = json.loads(line.decode(), parse_int=_integer, object_pairs_hook=_object)
        except (ValueError, RecursionError) as error:
            raise InputError(f"line {self._line} is no line of a certificate: {error}") from None
        return self._fit(value, dict, "a JSON object")

    def _read_frame(self) -> list[Any]:
        """The sizes, elements and weights on the next line. The last line has none."""
        if "end" in (frame := self._read()):
            self._ended = self._fit(frame, {"end": True}, "frame")["end"]
            return NOTHING
        count, inflater = self._fit(frame, FRAME, "frame")["candidates"], zlib.decompressobj()
        longest = count * (1 + 6 * self.statement["dim"])
        try:
            data = inflater.decompress(base64.b64decode(frame["data"], validate=True), longest + 1)
            total = int((sizes := np.frombuffer(data, np.uint8, count)).sum())
            if not inflater.eof or inflater.unused_data or len(data) != count + 6 * total:
                raise ValueError("its length is not the one declared")
        except (ValueError, zlib.error) as error:
            raise InputError(f"line {self._line}: the frame is damaged: {error}") from None
        return [sizes, np.frombuffer(data, "<u4", total, count), np.frombuffer(data, "<u2", total, count + 4 * total)]

    def supply(self, block: Block) -> tuple[Any, Any, Any]:
        """The next witnesses in the file, one for each candidate of the block."""
        count, frames, held = block.size, [self._spare], len(self._spare[0])
        while held < count:
            require(not self._ended, "witnesses are missing: the file has fewer than there are candidates")
            frames.append(self._read_frame())
            held += len(frames[-1][0])
        sizes, elements, weights = map(np.concatenate, zip(*frames, strict=True)) if frames[1:] else self._spare
        total = int(sizes[:count].sum())
        self._spare = [sizes[count:], elements[total:], weights[total:]]
        return sizes[:count], elements[:total], weights[:total]

    def finish(self) -> None:
        extra = len(self._spare[0]) or (not self._ended and len(self._read_frame()[0]))
        require(not extra, "there are extra witnesses: the file has more than there are candidates")
        if self._file.read(1):
            raise InputError(f"line {self._line + 1}: there is text after the end")

"""The certificate file (docs/reference/certificate-format.md): its lines and limits."""

import base64
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from ..arithmetic.locks import cached_property
from ..code.records import FORMAT
from ..errors import InputError, require
from ..sweep.blocks import Block
from ..sweep.records import MAX_SEARCH_DIM, End, Packet
from ..sweep.witnesses import Witnesses
from .kinds import KINDS, NEWEST_VERSION
from .pieces import SHORT, LongObject, decode_line, whole
from .schema import OBJECTS, Json, misfit, parse

MAX_LINE = 1 << 25
NO_WITNESSES = Witnesses(*[np.zeros(0, np.int64)] * 3)


def _plain_json(line: Json | LongObject) -> Json:
    return whole(line.text) if isinstance(line, LongObject) else line


def _unpack(packet: Packet, dim: int) -> Witnesses:
    """A byte for each size, then four for each element, then two for each weight."""
    count = packet.candidates
    longest = count * (1 + 6 * min(dim, MAX_SEARCH_DIM))
    inflater = zlib.decompressobj()
    data = inflater.decompress(base64.b64decode(packet.data, validate=True), longest + 1)
    sizes: Any = np.frombuffer(data, np.uint8, count)
    total = int(sizes.sum())
    if not inflater.eof or inflater.unused_data or len(data) != count + 6 * total:
        raise ValueError("its length is not the one declared")
    elements: Any = np.frombuffer(data, "<u4", total, offset=count)
    weights: Any = np.frombuffer(data, "<u2", total, offset=count + 4 * total)
    return Witnesses(sizes, elements, weights)


class Certificate:
    """Reads the statement and the proof at once, and the stored witnesses as they are asked for."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._line = 0
        self._ended = False
        self._unused = NO_WITNESSES
        self.bytes_read = 0

        with self._next_line() as self._first:
            statement_record, proof_record = self._records_of(self._first)
            self.statement: Any = parse(statement_record, self._first, "line 1: statement")
        with self._next_line() as self._second:
            self.proof: Any = parse(proof_record, self._second, "line 2: proof")

    @cached_property
    def statement_json(self) -> Json:
        """Like `proof_json`, it can take much memory, so ask for it after the check."""
        return _plain_json(self._first)

    @cached_property
    def proof_json(self) -> Json:
        return _plain_json(self._second)

    @staticmethod
    def _records_of(statement: Json | LongObject) -> tuple[type, type]:
        version = statement.get("version")
        kind = statement.get("kind")
        if statement.get("format") != FORMAT:
            raise InputError("line 1: this is not an exactcg certificate")
        if type(version) is not int or version < 1:
            raise misfit("line 1: statement.version")
        if version > NEWEST_VERSION:
            raise InputError(
                f"format version {version} is newer than version {NEWEST_VERSION}, "
                "which this release reads"
            )
        if type(kind) is not str or (version, kind) not in KINDS:
            raise misfit("line 1: statement.kind")
        return KINDS[version, kind]

    @contextmanager
    def _next_line(self) -> Iterator[Json | LongObject]:
        """A long line is decoded as it is parsed, so bad JSON can show anywhere in the `with`."""
        line = self._file.readline(MAX_LINE)
        self._line += 1
        self.bytes_read += len(line)
        try:
            if not line.endswith(b"\n"):
                raise ValueError(f"the file is cut short, or the line is over {MAX_LINE} bytes")
            value = decode_line(line)
            if type(value) not in OBJECTS:
                raise misfit(f"line {self._line}: a JSON object")
            yield value
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            # In a long line, the column that `json` gives would be that in some piece.
            reason = getattr(error, "msg", error) if len(line) > SHORT else error
            raise InputError(f"line {self._line} is no line of a certificate: {reason}") from None

    def _read_packet(self) -> Witnesses:
        """The witnesses on the next line. The last line has none."""
        with self._next_line() as line:
            if "end" in line:
                self._ended = parse(End, line, f"line {self._line}: packet").end
                return NO_WITNESSES
            packet = parse(Packet, line, f"line {self._line}: packet")
        try:
            return _unpack(packet, self.statement.dim)
        except (ValueError, zlib.error) as error:
            raise InputError(f"line {self._line}: the packet is damaged: {error}") from None

    def supply(self, block: Block) -> Witnesses:
        """The next witnesses in the file, one for each candidate of the block."""
        packets = [self._unused]
        held = len(self._unused.sizes)
        while held < block.size:
            require(
                not self._ended,
                "witnesses are missing: the file has fewer than there are candidates",
            )
            packets.append(self._read_packet())
            held += len(packets[-1].sizes)
        if len(packets) > 1:
            self._unused = Witnesses(*map(np.concatenate, zip(*packets, strict=True)))
        sizes, elements, weights = self._unused
        total = int(sizes[: block.size].sum())
        self._unused = Witnesses(sizes[block.size :], elements[total:], weights[total:])
        return Witnesses(sizes[: block.size], elements[:total], weights[:total])

    def finish(self) -> None:
        """Everything in the file has been used."""
        if len(self._unused.sizes) == 0 and not self._ended:
            self._unused = self._read_packet()
        require(
            len(self._unused.sizes) == 0,
            "there are extra witnesses: the file has more than there are candidates",
        )
        if self._file.read(1):
            raise InputError(f"line {self._line + 1}: there is text after the end")

"""Files as bytes and as text, and their contents as quoted in messages."""

import codecs
import os

from ..checker.errors import InputError
from . import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LATIN = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
_NOT_TEXT = {
    b"%PDF": "a PDF file; give its LaTeX source or a table",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as xlsx or CSV",
    b"\x1f\x8b": "a gzip file; unpack it",
}


def read_text(path: str | os.PathLike[str]) -> str:
    """Return a file's text, with every line ending as a line feed, or raise `InputError`."""
    try:
        return decode(read_bytes(path))
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def read_bytes(path: str | os.PathLike[str], limit: int | None = None) -> bytes:
    """Return a file's bytes, never reading far past the size limit."""
    data = bytearray()
    try:
        with open(path, "rb") as file:
            while block := file.read(2**20):
                data += block
                limits.at_most(len(data), limit or limits.FILE_BYTES, "bytes in the file")
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    return bytes(data)


def decode(data: bytes) -> str:
    """Decode by the byte-order mark, or as UTF-16 where zero bytes show it, or as UTF-8 with Latin-1 for the rest."""
    for magic, kind in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"this is {kind}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if encoding is None and 4 * abs(even - odd) > len(data[:400]):
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the {encoding.upper()} text is damaged at byte {error.start}") from None
        text = data.decode("utf-8", errors="surrogateescape").translate(_LATIN)
    if "\0" in text:
        raise InputError("this is not a text file: it holds zero bytes")
    return text.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def quote(text: str) -> str:
    """Return a short, printable quotation of some input."""
    short = " ".join(text[:200].split())
    short = short if len(short) <= 60 else short[:57] + "..."
    return "'" + "".join(letter if letter.isprintable() else "?" for letter in short) + "'"

"""Opening a PDF file so that damage is an error and unpacking is bounded. By itself, pdfminer does neither."""

import io
import logging
import zlib
from collections import Counter
from itertools import islice

from pdfminer import pdftypes
from pdfminer.lzw import LZWDecoder
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream, dict_value, int_value
from pdfminer.psparser import PSKeyword

from ....checker.errors import InputError
from ...limits import at_most
from . import limits

logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class Budget:
    """What one file has used of each limit."""

    def __init__(self) -> None:
        self.used: Counter[str] = Counter()

    def spend(self, amount: int, limit: int, what: str) -> None:
        self.used[what] += amount
        at_most(self.used[what], limit, what)


def pages(data: bytes, budget: Budget) -> list[PDFPage]:
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-1024:]:
        raise InputError("this PDF file is cut short: its end mark is missing")
    try:
        document = PDFDocument(_Parser(data, budget))
    except PDFEncryptionError:
        raise InputError("this PDF file is encrypted; save a copy that needs no password") from None
    count = int_value(dict_value(document.catalog["Pages"])["Count"])
    at_most(count, limits.PAGES, "pages")
    found = list(islice(PDFPage.create_pages(document), count + 1))
    if len(found) != count:
        raise InputError(f"this PDF file is damaged: it announces {count} pages, and {len(found)} were found")
    return found


class _Parser(PDFParser):
    def __init__(self, data: bytes, budget: Budget) -> None:
        super().__init__(io.BytesIO(data))
        self.budget = budget

    def do_keyword(self, pos: int, token: PSKeyword) -> None:
        super().do_keyword(pos, token)
        if token is self.KEYWORD_STREAM and self.curstack and type(stream := self.curstack[-1][1]) is PDFStream:
            self.curstack[-1] = (self.curstack[-1][0], _Stream(stream, self.budget))


class _Stream(PDFStream):
    def __init__(self, stream: PDFStream, budget: Budget) -> None:
        super().__init__(stream.attrs, stream.rawdata or b"", stream.decipher)
        self.budget = budget

    def decode(self) -> None:
        """Unpack on trial, within the budget, before the library does."""
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        for method, _ in self.get_filters() if data.strip() else []:
            data = b"".join(self._unpacked(method, data))
        super().decode()

    def _unpacked(self, method: object, data: bytes) -> list[bytes]:
        if method in pdftypes.LITERALS_FLATE_DECODE:
            inflater, parts = zlib.decompressobj(), []
            while not inflater.eof:
                parts.append(self._charged(inflater.decompress(data, 2**22)))
                data = inflater.unconsumed_tail
                if not (parts[-1] or inflater.eof):
                    raise EOFError
            return parts
        if method in pdftypes.LITERALS_LZW_DECODE:
            return list(map(self._charged, LZWDecoder(io.BytesIO(data)).run()))
        if method in pdftypes.LITERALS_ASCII85_DECODE + pdftypes.LITERALS_ASCIIHEX_DECODE:
            return [self._charged(PDFStream({"Filter": method}, data).get_data())]
        raise InputError("text is packed by a method that is meant for pictures")

    def _charged(self, data: bytes) -> bytes:
        self.budget.spend(len(data), limits.UNPACKED_BYTES, "bytes when unpacked")
        return data

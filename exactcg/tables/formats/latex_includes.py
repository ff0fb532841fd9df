"""The files that a LaTeX document includes. Only those inside its own folder are opened."""

import hashlib
import os
from collections.abc import Callable, Mapping
from functools import partial

from ...checker.errors import InputError
from .. import limits
from ..decoding import decode, quote, read_bytes
from ..grid import Document
from .latex_tokens import Stream, join

_PLAIN = "input include subfile subfileinclude includestandalone InputIfFileExists @input @@input expandableinput"
_IMPORTS = "import subimport inputfrom subinputfrom includefrom subincludefrom"
_DATA = "csvautotabular csvautobooktabular csvautolongtable csvreader pgfplotstabletypeset DTLdisplaydb"
_LISTINGS = "verbatiminput VerbatimInput lstinputlisting includepdf"
_ITSELF, _MISSING, _OUTSIDE = "it includes itself", "it is not there", "it lies outside the paper's folder"
_Found = tuple[str, Callable[[], bytes] | None, str]
"""A file's name and the function that reads it, or else why there is none."""
COMMANDS = {f"\\{name}" for names in (_PLAIN, _IMPORTS, _DATA, _LISTINGS) for name in names.split()}


Files = Mapping[str, Callable[[], bytes]]
"""The files of an archive or a folder by name, each with the function that reads it."""


class Member(str):
    """The name of a file among others, which are the only ones that it can include."""

    files: Files

    @classmethod
    def of(cls, files: Files, name: str) -> "Member":
        member = cls(name)
        member.files = files
        return member


class Includes:
    def __init__(self, path: str, stream: Stream, document: Document) -> None:
        self.folder, self.stream, self.document = os.path.dirname(path), stream, document
        self.path = path
        self.count = self.size = 0

    def follow(self, command: str, *, in_preamble: bool) -> None:
        """Go on reading in the file that the command names, or list it as not read."""
        stream, place = self.stream, self.stream.place
        stream.skip("*")
        stream.optional()
        folder = stream.text(stream.argument()).strip() if command[1:] in _IMPORTS.split() else ""
        name = os.path.join(folder, self._name())
        if command[1:] in f"{_DATA} {_LISTINGS}".split():
            sentence = f"{place}: the file {quote(name)}, which {command} prints, is not read; audit it by itself"
            self.document.omit("file", sentence, blocking=command[1:] in _DATA.split())
        elif cause := self._enter(name, nearest_first=command.startswith(r"\sub") or stream.imported, base=folder):
            sentence = f"{place}: the included file {quote(name)} is not read: {cause}"
            self.document.omit("file", sentence, blocking=not in_preamble)

    def _name(self) -> str:
        if self.stream.peek() == "{":
            return self.stream.text(self.stream.argument()).strip().strip('"')
        tokens = []
        while (token := self.stream.raw()) not in ("", " ", "}", "&") and token[0] != "\\":
            tokens.append(token)
        self.stream.pending += [token] if token.strip() else []
        return join(tokens).strip('"')

    def _enter(self, name: str, *, nearest_first: bool, base: str) -> str:
        """Open the file, or return why not."""
        here = os.path.dirname(self.stream.file)
        top = self.folder if isinstance(self.path, Member) else ""
        folders = (here or top, top, "") if nearest_first else (top, "", here)
        tried = [os.path.normpath(os.path.join(folder, name + end)) for folder in folders for end in (".tex", "")]
        file, read, cause = self._among(self.path, tried) if isinstance(self.path, Member) else self._on_disk(tried)
        if read is None:
            return cause
        if file in self.stream.open_files:
            return _ITSELF
        if len(self.stream.open_files) > limits.INCLUDE_DEPTH:
            return f"files are included more than {limits.INCLUDE_DEPTH} deep, which is the limit"
        try:
            data = read()
            text = decode(data)
        except InputError as error:
            return str(error)
        self.count, self.size = self.count + 1, self.size + len(data)
        limits.at_most(self.count, limits.INCLUDES, "included files")
        limits.at_most(self.size, limits.FILE_BYTES, "bytes in the included files")
        shown = file if isinstance(self.path, Member) else os.path.join(self.folder, file)
        self.document.included[shown] = hashlib.sha256(data).hexdigest()
        self.document.texts[file] = text
        self.stream.enter(file, text, imported=bool(base) or nearest_first)
        return ""

    def _on_disk(self, tried: list[str]) -> _Found:
        root = os.path.realpath(self.folder or ".")
        real = {file: os.path.realpath(os.path.join(root, file)) for file in tried}
        inside = [file for file in tried if real[file].startswith(os.path.join(root, ""))]
        file = next((file for file in inside if os.path.isfile(real[file])), None)
        if file is None:
            return "", None, _MISSING if len(inside) == len(tried) else _OUTSIDE
        if real[file] == os.path.realpath(self.path):
            return "", None, _ITSELF
        return file, partial(read_bytes, real[file]), ""

    @staticmethod
    def _among(main: Member, tried: list[str]) -> _Found:
        file = next((name for each in tried if (name := each.replace(os.sep, "/")) in main.files), None)
        if file is None:
            return "", None, _OUTSIDE if tried[0].startswith(("..", os.sep)) else _MISSING
        return ("", None, _ITSELF) if file == main else (file, main.files[file], "")

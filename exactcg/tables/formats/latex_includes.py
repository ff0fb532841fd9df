"""The files that a LaTeX document includes. Only those inside its own folder are opened."""

import hashlib
import os

from exactcg.checker.errors import InputError
from exactcg.tables import limits
from exactcg.tables.decoding import decode, quote, read_bytes
from exactcg.tables.formats.latex_tokens import Stream, join
from exactcg.tables.grid import Document

_PLAIN = "input include subfile subfileinclude includestandalone InputIfFileExists @input @@input expandableinput"
_IMPORTS = "import subimport inputfrom subinputfrom includefrom subincludefrom"
_DATA = "csvautotabular csvautobooktabular csvautolongtable csvreader pgfplotstabletypeset DTLdisplaydb"
_LISTINGS = "verbatiminput VerbatimInput lstinputlisting includepdf"
COMMANDS = {f"\\{name}" for names in (_PLAIN, _IMPORTS, _DATA, _LISTINGS) for name in names.split()}


class Includes:
    def __init__(self, path: str, stream: Stream, document: Document) -> None:
        self.folder, self.stream, self.document = os.path.dirname(path), stream, document
        self.root, self.main = os.path.realpath(self.folder or "."), os.path.realpath(path)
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
        folders = (here, "") if nearest_first else ("", here)
        tried = [os.path.normpath(os.path.join(folder, name + end)) for folder in folders for end in (".tex", "")]
        real = {file: os.path.realpath(os.path.join(self.root, file)) for file in tried}
        inside = [file for file in tried if real[file].startswith(os.path.join(self.root, ""))]
        file = next((file for file in inside if os.path.isfile(real[file])), None)
        if file is None:
            return "it is not there" if len(inside) == len(tried) else "it lies outside the paper's folder"
        if real[file] == self.main or file in self.stream.open_files:
            return "it includes itself"
        if len(self.stream.open_files) > limits.INCLUDE_DEPTH:
            return f"files are included more than {limits.INCLUDE_DEPTH} deep, which is the limit"
        try:
            data = read_bytes(real[file])
            text = decode(data)
        except InputError as error:
            return str(error)
        self.count, self.size = self.count + 1, self.size + len(data)
        limits.at_most(self.count, limits.INCLUDES, "included files")
        limits.at_most(self.size, limits.FILE_BYTES, "bytes in the included files")
        self.document.included[os.path.join(self.folder, file)] = hashlib.sha256(data).hexdigest()
        self.document.texts[file] = text
        self.stream.enter(file, text, imported=bool(base) or nearest_first)
        return ""

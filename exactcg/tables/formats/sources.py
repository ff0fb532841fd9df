"""A paper's LaTeX source in a folder or an archive. Nothing is unpacked to disk, and no archived link is followed."""

import gzip
import hashlib
import io
import os
import posixpath
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from ...checker.errors import InputError
from .. import limits
from ..decoding import decode, quote, read_bytes
from ..grid import Document, reading
from ..notation.names import Names
from . import latex, printouts
from .latex_includes import Files, Member

_SOURCE = (".tex", ".ltx", ".latex")
_DATA = (".csv", ".tsv", ".xlsx", ".docx", ".ipynb")
_COMMENT = re.compile(r"(\\.)|%.*")
_CLASS = re.compile(r"\\document(?:class|style)\b")
_PART = re.compile(r"\\documentclass\s*+(?:\[[^\]]{0,200}\]\s*+)?\{(?:subfiles|standalone)\}")
_BODY = re.compile(r"\\begin\s*+\{document\}")
_TABLE = re.compile(r"\\begin\s*+\{[a-zA-Z]{0,12}(?:[tT]ab|tblr)|\\halign|\d[ $]*+&[ $]*+\d")
_README_LINE = re.compile(r"^(\S+)[ \t]+(toplevel|ignore)", re.MULTILINE)
_README_ENTRY = re.compile(r"(filename|usage)[\"']?\s*+:\s*+[\"']?([^\"'\n,}]+)")


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in tarfile, zipfile or zlib, in many ways.
        raise InputError(f"the archive cannot be unpacked: {quote(str(error))}") from None


def gunzip(data: bytes) -> bytes:
    with _unpacking(), gzip.open(io.BytesIO(data)) as file:
        unpacked = bytearray()
        while block := file.read(2**20):
            unpacked += block
            limits.at_most(len(unpacked), limits.UNPACKED_BYTES, "bytes when unpacked")
    return bytes(unpacked)


def zip_names(data: bytes) -> set[str]:
    """Return the names in a zip file, or none if it is damaged."""
    try:
        with _unpacking(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            return set(archive.namelist())
    except InputError:
        return set()


def check_zip(archive: zipfile.ZipFile) -> None:
    """Refuse a zip file that is too large. By these two methods, zipfile never unpacks more than a member declares."""
    members = archive.infolist()
    limits.at_most(len(members), limits.MEMBERS, "files in the archive")
    limits.at_most(sum(member.file_size for member in members), limits.UNPACKED_BYTES, "bytes when unpacked")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError("the zip file is packed by a method other than deflate")


def zip_members(data: bytes) -> Files:
    files: dict[str, Callable[[], bytes]] = {}
    with _unpacking():
        archive = zipfile.ZipFile(io.BytesIO(data))
        check_zip(archive)
        for member in archive.infolist():
            if not member.is_dir() and member.external_attr >> 28 in (0, 0o10):  # The kind of file, as Unix has it.
                _enter(files, member.filename.replace("\\", "/"), member.file_size, partial(archive.read, member))
    return files


def tar_members(data: bytes) -> Files:
    files: dict[str, Callable[[], bytes]] = {}
    with _unpacking(), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for count, member in enumerate(archive, 1):
            limits.at_most(count, limits.MEMBERS, "files in the archive")
            if member.isfile() and not member.issparse():
                _enter(files, member.name, member.size, partial(_slice, data, member.offset_data, member.size))
        if data[archive.offset : archive.offset + 512].strip(b"\0"):  # tarfile stops quietly at a damaged header.
            raise InputError(f"the archive is damaged at byte {archive.offset:,}")
    return files


def _slice(data: bytes, start: int, size: int) -> bytes:
    return data[start : start + size]


def _enter(files: dict[str, Callable[[], bytes]], name: str, size: int, unpack: Callable[[], bytes]) -> None:
    def read() -> bytes:
        limits.at_most(size, limits.FILE_BYTES, "bytes in the file")
        with _unpacking():
            return unpack()

    name = posixpath.normpath(name)
    if name.startswith("/") or ".." in name.split("/") or not name.isprintable():
        raise InputError(f"the archive's member {quote(name)} is no plain name inside it")
    limits.at_most(name.count("/"), limits.FOLDER_DEPTH, "folders inside one another")
    files[name] = read


def folder(path: str) -> Files:
    """Return a folder's files, without the hidden ones and those that link to the outside."""
    root, count = os.path.realpath(path), 0
    files: dict[str, Callable[[], bytes]] = {}

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot be read: {error.strerror}: {quote(os.path.relpath(error.filename, root))}")

    for here, folders, found in os.walk(root, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        count += len(folders) + len(found)
        limits.at_most(count, limits.MEMBERS, "files in the folder")
        for name in (os.path.join(here, name) for name in found):
            if (real := os.path.realpath(name)).startswith(os.path.join(root, "")) and os.path.isfile(real):
                _enter(files, os.path.relpath(name, root).replace(os.sep, "/"), 0, partial(read_bytes, real))
    return files


def read(files: Files, path: str, names: Names) -> Document:
    """Read each main file with what it includes, and list the files with tables that are left."""
    visible = sorted(name for name in files if not posixpath.basename(name).startswith("."))
    texts, size = {}, 0
    for name in visible:
        if name.lower().endswith(_SOURCE) or posixpath.basename(name).startswith("00README"):
            with reading(name):
                texts[name] = decode(files[name]())
            size += len(texts[name])
            limits.at_most(size, limits.FILE_BYTES, "bytes of LaTeX source")
    bare = {name: _COMMENT.sub(r"\1", text) for name, text in texts.items() if name.lower().endswith(_SOURCE)}
    if not bare:
        raise InputError("cannot be read as a paper's source: it holds no .tex file; name the files with the tables")
    document, size = Document(prose=True, latex=True), 0
    for name in _main_files(bare, _usage(texts)):
        if name not in document.texts:
            with reading(name):
                part = latex.read(texts[name], Member.of(files, name), names)
            size += sum(map(len, part.texts.values()))
            limits.at_most(size, limits.FILE_BYTES, "bytes in the included files")
            printouts.tidy(part, names)
            part.tables = [table for table in part.tables if any(row.file not in document.texts for row in table.rows)]
            part.texts[name], part.included[name] = texts[name], hashlib.sha256(files[name]()).hexdigest()
            document.take(part, name)
    _list_the_rest(document, visible, bare)
    document.included = {os.path.join(path, name): digest for name, digest in document.included.items()}
    return document


def _usage(texts: dict[str, str]) -> dict[str, str]:
    """Return what arXiv's 00README, in its old form or as JSON or YAML, says of each file."""
    usage = {}
    for name, text in texts.items():
        if posixpath.basename(name).startswith("00README"):
            entries = _README_ENTRY.findall(text)
            stated = _README_LINE.findall(text)
            for entry in re.split(r"\{|\n\s*-", text) if entries else []:
                keys = dict(_README_ENTRY.findall(entry))
                stated.append((keys.get("filename", ""), keys.get("usage", "")))
            for file, use in stated:
                usage[posixpath.normpath(posixpath.join(posixpath.dirname(name), file.strip()))] = use.strip()
    return usage


def _main_files(bare: dict[str, str], usage: dict[str, str]) -> list[str]:
    """Return the files to start from. Those that may be part of another come last."""
    if stated := [name for name in bare if usage.get(name) == "toplevel"]:
        return stated
    used = {name: text for name, text in bare.items() if usage.get(name) != "ignore"}
    whole = [name for name, text in used.items() if not _PART.search(text)]
    papers = [name for name in whole if _BODY.search(used[name]) or _CLASS.search(used[name])]
    if papers:
        return sorted(papers, key=lambda name: (not _BODY.search(used[name]), not _CLASS.search(used[name])))
    return sorted(used, key=lambda name: not re.search(r"\\(?:input|include)\b", used[name]))


def _list_the_rest(document: Document, visible: list[str], bare: dict[str, str]) -> None:
    """A file that the paper names may be printed by a command that is not followed, and then blocks the verdict."""
    arguments = (word for name in document.texts for word in re.findall(r"\{([^{}]*)\}", bare.get(name, "")))
    named = {_stem(word) for word in arguments}
    for name in visible:
        if name in bare and name not in document.texts and _TABLE.search(bare[name]):
            sentence = f"{name}: its tables are not checked: no main file includes it; audit it by itself"
            document.omit("file", sentence, blocking=_stem(name) in named - {"table", "tabular", "document"})
        elif name.lower().endswith(_DATA):
            document.omit("file", f"{name}: the file is not checked: it is no LaTeX source; audit it by itself")


def _stem(name: str) -> str:
    return posixpath.basename(name.strip()).removesuffix(".tex")

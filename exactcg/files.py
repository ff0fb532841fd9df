"""Writing files so that a failure leaves the old content, or nothing."""

import os
import re
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .checker.errors import InputError

if sys.platform != "win32":
    import fcntl

PathLike = str | os.PathLike[str]
DRAFT = ".exactcg.part"
DAY = 86_400


def check_writable(path: PathLike) -> None:
    """Refuse an output path before the long work that would fill it."""
    if not os.fspath(path) or "\0" in os.fspath(path):
        raise InputError(f"cannot write {os.fspath(path)!r}: that is no name for a file")
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError(f"cannot write {path}: it is a folder")
    if os.path.basename(path) in ("", os.curdir, os.pardir):
        raise InputError(f"cannot write {path}: it names a folder; add the name of a file")
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is not an ordinary file")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: there is no folder {Path(path).parent}")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: its folder is read-only")


def _remove_if_abandoned(draft: Path) -> None:
    """A writer locks its draft, and the system unlocks it when the writer dies. Windows keeps any open file."""
    if sys.platform == "win32":
        if time.time() - draft.stat().st_mtime > DAY:
            draft.unlink()
    elif draft.is_file():
        with open(draft, "rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            draft.unlink()


def _tidy(target: Path) -> None:
    """Remove the drafts that killed writers left in the target's folder."""
    unlocked = re.compile(rf"\.{re.escape(target.name[:100])}\.[0-9a-f]{{8}}\.part")  # As the first release wrote them.
    with suppress(OSError):
        for name in os.listdir(target.parent):
            if name.startswith("."):
                draft = target.with_name(name)
                with suppress(OSError):
                    if name.endswith(DRAFT) or (unlocked.fullmatch(name) and time.time() - draft.stat().st_mtime > DAY):
                        _remove_if_abandoned(draft)


@contextmanager
def _draft(target: Path) -> Iterator[BinaryIO]:
    """A new hidden file beside the target, locked until the block ends, and then removed if it is still there."""
    while True:
        draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(8)}{DRAFT}")
        try:
            with open(draft, "x+b") as file:
                if sys.platform != "win32":
                    with suppress(OSError):  # Where there are no locks, nobody can take one to remove it either.
                        fcntl.flock(file, fcntl.LOCK_EX)
                if draft.exists():  # Or else it was tidied away in the instant before the lock.
                    yield file
                    return
        finally:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A file, open to write and read, that takes the place of `path` only if the block ends well."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    _tidy(target)
    try:
        with _draft(target) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                os.chmod(file.name, target.stat().st_mode)
            if sys.platform == "win32":  # It cannot rename an open file.
                file.close()
            os.replace(file.name, target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode(errors="backslashreplace"))

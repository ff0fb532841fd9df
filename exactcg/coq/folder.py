"""The folder of a project. Only the files that its manifest lists are ever replaced or removed."""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from ..checker.errors import InputError
from ..files import DRAFT, PathLike, replacing

MANIFEST = "MANIFEST"
MARK = "# exactcg wrote these files, and replaces or removes them when it writes this Coq project again."
INSIDE = re.compile(r"(\w+/)?\w[\w.]*")
COMPILED = (".vo", ".vos", ".vok", ".glob")
SIGNS_OF_SUCCESS = ("Results.vo", ".make/assumptions.txt")


class Folder:
    """A folder that is new, empty or an earlier project. Anything else is refused at once, and nothing is written."""

    def __init__(self, path: PathLike, names: Collection[str]) -> None:
        """`names` are all the files that may be written."""
        if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in os.fspath(path):
            raise InputError(f"cannot write a Coq project to {path!r}: that is no name for a folder")
        self.name, self.path = os.fspath(path), Path(os.path.realpath(path))
        try:
            nearest = next(each for each in (self.path, *self.path.parents) if each.exists() or each.is_symlink())
            if not nearest.is_dir():
                raise self._error(f"{'it' if nearest == self.path else nearest} is not a folder")
            if not os.access(nearest, os.W_OK | os.X_OK):
                raise self._error(f"{'it' if nearest == self.path else nearest} is read-only")
            is_used = nearest == self.path and any(not name.endswith(DRAFT) for name in os.listdir(self.path))
            if is_used and self._listed() is None:
                raise self._error("it is not empty, and is no project that exactcg wrote; name a new or empty folder")
            self._check_free(names)
        except OSError as error:
            raise self._error(error.strerror or str(error)) from None

    def _error(self, reason: str) -> InputError:
        return InputError(f"cannot write a Coq project to {self.name}: {reason}")

    def _listed(self) -> set[str] | None:
        """The names in the manifest, or None if there is none of ours."""
        manifest = self.path / MANIFEST
        lines = manifest.read_text(encoding="utf-8", errors="replace").splitlines() if manifest.is_file() else []
        return {MANIFEST, *filter(INSIDE.fullmatch, lines[1:])} if lines[:1] == [MARK] else None

    def _check_free(self, names: Iterable[str]) -> None:
        """No file of the user's stands where one is to be written, and no link leads out of the folder."""
        ours = self._listed() or set()
        for name in sorted({MANIFEST, *names, *ours}):
            path = self.path / name
            is_foreign = path.exists() and not (name in ours and path.is_file())
            if is_foreign or Path(os.path.realpath(path)) != path or path.parent.is_file():
                raise self._error(f"something that exactcg did not write stands in the way of {name}; move it away")

    def _holds(self, name: str, content: bytes) -> bool:
        return (self.path / name).is_file() and (self.path / name).read_bytes() == content

    def _put(self, name: str, content: bytes) -> None:
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        with replacing(self.path / name) as file:
            file.write(content)

    def _list(self, names: Iterable[str]) -> None:
        content = "".join(f"{line}\n" for line in (MARK, *sorted(set(names) - {MANIFEST}))).encode()
        if not self._holds(MANIFEST, content):
            self._put(MANIFEST, content)

    def _remove(self, names: Iterable[str]) -> None:
        for name in names:
            (self.path / name).unlink(missing_ok=True)

    def write(self, files: Mapping[str, bytes]) -> None:
        """Make these the project's files. One that is unchanged is not touched, so `make` keeps what it has built.

        Wherever this is interrupted, the manifest lists every file of ours, and nothing is left of an earlier check.
        """
        try:
            self._check_free(files)
            ours = self._listed() or set()
            changed = [name for name, content in files.items() if not self._holds(name, content)]
            dropped = sorted(ours - {MANIFEST, *files})
            if ours and (changed or dropped):
                self._remove(SIGNS_OF_SUCCESS)
                stems = [name.removesuffix(".v") for name in (*changed, *dropped) if name in ours and name[-2:] == ".v"]
                self._remove(stem + ending for stem in stems for ending in COMPILED)
                self._remove(str(Path(stem).with_name(f".{Path(stem).name}.aux")) for stem in stems)
            self._list({*ours, *files})
            for name in changed:
                self._put(name, files[name])
            self._remove(dropped)
            self._list(files)
        except OSError as error:
            raise self._error(error.strerror or str(error)) from None

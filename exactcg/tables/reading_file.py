"""The reading of each table as a TOML file: written for the user to edit, and then obeyed."""

import logging
import os
import textwrap
import tomllib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..checker.arithmetic.locks import TURN
from ..checker.errors import InputError
from ..checker.sweep.candidates import FAMILIES
from ..files import PathLike, check_writable, write_text
from ..text import printable
from .decoding import quote, read_text
from .layout.options import DimUse, Options
from .meaning import MODULI
from .model import CLAIM_KINDS, Reading
from .notation.names import FIELDS, HALVES

VERSION, AUTO = 1, "auto"
_OPTIONS = ("dim", "claim", "family", "modulus", "places")
_KEYS = ("file", "place", "title", "skip", *_OPTIONS, "columns")
_HEAD = (
    f'How exactcg reads each table. Replace "{AUTO}" by what you know, and use it with `exactcg audit --reading`. '
    f'The comment beside "{AUTO}" says what is taken now. `skip = true` leaves a table unchecked.',
    f"claim: {', '.join(CLAIM_KINDS)}. family: {', '.join(FAMILIES)}. modulus: {', '.join(MODULI)}.",
    f"dim, places: a whole number. A column: {', '.join(FIELDS + HALVES)}.",
)


class Sections:
    """The sections of a reading file, handed out to the tables in their order. Without a file there are none."""

    def __init__(self, path: PathLike | None, files: int) -> None:
        self.path, self.files = path, files
        self.waiting = {} if path is None else _load(path)
        self.obeyed: dict[int, Options] = {}
        self.skipped: set[int] = set()

    def options(self, file: str, table: Reading, given: Options) -> Options | None:
        """Return the options for one table, or None if it is to be skipped. Its section goes before the flags."""
        if (section := self.waiting.pop(table.number, None)) is None:
            return given
        try:
            if self.files > 1 and os.path.basename(str(section.get("file", file))) != os.path.basename(file):
                raise InputError(f"it is for {section['file']}, not {file}; give the files in the order of the reading")
            if section.get("title", _title(table)) != _title(table):
                cause = f"that table's title is now {quote(table.title)}"
                raise InputError(f"{cause}; save the reading again, or delete its title if the table is the same")
            if section.get("skip"):
                self.skipped.add(table.number)
                return None
            stated = {name: section[name] for name in _OPTIONS if section.get(name, AUTO) != AUTO}
            columns = {name: field for name, field in section.get("columns", {}).items() if field != AUTO}
            own = replace(given, names=given.names.with_columns(columns), **stated)
        except InputError as error:
            raise self._error(table.number, error) from None
        sources = frozenset([*stated, *["column"] * bool(columns)])
        self.obeyed[table.number] = replace(
            own, from_reading=sources, dim_use=DimUse() if "dim" in stated else own.dim_use
        )
        return self.obeyed[table.number]

    def check(self) -> None:
        """Refuse a section that had no effect, or that a table contradicts."""
        if self.waiting:
            raise self._error(min(self.waiting), "there is no such table; save the reading again")
        for number, options in self.obeyed.items():
            if unused := options.names.unused():
                raise self._error(number, f"no column is named {quote(unused[0])}")
            if "dim" in options.from_reading:
                options.dim_use.check()

    def _error(self, number: int, cause: object) -> InputError:
        return InputError(f"{self.path}, [table.{number}]: {cause}")


def _title(table: Reading) -> str:
    return printable(table.title[:200])


def _load(path: PathLike) -> dict[int, dict[str, Any]]:
    try:
        content = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise error if isinstance(error, InputError) else InputError(f"{path}: this is not TOML: {error}") from None
    tables = content.get("table", {})
    if content.get("version", VERSION) != VERSION:
        raise InputError(f"{path}: this release knows readings of version {VERSION}, not {content['version']!r}")
    if content.keys() - {"version", "table"} or not isinstance(tables, dict):
        raise InputError(f"{path}: a reading holds only its version, and sections such as [table.1]")
    for number, section in tables.items():
        if not (number.isascii() and number.isdecimal() and len(number) < 9 and isinstance(section, dict)):
            raise InputError(f"{path}: {quote(f'table.{number}')} is no section such as [table.1]")
        if strange := [key for key in section if key not in _KEYS]:
            raise InputError(f"{path}, [table.{number}]: {quote(strange[0])} is not one of {', '.join(_KEYS)}")
        if not isinstance(section.get("skip", False), bool) or not isinstance(section.get("columns", {}), dict):
            raise InputError(f"{path}, [table.{number}]: skip must be true or false, and columns a table of names")
    return {int(number): section for number, section in tables.items()}


def save(path: PathLike, tables: Sequence[tuple[str, Reading, Options]], sections: Sections) -> None:
    """Write the readings. As they stand, they give the same audit. A different file of that name is kept as a copy."""
    with TURN:
        import tomlkit

    document, found = tomlkit.document(), tomlkit.table(is_super_table=True)
    for line in (line for paragraph in _HEAD for line in textwrap.wrap(paragraph, 110)):
        document.add(tomlkit.comment(line))
    for file, table, options in tables:
        found[str(table.number)] = _section(file, table, options, skip=table.number in sections.skipped)
    text = tomlkit.dumps(document.add("version", VERSION).add("table", found))
    check_writable(path)
    if os.path.exists(path) and (old := read_text(path)) not in (text, ""):
        copies = (f"{os.fspath(path)}.old-{number}" for number in range(1, 10**6))
        write_text(copy := next(name for name in copies if not os.path.exists(name)), old)
        logging.getLogger("exactcg").warning("What %s held is now in %s.", path, copy)
    write_text(path, text)


def _section(file: str, table: Reading, options: Options, *, skip: bool) -> Any:
    with TURN:
        import tomlkit

    def noted(value: Any, comment: str) -> Any:
        return tomlkit.item(value).comment(printable(comment)) if comment and value == AUTO else value

    section, columns, parts = tomlkit.table(), tomlkit.table(), dict(table.meaning)
    for remark in (*table.taken, *(f"in doubt: {doubt}" for doubt in table.doubts)):
        section.add(tomlkit.comment(printable(remark)))
    section.update(
        file=printable(file), place=printable(table.place.removeprefix(f"{file}, ")), title=_title(table), skip=skip
    )
    comments = {name: choice.text(source=True) for name, choice in parts.items()}
    comments["dim"] = "from " * bool(table.dimension) + " and ".join(table.dimension)
    for name in _OPTIONS:
        section[name] = noted(getattr(options, name) or AUTO, comments.get(name, ""))
    for name, field, given in table.keys:
        is_measure = "measure" in parts and field in parts["measure"].values
        columns[name] = noted(given or AUTO, comments["measure"] if is_measure else field)
    section["columns"] = columns
    return section

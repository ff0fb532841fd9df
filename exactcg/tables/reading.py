"""Reading whole files, and accounting for every row of figures in them."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..checker.errors import InputError
from ..files import PathLike
from ..options import ClaimKind, Family, ModulusRule
from . import formats, plain_form, reading_file
from .accounting import lost
from .decoding import quote
from .grid import Document, PlacedError, Table
from .layout.grid_to_claims import NO_POINTS, read_table, unread
from .layout.options import Options
from .model import Claim, Omission, Reading, Source
from .notation.names import Names
from .reading_file import Sections


@dataclass(frozen=True, repr=False)
class Claims:
    """What `read` understood of its files."""

    sources: tuple[Source, ...]
    strict: bool = False

    @property
    def claims(self) -> list[Claim]:
        return [claim for source in self.sources for claim in source.claims]

    @property
    def unchecked(self) -> list[str]:
        return [sentence for source in self.sources for sentence in source.unchecked]

    @property
    def complete(self) -> bool:
        """Whether enough was read for an audit to certify the files."""
        omitted = any(self.strict or omission.blocking for source in self.sources for omission in source.omissions)
        return not omitted and not any(
            claim.unread or (claim.meaning and claim.meaning.in_doubt) for claim in self.claims
        )

    def to_csv(self) -> str:
        return plain_form.as_csv(self.claims)

    def to_json(self) -> dict[str, Any]:
        rows = [{"place": claim.place, "unread": claim.unread, **plain_form.cells(claim)} for claim in self.claims]
        inputs = [
            {
                "path": source.path,
                "sha256": source.sha256,
                "rows": len(source.claims),
                "unchecked": list(source.unchecked),
                "included": dict(source.included),
                "tables": [plain_form.reading_json(table) for table in source.tables],
            }
            for source in self.sources
        ]
        return {"complete": self.complete, "rows": rows, "inputs": inputs}

    def __repr__(self) -> str:
        return f"<Claims: {len(self.claims)} read, {len(self.unchecked)} not checked>"


def read(
    *paths: PathLike,
    dim: int | None = None,
    family: Family | None = None,
    columns: Mapping[str, str] | None = None,
    claim: ClaimKind | None = None,
    strict: bool = False,
    modulus: ModulusRule | None = None,
    places: int | None = None,
    reading: PathLike | None = None,
    save: PathLike | None = None,
) -> Claims:
    """Return the claims of the tables at `paths` as understood, without deciding any, or raise `InputError`.

    `dim`, `family`, `claim` and `modulus` fill in for rows that do not state their own. `columns` maps the name of a
    column to the field that it holds. No figure is compared to more than `places` places. `save` writes the reading
    of each table to a file, even if one is refused, and `reading` obeys such a file.
    """
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(f"give one or more paths, each an argument of its own, not {paths!r}")
    options, sections = Options(Names(columns), dim, family, claim, modulus, places), Sections(reading, len(paths))
    reader = _Reader(options, sections)
    sources = tuple(reader.file(os.fspath(path)) for path in paths)
    if save is not None:
        reading_file.save(save, reader.seen, sections)
    if reader.refusals:
        raise reader.refusals[0]
    sections.check()
    options.dim_use.check()
    if unused := options.names.unused():
        known = dict.fromkeys(name for source in sources for table in source.tables for name, _ in table.columns)
        raise InputError(f"no column is named {quote(unused[0])}; there are {', '.join(map(quote, list(known)[:20]))}")
    return Claims(sources, strict)


@dataclass
class _Reader:
    """Reads files in turn. A refusal of one table waits until the others are read, so that all can be saved."""

    options: Options
    sections: Sections
    seen: list[tuple[str, Reading, Options]] = field(default_factory=list)
    refusals: list[InputError] = field(default_factory=list)

    def file(self, path: str) -> Source:
        claims: list[Claim] = []
        try:
            document, data = formats.load(path, self.options.names)
        except InputError as error:
            raise _placed(path, error) from None
        readings = [self.table(path, document, table, claims) for table in document.tables if table.rows]
        try:
            omissions = [*document.omissions, *([] if self.refusals else lost(document, data))]
        except InputError as error:
            raise _placed(path, error) from None
        blocking = [each.sentence for each in omissions if each.blocking and each.kind == "table"]
        if not claims and all(NO_POINTS in sentence for sentence in blocking):
            first = [omission.sentence for omission in sorted(omissions, key=lambda each: not each.blocking)[:5]]
            self.refusals.append(InputError("; ".join([f"{path}: no claims were found", *first])))
        placed = tuple(Omission(each.kind, f"{path}, {each.sentence}.", each.blocking) for each in omissions)
        tables, digest = tuple(each for each in readings if each.cells), hashlib.sha256(data).hexdigest()
        return Source(path, digest, tuple(claims), placed, tables, tuple(document.included.items()))

    def table(self, path: str, document: Document, table: Table, claims: list[Claim]) -> Reading:
        found = unread(path, table, len(self.seen) + 1)
        options = self.sections.options(path, found, self.options)
        self.seen.append((path, found, options or self.options))
        if options is None:
            document.omit("table", f"{found.place.removeprefix(f'{path}, ')}: the reading skips the table")
            for row in table.rows:
                row.settle()
            return found
        try:
            read_table(path, document, table, found, options, claims)
        except InputError as error:
            found.taken = [f"refused: {error}"]
            self.refusals.append(_placed(path, error))
        return found


def _placed(path: str, error: InputError) -> InputError:
    return InputError(f"{path}{',' if isinstance(error, PlacedError) else ':'} {error}")

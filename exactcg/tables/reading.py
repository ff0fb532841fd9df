"""Reading whole files, and accounting for every row of figures in them."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from exactcg.checker.errors import InputError
from exactcg.files import PathLike
from exactcg.tables import formats, plain_form
from exactcg.tables.accounting import lost
from exactcg.tables.decoding import quote
from exactcg.tables.grid import PlacedError
from exactcg.tables.layout.grid_to_claims import NO_POINTS, read_table
from exactcg.tables.layout.options import Options
from exactcg.tables.model import Claim, Omission, Reading, Source
from exactcg.tables.notation.names import Names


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
        return not omitted and not any(claim.unread for claim in self.claims)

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
    family: str | None = None,
    columns: Mapping[str, str] | None = None,
    claim: str | None = None,
    strict: bool = False,
) -> Claims:
    """Return the claims of the tables at `paths` as understood, without deciding any, or raise `InputError`.

    `dim`, `family` and `claim` fill in for rows that do not state their own. `columns` maps the name of a column to
    the field that it holds.
    """
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(f"give one or more paths, each an argument of its own, not {paths!r}")
    options = Options.checked(Names(columns), dim, family, claim)
    sources = tuple(_read_file(os.fspath(path), options) for path in paths)
    options.dim_use.check()
    if unused := options.names.unused():
        known = dict.fromkeys(name for source in sources for table in source.tables for name, _ in table.columns)
        raise InputError(f"no column is named {quote(unused[0])}; there are {', '.join(map(quote, list(known)[:20]))}")
    return Claims(sources, strict)


def read_claims(path: PathLike, **options: Any) -> Source:
    """`read` for one file."""
    return read(path, **options).sources[0]


def _read_file(path: str, options: Options) -> Source:
    claims: list[Claim] = []
    readings: list[Reading] = []
    try:
        document, data = formats.load(path, options.names)
        for table in document.tables:
            readings += read_table(path, document, table, options, claims)
        omissions = [*document.omissions, *lost(document, data)]
        unread = [each.sentence for each in omissions if each.blocking and each.kind == "table"]
        if not claims and all(NO_POINTS in sentence for sentence in unread):
            first = sorted(omissions, key=lambda omission: not omission.blocking)[:5]
            raise InputError("; ".join(["no claims were found", *(omission.sentence for omission in first)]))
    except InputError as error:
        raise InputError(f"{path}{',' if isinstance(error, PlacedError) else ':'} {error}") from None
    placed = tuple(Omission(each.kind, f"{path}, {each.sentence}.", each.blocking) for each in omissions)
    digest = hashlib.sha256(data).hexdigest()
    return Source(path, digest, tuple(claims), placed, tuple(readings), tuple(document.included.items()))

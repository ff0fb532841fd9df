"""The dimension of a row that has no cell for it: from the caller, or from a statement that plainly gives it."""

from dataclasses import dataclass

from ...checker.errors import InputError
from ..decoding import quote
from ..notation.captions import dimensions
from .wording import Wording

ASKED, ENTRIES = "--dim", "the number of radii or of entries in a generator"


@dataclass(frozen=True)
class Statement:
    source: str
    named: frozenset[int]
    vague: bool = False

    def __str__(self) -> str:
        return f"{self.source} names dimension {' and '.join(map(str, sorted(self.named)))}"


class Statements:
    """All that is said of one table's dimension."""

    def __init__(self, wording: Wording, asked: int | None) -> None:
        def stated(kind: str, texts: list[str]) -> list[Statement]:
            said = [(text, dimensions(text)) for text in texts]
            return [Statement(f"{kind} {quote(text)}", d.named, d.vague) for text, d in said if d.named or d.vague]

        self.asked = asked
        self.titles = stated("the title", wording.titles)
        self.notes = stated("the note", wording.notes)
        self.nearby = stated("the text", wording.nearby)
        self.section: Statement | None = None
        self.settled: dict[tuple[Statement | None, int | None], tuple[int, str]] = {}

    def begin_section(self, text: str, dim: int) -> None:
        self.section = Statement(f"the row {quote(text)}", frozenset({dim}))

    def settle(self, entries: int | None) -> tuple[int, str]:
        """Return the dimension and its source. `entries` is what the number of radii suggests, if the row has any."""
        if (key := (self.section, entries)) not in self.settled:
            self.settled[key] = self._settle(entries)
        return self.settled[key]

    def _settle(self, entries: int | None) -> tuple[int, str]:
        plain = [each for each in [self.section, *self.titles] if each and not each.vague]
        try:
            dim, source = self._stated(plain, entries)
        except InputError:
            if self.asked is None or (plain and not any(self.asked in each.named for each in plain + self.notes)):
                raise
            return self.asked, ASKED
        # Where the number of entries played a part, the caller's word goes before it.
        open_to_it = not plain or all(self.asked in each.named and len(each.named) > 1 for each in plain)
        return (self.asked, ASKED) if self.asked is not None and open_to_it else (dim, source)

    def _stated(self, plain: list[Statement], entries: int | None) -> tuple[int, str]:
        if not plain:
            return self._unstated(entries)
        common = plain[0].named
        for other in plain[1:]:
            if not (common := common & other.named):
                raise InputError(f"{plain[0]}, but {other}; if the first is right, give --dim {min(plain[0].named)}")
        if len(common) > 1:
            if entries not in common or entries - 1 in common:
                raise InputError(f"{plain[0]}, and the row's dimension may be any; add a column dim, or give --dim")
            common = frozenset({entries})
        (dim,) = common
        for note in self.notes:
            if note.named - {dim}:
                raise InputError(f"{plain[0]}, but {note}; if all rows are in dimension {dim}, give --dim {dim}")
        return dim, plain[0].source + " and the number of entries" * (len(plain[0].named) > 1)

    def _unstated(self, entries: int | None) -> tuple[int, str]:
        hints = [*self.titles, *self.notes]
        if entries is not None and all(hint.named <= {entries} for hint in hints):
            return entries, ENTRIES
        named = {dim for hint in self.nearby for dim in hint.named}
        if not hints and len(named) == 1 and not any(hint.vague for hint in self.nearby):
            return min(named), self.nearby[0].source
        cause = f": {hints[0].source} does not plainly give it" if hints else ""
        raise InputError(f"the dimension is not known{cause}; add a column dim, or give --dim")

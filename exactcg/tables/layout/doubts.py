"""Plausible meanings that no check can decide: another measure, another count, other codes, or a guessed column."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...checker.arithmetic.locks import cached_property
from ..decoding import quote
from ..meaning import Doubt, Setting
from ..model import Claim
from ..notation.names import HALVES, SEPARATIONS
from ..notation.sentences import Sentence, sentence
from ..vocabulary import answer, fold, kinds_in
from .columns import Columns
from .parts import Part
from .wording import Wording

_OTHER_CODES = "its codes may be of another kind; if they are group codes all the same, name their family with --family"
_LONGEST_REMARK = 1000
_NAME_OF_A_SOURCE = re.compile(r"\w[./_]\w|\[|\d{4}")


@dataclass
class Doubts:
    """The words that bear on the codes in some columns."""

    wording: Wording
    columns: Columns
    part: Part

    @cached_property
    def others(self) -> list[str]:
        """The names of the table's other columns. A word of the caption may speak of one of those."""
        own = {column for name in SEPARATIONS for column in self.part.fields.get(name, [])}
        return [name for column, name in self.columns.labels.items() if column not in own]

    @cached_property
    def other_kinds(self) -> set[str]:
        return {kind for name in self.others for kind in kinds_in(name)}

    @cached_property
    def remarks(self) -> list[Sentence]:
        """Running text, and the words in columns that were not understood."""
        cells = (text for column in self.part.unknown for text in self.columns.texts(column) if text[:1].isalpha())
        return [*self.wording.far, *(sentence(text[:_LONGEST_REMARK]) for text in dict.fromkeys(cells))]

    def _named(self, *fields: str) -> list[int]:
        """Return the part's columns of these fields that the caller did not name."""
        return sorted(c for name in fields for c in self.part.fields.get(name, []) if not self.columns.senses[c].given)

    def _settings(self, columns: list[int]) -> tuple[Setting, ...]:
        return tuple(Setting(self.columns.key(column), self.columns.senses[column].field, True) for column in columns)

    def _guess(self, columns: list[int]) -> tuple[str, str, tuple[Setting, ...]]:
        settings = self._settings(columns)
        cause = f"nothing says what {self.columns.name(columns[0])} holds"
        return cause, f"it holds the {settings[0].value.replace('_', ' ')}", settings

    def of_columns(self) -> Iterator[Doubt]:
        wording, columns = self.wording, self.columns
        if measures := self._named(*SEPARATIONS):
            plain = f"{columns.name(measures[0])} is the plain value on the unit sphere", self._settings(measures)
            vague = (wording.quoted(each, said) for each in wording.close if (said := each.vague_measure()))
            if cause := next(self._other_measures(), ""):
                yield Doubt(cause, *plain)
            elif cause := next(vague, ""):
                yield Doubt(cause, *plain, lapses="rows match")
            elif measures[0] in columns.nameless:
                yield Doubt(*self._guess(measures), lapses="rows match")
        for points in self._named("points"):
            texts = [(each, True) for each in wording.close] + [(each, False) for each in self.remarks]
            recounts = (wording.quoted(each, said) for each, close in texts if (said := each.other_count(close=close)))
            if cause := next(recounts, ""):
                yield Doubt(cause, f"{columns.name(points)} counts the points", self._settings([points]))
            letter = columns.labels[points]
            if columns.senses[points].guessed and len(letter) == 1 and letter not in wording.counts:
                yield Doubt(*self._guess([points]), lapses="rows match")
        if guessed := [c for c in self._named("generators", "group", "initial_vector") if columns.senses[c].guessed]:
            yield Doubt(*self._guess(guessed), ("refuted",), "rows hold")

    def _other_measures(self) -> Iterator[str]:
        """Yield the words that may give the figures a measure that no field has."""
        wording, others = self.wording, fold(" ".join(self.others))
        if not any(f"half_{name}" in HALVES for name in self.part.fields):
            yield from wording.mentions("half")
        for each in wording.close:
            loose = (word for word in each.loose_measures() if fold(word).rstrip("s") not in others)
            if said := each.other_measure(close=True) or next(loose, ""):
                yield wording.quoted(each, said)
        for kind in sorted({"merit", "bound"} - self.other_kinds):
            if (said := wording.caption.is_about(kind)) and (kind == "bound" or not self.part.unknown):
                yield wording.quoted(wording.caption, said)
        yield from (wording.quoted(each, said) for each in self.remarks if (said := each.other_measure(close=False)))

    def of_codes(self, family: str, *, rows: int, thresholds: bool) -> Iterator[Doubt]:
        """The rows may be of a narrower class than any family, or no group codes at all."""
        wording, fields = self.wording, self.part.fields.keys()
        narrowed = next(
            (
                wording.quoted(each, said)
                for each in wording.close
                if (said := each.narrows(is_caption=each is wording.caption))
            ),
            "",
        )
        if narrowed and not fields & {"radii", "squared_radii", "initial_vector"}:
            yield Doubt(narrowed, "that does not narrow the codes", (Setting("family", family),), ("certified",))
        shown = fields & {"group", "generators"} or wording.says("group", "all", "every", "cyclic", "rotation")
        unknown = f"{quote(wording.unknown[0])} is not a known word" if wording.unknown else ""
        rival = wording.caption.find("rival ", wording.caption.opening)
        if rival and "generators" not in fields and not self.part.sense.whose:
            yield Doubt(wording.quoted(wording.caption, rival), _OTHER_CODES, (), ("refuted",))
        elif not shown and (cause := wording.says("spherical", "rival") or unknown or self._best_known()):
            yield Doubt(cause, _OTHER_CODES, (), ("refuted",), "rows hold" if thresholds else "rows match")
        elif unknown and rows > 1:
            yield Doubt(unknown, _OTHER_CODES, (), ("refuted",), "rows hold")

    def _best_known(self) -> str:
        """The best known codes may be those of anyone, and of any kind."""
        if {"best", "found"} <= kinds_in(self.part.sense.whose):
            return f"a column is named {quote(self.part.sense.whose)}"
        return next((self.wording.quoted(each, said) for each in self.wording.close if (said := each.best_found())), "")

    @cached_property
    def _telling(self) -> set[int]:
        """The columns that were not understood, and in which the rows differ."""
        read = (column for column in self.part.unknown if column not in self.columns.ignored)
        return {c for c in read if len(set(texts := self.columns.texts(c))) > 1 or len(texts) < len(self.columns.data)}

    def of_row(self, row: Claim, asides: dict[int, str]) -> tuple[frozenset[str], Doubt | None]:
        """Return the claims and families that a row's other cells mention, and a doubt that they raise about it."""
        mentioned: set[str] = set()
        doubt = self._of_generators(row)
        for column, text in asides.items():
            is_switch = text in ("0", "1") and column in self._switches
            if column in self.columns.ignored or not (is_switch or re.search(r"[^\W\d_]{2}|[✗✘×]", text)):
                continue
            said = sentence(re.sub(r"(?i)^exact$", "optimum", text[:_LONGEST_REMARK]))
            mentioned |= {*said.claims, *said.families} & {"optimum", "achieved", "cyclic"}
            is_strange = said.has("unknown", "negation", "limiting") and not _NAME_OF_A_SOURCE.search(text)
            qualifies = self.wording.worded and (is_strange or text == "0" or answer(text) in ("no", "open"))
            if column in self._telling and (qualifies or said.has("rival")):
                cause = f"its {self.columns.name(column)} says {quote(text)}"
                setting = Setting(self.columns.key(column), "ignore", True)
                doubt = Doubt(cause, "that does not change its claim", (setting,), ("refuted",))
        return frozenset(mentioned), doubt

    @cached_property
    def _switches(self) -> set[int]:
        return {column for column in self.part.unknown if set(self.columns.texts(column)) == {"0", "1"}}

    def _of_generators(self, row: Claim) -> Doubt | None:
        """Generators that each have order M may be alternatives, and not one set."""
        modulus, generators = row.modulus or row.points, row.generators or ()
        orders = {modulus // math.gcd(modulus, *generator) for generator in generators}
        if self.wording.worded and len(generators) > len(row.group or [row.points]) and orders == {row.points}:
            cause = "each of its generators gives a group of that order by itself"
            return Doubt(cause, "they may be alternatives; give each a row of its own", (), ("refuted",))
        return None

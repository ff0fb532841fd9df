"""The plausible meanings of the codes in some columns: what is stated, what is assumed, and what is in doubt."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from exactcg.tables.decoding import quote
from exactcg.tables.layout.columns import Columns
from exactcg.tables.layout.inferring import REQUIRED
from exactcg.tables.layout.options import Options
from exactcg.tables.layout.parts import Part
from exactcg.tables.layout.wording import Wording
from exactcg.tables.meaning import MODULI, Choice, Doubt, Meaning, Setting
from exactcg.tables.model import Claim, Figure
from exactcg.tables.notation.names import SEPARATIONS
from exactcg.tables.notation.sentences import Sentence, sentence
from exactcg.tables.variants import with_measure
from exactcg.tables.vocabulary import fold, kinds_in

TITLE, COLUMN = "the title", "a column"
_OTHER_MEASURES = {
    "distance": ("squared_distance", "angle_degrees", "angle_radians", "half_distance"),
    "angle_degrees": ("half_angle_degrees",),
    "angle_radians": ("half_angle_radians",),
}
_OF_A_CODE = ("generators", "group", "initial_vector")
_QUALIFYING = ("narrowing", "equal", "threshold")
_MOST_REMARKS = 1000


@dataclass
class Plausible:
    """`claims` are the rows as they were read, with no claim and no family where their own cells give none."""

    table: int
    wording: Wording
    columns: Columns
    part: Part
    options: Options
    claims: list[Claim]
    dimension_from: str = ""
    """The running text that gave the dimension, if nothing else did."""

    def settled(self) -> list[Claim]:
        """Return each row under its likeliest meaning, and with the others."""
        words = " ; ".join(["", *self.wording.titles, *self.wording.notes, ""]) if self.wording.worded else ""
        claim, family = self.claim(), self.family()
        own_figures = bool(words and claim == Choice(("achieved",), TITLE) and not self.thresholds)
        equal: Literal["equal"] | None = "equal" if self.wording.caption.equal_radii else None
        common = Meaning(self.table, words, claim, family, self.measure, self.radii(), self.modulus())
        common = replace(common, doubts=tuple(self.doubts()), thresholds=self.thresholds, own_figures=own_figures)
        meanings = {
            (own_claim, own_family): replace(
                common,
                claim=Choice((self._marked(own_claim),), COLUMN) if own_claim else claim,
                family=Choice((own_family,), COLUMN) if own_family else family,
            )
            for own_claim, own_family in {(row.claim, row.family) for row in self.claims}
        }
        rows = []
        for row in self.claims:
            meaning = meanings[row.claim, row.family]
            row = replace(
                row,
                claim=meaning.claim.values[0],
                family=meaning.family.values[0],
                meaning=meaning,
                radii=row.radii or equal,
            )
            if self.measure and self.part.lead is not None:
                row = with_measure(row, self.columns.senses[self.part.lead].field, self.measure.values[0]) or row
            rows.append(row)
        return rows

    def _marked(self, claim: str) -> str:
        """A count at a chosen distance that is marked as optimal is the largest."""
        return "largest" if claim == "optimum" and self.thresholds and "optimal" in self.part.fields else claim

    @cached_property
    def understood(self) -> bool:
        return not self.wording.unknown

    @cached_property
    def others(self) -> list[str]:
        """The names of the table's other columns. A word of the caption may speak of one of those."""
        own = {column for name in SEPARATIONS for column in self.part.fields.get(name, [])}
        return [name for column, name in self.columns.labels.items() if column not in own]

    @cached_property
    def other_kinds(self) -> set[str]:
        return {kind for name in self.others for kind in kinds_in(name)}

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure for row in self.claims for figure in list(row.measures.values())[:1]]

    @cached_property
    def is_actual(self) -> bool:
        """Whether these are the codes' own distances, beside a column of those that were asked for."""
        return self.part.sense.whose != REQUIRED and any(
            each.whose == REQUIRED for each in self.columns.senses.values()
        )

    @cached_property
    def thresholds(self) -> bool:
        """Whether the distances are the question: short figures that stand before the counts, or that are called so."""
        leads = self.part.lead is not None and self.part.lead < min(self.part.fields["points"])
        short = all(_is_short(figure) or _is_round(figure) for figure in self.figures) and any(
            map(_is_decimal, self.figures)
        )
        is_asked = self.wording.worded or self.part.sense.claim == "largest"
        return is_asked and short and not self.is_actual and (leads or bool(self.wording.says("threshold")))

    @cached_property
    def mentioned_claims(self) -> set[str]:
        found = {claim for each in self.wording.close for claim in each.claims}
        lead = self.columns.labels.get(self.part.lead if self.part.lead is not None else -1, "")
        return found | ({"optimum"} if "optimum" in kinds_in(lead) or "opt" in lead else set())

    @cached_property
    def is_modest(self) -> bool:
        """Whether given codes are offered as examples, and no word near the table says that they are the best."""
        close, far = self.wording.close, self.wording.far
        boasts = any(each.has("best", "most") for each in close) or any(
            each.claims.keys() - {"achieved"} for each in far
        )
        given = all(row.generators for row in self.claims) and not (self.options.claim or self.mentioned_claims)
        return given and self.understood and bool(self.wording.caption.has("modest", "found", "reached")) and not boasts

    def claim(self) -> Choice:
        wording, sense, mentioned = self.wording, self.part.sense, self.mentioned_claims
        if self.is_actual and self.options.claim in (None, "largest"):
            return Choice(("optimum", "achieved"))
        if self.options.claim:
            return Choice((self.options.claim,), self.options.source("claim"))
        if sense.claim and ((self.part.private and sense.whose) or not wording.worded or mentioned == {sense.claim}):
            claim = "largest" if self.thresholds and sense.claim == "optimum" else sense.claim
            return Choice((claim,), COLUMN)
        if not wording.worded:
            return Choice(("optimum",))
        if self.is_modest:
            return Choice(("achieved",), TITLE)
        named = {claim for claim, stated in wording.caption.claims.items() if stated}
        if sense.claim in ("achieved", "largest"):
            named, mentioned = named | {sense.claim}, mentioned | {sense.claim}
        if "largest" in named:  # That the largest code is called optimal adds nothing.
            mentioned = mentioned - {"optimum"}
        is_stated = self.understood and len(mentioned) == 1 and mentioned <= named
        if is_stated and mentioned == {"largest"}:
            return Choice(("largest",), TITLE, () if self.thresholds else ("optimum",))
        nearby = {claim for each in wording.far for claim in each.claims}
        # What an exhaustive search has found is an optimum.
        if is_stated and mentioned == {"achieved"} and (wording.says("achieved") or nearby != {"optimum"}):
            return Choice(("achieved",), TITLE)
        if self.thresholds:
            return Choice(("largest", "achieved"))
        is_round = all(map(_is_round, self.figures)) and any(map(_is_decimal, self.figures))
        largest = ("largest",) * ("largest" in mentioned or bool(wording.says("threshold")) or is_round)
        if is_stated and mentioned == {"optimum"} and not (self._lists_rivals() or wording.says(*_QUALIFYING)):
            return Choice(("optimum",), TITLE)
        return Choice(("optimum", "achieved", *largest))

    def _lists_rivals(self) -> bool:
        """Two distances for one size are not both optima: each may be the best for its own group."""
        sizes: dict[tuple[int, int, str], set[str]] = {}
        for row in self.claims:
            sizes.setdefault((row.points, row.dim, row.family), set()).update(f.text for f in row.measures.values())
        return any(len(figures) > max(len(row.measures) for row in self.claims[:1]) for figures in sizes.values())

    def family(self) -> Choice:
        wording, even = self.wording, all(row.dim % 2 == 0 for row in self.claims)
        if self.part.sense.family:
            return Choice((self.part.sense.family,), COLUMN, ("rotation",) * (self.part.sense.family == "all" and even))
        if self.options.family:
            return Choice((self.options.family,), self.options.source("family"))
        if not wording.worded:
            return Choice(("all",))
        taken = {sense.family for sense in self.columns.senses.values()} - {"all"}
        mentioned = {family for each in wording.close for family in each.families} - taken
        named = {family for family, stated in wording.caption.families.items() if stated} - taken
        is_stated = self.understood and len(mentioned) == 1 and mentioned == named
        if is_stated and (named == {"cyclic"} or (named == {"rotation"} and even)):
            return Choice((min(named),), TITLE)
        if mentioned == named == {"cyclic"} and wording.keeps_to_opening():
            return Choice(("cyclic",), "", ("all",))
        noncyclic = any(
            row.noncyclic or len(row.generators or ()) > 1 or math.lcm(*row.group or (row.points,)) != row.points
            for row in self.claims
        )
        hinted = not self.understood or any(each.has("cyclic") for each in wording.far)
        ruled_out = noncyclic or "all" in mentioned or "cyclic" in taken or bool(wording.says("noncyclic"))
        cyclic = ("cyclic" in mentioned and ("cyclic" in named or not noncyclic)) or (hinted and not ruled_out)
        values = ["all", *["cyclic"] * cyclic, *["rotation"] * ("rotation" in mentioned and even)]
        fallbacks = ["cyclic"] * (not ruled_out) + ["rotation"] * even
        return Choice(
            tuple(sorted(values, key=lambda family: family not in named or family == "all")),
            TITLE * (is_stated and values == ["all"]),
            tuple(family for family in fallbacks if family not in values),
        )

    @cached_property
    def remarks(self) -> list[Sentence]:
        """Running text, and the words in columns that were not understood."""
        cells = (text for column in self.part.unknown for text in self.columns.texts(column) if text[:1].isalpha())
        return [*self.wording.far, *(sentence(text[:_MOST_REMARKS]) for text in dict.fromkeys(cells))]

    @cached_property
    def measure(self) -> Choice | None:
        if (column := self.part.lead) is None:
            return None
        sense, names = self.columns.senses[column], (self.columns.key(column),)
        if sense.given or sense.halved:
            source = self.options.source("column") if sense.given else COLUMN
            return Choice(("half_" * sense.halved + sense.field,), source, (), names)
        named: dict[str, bool] = {}
        for kind, field in self._measures_for(column):
            if field in self.part.fields or (kind == "squared" and self.columns.holding("squared_distance")):
                continue
            if any(each.names_measure(kind) for each in self.wording.close):
                named[field] = kind != "half"  # A half may be that of something else.
            elif any(each.says_outright(kind) or each.kinds == f"{kind} " for each in self.remarks) or (
                kind not in self.other_kinds and any(each.mentions_measure(kind) for each in self.wording.close)
            ):
                named.setdefault(field, False)
        if list(named.values()) == [True] and self.understood:
            return Choice(tuple(named), TITLE, (), names)
        fallbacks = [field for field in _OTHER_MEASURES.get(sense.field, ()) if field not in named]
        is_stated = not named and self.understood and not sense.guessed
        return Choice((sense.field, *named), COLUMN * is_stated, tuple(fallbacks) * self.wording.worded, names)

    def _measures_for(self, column: int) -> list[tuple[str, str]]:
        """Return each kind of word that names another measure than the column's, with its field."""
        field = self.columns.senses[column].field
        half = [("half", f"half_{field}")] * (field in _OTHER_MEASURES)
        if field != "distance":
            return half
        angle = self.wording.angle_unit(self.columns, column) or "angle_radians"
        angles = [] if self.columns.holding("angle_degrees", "angle_radians") else ["arc", "degrees", "radians"]
        return [("squared", "squared_distance"), ("cosine", "cosine"), *((kind, angle) for kind in angles), *half]

    def radii(self) -> Choice | None:
        if not (columns := self.part.fields.get("radii")) or self.columns.senses[columns[0]].given:
            return None
        names, said = tuple(map(self.columns.key, columns)), [each.squares_radii() for each in self.wording.close]
        if any(said):
            return Choice(("radii", "squared_radii"), "", (), names)
        return Choice(("radii",), COLUMN, ("squared_radii",) * self.wording.worded, names)

    def modulus(self) -> Choice | None:
        if "generators" not in self.part.fields:
            return None
        if "modulus" in self.part.fields:
            return Choice(("as printed",), COLUMN)
        if self.options.modulus:
            return Choice((self.options.modulus,), self.options.source("modulus"))
        return Choice(MODULI[:1], "", MODULI[1:] * self.wording.worded)

    def doubts(self) -> Iterator[Doubt]:
        wording, columns = self.wording, self.columns
        measures = [c for name in SEPARATIONS for c in self.part.fields.get(name, []) if not columns.senses[c].given]
        plain = tuple(Setting(columns.key(c), columns.senses[c].field, True) for c in sorted(measures))
        if measures:
            denial = f"{columns.name(min(measures))} is the plain value on the unit sphere"
            if cause := next(self._other_measures(), ""):
                yield Doubt(cause, denial, plain)
            elif cause := next(self._vague_measures(measures), ""):
                yield Doubt(cause, denial, plain, lapses="rows match")
        if not columns.senses[points := self.part.fields["points"][0]].given:
            texts = [(each, True) for each in wording.close] + [(each, False) for each in self.remarks]
            for each, said in ((each, each.other_count(close=close)) for each, close in texts):
                if said:
                    setting = Setting(columns.key(points), "points", True)
                    yield Doubt(wording.quoted(each, said), f"{columns.name(points)} counts the points", (setting,))
                    break
            if (
                columns.senses[points].guessed
                and columns.labels[points] not in wording.counts
                and not columns.labels[points][1:]
            ):
                cause, setting = (
                    f"nothing says what {columns.name(points)} holds",
                    Setting(columns.key(points), "points", True),
                )
                yield Doubt(cause, "it counts the points", (setting,), lapses="rows match")
        if self.dimension_from and self.claims:
            setting = Setting("dim", str(self.claims[0].dim))
            cause = f"only {self.dimension_from} gives the dimension"
            yield Doubt(cause, f"the dimension is {setting.value}", (setting,), lapses="rows match")
        if guessed := [c for name in _OF_A_CODE for c in self.part.fields.get(name, []) if columns.senses[c].guessed]:
            settings = tuple(Setting(columns.key(c), columns.senses[c].field, True) for c in guessed)
            cause = f"nothing says what {columns.name(guessed[0])} holds"
            yield Doubt(
                cause, f"it holds the {settings[0].value.replace('_', ' ')}", settings, ("refuted",), "rows hold"
            )
        if not (self.options.family or "family" in self.part.fields or self.part.sense.family):
            yield from self._other_codes()

    def _vague_measures(self, measures: list[int]) -> Iterator[str]:
        yield from (self.wording.quoted(each, said) for each in self.wording.close if (said := each.vague_measure()))
        yield from (f"nothing says what {self.columns.name(c)} holds" for c in measures if c in self.columns.nameless)

    def _other_measures(self) -> Iterator[str]:
        """Yield the words that may give the figures a measure that no field has."""
        wording, others = self.wording, fold(" ".join(self.others))
        if not any(self.columns.senses[column].field in _OTHER_MEASURES for column in self.columns.measures):
            yield from wording.mentions("half")
        for each in wording.close:
            loose = (word for word in each.loose_measures() if fold(word).rstrip("s") not in others)
            if said := each.other_measure(close=True) or next(loose, ""):
                yield wording.quoted(each, said)
        for kind in {"merit", "bound"} - self.other_kinds:
            if (said := wording.caption.is_about(kind)) and not self.part.unknown:
                yield wording.quoted(wording.caption, said)
        yield from (wording.quoted(each, said) for each in self.remarks if (said := each.other_measure(close=False)))

    def _other_codes(self) -> Iterator[Doubt]:
        """The rows may be of a narrower class than any family, or no group codes at all."""
        wording = self.wording
        settings: tuple[Setting, ...] = (Setting("family", self.family().values[0]),)
        narrowed = next((wording.quoted(each, said) for each in wording.close if (said := each.narrows())), "")
        if narrowed and not self.part.fields.keys() & {"radii", "squared_radii", "initial_vector"}:
            yield Doubt(narrowed, "that does not narrow the codes", settings, ("certified",))
        shown = self.part.fields.keys() & {"group", "generators"} or wording.says("group", "all", "cyclic", "rotation")
        unknown = f"{quote(wording.unknown[0])} is not a known word" if wording.unknown else ""
        denial, settings = "they are group codes all the same, name their family with --family", ()
        rival = wording.caption.find("rival ", wording.caption.opening)
        if rival and "generators" not in self.part.fields and not self.part.sense.whose:
            yield Doubt(wording.quoted(wording.caption, rival), denial, settings, ("refuted",))
        elif not shown and (cause := wording.says("spherical", "rival") or unknown or self._best_known()):
            yield Doubt(cause, denial, settings, ("refuted",), "rows hold" if self.thresholds else "rows match")
        elif unknown and self.claims[1:]:
            yield Doubt(unknown, denial, settings, ("refuted",), "rows hold")

    def _best_known(self) -> str:
        """The best known codes may be those of anyone, and of any kind."""
        if {"best", "found"} <= kinds_in(self.part.sense.whose):
            return f"a column is named {quote(self.part.sense.whose)}"
        return self.wording.says("found") if "achieved" in self.mentioned_claims else ""


def _is_decimal(figure: Figure) -> bool:
    return figure.unit is not None


def _is_short(figure: Figure) -> bool:
    """Whether a figure is exact, or has no more than two digits before its trailing zeros."""
    return not _is_decimal(figure) or len(figure.text.partition("e")[0].replace(".", "").strip("0")) <= 2


def _is_round(figure: Figure) -> bool:
    """Whether a figure is exact, or is one that somebody would choose, such as 0.5, 0.25, 0.02 or 60."""
    if not isinstance(figure.value, Fraction) or figure.unit is None:
        return True
    step = 5 if figure.value > 4 else Fraction(1, 20)
    digits = figure.text.partition("e")[0].replace(".", "").lstrip("0")
    return len(digits) <= 3 and (len(digits.rstrip("0")) == 1 or (figure.value / step).denominator == 1)

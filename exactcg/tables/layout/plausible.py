"""The plausible meanings of the codes in some columns: what is stated, what is assumed, and what is in doubt."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from ...checker.arithmetic.locks import cached_property
from ..meaning import MODULI, Choice, Doubt, Meaning, Setting
from ..model import Claim, Figure
from ..variants import with_measure
from ..vocabulary import kinds_in
from .columns import Columns
from .doubts import Doubts
from .inferring import REQUIRED
from .options import Options
from .parts import Part
from .wording import Wording

TITLE, COLUMN = "the title", "a column"
_OTHER_MEASURES = {
    "distance": ("squared_distance", "angle_degrees", "angle_radians", "half_distance"),
    "angle_degrees": ("half_angle_degrees",),
    "angle_radians": ("half_angle_radians",),
}
_QUALIFYING = ("narrowing", "equal", "threshold")


@dataclass
class Plausible:
    """`claims` are the rows as they were read, with no claim and no family where their own cells give none."""

    table: int
    wording: Wording
    columns: Columns
    part: Part
    options: Options
    claims: list[Claim]
    asides: list[dict[int, str]]
    """For each row, what it prints in the columns that were not understood."""
    dimension_from: str = ""
    """The running text that gave the dimension, if nothing else did."""

    def settled(self) -> list[Claim]:
        """Return each row under its likeliest meaning, and with the others."""
        words = self.wording.whole
        claim, family = self.claim(), self.family()
        common = Meaning(self.table, words, claim, family, self.measure, self.radii(), self.modulus())
        own_figures = bool(words and claim == Choice(("achieved",), TITLE) and not self.thresholds)
        common = replace(
            common,
            doubts=tuple(self._doubts(family)),
            thresholds=self.thresholds,
            own_figures=own_figures,
            sure_places=self._sure_places(),
        )
        equal: Literal["equal"] | None = "equal" if self.wording.caption.equal_radii else None
        meanings: dict[object, Meaning] = {}
        rows = []
        for row, asides in zip(self.claims, self.asides, strict=True):
            key = row.claim, row.family, *self.doubts.of_row(row, asides)
            meaning = meanings.get(key) or meanings.setdefault(key, self._for_row(common, *key))
            likeliest = meaning.claim.values[0], meaning.family.values[0]
            row = replace(row, claim=likeliest[0], family=likeliest[1], meaning=meaning, radii=row.radii or equal)
            if self.measure and self.part.lead is not None:
                row = with_measure(row, self.columns.senses[self.part.lead].field, self.measure.values[0]) or row
            rows.append(row)
        return rows

    def _for_row(
        self, common: Meaning, claim: str, family: str, mentioned: frozenset[str], doubt: Doubt | None
    ) -> Meaning:
        """Return the meaning of a row with these cells for its claim and family, and these words in its other cells."""

        def widened(choice: Choice, more: set[str], given: object) -> Choice:
            added = sorted((mentioned & more) - set(choice.values))
            return Choice((*choice.values, *added), "", choice.fallbacks) if added and not given else choice

        claims = {"achieved"} if self.thresholds else {"achieved", "optimum"}
        return replace(
            common,
            claim=Choice((self._marked(claim),), COLUMN)
            if claim
            else widened(common.claim, claims, self.options.claim),
            family=Choice((family,), COLUMN) if family else widened(common.family, {"cyclic"}, self.options.family),
            doubts=(*common.doubts, doubt) if doubt else common.doubts,
        )

    @cached_property
    def doubts(self) -> Doubts:
        return Doubts(self.wording, self.columns, self.part)

    def _doubts(self, family: Choice) -> Iterator[Doubt]:
        yield from self.doubts.of_columns()
        if self.dimension_from and self.claims:
            setting, cause = Setting("dim", str(self.claims[0].dim)), f"only {self.dimension_from} gives the dimension"
            yield Doubt(cause, f"the dimension is {setting.value}", (setting,), lapses="rows match")
        if not (self.options.family or "family" in self.part.fields or self.part.sense.family):
            yield from self.doubts.of_codes(family.values[0], rows=len(self.claims), thresholds=self.thresholds)

    def _sure_places(self) -> int | None:
        """Return the places that a stated tolerance leaves, or those before the zeros with which every figure ends."""
        padded = [re.fullmatch(r"\d+\.(\d*?)00+", figure.text) for figure in self.figures]
        places = max((len(match[1]) for match in padded if match), default=0)
        return self.wording.sure_places or (places if all(padded) and len(padded) > 1 and places > 1 else None)

    def _marked(self, claim: str) -> str:
        """A count at a chosen distance that is marked as optimal is the largest."""
        return "largest" if claim == "optimum" and self.thresholds and "optimal" in self.part.fields else claim

    @cached_property
    def understood(self) -> bool:
        return not self.wording.unknown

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
    def leads_with_optimum(self) -> bool:
        """Whether the column of distances is named as "optimal distance" or d_opt is."""
        name = self.columns.labels.get(-1 if self.part.lead is None else self.part.lead, "")
        return "optimum" in kinds_in(name) or name.endswith("_opt")

    @cached_property
    def mentioned_claims(self) -> set[str]:
        return {claim for each in self.wording.close for claim in each.claims} | {
            *["optimum"] * self.leads_with_optimum
        }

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
        if self.leads_with_optimum and "generators" not in self.part.fields:  # Else it may be each group's own best.
            named |= {"optimum"}
        if "largest" in named:  # That the largest code is called optimal adds nothing.
            mentioned = mentioned - {"optimum"}
        is_stated = self.understood and len(mentioned) == 1 and mentioned <= named
        nearby = {claim for each in wording.far for claim in each.claims}
        is_hedged = any(each.hedges() for each in wording.far)
        if is_stated and mentioned == {"largest"}:
            return Choice(("largest",), TITLE, ("optimum",) * (not self.thresholds) + ("achieved",) * is_hedged)
        # What an exhaustive search has found is an optimum.
        if is_stated and mentioned == {"achieved"} and (wording.says("achieved") or nearby != {"optimum"}):
            return Choice(("achieved",), TITLE)
        if self.thresholds:
            return Choice(("largest", "achieved"))
        is_round = all(map(_is_round, self.figures)) and any(map(_is_decimal, self.figures))
        largest = ("largest",) * ("largest" in mentioned or bool(wording.says("threshold")) or is_round)
        if is_stated and mentioned == {"optimum"} and not (self._lists_rivals() or wording.says(*_QUALIFYING)):
            # One figure that is too small is an error, but several may be what the other words describe.
            return Choice(
                ("optimum",), TITLE, ("achieved",) * (is_hedged or wording.is_elaborate), misses=2 - is_hedged
            )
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
        if mentioned == named == {"cyclic"} and wording.keeps_to_opening:
            return Choice(("cyclic",), "", ("all",))
        noncyclic = any(
            row.noncyclic or len(row.generators or ()) > 1 or math.lcm(*row.group or (row.points,)) != row.points
            for row in self.claims
        )
        hinted = not self.understood or any(each.has("cyclic") for each in wording.far)
        ruled_out = noncyclic or "all" in mentioned or "cyclic" in taken or bool(wording.says("noncyclic"))
        cyclic = ("cyclic" in mentioned and ("cyclic" in named or not noncyclic)) or (hinted and not ruled_out)
        values = ["all", *["cyclic"] * cyclic, *["rotation"] * ("rotation" in mentioned and even)]
        may_narrow = (hinted or wording.is_elaborate) and not noncyclic and "cyclic" not in taken
        fallbacks = ["cyclic"] * (may_narrow or not ruled_out) + ["rotation"] * even
        return Choice(
            tuple(sorted(values, key=lambda family: family not in named or family == "all")),
            TITLE * (is_stated and values == ["all"]),
            tuple(family for family in fallbacks if family not in values),
        )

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
            elif any(each.says_outright(kind) or each.kinds == f"{kind} " for each in self.doubts.remarks) or (
                kind not in self.doubts.other_kinds and any(each.mentions_measure(kind) for each in self.wording.close)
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
        if not any(row.generators for row in self.claims):
            return None
        if "modulus" in self.part.fields:
            return Choice(("as printed",), COLUMN)
        if self.options.modulus:
            return Choice((self.options.modulus,), self.options.source("modulus"))
        return Choice(MODULI[:1], "", MODULI[1:] * self.wording.worded)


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

"""The words around one table, and what they say of its columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...checker.arithmetic.locks import cached_property
from ...checker.errors import InputError
from ..decoding import quote
from ..notation import captions
from ..notation.names import DIMENSIONS, cites
from ..notation.sentences import Sentence, sentence
from ..vocabulary import fold, kinds_in
from .columns import Columns

_BARE = {"label", "number", "one", "dimension", "comma", "stop", "filler"}
"""The kinds of word in a title that only numbers the table, or gives its dimension."""
_A_NAME = _BARE | {"unknown", "plain", "code", "aside", "modest", "values"}
_TOLERANCE = re.compile(
    r"(?:accura|toleran|precis|genau|error|within|±)[^.;\d]{0,20}(?:0[.,](0{1,20})[1-9]|(?:10\^\(?|1e)-([1-9]\d?))"
)
_MOST_NEARBY = 2000


@dataclass
class Wording:
    """The texts of one table, as plain words. Only the caption and the notes can state a part of its meaning."""

    titles: list[str]
    notes: list[str]
    nearby: list[str] = field(default_factory=list)
    """Running text beside the table."""
    prose: bool = False
    """Whether the table stands in a document, and not in a file of data."""

    @cached_property
    def _titles(self) -> list[Sentence]:
        """The titles with something to say. In a file of data, a word or two is only the name of a sheet or a list."""
        found = [(each, {term.kind for term in each.terms}) for each in map(sentence, self.titles)]
        return [each for each, kinds in found if not kinds <= (_BARE if self.prose or each.terms[2:] else _A_NAME)]

    @cached_property
    def caption(self) -> Sentence:
        return self._titles[0] if self._titles else sentence("")

    @cached_property
    def close(self) -> list[Sentence]:
        """The caption and the notes."""
        return [*self._titles[:1], *map(sentence, self.notes)]

    @cached_property
    def far(self) -> list[Sentence]:
        """The headings and the running text."""
        return [*self._titles[1:], *(sentence(text[:_MOST_NEARBY]) for text in self.nearby)]

    @cached_property
    def worded(self) -> bool:
        """Whether anything is written about the table. One with no words keeps the plain defaults."""
        texts = [*self.titles, *self.nearby] if self.prose else []
        if self._titles or any(each.has("cyclic") or "achieved" in each.claims for each in self.far):
            return True
        return any(re.search(r"[^\W\d]", text) for text in [*self.notes, *texts])

    @cached_property
    def whole(self) -> str:
        """The titles and the notes as one text, which is empty just if the table has no words."""
        return " ; ".join(["", *self.titles, *self.notes, ""]) * self.worded

    @cached_property
    def unknown(self) -> list[str]:
        """The words of the caption and the notes that are not known."""
        return list(dict.fromkeys(word for each in self.close for word in each.all("unknown |negation ")))

    @cached_property
    def is_elaborate(self) -> bool:
        """Whether the caption says more than what the codes are, or a vector is given. That, too, may narrow them."""
        is_wordy = any(re.match(r"(?!dimens)[^\W\d]{5}", word) for word in self.caption.all("plain |aside "))
        return is_wordy or any(each.find("number comma number |one comma ") for each in self.close)

    @cached_property
    def sure_places(self) -> int | None:
        """The number of places to which the words say that the figures are accurate, if they give a tolerance."""
        found = (_TOLERANCE.search(fold(each.text)) for each in self.close)
        return next((int(match[2]) if match[2] else len(match[1]) + 1 for match in found if match), None)

    @cached_property
    def keeps_to_opening(self) -> bool:
        """Whether nothing after the caption's opening, nor any unknown word before its end, can widen what it names.

        An unknown word may narrow a family. To widen it, a sentence must speak of groups, of others or of the best.
        """
        rest = "".join(each.kinds for each in self.close).removeprefix(self.caption.opening)
        before = self.caption.opening.partition("cyclic ")[0]
        return "unknown " not in before and not re.search(
            r"\b(?:group|contrast|limiting|negation|best|most|optimum|exhaustive|every) ", rest
        )

    def quoted(self, text: Sentence, said: str) -> str:
        kind = "title" if text.text in self.titles else "note" if text.text in self.notes else "text"
        return f"the {kind} {quote(text.text)} says {quote(said)}"

    def mentions(self, *kinds: str) -> Iterator[str]:
        """Yield a phrase that quotes each word of these kinds in the caption and the notes."""
        return (self.quoted(each, said) for each in self.close if (said := each.has(*kinds)))

    def says(self, *kinds: str) -> str:
        return next(self.mentions(*kinds), "")

    def letters(self, pattern: str, *, anywhere: bool = False) -> set[str]:
        """Return the symbols in those phrases of the caption and the notes that match a pattern of kinds."""
        phrases = (phrase for each in self.close + self.far * anywhere for phrase in each.all(pattern))
        return {word for phrase in phrases for word in phrase.split() if re.fullmatch(r"[^\W\d]|\\\w+|delta|rho", word)}

    @cached_property
    def counts(self) -> set[str]:
        """The letters that may stand for the number of points: as in "N codewords", or N beside a stated dimension."""
        letters = self.letters("plain count |count plain ") - {"a", "o", "e", "y"}
        return letters | (
            {"N"} if self.worded and any(captions.dimensions(title).named for title in self.titles) else set()
        )

    @cached_property
    def dim(self) -> int | None:
        """The one dimension that the titles name, if there is one."""
        named = {dim for title in self.titles for dim in captions.dimensions(title).named}
        return min(named) if len(named) == 1 else None

    @cached_property
    def after_one(self) -> list[str]:
        """The letters of a generator that the words write as (1, k) or (1, a, b)."""
        found = (re.search(r"\( ?1((?:, ?[a-z](?:_\(?\d\)?)?)+) ?\)", each.text) for each in self.close + self.far)
        return next((re.sub(r"[ ()]", "", match[1]).split(",")[1:] for match in found if match), [])

    @cached_property
    def measure(self) -> str | None:
        """The measure in a column that is named only for whose figures it holds, if the words leave one likely."""
        named = {kind for kind in ("distance", "squared", "arc", "cosine") if self.caption.has(kind)}
        if self.caption.has("d") or not (
            named or self.unknown or self.caption.has("aside", "merit", "bound", "half", "other")
        ):
            named.add("distance")
        fields = {"squared": "squared_distance", "arc": "angle", "cosine": "cosine", "distance": "distance"}
        return next((field for kind, field in fields.items() if kind in named and self.caption.terms), None)

    def settle_columns(self, columns: Columns) -> None:
        """Complete the senses that the header leaves open."""
        self._dimension_letters(columns)
        for column in columns.holding("angle"):
            columns.take(column, self.angle_unit(columns, column) or self._refuse_angle(columns, column))
        for column in columns.holding("squared_distance", "squared_radii", given=False):
            if "2" in self.raised_marks() and "^2" in columns.labels[column] and not self.says("squared"):
                flag = columns.flag(column, columns.senses[column].field.removeprefix("squared_"))
                raise InputError(f"the 2 in {columns.name(column)} may be a power; if it marks note 2, give {flag}")

    def raised_marks(self) -> set[str]:
        """Return the numbers of the notes, which in a cell look like powers."""
        return {mark for note in self.notes for mark in re.findall(r"(?:^|[ .;])\^\(?(\d+)", note)}

    def _dimension_letters(self, columns: Columns) -> None:
        """A title such as "codes on S^n" says what the column n holds."""
        for title in self.titles:
            for letter, formula in captions.dimensions(title).formulas.items():
                named = [c for c, name in columns.labels.items() if name == letter and c not in columns.ignored]
                for column in (c for c in named if c not in columns.senses or not columns.senses[c].given):
                    held = next((name for name, known in DIMENSIONS.items() if known == formula), None)
                    if held is None:
                        cause = f"by the title {quote(title)}, {columns.name(column)} is not the dimension itself"
                        raise InputError(f"{cause}; give {columns.flag(column, 'ignore')} and the dimension")
                    if columns.whole(column) and set(columns.holding(*DIMENSIONS)) <= set(named):
                        columns.take(column, held)

    def angle_unit(self, columns: Columns, column: int) -> str | None:
        """Return the field of a column of angles, if the words or the figures give its unit."""
        texts = columns.texts(column)
        degrees, radians = self.says("degrees") or any("°" in text for text in texts), self.says("radians")
        if bool(degrees) != bool(radians):
            return "angle_degrees" if degrees else "angle_radians"
        # No angle between two points is 4 radians, and a multiple of pi has its own unit.
        return "angle_degrees" if not degrees and (_large(texts) or all("pi" in text for text in texts)) else None

    def _refuse_angle(self, columns: Columns, column: int) -> str:
        unit = "degrees" if _large(columns.texts(column)) else "radians"
        cause = f"nothing says whether {columns.name(column)} is in degrees or radians"
        raise InputError(f"{cause}; if in {unit}, give {columns.flag(column, f'angle_{unit}')}")

    def other_bound(self, columns: Columns, column: int) -> tuple[str, bool]:
        """Return the flags that settle which bound a column holds, and whether nothing suggests any one bound.

        There are no flags where the table states the known formula, as the plain form's `bound` does.
        """
        name, another = columns.labels.get(column, ""), self.says("named_bound")
        is_plain = name == "bound" and not another and (not self.worded or "points" in columns.labels.values())
        if columns.senses[column].given or (is_plain and (columns.holding("distance") or not columns.measures)):
            return "", False
        formula, other = columns.flag(column, "bound"), columns.flag(column, "ignore")
        named = any(map(cites, columns.stacks[column])) or kinds_in(name) - {"bound", "distance", "d", "least", "upper"}
        described = any(each.find("(?:unknown|plain) bound |bound (?:filler |upper )*plain ") for each in self.close)
        return (
            f"if it is meant to be that one, give {formula}, and otherwise {other}",
            not (named or another or described),
        )


def _large(texts: list[str]) -> bool:
    return any(int(match[0]) > 3 for text in texts if (match := re.match(r"\d{1,9}(?![\d*p])", text)))

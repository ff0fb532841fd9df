"""How the words around a table change what its columns and rows claim. Where they leave a doubt, it is a refusal."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from exactcg.checker.errors import InputError
from exactcg.tables.decoding import quote
from exactcg.tables.layout.columns import Columns
from exactcg.tables.layout.options import Options
from exactcg.tables.notation import captions, definitions
from exactcg.tables.notation.names import DIMENSIONS, SEPARATIONS, cites


@dataclass
class Wording:
    """The titles and the notes of one table, as plain words."""

    titles: list[str]
    notes: list[str]
    nearby: list[str] = field(default_factory=list)
    """Running text beside the table, in which only an outright statement counts."""
    taken: list[str] = field(default_factory=list)
    """What was concluded from them."""

    def find(self, pattern: re.Pattern[str], without: re.Pattern[str] | None = None) -> str:
        """Return a phrase that quotes the first match, or nothing."""
        for kind, texts in (("the title", self.titles), ("the note", self.notes)):
            for text in texts:
                if match := _search(pattern, without, text):
                    return f"{kind} {quote(text)} says {quote(match[0])}"
        return ""

    def settle_columns(self, columns: Columns) -> None:
        """Complete the meanings that the header leaves open, and refuse those that the words put in doubt."""
        self._letters(columns)
        for column in columns.holding("angle"):
            columns.take(column, self._angle_unit(columns, column))
        if not columns.holding("squared_radii") and (said := self.find(captions.SQUARED_RADII)):
            _refuse(columns, columns.holding("radii", given=False), said, "squared_radii")
        distances = columns.holding("distance", given=False)
        if not columns.holding("squared_distance"):
            _refuse(columns, distances, self.find(captions.SQUARED, captions.SQUARED_RADII), "squared_distance")
        if distances and not columns.holding("angle_degrees", "angle_radians"):
            _refuse(columns, distances, self.find(captions.ANGULAR), self._likely_unit(columns, distances[0]))
        if not columns.holding("cosine"):
            _refuse(columns, distances, self.find(re.compile(r"\bcosines?\b|inner products?", re.I)), "cosine")
        self._refuse_other_meanings(columns)
        for column in columns.holding("squared_distance", "squared_radii", given=False):
            if "2" in self.raised_marks() and "^2" in columns.labels[column] and not self.find(captions.SQUARED):
                flag = columns.flag(column, columns.senses[column].field.removeprefix("squared_"))
                raise InputError(f"the 2 in {columns.name(column)} may be a power; if it marks note 2, give {flag}")

    def _refuse_other_meanings(self, columns: Columns) -> None:
        remarks = (text for column in columns.filled if column not in columns.senses for text in columns.texts(column))
        beside = [*self.nearby, *dict.fromkeys(text for text in remarks if text[:1].isalpha())]
        texts = [("the title", self.titles), ("the note", self.notes), ("the text", beside)]
        others = " ".join(
            name
            for column, name in columns.labels.items()
            if column not in columns.senses or columns.senses[column].field == "bound"
        )
        has_square = bool(columns.holding("squared_distance"))
        has_angle = bool(columns.holding("angle_degrees", "angle_radians", "cosine"))
        for fields, meaning in ((SEPARATIONS, "plain value on the unit sphere"), (["points"], "number of points")):
            doubted = columns.holding(*fields, given=False)
            for symbol, column in {_symbol(columns.labels[column]): column for column in doubted}.items():
                measure = definitions.Measure(symbol, has_square, has_angle, others)
                for kind, text in ((kind, text) for kind, group in texts for text in group):
                    if said := _doubt(text, measure, counts="points" in fields, close=kind != "the text"):
                        flags = " ".join(columns.flag(each, columns.senses[each].field) for each in doubted)
                        cause = f"{kind} {quote(text)} says {quote(said)}, so {columns.name(column)}"
                        raise InputError(f"{cause} may not be the {meaning}; only if it is, give {flags}")

    def raised_marks(self) -> set[str]:
        """Return the numbers of the notes, which in a cell look like powers."""
        return {mark for note in self.notes for mark in _marks(note)}

    def _letters(self, columns: Columns) -> None:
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

    def _likely_unit(self, columns: Columns, column: int) -> str:
        wholes = [int(match[0]) for text in columns.texts(column) if (match := re.match(r"\d{1,9}(?![\d*p])", text))]
        return "angle_degrees" if max(wholes, default=0) > 3 else "angle_radians"

    def _angle_unit(self, columns: Columns, column: int) -> str:
        degrees = self.find(re.compile(r"\bdeg(?:rees)?\b", re.I)) or any("°" in t for t in columns.texts(column))
        radians = self.find(re.compile(r"\brad(?:ians)?\b", re.I))
        likely = self._likely_unit(columns, column)
        if bool(degrees) != bool(radians):
            return "angle_degrees" if degrees else "angle_radians"
        if not degrees and (likely == "angle_degrees" or all("pi" in text for text in columns.texts(column))):
            return "angle_degrees"  # No angle between two points is 4 radians, and a multiple of pi has its own unit.
        cause = f"nothing says whether {columns.name(column)} is in degrees or radians"
        raise InputError(f"{cause}; if in {likely.removeprefix('angle_')}, give {columns.flag(column, likely)}")

    def claim(self, options: Options) -> str:
        """Return the kind of claim of a row that does not state its own."""
        if options.claim or not (weak := self.find(captions.WEAK)):
            return options.claim or "optimum"
        nearest = self.titles[0] if self.titles else ""
        plain = _search(captions.WEAK, None, nearest) and not _search(captions.COMPARED, None, nearest)
        if (strong := self.find(captions.STRONG, captions.WEAK)) or not plain:
            cause = f"{weak}, and {strong}" if strong else weak
            raise InputError(
                f"{cause}, so not every row may claim an optimum; for what all claim, give --claim achieved"
            )
        self.taken.append(f"claim achieved, as {weak}")
        return "achieved"

    def family(self, options: Options) -> str:
        """Return the family of a row that does not state its own."""
        if options.family or not (said := self.find(captions.CYCLIC, captions.CYCLIC_IN_PASSING)):
            return options.family or "all"
        if said.startswith("the note") or self.find(captions.NOT_ONLY_CYCLIC):
            cause = f"{said}, but not that only cyclic groups compete"
            raise InputError(f"{cause}; if all groups do, give --family all, and otherwise name the family cyclic")
        self.taken.append(f"family cyclic, as {said}")
        return "cyclic"

    def other_bound(self, columns: Columns) -> str:
        """Return why the column of bounds may hold another bound than the known one."""
        for column in columns.holding("bound", given=False):
            units = columns.holding(*SEPARATIONS) and not columns.holding("distance")
            cause = self.find(captions.OTHER_BOUND) or ("it may be in the units of its row" if units else "")
            if any("lower" in columns.labels[other].lower() for other in columns.holding("distance")):
                cause = "it stands beside a lower bound, and so may be another's"
            if cause := "its name cites a source" if any(map(cites, columns.stacks[column])) else cause:
                return f"{cause}; if it is another bound, give {columns.flag(column, 'ignore')}"
        return ""


@lru_cache(maxsize=1024)  # One title may serve many headers.
def _search(pattern: re.Pattern[str], without: re.Pattern[str] | None, text: str) -> re.Match[str] | None:
    return pattern.search(without.sub(" ", text) if without else text)


def _symbol(name: str) -> str:
    """Return the symbol in a column's name, if it has one."""
    found = re.search(r"\b(?:[dM]|theta|phi)(?:_\w+)?\b", name)
    return found[0] if found else ""


@lru_cache(maxsize=1024)
def _doubt(text: str, measure: definitions.Measure, *, counts: bool, close: bool) -> str:
    """Return the words that put a column in doubt. `counts` is for the points, and `close` for a caption or a note."""
    if counts:
        return definitions.recounted(text, measure.symbol)
    if (said := definitions.stated(text, measure)) or not close:
        return said
    rescaled = (match[0] for match in captions.RESCALED.finditer(text) if not measure.explains(match[0]))
    return next(rescaled, "") or definitions.implied(text, measure)


@lru_cache(maxsize=256)
def _marks(note: str) -> frozenset[str]:
    return frozenset(re.findall(r"(?:^|[ .;])\^\(?(\d+)", note))


def _refuse(columns: Columns, doubted: list[int], said: str, field: str) -> None:
    if doubted and said:
        flags = " ".join(columns.flag(column, field) for column in doubted)
        present = columns.senses[doubted[0]].field
        cause = f"{said}, but {columns.name(doubted[0])} names the {present}"
        raise InputError(f"{cause}; if the words are right, give {flags}, and otherwise the same with {present}")

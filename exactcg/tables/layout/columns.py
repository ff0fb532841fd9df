"""Giving each column its meaning, and parting the columns where one row holds several codes."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from exactcg.checker.errors import InputError
from exactcg.tables.advice import flags
from exactcg.tables.decoding import quote
from exactcg.tables.grid import Copy, Row
from exactcg.tables.layout.headers import own
from exactcg.tables.meaning import Setting
from exactcg.tables.notation.captions import section_dimension
from exactcg.tables.notation.markup import printed, unmarked
from exactcg.tables.notation.names import (
    DIMENSIONS,
    FIGURES,
    SEPARATIONS,
    Names,
    Sense,
    is_english,
    label,
    meaning,
    meaning_in_a_paper,
    qualified,
)
from exactcg.tables.vocabulary import answer, kinds_in

_LISTS = ("radii", "squared_radii", "initial_vector", "generators")
_SHARED = ("points", *DIMENSIONS, "family", "claim", "modulus", "signs")
REQUIRED = "required"
_SYMBOL = re.compile(r"(?:\\[a-zA-Z]+|[^\W\d]|delta|rho)(?: ?_\w{1,2})?")
_CELLS = {
    "generators": re.compile(r"(?:[(\[]+-?\d+(?:[, ]+-?\d+)+[)\]]+[,; ]*)+"),
    "initial_vector": re.compile(r"[(\[](?=.*0[.,]\d\d)[01](?:[.,]\d+)?(?:[,; ]+[01](?:[.,]\d+)?)+[)\]]"),
    "group": re.compile(r"[ZC] ?_?\(?\d[\d()ZC_^ ×x⊕]*"),
}
_COUNT = re.compile(r"\d{1,3}(?:[ ,.]\d{3})+|\d+(?:\^\(?\d+\)?)?")
_FRACTIONAL = re.compile(r"^\W*(?:\d*[.,]\d+\W*$|sqrt)")


@dataclass
class Part:
    """The columns of one code in each row."""

    fields: dict[str, list[int]]
    """Only radii and generators may have several columns, in the order of their numbers."""
    unknown: list[int] = field(default_factory=list)
    sense: Sense = field(default_factory=lambda: Sense("points"))
    """That of the column which says whose code it is: in which dimension, of which family, with which claim."""
    lead: int | None = None
    """The column that measures it."""
    suffix: str = ""
    """What tells it from the row's other codes."""
    private: list[int] = field(default_factory=list)
    """Columns that no other part has. If there are such and all are blank, the row has no such code."""


class Columns:
    """A header, understood."""

    def __init__(
        self,
        stacks: dict[int, list[str]],
        rows: list[Row],
        names: Names,
        *,
        worded: bool = False,
        measure: str | None = None,
        after_one: Sequence[str] = (),
    ) -> None:
        """`worded` tells whether the table has words about it, and `measure` is the one that its caption names.

        `after_one` are the letters of a generator that those words write as (1, k).
        """
        self.leading_one = False
        self.homeless: set[int] = set()  # Known columns that belong to none of a row's codes.
        self.nameless: set[int] = set()  # Columns that are taken for the distance for want of another.
        self.stacks, self.rows = stacks, rows
        self.data = [cells for cells in map(own, rows) if len(cells) > 1]
        self.filled = sorted({column for cells in self.data for column in cells})
        self.labels = {column: label(stack) for column, stack in stacks.items()}
        self.repeats = Counter(self.labels.values())
        senses = {column: names.sense(stack, column) for column, stack in stacks.items()}
        self.ignored = {column for column, sense in senses.items() if sense and sense.field == "ignore"}
        self.senses = {
            column: sense
            for column, sense in senses.items()
            if sense and column not in self.ignored
            if sense.given or not (self._other_symbol(column, senses) or self._other_contents(column, sense, senses))
        }
        if not worded:  # Beside an English name for a field, a name in another language is of something else.
            english = {
                c: s.field for c, s in self.senses.items() if s.given or s.number or is_english(" ".join(stacks[c]))
            }
            self.senses = {
                c: s
                for c, s in self.senses.items()
                if c in english or s.dim or stacks[c][1:] or s.field not in english.values()
            }
        rest = [column for column in stacks if column not in self.senses and column not in self.ignored]
        self._take_qualified(rest, worded=worded, measure=measure)
        self._take_symbols([column for column in rest if column not in self.senses], worded=worded)
        if worded:
            self._take_by_contents([column for column in rest if column not in self.senses], after_one)
            self._take_required()

    def _other_contents(self, column: int, sense: Sense, senses: dict[int, Sense | None]) -> bool:
        """Tell whether a name with several uses is not used for this field, or repeats what another column gives."""
        fields = {other.field for other in senses.values() if other}
        if sense.field in ("optimal", "cyclic"):
            repeats = sense.field == "optimal" and "claim" in fields
            return repeats or any(answer(unmarked(text) or text) is None for text in self.texts(column))
        if sense.field == "initial_vector":
            return bool(fields & {"radii", "squared_radii"}) or self.whole(column)
        return sense.field == "group" and self.fractional(column) and bool(qualified(tuple(self.stacks[column])))

    def _take_qualified(self, columns: list[int], *, worded: bool, measure: str | None) -> None:
        """Take the columns whose names say whose figures they hold. Without words, only a family or dimension does."""
        found: dict[int, Sense] = {}
        for column in columns:
            sense = qualified(tuple(self.stacks[column])) or qualified((" ".join(self.stacks[column]),))
            if sense and (worded or sense.family or sense.dim or (sense.field != FIGURES and not self.measures)):
                found[column] = sense
        known = [self.senses[column].field for column in self.measures]
        counted = bool(self.holding("points"))
        for column, sense in found.items():
            kinds = kinds_in(self.labels[column])
            is_method = sense.family or sense.dim or kinds & {"achieved", "optimum"}
            # Beside other figures, the best known ones may be anybody's.
            is_beside = (known and counted and not self._is_required(self.measures[0])) or (
                {"best", "found"} <= kinds and len(found) > 1
            )
            if is_beside and not is_method and sense.field in (FIGURES, "points", *SEPARATIONS):
                continue
            if sense.field != FIGURES:
                self.senses[column] = sense
            elif known and not counted and all(map(_COUNT.fullmatch, self.figures(column))):
                self.senses[column] = replace(sense, field="points", guessed=True)
            elif self.fractional(column) and (name := known[0] if known else measure):
                self.senses[column] = replace(sense, field=name, guessed=True)

    def _take_symbols(self, columns: list[int], *, worded: bool) -> None:
        """Take the symbols that a paper uses for a field, if no other column holds it."""
        held = {sense.field for sense in self.senses.values()}
        found = {column: known for column in columns if (known := meaning_in_a_paper("\n".join(self.stacks[column])))}
        counts = Counter(name for name, _ in found.values())
        entries = [column for column, (name, _) in found.items() if name == "generators"]
        for column, (name, number) in found.items():
            is_list = counts[name] > 1 and (self._are_entries(entries) if column in entries else not self.whole(column))
            if name not in held and (worded if number is None else is_list):
                self.senses[column] = Sense(name, number, guessed=column in entries)

    def _are_entries(self, columns: list[int]) -> bool:
        """Tell whether columns hold whole numbers that are not the orders of the group's factors."""
        texts = map(self.texts, [*self.holding("points")[:1], *columns])
        rows = [[re.sub(r"\.0+$", "", text) for text in row] for row in zip(*texts, strict=False)]
        if not (
            rows and self.holding("points") and all(text.isdecimal() and len(text) < 99 for row in rows for text in row)
        ):
            return False
        return any(int(row[0]) != math.prod(map(int, row[1:])) for row in rows)

    def _take_by_contents(self, columns: list[int], after_one: Sequence[str]) -> None:
        """Take a column that is named by a bare symbol for what its cells plainly are."""
        letters = [column for column in columns if self.labels[column] in (after_one or "abc")]
        spelt = [self.labels[column] for column in letters]
        if not self.holding("generators") and spelt in (["a", "b"], ["a", "b", "c"], after_one) and letters:
            if self._are_entries(letters):
                self.senses |= {c: Sense("generators", number, guessed=True) for number, c in enumerate(letters, 1)}
                self.leading_one = bool(after_one)
        for column in columns:
            name = next((name for name, cell in _CELLS.items() if all(map(cell.fullmatch, self.figures(column)))), None)
            dim = section_dimension(self.stacks[column][0]) if self.stacks[column][1:] else None
            rivals = ("radii", "squared_radii", name or "") if name == "initial_vector" else (name or "",)
            is_free = not any(self.senses[other].dim == dim for other in self.holding(*rivals))
            if name and is_free and _SYMBOL.fullmatch(label(self.stacks[column][bool(dim) :])):
                self.senses[column] = Sense(name, dim=dim, guessed=True)

    def _is_required(self, column: int) -> bool:
        """Tell whether a column of distances stands first, and holds short figures."""
        short = all(len(re.sub(r"[.,]", "", text).strip("0").removesuffix("5")) <= 2 for text in self.figures(column))
        return short and all(column < other for other in self.holding("points", *SEPARATIONS) if other != column)

    def _take_required(self) -> None:
        """Of two columns of distances, the first may be what was asked for, and the second what the code has."""
        if len(measures := self.measures) == 2 and self._is_required(measures[0]) and len(self.holding("points")) == 1:
            first, second = (self.senses[column] for column in measures)
            if first.field == second.field and not (first.given or first.dim or second.dim or second.family):
                self.senses[measures[0]] = replace(first, whose=REQUIRED)
                self.senses[measures[1]] = replace(second, whose="", claim=None)

    def _other_symbol(self, column: int, senses: dict[int, Sense | None]) -> bool:
        """Tell whether the rest of the header shows that a known symbol stands for something else."""
        name = self.labels[column]
        if name in ("theta", "phi"):  # Beside a distance it may be a parameter of the code.
            return any(sense and sense.field.endswith("distance") for sense in senses.values())
        return {"m": "M", "d2": "d1"}.get(name) in self.repeats

    def name(self, column: int) -> str:
        if column not in self.labels:
            return f"column {column + 1}"
        unprintable = "\\" in self.labels[column]  # A command that is not known is shown as it was typed.
        return f"column {quote(' '.join(self.stacks[column]) if unprintable else self.labels[column])}"

    def key(self, column: int) -> str:
        """Return the name under which `--column` means this column, and no other."""
        name = self.labels.get(column, "")
        return name if 0 < len(name) < 40 and name.isprintable() and self.repeats[name] == 1 else f"#{column + 1}"

    def given(self, column: int) -> str:
        """Return what the caller said of a column, as `--column` takes it."""
        if (sense := self.senses.get(column)) and sense.given:
            return sense.field + f":{sense.claim}" * sense.forced_claim
        return "ignore" * (column in self.ignored)

    def flag(self, column: int, field: str) -> str:
        return flags([Setting(self.key(column), field, is_column=True)])

    def holding(self, *fields: str, given: bool = True) -> list[int]:
        """Return the columns of these fields; without `given`, only those that the caller did not name."""
        return sorted(c for c, sense in self.senses.items() if sense.field in fields and (given or not sense.given))

    @property
    def measures(self) -> list[int]:
        return self.holding(*SEPARATIONS)

    def take(self, column: int, field: str) -> None:
        self.senses[column] = replace(self.senses.get(column, Sense(field)), field=field)

    def texts(self, column: int) -> list[str]:
        return [printed(cells[column]) for cells in self.data if column in cells]

    def figures(self, column: int) -> list[str]:
        return [unmarked(text) for text in self.texts(column)] or [""]

    def fractional(self, column: int) -> bool:
        return any(map(_FRACTIONAL.search, self.figures(column)))

    def whole(self, column: int) -> bool:
        return all(map(str.isdecimal, self.texts(column) or [""]))

    def letter_for_dimension(self) -> int | None:
        """Return the column `d`, if it holds whole numbers and looks like the dimension."""
        for column in self.holding("distance", given=False):
            if self.labels[column].lower() == "d" and self.whole(column):
                other = len(self.holding(*SEPARATIONS)) > 1 and not self.holding(*DIMENSIONS)
                large = any(text not in ("0", "1", "2") for text in self.texts(column))
                if other or (large and not (self.holding(*DIMENSIONS) and self.holding("points"))):
                    return column
        return None

    def advice_without_points(self) -> str:
        """Return the flags that give the table its number of points, if a column looks like it."""
        letters = [column for column, name in self.labels.items() if name in ("n", "N")]
        unknown = [column for column in self.labels if column not in self.senses and self.whole(column)]
        dimension = self.letter_for_dimension()
        if dimension is None and len(letters) == 1 and len(self.holding(*DIMENSIONS)) == 1 and len(unknown) == 1:
            letters = []
        candidates = sorted(letters, key=self.labels.__getitem__) or (unknown if len(unknown) == 1 else [])
        if not candidates:
            return "name the column of points with --column"
        points = self.flag(candidates[0], "points")
        if dimension is None:
            return f"{self.name(candidates[0])} is not known as that; if it is the number of points, give {points}"
        which = f"if {self.name(dimension)} is the dimension and {self.name(candidates[0])} the number of points"
        return f"{which}, give {self.flag(dimension, 'dim')} {points}"

    def parts(self) -> list[Part]:
        """Return the codes of a row: one, or one for each half, dimension or method."""
        if (column := self.letter_for_dimension()) is not None:
            cause = f"{self.name(column)} would be the distance, but holds whole numbers"
            raise InputError(f"{cause}; if it is the dimension, give {self.flag(column, 'dim')}")
        shared, halves = self._halves()
        parts = []
        for number, half in enumerate(halves, 1):
            for part in self._methods(sorted(shared + half)):
                if len(halves) > 1:
                    part.suffix = f", part {number}{part.suffix}"
                    part.private = part.private or [c for c in half if c not in self.holding(*DIMENSIONS)]
                parts.append(part)
        return parts

    def _halves(self) -> tuple[list[int], list[list[int]]]:
        """Part the columns where the names begin again. Return first those that stand once, and serve every half."""
        everything = sorted({*self.labels, *self.filled})
        points = self.holding("points")
        if len(points) < 2 or (len({self._whose(column) for column in points}) == len(points) and not self._tiered()):
            return [], [everything]
        counts = Counter(sense.field for sense in self.senses.values())
        once = [column for column, sense in self.senses.items() if counts[sense.field] == 1]
        shared = [c for c in once if self.senses[c].field in _SHARED or (c in self.measures and c < points[0])]
        halves: list[list[int]] = [[]]
        seen: set[tuple[str, int | None]] = set()
        for column in (column for column in everything if column not in shared):
            if sense := self.senses.get(column):
                again = (sense.field, sense.number) in seen and sense.field not in _LISTS
                if again and ("points", None) in seen and (sense.field in _SHARED or not sense.given):
                    halves.append([])
                    seen = set()
                seen.add((sense.field, sense.number))
            halves[-1].append(column)
        is_given = all(self.senses[column].given for column in points) and set(shared) & set(self.measures)
        bare = any(not set(half) - set(self.holding(*_SHARED)) for half in halves) and not is_given
        if bare or any(len(set(half) & set(points)) != 1 for half in halves):
            raise self._clash("points", points)
        return shared, halves

    def _whose(self, column: int) -> tuple[int | None, str]:
        return self.senses[column].dim, self.senses[column].whose

    def _tiered(self) -> bool:
        """Whether columns of other names stand between those of the points, and so may belong to either."""
        points = self.holding("points")
        return any(self._whose(c) == (None, "") for c in self.senses if points[0] < c < points[-1])

    def _methods(self, columns: list[int]) -> list[Part]:
        """Part the columns by whose figures they hold: a dimension's, a family's or a method's."""
        known = {column: self.senses[column] for column in columns if column in self.senses}
        unknown = [column for column in columns if column not in known and column in self.filled]
        counts = Counter(sense.field for sense in known.values())
        leads = [c for c, sense in known.items() if sense.field in ("points", *SEPARATIONS) and counts[sense.field] > 1]
        if not leads and len({sense.dim for sense in known.values()} - {None}) < 2:
            return [self._part(list(known), unknown)]
        tops = Counter(self.stacks[column][0] for column in leads)

        def owner(column: int) -> object:
            """A column that the caller named is a method of its own, with the others under its top tier."""
            top = self.stacks[column][0]
            if not any(known[lead].given and not known[lead].dim for lead in leads):
                return self._whose(column)
            return top if tops[top] == 1 else column if column in leads else (None, "")

        groups: dict[object, list[int]] = {owner(column): [] for column in leads}
        groups |= {owner(column): [] for column, sense in known.items() if sense.dim}
        rest = []
        for column, sense in known.items():
            is_shared = sense.field in _SHARED and column not in leads and not sense.dim
            groups.get(None if is_shared else owner(column), rest).append(column)
        shared = [column for column in rest if known[column].field in _SHARED]
        if all(known[column].field == "points" for column in leads):
            shared += [column for column in rest if known[column].field in SEPARATIONS]
        for column in (column for column in rest if column not in shared):
            home = self._home(column, list(groups.values()), repeated=counts[known[column].field] == len(groups))
            if home is None:
                del self.senses[column]  # Nothing says to which of the row's codes it belongs.
                unknown.append(column)
                self.homeless.add(column)
            else:
                home.append(column)
        parts = [self._part(shared + group, unknown) for group in groups.values()]
        for part, group in zip(parts, groups.values(), strict=True):
            part.private, part.suffix = group, f", {self.name(group[0])}"
        return parts

    def _home(self, column: int, groups: list[list[int]], *, repeated: bool) -> list[int] | None:
        """Return the code to which a column belongs that is not named as any one's."""
        if self.senses[column].field == "bound":  # It is the same for all codes of one size and dimension.
            return groups[0] if len({self.senses[group[0]].dim for group in groups}) == 1 else None
        before = next((group for group in groups if column - 1 in group), None)
        return before if before and (repeated or self.senses[before[0]].family == "all") else None

    def _part(self, columns: list[int], unknown: list[int]) -> Part:
        part = Part({}, unknown)
        for column in columns:
            part.fields.setdefault(self.senses[column].field, []).append(column)
        part.lead = min((column for column in columns if self.senses[column].field in SEPARATIONS), default=None)
        telling = [
            self.senses[c] for c in columns if self.senses[c].field in ("points", *SEPARATIONS) or self.senses[c].dim
        ]
        for sense in telling:
            said = {
                name: value
                for name in ("dim", "claim", "forced_claim", "family", "whose")
                if (value := getattr(sense, name))
            }
            part.sense = replace(part.sense, **said)
        for name, members in part.fields.items():
            numbers = sorted(number for column in members if (number := self.senses[column].number) is not None)
            if len(numbers) == len(members) and numbers[0] <= 1 and numbers == [*range(numbers[0], numbers[-1] + 1)]:
                members.sort(key=lambda column: self.senses[column].number or 0)
            elif len(members) > 1 or numbers:
                spread = all(self.senses[c].given or isinstance(self.stacks[c][-1], Copy) for c in members[1:])
                if name not in _LISTS or not (spread and members[1:]):
                    raise self._clash(name, members, numbered=len(numbers) == len(members))
                members.sort(key=self._printed_number)
        if len(dims := [column for name in DIMENSIONS for column in part.fields.get(name, [])]) > 1:
            raise self._clash("dim", dims)
        return part

    def _printed_number(self, column: int) -> int:
        found = meaning(self.stacks[column][-1])
        return (found[1] or 0) if found else int((re.findall(r"\d{1,3}", self.labels[column]) or [0])[0])

    def _clash(self, field: str, members: list[int], *, numbered: bool = False) -> InputError:
        listed = " and ".join(f"{quote(self.labels[column])} (column {column + 1})" for column in members[:6])
        cause = "are not numbered 1, 2, ..." if numbered else "have one meaning"
        if field in SEPARATIONS or (field == "points" and self.measures and self.measures[0] < members[0]):
            rest = " ".join(self.flag(column, "ignore") for column in members[1:6])
            advice = (
                f"if the first is of group codes, give {self.flag(members[0], field)} {rest}; another is read likewise"
            )
        elif field in _LISTS:
            each = " ".join(self.flag(column, field) for column in members[:6])
            advice = f"if each holds {field.replace('_', ' ')}, give {each}"
        else:
            advice = f"to keep the first, give {' '.join(self.flag(column, 'ignore') for column in members[1:6])}"
        return InputError(f"the columns for {field}, {listed}, {cause}; {advice}")

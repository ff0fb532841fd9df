"""Giving each column its meaning, and parting the columns where one row holds several codes."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from exactcg.checker.errors import InputError
from exactcg.tables.decoding import quote
from exactcg.tables.grid import Copy, Row
from exactcg.tables.layout.headers import own
from exactcg.tables.notation.markup import printed
from exactcg.tables.notation.names import CLAIMS, DIMENSIONS, SEPARATIONS, Names, Sense, flag, label, meaning

_LISTS = ("radii", "squared_radii", "generators")
_SHARED = ("points", *DIMENSIONS, "family", "claim", "modulus", "signs")


@dataclass
class Part:
    """The columns of one code in each row."""

    fields: dict[str, list[int]]
    """Only radii and generators may have several columns, in the order of their numbers."""
    unknown: list[int] = field(default_factory=list)
    dim: int | None = None
    lead: Sense | None = None
    """The sense of the column that measures it."""
    suffix: str = ""
    """What tells it from the row's other codes."""
    private: list[int] = field(default_factory=list)
    """Columns that no other part has. If there are such and all are blank, the row has no such code."""


class Columns:
    """A header, understood."""

    def __init__(self, stacks: dict[int, list[str]], rows: list[Row], names: Names) -> None:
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
            if sense.given or not self._other_symbol(column, senses)
        }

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

    def flag(self, column: int, field: str) -> str:
        """Return the flag that gives this column, and no other, this field."""
        name = self.labels.get(column, "")
        return flag(
            name if 0 < len(name) < 40 and name.isprintable() and self.repeats[name] == 1 else f"#{column + 1}", field
        )

    def holding(self, *fields: str, given: bool = True) -> list[int]:
        """Return the columns of these fields; without `given`, only those that the caller did not name."""
        return [c for c, sense in self.senses.items() if sense.field in fields and (given or not sense.given)]

    def take(self, column: int, field: str) -> None:
        self.senses[column] = replace(self.senses.get(column, Sense(field)), field=field)

    def texts(self, column: int) -> list[str]:
        return [printed(cells[column]) for cells in self.data if column in cells]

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
        halves = self._halves()
        parts = []
        for number, half in enumerate(halves, 1):
            if not set(half) & set(self.holding(*DIMENSIONS)):
                half = [column for column in halves[0] if column in self.holding(*DIMENSIONS)] + half
            for part in self._methods(half):
                if len(halves) > 1:
                    part.suffix = f", part {number}{part.suffix}"
                    part.private = part.private or [c for c in halves[number - 1] if c not in self.holding(*DIMENSIONS)]
                parts.append(part)
        return parts

    def _halves(self) -> list[list[int]]:
        """Part the columns where the names begin again, if the number of points comes more than once."""
        everything = sorted({*self.labels, *self.filled})
        if len(points := self.holding("points")) < 2:
            return [everything]
        halves: list[list[int]] = [[]]
        seen: set[tuple[str, int | None]] = set()
        for column in everything:
            if sense := self.senses.get(column):
                again = (sense.field, sense.number) in seen and sense.field not in _LISTS
                if again and ("points", None) in seen and (sense.field in _SHARED or not sense.given):
                    halves.append([])
                    seen = set()
                seen.add((sense.field, sense.number))
            halves[-1].append(column)
        if any(len(set(half) & set(points)) != 1 or not set(half) - set(self.holding(*_SHARED)) for half in halves):
            raise self._clash("points", points)
        return halves

    def _methods(self, columns: list[int]) -> list[Part]:
        known = {column: self.senses[column] for column in columns if column in self.senses}
        unknown = [column for column in columns if column not in known and column in self.filled]
        shared = [column for column, sense in known.items() if sense.field in _SHARED and not sense.dim]
        if dims := list(dict.fromkeys(sense.dim for sense in known.values() if sense.dim)):
            groups = [[column for column, sense in known.items() if sense.dim == dim] for dim in dims]
        else:
            counts = Counter(sense.field for sense in known.values())
            measures = [column for column, sense in known.items() if sense.field in SEPARATIONS]
            repeated = [column for column in measures if counts[known[column].field] > 1]
            if not repeated:
                return [self._part(list(known), unknown)]
            if not any(known[column].given for column in repeated):
                raise self._clash(known[repeated[0]].field, repeated)
            # A method's other columns are those under the same top tier. The bound is the same for all.
            tops = Counter(self.stacks[column][0] for column in measures)
            others = [column for column in known if column not in measures + shared]
            groups = [
                [
                    lead,
                    *(c for c in others if self.stacks[c][0] == self.stacks[lead][0] and tops[self.stacks[c][0]] == 1),
                ]
                for lead in measures
            ]
            groups[0] += [c for c in others if known[c].field == "bound" and not any(c in group for group in groups)]
        for column in set(known).difference(shared, *groups):
            del self.senses[column]  # Nothing says to which of the row's codes it belongs.
        parts = [self._part(shared + group, unknown) for group in groups]
        for part, group in zip(parts, groups, strict=True):
            part.dim, part.private, part.suffix = known[group[0]].dim, group, f", {self.name(group[0])}"
        return parts

    def _part(self, columns: list[int], unknown: list[int]) -> Part:
        part = Part({}, unknown)
        for column in columns:
            part.fields.setdefault(self.senses[column].field, []).append(column)
            if self.senses[column].field in SEPARATIONS:
                part.lead = part.lead or self.senses[column]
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
        if field in CLAIMS - {"group", "bound"}:
            each = "is a claim of its own" if field in SEPARATIONS else f"holds {field.replace('_', ' ')}"
            advice = f"if each {each}, give {' '.join(self.flag(column, field) for column in members[:6])}"
        else:
            advice = f"to keep the first, give {' '.join(self.flag(column, 'ignore') for column in members[1:6])}"
        return InputError(f"the columns for {field}, {listed}, {cause}; {advice}")

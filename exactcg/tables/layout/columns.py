"""The columns under one header: their names, their cells, and the fields that the names give."""

import re
from collections import Counter
from dataclasses import replace

from ..advice import flags
from ..decoding import quote
from ..grid import Row
from ..meaning import Setting
from ..notation.markup import printed, unmarked
from ..notation.names import CITATION, DIMENSIONS, SEPARATIONS, Names, Sense, label
from ..notation.qualified import qualified
from ..vocabulary import answer
from .headers import own

_FRACTIONAL = re.compile(r"^\W*+(?:\d*[.,]\d+\W*$|sqrt)|^\.\d")


def tick(text: str) -> str | None:
    """Return the answer in a cell of a column that asks a question, such as "Optimal?".

    >>> [tick(text) for text in ("Yes [3]", "0", "x")]
    ['yes', 'no', None]
    """
    text = CITATION.sub("", text).strip()
    return {"1": "yes", "•": "yes", "0": "no"}.get(text) or answer(unmarked(text) or text)


class Columns:
    """A header, understood."""

    def __init__(self, stacks: dict[int, list[str]], rows: list[Row], names: Names) -> None:
        self.leading_one = False  # Whether the generator's first entry is a 1 that no column prints.
        self.homeless: set[int] = set()  # Known columns that belong to none of a row's codes.
        self.nameless: set[int] = set()  # Columns that are taken for the distance for want of another.
        self.stacks, self.rows = stacks, rows
        self.data = [cells for cells in map(own, rows) if len(cells) > 1]
        self.filled = sorted({column for cells in self.data for column in cells})
        self.labels = {column: label(stack) for column, stack in stacks.items()}
        self.repeats = Counter(self.labels.values())
        senses = {column: names.sense(stack, column) for column, stack in stacks.items()}
        self.ignored = {column for column, sense in senses.items() if sense and sense.field == "ignore"}
        self.questions = {column for column, sense in senses.items() if sense and sense.field in ("optimal", "cyclic")}
        self.senses = {
            column: sense
            for column, sense in senses.items()
            if sense and column not in self.ignored
            if sense.given or not (self._other_symbol(column, senses) or self._other_contents(column, sense, senses))
        }

    def _other_contents(self, column: int, sense: Sense, senses: dict[int, Sense | None]) -> bool:
        """Tell whether a name with several uses is not used for this field, or repeats what another column gives."""
        fields = {other.field for other in senses.values() if other}
        if sense.field in ("optimal", "cyclic"):
            repeats = sense.field == "optimal" and "claim" in fields
            return repeats or any(tick(text) is None for text in self.texts(column) or [""])
        if sense.field == "initial_vector":
            return bool(fields & {"radii", "squared_radii"}) or self.whole(column)
        return sense.field == "group" and self.fractional(column) and bool(qualified(tuple(self.stacks[column])))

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
            return "half_" * sense.halved + sense.field + f":{sense.claim}" * sense.forced_claim
        return "ignore" * (column in self.ignored)

    def flag(self, column: int, field: str) -> str:
        return flags([Setting(self.key(column), field, is_column=True)])

    def holding(self, *fields: str, given: bool = True) -> list[int]:
        """Return the columns of these fields; without `given`, only those that the caller did not name."""
        return sorted(c for c, sense in self.senses.items() if sense.field in fields and (given or not sense.given))

    @property
    def free(self) -> list[int]:
        """The named columns that have no field yet."""
        return [column for column in self.stacks if column not in self.senses and column not in self.ignored]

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

    def headings(self, *, worded: bool) -> list[int]:
        """Return the columns of families or claims that print each once, before its rows. Other blanks say nothing."""

        def heads(column: int) -> bool:
            filled = "".join("x" if column in cells else " " for cells in self.data)
            needless = {"all", "optimum"} & set(self.texts(column))  # Then a blank does not stand for the default.
            return bool(re.fullmatch("(?:x +)+x?", filled) and (worded or needless))

        first = min(self.holding("points"))
        return [column for column in self.holding("family", "claim") if column < first and heads(column)]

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

"""A table of numbers, before it is known which way its points lie."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Side:
    """The rows or the columns of a table, as messages name them."""

    word: str
    numbers: np.ndarray

    @classmethod
    def counted(cls, word: str, count: int) -> "Side":
        return cls(word, np.arange(1, count + 1))

    def name(self, first: int, last: int | None = None) -> str:
        start, end = self.numbers[first], self.numbers[first if last is None else last]
        return f"{self.word} {start}" if start == end else f"{self.word}s {start} to {end}"

    def run(self, length: int, index: int) -> str:
        return self.name(index * length, index * length + length - 1)

    def only(self, kept: Sequence[int] | slice) -> "Side":
        return Side(self.word, self.numbers[kept])


@dataclass(frozen=True)
class Figures:
    """Numbers, in arrays of one shape. In a table that is (rows, columns, parts), with two parts if complex."""

    whole: np.ndarray
    """Python integers: each number times `one`, exactly."""
    one: int
    doubles: np.ndarray
    printed: tuple[np.ndarray, ...] = ()
    """For text: the power of ten of each number's last place, and its count of significant digits."""
    epsilon: float = 0.0
    """For arrays: the relative precision of their type."""

    def arranged(self, change: Callable[[np.ndarray], np.ndarray]) -> "Figures":
        printed = tuple(map(change, self.printed))
        return replace(self, whole=change(self.whole), doubles=change(self.doubles), printed=printed)


@dataclass(frozen=True)
class Table:
    figures: Figures
    down: Side
    across: Side
    notes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """Of the columns, if a header has one for each."""

    @property
    def height(self) -> int:
        return len(self.figures.doubles)

    @property
    def width(self) -> int:
        return self.figures.doubles.shape[1]

    @property
    def parts(self) -> int:
        return self.figures.doubles.shape[2]

    @property
    def dim(self) -> int:
        return self.width * self.parts

    @property
    def doubles(self) -> np.ndarray:
        """A row for each row, with a complex entry as Re, Im."""
        return self.figures.doubles.reshape(self.height, self.dim)

    @property
    def has_header(self) -> bool:
        return any(note.endswith("is a header") for note in self.notes)

    def noting(self, *notes: str) -> "Table":
        return replace(self, notes=self.notes + notes)

    def turned(self) -> "Table":
        return Table(self.figures.arranged(lambda each: each.swapaxes(0, 1)), self.across, self.down, self.notes)

    def below(self, rows: int) -> "Table":
        """Without the first `rows` rows."""
        figures = self.figures.arranged(lambda each: each[rows:])
        return replace(self, figures=figures, down=self.down.only(slice(rows, None)))

    def without(self, columns: Sequence[int]) -> "Table":
        kept = np.delete(np.arange(self.width), columns).tolist()
        names = tuple(self.names[j] for j in kept) if self.names else ()
        return Table(
            self.figures.arranged(lambda each: each[:, kept]), self.down, self.across.only(kept), self.notes, names
        )

    def grouped(self, width: int) -> "Table":
        """The entries in their order, `width` to a row."""
        figures = self.figures.arranged(lambda each: each.reshape(-1, width, self.parts))
        return Table(figures, Side.counted("point", len(figures.doubles)), Side.counted("column", width), self.notes)

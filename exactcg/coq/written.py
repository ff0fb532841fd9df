"""What was written, and the words in which every report says what that does and does not prove."""

import shlex
from dataclasses import asdict, dataclass
from typing import Any

from ..text import counted

NOTHING_CHECKED = "Coq has checked nothing here."
MEANING = (
    "The statement optimum_between n M low high says that some commutative group code of M points in R^n has a "
    "minimum distance of at least low, and that none reaches high. It is about the true optimum, whatever a table "
    "prints."
)
NOT_COVERED = (
    "No Coq theorem covers the reading of a table, the verdict on a cell, a group, its generators or radii, ties, a "
    "closed form, or any digit that the two ends leave open. Frames, bounds, layers and the checker in Python are not "
    "formalised."
)


@dataclass(frozen=True)
class Theorem:
    """The optimum distance of so many points is at least `low` and under `high`."""

    name: str
    dim: int
    points: int
    low: str
    high: str

    @property
    def statement(self) -> str:
        return f"optimum_between {self.dim} {self.points} {self.low} {self.high}"

    def __str__(self) -> str:
        return f"{self.name} : {self.statement}"


@dataclass(frozen=True)
class LeftOut:
    """A row of a table that has no theorem."""

    place: str
    dim: int
    points: int
    reason: str

    def __str__(self) -> str:
        return f"{self.place}, {self.points} points in R^{self.dim}: {self.reason}"


@dataclass(frozen=True)
class CoqProject:
    """Theorems that were written to `folder`, not checked. If there are none, the folder was left as it was."""

    folder: str
    theorems: tuple[Theorem, ...]
    left_out: tuple[LeftOut, ...] = ()

    @property
    def command(self) -> str:
        return shlex.join(["make", "-C", self.folder])

    @property
    def status(self) -> str:
        if not self.theorems:
            return f"No optimum was proved, so nothing was written to the folder {self.folder}. {NOTHING_CHECKED}"
        wrote = f"Wrote {counted(len(self.theorems), 'theorem')} to the folder {self.folder}."
        them = "them" if self.theorems[1:] else "it"
        return f"{wrote} Coq has not checked {them} until this succeeds: {self.command}"

    @property
    def scope(self) -> list[str]:
        return [MEANING, NOT_COVERED] if self.theorems else []

    def to_json(self) -> dict[str, Any]:
        return {
            "folder": self.folder,
            "checked": False,
            "theorems": [asdict(theorem) | {"statement": theorem.statement} for theorem in self.theorems],
            "left_out": [asdict(row) for row in self.left_out],
            "notes": [self.status, *self.scope],
        }

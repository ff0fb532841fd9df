"""What a table claims. Each part of that is stated, or is assumed and then has several plausible values."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args

from ..options import ModulusRule

PARTS = ("claim", "family", "measure", "radii", "modulus")
MODULI = get_args(ModulusRule)
"""Generators are modulo M, modulo the exponent of their group, or each modulo the order of its own factor."""


@dataclass(frozen=True)
class Setting:
    """What a flag or a reading file can say: the value of an option, or the field of a column."""

    name: str
    value: str
    is_column: bool = False


@dataclass(frozen=True)
class Choice:
    """One part of a meaning."""

    values: tuple[str, ...]
    """The plausible values, the likeliest first."""
    source: str = ""
    """What states it. Without a source it is assumed."""
    fallbacks: tuple[str, ...] = ()
    """Before a refutation, each of these is plausible too if the whole table holds under it."""
    columns: tuple[str, ...] = ()
    """The columns whose field it is, as `--column` names them."""
    misses: int = 1
    """How many rows must be refuted before a fallback is plausible."""

    def text(self, *, source: bool) -> str:
        stated = f"stated by {self.source}" if source else "stated"
        return f"{' or '.join(self.values)} ({stated if self.source else 'assumed'})"

    def to_json(self) -> dict[str, Any]:
        return {"values": list(self.values), "assumed": not self.source, "source": self.source or None}


@dataclass(frozen=True)
class Doubt:
    """A plausible meaning that no check can decide."""

    cause: str
    denial: str
    """What the user may know that removes it. Without settings, what the rows may be and what to do."""
    settings: tuple[Setting, ...]
    """How to say so. There are none where following them blindly would give a false verdict."""
    withholds: tuple[str, ...] = ("certified", "refuted")
    lapses: Literal["never", "rows match", "rows hold"] = "never"
    """It is implausible if most rows are the very figures that were proved; or already if most are not refuted."""


@dataclass(frozen=True)
class Meaning:
    """What is known of the meaning of some rows of a table."""

    table: int
    """The table's number among those of all the files."""
    words: str
    """Its titles and notes. Rows of one table under the same words hold or fail together."""
    claim: Choice
    family: Choice
    measure: Choice | None = None
    radii: Choice | None = None
    modulus: Choice | None = None
    doubts: tuple[Doubt, ...] = ()
    thresholds: bool = False
    """Whether the distances are the question, and so are exact."""
    own_figures: bool = False
    """Whether a row that is only `achieved` says what its generators give, and not merely that they reach it."""

    sure_places: int | None = None
    """The places beyond which the figures may be padding, or within a stated tolerance."""

    @property
    def in_doubt(self) -> bool:
        """Whether no row can be certified until the user settles a doubt."""
        return any("certified" in doubt.withholds and doubt.lapses == "never" for doubt in self.doubts)

    @property
    def parts(self) -> dict[str, Choice]:
        return {name: choice for name in PARTS if (choice := getattr(self, name))}


def summary(meanings: Iterable[Meaning]) -> dict[str, Choice]:
    """Return each part for a whole table. It is assumed if it is for any row."""
    found: dict[str, list[Choice]] = {name: [] for name in PARTS}
    for meaning in meanings:
        for name, choice in meaning.parts.items():
            found[name].append(choice)
    return {
        name: Choice(
            tuple(dict.fromkeys(value for choice in choices for value in choice.values)),
            " and ".join(dict.fromkeys(each.source for each in choices)) * all(each.source for each in choices),
            tuple(dict.fromkeys(value for choice in choices for value in choice.fallbacks)),
        )
        for name, choices in found.items()
        if choices
    }

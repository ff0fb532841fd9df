"""What an audit finds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

CERTIFIED, REFUTED, UNDECIDED = "certified", "refuted", "undecided"


def overall(verdicts: Iterable[str]) -> str:
    """Refuted if any is; certified if there are some, and all are."""
    found = set(verdicts)
    return REFUTED if REFUTED in found else CERTIFIED if found == {CERTIFIED} else UNDECIDED


@dataclass(frozen=True)
class Check:
    """One cell: what was claimed beside what was proved. `evidence` says why it is refuted or undecided."""

    name: str
    verdict: str
    claimed: str
    proved: str
    evidence: str = ""


@dataclass
class Row:
    place: str
    points: int
    dim: int
    family: str
    claim: str
    checks: list[Check] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    theorems: list[str] = field(default_factory=list)
    """The checker's own sentences for the certificates that this row rests on."""
    code: dict[str, Any] | None = None
    """The row's code, or else the optimum: modulus, generators, signs, radii, distance and bound."""

    @property
    def verdict(self) -> str:
        return overall(check.verdict for check in self.checks)

    @property
    def title(self) -> str:
        return f"{self.points} points in R^{self.dim}" + ("" if self.family == "all" else f" ({self.family})")

    @property
    def faults(self) -> list[Check]:
        return [check for check in self.checks if check.verdict != CERTIFIED]


@dataclass(frozen=True)
class Input:
    path: str
    sha256: str
    rows: int
    unchecked: list[str]


@dataclass(frozen=True)
class Audit:
    """The rows of all inputs, in their order."""

    rows: list[Row]
    inputs: list[Input]

    @property
    def verdict(self) -> str:
        return overall(row.verdict for row in self.rows)

    @property
    def counts(self) -> dict[str, int]:
        counts = Counter(row.verdict for row in self.rows)
        return {verdict: counts[verdict] for verdict in (CERTIFIED, REFUTED, UNDECIDED)}

    @property
    def summary(self) -> str:
        parts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())
        return f"{len(self.rows)} row{'s' * (len(self.rows) != 1)}: {parts}"

    def to_json(self) -> dict[str, Any]:
        rows = [{"verdict": row.verdict, **asdict(row)} for row in self.rows]
        return {"verdict": self.verdict, "counts": self.counts, "rows": rows, "inputs": [*map(asdict, self.inputs)]}


def fault_lines(row: Row) -> list[str]:
    """One line for each check that is refuted or undecided, as a test runner shows it."""
    return [f"{check.name} is {check.verdict}: claimed {check.claimed}; {check.evidence}" for check in row.faults]

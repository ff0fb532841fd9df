"""What an audit finds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from html import escape
from typing import Any

from ..coq.written import CoqProject
from ..tables.model import Omission, Reading, Source
from ..tables.plain_form import reading_json
from ..text import counted, printable

CERTIFIED, REFUTED, UNDECIDED = "certified", "refuted", "undecided"
ROWS_IN_A_NOTEBOOK = 50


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
    """The row's code, or else the best one known: modulus, generators, signs, radii, distance and bound."""
    interval: dict[str, Any] | None = None
    """Past the budget: decimals `low` and `high` that hold the optimum. `low` is None if no code was needed."""
    meanings: tuple[dict[str, str], ...] = ()
    """Where the table's plausible meanings disagree: the `verdict` under each `meaning`, and the `advice` for it."""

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
    included: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each file that this one includes."""
    tables: list[Reading] = field(default_factory=list, repr=False)
    omissions: list[Omission] = field(default_factory=list, repr=False)
    """What `unchecked` tells, with the kind and the weight of each."""

    @classmethod
    def of(cls, source: Source) -> "Input":
        read = dict(source.included), list(source.tables), list(source.omissions)
        return cls(source.path, source.sha256, len(source.claims), list(source.unchecked), *read)

    def to_json(self) -> dict[str, Any]:
        plain = {key: getattr(self, key) for key in ("path", "sha256", "rows", "unchecked", "included")}
        return plain | {"tables": [reading_json(table) for table in self.tables]}


@dataclass(frozen=True, repr=False)
class Audit:
    """The rows of all inputs, in their order."""

    rows: list[Row]
    inputs: list[Input]
    strict: bool = False
    coq: CoqProject | None = None
    """The Coq project that was written, if one was asked for. No verdict rests on it."""

    @property
    def blocking(self) -> list[str]:
        """What was not checked and keeps the audit from being certified."""
        return [each.sentence for source in self.inputs for each in source.omissions if each.blocking or self.strict]

    @property
    def verdict(self) -> str:
        return overall([*(row.verdict for row in self.rows), *[UNDECIDED] * bool(self.blocking)])

    @property
    def counts(self) -> dict[str, int]:
        counts = Counter(row.verdict for row in self.rows)
        return {verdict: counts[verdict] for verdict in (CERTIFIED, REFUTED, UNDECIDED)}

    @property
    def summary(self) -> str:
        parts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())
        return f"{len(self.rows)} row{'s' * (len(self.rows) != 1)}: {parts}"

    @property
    def tally(self) -> str:
        """The summary, with a count of what was not checked."""
        kinds = Counter(omission.kind for source in self.inputs for omission in source.omissions)
        left = " and ".join(f"{count} {kind}{'s' * (count != 1)}" for kind, count in kinds.items())
        return f"{self.summary}; {left} not checked" if left else self.summary

    @property
    def taken_as(self) -> str:
        """What each table was taken to claim, and which parts of that are assumed."""
        tables: dict[str, list[str]] = {}
        for table in (table for source in self.inputs for table in source.tables if table.meaning):
            tables.setdefault(table.taken_as(), []).append(f"table {table.number} ({table.place})")
        if len(tables) == 1:
            return f"taken as {min(tables)}"
        return "; ".join(f"{' and '.join(names)} taken as {text}" for text, names in tables.items())

    @property
    def conclusion(self) -> str:
        return "; ".join(filter(None, (self.tally, self.taken_as)))

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "counts": self.counts,
            "rows": [{"verdict": row.verdict, **asdict(row), "meanings": list(row.meanings)} for row in self.rows],
            "taken_as": self.taken_as,
            "inputs": [source.to_json() for source in self.inputs],
            "strict": self.strict,
            "blocking": self.blocking,
            "coq": self.coq.to_json() if self.coq else None,
        }

    def __repr__(self) -> str:
        return f"<Audit: {self.verdict}, {self.tally}>"

    def _repr_html_(self) -> str:
        """A notebook's display: the verdict, then the first rows, the faulty ones before the others."""

        def line(tag: str, *cells: str) -> str:
            texts = (f'<{tag} style="text-align: left">{escape(printable(cell))}</{tag}>' for cell in cells)
            return f"<tr>{''.join(texts)}</tr>"

        rows = faults_first(self.rows)[:ROWS_IN_A_NOTEBOOK]
        lines = [line("td", row.title, row.place, row.verdict, "; ".join(fault_lines(row))) for row in rows]
        notes = [f"And {counted(more, 'more row')}."] if (more := len(self.rows) - len(rows)) else []
        notes += [f"Not checked: {note}" for source in self.inputs for note in source.unchecked][:ROWS_IN_A_NOTEBOOK]
        return (
            f"<p><b>{self.verdict.upper()}</b>: {escape(self.conclusion)}</p>"
            f"<table>{line('th', 'code', 'place', 'verdict', 'evidence')}{''.join(lines)}</table>"
        ) + "".join(f"<p>{escape(printable(note))}</p>" for note in notes)


def faults_first(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (REFUTED, UNDECIDED, CERTIFIED).index(row.verdict))


def fault_lines(row: Row) -> list[str]:
    """One line for each check that is refuted or undecided, as a test runner shows it."""
    return [f"{check.name} is {check.verdict}: claimed {check.claimed}; {check.evidence}" for check in row.faults]

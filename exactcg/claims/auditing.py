"""Auditing whole tables."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ..checker.sweep.candidates import Problem
from ..files import PathLike
from ..options import DEFAULT_BUDGET, ClaimKind, Family, ModulusRule, Progress, Proof
from ..prover.optimum import Series
from ..prover.running.settings import Settings
from ..tables import read
from .case import Case
from .judging import open_case
from .library import Library
from .meanings import by_table
from .verdicts import Audit, Input, Row


def _remark_on_rounding(cases: Sequence[Case]) -> None:
    """Point out the figures that go against their file's habit."""
    counts = Counter(style for case in cases for style in case.styles.values())
    if len(counts) == 2:
        (usual, _), (odd, _) = counts.most_common()
        for case in cases:
            for name in (name for name, style in case.styles.items() if style == odd):
                case.remark(f"{name} is {odd}, where most figures of this file are {usual}.")


def audit(
    *paths: PathLike,
    dim: int | None = None,
    family: Family | None = None,
    columns: Mapping[str, str] | None = None,
    claim: ClaimKind | None = None,
    strict: bool = False,
    certificates: PathLike | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    proof: Proof = "auto",
    modulus: ModulusRule | None = None,
    places: int | None = None,
    reading: PathLike | None = None,
) -> Audit:
    """Decide every cell of the claims tables at `paths`. A refuted or undecided row is a finding, not an error.

    `dim`, `family`, `columns`, `claim`, `modulus`, `places` and `reading` are as in `read`. With `strict`, anything
    that is not checked leaves the audit undecided. `certificates` is a folder that keeps the proofs: a later audit
    checks them instead of searching.
    """
    settings = Settings(budget, jobs, scheduler, progress, proof)
    sources = read(
        *paths, dim=dim, family=family, columns=columns, claim=claim, modulus=modulus, places=places, reading=reading
    ).sources
    series = Series((Problem(c.points, c.dim, c.family) for source in sources for c in source.claims), settings)
    library = Library(series, certificates)
    for source in sources:  # A cell that cannot be used is refused before any search.
        for each in source.claims:
            open_case(each, library)
    alone = sum(len(source.tables) for source in sources) == 1
    files = [by_table(source.claims, library, alone=alone) for source in sources]
    rows: list[Row] = []
    for waiting in files:
        cases = []
        for table, index in waiting:
            settings.report("rows", len(rows), sum(map(len, files)))
            cases.append(table.decided(index))
            rows.append(cases[-1].final)
        _remark_on_rounding(cases)
    series.close()
    return Audit(rows, [Input.of(source) for source in sources], bool(strict))

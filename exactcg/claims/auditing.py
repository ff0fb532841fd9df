"""Auditing whole tables."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ..checker.sweep.candidates import Problem
from ..files import PathLike
from ..options import DEFAULT_BUDGET, ClaimKind, Family, ModulusRule, Progress, Proof
from ..pointing import read
from ..prover.optimum import Series
from ..prover.running.settings import Settings
from .case import Case
from .formal import Plan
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
    coq: PathLike | None = None,
) -> Audit:
    """Decide every cell of the claims tables at `paths`. A refuted or undecided row is a finding, not an error.

    `dim`, `family`, `columns`, `claim`, `modulus`, `places` and `reading` are as in `read`. With `strict`, anything
    that is not checked leaves the audit undecided. `certificates` is a folder that keeps the proofs: a later audit
    checks them instead of searching.

    `coq` is a folder for a Coq project, with the true optimum of each row that claims one of the family all. It is
    written, not checked. The other rows are listed as left out. If that is all of them, or with `strict` any of them,
    `InputError` is raised before any search.
    """
    settings = Settings(budget, jobs, scheduler, progress, proof)
    sources = read(
        *paths, dim=dim, family=family, columns=columns, claim=claim, modulus=modulus, places=places, reading=reading
    ).sources
    claims = [each for source in sources for each in source.claims]
    plan = None if coq is None else Plan(coq, claims, strict=strict)
    series = Series((Problem(each.points, each.dim, each.family) for each in claims), settings)
    library = Library(series, certificates)
    for each in claims:  # A cell that cannot be used is refused before any search.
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
            if plan:
                plan.take(table.claims[index], cases[-1])
        _remark_on_rounding(cases)
    project = None
    if plan:
        settings.report("rows", len(rows), len(rows))
        project = plan.write(progress)
    series.close()
    return Audit(rows, [Input.of(source) for source in sources], bool(strict), project)

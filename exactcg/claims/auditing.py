"""Auditing whole tables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..checker.candidates import Problem
from ..checker.errors import InputError
from ..files import PathLike
from ..prover.optimum import Series
from ..prover.running.settings import DEFAULT_BUDGET, Progress, Settings
from ..tables import read
from ..tables.model import Claim
from .case import Case
from .checks import judge
from .exact.expression_sign import bounds
from .library import Library
from .verdicts import CERTIFIED, REFUTED, UNDECIDED, Audit, Input, Row


def open_case(claim: Claim, library: Library) -> Case:
    """A case for the row, or an error with its place if a cell cannot be used."""
    try:
        case = Case(claim, library)
        for figure in filter(None, (*claim.measures.values(), claim.bound, *case.radii)):
            bounds(figure.value, repr(figure.text))
    except InputError as error:
        raise InputError(f"{claim.place}: {error}") from None
    return case


def decide(case: Case) -> None:
    """Judge a row. Where its dimension is only inferred, a refutation stands if no lower dimension makes it true."""
    judge(case)
    claim = case.claim
    if not (claim.dim_inferred and case.row.verdict == REFUTED):
        return
    for dim in range(claim.dim - 1, max(claim.dim // 2, 2) - 1, -1):
        lines = [entry for generator in claim.generators or () for entry in generator[dim - claim.dim // 2 :]]
        if claim.family == "rotation" or any(2 * entry % (claim.modulus or claim.points) for entry in lines):
            return
        judge(lower := Case(replace(claim, dim=dim), case.library))
        if lower.row.verdict == CERTIFIED:
            cause = f"nothing states the dimension, and the row is false in R^{claim.dim} but true in R^{dim}"
            raise InputError(f"{claim.place}: {cause}; if that is meant, give --dim {dim}")
        if lower.row.verdict == UNDECIDED and lower.refusal:
            doubt = f"; but nothing states the dimension, and in R^{dim} the row is undecided: give --dim"
            case.row.checks = [
                replace(check, verdict=UNDECIDED, evidence=check.evidence + doubt)
                if check.verdict == REFUTED
                else check
                for check in case.row.checks
            ]
            return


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
    family: str | None = None,
    columns: Mapping[str, str] | None = None,
    claim: str | None = None,
    strict: bool = False,
    certificates: PathLike | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    proof: str = "auto",
) -> Audit:
    """Decide every cell of the claims tables at `paths`. A refuted or undecided row is a finding, not an error.

    `dim`, `family`, `columns` and `claim` are as in `read`. With `strict`, anything that is not checked leaves the
    audit undecided. `certificates` is a folder that keeps the proofs: a later audit checks them instead of searching.
    """
    settings = Settings(budget, jobs, scheduler, progress, proof)
    sources = read(*paths, dim=dim, family=family, columns=columns, claim=claim).sources
    series = Series((Problem(c.points, c.dim, c.family) for source in sources for c in source.claims), settings)
    library = Library(series, certificates)
    files = [[open_case(each, library) for each in source.claims] for source in sources]
    rows: list[Row] = []
    for cases in files:
        for case in cases:
            settings.report("rows", len(rows), sum(map(len, files)))
            decide(case)
            rows.append(case.row)
        _remark_on_rounding(cases)
    series.close()
    return Audit(rows, [Input.of(source) for source in sources], bool(strict))

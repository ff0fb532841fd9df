"""Auditing whole tables."""

import os
from collections import Counter
from collections.abc import Sequence

from ..checker.candidates import Problem
from ..checker.errors import InputError
from ..files import PathLike
from ..groups.group import whole
from ..prover.optimum import Series
from ..prover.running.settings import DEFAULT_BUDGET, Progress, Settings
from ..tables import read_claims
from ..tables.model import Claim
from .case import Case
from .cells import judge
from .exact_order import bounds
from .library import Library
from .verdicts import Audit, Input, Row


def open_case(claim: Claim, library: Library) -> Case:
    """A case for the row, or an error with its place if a cell cannot be used."""
    try:
        case = Case(claim, library)
        for figure in filter(None, (claim.distance, claim.squared_distance, claim.bound, *case.radii)):
            bounds(figure.value, repr(figure.text))
    except InputError as error:
        raise InputError(f"{claim.place}: {error}") from None
    return case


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
    certificates: PathLike | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Decide every cell of the claims tables at `paths`. A refuted or undecided row is a finding, not an error.

    `dim` and `family` fill in for rows that do not state their own. `certificates` is a folder that keeps the
    proofs: a later audit checks them instead of searching again.
    """
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(f"audit takes one or more paths, each an argument of its own, not {paths!r}")
    settings, dim = Settings(budget, jobs, scheduler, progress), None if dim is None else whole(dim, "dim", 1)
    sources = [read_claims(path, dim=dim, family=family) for path in paths]
    series = Series((Problem(c.points, c.dim, c.family) for source in sources for c in source.claims), settings)
    library = Library(series, certificates)
    files = [[open_case(claim, library) for claim in source.claims] for source in sources]
    rows: list[Row] = []
    for cases in files:
        for case in cases:
            settings.report("rows", len(rows), sum(map(len, files)))
            judge(case)
            rows.append(case.row)
        _remark_on_rounding(cases)
    series.close()
    return Audit(rows, [Input(s.path, s.sha256, len(s.claims), list(s.unchecked)) for s in sources])

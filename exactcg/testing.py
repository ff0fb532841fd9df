"""A pytest helper: one test for each row of a claims table.

from exactcg.testing import claim_tests

test_table = claim_tests("claims.csv", certificates="certificates")
"""

from collections.abc import Callable
from typing import Any

import pytest

from .claims.auditing import open_case
from .claims.cells import judge
from .claims.library import Library
from .claims.verdicts import fault_lines
from .files import PathLike
from .prover.optimum import Series
from .prover.running.settings import DEFAULT_BUDGET, Settings
from .tables import read_claims
from .tables.model import Claim

__all__ = ["claim_tests"]


def claim_tests(
    path: PathLike,
    *,
    dim: int | None = None,
    family: str | None = None,
    certificates: PathLike | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
) -> Callable[..., Any]:
    """A test function for pytest to collect. A row passes only if it is certified: an undecided one fails."""
    claims = read_claims(path, dim=dim, family=family).claims
    series = Series([], Settings(budget, jobs))
    series.saving = False
    library = Library(series, certificates)

    @pytest.mark.parametrize("claim", claims, ids=[f"row{i}-n{c.dim}-M{c.points}" for i, c in enumerate(claims, 1)])
    def test_row(claim: Claim) -> None:
        judge(case := open_case(claim, library))
        if lines := fault_lines(case.row):
            pytest.fail("\n".join([f"{claim.place}: {case.row.title}", *lines]), pytrace=False)

    return test_row

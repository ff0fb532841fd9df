"""A pytest helper: one test for each row of a claims table.

from exactcg.testing import claim_tests

test_table = claim_tests("claims.csv", certificates="certificates")
"""

from collections.abc import Callable, Mapping
from typing import Any

import pytest

from .claims.auditing import decide, open_case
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
    columns: Mapping[str, str] | None = None,
    claim: str | None = None,
    strict: bool = False,
    certificates: PathLike | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
) -> Callable[..., Any]:
    """A test function for pytest to collect. A row passes only if it is certified: an undecided one fails.

    A table that may hold claims and was not read is a failing test too; with `strict`, so is anything unchecked.
    """
    source = read_claims(path, dim=dim, family=family, columns=columns, claim=claim)
    tests: dict[str, Claim | str] = {f"row{i}-n{c.dim}-M{c.points}": c for i, c in enumerate(source.claims, 1)}
    blocking = [omission.sentence for omission in source.omissions if strict or omission.blocking]
    tests |= {f"unchecked{number}": sentence for number, sentence in enumerate(blocking, 1)}
    series = Series([], Settings(budget, jobs))
    series.saving = False
    library = Library(series, certificates)

    @pytest.mark.parametrize("claim", tests.values(), ids=list(tests))
    def test_row(claim: Claim | str) -> None:
        if isinstance(claim, str):
            pytest.fail(f"Not checked: {claim}", pytrace=False)
        decide(case := open_case(claim, library))
        if lines := fault_lines(case.row):
            pytest.fail("\n".join([f"{claim.place}: {case.row.title}", *lines]), pytrace=False)

    return test_row

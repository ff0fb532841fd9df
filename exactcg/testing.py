"""A pytest helper: one test for each row of a claims table.

from exactcg.testing import claim_tests

test_table = claim_tests("claims.csv", certificates="certificates")
"""

from collections.abc import Callable, Mapping
from typing import Any

import pytest

from .claims.library import Library
from .claims.meanings import Rows, by_table
from .claims.verdicts import fault_lines
from .files import PathLike
from .options import DEFAULT_BUDGET, ClaimKind, Family, ModulusRule
from .pointing import read
from .prover.optimum import Series
from .prover.running.settings import Settings

__all__ = ["claim_tests"]


def claim_tests(
    path: PathLike,
    *,
    dim: int | None = None,
    family: Family | None = None,
    columns: Mapping[str, str] | None = None,
    claim: ClaimKind | None = None,
    strict: bool = False,
    certificates: PathLike | None = None,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    modulus: ModulusRule | None = None,
    places: int | None = None,
    reading: PathLike | None = None,
) -> Callable[..., Any]:
    """A test function for pytest to collect. A row passes only if it is certified: an undecided one fails.

    A table that may hold claims and was not read is a failing test too; with `strict`, so is anything unchecked.
    """
    source = read(
        path, dim=dim, family=family, columns=columns, claim=claim, modulus=modulus, places=places, reading=reading
    ).sources[0]
    series = Series([], Settings(budget, jobs))
    series.saving = False
    rows = by_table(source.claims, Library(series, certificates), alone=len(source.tables) == 1)
    names = (f"row{number}-n{each.dim}-M{each.points}" for number, each in enumerate(source.claims, 1))
    tests: dict[str, tuple[Rows, int] | str] = dict(zip(names, rows, strict=True))
    blocking = [omission.sentence for omission in source.omissions if strict or omission.blocking]
    tests |= {f"unchecked{number}": sentence for number, sentence in enumerate(blocking, 1)}

    @pytest.mark.parametrize("claim", tests.values(), ids=list(tests))
    def test_row(claim: tuple[Rows, int] | str) -> None:
        if isinstance(claim, str):
            pytest.fail(f"Not checked: {claim}", pytrace=False)
        row = claim[0].decided(claim[1]).final
        if lines := fault_lines(row):
            pytest.fail("\n".join([f"{row.place}: {row.title}", *lines]), pytrace=False)

    return test_row

"""Writing a certificate to a file. That of an optimum may hold a witness for every candidate."""

from math import inf
from typing import get_args

from ..checker.errors import InputError, InternalError
from ..checker.sweep.blocks import plan
from ..checker.sweep.candidates import Problem
from ..files import PathLike, replacing
from ..options import Progress, Witnesses
from .code.proved import ProvedCode
from .exact.certificates import END, head
from .exact.decimals import as_float
from .exact.proved import Proved, check_own
from .optimum import prove_optimum
from .running.budget import check_storable
from .running.estimates import estimate_candidates
from .running.settings import Settings
from .sweep.packets import packets

STORED_CANDIDATES = 2_000_000


def save(
    proved: Proved,
    path: PathLike,
    witnesses: Witnesses = "auto",
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> None:
    """Only an optimum has witnesses to store, and "auto" stores them up to `STORED_CANDIDATES`."""
    kind = proved.statement["kind"]
    if kind == "largest" and witnesses not in ("auto", "streamed"):
        raise InputError(f"a certificate for the most points is streamed, and cannot be {witnesses!r}")
    if kind in ("code", "optimum") and witnesses not in get_args(Witnesses):
        raise InputError(f"witnesses must be auto, stored or streamed, not {witnesses!r}")
    if isinstance(proved, ProvedCode) and kind == "optimum":
        problem = Problem(proved.points, proved.dim, str(proved.family))
        if witnesses == "stored" or (witnesses == "auto" and _has_few_candidates(proved, problem)):
            return _save_stored(proved, problem, path, Settings(inf, jobs, progress=progress, proof="sweep"))
    mode = {"witnesses": "streamed"} if kind == "optimum" else {}
    with replacing(path) as file:
        file.write(head(proved.statement | mode, proved.proof) + END)


def _has_few_candidates(optimum: ProvedCode, problem: Problem) -> bool:
    if optimum.by == "sweep":
        return optimum.candidates <= STORED_CANDIDATES
    if "ties_complete" in optimum.statement or estimate_candidates(problem) > 3 * STORED_CANDIDATES:
        return False
    return sum(step().matrices.shape[2] for _, step in plan(problem)) <= STORED_CANDIDATES


def _swept(found: ProvedCode, problem: Problem, settings: Settings) -> ProvedCode:
    """The same optimum by the sweep, which alone has witnesses to store."""
    check_storable(problem)
    swept = prove_optimum(problem, settings)
    may_name_another = "ties_complete" in found.statement
    if swept.distance != found.distance or (swept.theorem != found.theorem and not may_name_another):
        raise InternalError(f"two proofs disagree. One: {found.theorem} The sweep: {swept.theorem}")
    return swept


def _save_stored(optimum: ProvedCode, problem: Problem, path: PathLike, settings: Settings) -> None:
    """The file is checked whole before it takes its name."""
    if optimum.by != "sweep":
        optimum = _swept(optimum, problem, settings)
    value = optimum.value
    with replacing(path) as file:
        file.write(head(optimum.statement | {"witnesses": "stored"}, optimum.proof))
        file.writelines(packets(problem, as_float(value.reals, value.low, value.scale), settings))
        file.write(END)
        file.seek(0)
        check_own(file)

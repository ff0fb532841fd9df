"""The public `export`: certificates in, a Coq project out."""

import os

from ..checker.errors import InputError
from ..files import PathLike
from ..options import DEFAULT_BUDGET, Progress
from ..verification import opened, verify
from .scope import certificate_refusal
from .writing import reserve, write_project
from .written import CoqProject


def _size(path: PathLike) -> tuple[int, int]:
    """The dimension and points that the certificate states, if a theorem can be written for it."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"each certificate is given by its path, not as a {type(path).__name__}")
    if os.path.exists(path) and not os.path.isfile(path):  # A pipe cannot be read twice.
        raise InputError(f"cannot read {path}: it is not an ordinary file")
    with opened(path) as certificate:
        if reason := certificate_refusal(certificate.statement):
            raise InputError(f"no Coq theorem can be written: {reason}")
        return certificate.statement.dim, certificate.statement.points


def export(
    *paths: PathLike,
    coq: PathLike,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> CoqProject:
    """Verify the certificates at `paths`, and write their optima as theorems in the folder `coq`.

    This needs no Coq, and Coq has checked nothing until `make` succeeds in that folder. A certificate that is too
    large, or is no optimum of the family all, raises `InputError` before any is verified. The errors of `verify` apply
    too. After any of these, nothing has been written.
    """
    if not paths:
        raise InputError("give at least one certificate")
    folder = reserve(coq, [_size(path) for path in paths])
    optima = [verify(path, budget=budget, jobs=jobs, progress=progress).statement for path in paths]
    return CoqProject(folder.name, write_project(folder, optima, progress))

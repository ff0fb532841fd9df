"""The files of a project: those that ship in `project/`, a file for each row, and `Results.v`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ..checker.certificate.schema import Json
from ..files import PathLike
from ..options import Progress
from ..prover.coq import rows
from .folder import Folder
from .written import Theorem

SHIPPED = Path(__file__).with_name("project")
PATTERNS = ("Makefile", "README.md", "_CoqProject", "guard/*.*", "Statement.v", "Library/*.v")
RESULTS = """\
(* The theorems. Their words are those of Statement.v. The rows are required and not imported, so
   nothing in them or in the library can change what a word means here. *)
From Coq Require Import Reals.
From ExactCG Require Import Statement.
"""


def _shipped() -> dict[str, bytes]:
    paths = (path for pattern in PATTERNS for path in sorted(SHIPPED.glob(pattern)))
    return {path.relative_to(SHIPPED).as_posix(): path.read_bytes() for path in paths}


def _module(dim: int, points: int) -> str:
    return f"Row_n{dim}_M{points}"


def _file(dim: int, points: int) -> str:
    return f"Rows/{_module(dim, points)}.v"


def _results(theorems: Sequence[Theorem]) -> str:
    modules = [_module(theorem.dim, theorem.points) for theorem in theorems]
    required = (f"From ExactCG Require Rows.{module}.\n" for module in modules)
    proved = (
        f"\nTheorem {theorem}.\nProof. exact (conj {module}.lower {module}.upper). Qed.\n"
        for theorem, module in zip(theorems, modules, strict=True)
    )
    return "".join((RESULTS, *required, *proved))


def reserve(path: PathLike, sizes: Iterable[tuple[int, int]]) -> Folder:
    """The folder for rows of these (dim, points), or `InputError` if it cannot take them."""
    return Folder(path, [*_shipped(), "Results.v", *(_file(*size) for size in sizes)])


def write_project(folder: Folder, optima: Iterable[Json], progress: Progress | None = None) -> tuple[Theorem, ...]:
    """One theorem for each size, from the statement of its optimum. A row that fails changes no file."""
    by_size = {(statement["dim"], statement["points"]): statement for statement in optima}
    report = progress or (lambda work, done, total: None)
    files, theorems = _shipped(), list[Theorem]()
    for size in sorted(by_size):
        report("Coq rows", len(theorems), len(by_size))
        row = rows.row(by_size[size])
        files[_file(*size)] = row.text.encode()
        theorems.append(Theorem(f"optimum_n{row.dim}_M{row.points}", *size, row.low, row.high))
    if theorems:
        report("Coq rows", len(theorems), len(by_size))
        folder.write(files | {"Results.v": _results(theorems).encode()})
    return tuple(theorems)

"""Where an audit gets its proved codes: from memory, from stored certificates, or from the prover."""

import filecmp
import hashlib
import logging
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from pathlib import Path

from ..checker.candidates import Problem
from ..checker.errors import BudgetError, InputError, ProofError
from ..files import PathLike, replacing
from ..groups.group import Group
from ..prover.evaluation import prove_code, whole_shares
from ..prover.optimum import Series
from ..prover.result import Result, second_opinion
from ..prover.running.checkpoint import name_of
from ..verification import verify_with_proof


class Library:
    def __init__(self, series: Series, folder: PathLike | None) -> None:
        self.series, self.folder = series, None if folder is None else Path(folder)
        self.optimum, self.code = lru_cache(maxsize=256)(self._optimum), lru_cache(maxsize=256)(self._code)
        try:
            if self.folder:
                self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot use {folder} as a folder for certificates: {error.strerror}") from None

    def _optimum(self, problem: Problem) -> Result:
        def fits(result: Result) -> bool:
            return (result.points, result.dim, result.family) == problem

        return self._obtain(f"optimum-{name_of(problem)}", fits, lambda: self.series.search(problem))

    def _code(self, group: Group, squares: tuple[Fraction, ...] | None, *, keep: bool) -> Result:
        if not keep:
            return prove_code(group, squares)

        def fits(result: Result) -> bool:
            same_group = Group.of(result.modulus, result.generators, result.signs) == group
            return same_group and (
                result._statement.get("best_radii", True) if squares is None else _has(result, squares)
            )

        digest = hashlib.sha256(repr((group.modulus, group.generators, group.signs, squares)).encode()).hexdigest()
        name = f"code-n{group.dim}-M{str(group.lattice.order)[:40]}-{digest[:10]}"
        return self._obtain(name, fits, lambda: prove_code(group, squares))

    def _obtain(self, name: str, fits: Callable[[Result], bool], prove: Callable[[], Result]) -> Result:
        if self.folder is None:
            return prove()
        path, fault = self.folder / f"{name}.cert", ""
        # Another audit may replace the file at any moment, so a private copy is what is judged.
        with _held(path) as held:
            if held:
                try:
                    proved, proof = verify_with_proof(held, **vars(self.series.settings))
                    if fits(result := Result(proved.statement, proof, proved.theorem, proved.candidates)):
                        return second_opinion(result)
                    fault = f"{path} proves something else"
                except (InputError, ProofError) as error:
                    fault = str(error).replace(str(held), str(path))
                except BudgetError as error:
                    raise BudgetError(str(error).replace(str(held), str(path))) from None
            result = prove()
            if held:
                try:
                    aside = _set_aside(held, path)
                except OSError as error:
                    raise InputError(f"{fault}; and it cannot be moved aside: {error.strerror}") from None
                logging.getLogger("exactcg").warning("%s. It is now %s, and the row was proved afresh.", fault, aside)
        result.save(path)
        return result


@contextmanager
def _held(path: Path) -> Iterator[Path | None]:
    """A private copy of the file as it is now, or None if there is none."""
    with tempfile.TemporaryDirectory(prefix="exactcg-") as folder:
        held: Path | None = Path(folder, path.name)
        try:
            shutil.copyfile(path, Path(folder, path.name))
        except FileNotFoundError:
            held = None
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror or error}") from None
        yield held


def _set_aside(held: Path, path: Path) -> str:
    """Keep the rejected content under a free name, unless another audit has done so. Return that name.

    The file at `path` is never moved: by now it may be another audit's valid one. Saving replaces it in one step.
    """
    number = 1
    while (aside := path.with_suffix(f".rejected-{number}")).exists():
        if filecmp.cmp(held, aside, shallow=False):
            return aside.name
        number += 1
    with replacing(aside) as target, open(held, "rb") as source:
        shutil.copyfileobj(source, target)
    return aside.name


def _has(result: Result, squares: Sequence[Fraction]) -> bool:
    """Whether the result's squared radii are exactly in proportion to `squares`."""
    reals, wanted = result._value.reals, whole_shares(squares)
    y = [reals.number(number) for number in result._proof["codes"][0]["squared_radii"]]
    return all(reals.is_zero(weight * sum(wanted) - sum(y) * share) for weight, share in zip(y, wanted, strict=True))

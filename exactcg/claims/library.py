"""Where an audit gets its proved codes: from memory, from stored certificates, or from the prover."""

import filecmp
import hashlib
import logging
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from math import inf
from pathlib import Path
from typing import Any, TypeVar

from ..checker.certificate.schema import Json
from ..checker.errors import BudgetError, InputError, ProofError
from ..checker.sweep.candidates import Problem
from ..files import PathLike, replacing
from ..groups.group import Group
from ..prover.bounds.upper_bound import UpperBound, prove_bound
from ..prover.code.evaluation import prove_code, whole_shares
from ..prover.heuristic.interval import Interval, best_interval, with_bound
from ..prover.largest.most_points import Largest, most_points
from ..prover.layers.layering import layers
from ..prover.layers.proved import LayeredCode
from ..prover.optimum import Series
from ..prover.result import Result, second_opinion
from ..prover.running.checkpoint import name_of
from ..prover.running.distance import Distance
from ..prover.running.settings import pose
from ..verification import Verification, verify_with_proof

Proved = TypeVar("Proved", bound=Result | UpperBound)
OPTIMUM_KINDS = ("optimum",)
"""The kinds of certificate that prove an optimum and list its ties."""


class Library:
    def __init__(self, series: Series, folder: PathLike | None) -> None:
        self.series, self.folder = series, None if folder is None else Path(folder)
        self.optimum, self.code = lru_cache(maxsize=256)(self._optimum), lru_cache(maxsize=256)(self._code)
        self.bound = lru_cache(maxsize=256)(self._bound)
        self.largest = lru_cache(maxsize=256)(self._largest)
        self._layered = lru_cache(maxsize=256)(self._layers)
        self._found: dict[Problem, tuple[Interval, float]] = {}  # With the distance at which its search would stop.
        try:
            if self.folder:
                self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot use {folder} as a folder for certificates: {error.strerror}") from None

    def _optimum(self, problem: Problem) -> Result:
        name = f"optimum-{name_of(problem)}"
        return self._obtain(name, OPTIMUM_KINDS, _is_for(problem), lambda: self.series.search(problem))

    def _bound(self, problem: Problem) -> UpperBound:
        name = f"bound-{name_of(problem)}"
        return self._obtain(name, ("bound",), lambda bound: bound.problem == problem, lambda: prove_bound(problem))

    def _largest(self, distance: Distance, dim: int, family: str) -> Largest:
        """The most points at the distance. A partial answer is kept under the budget that cut it short."""
        settings = replace(self.series.settings, proof="auto")

        def fits(result: Largest) -> bool:
            return (result._statement["squared_distance"], result.dim, result.family) == (distance.pair, dim, family)

        def is_whole(result: Largest) -> bool:
            return fits(result) and result.optimal

        @cache
        def prove() -> Largest:
            try:
                return most_points(distance, dim, family, settings)
            except BudgetError as error:
                if not isinstance(error.proved, Largest):
                    raise
                return error.proved

        whole = f"largest-n{dim}-{family}-{_digest(*distance.pair)}"
        partial = f"{whole}-budget-{settings.budget:g}"
        if self._holds(whole) or (not self._holds(partial) and prove().optimal):
            return self._obtain(whole, ("largest",), is_whole, prove)
        return self._obtain(partial, ("largest",), fits, prove)

    def on_layers(self, square: Fraction, dim: int, points: int) -> LayeredCode | None:
        """A code on layers of flat tori with so many points at this squared distance, if the budget finds one."""
        if (code := self._layered(square, dim)) is None or code.points < points:
            return None
        if self.folder:
            code.save(self.folder / f"layers-n{dim}-{_digest(*Distance(square).pair)}.cert")
        return code

    def _layers(self, square: Fraction, dim: int) -> LayeredCode | None:
        settings = self.series.settings
        try:
            return layers(
                Distance(square).text, dim, budget=settings.budget, jobs=settings.jobs, progress=settings.progress
            )
        except (BudgetError, InputError):
            return None

    def _search(self, problem: Problem, enough: float) -> Interval:
        """A code that reaches `enough`, or else the best of a whole search. No search is made twice."""
        known, stop = self._found.get(problem, (None, 0))
        if known and (_reaches(known, enough) or not _reaches(known, stop)):
            return known
        try:
            found = best_interval(pose(*problem), self.series.settings, enough=enough)
        except InputError as error:  # The size is past a limit. That is no fault of the table.
            raise BudgetError(f"no code of this size can be certified: {error}") from None
        self._found[problem] = found, enough
        return found

    def best(self, problem: Problem, enough: float) -> Interval:
        """The best code found. A search that stopped early is kept under the distance that stopped it."""
        whole, fits = f"interval-{name_of(problem)}", _is_for(problem)
        early = f"{whole}-to-{enough:.10g}"
        if self._holds(whole):
            return self._obtain(whole, ("interval",), fits, lambda: self._search(problem, inf))
        if self._holds(early):
            return self._obtain(early, ("interval",), fits, lambda: self._search(problem, enough))
        found = self._search(problem, enough)
        name = early if _reaches(found, enough) and not found.optimal else whole
        return self._obtain(name, ("interval",), fits, lambda: found)

    def met(self, problem: Problem, code: Result) -> Interval:
        """One certificate for a code and the bound that it meets."""
        group = _group_of(code)

        def fits(result: Interval) -> bool:
            return _is_for(problem)(result) and result.optimal and _group_of(result) == group

        name = f"interval-{name_of(problem)}-{_digest(group.modulus, group.generators, group.signs)}"
        return self._obtain(name, ("interval",), fits, lambda: with_bound(code, self.bound(problem)))

    def _code(self, group: Group, squares: tuple[Fraction, ...] | None, *, keep: bool) -> Result:
        if not keep:
            return prove_code(group, squares)

        def fits(result: Result) -> bool:
            return _group_of(result) == group and (
                result._statement.get("best_radii", True) if squares is None else _has(result, squares)
            )

        digest = _digest(group.modulus, group.generators, group.signs, squares)
        name = f"code-n{group.dim}-M{str(group.lattice.order)[:40]}-{digest}"
        return self._obtain(name, ("code", *OPTIMUM_KINDS), fits, lambda: prove_code(group, squares))

    def _holds(self, name: str) -> bool:
        return self.folder is not None and os.path.exists(self.folder / f"{name}.cert")

    def _obtain(
        self, name: str, kinds: tuple[str, ...], fits: Callable[[Proved], bool], prove: Callable[[], Proved]
    ) -> Proved:
        if self.folder is None:
            return prove()
        path, fault = self.folder / f"{name}.cert", ""
        # Another audit may replace the file at any moment, so a private copy is what is judged.
        with _held(path) as held:
            if held:
                try:
                    proved, proof = verify_with_proof(held, **vars(self.series.settings))
                    if proved.statement["kind"] in kinds and fits(stored := _loaded(proved, proof)):
                        return stored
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


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


def _is_for(problem: Problem) -> Callable[[Result], bool]:
    return lambda result: (result.points, result.dim, result.family) == problem


def _group_of(result: Result) -> Group:
    return Group.of(result.modulus, result.generators, result.signs)


def _reaches(code: Result, distance: float) -> bool:
    """Whether a search would stop at this code. No verdict rests on it."""
    return float(code.distance) >= distance * (1 - 1e-12)


def _loaded(proved: Verification, proof: Json) -> Any:
    if proved.statement["kind"] == "bound":
        return UpperBound(proved.statement, proof, proved.theorem)
    record = {"interval": Interval, "largest": Largest}.get(proved.statement["kind"], Result)
    return second_opinion(record(proved.statement, proof, proved.theorem, proved.candidates))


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

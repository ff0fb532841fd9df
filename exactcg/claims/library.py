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
from ..prover.bounds.upper_bound import UpperBound, as_bound, prove_bound
from ..prover.code.evaluation import prove_code, whole_shares
from ..prover.code.proved import ProvedCode, as_code, second_opinion
from ..prover.exact.proved import Proved
from ..prover.heuristic.interval import best_interval, with_bound
from ..prover.largest.most_points import most_points
from ..prover.layers.layering import EnoughLayers
from ..prover.layers.proved import ProvedLayers
from ..prover.optimum import Series
from ..prover.running.checkpoint import name_of
from ..prover.running.distance import Distance, read_distance
from ..prover.running.settings import pose
from ..prover.saving import save
from ..verification import Verification, verify_with_proof

Kind = TypeVar("Kind", bound=ProvedCode | UpperBound)
OPTIMUM_KINDS = ("optimum", "interval")
"""The kinds of certificate that a search for the optimum gives."""


class Library:
    def __init__(self, series: Series, folder: PathLike | None) -> None:
        self.series, self.folder = series, None if folder is None else Path(folder)
        self.optimum, self.code = lru_cache(maxsize=256)(self._optimum), lru_cache(maxsize=256)(self._code)
        self.bound = lru_cache(maxsize=256)(self._bound)
        self.largest = lru_cache(maxsize=256)(self._largest)
        self._layered = lru_cache(maxsize=256)(self._layers)
        self._found: dict[Problem, tuple[ProvedCode, float]] = {}  # With the distance at which its search would stop.
        try:
            if self.folder:
                self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot use {folder} as a folder for certificates: {error.strerror}") from None

    def _optimum(self, problem: Problem) -> ProvedCode:
        name = f"optimum-{name_of(problem)}"

        def fits(result: ProvedCode) -> bool:
            return _is_for(problem)(result) and result.optimal

        found = self._obtain(name, OPTIMUM_KINDS, fits, lambda: self.series.search(problem))
        return found if found.by else as_code(found, "sieve")

    def _bound(self, problem: Problem) -> UpperBound:
        name = f"bound-{name_of(problem)}"
        return self._obtain(name, ("bound",), lambda bound: bound.problem == problem, lambda: prove_bound(problem))

    def _largest(self, distance: Distance, dim: int, family: str) -> ProvedCode:
        """The most points at the distance. A partial answer is kept under the budget that cut it short."""
        settings = replace(self.series.settings, proof="auto")

        def fits(result: ProvedCode) -> bool:
            return (result.statement["squared_distance"], result.dim, result.family) == (distance.pair, dim, family)

        def is_whole(result: ProvedCode) -> bool:
            return fits(result) and result.optimal

        @cache
        def prove() -> ProvedCode:
            try:
                return most_points(distance, dim, family, settings)
            except BudgetError as error:
                if not isinstance(error.proved, ProvedCode):
                    raise
                return error.proved

        whole = f"largest-n{dim}-{family}-{_digest(*distance.pair)}"
        partial = f"{whole}-budget-{settings.budget:g}"
        if self._holds(whole) or (not self._holds(partial) and prove().optimal):
            return self._obtain(whole, ("largest",), is_whole, prove)
        return self._obtain(partial, ("largest",), fits, prove)

    def on_layers(self, square: Fraction, dim: int, points: int) -> ProvedLayers | None:
        """A code on layers of flat tori with so many points at this squared distance, if the budget finds one."""
        try:
            code = self._layered(square, dim).with_points(points)
        except (BudgetError, InputError):
            return None
        if code and self.folder:
            save(code, self.folder / f"layers-n{dim}-{_digest(*Distance(square).pair, code.points)}.cert")
        return code

    def _layers(self, square: Fraction, dim: int) -> EnoughLayers:
        return EnoughLayers(read_distance(Distance(square)), dim, replace(self.series.settings, scheduler=None))

    def _search(self, problem: Problem, enough: float) -> ProvedCode:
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

    def best(self, problem: Problem, enough: float) -> ProvedCode:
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

    def met(self, problem: Problem, code: ProvedCode) -> ProvedCode:
        """One certificate for a code and the bound that it meets."""
        group = _group_of(code)

        def fits(result: ProvedCode) -> bool:
            return _is_for(problem)(result) and result.optimal and _group_of(result) == group

        name = f"interval-{name_of(problem)}-{_digest(group.modulus, group.generators, group.signs)}"
        return self._obtain(name, ("interval",), fits, lambda: with_bound(code, self.bound(problem)))

    def _code(self, group: Group, squares: tuple[Fraction, ...] | None, *, keep: bool) -> ProvedCode:
        if not keep:
            return prove_code(group, squares)

        def fits(result: ProvedCode) -> bool:
            return _group_of(result) == group and (
                result.statement.get("best_radii", True) if squares is None else _has(result, squares)
            )

        digest = _digest(group.modulus, group.generators, group.signs, squares)
        name = f"code-n{group.dim}-M{str(group.lattice.order)[:40]}-{digest}"
        return self._obtain(name, ("code", "optimum"), fits, lambda: prove_code(group, squares))

    def _verified(self, path: Path) -> tuple[Verification, Json]:
        own = self.series.settings
        return verify_with_proof(
            path, budget=own.budget, jobs=own.jobs, scheduler=own.scheduler, progress=own.progress, proof=own.proof
        )

    def _holds(self, name: str) -> bool:
        return self.folder is not None and os.path.exists(self.folder / f"{name}.cert")

    def _obtain(
        self, name: str, kinds: tuple[str, ...], fits: Callable[[Kind], bool], prove: Callable[[], Kind]
    ) -> Kind:
        if self.folder is None:
            return prove()
        path, fault = self.folder / f"{name}.cert", ""
        # Another audit may replace the file at any moment, so a private copy is what is judged.
        with _held(path) as held:
            if held:
                try:
                    proved, proof = self._verified(held)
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
        save(result, path)
        return result


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


def _is_for(problem: Problem) -> Callable[[ProvedCode], bool]:
    return lambda result: (result.points, result.dim, result.family) == problem


def _group_of(result: ProvedCode) -> Group:
    return Group.of(result.modulus, result.generators, result.signs)


def _reaches(code: ProvedCode, distance: float) -> bool:
    """Whether a search would stop at this code. No verdict rests on it."""
    return float(code.distance) >= distance * (1 - 1e-12)


def _loaded(verified: Verification, proof: Json) -> Any:
    proved = Proved(verified.statement, proof, verified.theorem, verified.candidates)
    return as_bound(proved) if proved.statement["kind"] == "bound" else second_opinion(as_code(proved))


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


def _has(result: ProvedCode, squares: Sequence[Fraction]) -> bool:
    """Whether the result's squared radii are exactly in proportion to `squares`."""
    reals, wanted = result.value.reals, whole_shares(squares)
    y = [reals.number(number) for number in result.proof["codes"][0]["squared_radii"]]
    return all(reals.is_zero(weight * sum(wanted) - sum(y) * share) for weight, share in zip(y, wanted, strict=True))

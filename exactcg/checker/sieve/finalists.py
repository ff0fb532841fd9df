"""The sets that the sieve leaves, settled in exact numbers (sieve.md, section 7)."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..code.distance import Value, slacks
from ..code.group import Lattice
from ..code.records import GivenGroup, Witness
from ..errors import require
from ..sweep.candidates import Problem
from ..sweep.cases import check_tie
from ..sweep.records import Tie
from .characters import Abelian, characters_of
from .ledger import SieveLedger

Column = list[int]
"""A coordinate of a group: its entry in each generator."""


class Support(NamedTuple):
    """A set of characters of a group, in the order of their places, so with the planes first."""

    group: Abelian
    members: tuple[int, ...]

    @property
    def given(self) -> GivenGroup:
        """The action with one coordinate for each member, modulo M."""
        characters = characters_of(self.group)
        signs = sum(member >= characters.planes for member in self.members)
        return GivenGroup(signs, characters.generators(self.members).tolist())

    def subsets(self) -> Iterator["Support"]:
        """Those with one member fewer. The empty set has no code, and is left out."""
        for absent in self.members if len(self.members) > 1 else ():
            yield Support(self.group, tuple(x for x in self.members if x != absent))


class Sifted(NamedTuple):
    """A ledger, and what the prover offers for the sets that it leaves."""

    ledger: SieveLedger
    witnesses: Mapping[Support, Witness]
    ties: Mapping[str, Tie]  # By their names.

    @property
    def candidates(self) -> int:
        return self.ledger.candidates


def supports_of(ledger: SieveLedger) -> Iterator[Support]:
    for group, sets in ledger.finalists:
        for members in sets.tolist():
            yield Support(group, tuple(members))


def _shared_out(
    dim: int, columns: list[Column], may_be_line: list[bool]
) -> Iterator[tuple[list[Column], list[Column]]]:
    """Every list of planes and of lines in R^dim that has each column, except perhaps the last."""
    if not columns:
        if dim == 0:
            yield [], []
        return
    is_last = len(columns) == 1
    for_the_others = sum(1 if is_line else 2 for is_line in may_be_line[1:-1])
    for taken in range(0 if is_last else 1, dim - for_the_others + 1):
        for planes in range(taken // 2 + 1):
            lines = taken - 2 * planes
            if lines == 0 or may_be_line[0]:
                for others in _shared_out(dim - taken, columns[1:], may_be_line[1:]):
                    yield columns[:1] * planes + others[0], columns[:1] * lines + others[1]


def fillings(support: Support, dim: int) -> Iterator[GivenGroup]:
    """Up to isometry, every action on R^dim whose characters other than 1 are just these."""
    given = support.given
    columns = [list(column) for column in zip(*given.generators, strict=True)]
    may_be_line = [False] * (len(columns) - given.signs) + [True] * given.signs
    trivial = [0] * len(given.generators)
    shares = _shared_out(dim, [*columns, trivial], [*may_be_line, support.group.has_lines])
    for planes, lines in shares:
        yield GivenGroup(len(lines), [list(row) for row in zip(*planes, *lines, strict=True)])


def is_settled(value: Value, support: Support, witness: Witness | None, *, strict: bool) -> bool:
    """True only if no code on the set, or on a part of it, passes H; or if `strict`, reaches H."""
    group = Lattice(value.modulus, support.given.generators)
    if group.order < value.points:  # Some element moves no point.
        return True
    if witness is None:
        return False
    least_sign = 1 if strict else 0
    return all(value.reals.sign(slack) >= least_sign for slack in slacks(value, group, witness))


def _failure(given: GivenGroup) -> str:
    return f"nothing shows that the candidate (signs, generators) = {given.name} does no better"


def _check_covers(ledger: SieveLedger, problem: Problem, value: Value) -> None:
    low_enough = value.reals.sign(value.low * ledger.level.q - value.scale * ledger.level.p) >= 0
    is_the_right_list = ledger.problem == problem and low_enough
    require(ledger.complete and is_the_right_list, "not every set of characters was checked")


def check_no_better(sifted: Sifted, problem: Problem, value: Value, *, strict: bool) -> None:
    """No code of the problem passes D = L = H; or if `strict`, reaches it."""
    for support in supports_of(sifted.ledger):
        witness = sifted.witnesses.get(support)
        require(is_settled(value, support, witness, strict=strict), _failure(support.given))
    _check_covers(sifted.ledger, problem, value)


def check_all_ties(sifted: Sifted, problem: Problem, value: Value, codes: list[Lattice]) -> None:
    """Every group of the problem is a copy of one of the codes, or has d^2 < D at all radii."""
    waiting = list(supports_of(sifted.ledger))
    seen = set(waiting)
    while waiting:
        support = waiting.pop()
        if not is_settled(value, support, sifted.witnesses.get(support), strict=True):
            for given in fillings(support, problem.dim):
                require(given.name in sifted.ties, _failure(given))
                offer = sifted.ties[given.name]
                check_tie(value, Tie(given.signs, given.generators, offer.code, offer.map), codes)
            fresh = [subset for subset in support.subsets() if subset not in seen]
            seen.update(fresh)
            waiting += fresh
    _check_covers(sifted.ledger, problem, value)

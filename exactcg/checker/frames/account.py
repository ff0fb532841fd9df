"""No group of a scope does better: the proof by frames (frames.md, section 11)."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import permutations, product
from typing import NamedTuple

from ..code.distance import Value
from ..code.group import Lattice
from ..code.isometry import Isometry
from ..code.records import GivenGroup
from ..errors import require
from ..sieve.finalists import Sifted
from ..sweep.candidates import Problem, Split
from ..sweep.ledger import Ledger
from ..sweep.optimum import check_ledger
from .ledger import FrameLedger
from .scope import Scope, sweeps_needed
from .witnesses import OneGroup


class Account(NamedTuple):
    """The ledger of the frames, and one for each order and split that frames do not cover."""

    frames: FrameLedger
    sweeps: dict[tuple[Problem, Split], Ledger]
    sieves: Mapping[Problem, Sifted] = {}  # For the most points: orders that need no sweep.

    @property
    def candidates(self) -> int:
        parts: list[Ledger | Sifted] = [*self.sweeps.values(), *self.sieves.values()]
        return self.frames.frames + sum(part.candidates for part in parts)


def copies_of(group: OneGroup) -> Iterator[tuple[Isometry, Lattice]]:
    """The group's image under each signed permutation of its planes."""
    length = len(group.generators[0])
    planes = length - group.signs
    sign_lines = list(range(planes + 1, length + 1))
    for order in permutations(range(1, planes + 1)):
        for turns in product((1, -1), repeat=planes):
            moved = [turn * plane for turn, plane in zip(turns, order, strict=True)]
            isometry = Isometry(moved + sign_lines)
            yield isometry, Lattice(group.order, isometry.image(group.generators))


def check_open_groups(groups: Iterable[OneGroup], modulus: int, cases: list[GivenGroup]) -> None:
    """Each group is a copy of an exact case. They act on one R^n, so equal bases mean equal r."""
    known = {str(Lattice(modulus, case.generators).basis) for case in cases}
    for group in groups:
        is_a_copy = any(str(copy.basis) in known for _, copy in copies_of(group))
        name = GivenGroup(group.signs, group.generators).name
        require(
            group.order == modulus and is_a_copy,
            f"nothing shows that the candidate (signs, generators) = {name} does no better",
        )


def check_covers(ledger: FrameLedger, wanted: Scope) -> None:
    """The ledger is complete, for these groups, and at this threshold or a lower one."""
    same_groups = ledger.scope._replace(threshold=wanted.threshold) == wanted
    low_enough = ledger.scope.threshold <= ledger.level <= wanted.threshold
    require(ledger.complete and same_groups and low_enough, "not every frame was checked")


def check_account(
    account: Account, problem: Problem, value: Value, cases: list[GivenGroup]
) -> None:
    """Every group of the problem is a copy of an exact case, or has d^2 < L at all radii."""
    check_open_groups(account.frames.open, problem.points, cases)
    for (_, split), ledger in account.sweeps.items():
        check_ledger(ledger, problem, value, cases, split)
    points, dim, family = problem
    check_covers(account.frames, Scope(points, points, dim, family, value.floor))
    for needed in sweeps_needed(account.frames.scope):
        require(needed in account.sweeps, "not every candidate was checked")

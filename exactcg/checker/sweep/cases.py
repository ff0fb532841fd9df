"""The groups that the proof of an optimum settles exactly (sweep.md, section 5)."""

from ..code.distance import Value, check_below, check_code, check_group
from ..code.group import Lattice
from ..code.isometry import Isometry
from ..code.records import Code, GivenGroup
from ..errors import require
from .records import OptimumProof, Tie


def is_of_family(family: str, signs: int, group: Lattice) -> bool:
    is_cyclic = len(group.invariants()) == 1
    return {"all": True, "rotation": signs == 0, "cyclic": is_cyclic}[family]


def check_codes(value: Value, codes: list[Code], family: str) -> list[Lattice]:
    """Each listed code is of the family, and its group has the best distance D.

    The first code's distance has been checked with the statement.
    """
    groups = [check_group(value, codes[0])]
    groups += [check_code(value, code, best=True).group for code in codes[1:]]
    for code, group in zip(codes, groups, strict=True):
        require(is_of_family(family, code.signs, group), f"a code is not of the family {family}")
    return groups


def check_tie(value: Value, tie: Tie, groups: list[Lattice]) -> None:
    """The tie's group is a copy of a listed code's, so it has the same best distance."""
    require(0 <= tie.code < len(groups), "a tie names no listed code")
    target = groups[tie.code]
    length = check_group(value, tie).length
    isometry = Isometry(tie.map)
    has_same_split = length == target.length  # Both act on R^n, so equal m means equal k and r.
    require(
        has_same_split and isometry.permutes(planes=length - tie.signs, signs=tie.signs),
        "a tie's map is no isometry",
    )
    image = Lattice(value.modulus, isometry.image(tie.generators), value.reals.meter)
    require(image.basis == target.basis, "a tie's group is not a copy of the code that it names")


def check_cases(value: Value, proof: OptimumProof, groups: list[Lattice]) -> list[GivenGroup]:
    """The exact cases. Each is proved a copy of a listed code, or below D."""
    for tie in proof.ties:
        check_tie(value, tie, groups)
    for case in proof.near:
        check_below(value, case, case.witness)
    cases: list[GivenGroup] = [*proof.ties, *proof.near]
    require(len({case.name for case in cases}) == len(cases), "an exact case is repeated")
    return cases

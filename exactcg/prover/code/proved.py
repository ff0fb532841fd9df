"""One proved code, and the numbers that follow from its certificate. Every question but layers ends in one."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ...checker.arithmetic.locks import cached_property
from ...checker.arithmetic.reals import Reals
from ...checker.certificate.schema import Json
from ...checker.code.distance import Value
from ...checker.errors import InputError
from ...checker.frames.account import Account
from ...checker.sieve.finalists import Sifted
from ...checker.theorem import Remade
from ...groups.bound import torus_bound
from ...groups.conjugacy import first_of_each_class
from ...groups.group import Group, whole
from ...options import Family
from ..exact import decimals
from ..exact.certificates import radii_text
from ..exact.proved import Proved, accepted
from ..exact.recheck import recheck
from ..exact.values import value_from

MAX_PLACES = 100_000


class Listed(NamedTuple):
    """A code in a certificate's proof."""

    group: Group
    radii: list[str]

    @property
    def structure(self) -> list[int]:
        """The group's invariant factors."""
        return self.group.lattice.invariants()


def _places(digits: int) -> int:
    if (places := whole(digits, "digits", 1)) > MAX_PLACES:
        raise InputError(f"digits must be at most {MAX_PLACES}, not {digits}")
    return places


class ProvedCode(Proved):
    """From a certificate of the kind `code`, `optimum`, `interval` or `largest`. Decimals are as it states them."""

    def __init__(self, statement: Json, proof: Json, theorem: str, candidates: int, by: str | None = None) -> None:
        super().__init__(statement, proof, theorem, candidates)
        self.kind: str = statement["kind"]
        usual = None if self.kind != "optimum" else "sieve" if "ties_complete" in statement else "sweep"
        self.by = by or usual  # Which proof of an optimum was used.
        self.ties_complete: bool = statement.get("ties_complete", self.kind == "optimum")
        self.points: int = statement["points"]
        self.dim: int = statement["dim"]
        self.family: Family | None = statement.get("family")
        self.group: list[int] = statement["group"]
        self.modulus: int = statement["modulus"]
        self.generators: list[list[int]] = statement["generators"]
        self.signs: int = statement["signs"]
        self.span: int = statement["span"]
        self.exact: bool = statement["exact"]
        self.distance: str = statement["distance"]
        self.radii: list[str] = statement["radii"]
        self.places = len(self.distance) - 2

    @property
    def at_most(self) -> int:
        """For the kind `largest`: no code of the family with more points reaches the distance."""
        return self.statement["at_most"]

    @property
    def optimal(self) -> bool:
        """Whether no code of the family has a larger distance; for the kind `largest`, more points."""
        if self.kind == "largest":
            return self.at_most == self.points
        return self.statement["optimal"] if self.kind == "interval" else self.kind == "optimum"

    @cached_property
    def value(self) -> Value:
        return value_from(self.statement, self.proof["value"])

    @cached_property
    def codes(self) -> list[Listed]:
        """The codes in the proof, which tells a plane from two sign lines."""
        return [
            Listed(
                Group.of(self.modulus, code["generators"], code["signs"]),
                radii_text(self.value.reals, code, self.places),
            )
            for code in self.proof["codes"]
        ]

    @cached_property
    def ties(self) -> list[Listed]:
        """After a search for the optimum, the first of `codes` in each class under conjugacy in O(n)."""
        codes = self.codes if self.by else []
        return [codes[i] for i in first_of_each_class([code.group for code in codes])] if codes[1:] else codes

    @cached_property
    def literature_bound(self) -> str | None:
        """It is shown for comparison, and is not proved."""
        ball = torus_bound(self.points, self.dim, 4 * self.places + 64)
        return None if ball is None else decimals.text(decimals.in_units(ball, self.places)[1], self.places)

    def side_of(self, square: Fraction) -> int | None:
        """1 if the code is proved to reach the squared distance, -1 if it is proved not to, and else None."""
        value = self.value
        if value.reals.sign(value.low * square.denominator - value.scale * square.numerator) >= 0:
            return 1
        return -1 if value.reals.sign(value.high * square.denominator - value.scale * square.numerator) < 0 else None

    def enclosure(self, digits: int) -> tuple[str, str]:
        """Decimals with `digits` places between which the distance provably lies."""
        value, digits = self.value, _places(digits)
        low, high = (decimals.root_ball(value.reals, end, value.scale, digits) for end in (value.low, value.high))
        least, most = decimals.in_units(low, digits)[0], decimals.in_units(high, digits)[2]
        return decimals.text(least, digits), decimals.text(most, digits)

    def decimal(self, digits: int) -> str:
        """The distance rounded to `digits` places."""
        value, digits = self.value, _places(digits)
        low, high = (decimals.rounded_root(value.reals, end, value.scale, digits) for end in (value.low, value.high))
        if low != high:
            raise InputError(f"the proved enclosure does not fix {digits} places; ask `evaluate` for more digits")
        return low


def compare(first: ProvedCode, second: ProvedCode) -> int | None:
    """The sign of the first distance minus the second, or None where their enclosures overlap."""
    reals = Reals(lcm(first.modulus, second.modulus))

    def lift(result: ProvedCode, key: str) -> object:
        return reals.number((e * reals.modulus // result.modulus, c) for e, c in result.proof["value"][key])

    def side(mine: str, theirs: str) -> int:
        left, right = (lift(first, mine), lift(second, "scale")), (lift(second, theirs), lift(first, "scale"))
        return reals.sign(reals.times(*left) - reals.times(*right))

    return lowest if (lowest := side("low", "high")) == side("high", "low") else None


def as_code(proved: Proved, by: str | None = None) -> ProvedCode:
    return ProvedCode(proved.statement, proved.proof, proved.theorem, proved.candidates, by)


def second_opinion(code: ProvedCode) -> ProvedCode:
    for group, radii in code.codes:
        recheck(group, radii, code.distance)
    return code


def certified(statement: Json, proof: Json, ledger: Remade | None = None) -> ProvedCode:
    """The only way from a proposed code to a proved one: accepted by the checker, and measured in mpmath."""
    by = "frames" if isinstance(ledger, Account) else "sieve" if isinstance(ledger, Sifted) else None
    return second_opinion(as_code(accepted(statement, proof, ledger), by))

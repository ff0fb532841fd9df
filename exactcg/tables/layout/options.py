"""What the caller says of the tables."""

from dataclasses import dataclass, field
from numbers import Integral

from ...checker.errors import InputError
from ...checker.sweep.candidates import FAMILIES
from .. import limits
from ..meaning import MODULI
from ..model import CLAIM_KINDS
from ..notation.names import Names


@dataclass
class DimUse:
    """What became of the caller's dimension. It may differ from one table's, if another table needs it."""

    needed: bool = False
    contradiction: str = ""

    def check(self) -> None:
        if self.contradiction and not self.needed:
            raise InputError(self.contradiction)


@dataclass(frozen=True)
class Options:
    names: Names
    dim: int | None
    family: str | None
    claim: str | None
    modulus: str | None = None
    places: int | None = None
    dim_use: DimUse = field(default_factory=DimUse)
    from_reading: frozenset[str] = frozenset()
    """Which of these a reading file gave."""

    def __post_init__(self) -> None:
        for name, most in (("dim", limits.DIM), ("places", limits.DIGITS)):
            if (value := getattr(self, name)) is not None:
                if isinstance(value, bool) or not isinstance(value, Integral) or not 0 < int(value) <= most:
                    raise InputError(f"{name} must be a whole number from 1 to {most}, not {value!r}")
                object.__setattr__(self, name, int(value))
        for name, allowed in (("family", FAMILIES), ("claim", CLAIM_KINDS), ("modulus", MODULI)):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"{name} must be {' or '.join(allowed)}, not {getattr(self, name)!r}")

    def source(self, name: str) -> str:
        return "the reading" if name in self.from_reading else f"--{name}"

"""What the caller says of the tables."""

from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from exactcg.checker.candidates import FAMILIES
from exactcg.checker.errors import InputError
from exactcg.tables import limits
from exactcg.tables.model import CLAIM_KINDS
from exactcg.tables.notation.names import Names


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
    dim_use: DimUse = field(default_factory=DimUse)

    @classmethod
    def checked(cls, names: Names, dim: Any, family: str | None, claim: str | None) -> "Options":
        if dim is not None and (
            isinstance(dim, bool) or not isinstance(dim, Integral) or not 0 < int(dim) <= limits.DIM
        ):
            raise InputError(f"dim must be a whole number from 1 to {limits.DIM}, not {dim!r}")
        if family not in (None, *FAMILIES):
            raise InputError(f"family must be {' or '.join(FAMILIES)}, not {family!r}")
        if claim not in (None, *CLAIM_KINDS):
            raise InputError(f"claim must be {' or '.join(CLAIM_KINDS)}, not {claim!r}")
        return cls(names, None if dim is None else int(dim), family, claim)

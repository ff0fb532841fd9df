"""A proved code, as the library hands it to its caller. It holds data, and other modules do its work."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import mpmath

from ..checker.arithmetic.locks import cached_property
from ..checker.certificate.schema import Json
from ..checker.code.given_distance import distance_words
from ..files import PathLike
from ..options import Family, Progress, Witnesses
from ..prover import saving
from ..prover.bounds.upper_bound import bound_for
from ..prover.code.proved import ProvedCode
from ..prover.exact.recheck import initial_vector
from . import formulas
from .documents import code_document
from .notebook import code_html
from .numbers import number, number_above

if TYPE_CHECKING:
    from sympy import Expr, Poly


@dataclass(frozen=True)
class Tie:
    """One class of groups, up to conjugacy in O(n), that attains the optimum."""

    group: list[int]
    generators: list[list[int]]
    signs: int
    radii: list[mpmath.mpf]


class Result:
    """A code whose certificate the checker has accepted. `search` and `evaluate` make these (docs/reference/api.md)."""

    points: int
    dim: int
    family: Family | None
    """None after `evaluate`, which claims nothing of other groups."""
    group: list[int]
    """The invariant factors."""
    modulus: int
    generators: list[list[int]]
    signs: int
    """How many of each generator's last entries belong to sign lines."""
    span: int
    distance: mpmath.mpf
    radii: list[mpmath.mpf]
    initial_vector: list[mpmath.mpf]
    exact: bool
    """Whether d^2 is known exactly, and not only enclosed."""
    optimal: bool
    """Whether it is proved that no code of the family does better."""
    theorem: str
    candidates: int
    proof: str | None
    """Which proof of an optimum was used: "sweep", "frames" or "sieve"."""
    ties_complete: bool
    """Whether it is proved that `ties` has every class that attains the optimum."""

    def __init__(self, statement: Json, proof: Json, theorem: str, candidates: int, by: str | None = None) -> None:
        """These arguments are all that a pickle holds, so they stay as they are."""
        self._code = code = ProvedCode(statement, proof, theorem, candidates, by)
        self.points, self.dim, self.family = code.points, code.dim, code.family
        self.group, self.modulus = list(code.group), code.modulus
        self.generators = [list(row) for row in code.generators]
        self.signs, self.span = code.signs, code.span
        self.distance = number(code.distance)
        self.radii = [number(radius) for radius in code.radii]
        self.initial_vector = initial_vector(self.radii, code.signs)
        self.exact, self.optimal = code.exact, code.optimal
        self.theorem, self.candidates, self.proof = theorem, candidates, code.by
        self.ties_complete = code.ties_complete

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        code = self._code
        return type(self), (code.statement, code.proof, code.theorem, code.candidates, code.by)

    def __repr__(self) -> str:
        is_open = self.family and not self.optimal
        room = f", at most {bound_for(self._code).short}" if is_open else ""
        return f"<Result: {self.points} points in R^{self.dim}, distance {mpmath.nstr(self.distance, 12)}{room}>"

    def _repr_html_(self) -> str:
        return code_html(self._code)

    @cached_property
    def ties(self) -> list[Tie]:
        """After a search for the optimum, the classes that attain it, this code first: all, if `ties_complete`."""
        return [
            Tie(tie.structure, tie.group.as_json()["generators"], tie.group.signs, [*map(number, tie.radii)])
            for tie in self._code.ties
        ]

    @property
    def bound(self) -> mpmath.mpf | None:
        """The literature's upper bound, for comparison; None where it has no value."""
        text = self._code.literature_bound
        return number(text) if text else None

    @property
    def upper_bound(self) -> mpmath.mpf | None:
        """A proved bound on the distance of every code of the family, rounded up. After `evaluate`, of any family."""
        code = self._code
        return number_above(code.enclosure(code.places)[1] if code.optimal else bound_for(code).text, code.places)

    @cached_property
    def closed_form(self) -> "Expr | None":
        """d^2 in radicals as a sympy expression, where its degree is 1 or 2; else None."""
        return formulas.closed_form(self._code)

    @cached_property
    def minimal_polynomial(self) -> "Poly | None":
        """The minimal polynomial of d^2 as a sympy `Poly` in x; None past degree 64 or a reasonable cost."""
        return formulas.minimal_polynomial(self._code)

    @cached_property
    def squared_distance(self) -> "Expr | None":
        """d^2 as a sympy expression: its closed form, or else a ratio of sums of cosines. None unless `exact`."""
        return formulas.squared_distance(self._code)

    def enclosure(self, digits: int = 50) -> tuple[str, str]:
        """Decimals with `digits` places between which the distance provably lies."""
        return self._code.enclosure(digits)

    def decimal(self, digits: int = 50) -> str:
        """The distance rounded to `digits` places."""
        return self._code.decimal(digits)

    def to_json(self, digits: int | None = None) -> Json:
        """What `--json` prints. Decimals are strings."""
        return code_document(self._code, digits)

    def save(
        self,
        path: PathLike,
        witnesses: Witnesses = "auto",
        *,
        jobs: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Write the certificate. For an optimum, "auto" stores the witnesses of up to 2,000,000 candidates."""
        saving.save(self._code, path, witnesses, jobs=jobs, progress=progress)


class Largest(Result):
    """A code that reaches a given distance. It is `optimal` if no code of the family has more points there."""

    @property
    def at_distance(self) -> str:
        """The distance that was asked for, exactly."""
        return distance_words(self._code.statement["squared_distance"])

    @property
    def at_most(self) -> int:
        """No code of the family with more points reaches that distance."""
        return self._code.at_most

    @property
    def upper_bound(self) -> None:
        """None: this result bounds the number of points, and not the distance."""
        return None

    def __repr__(self) -> str:
        most = "the most possible" if self.optimal else f"and at most {self.at_most} possible"
        return f"<Result: {self.points} points in R^{self.dim} at distance {self.at_distance}, {most}>"


def result_of(code: ProvedCode) -> Result:
    kind = Largest if code.kind == "largest" else Result
    result = kind(code.statement, code.proof, code.theorem, code.candidates, code.by)
    result._code = code  # noqa: SLF001  # It already has the value and the radii of every tie.
    return result

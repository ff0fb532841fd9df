"""A proved code, as the library hands it to its caller."""

import io
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

import mpmath

from ..allowance import allowance
from ..checker.certificate.reader import MAX_LINE, Certificate
from ..checker.certificate.schema import Json
from ..checker.errors import BudgetError, InputError, InternalError, ProofError
from ..checker.frames.account import Account
from ..checker.sweep.blocks import plan
from ..checker.sweep.candidates import Problem
from ..checker.sweep.ledger import Ledger
from ..checker.theorem import check
from ..files import PathLike, replacing
from ..groups.bound import torus_bound
from ..groups.conjugacy import first_of_each_class
from ..groups.group import Group, whole
from .bounds.upper_bound import UpperBound, prove_bound
from .display import result_html
from .exact import certificates, decimals
from .exact.recheck import initial_vector, recheck
from .exact.values import value_from
from .running.budget import check_storable
from .running.estimates import estimate_candidates
from .running.settings import Progress, Settings
from .running.turns import alone
from .sweep.packets import packets

STORED_CANDIDATES, MAX_PLACES = 2_000_000, 100_000
SPECIAL_TERMS = 26  # Of the angles up to pi, 13 have a cosine that sympy writes out; and a ratio has two sums.


def _number(text: str) -> Any:
    return mpmath.mpf(text, dps=len(text) + 5)


def _places(digits: int) -> int:
    if (places := whole(digits, "digits", 1)) > MAX_PLACES:
        raise InputError(f"digits must be at most {MAX_PLACES}, not {digits}")
    return places


@dataclass(frozen=True)
class Tie:
    """One class of groups, up to conjugacy in O(n), that attains the optimum."""

    group: list[int]
    generators: list[list[int]]
    signs: int
    radii: list[Any]


class Result:
    """A code whose certificate the checker has accepted. `search` and `evaluate` make these (docs/reference/api.md)."""

    def __init__(self, statement: Json, proof: Json, theorem: str, candidates: int, by: str | None = None) -> None:
        self._statement, self._proof, self._value = statement, proof, value_from(statement, proof["value"])
        self.theorem, self.candidates = theorem, candidates
        self.proof = by or ("sweep" if statement["kind"] == "optimum" else None)
        self.points: int = statement["points"]
        self.dim: int = statement["dim"]
        self.family: str | None = statement.get("family")
        self.group: list[int] = list(statement["group"])
        self.modulus: int = statement["modulus"]
        self.generators: list[list[int]] = [list(row) for row in statement["generators"]]
        self.signs: int = statement["signs"]
        self.span: int = statement["span"]
        self.exact: bool = statement["exact"]
        self.distance = _number(statement["distance"])
        self.radii = [_number(radius) for radius in statement["radii"]]
        self.initial_vector = initial_vector(self.radii, self.signs)

    def __repr__(self) -> str:
        return f"<Result: {self.points} points in R^{self.dim}, distance {mpmath.nstr(self.distance, 12)}>"

    def _repr_html_(self) -> str:
        return result_html(self)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the plain data, from which all else follows."""
        return type(self), (self._statement, self._proof, self.theorem, self.candidates, self.proof)

    @cached_property
    def _codes(self) -> list[tuple[Group, list[str]]]:
        """The group and the radii of each code in the proof, which tells a plane from two sign lines."""
        places, reals = len(self._statement["distance"]) - 2, self._value.reals
        return [
            (Group.of(self.modulus, code["generators"], code["signs"]), certificates.radii_text(reals, code, places))
            for code in self._proof["codes"]
        ]

    @cached_property
    def _classes(self) -> list[tuple[Group, list[str]]]:
        """The first of `_codes` in each class under conjugacy in O(n)."""
        codes = self._codes
        return [codes[i] for i in first_of_each_class([group for group, _ in codes])] if codes[1:] else codes

    @cached_property
    def ties(self) -> list[Tie]:
        """Every class that attains the optimum, this code first. Empty for a code that was only evaluated."""
        return [
            Tie(group.lattice.invariants(), group.as_json()["generators"], group.signs, [_number(r) for r in radii])
            for group, radii in (self._classes if self.family else [])
        ]

    @cached_property
    def _bound_text(self) -> str | None:
        places = len(self._statement["distance"]) - 2
        ball = torus_bound(self.points, self.dim, 4 * places + 64)
        return None if ball is None else decimals.text(decimals.in_units(ball, places)[1], places)

    @property
    def bound(self) -> Any:
        """The literature's upper bound, for comparison; None where it has no value."""
        return self._bound_text and _number(self._bound_text)

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no code of the family does better."""
        return self.family is not None

    @cached_property
    def _upper(self) -> UpperBound:
        return prove_bound(Problem(self.points, self.dim, self.family or "all"))

    @property
    def upper_bound(self) -> Any:
        """A proved bound on the distance of every code of the family, rounded up. After `evaluate`, of any family."""
        places = len(self._statement["distance"]) - 2
        text = self.enclosure(places)[1] if self.optimal else self._upper.text
        return mpmath.mpf(text, dps=places + 7, rounding="c")

    def _upper_json(self, digits: int | None) -> Json:
        texts = [self._upper.decimal(digits)]
        if self.optimal:  # Then the distance is a bound too. A polygon's is the better one.
            texts.append(self.enclosure(digits or len(self._statement["distance"]) - 2)[1])
        return {"upper_bound": min(texts, key=Fraction), "bound_method": self._upper.method}

    def enclosure(self, digits: int = 50) -> tuple[str, str]:
        """Decimals with `digits` places between which the distance provably lies."""
        value, digits = self._value, _places(digits)
        low, high = (decimals.root_ball(value.reals, end, value.scale, digits) for end in (value.low, value.high))
        least, most = decimals.in_units(low, digits)[0], decimals.in_units(high, digits)[2]
        return decimals.text(least, digits), decimals.text(most, digits)

    def decimal(self, digits: int = 50) -> str:
        """The distance rounded to `digits` places."""
        value, digits = self._value, _places(digits)
        low, high = (decimals.rounded_root(value.reals, end, value.scale, digits) for end in (value.low, value.high))
        if low != high:
            raise InputError(f"the proved enclosure does not fix {digits} places; ask `evaluate` for more digits")
        return low

    @cached_property
    def closed_form(self) -> Any:
        """d^2 in radicals as a sympy expression, where its degree is 1 or 2; else None."""
        import sympy

        if self._statement["closed_form"] is None:
            return None
        polynomial = self.minimal_polynomial
        with alone():
            roots = sympy.roots(polynomial, multiple=True)
            return max(roots) if " + " in self._statement["closed_form"] else min(roots)

    @cached_property
    def minimal_polynomial(self) -> Any:
        """The minimal polynomial of d^2 as a sympy `Poly` in x; None past degree 64 or a reasonable cost."""
        import sympy

        coefficients = self._statement["minimal_polynomial"]
        with alone():
            return coefficients and sympy.Poly(coefficients, sympy.Symbol("x"))

    @cached_property
    def squared_distance(self) -> Any:
        """d^2 as a sympy expression: its closed form, or else a ratio of sums of cosines. None unless `exact`."""
        import sympy

        if self._statement["closed_form"] or not self.exact:
            return self.closed_form

        def term(step: int, coefficient: int) -> Any:
            angle = sympy.Rational(2 * step, self.modulus)
            return coefficient * sympy.cos(angle * sympy.pi, evaluate=angle.q <= 6)

        with alone():
            top, bottom = (sympy.Add(*(term(*pair) for pair in self._proof["value"][key])) for key in ("low", "scale"))
            return top / bottom

    def _formula(self, longest: int | None) -> str | None:
        """`squared_distance` as text. None if it has none, or surely takes more than `longest` characters."""
        if longest is not None and not self._statement["closed_form"]:
            terms = len(self._proof["value"]["low"]) + len(self._proof["value"]["scale"])
            if (terms - SPECIAL_TERMS) * len("cos(pi/7)") > longest:
                return None
        expression = self.squared_distance
        with alone():
            return str(expression) if self.exact else None

    def to_json(self, digits: int | None = None) -> Json:
        """What `--json` prints. Decimals are strings."""
        return self._document(digits)

    def _document(self, digits: int | None, longest_formula: int | None = None) -> Json:
        """The JSON document, for a reader who has no use for a formula past `longest_formula` characters."""
        upper = {} if self.family else self._upper_json(digits)
        digits, stated = digits or len(self._statement["distance"]) - 2, self._statement
        keys = (
            "group",
            "modulus",
            "generators",
            "signs",
            "radii",
            "span",
            "exact",
            "closed_form",
            "minimal_polynomial",
        )
        document = {
            "points": self.points,
            "dim": self.dim,
            **({"family": self.family} if self.family else {"claim": "achieved"}),
            "distance": self.decimal(digits),
            "enclosure": list(self.enclosure(digits)),
            **{key: stated[key] for key in keys},
            "initial_vector": [entry or "0" for entry in initial_vector(stated["radii"], self.signs)],
            "squared_distance": self._formula(longest_formula),
            "bound": self._bound_text,
            **upper,
            "theorem": self.theorem,
        }
        if self.family:
            ties = [{"group": g.lattice.invariants(), **g.as_json(), "radii": radii} for g, radii in self._classes]
            document |= {"ties": ties, "candidates": self.candidates, "proof": self.proof}
        return document

    def _has_few_candidates(self) -> bool:
        if self.proof != "frames":
            return self.candidates <= STORED_CANDIDATES
        problem = Problem(self.points, self.dim, str(self.family))
        if estimate_candidates(problem) > 3 * STORED_CANDIDATES:
            return False
        return sum(step().matrices.shape[2] for _, step in plan(problem)) <= STORED_CANDIDATES

    def _swept(self, settings: Settings) -> "Result":
        """The same optimum by the sweep, which alone has witnesses to store."""
        from .optimum import prove_optimum

        problem = Problem(self.points, self.dim, str(self.family))
        check_storable(problem)
        swept = prove_optimum(problem, settings)
        if swept.theorem != self.theorem:
            raise InternalError(f"the two proofs disagree. Frames: {self.theorem} The sweep: {swept.theorem}")
        return swept

    def save(
        self, path: PathLike, witnesses: str = "auto", *, jobs: int | None = None, progress: Progress | None = None
    ) -> None:
        """Write the certificate. `witnesses` is "stored", "streamed", or "auto", which stores up to 2,000,000."""
        if witnesses not in ("auto", "stored", "streamed"):
            raise InputError(f"witnesses must be auto, stored or streamed, not {witnesses!r}")
        stored = self.family and (witnesses == "stored" or (witnesses == "auto" and self._has_few_candidates()))
        if stored and self.proof == "frames":
            return self._swept(Settings(inf, jobs, progress=progress, proof="sweep")).save(
                path, "stored", jobs=jobs, progress=progress
            )
        mode = {"witnesses": "stored" if stored else "streamed"} if self.family else {}
        with replacing(path) as file:
            file.write(certificates.head(self._statement | mode, self._proof))
            if stored and self.family:
                problem, value = Problem(self.points, self.dim, self.family), self._value
                best = decimals.as_float(value.reals, value.low, value.scale)
                file.writelines(packets(problem, best, Settings(jobs=jobs, progress=progress)))
            file.write(certificates.END)
            if stored:
                file.seek(0)
                _check_own(file)


def _check_own(file: Any, ledger: Ledger | Account | None = None) -> Result:
    try:
        certificate = Certificate(file)
        remake = None if ledger is None else lambda _: ledger
        theorem, candidates = check(certificate, remake, allowance(certificate.statement_json))
    except (ProofError, InputError) as error:
        raise InternalError(f"the checker rejects the prover's own certificate: {error}") from error
    by = "frames" if isinstance(ledger, Account) else None
    return Result(certificate.statement_json, certificate.proof_json, theorem, candidates, by)


def second_opinion(result: Result) -> Result:
    for group, radii in result._codes:
        recheck(group, radii, result._statement["distance"])
    return result


def certified(statement: Json, proof: Json, ledger: Ledger | Account | None = None) -> Result:
    """The only way from a proposal to a `Result`: written out, read back, checked, and measured in mpmath."""
    if len(text := certificates.head(statement, proof)) > MAX_LINE:
        raise BudgetError(f"the exact cases take more than the {MAX_LINE >> 20} MB that a certificate can hold")
    return second_opinion(_check_own(io.BytesIO(text + certificates.END), ledger))

"""One row under audit: its claim, the proved codes that it needs, and the row of findings being written."""

from fractions import Fraction

from ..checker.errors import BudgetError
from ..checker.sweep.candidates import Problem
from ..groups.group import Group
from ..prover.bounds.upper_bound import UpperBound
from ..prover.code.proved import ProvedCode
from ..prover.exact import decimals
from ..prover.running.distance import Distance
from ..tables.model import Claim, Figure
from .exact.boxes import ranges
from .exact.comparison import Comparable, matches, radii_of, style
from .library import Library
from .verdicts import CERTIFIED, Row


def shown(decimal: str, beside: Figure | None = None) -> str:
    """A proved decimal to six significant places, or to three more than the figure that it stands beside."""
    places = len(decimal) - 2
    zeros = places - len(decimal[2:].lstrip("0")) if decimal.strip("0.") and decimal[0] == "0" else 0
    printed = len(str(beside.unit.denominator)) + 2 if beside and beside.unit else 0
    return decimals.rounded(decimal, min(max(printed, 6 + zeros), places))


class Case:
    def __init__(self, claim: Claim, library: Library) -> None:
        self.claim, self.library, self.optimal = claim, library, claim.claim == "optimum"
        self.row = Row(claim.place, claim.points, claim.dim, claim.family, claim.claim)
        self.radii = claim.radii if isinstance(claim.radii, tuple) else ()
        self.styles: dict[str, str] = {}  # Which figures are only rounded, and which only truncated.
        self.problem = Problem(claim.points, claim.dim, claim.family)
        self.refusal: str | None = None  # Why the optimum is past the budget, if it is.
        self.found: ProvedCode | None = None  # The best code found in its place.
        self.no_code: str | None = None  # Why that search failed too, if it did.
        self.matching: set[str] = set()  # The measures whose figure is the proved one, and is not merely reached.
        self.out_of_reach = False  # Whether it is refuted because no group code is so good.
        self.withheld: Row | None = None  # The row as it is reported, if other meanings disagree with this one.
        self.given: Group | None = None
        if claim.generators:
            signs = 2 * len(claim.generators[0]) - claim.dim
            self.given = Group.of(claim.modulus or claim.points, claim.generators, signs)
        # Generators of another order describe no code of this row's size.
        self.group = self.given if self.given and self.given.lattice.order == claim.points else None

    @property
    def matched(self) -> bool:
        return bool(self.matching) and self.matching >= self.claim.measures.keys()

    @property
    def final(self) -> Row:
        return self.withheld or self.row

    def remark(self, text: str) -> None:
        if text not in self.row.remarks:
            self.row.remarks.append(text)

    def _rest_on(self, result: ProvedCode, *, own: bool) -> ProvedCode:
        if result.theorem not in self.row.theorems:
            self.row.theorems.append(result.theorem)
        if own and self.row.code is None:
            keys = ("modulus", "generators", "signs", "radii", "distance")
            self.row.code = {**{key: result.statement[key] for key in keys}, "bound": result.literature_bound}
        return result

    def optimum(self) -> ProvedCode:
        if self.refusal is None:
            try:
                return self._rest_on(self.library.optimum(self.problem), own=self.group is None)
            except BudgetError as error:
                self.refusal = str(error)
        raise BudgetError(self.refusal)

    def largest(self, square: Fraction) -> ProvedCode:
        """The most points at this squared distance, or what the budget allows to be proved of them."""
        found = self.library.largest(Distance(square), self.claim.dim, self.claim.family)
        if not found.optimal:
            self.refusal = "closing that gap is past the budget; `exactcg search --distance` says what it needs"
        self._rest_on(found, own=self.group is None and found.points == self.claim.points)
        return found

    def bound(self) -> UpperBound:
        bound = self.library.bound(self.problem)
        if self.row.interval is None:
            self.row.interval = {"low": None, "high": bound.text}
            self.row.theorems.append(bound.theorem)
        return bound

    def interval(self) -> tuple[str | None, str]:
        """Decimals that hold the optimum. There is no lower one until a code has been reached."""
        high = self.bound().text
        return (self.row.interval or {}).get("low"), high

    def reach(self, code: ProvedCode) -> None:
        """Raise the interval's lower end to a code of the row's family."""
        low, high = self.interval()
        reached = code.enclosure(code.places)[0]
        self.row.interval = {"low": max(low or "0", reached, key=Fraction), "high": high}

    def seek(self, family: str, enough: float) -> None:
        """Find a good code of `family`, which is the row's or a part of it. A distance of `enough` will do."""
        try:
            self.found = self.library.best(self.problem._replace(family=family), enough)
        except BudgetError as error:
            self.no_code = str(error)
        else:
            self.reach(self._rest_on(self.found, own=self.group is None))

    def meet(self, code: ProvedCode) -> ProvedCode:
        """The proof that the row's own code, which meets the bound, is optimal."""
        self.found = self.library.met(self.problem, code)
        self.reach(self._rest_on(self.found, own=False))
        return self.found

    def code(self, squares: tuple[Fraction, ...] | None = None) -> ProvedCode:
        """The row's own group, at its best radii or at these; the optimum where the row names no group."""
        if self.group is None:
            return self.optimum()
        # A row keeps one certificate: that of the optimum, or of its own code where it claims no more.
        return self._rest_on(self.library.code(self.group, squares, keep=not self.optimal), own=True)

    def exact_squares(self) -> tuple[Fraction, ...] | None:
        """The squared radii, where the row gives a unit vector exactly and they are rational and positive."""
        if self.claim.radii == "equal" and self.group:
            return (Fraction(1),) * self.group.length
        sides = [ranges(figure) for figure in self.radii]
        squares = tuple(sure.low for sure, possible in sides if sure == possible and 0 < sure.low == sure.high)
        return squares if len(squares) == len(sides) and sum(squares) == 1 else None

    def squares_as_printed(self) -> tuple[Fraction, ...] | None:
        """The squared radii, if every printed figure is a rational that is not negative, and is taken as it stands."""
        values = [radius.value for radius in self.radii if isinstance(radius.value, Fraction) and radius.value >= 0]
        power = 1 if self.claim.squared_radii else 2
        return tuple(value**power for value in values) if len(values) == len(self.radii) else None

    def note_style(self, name: str, quantity: Comparable, figure: Figure) -> None:
        if found := style(quantity, figure):
            self.styles[f"{name}, {figure.text},"] = found

    def prints_radii_of(self, result: ProvedCode) -> bool:
        """Whether the printed radii are this result's own."""
        own = radii_of(result.modulus, result.proof["codes"][0], squared=self.claim.squared_radii)
        pairs = list(zip(own, self.radii, strict=False))
        if len(self.radii) != len(result.radii) or any(matches(*pair) != CERTIFIED for pair in pairs):
            return False
        for number, pair in enumerate(pairs, 1):
            self.note_style(f"Radius {number}", *pair)
        return True

    def show_radii(self, radii: list[str]) -> str:
        """Proved radii, or their squares where the row prints squares."""
        if self.claim.squared_radii:
            radii = [decimals.text(round(Fraction(r) ** 2 * 10 ** (len(r) - 4)), len(r) - 4) for r in radii]
        return " ".join(shown(radius, self.radii[0] if self.radii else None) for radius in radii)

"""The exact tier: one code's distance, and each fact stated of it (soundness.md, section 7)."""

import re
from collections.abc import Iterator
from typing import Any

from flint import fmpq, fmpz_poly

from .errors import BudgetError, Meter, require
from .group import Lattice
from .reals import ONE, ZERO, Real, Reals

Json = dict[str, Any]
MAX_NEAR = 1 << 16
CLOSED_FORM = r"(?a)(\d+)(?:/(\d+))?|(\()?(-?\d+) ([+-]) (?:(\d+)\*)?sqrt\((\d+)\)(?(3)\)/(\d+))"


class Value:
    """The claim low / scale <= d^2 <= high / scale, for codes of one size."""

    def __init__(self, statement: Json, value: Json, meter: Meter | None = None) -> None:
        self.points, self.dim, self.reals = statement["points"], statement["dim"], Reals(statement["modulus"], meter)
        self.low, self.high, self.scale = (self.reals.number(value[key]) for key in ("low", "high", "scale"))
        require(self.reals.sign(self.scale) > 0 and self.reals.sign(self.low) > 0, "the distance is not positive")
        self.exact = self.reals.sign(self.high - self.low) == 0
        self.reach = (self.reals.ball(self.low) / self.reals.ball(self.scale)).upper().fmpq()  # At least low / scale.

    def lattice(self, group: Json) -> Lattice:
        generators, signs, modulus = group["generators"], group["signs"], self.reals.modulus
        fits = generators and all(0 <= signs <= len(row) and 2 * len(row) - signs == self.dim for row in generators)
        require(fits, f"the generators do not act on R^{self.dim}")
        require(all(2 * b % modulus == 0 for row in generators for b in row[len(row) - signs :]), "a sign is not +-1")
        lattice = Lattice(modulus, generators, self.reals.meter)
        require(lattice.order == self.points, "the group's order is not the number of points")
        return lattice

    def _weights(self, numbers: list[Any], length: int, name: str) -> list[Real]:
        weights = [self.reals.number(number) for number in numbers]
        require(len(weights) == length, f"a {name} is missing or extra")
        require(-1 not in (signs := set(map(self.reals.sign, weights))), f"a {name} is negative")
        require(1 in signs, f"every {name} is zero")
        return weights

    def slack(self, lattice: Lattice, witness: Json) -> Iterator[Real]:
        """For each coordinate j, a positive multiple of high / scale * sum w_i - sum w_i s_j(g_i)."""
        reals, elements = self.reals, witness["elements"]
        require(len(elements) <= lattice.length, "a witness has more elements than there are coordinates")
        for g in elements:
            require(len(g) == lattice.length and lattice.contains(g), "a witness uses no element of the group")
            require(any(b % reals.modulus for b in g), "a witness uses the identity")
        w = self._weights(witness["weights"], len(elements), "weight")
        limit = reals.times(self.high, sum(w, ZERO))
        return (limit - reals.times(self.scale, reals.dot(w, map(reals.s, b))) for b in zip(*elements, strict=True))

    def check_code(self, code: Json, *, best: bool) -> tuple[Lattice, list[Real]]:
        """The code's d^2 is in range; if `best`, no radii take its group above the range."""
        lattice, y = self.check_reached(code)
        slack = self.slack(lattice, code["witness"])
        margins = slack if best else [self.reals.dot(y, slack)]
        require(min(map(self.reals.sign, margins)) >= 0, "a code's witness does not bound its distance")
        return lattice, y

    def check_reached(self, code: Json) -> tuple[Lattice, list[Real]]:
        """The code's d^2 is at least low / scale."""
        reals, lattice = self.reals, self.lattice(code)
        y = self._weights(code["squared_radii"], lattice.length, "squared radius")
        whole, least, seen = reals.ball(total := sum(y, ZERO)), reals.times(self.low, total), set()
        shares = [max((reals.ball(weight) / whole).lower().fmpq(), fmpq(0)) for weight in y]
        for g in lattice.near(shares, self.reach):
            reals.meter.spend(4 + len(g), "measuring near elements")
            if (steps := tuple(min(b % reals.modulus, -b % reals.modulus) for b in g)) not in seen:
                seen.add(steps)
                gap = reals.times(self.scale, reals.dot(y, map(reals.s, steps))) - least
                require(reals.sign(gap) >= 0, f"the distance is not reached: the element {g} is nearer")
            if len(seen) > MAX_NEAR:
                raise BudgetError("the group has too many elements near the identity to go through")
        return lattice, y

    def _rounds_to(self, text: str, low: Real, high: Real, scale: Real) -> bool:
        """Whether every x >= 0 with low <= scale * x^2 <= high is within half a last place of `text`."""
        require(re.fullmatch(r"[0-9]\.[0-9]{30,400}", text), f"{text[:50]!r} is no decimal with 30 to 400 places")
        centre, unit = 2 * int(text.replace(".", "")), (2 * 10 ** (len(text) - 2)) ** 2
        gaps = low * unit - scale * max(centre - 1, 0) ** 2, scale * (centre + 1) ** 2 - high * unit
        return all(self.reals.sign(gap) >= 0 for gap in gaps)

    def check_statement(self, statement: Json, code: Json, *, best: bool) -> None:
        (lattice, y), reals, modulus = self.check_code(code, best=best), self.reals, self.reals.modulus
        require(all(statement[k] == code[k] for k in ("generators", "signs")), "the generators are not the code's")
        require(statement["group"] == lattice.invariants(), "the group is not the one named")
        distance, total = statement["distance"], sum(y, ZERO)
        require(self._rounds_to(distance, self.low, self.high, self.scale), "the distance's digits are wrong")
        require(len(statement["radii"]) == len(y), "there is not one radius for each coordinate")
        for text, weight in zip(statement["radii"], y, strict=True):
            require(self._rounds_to(text, weight, weight, total), "a radius's digits are wrong")
        used = [b for b, weight in zip(zip(*code["generators"], strict=True), y, strict=True) if reals.sign(weight)]
        characters = {tuple(sign * entry % modulus for entry in b) for b in used for sign in (1, -1)}
        require(statement["span"] == len(characters), "the span is wrong")
        require(statement["exact"] == self.exact, "the distance is called exact and is not, or the reverse")
        if (coefficients := statement["minimal_polynomial"]) is not None:
            require(coefficients[0] > 0, "the minimal polynomial does not lead with a positive coefficient")
            polynomial = fmpz_poly(coefficients[::-1])
            require(self.is_root(polynomial), "d^2 is no root of the minimal polynomial")
            require(polynomial.factor() == (1, [(polynomial, 1)]), "the minimal polynomial is not minimal")
        if statement["closed_form"] is not None:
            require(self._is_closed_form(statement["closed_form"]), "d^2 is not the closed form")

    def is_root(self, polynomial: fmpz_poly) -> bool:
        total, power = ZERO, ONE
        for coefficient in reversed(polynomial.coeffs()):
            total, power = self.reals.times(total, self.low) + coefficient * power, self.reals.times(power, self.scale)
        return self.exact and self.reals.is_zero(total)

    def _is_closed_form(self, text: str) -> bool:
        """Whether d^2 = (a + b sqrt c) / e, as `text` says."""
        if len(text) > 1000 or not (match := re.fullmatch(CLOSED_FORM, text)):
            return False
        a, e = int(match[1] or match[4]), int(match[2] or match[8] or 1)
        b, c = int(match[5] + (match[6] or "1")) if match[5] else 0, int(match[7] or 0)
        is_root = e > 0 and self.is_root(fmpz_poly([-a, e]) ** 2 - b * b * c)
        return is_root and self.reals.sign(e * self.low - a * self.scale) * b >= 0

"""Writing certificates (docs/reference/certificate-format.md)."""

import json
from math import floor, log10

from flint import arb

from ...checker.arithmetic.reals import ZERO, Reals
from ...checker.certificate.schema import Json
from ...checker.code.records import FORMAT
from .algebraic import closed_form, minimal_polynomial
from .decimals import in_units, root_ball, rounded_root, text
from .solution import Number, Solution
from .values import value_from

DIGITS = 50
END = b'{"end": true}\n'


def radius_balls(reals: Reals, squared_radii: list[Number], places: int) -> list[arb]:
    """Enclosures of a proof's radii, well beyond `places` figures."""
    y = [reals.number(number) for number in squared_radii]
    total = sum(y, ZERO)
    return [root_ball(reals, weight, total, places) for weight in y]


def radii_text(reals: Reals, code: Json, places: int) -> list[str]:
    return [text(in_units(ball, places)[1], places) for ball in radius_balls(reals, code["squared_radii"], places)]


def state(solution: Solution, kind: str, scope: Json) -> Json:
    """The first line of a certificate: everything that it claims. `scope` has the fields of its kind alone."""
    group, written, code = solution.group, solution.value_json(), solution.code_json()
    size = {"points": group.lattice.order, "dim": group.dim}
    value = value_from({**size, "modulus": group.modulus}, written)
    reals, polynomial = value.reals, minimal_polynomial(value, written)
    places = DIGITS + max(0, -1 - floor(log10(float(root_ball(reals, value.low, value.scale, 20)))))
    used = [b for b, y in zip(zip(*group.generators, strict=True), solution.y, strict=True) if reals.sign(y)]
    return {
        "format": FORMAT,
        "version": 1,
        "kind": kind,
        **size,
        **scope,
        "distance": rounded_root(reals, value.low + value.high, 2 * value.scale, places),
        "group": group.lattice.invariants(),
        "modulus": group.modulus,
        **group.as_json(),
        "radii": radii_text(reals, code, places),
        "span": len({tuple(sign * entry % group.modulus for entry in b) for b in used for sign in (1, -1)}),
        "exact": value.exact,
        "closed_form": closed_form(value, polynomial),
        "minimal_polynomial": polynomial,
    }


def head(statement: Json, proof: Json) -> bytes:
    return f"{json.dumps(statement)}\n{json.dumps(proof, separators=(',', ':'))}\n".encode()

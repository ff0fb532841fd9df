"""Writing certificates (docs/certificate-format.md)."""

import base64
import json
import zlib
from collections.abc import Iterator
from math import floor, log10

from ...checker.blocks import Block, Step, plan
from ...checker.candidates import Problem, Shape
from ...checker.reals import ZERO, Reals
from ...checker.records import FORMAT, MAX_PACKET
from ...checker.schema import Json
from ..proposing.screen import CERTIFICATE_MARGIN, Screen
from ..proposing.sweep import jobs_for
from ..running.parallel import thread_map
from ..running.settings import Settings
from .algebraic import closed_form, minimal_polynomial
from .decimals import root_ball, rounded_root
from .solution import Solution
from .values import value_from

DIGITS = 50
END = b'{"end": true}\n'


def radii_text(reals: Reals, code: Json, places: int) -> list[str]:
    y = [reals.number(number) for number in code["squared_radii"]]
    return [rounded_root(reals, weight, sum(y, ZERO), places) for weight in y]


def state(solution: Solution, kind: str, **scope: object) -> Json:
    """The first line of a certificate: everything that it claims."""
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


def packets(problem: Problem, best: float, settings: Settings) -> Iterator[bytes]:
    """The lines that store an integer witness for every candidate that is no exact case."""
    screen = Screen(best, CERTIFICATE_MARGIN)

    def pack(work: tuple[Shape, Step]) -> bytes:
        matrices, lines = work[1]().matrices, b""
        for start in range(0, matrices.shape[2], MAX_PACKET):
            sizes, elements, weights = screen(Block(work[0], matrices[..., start : start + MAX_PACKET]))
            data = sizes.astype("u1").tobytes() + elements.astype("<u4").tobytes() + weights.astype("<u2").tobytes()
            packet = {"candidates": len(sizes), "data": base64.b64encode(zlib.compress(data, 4)).decode()}
            lines += f"{json.dumps(packet)}\n".encode()
        return lines

    total = sum(1 for _ in plan(problem))
    for done, lines in enumerate(thread_map(pack, plan(problem), jobs_for(problem, settings)), 1):
        settings.report("writing the witnesses", done, total)
        yield lines

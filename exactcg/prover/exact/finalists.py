"""From the candidates that a sweep leaves open to the exact optimum, its ties and its near misses."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...checker.blocks import Block, digits
from ...checker.errors import InternalError
from ...checker.ledger import Ledger
from ...checker.reals import Reals
from ...checker.schema import Json
from ...groups.group import Group
from ...groups.isometry import Coloured
from ...groups.normal_forms import smith_generators
from ..proposing.screen import CERTIFICATE_MARGIN, FINE_WEIGHT, Screen
from ..running.settings import Settings, describe
from .decimals import as_float
from .lp import best_vertex, best_vertices
from .solution import Solution, exact_solution


@dataclass
class _Class:
    """The finalists that are copies of one group, each with the isometry that shows it."""

    coloured: Coloured
    members: list[tuple[Group, list[int]]] = field(default_factory=list)


def _fine_witnesses(blocks: list[Block], best: float) -> Iterator[tuple[Group, Json | None]]:
    """Each candidate with a witness in large whole weights, if double precision can tell it from `best`."""
    screen = Screen(best, top_weight=FINE_WEIGHT)
    for block in blocks:
        (sizes, names, weights), points = screen(block), block.shape.problem.points
        for candidate, end in enumerate(np.cumsum(sizes)):
            rows, slots = block.generators(candidate), slice(end - sizes[candidate], end)
            elements = digits(names[slots], block.shape.radices).T @ np.array(rows) % points
            witness = {"elements": elements.tolist(), "weights": [[[0, w]] for w in weights[slots].tolist()]}
            yield Group(points, tuple(map(tuple, rows)), block.shape.signs), witness if sizes[candidate] else None


def _presented(group: Group) -> Group:
    """The same group, with one generator for each invariant factor."""
    generators = smith_generators(group.lattice.basis, group.modulus)[1]
    return Group.of(group.modulus, generators, group.signs)


def _classify(groups: list[Group]) -> list[_Class]:
    classes: list[_Class] = []
    alike: dict[object, list[_Class]] = {}
    for group in groups:
        coloured = Coloured(group)
        for known in alike.setdefault(coloured.invariant, []):
            if isometry := coloured.isometry_to(known.coloured):
                known.members.append((group, isometry))
                break
        else:
            classes.append(_Class(coloured, [(group, list(range(1, group.length + 1)))]))
            alike[coloured.invariant].append(classes[-1])
    return classes


def settle(ledger: Ledger, best: float, settings: Settings) -> tuple[Solution, Json]:
    """The winner and the certificate's proof. Afterwards the ledger's open candidates are the proof's exact cases.

    Nothing here depends on `best` or on what the sweep left open, so long as that includes every exact case.
    """
    reals = Reals(ledger.problem.points)
    classes = _classify([group for group, witness in _fine_witnesses(ledger.open, best) if witness is None])
    if not classes:
        raise InternalError("the screen left no finalist")

    def compare(first: Solution, second: Solution) -> int:
        return reals.sign(reals.times(first.low, second.scale) - reals.times(second.low, first.scale))

    winners: list[tuple[Solution, _Class]] = []
    vertices = best_vertices([_presented(known.coloured.group) for known in classes])
    for done, (known, vertex) in enumerate(zip(classes, vertices, strict=True)):
        settings.report(f"{describe(ledger.problem)}, finalists", done, len(classes))
        solution = exact_solution(vertex, reals)
        order = compare(solution, winners[0][0]) if winners else 1
        winners = winners if order < 0 else [*(winners if order == 0 else []), (solution, known)]
    settings.report(f"{describe(ledger.problem)}, finalists", len(classes), len(classes))
    # The code reported has the fewest sign lines, and then the fewest generators.
    winners.sort(key=lambda pair: (pair[0].group.signs, len(pair[0].group.generators)))
    winner, value = winners[0][0], winners[0][0].value_json()
    ties = {
        group: {"code": i, "map": isometry} for i, (_, known) in enumerate(winners) for group, isometry in known.members
    }

    best = as_float(reals, reals.number(value["low"]), reals.number(value["scale"]))
    ledger.retry(Screen(best, CERTIFICATE_MARGIN))
    near = [
        {**group.as_json(), "witness": witness or exact_solution(best_vertex(group), reals).witness_json()}
        for group, witness in _fine_witnesses(ledger.open, best)
        if group not in ties
    ]
    codes = [solution.code_json() for solution, _ in winners]
    return winner, {
        "value": value,
        "codes": codes,
        "ties": [group.as_json() | tie for group, tie in ties.items()],
        "near": near,
    }

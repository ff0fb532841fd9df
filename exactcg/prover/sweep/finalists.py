"""From the groups that a sweep leaves open to the exact optimum, its ties and its near misses."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...checker.arithmetic.arrays import digits
from ...checker.arithmetic.reals import Reals
from ...checker.certificate.schema import Json
from ...checker.errors import InternalError
from ...checker.sweep.blocks import Block
from ...checker.sweep.candidates import Problem
from ...checker.sweep.ledger import Ledger
from ...groups.group import Group
from ...groups.isometry import Coloured
from ...groups.normal_forms import smith_generators
from ..exact.decimals import as_float
from ..exact.lp import best_vertex, best_vertices
from ..exact.solution import Solution, exact_solution
from ..running.settings import Settings, describe
from .screen import CERTIFICATE_MARGIN, FINE_WEIGHT, Screen


@dataclass
class _Class:
    """The finalists that are copies of one group, each with the isometry that shows it."""

    coloured: Coloured
    members: list[tuple[Group, list[int]]] = field(default_factory=list)


def fine_witnesses(blocks: list[Block], best: float) -> Iterator[tuple[Group, Json | None]]:
    """Each candidate with a witness in large whole weights, if double precision can tell it from `best`."""
    screen = Screen(best, top_weight=FINE_WEIGHT)
    for block in blocks:
        (sizes, names, weights), points = screen(block), block.shape.problem.points
        for candidate, end in enumerate(np.cumsum(sizes)):
            rows, slots = block.generators(candidate), slice(end - sizes[candidate], end)
            elements = digits(names[slots], block.shape.radices).T @ np.array(rows) % points
            witness = {"elements": elements.tolist(), "weights": [[[0, w]] for w in weights[slots].tolist()]}
            yield Group(points, tuple(map(tuple, rows)), block.shape.signs), witness if sizes[candidate] else None


def presented(group: Group) -> Group:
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


class Winners(NamedTuple):
    """The optimum: the code reported, its d^2 as a float, and the proof with no near cases yet."""

    solution: Solution
    best: float
    proof: Json
    tied: set[Group]


def winners_among(finalists: list[Group], problem: Problem, settings: Settings) -> Winners:
    """Solve one finalist of each class exactly. They come in the sweep's order, which picks the code reported."""
    reals, classes, label = Reals(problem.points), _classify(finalists), f"{describe(problem)}, finalists"
    if not classes:
        raise InternalError("the screen left no finalist")

    def compare(first: Solution, second: Solution) -> int:
        return reals.sign(reals.times(first.low, second.scale) - reals.times(second.low, first.scale))

    winners: list[tuple[Solution, _Class]] = []
    vertices = best_vertices([presented(known.coloured.group) for known in classes])
    for done, (known, vertex) in enumerate(zip(classes, vertices, strict=True)):
        settings.report(label, done, len(classes))
        solution = exact_solution(vertex, reals)
        order = compare(solution, winners[0][0]) if winners else 1
        winners = winners if order < 0 else [*(winners if order == 0 else []), (solution, known)]
    settings.report(label, len(classes), len(classes))
    # The code reported has the fewest sign lines, and then the fewest generators.
    winners.sort(key=lambda pair: (pair[0].group.signs, len(pair[0].group.generators)))
    winner, value = winners[0][0], winners[0][0].value_json()
    ties = {
        group: {"code": i, "map": isometry} for i, (_, known) in enumerate(winners) for group, isometry in known.members
    }
    codes = [solution.code_json() for solution, _ in winners]
    proof = {"value": value, "codes": codes, "ties": [group.as_json() | tie for group, tie in ties.items()]}
    best = as_float(reals, reals.number(value["low"]), reals.number(value["scale"]))
    return Winners(winner, best, proof, set(ties))


def finalists_of(ledger: Ledger, best: float) -> list[Group]:
    return [group for group, witness in fine_witnesses(ledger.open, best) if witness is None]


def exact_witness(group: Group) -> Json:
    return exact_solution(best_vertex(group), Reals(group.modulus)).witness_json()


def near_cases(ledger: Ledger, winners: Winners) -> list[Json]:
    """Afterwards the ledger's open candidates are these and the ties."""
    ledger.retry(Screen(winners.best, CERTIFICATE_MARGIN))
    return [
        {**group.as_json(), "witness": witness or exact_witness(group)}
        for group, witness in fine_witnesses(ledger.open, winners.best)
        if group not in winners.tied
    ]


def settle(ledger: Ledger, best: float, settings: Settings) -> tuple[Solution, Json]:
    """The winner and the certificate's proof, from a sweep.

    Nothing here depends on `best` or on what the sweep left open, so long as that includes every exact case.
    """
    winners = winners_among(finalists_of(ledger, best), ledger.problem, settings)
    return winners.solution, winners.proof | {"near": near_cases(ledger, winners)}

"""What the checker needs for the sets that the sieve leaves: exact witnesses, and isometries onto the listed codes."""

from collections.abc import Iterable

from ...checker.code.distance import Value
from ...checker.code.records import Witness
from ...checker.sieve.finalists import Sifted, Support, fillings, supports_of
from ...checker.sieve.ledger import SieveLedger
from ...checker.sweep.records import Tie
from ...groups.group import Group
from ...groups.isometry import Coloured
from ..exact.decimals import as_float
from ..exact.lp import best_vertices
from ..exact.solution import exact_solution, rational_solution
from ..running.settings import Settings, describe
from .supplier import SieveScreen
from .values import CLOSE, parts_reaching, value_of, witness_under


def _witnesses(supports: Iterable[Support], value: Value, label: str, settings: Settings) -> dict[Support, Witness]:
    """For each faithful set, its best witness: rounded where that will do, and else exact."""
    limit = as_float(value.reals, value.low, value.scale)
    witnesses, close = {}, {}
    for support in supports:
        if witness := witness_under(support, limit):
            witnesses[support] = witness
        elif value_of(support) > limit * (1 + CLOSE):
            return witnesses  # The claim is false, and the checker will say where.
        else:
            given = support.given
            if (group := Group.of(value.modulus, given.generators, given.signs)).lattice.order == value.points:
                close[support] = group
    vertices = best_vertices(list(close.values()))
    for done, (support, vertex) in enumerate(zip(close, vertices, strict=True), 1):
        solution = rational_solution(vertex) or exact_solution(vertex, value.reals)
        witnesses[support] = Witness(**solution.witness_json())
        settings.report(label, done, len(close))
    return witnesses


def _ties(support: Support, value: Value, codes: dict[object, list[tuple[int, Coloured]]]) -> list[Tie]:
    """Every filling of the set as a copy of a listed code; or none, if one is not."""
    ties = []
    for given in fillings(support, value.dim):
        coloured = Coloured(Group.of(value.modulus, given.generators, given.signs))
        maps = ((number, coloured.isometry_to(code)) for number, code in codes.get(coloured.invariant, []))
        if not (found := next((each for each in maps if each[1]), None)):
            return []
        ties.append(Tie(given.signs, given.generators, found[0], found[1] or []))
    return ties


def closed(ledger: SieveLedger, value: Value, settings: Settings, codes: Iterable[Group] = ()) -> Sifted:
    """Given the codes that attain the value, it offers what `check_all_ties` needs, and else `check_no_better`."""
    ledger.retry(max(value.floor, ledger.level), SieveScreen())
    alike: dict[object, list[tuple[int, Coloured]]] = {}
    for number, code in enumerate(map(Coloured, codes)):
        alike.setdefault(code.invariant, []).append((number, code))
    untied, ties = dict.fromkeys(supports_of(ledger)), {}
    tied = set[Support]()
    floor = as_float(value.reals, value.low, value.scale) * (1 - CLOSE)
    for support in parts_reaching(untied, floor) if alike else ():
        if own := _ties(support, value, alike):
            tied.add(support)
            ties.update({tie.name: tie for tie in own})
            untied.update(dict.fromkeys(support.subsets()))
        elif value_of(support) > floor * (1 + 2 * CLOSE):
            break
    label = f"{describe(ledger.problem)}, exact witnesses"
    return Sifted(ledger, _witnesses((each for each in untied if each not in tied), value, label, settings), ties)

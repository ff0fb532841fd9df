"""From the groups that the frames leave open to the exact optimum, its ties and its near misses."""

from ...checker.certificate.schema import Json
from ...checker.frames.account import Account
from ...groups.group import Group
from ..exact.solution import Solution
from ..running.estimates import exact
from ..sweep.finalists import exact_witness, finalists_of, near_cases, winners_among
from ..sweep.screen import HAIR, case_level
from .copies import candidates_like, place_of
from .descent import Descent


def settle_frames(account: Account, descent: Descent) -> tuple[Solution, Json]:
    """The same winner, codes and ties as the sweep gives, and near cases that also serve a sweep."""
    problem, frames, solved = descent.problem, account.frames, descent.solved
    pairs = zip(frames.open, solved.values(frames.open), strict=True)
    leaders = [group for group, value in pairs if value >= descent.best * (1 - HAIR)]
    finalists = {copy for group in leaders for copy, _ in candidates_like(problem, group)}
    for ledger in account.sweeps.values():
        finalists.update(finalists_of(ledger, descent.best))
    winners = winners_among(
        sorted(finalists, key=lambda group: place_of(problem, group) or ()), problem, descent.settings
    )

    frames.retry(max(exact(case_level(problem, winners.best)), frames.level), solved.witnesses)
    near: dict[Group, Json] = {}
    for group, (elements, weights) in zip(frames.open, solved.witnesses(frames.open), strict=True):
        for copy, isometry in candidates_like(problem, group):
            witness = {"elements": isometry.image(elements), "weights": [[[0, w]] for w in weights]}
            if copy not in winners.tied:
                near[copy] = exact_witness(copy) if copy in finalists else witness
    cases = [
        {**group.as_json(), "witness": near[group]} for group in sorted(near, key=lambda g: place_of(problem, g) or ())
    ]
    for ledger in account.sweeps.values():
        cases += near_cases(ledger, winners)
    return winners.solution, winners.proof | {"near": cases}

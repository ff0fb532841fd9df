"""In R^5 and above: try many sets of tori, and give the best set the largest groups that can be found."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from ..running.settings import Settings
from .groups import for_each, group_on
from .proposal import Proposal, total
from .tori import estimate_tori, packed_tori, weights_of, worth

# Work in the annealer's units: for each torus of a trial, and in the end for all tori, or for one at least and most.
TRIAL_WORK, TOTAL_WORK, LEAST_WORK, MOST_WORK = 150_000, 500_000_000, 60_000, 8_000_000
TORI_PACKED, TORI_TRIED, MOST_PACKINGS, MOST_TRIALS, LONE_TRIALS = 8000, 800, 400, 60, 100
FEW_TORI = Fraction(49, 100)  # Above this squared distance, special tori may win.
Tori = list[list[int]]


def final_work(tori: Tori) -> int:
    least = LEAST_WORK * max(len(tori[0]), 4) ** 4 // 4**4  # Steps are dearer in more planes, and more are needed.
    return min(max(TOTAL_WORK // len(tori), least), MOST_WORK)


def _faces(planes: int, size: int, square: Fraction) -> Tori:
    """Tori with equal radii in `size` of the planes, and then circles. These can be exactly the distance apart."""
    cosine = 1 - square / 2

    def fit(first: set[int], second: set[int]) -> bool:
        shared = len(first & second)
        room = cosine**2 * len(first) * len(second) - shared**2
        return room > 1e-12 or (room >= 0 and shared <= 2)

    kept: list[set[int]] = []
    for face in map(set, [*combinations(range(planes), size), *combinations(range(planes), 1)]):
        if all(fit(face, other) for other in reversed(kept)):
            kept.append(face)
    return [[int(j in face) for j in range(planes)] for face in kept]


def _trials(planes: int, signs: int, square: Fraction, settings: Settings) -> list[Tori]:
    """The sets of tori that are worth a search for groups."""
    distance = float(square) ** 0.5
    count = estimate_tori(planes + signs, distance)
    seeds, packings = min(1 + int(TORI_PACKED / count), MOST_PACKINGS), []
    for seed in range(seeds):
        settings.report("choosing the tori", seed, seeds)
        packings.append(packed_tori(planes, signs, distance, seed))
    settings.report("choosing the tori", seeds, seeds)
    packings.sort(key=lambda radii: -worth(radii, distance, signs).sum())
    trials = [weights_of(radii) for radii in packings[: min(1 + int(TORI_TRIED / count), MOST_TRIALS)]]
    if square > FEW_TORI and not signs:
        lone = np.random.default_rng(0).integers(50, 150, (LONE_TRIALS, 1, planes)).tolist()
        trials = [*(_faces(planes, size, square) for size in range(planes, 0, -1)), *lone, *trials]
    return trials


def packed_layers(dim: int, square: Fraction, reach: float, settings: Settings) -> list[Proposal]:
    """Layers on tori whose squared distances are at least `square`, with groups that seem to reach `reach`."""
    planes, signs = divmod(dim, 2)

    def with_groups(tori: Tori, work: int, task: str) -> list[Proposal]:
        return for_each(tori, lambda torus: group_on(torus, reach, work, signs), task, settings)

    trials = _trials(planes, signs, square, settings)
    if len(trials) == 1:
        return with_groups(trials[0], final_work(trials[0]), "finding the groups")
    every_torus = [torus for tori in trials for torus in tori]
    found = iter(with_groups(every_torus, TRIAL_WORK, "trying sets of tori"))
    tried = [(tori, [next(found) for _ in tori]) for tori in trials]
    tried.sort(key=lambda pair: -total(pair[1]))
    finalists = tried[:1]
    if square > FEW_TORI:  # A short search often misses the rare groups that tie, as they do on equal radii.
        finalists = tried[:3] + [pair for pair in tried[3:] if pair[0] is trials[0]]
    work = final_work([torus for tori, _ in finalists for torus in tori])
    codes = []
    for tori, quick in finalists:
        slow = with_groups(tori, work, "finding the groups")
        codes.append([max(pair, key=lambda layer: layer.order) for pair in zip(quick, slow, strict=True)])
    return max(codes, key=total)

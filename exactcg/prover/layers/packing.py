"""In R^6 and above: try many sets of tori, and give the best set the largest groups that can be found."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from ...checker.code.group import Lattice
from ..running.parallel import all_cores, thread_map
from ..running.settings import Settings
from .groups import group_on
from .proposal import Proposal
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


def _trials(planes: int, square: Fraction, settings: Settings) -> list[Tori]:
    """The sets of tori that are worth a search for groups."""
    distance = float(square) ** 0.5
    count = estimate_tori(planes, distance)
    seeds, packings = min(1 + int(TORI_PACKED / count), MOST_PACKINGS), []
    for seed in range(seeds):
        settings.report("choosing the tori", seed, seeds)
        packings.append(packed_tori(planes, distance, seed))
    settings.report("choosing the tori", seeds, seeds)
    packings.sort(key=lambda radii: -worth(radii, distance).sum())
    trials = [weights_of(radii) for radii in packings[: min(1 + int(TORI_TRIED / count), MOST_TRIALS)]]
    if square > FEW_TORI:
        lone = np.random.default_rng(0).integers(50, 150, (LONE_TRIALS, 1, planes)).tolist()
        trials = [*(_faces(planes, size, square) for size in range(planes, 0, -1)), *lone, *trials]
    return trials


def _order(layer: Proposal) -> int:
    return Lattice(layer.modulus, layer.generators).order


def _total(layers: list[Proposal]) -> int:
    return sum(map(_order, layers))


def _with_groups(tori: Tori, distance: float, work: int, task: str, settings: Settings) -> list[Proposal]:
    """The search on a torus depends on nothing but that torus, so threads do not change the result."""
    layers = [group_on(tori[0], distance, work)]  # This may compile, so it runs where Ctrl-C is heard.
    for layer in thread_map(lambda torus: group_on(torus, distance, work), tori[1:], settings.jobs or all_cores()):
        layers.append(layer)
        settings.report(task, len(layers), len(tori))
    return layers


def packed_layers(planes: int, square: Fraction, reach: float, settings: Settings) -> list[Proposal]:
    """Layers on tori whose squared distances are at least `square`, with groups that seem to reach `reach`."""
    trials = _trials(planes, square, settings)
    if len(trials) == 1:
        return _with_groups(trials[0], reach, final_work(trials[0]), "finding the groups", settings)
    every_torus = [torus for tori in trials for torus in tori]
    found = iter(_with_groups(every_torus, reach, TRIAL_WORK, "trying sets of tori", settings))
    tried = [(tori, [next(found) for _ in tori]) for tori in trials]
    tried.sort(key=lambda pair: -_total(pair[1]))
    finalists = tried[:1]
    if square > FEW_TORI:  # A short search often misses the rare groups that tie, as they do on equal radii.
        finalists = tried[:3] + [pair for pair in tried[3:] if pair[0] is trials[0]]
    work = final_work([torus for tori, _ in finalists for torus in tori])
    codes = []
    for tori, quick in finalists:
        slow = _with_groups(tori, reach, work, "finding the groups", settings)
        codes.append([max(pair, key=_order) for pair in zip(quick, slow, strict=True)])
    return max(codes, key=_total)

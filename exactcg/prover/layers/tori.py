"""Choosing tori in R^5 and above: their vectors of radii are a spherical code with no negative entry.

In an odd dimension the last radius is a height. From half the distance up, a torus has a mirror image.
"""

from math import comb, gamma, pi

import numpy as np

from ..running.compiling import machine_code
from ..running.turns import alone

PLAY = 0.002  # The tori repel each other out to this much more than the distance.
STEPS_A_ROUND, MAX_ROUNDS, SAMPLES_A_TORUS = 50, 150, 40
UNIT = 10**12
SINKING = 0.3  # In every other packing, a torus below this share of the distance may sink to the equator.


def estimate_tori(planes: int, distance: float) -> float:
    """About how many tori there is room for: the volumes of the faces of the orthant, in cubes of side D."""
    faces = ((j, 2 * pi ** (j / 2) / gamma(j / 2) / 2**j) for j in range(1, planes + 1))
    return 1 + sum(comb(planes, j) * size * (1.1 / distance) ** (j - 1) / 2 ** (planes - j) for j, size in faces)


def worth(radii: np.ndarray, distance: float, signs: int = 0) -> np.ndarray:
    """About how many points fit on each torus. The factor of one circle is fitted to the best groups in R^4."""
    if signs:
        return worth(radii[..., :-1], distance) * np.where(radii[..., -1] >= distance / 2, 2, 1)
    squares = (2 * pi * radii / distance) ** 2
    return np.sqrt(1 + 1.25 * squares**3 / (squares**2 + 120)).prod(axis=-1)


def _sweep(samples: np.ndarray, distance: float) -> int:
    """Move to the front each sample that is far enough from those before it. The first entries must be sorted."""
    kept = 0
    for i in range(len(samples)):
        other, fits = kept - 1, True
        while fits and other >= 0 and samples[i, 0] - samples[other, 0] < distance:
            square = 0.0
            for j in range(samples.shape[1]):
                square += (samples[i, j] - samples[other, j]) ** 2
            other, fits = other - 1, square >= distance**2
        if fits:
            for j in range(samples.shape[1]):
                samples[kept, j] = samples[i, j]
            kept += 1
    return kept


def _relax(radii: np.ndarray, pairs: np.ndarray, pull: np.ndarray, floors: np.ndarray, distance: float) -> None:
    """Let soft balls push each other apart, with momentum, while each is drawn by its `pull` and kept above floors."""
    count, planes = radii.shape
    speed = np.zeros((count, planes))
    for _ in range(STEPS_A_ROUND):
        for pair in range(len(pairs)):
            a, b, square = pairs[pair, 0], pairs[pair, 1], 1e-30
            for j in range(planes):
                square += (radii[a, j] - radii[b, j]) ** 2
            if square < distance**2:
                push = 0.25 * (distance / square**0.5 - 1)
                for j in range(planes):
                    speed[a, j] += push * (radii[a, j] - radii[b, j])
                    speed[b, j] -= push * (radii[a, j] - radii[b, j])
        for i in range(count):
            square = 1e-30
            for j in range(planes):
                speed[i, j] = max(speed[i, j] + pull[i, j], floors[i, j] - radii[i, j])
                square += (radii[i, j] + speed[i, j]) ** 2
            for j in range(planes):
                moved = (radii[i, j] + speed[i, j]) / square**0.5
                speed[i, j], radii[i, j] = 0.85 * (moved - radii[i, j]), moved


def _pairs(radii: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """The pairs within reach, in order, and their distances."""
    with alone():
        from scipy.spatial import KDTree

    pairs = KDTree(radii).query_pairs(reach, output_type="ndarray")
    pairs = pairs[np.argsort(pairs[:, 0] * len(radii) + pairs[:, 1])]
    return pairs, np.linalg.norm(radii[pairs[:, 0]] - radii[pairs[:, 1]], axis=1)


def _crowd(planes: int, distance: float, random: np.random.Generator) -> np.ndarray:
    """Rather more tori than fit, spread evenly."""
    count = SAMPLES_A_TORUS * int(estimate_tori(planes, distance) + 5)
    samples = np.abs(random.normal(size=(count, planes)))
    samples /= np.linalg.norm(samples, axis=1, keepdims=True)
    samples = np.maximum(samples - np.minimum(distance / 4, samples.max(axis=1, keepdims=True) / 2), 0)
    samples /= np.linalg.norm(samples, axis=1, keepdims=True)
    samples = samples[np.argsort(samples[:, 0], kind="stable")]
    return samples[: machine_code(_sweep, "the choice of tori")(samples, distance * random.uniform(0.76, 0.9))]


def _without_worst(radii: np.ndarray, pairs: np.ndarray, blame: np.ndarray, share: float) -> np.ndarray:
    """Drop at least one torus and at most that share: those most to blame, and never both of a pair."""
    ranks = np.argsort(np.argsort(-blame, kind="stable"))
    dropped = ranks < max(1, int(share * len(radii)))
    dropped[np.where(ranks[pairs[:, 0]] > ranks[pairs[:, 1]], pairs[:, 0], pairs[:, 1])] = False
    return radii[~dropped]


def packed_tori(planes: int, signs: int, distance: float, seed: int) -> np.ndarray:
    """Vectors of radii that are a little over the distance apart.

    A crowd of them is drawn towards the roomy tori, ever more weakly. Whenever it jams, the tori that are pressed
    hardest for their worth are taken out.
    """
    random = np.random.default_rng(seed)
    length = planes + signs
    radii, wide = _crowd(length, distance, random), distance * (1 + PLAY)
    relax, strength, before = machine_code(_relax, "the spreading of tori"), random.uniform(0.005, 0.05), np.inf
    pairs = _pairs(radii, 1.5 * distance)[0]
    for number in range(MAX_ROUNDS + len(radii)):
        floors = np.zeros_like(radii)
        floors[:, planes:] = np.where(radii[:, planes:] >= seed % 2 * SINKING * distance, wide * (1 + PLAY) / 2, 0)
        mirrors = np.where(floors.any(axis=1), 2, 1)
        values = mirrors * worth(radii[:, :planes], distance)
        moved = (radii[:, None] + 0.1 * distance * np.eye(length))[..., :planes]
        slopes = mirrors[:, None] * worth(moved, distance) - values[:, None]
        slopes -= radii * (slopes * radii).sum(axis=1, keepdims=True)
        pull = slopes * (strength * 0.75**number * distance / max(np.abs(slopes).max(), 1e-3 * values.max()))
        relax(radii, pairs, pull / len(radii) ** (1 / (length - 1)), floors, wide)

        pairs, lengths = _pairs(radii, 1.5 * distance)
        if not (too_close := lengths < distance * (1 + 1e-4)).any():
            break
        overlaps = np.maximum(wide - lengths, 0) / distance
        stress = np.bincount(pairs.ravel(), np.repeat(overlaps, 2), len(radii))
        energy, late = (overlaps**2).sum(), number >= MAX_ROUNDS
        if late or (number > 2 and energy > 0.8 * before):
            crowded = np.bincount(pairs[too_close].ravel(), minlength=len(radii)) > 0
            share = crowded.mean() if late else 0.15 * stress.mean() + 0.01 * crowded.mean()
            radii, energy = _without_worst(radii, pairs[too_close], crowded * stress / values**0.5, share), np.inf
            pairs = _pairs(radii, 1.5 * distance)[0]
        before = energy
    return radii


def weights_of(radii: np.ndarray) -> list[list[int]]:
    """Whole numbers in proportion to the squared radii."""
    return sorted(np.rint(radii**2 * UNIT).astype(np.int64).tolist(), reverse=True)

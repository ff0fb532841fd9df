"""Would frames pay in R^10? `python -m benchmarks.five_planes` estimates their prefixes beside the sweep's candidates.

It counts, by Knuth's random descents, the prefixes of four vectors in D5 that pass Lemma 4 of proofs/frames.md.
The two other perfect forms would add to that.
"""

from itertools import product
from math import exp

import numpy as np

from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.running.estimates import estimate_candidates, hermite_value

PLANES, SYMMETRIES, SLACK, DESCENTS = 5, 3840, 1.15, 300


def prefixes(points: int, squared_distance: float) -> float:
    total = np.sqrt(2 * PLANES) * np.pi / np.arcsin(np.sqrt(squared_distance) / 2)
    side = int(1.6 * total / PLANES)
    vectors = np.array([v for v in product(range(-side, side + 1), repeat=PLANES) if sum(v) % 2 == 0 and any(v)], float)
    lengths, chance, counts = np.linalg.norm(vectors, axis=1), np.random.default_rng(0), []
    possible = (lengths < total) & (lengths * ((total - lengths) / (PLANES - 1)) ** (PLANES - 1) >= 2 * points)
    for _ in range(DESCENTS):
        rest, own, left, volume, count = vectors[possible], lengths[possible], total, 1.0, 1 / (8 * SYMMETRIES)
        for i in range(1, PLANES):  # `rest` is projected away from the prefix. Three vectors are taken up to sign.
            heights = np.linalg.norm(rest, axis=1)
            fits = volume * heights * np.minimum(own, (left - own) / (PLANES - i)).clip(0) ** (PLANES - i) >= 2 * points
            count *= fits.sum()
            if not count:
                break
            j = chance.choice(np.flatnonzero(fits))
            axis, left, volume, shorter = rest[j] / heights[j], left - own[j], volume * heights[j], own <= own[j]
            rest, own = rest[shorter] - np.outer(rest[shorter] @ axis, axis), own[shorter]
        counts.append(count)
    return float(np.mean(counts))


def main() -> None:
    print("| M | prefixes in D5 | the sweep's candidates |\n| --- | --- | --- |")
    for points in (256, 512, 1024, 2048):
        usual = hermite_value(PLANES, points) * exp(-SLACK * points ** (-2 / (PLANES + 1)))
        print(f"| {points} | {prefixes(points, usual):.0e} | {estimate_candidates(Problem(points, 10, 'all')):.0e} |")


if __name__ == "__main__":
    main()

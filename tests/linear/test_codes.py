"""The codes have the parameters that they state, and meet Brouwer's tables."""

import csv
import random
from math import prod

import numpy as np
import pytest

from exactcg.prover.linear import best_linear, largest_linear, quaternary_codes
from exactcg.prover.linear.closure import LONGEST
from exactcg.prover.linear.seeds import read_seeds

SIZES = [(q, n, k) for q in LONGEST for n in range(1, LONGEST[q] + 1) for k in range(1, n + 1)]
HAMMING = [[1, 0, 0, 0, 0, 1, 1], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1, 0], [0, 0, 0, 1, 1, 1, 1]]


@pytest.mark.parametrize(
    ("q", "rows", "signs", "distance", "expected"),
    [
        (2, HAMMING, 0, 4, (16, 8)),
        (2, np.eye(9, dtype=int)[1:].tolist(), 0, 3, (256, 1 + 8 + 28)),
        (3, [[1, 0, 1, 1], [0, 1, 1, 2]], 0, 4, (9, 9)),
        (3, np.eye(6, dtype=int)[1:].tolist(), 0, 2, (243, 11)),
        (4, [[1, 1, 2]], 1, 4, (4, 3)),
        (4, np.diag([1, 1, 1, 2, 2]).tolist(), 1, 2, (256, 1 + 6 + 1)),
    ],
)
def test_the_measure_sees_light_words(measure, q, rows, signs, distance, expected):
    assert measure(q, rows, distance, signs) == expected


def test_every_row_of_brouwers_tables_is_met(root):
    lines = (root / "proofs" / "data" / "linear-codes.csv").read_text(encoding="utf-8").splitlines()
    rows = [tuple(map(int, row)) for row in csv.reader(lines[1:])]
    assert len(rows) == 618
    assert [(q, n, k, h) for q, n, k, h in rows if best_linear(q, n, k).distance < h] == []


@pytest.mark.parametrize("q", LONGEST)
def test_every_seed(measure, q):
    for seed in (seed for seed in read_seeds() if seed.q == q):
        rows = seed.matrix().tolist()
        assert np.shape(rows) == (seed.dimension, seed.length), seed
        assert measure(q, rows, seed.distance) == (q**seed.dimension, 1), seed


def test_derived_codes(measure):
    """All the short ones, and a sample of those that are quick to list."""
    quick = [(q, n, k) for q, n, k in SIZES if q ** min(k, n - k) <= 2**20]
    codes = [
        best_linear(*each)
        for each in [*(each for each in SIZES if each[1] <= 10), *random.Random(0).sample(quick, 150)]
    ]
    steps = {"extended", "padded", "shortened", "punctured", "expurgated", "juxtaposed", "(u | u + v)"}
    assert steps <= {word for code in codes for word in code.description}
    for code in codes:
        rows = code.rows()
        assert np.shape(rows) == (code.dimension, code.length), code
        assert set(np.ravel(rows)) <= set(range(code.q)), code
        assert measure(code.q, rows, code.distance) == (code.q**code.dimension, 1), code


def test_every_quaternary_code(measure):
    for code in quaternary_codes():
        rows = np.array(code.rows())
        assert rows.shape[1] == code.planes + code.signs, code
        assert not (rows[:, code.planes :] % 2).any(), code
        assert prod(4 if (row % 2).any() else 2 for row in rows) == 2**code.bits, code
        assert measure(4, code.rows(), code.distance, code.signs) == (2**code.bits, 1), code
        assert code.distance >= best_linear(2, 2 * code.planes + code.signs, code.bits).distance, code


@pytest.mark.parametrize(
    ("planes", "bits", "distance"),
    [(8, 8, 6), (20, 24, 8), (32, 12, 28), (32, 32, 14), (32, 37, 12), (32, 47, 8), (32, 52, 6)],
)
def test_quaternary_codes_that_beat_the_binary_ones(planes, bits, distance):
    assert (planes, 0, bits, distance) in [(c.planes, c.signs, c.bits, c.distance) for c in quaternary_codes()]
    assert best_linear(2, 2 * planes, bits).distance < distance


def test_every_size_has_a_code_and_none_is_worse_than_a_neighbour_gives():
    distances = {each: best_linear(*each).distance for each in SIZES}
    for (q, n, k), h in distances.items():
        assert 1 <= h <= n - k + 1
        assert h >= max(
            distances.get((q, n + a, k + b), 0) - c for a, b, c in [(-1, 0, 0), (1, 1, 0), (1, 0, 1), (0, 1, 0)]
        )


def test_the_largest_code_of_a_distance():
    assert [largest_linear(2, 24, h).dimension for h in (1, 2, 7, 8, 24)] == [24, 23, 12, 12, 1]
    assert largest_linear(2, 24, 25) is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((4, 8, 4), "q must"), ((2, 65, 1), "not 65"), ((3, 33, 1), "not 33"), ((2, 8, 0), "not 0"), ((2, 8, 9), "not 9")],
)
def test_sizes_out_of_range_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        best_linear(*arguments)

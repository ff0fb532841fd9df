"""Distances between given points, against mpmath, and the two obstacles at their thresholds."""

import random
from itertools import combinations

import mpmath
import numpy as np
import pytest
from flint import fmpq

from exactcg.checker.errors import ProofError
from exactcg.checker.identify import directions as module
from exactcg.checker.identify.directions import COARSE, FINE, Directions, coarse_squares, minimum_distance
from exactcg.checker.identify.obstacles import differ_in_length, differ_in_surroundings, slack

mp = mpmath.mp.clone()
mp.dps = 60
SQUARE = [[1, 0], [0, 1], [-1, 0], [0, -1]]
KITE = [[1, 0], [3, 4], [-1, 0], [3, -4]]


def unit(row):
    length = mp.sqrt(sum(entry * entry for entry in row))
    return [entry / length for entry in row]


def distances(rows):
    units = list(map(unit, rows))
    return {
        (i, j): mp.norm([a - b for a, b in zip(units[i], units[j], strict=True)])
        for i, j in combinations(range(len(rows)), 2)
    }


def real(number):
    return mp.mpf(int(number.p)) / int(number.q)


def scattered(seed, count, dim, size=10**30):
    chance = random.Random(seed)
    return [[chance.randint(-size, size) or 1 for _ in range(dim)] for _ in range(count)]


def clustered(seed, count, dim, width):
    """Within about `width` of one direction, and of many lengths."""
    centre, *offsets = scattered(seed, count + 1, dim)
    return [[(c + int(o * width)) * k for c, o in zip(centre, row, strict=True)] for k, row in enumerate(offsets, 1)]


def assert_encloses(rows):
    low, high, first, second = minimum_distance(Directions(rows))
    true = distances(rows)
    assert 0 <= real(low) <= min(true.values()) <= true[min(first, second), max(first, second)] <= real(high) <= 2
    assert high - low < fmpq(1, 10**21)


@pytest.mark.parametrize("dim", [1, 2, 3, 24, 256])
def test_the_digits_are_the_direction_cut_off_towards_zero(dim):
    rows = scattered(dim, 2, dim, 10**400) + scattered(dim, 2, dim, 3) + [[0] * (dim - 1) + [-7]]
    directions = Directions(rows)
    for row, digits, coarse in zip(rows, directions.digits.tolist(), directions.coarse.tolist(), strict=True):
        assert [(a * 2**26 + b) * 2**26 + c for a, b, c in zip(*digits, strict=True)] == [
            int(x * 2**78) for x in unit(row)
        ]
        assert coarse == [int(x * 2**26) for x in unit(row)]


@pytest.mark.parametrize(("dim", "blur"), [(1, 5), (3, 5), (4, 7), (255, 33), (256, 35)])
def test_each_distance_is_within_the_blur(dim, blur, monkeypatch):
    """Opposite points have the largest differences of digits, and lose most by the cutting off."""
    monkeypatch.setattr(module, "BLOCK_ENTRIES", 12 * dim)
    rows = [*scattered(dim, 2, dim), [10**15] * (dim - 1) + [10**15 + 10**3]]
    rows += [[-entry for entry in row] for row in rows]
    directions, true = Directions(rows), distances(rows)
    fine = directions.fine_squares(*np.array(list(true)).T)
    coarse = coarse_squares(directions.coarse, directions.coarse)
    assert directions.blur == blur
    for (pair, distance), square in zip(true.items(), fine, strict=True):
        assert abs(mp.floor(mp.sqrt(square)) - FINE * distance) < blur
        assert abs(mp.floor(mp.sqrt(int(coarse[pair]))) - COARSE * distance) < blur


@pytest.mark.parametrize("block", [1, 3, 64])
@pytest.mark.parametrize(("count", "dim"), [(2, 1), (2, 2), (3, 2), (4, 3), (25, 2), (25, 3), (10, 17)])
def test_the_minimum_distance_of_scattered_points(count, dim, block, monkeypatch):
    monkeypatch.setattr(module, "BLOCK_ENTRIES", max(block * count // 8, 3 * dim))
    assert_encloses(scattered(block, count, dim))


@pytest.mark.parametrize("width", [1e-6, 1e-7, 1e-8, 1e-16, 1e-26])
def test_the_minimum_distance_of_points_that_the_coarse_digits_confuse(width):
    for seed in range(4):
        assert_encloses(clustered(seed, 12, 2 + seed, width))


@pytest.mark.parametrize("seed", range(6))
def test_the_nearest_of_many_sides_that_differ_below_the_coarse_digits(seed, monkeypatch):
    monkeypatch.setattr(module, "BLOCK_ENTRIES", 6)
    chance = random.Random(seed)
    angles = [2 * mp.pi * k / 26 + seed + chance.random() * 1e-12 for k in range(26)]
    assert_encloses([[int(f(angle) * 10**30) for f in (mp.cos, mp.sin)] for angle in angles])


@pytest.mark.parametrize("place", range(8))
def test_the_nearest_pair_is_found_wherever_it_is_along_the_axis(place, monkeypatch):
    monkeypatch.setattr(module, "BLOCK_ENTRIES", 6)
    angles = [0.2 + 0.3 * k - 0.01 * (k > place) for k in range(9)]
    nearest = minimum_distance(Directions([[int(f(angle) * 10**30) for f in (mp.cos, mp.sin)] for angle in angles]))
    assert {nearest.first, nearest.second} == {place, place + 1}


def test_the_enclosure_is_the_blur_on_each_side_and_stays_between_0_and_2():
    root = int(mp.sqrt(2) * FINE)
    assert minimum_distance(Directions(SQUARE))[:2] == (fmpq(root - 5, FINE), fmpq(root + 5, FINE))
    assert minimum_distance(Directions([[3], [-5]]))[:2] == (2 - fmpq(5, FINE), 2)
    assert minimum_distance(Directions([[1, 2], [0, 1], [2, 4]])) == (0, fmpq(5, FINE), 0, 2)


def test_many_copies_of_a_point_are_not_all_compared(monkeypatch):
    blocks = []
    monkeypatch.setattr(module, "coarse_squares", lambda *rows: blocks.append(rows) or coarse_squares(*rows))
    assert minimum_distance(Directions([[1, 2]] * 300)) == (0, fmpq(5, FINE), 0, 1)
    assert len(blocks) == 1


@pytest.mark.parametrize(
    ("rows", "failure"),
    [
        ([], "there are fewer than two points"),
        ([[1, 2]], "there are fewer than two points"),
        ([[1, 2], [0, 0]], "a point at the origin has no direction"),
        ([[1, 2], [1]], "the points differ in dimension"),
        ([[1] * 257] * 2, "the points have too many coordinates"),
    ],
)
def test_points_without_directions_are_refused(rows, failure):
    with pytest.raises(ProofError, match=f"^{failure}$"):
        Directions(rows)


def test_lengths_differ_only_beyond_the_tolerance():
    big, tolerance = 10**40, fmpq(1, 100)
    rows = [[99 * 3 * big, 99 * 4 * big], [0, -101 * 5 * big], [1, -101 * 5 * big], [0, 0]]
    assert not differ_in_length(rows, 0, 1, tolerance)
    assert differ_in_length(rows, 0, 2, tolerance)
    assert not differ_in_length(rows, 2, 0, tolerance)
    assert not differ_in_length(rows, 0, 0, fmpq(0))
    assert not differ_in_length(SQUARE, 0, 1, fmpq(0))
    assert differ_in_length(rows, 3, 3, fmpq(99, 100))


def test_the_slack_is_that_of_lemma_4():
    directions = Directions(SQUARE)
    assert slack(directions, fmpq(0), FINE) == 10
    assert slack(directions, fmpq(1, 10), 1000) == 404 + 10
    assert slack(directions, fmpq(1, 10), 1001) == 405 + 10


def test_surroundings_differ_only_beyond_the_slack():
    """The kite's first point sees 0, a, a and 2, and its third 0, 2 a, 2 a and 2, with a^2 = 4/5."""
    directions = Directions(KITE)
    edge = mp.findroot(lambda e: 4 * (e + e**3) - mp.sqrt(mp.mpf(4) / 5), 0.2)
    below, above = (fmpq(int(edge * 10**22) + step, 10**22) for step in (-1, 2))
    for pair in (0, 2), (2, 0):
        assert [differ_in_surroundings(directions, *pair, rank, below) for rank in range(4)] == [0, 1, 1, 0]
        assert not any(differ_in_surroundings(directions, *pair, rank, above) for rank in range(4))


def test_a_gap_of_just_the_slack_shows_nothing():
    """The points are a few fine units apart along a line, and the slack is 10."""
    directions = Directions([[2 * FINE, 2 * height + 1] for height in (0, 10, 21)])
    assert not differ_in_surroundings(directions, 0, 1, 2, fmpq(0))
    directions = Directions([[2 * FINE, 2 * height + 1] for height in (0, 11, 22)])
    assert differ_in_surroundings(directions, 0, 1, 2, fmpq(0))


@pytest.mark.parametrize("pair", [(1, 3), (0, 0), (3, -1)])
def test_a_pair_with_equal_surroundings_shows_nothing(pair):
    assert not any(differ_in_surroundings(Directions(KITE), *pair, rank, fmpq(0)) for rank in range(-4, 4))


@pytest.mark.parametrize("tolerance", [fmpq(-1, 10**9), fmpq(1), fmpq(3, 2)])
def test_a_tolerance_outside_the_proof_is_refused(tolerance):
    with pytest.raises(ProofError, match=r"^the tolerance is not between 0 and 1$"):
        differ_in_length(SQUARE, 0, 1, tolerance)
    with pytest.raises(ProofError, match=r"^the tolerance is not between 0 and 1$"):
        differ_in_surroundings(Directions(SQUARE), 0, 1, 1, tolerance)

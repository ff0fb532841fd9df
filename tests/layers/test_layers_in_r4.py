"""In R^4 the choice is the best possible: against known counts, and against a plain search of every lattice."""

from fractions import Fraction
from functools import cache
from math import asin, pi, sin, sqrt

import numpy as np
import pytest

import exactcg
from exactcg.groups.group import Group
from exactcg.prover.exact.recheck import context
from exactcg.prover.layers import searches
from exactcg.prover.layers.chain import pieces_for
from exactcg.prover.layers.proposal import Proposal
from exactcg.prover.layers.proved import certified_layers
from exactcg.prover.layers.radii import _End, _held, exact_chain
from exactcg.prover.running.distance import read_distance
from exactcg.prover.running.settings import Settings


def every_interval(distance):
    """The order and the angles of every group that reaches the distance, from all Hermite bases and all elements."""
    found = []
    for order in range(2, int(23 / distance**2) + 6):
        for a in (a for a in range(1, order + 1) if order % a == 0):
            i, j = np.divmod(np.arange(1, order), a)
            shifts = np.arange(order // a)[:, None]
            first = 4 * np.sin(pi * i * a / order) ** 2 + 0 * shifts
            second = 4 * np.sin(pi * ((i * shifts + j * (order // a)) % order) / order) ** 2
            slope = np.where(abs(second - first) < 1e-13, 1e-300, second - first)
            edges = (distance**2 - first) / slope
            lows = np.where(slope > 0, edges, 0).max(axis=1).clip(0)
            highs = np.where(slope < 0, edges, 1).min(axis=1).clip(None, 1)
            found += [(order, asin(sqrt(y)), asin(sqrt(z))) for y, z in zip(lows, highs, strict=True) if y <= z]
    return found


def plain_best(distance):
    intervals, gap = every_interval(distance), 2 * asin(distance / 2)

    @cache
    def best(start):
        return max((order + best(max(start, low) + gap) for order, low, high in intervals if start <= high), default=0)

    return best(0.0)


@pytest.mark.parametrize(("distance", "points"), [(0.5, 172), (0.4, 329), (0.3, 804), (0.2, 2778), (0.1, 22553)])
def test_counts_of_a_separate_search(distance, points):
    assert exactcg.layers(distance, 4).points == points


@pytest.mark.parametrize("square", [Fraction(k, 20) for k in (*range(5, 42), 50, 51, 60, 61, 80)] + [Fraction(8, 3)])
def test_against_a_plain_search(square):
    code, best = exactcg.layers(f"sqrt({square})", 4), plain_best(sqrt(square) * (1 - 1e-12))
    assert code.points > best if code.signs else code.points == best


@pytest.mark.parametrize("distance", [0.83, 0.47, 0.29, 0.25])
def test_frames_hold_a_largest_group_of_every_torus(distance):
    pieces = pieces_for(distance, Settings(jobs=1))
    for order, low, high in every_interval(distance):
        for angle in (low + (high - low) * share for share in (0.001, 0.5, 0.999)):
            assert pieces.orders[(pieces.low <= angle) & (angle <= pieces.high)].max() >= order


@pytest.mark.parametrize(
    ("distance", "points", "rerun"),
    [("1", 19, False), ("0." + "9" * 40, 19, False), ("1." + "0" * 40 + "1", 19, True), ("sqrt(2-1e-60)", 8, False)],
)
def test_distances_that_floating_point_cannot_tell_apart(distance, points, rerun, monkeypatch):
    monkeypatch.setattr(searches, "LEAST_SQUARE", 4)  # On sign lines, the 24-cell has more points.
    code = exactcg.layers(distance, 4)
    assert (code.points, "10^9" in code.method) == (points, rerun)


def realised(distance, chain):
    distance = read_distance(distance)
    layers = exact_chain([(Group.of(modulus, [row]), angle) for modulus, row, angle in chain], distance)
    return layers and certified_layers(layers, distance, "by hand")


def test_an_interval_that_is_one_point():
    tetrahedron = [(4, [1, 2], asin(sqrt(1 / 3)))]
    assert float(realised("sqrt(8/3)", tetrahedron).statement["layers"][0]["radii"][1]) ** 2 == pytest.approx(1 / 3)
    assert realised("sqrt(8/3+1e-30)", tetrahedron) is None


def test_tori_that_are_exactly_the_distance_apart():
    squares = [(4, [1, 0], 0.0), (4, [0, 1], pi / 2)]
    assert realised("sqrt(2)", squares).points == 8
    assert realised("sqrt(2+1e-30)", squares) is None


def test_a_torus_that_is_held_at_an_irrational_end():
    """A pentagon has the side 1 on a circle of radius 1 / (2 sin(pi / 5))."""

    mp = context(80)
    y = 1 - 1 / (4 * mp.sinpi(mp.mpf(1) / 5) ** 2)
    weights = _held(mp, y, (_End(0), _End(y, [1, 0])), 5, Fraction(1), mp.mpf("1e-30"))
    code = certified_layers([Proposal(5, [[1, 0]], weights)], read_distance(1), "by hand")
    assert float(code.statement["layers"][0]["radii"][0]) == pytest.approx(1 / (2 * sin(pi / 5)), abs=1e-15)

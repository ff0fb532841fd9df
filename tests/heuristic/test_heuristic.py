"""The search for good codes: its parts against plain versions, and its results against known codes."""

import csv
import random
from itertools import product
from math import inf, sqrt
from pathlib import Path

import numpy as np
import pytest
from flint import fmpz_mat

from exactcg import InputError, evaluate
from exactcg.checker.code.group import Lattice
from exactcg.checker.errors import BudgetError
from exactcg.groups.group import Group
from exactcg.prover.exact.lp import highs_radii
from exactcg.prover.exact.nearby import Ellipsoid, Listing
from exactcg.prover.exact.nearby.ellipsoid import _enumerate
from exactcg.prover.exact.nearby.turns import chords, loop
from exactcg.prover.heuristic import lattices, orbits, outcome, rounding, symmetry
from exactcg.prover.heuristic.best import best_code
from exactcg.prover.heuristic.candidate import Bench
from exactcg.prover.heuristic.race import race
from exactcg.prover.running.settings import Settings, pose
from exactcg.results.result import result_of

ATLAS = Path(__file__).parents[2] / "proofs" / "data" / "atlas.csv"


def found(points, dim, family="all", effort=0.05, **options):
    return result_of(best_code(pose(points, dim, family), Settings(jobs=1), effort, **options))


def bench():
    return Bench(inf, np.random.default_rng(0), inf, inf)


@pytest.mark.parametrize("way", [Listing, Ellipsoid])
@pytest.mark.parametrize(
    ("modulus", "generators"),
    [(2003, [[1, 45, 333, 512, 777]]), (1200, [[1, 77, 310, 600], [0, 400, 800, 0]]), (6, np.eye(4, dtype=int))],
)
def test_near_elements_are_those_of_a_plain_list(way, modulus, generators):
    lattice = Group.of(modulus, generators).lattice
    y = np.arange(3.0, 3 + lattice.length) / np.arange(3.0, 3 + lattice.length).sum()
    every = (np.array(list(product(*map(range, lattice.indices)))) @ lattice.generators() % modulus)[1:]
    distances = chords(every / modulus) @ y
    reach = 1.001 * np.sort(distances)[60]
    near = way(lattice).within(y, reach, 1000)
    given = {tuple(sign * b % modulus for b in g) for g in near.elements() for sign in (1, -1)}
    assert near.complete
    assert given == set(map(tuple, every[distances <= reach].tolist()))
    assert not way(lattice).within(y, reach, 1).complete


def test_many_ties_just_past_the_reach_do_not_hide_that_none_is_within():
    near = Listing(Lattice(2, np.eye(12, dtype=int).tolist())).within(np.full(12, 1 / 12), 2 / 3 - 1e-9, 30)
    assert (len(near.chords), near.complete) == (12, True)


@pytest.mark.parametrize("size", [2, 5, 24])
def test_the_compiled_simplex_agrees_with_highs(size):
    rows = chords(np.random.default_rng(size).random((200, size)))
    value, y = bench().solve(rows, 0)
    assert value == pytest.approx(highs_radii([rows])[0][1], rel=1e-7)
    assert value == pytest.approx((rows @ y).min())
    assert bench().solve(rows, value * 1.001)[0] == 0


@pytest.mark.parametrize("order", [2**8, 3**4 * 5, 2**5 * 7, 1009])
def test_symmetric_tables_hold_the_distances_of_whole_orbits(order):
    chance = np.random.default_rng(order)
    modules = [module for _ in range(60) if (module := symmetry.random_module(order, 24, False, chance))]
    assert modules
    for module in modules[:5]:
        radices, every = np.array(module.radices), np.array(list(product(*map(range, module.radices))))
        elements, characters = orbits.orbits_of(module)
        assert elements.sizes.sum() == characters.sizes.sum() == order - 1
        chosen = characters.numbers[-1:]
        distances = chords((every / radices) @ orbits.images(module, chosen)[:, :, 0].T).mean(axis=1)
        table = orbits.tabulate(module, elements.numbers, chosen)[:, 0]
        assert np.sort(np.repeat(table, elements.sizes)) == pytest.approx(np.sort(distances[1:]), abs=1e-5)


@pytest.mark.parametrize(
    ("dim", "determinant", "kissing"),
    [(2, 12, 6), (4, 64, 24), (6, 192, 72), (8, 256, 240), (12, 729, 756), (16, 256, 4320), (24, 1, 196_560)],
)
def test_the_lattices_are_the_densest_known(dim, determinant, kissing):
    """Conway and Sloane, tables 1.2 and 6.1, at minimum 4."""
    gram = lattices.dense_sections()[dim - 1]
    form, vectors = np.ascontiguousarray(np.linalg.cholesky(gram).T), np.empty((100_000, dim))
    assert np.linalg.det(4 * gram) == pytest.approx(determinant)
    assert [2 * loop(_enumerate)(form, size, 1 << 30, vectors)[0] for size in (0.99, 1.01)] == [0, kissing]


@pytest.mark.parametrize(("points", "planes"), [(10**18 + 9, 2), (10**18 + 9, 4), (2**61 - 1, 8), (2**100, 16)])
def test_a_frame_has_the_determinant_asked_for_and_is_nearly_orthogonal(points, planes):
    basis = np.linalg.cholesky(lattices.dense_sections()[planes - 1])
    frame = rounding.cyclic_frame(basis, points, 0.01, np.random.default_rng(0))
    assert fmpz_mat(frame).det() == points
    assert rounding.group_of(frame, points).lattice.invariants() == [points]
    assert rounding.defect(basis, frame) < 0.08


@pytest.mark.parametrize(
    ("points", "dim"),
    [
        *[(2, 1), (10**30, 2), (7, 3), (10**18, 3), (9, 4), (2**512, 4), (10**18, 5), (10**18 + 9, 7), (23, 20)],
        *[(96, 10), (243, 13), (4099, 4), (5000, 9), (2**40, 12), (2**30, 13)],
    ],
)
@pytest.mark.parametrize("family", ["all", "cyclic", "rotation"])
def test_there_is_always_a_code_of_the_family(points, dim, family):
    dim += dim % 2 * (family == "rotation")
    code = found(points, dim, family, effort=0.01)
    assert (code.points, code.dim) == (points, dim)
    assert family != "cyclic" or code.group == [points]
    assert family != "rotation" or code.signs == 0


@pytest.mark.parametrize(
    ("points", "dim", "square"),
    [(60, 30, 2), (13, 12, 13 / 6), (45, 30, 2), (256, 16, 3 / 2), (4096, 24, 4 / 3), (2**13, 37, 48 / 37)],
    ids=["cross-polytope", "simplex", "triangles", "Nordstrom-Robinson", "Golay", "shortened QR48"],
)
def test_it_finds_famous_codes(points, dim, square):
    assert found(points, dim, effort=1, enough=sqrt(square)).distance >= sqrt(square) - 1e-12


def test_it_finds_e8_undistorted():
    code = found(2**40, 16)
    assert code.distance / code.upper_bound > 0.998


def test_it_finds_optima_of_the_atlas():
    with ATLAS.open(encoding="utf-8") as file:
        rows = [row for row in list(csv.DictReader(file))[:5366] if int(row["dim"]) >= 8]
    reached = 0
    for row in random.Random(1).sample(rows, 20):
        optimum = float(row["distance"])
        code = found(int(row["points"]), int(row["dim"]), effort=1, enough=optimum - 1e-11)
        assert code.distance <= optimum + 1e-11
        reached += code.distance >= optimum - 1e-11
    assert reached >= 18


@pytest.mark.parametrize(("points", "dim", "enough"), [(3000, 12, inf), (3000, 12, 0.73), (10**6, 8, inf)])
def test_one_seed_gives_one_result_with_any_number_of_jobs(points, dim, enough):
    def run(jobs, seed):
        return race(pose(points, dim, "all"), Settings(jobs=jobs), 0.04, seed, enough**2)

    assert run(1, 5) == run(3, 5) != run(1, 6)


def test_it_stops_once_the_distance_is_enough():
    def last_step(enough):
        steps = []
        settings = Settings(jobs=1, progress=lambda work, done, total: steps.append(done / total * ("search" in work)))
        assert float(best_code(pose(500, 12, "all"), settings, 0.1, 0, enough).distance) > 0.8
        return max(steps)

    assert last_step(0.8) < 0.2 < 0.99 < last_step(inf)


def test_the_code_is_at_its_best_radii():
    code = found(1000, 14)
    assert evaluate(code.modulus, code.generators, signs=code.signs).distance == code.distance


def test_a_code_that_the_checker_cannot_afford_gives_way(monkeypatch):
    prove = outcome.prove_code

    def at_given_radii_only(group, squares=None):
        if squares is None:
            raise BudgetError("too many")
        return prove(group, squares)

    monkeypatch.setattr(outcome, "prove_code", at_given_radii_only)
    code = found(10**9 + 7, 11, effort=0.01)
    assert (code.points, code.dim, len(set(code.radii[:5]))) == (10**9 + 7, 11, 1)
    assert found(2**30, 11, effort=0.01).modulus < 2**12  # A textbook code beats that last resort.


@pytest.mark.parametrize(
    ("points", "dim", "options", "message"),
    [
        (100, 8, {"effort": 0}, "effort"),
        (100, 8, {"effort": float("nan")}, "effort"),
        (100, 8, {"seed": -1}, "seed"),
        (2**512 + 1, 8, {}, r"2\^512 points"),
        (1000, 66, {}, "64 dimensions"),
    ],
)
def test_bad_arguments(points, dim, options, message):
    with pytest.raises(InputError, match=message):
        found(points, dim, **options)

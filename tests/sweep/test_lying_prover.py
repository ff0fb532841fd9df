"""With any part of the prover broken, the outcome is the right answer or an error, never a wrong optimum."""

import random
from dataclasses import replace

import numpy as np
import pytest

import exactcg
from exactcg.groups.group import Group
from exactcg.prover.code import evaluation, proved
from exactcg.prover.exact import lp, recheck
from exactcg.prover.running import parallel, passes
from exactcg.prover.sweep import finalists, packets, plain, screen

CASES = {(100, 4): "0.468029163", (50, 6): "0.976312220", (20, 8): "1.290994449"}


def outcomes():
    found = set()
    for (points, dim), distance in CASES.items():
        try:
            assert exactcg.search(points, dim).decimal(9) == distance
            found.add("right")
        except exactcg.InternalError:
            found.add("error")
    return found


def lie_in_screen(monkeypatch, change):
    honest = screen.Screen.__call__
    monkeypatch.setattr(screen.Screen, "__call__", lambda self, block: change(self, block, *honest(self, block)))


def cover_up(self, block, sizes, elements, weights):
    """Invent a witness for each candidate that has none."""
    places = (np.cumsum(sizes) - sizes)[sizes == 0]
    return np.maximum(sizes, 1), np.insert(elements, places, 1), np.insert(weights, places, 1)


def skip_the_last(self, block, sizes, elements, weights):
    return sizes[:-1], elements[: sizes[:-1].sum()], weights[: sizes[:-1].sum()]


def aim_high(self, block, *witnesses):
    self.best *= 1.3
    return witnesses


@pytest.mark.parametrize(
    "change",
    [
        cover_up,
        skip_the_last,
        aim_high,
        lambda self, block, sizes, elements, weights: (sizes, np.roll(elements, 1), weights),
        lambda self, block, sizes, elements, weights: (sizes, 0 * elements, weights),
        lambda self, block, sizes, elements, weights: (sizes, elements, -weights),
        lambda self, block, sizes, elements, weights: (sizes, elements, weights << 50),
    ],
)
def test_a_lying_screen_is_caught(monkeypatch, change):
    lie_in_screen(monkeypatch, change)
    assert outcomes() == {"error"}


def test_the_screen_cannot_rewrite_the_candidates(monkeypatch, run):
    lie_in_screen(monkeypatch, lambda self, block, *witnesses: block.matrices.fill(0))
    assert run("search", "-M", 100, "-n", 4)[0] == 4


@pytest.mark.parametrize(("noise", "expected"), [(1e-13, {"right"}), (0.3, {"error"})])
def test_wrong_sines_in_the_screen(monkeypatch, noise, expected):
    true = screen.float_sines
    for user in (screen, plain):
        monkeypatch.setattr(user, "float_sines", lambda m: true(m) * (1 - noise * np.random.default_rng(1).random(m)))
    assert outcomes() == expected


@pytest.mark.parametrize("dropped", [0, 1, -2, -1])
def test_a_driver_that_drops_a_block(monkeypatch, dropped):
    def leaky(function, tasks, jobs):
        results = list(parallel.thread_map(function, tasks, jobs))
        del results[dropped]
        return results

    monkeypatch.setattr(passes, "thread_map", leaky)
    assert outcomes() == {"error"}


def test_a_lying_lp_solver_costs_only_time(monkeypatch):
    chance = np.random.default_rng(0)
    lie = lambda matrices: [(chance.dirichlet(np.ones(m.shape[1])).tolist(), chance.random() + 2) for m in matrices]  # noqa: E731
    monkeypatch.setattr(lp, "highs_radii", lie)
    assert outcomes() == {"right"}
    monkeypatch.setattr(lp, "highs_radii", lambda matrices: [])
    assert outcomes() == {"right"}


@pytest.mark.parametrize("seed", range(4))
def test_a_simplex_on_perturbed_values(monkeypatch, seed):
    honest, chance = lp.maximise, random.Random(seed)

    def perturbed(columns, gains):
        return honest([[entry * (1 + chance.random()) for entry in column] for column in columns], gains)

    monkeypatch.setattr(lp, "maximise", perturbed)
    assert "error" in outcomes()


@pytest.mark.parametrize("factor", [(10**30 + 1, 10**30), (10**30 - 1, 10**30)])
def test_an_exact_value_off_in_its_30th_digit(monkeypatch, factor):
    honest = finalists.exact_solution

    def shifted(vertex, reals):
        true = honest(vertex, reals)
        return replace(true, low=true.low * factor[0], high=true.high * factor[0], scale=true.scale * factor[1])

    monkeypatch.setattr(finalists, "exact_solution", shifted)
    assert outcomes() == {"error"}


def test_a_tied_class_left_out(monkeypatch):
    honest = finalists._classify
    monkeypatch.setattr(finalists, "_classify", lambda groups: honest(groups)[:1])
    with pytest.raises(exactcg.InternalError, match="leaves room"):
        exactcg.search(50, 4)


def test_bad_witnesses_are_never_saved(monkeypatch, tmp_path):
    found = exactcg.search(100, 4)
    monkeypatch.setattr(packets, "Screen", lambda best, margin: screen.Screen(2 * best, margin))
    with pytest.raises(exactcg.InternalError, match="rejects"):
        found.save(tmp_path / "c.cert")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("modulus", [100, 2**20])
def test_mpmath_measures_the_code_and_can_disagree(modulus):
    found = exactcg.evaluate(modulus, [[1, 37]])
    ((group, radii),), distance = found._code.codes, found._code.statement["distance"]
    recheck.recheck(group, radii, distance)
    with pytest.raises(exactcg.InternalError, match="mpmath measures"):
        recheck.recheck(group, radii, distance[:42] + str(9 - int(distance[42])) + distance[43:])
    with pytest.raises(exactcg.InternalError, match="off the unit sphere"):
        recheck.recheck(group, [radii[0][:40], radii[1]], distance)


def test_every_tied_code_gets_the_second_opinion(monkeypatch):
    measured = []
    monkeypatch.setattr(
        proved, "recheck", lambda group, radii, distance: measured.append(group.as_json()["generators"])
    )
    assert [tie.generators for tie in exactcg.search(20, 4).ties] == measured


def test_a_true_proof_of_another_group_decides_nothing(monkeypatch, run, table):
    monkeypatch.setattr(evaluation, "best_vertex", lambda group, digits: lp.best_vertex(Group.of(128, [[1, 11]])))
    assert run("audit", table("points,distance,generators", "128,0.406,(1 3)"))[0] == 4
    assert run("evaluate", "--modulus", 128, "--generator", "1,3")[0] == 4

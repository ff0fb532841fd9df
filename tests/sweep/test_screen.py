import numpy as np
import pytest

import exactcg
from exactcg.checker.arithmetic.arrays import digits
from exactcg.checker.arithmetic.sines import SCALE
from exactcg.checker.sweep.blocks import Block, plan
from exactcg.checker.sweep.candidates import Problem
from exactcg.checker.sweep.witnesses import check_block
from exactcg.groups.group import Group
from exactcg.prover.running.compiling import Patience
from exactcg.prover.sweep import plain, screen
from exactcg.prover.sweep.reference import squared_distance
from exactcg.prover.sweep.screen import CERTIFICATE_MARGIN, FINE_WEIGHT, Screen


def blocks(points, dim):
    return [
        block for shape, step in plan(Problem(points, dim, "all")) if (block := Block(shape, step()[0])).matrices.size
    ]


def use(monkeypatch, kind):
    """Take this screen, whatever the size."""
    monkeypatch.setattr(screen, "is_small", lambda problem: kind == "plain")
    monkeypatch.setattr(screen, "_patience", Patience(np.inf))


@pytest.fixture(params=["plain", "compiled"])
def either(request, monkeypatch):
    use(monkeypatch, request.param)


@pytest.mark.parametrize(("points", "dim"), [(5000, 4), (360, 5), (200, 6), (36, 9), (18, 20)])
def test_the_screens_own_lp_agrees_with_highs(points, dim, either):
    chance, every = np.random.default_rng(0), blocks(points, dim)
    for block in (every[i] for i in chance.integers(len(every), size=12)):
        one = Block(block.shape, block.matrices[..., chance.integers(block.matrices.shape[2], size=1)])
        rising = Screen(rising=True)
        rising(one)
        true = squared_distance(Group.of(points, one.generators(0), one.shape.signs))
        assert rising.best == pytest.approx(true, rel=1e-6)
        assert true <= check_block(one, Screen(true * 1.01)).ceiling / SCALE <= true * 1.01


def test_a_witness_does_not_depend_on_the_neighbouring_candidates(either):
    block = max(blocks(60, 8), key=lambda block: block.matrices.shape[2])
    order = np.random.default_rng(0).permutation(block.matrices.shape[2])

    def witnesses(matrices):
        sizes, *parts = Screen(1.0)(Block(block.shape, matrices))
        return [part.tolist() for part in np.split(np.stack(parts, axis=1), np.cumsum(sizes)[:-1])]

    straight = witnesses(block.matrices)
    assert witnesses(block.matrices[..., order]) == [straight[i] for i in order]


def test_exact_ties_in_the_simplex_do_not_stall_it():
    assert exactcg.search(63, 12)._code.proof["near"] == []


@pytest.mark.parametrize(("points", "dim"), [(100, 4), (96, 5), (64, 6), (20, 8), (10, 9)])
@pytest.mark.parametrize("options", [{"margin": CERTIFICATE_MARGIN}, {"top_weight": FINE_WEIGHT}])
def test_both_screens_leave_open_just_the_ties(points, dim, options, monkeypatch):
    found, every, left_open = exactcg.search(points, dim), blocks(points, dim), {}
    for kind in ("plain", "compiled"):
        use(monkeypatch, kind)
        offer = Screen(float(found.distance) ** 2, **options)
        left_open[kind] = np.concatenate([offer(block)[0] == 0 for block in every]).nonzero()[0].tolist()
    assert left_open["plain"] == left_open["compiled"]
    assert len(left_open["plain"]) == len(found._code.proof["ties"])


def test_fine_weights_tell_a_candidate_from_a_best_just_above_it(either):
    one = max(blocks(101, 6), key=lambda block: block.size)
    one = Block(one.shape, one.matrices[..., [one.size // 2]])
    (rising := Screen(rising=True))(one)
    best = rising.best * (1 + 2e-7)
    _, names, weights = Screen(best, top_weight=FINE_WEIGHT)(one)
    s = 4 * np.sin(np.pi * (digits(names, one.shape.radices).T @ one.matrices[..., 0]) / 101) ** 2
    assert (weights @ s).max() < best * weights.sum()
    assert Screen(best)(one)[0].tolist() == [0]


def test_the_plain_screens_chunks_change_nothing(monkeypatch):
    use(monkeypatch, "plain")
    block = max(blocks(20, 8), key=lambda block: block.size)
    at_once = [part.tolist() for part in Screen(1.5)(block)]
    monkeypatch.setattr(plain, "ENTRIES_AT_ONCE", 1)
    assert [part.tolist() for part in Screen(1.5)(block)] == at_once


def test_small_searches_turn_to_the_compiled_screen_once_they_have_paid_for_it(monkeypatch):
    block, calls, own = blocks(20, 4)[0], [], plain.screen
    monkeypatch.setattr(plain, "screen", lambda *given, **options: calls.append(1) or own(*given, **options))
    monkeypatch.setattr(screen, "_patience", Patience(2.5 * screen.CALL_WORK / screen.WORK_A_SECOND))
    for _ in range(5):
        Screen(1.0)(block)
    assert len(calls) == 2

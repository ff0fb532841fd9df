import numpy as np
import pytest

import exactcg
from exactcg.checker.arithmetic.sines import SCALE
from exactcg.checker.sweep.blocks import Block, plan
from exactcg.checker.sweep.candidates import Problem
from exactcg.checker.sweep.witnesses import check_block
from exactcg.groups.group import Group
from exactcg.prover.sweep.reference import squared_distance
from exactcg.prover.sweep.screen import Screen


def blocks(points, dim):
    return [
        block for shape, step in plan(Problem(points, dim, "all")) if (block := Block(shape, step()[0])).matrices.size
    ]


@pytest.mark.parametrize(("points", "dim"), [(5000, 4), (360, 5), (200, 6), (36, 9), (18, 20)])
def test_the_screens_own_lp_agrees_with_highs(points, dim):
    chance, every = np.random.default_rng(0), blocks(points, dim)
    for block in (every[i] for i in chance.integers(len(every), size=12)):
        one = Block(block.shape, block.matrices[..., chance.integers(block.matrices.shape[2], size=1)])
        screen = Screen(rising=True)
        screen(one)
        true = squared_distance(Group.of(points, one.generators(0), one.shape.signs))
        assert screen.best == pytest.approx(true, rel=1e-6)
        assert true <= check_block(one, Screen(true * 1.01)).ceiling / SCALE <= true * 1.01


def test_a_witness_does_not_depend_on_the_neighbouring_candidates():
    block = max(blocks(60, 8), key=lambda block: block.matrices.shape[2])
    order = np.random.default_rng(0).permutation(block.matrices.shape[2])

    def witnesses(matrices):
        sizes, *parts = Screen(1.0)(Block(block.shape, matrices))
        return [part.tolist() for part in np.split(np.stack(parts, axis=1), np.cumsum(sizes)[:-1])]

    straight = witnesses(block.matrices)
    assert witnesses(block.matrices[..., order]) == [straight[i] for i in order]


def test_exact_ties_in_the_simplex_do_not_stall_it():
    assert exactcg.search(63, 12)._code.proof["near"] == []

"""The integer tier, fed by suppliers that lie."""

import random
from itertools import islice

import numpy as np
import pytest
from forgery import arrays, candidates, candidates_of
from oracles import s

from exactcg.checker.arithmetic.sines import SCALE, sine_table
from exactcg.checker.errors import ProofError
from exactcg.checker.sweep.blocks import Block, plan
from exactcg.checker.sweep.candidates import Problem, Shape
from exactcg.checker.sweep.ledger import Ledger
from exactcg.checker.sweep.witnesses import MAX_WEIGHT, Witnesses, bound_of, bounds_of, check_block

PROBLEM = Problem(12, 5, "all")


def one_candidate(points, row):
    shape = Shape(Problem(points, 2 * len(row), "all"), 0, (points, *[1] * (len(row) - 1)))
    return Block(shape, np.array(row).reshape(1, -1, 1))


def every(witness):
    return lambda block: arrays([witness] * block.size)


def true_bound(points, radices, generators, witness):
    elements = [np.unravel_index(number, radices) @ np.array(generators) for number, _ in witness]
    sums = (sum(w * s(int(g[j]), points) for g, (_, w) in zip(elements, witness, strict=True)) for j in range(5))
    return SCALE * max(islice(sums, len(generators[0]))) / sum(w for _, w in witness)


def test_the_ceiling_is_the_largest_bound_rounded_up():
    rng = random.Random(0)
    for shape, step in plan(PROBLEM):
        block, length = Block(shape, step()[0]), len(shape.indices)
        sizes = [rng.randint(0, length) for _ in range(block.size)]
        witnesses = [[(rng.randint(1, 11), rng.randint(1, MAX_WEIGHT)) for _ in range(size)] for size in sizes]
        receipt, listed = check_block(block, lambda _, given=witnesses: arrays(given)), candidates_of(block)
        pairs = list(zip(listed, witnesses, strict=True))
        bounds = {str(c): true_bound(12, shape.radices, c["generators"], w) for c, w in pairs if w}
        assert receipt.candidates == len(listed)
        plain = [bound_of(block, c, *map(list, zip(*w, strict=True))) if w else 0 for c, w in enumerate(witnesses)]
        assert bounds_of(block, Witnesses(*arrays(witnesses))).tolist() == plain
        assert -1e-50 < receipt.ceiling - max(bounds.values(), default=0) < 2**11
        assert receipt.ceiling - bounds[str(*candidates_of(receipt.worst))] < 2**11 if bounds else not receipt.worst
        assert (receipt.open and candidates_of(receipt.open)) == ([c for c, w in pairs if not w] or None)


def test_a_quotient_is_rounded_up():
    assert check_block(one_candidate(4, [2, 0]), every([(1, 1), (2, 2)])).ceiling == 4 * SCALE // 3 + 1


def test_the_largest_witness_does_not_overflow():
    receipt = check_block(one_candidate(4, [1] * 128), every([(2, MAX_WEIGHT)] * 128))
    assert receipt[:2] == (1, 4 * SCALE)


@pytest.mark.parametrize("case", range(6))
def test_a_large_sum_keeps_its_last_bit(case):
    """The weighted sum is 1 above a multiple of the total weight, and too long for a double."""
    gaps = 4 * SCALE + 1 - sine_table(1000, upper=True)[1:500]
    totals = np.arange(1 << 20, (1 << 20) + 20_000)
    element, place = np.argwhere(gaps[:, None] % totals == 0)[case].tolist()
    heavy, rest = divmod(int(totals[place]) - 1, MAX_WEIGHT)
    witness = [(element + 1, 1), (500, rest), *[(500, MAX_WEIGHT)] * heavy]
    ceiling = check_block(one_candidate(1000, [1] * 20), every(witness)).ceiling
    assert ceiling == 4 * SCALE - gaps[element] // totals[place] + 1


@pytest.mark.filterwarnings("error")
def test_open_candidates_add_nothing_to_the_ceiling():
    assert check_block(one_candidate(7, [1, 2]), every([]))[1:3] == (0, None)


def test_the_table_ends_at_its_limit(monkeypatch):
    monkeypatch.setattr("exactcg.checker.sweep.witnesses.MAX_TABLE", 10)
    assert check_block(one_candidate(10, [1]), every([(1, 1)])).open is None
    assert check_block(one_candidate(11, [1]), every([])).open.size == 1
    with pytest.raises(ProofError, match=r"^above 10 points, every witness must be exact$"):
        check_block(one_candidate(11, [1]), every([(1, 1)]))


@pytest.mark.parametrize(
    ("sizes", "elements", "weights", "reason"),
    [
        ([1, 1], [1, 1], [1, 1], "a block has not one witness for each candidate"),
        ([[1]], [1], [1], "a block has not one witness for each candidate"),
        ([-1], [1], [1], "a witness has more elements than there are coordinates"),
        ([1], [1, 2], [1, 1], "a block has missing or extra elements or weights"),
        ([2], [1, 2], [1], "a block has missing or extra elements or weights"),
        ([2], [1], [1, 1], "a block has missing or extra elements or weights"),
        ([1], [-1], [1], "a witness uses the identity, or no element of the group"),
        ([1], [2**62], [1], "a witness uses the identity, or no element of the group"),
        ([2], [1, 2], [2, -1], "a weight is not between 1 and 65535"),
        ([1], [1], [65536], "a weight is not between 1 and 65535"),
        ([2], [1, 2], [2**62, 2**62], "a weight is not between 1 and 65535"),
    ],
)
def test_a_supplier_out_of_range(sizes, elements, weights, reason):
    with pytest.raises(ProofError, match=f"^{reason}$"):
        check_block(one_candidate(7, [1, 2]), lambda _: (sizes, elements, weights))


@pytest.mark.parametrize("weights", [[1.5], [2**64 + 1], np.array([1], np.uint64), ["1"]])
def test_no_value_is_changed_by_a_cast(weights):
    with pytest.raises(TypeError, match="safe"):
        check_block(one_candidate(7, [1, 2]), lambda _: ([1], [1], weights))


def test_a_supplier_cannot_change_the_candidates():
    with pytest.raises(ValueError, match="read-only"):
        check_block(one_candidate(7, [1, 2]), lambda block: block.matrices.fill(0))


def swept(supply, **options):
    ledger = Ledger(PROBLEM)
    list(ledger.sweep(supply, **options))
    return ledger


def test_a_sweep_can_stop_and_go_on():
    ledger = Ledger(PROBLEM)
    list(islice(ledger.sweep(every([])), 3))
    assert (ledger.blocks, ledger.complete) == (3, False)
    list(ledger.sweep(every([])))
    assert [c for block in ledger.open for c in candidates_of(block)] == candidates(*PROBLEM)
    assert (ledger.candidates, ledger.left_open, ledger.complete) == (*[len(candidates(*PROBLEM))] * 2, True)


def test_a_retry_is_checked_like_a_sweep():
    ledger, direct = swept(every([])), swept(every([(1, 1)]))
    with pytest.raises(ProofError, match="identity"):
        ledger.retry(every([(0, 1)]))
    assert ledger.left_open == ledger.candidates
    ledger.retry(every([(1, 1)]))
    assert (ledger.open, ledger.ceiling) == ([], direct.ceiling)
    assert candidates_of(ledger.worst) == candidates_of(direct.worst)


@pytest.mark.parametrize(
    "spoil",
    [lambda r: r[1:], lambda r: r[:-2] + r[-1:], lambda r: r[:1] + r, lambda r: [r[1], r[0], *r[2:]], lambda r: r[-1:]],
)
def test_receipts_skipped_repeated_or_out_of_order(spoil):
    with pytest.raises(ProofError, match=r"^a block was skipped$"):
        swept(every([]), run=lambda function, tasks: spoil(list(map(function, tasks))))


def test_a_sweep_that_loses_its_end_is_incomplete():
    assert not swept(every([]), run=lambda function, tasks: list(map(function, tasks))[:-1]).complete

"""Scopes, witnesses and ledgers for frames, fed by provers that lie. This loads no prover."""

from dataclasses import replace
from itertools import accumulate, islice

import numpy as np
import pytest
from flint import fmpq
from forgery import Forgery, arrays, check_text
from oracles import MP, elements, s

from exactcg.checker.bounds.hermite import flat_threshold
from exactcg.checker.code.group import Lattice
from exactcg.checker.errors import BudgetError, InputError, ProofError
from exactcg.checker.frames import ledger as ledger_module
from exactcg.checker.frames import listing, loops, witnesses
from exactcg.checker.frames.account import Account, check_covers, copies_of
from exactcg.checker.frames.ledger import FrameLedger
from exactcg.checker.frames.limits import limits_of
from exactcg.checker.frames.listing import Groups
from exactcg.checker.frames.perfect import PERFECT_FORMS
from exactcg.checker.frames.scope import Scope, framed_splits, sweeps_needed
from exactcg.checker.frames.witnesses import OneGroup, WholeWitness, shows_below, unsettled
from exactcg.checker.sweep.candidates import Problem, Split
from exactcg.checker.sweep.ledger import Ledger

A2 = PERFECT_FORMS[2][0]
FAILS = r"^nothing shows that the candidate \(signs, generators\) = \(\d, \[\[.*\]\]\) does no better$"


def nothing(groups):
    count, length, _ = groups.generators.shape
    return np.zeros((count, length, length), int), np.zeros((count, length), int)


def filled(scope, supply=nothing, **options):
    ledger = FrameLedger(scope)
    list(ledger.sweep(supply, **options))
    return ledger


def rational(number):
    return fmpq(int(MP.mpf(number) * 2**200), 2**200)


def best_witness(group):
    """By a floating-point LP over all elements."""
    from scipy.optimize import linprog

    members = [g for g in sorted(elements(group.order, group.generators)) if any(g)]
    rows = 4 * np.sin(np.pi * np.array(members) / group.order) ** 2
    x = linprog(-np.ones(len(members)), A_ub=rows.T, b_ub=np.ones(rows.shape[1])).x
    return WholeWitness([list(g) for g in members], [int(w * 2**50) for w in x])


def one_split(problem, split):
    """The sweep of one split of `optimum-stored`, with the stored witnesses."""
    parts, ledger = Forgery.of("optimum-stored"), Ledger(problem, split=split)
    known = dict(zip(map(str, parts.candidates), parts.witnesses, strict=True))

    def supply(block):
        named = ({"signs": block.shape.signs, "generators": block.generators(c)} for c in range(block.size))
        return arrays([known[str(name)] for name in named])

    list(ledger.sweep(supply))
    return ledger


@pytest.fixture(scope="module")
def honest():
    """An account for 18 points in R^5, whose optimum has d^2 = 4/3. It has frames with second layers."""
    return account_for(Scope(18, 18, 5, "all", fmpq(133, 100)), fmpq(1333, 1000))


@pytest.fixture(scope="module")
def mixed():
    """One for 20 points in R^4, where d^2 = 0.92131, and a group with two sign lines ties."""
    return account_for(Scope(20, 20, 4, "all", fmpq(92, 100)), fmpq(9213, 10000))


def account_for(scope, level):
    ledger = filled(scope)
    ledger.retry(level, lambda groups: map(best_witness, groups))
    return Account(ledger, {needed: one_split(*needed) for needed in sweeps_needed(scope)})


def checked(account, change=lambda forged: None):
    forged = Forgery.of({4: "optimum-stored"}.get(account.frames.scope.dim, "optimum-layers"))
    forged.statement["witnesses"] = "streamed"
    change(forged)
    return check_text(forged.text(), lambda problem: account)


def altered(account, **changes):
    ledger = replace(account.frames)
    vars(ledger).update({"level": account.frames.level, **changes})
    return account._replace(frames=ledger)


def test_an_honest_account_is_accepted(honest, mixed):
    assert framed_splits(honest.frames.scope) == [Split(1, 1)]
    assert honest.frames.open
    assert checked(honest) == (Forgery.of("optimum-layers").check().sentence, honest.frames.frames)
    (swept,) = mixed.sweeps.values()
    assert checked(mixed) == (Forgery.of("optimum-stored").check().sentence, mixed.frames.frames + swept.candidates)
    assert 0 < swept.left_open < swept.candidates < 25


def test_an_open_group_must_be_an_exact_case(honest):
    with pytest.raises(ProofError, match=FAILS):
        checked(honest, lambda forged: forged.proof["ties"].clear())
    with pytest.raises(ProofError, match=FAILS):
        checked(altered(honest, open=[*honest.frames.open, OneGroup(18, 1, [[1, 5, 9]])]))


@pytest.mark.parametrize(
    "change",
    [{"least": 17}, {"most": 19}, {"dim": 7}, {"family": "cyclic"}, {"threshold": fmpq(134, 100)}],
    ids=str,
)
def test_a_ledger_for_another_scope(honest, change):
    with pytest.raises(ProofError, match=r"^not every frame was checked$"):
        checked(altered(honest, scope=honest.frames.scope._replace(**change)))


@pytest.mark.parametrize("change", [{"complete": False}, {"level": fmpq(4, 3) + fmpq(1, 10**30)}], ids=str)
def test_a_ledger_that_is_incomplete_or_too_high(honest, change):
    with pytest.raises(ProofError, match=r"^not every frame was checked$"):
        checked(altered(honest, **change))


def test_a_sweep_that_is_missing_incomplete_or_of_another_split(mixed):
    ((needed, ledger),) = mixed.sweeps.items()
    for forged in ({}, {needed: replace(ledger, complete=False)}, {needed: one_split(needed[0], Split(2, 0))}):
        with pytest.raises(ProofError, match=r"^not every candidate was checked$"):
            checked(mixed._replace(sweeps=forged))
    with pytest.raises(ProofError, match=FAILS):
        checked(mixed, lambda forged: forged.proof["ties"].pop())


def test_a_level_cannot_be_lowered_and_a_retry_is_checked():
    ledger = filled(Scope(100, 100, 4, "all", fmpq(21, 100)))
    count = len(ledger.open)
    with pytest.raises(ProofError, match=r"^a ledger's level cannot be lowered$"):
        ledger.retry(fmpq(2, 10), lambda groups: map(best_witness, groups))
    with pytest.raises(ValueError, match="shorter"):
        ledger.retry(fmpq(21, 100), lambda groups: [])
    ledger.retry(fmpq(21, 100), lambda groups: [WholeWitness([], [])] * len(groups))
    assert len(ledger.open) == count > 1
    ledger.retry(fmpq(219, 1000), lambda groups: map(best_witness, groups))  # The optimum has d^2 = 0.21905.
    optimum = {str(copy.basis) for _, copy in copies_of(OneGroup(100, 0, [[0, 20], [5, 10]]))}
    assert [str(group.generators) in optimum for group in ledger.open] == [True]


def test_a_retry_cannot_change_an_open_group():
    def supply(groups):
        for group in groups:
            group.generators[:] = [[1, 0]]
            yield WholeWitness([[1, 0]], [1])

    ledger = FrameLedger(Scope(100, 100, 4, "all", fmpq(21, 100)), open=[OneGroup(100, 0, [[5, 10], [0, 20]])])
    with pytest.raises(ProofError, match=r"^a witness uses no element of the group$"):
        ledger.retry(fmpq(21, 100), supply)
    assert ledger.open == [OneGroup(100, 0, [[5, 10], [0, 20]])]


@pytest.mark.parametrize("spoil", [lambda r: r[1:], lambda r: r[:1] + r, lambda r: r[-1:]])
def test_a_block_skipped_or_repeated(spoil):
    with pytest.raises(ProofError, match=r"^a block was skipped$"):
        filled(Scope(100, 100, 4, "all", fmpq(21, 100)), run=lambda work, tasks: spoil(list(map(work, tasks))))


@pytest.mark.parametrize("scope", [Scope(300, 300, 4, "all", fmpq(7, 100)), Scope(60, 60, 5, "all", fmpq(56, 100))])
def test_where_blocks_end_changes_nothing(monkeypatch, scope):
    whole = filled(scope)
    monkeypatch.setitem(listing.FIRST_VECTORS_A_BLOCK, 2, 3)
    monkeypatch.setattr(ledger_module, "GROUPS_AT_ONCE", 2)
    ledger = FrameLedger(scope)
    list(islice(ledger.sweep(nothing), 1))
    assert (ledger.blocks, ledger.complete) == (1, False)
    list(ledger.sweep(nothing))
    assert (sorted(ledger.open), ledger.frames, ledger.complete) == (sorted(whole.open), whole.frames, True)
    assert ledger.blocks > whole.blocks


@pytest.mark.parametrize(("points", "dim", "threshold"), [(72, 4, 27), (48, 5, 62), (45, 5, 40)])
def test_the_groups_have_their_order_and_family(points, dim, threshold):
    every, cyclic = (filled(Scope(points, points, dim, f, fmpq(threshold, 100))).open for f in ("all", "cyclic"))
    lattices = [Lattice(group.order, group.generators) for group in every]
    assert {(group.order, group.signs) for group in every} == {(points, dim % 2)}
    assert {(lattice.order, lattice.length) for lattice in lattices} == {(points, (dim + 1) // 2)}
    assert cyclic == [group for group, lattice in zip(every, lattices, strict=True) if len(lattice.invariants()) == 1]
    assert 0 < len(cyclic) < len(every)
    assert dim == 4 or {row[-1] for group in every for row in group.generators} == {0, points // 2 * (1 - points % 2)}


def test_the_second_layers_are_all_the_groups_with_that_kernel():
    kernel = Groups(A2, None, np.array([6]), np.array([[[-2, 3], [2, 0]]]))
    inside = {(2 * a, 2 * b, 0) for a, b in elements(6, kernel.generators[0].tolist())}
    wanted = {frozenset(elements(12, [*map(list, inside), [a, b, 6]])) for a in range(12) for b in range(12)}
    found = [frozenset(elements(12, layer.generators[0].tolist())) for layer in listing.second_layers(kernel)]
    assert sorted(map(sorted, found)) == sorted(sorted(group) for group in wanted if len(group) == 12)


@pytest.mark.parametrize(
    ("scope", "framed", "swept"),
    [
        (Scope(10**6, 10**6, 7, "all", fmpq(26, 10**4)), [(1, 1)], []),
        (Scope(10**6 + 1, 10**6 + 1, 7, "all", fmpq(16, 10**4)), [(1, 0)], []),
        (Scope(1000, 1000, 8, "all", fmpq(4, 10)), [(0, 0)], [(1000, (2, 2))]),
        (Scope(1000, 1000, 8, "cyclic", fmpq(4, 10)), [(0, 0)], []),
        (Scope(1000, 1000, 10, "rotation", fmpq(6, 10)), [], [(1000, (0, 0))]),
        (Scope(2, 2, 4, "rotation", fmpq(4)), [], [(2, (0, 0))]),
        (Scope(7, 99, 3, "all", fmpq(3, 4)), [], [(7, (1, 0)), *((m, (1, 1)) for m in (8, 10, 12, 14)), (8, (3, 3))]),
        (Scope(11, 99, 3, "all", fmpq(3, 4)), [], [(12, (1, 1)), (14, (1, 1))]),
    ],
)
def test_which_splits_get_which_proof(scope, framed, swept):
    assert framed_splits(scope) == framed
    assert list(sweeps_needed(scope)) == [(Problem(m, scope.dim, scope.family), split) for m, split in swept]


def square(order):
    return Groups(A2, None, np.array([order]), np.array([[[1, 0], [0, 1]]]))


@pytest.mark.parametrize(
    ("coefficients", "weights", "reason"),
    [
        ([[1, 0]], [1], "a block has not one witness for each frame"),
        ([[1, 0], [0, 1]], [1], "a block has not one witness for each frame"),
        ([[1, 0, 0], [0, 1, 0]], [1, 1], "a block has not one witness for each frame"),
        ([[1025, 0], [0, 1]], [1, 1], "a coefficient is too large"),
        ([[1, 0], [0, -1025]], [1, 1], "a coefficient is too large"),
        ([[1, 0], [0, 1]], [2, -1], "a weight is negative or too large"),
        ([[1, 0], [0, 1]], [1, 2**44 + 1], "a weight is negative or too large"),
        ([[1, 0], [7, -14]], [1, 1], "a witness uses the identity"),
    ],
)
def test_a_supplier_out_of_range(coefficients, weights, reason):
    with pytest.raises(ProofError, match=f"^{reason}$"):
        unsettled(square(7), lambda _: ([coefficients], [weights]), fmpq(4))


@pytest.mark.parametrize("part", ["orders", "generators"])
def test_a_supplier_cannot_change_the_groups(part):
    with pytest.raises(ValueError, match="read-only"):
        unsettled(square(7), lambda groups: getattr(groups, part).fill(1), fmpq(4))


@pytest.mark.parametrize("order", [2, 7, 1000, 10**6 + 3, 2**41])
@pytest.mark.parametrize("weights", [(1, 0), (3, 5), (2**44, 2**43 + 1)])
def test_a_witness_settles_just_what_is_below_the_threshold(order, weights):
    step = 1023 if order > 1000 else 1
    t = max(weights) * s(step, order) / sum(weights)
    for factor, left_open in ((1 + MP.mpf(10) ** -25, 0), (1 - MP.mpf(10) ** -25, 1)):
        supply = lambda _: ([[[-step, 0], [0, step]]], [weights])  # noqa: E731
        assert len(unsettled(square(order), supply, rational(t * factor)).orders) == left_open


def test_the_arrays_never_say_more_than_the_plain_rule_and_mostly_as_much():
    rng = np.random.default_rng(0)
    orders = rng.choice([5, 1000, 2**20, 2**41], 200)
    members, weights = rng.integers(1, orders[:, None, None], (200, 3, 3)), rng.integers(2**42, 2**44, (200, 3))
    for n, g, w in zip(orders.tolist(), members, weights, strict=True):
        coarse = (w // witnesses.COARSE).tolist()
        t = max(MP.fdot(coarse, [s(b, n) for b in column]) for column in g.T.tolist()) / sum(coarse)
        said = [witnesses.show_below(np.array([n]), g[None], w[None], rational(t + gap))[0] for gap in (0, 2e-5)]
        assert said == [False, True]


def test_the_numbers_of_a_witness_neither_wrap_nor_round():
    optimum = OneGroup(100, 0, [[5, 10], [0, 20]])  # It has d^2 = 0.21905.
    assert not shows_below(optimum, WholeWitness([[5, 10]], np.array([2**62])), fmpq(21, 100))
    with pytest.raises(TypeError, match="integer"):
        shows_below(optimum, WholeWitness([[5, 10]], [1.0]), fmpq(21, 100))

    order, step = 2**40 + 1, 2**32
    wrapped = WholeWitness(np.array([[step, 0]]), [1])  # In 64 bits, step * step is 0.
    with pytest.raises(ProofError, match=r"^a witness uses no element of the group$"):
        shows_below(OneGroup(order, 0, [[1, step]]), wrapped, fmpq(4))


def test_a_threshold_that_is_met_exactly_is_not_shown_below():
    assert not shows_below(OneGroup(2, 0, [[1, 1]]), WholeWitness([[1, 1]], [1]), fmpq(4))
    assert not witnesses.show_below(np.array([2]), np.array([[[1]]]), np.array([[2**44]]), fmpq(4))[0]


@pytest.mark.parametrize(
    ("members", "weights", "reason"),
    [
        ([[1, 3], [2, 6]], [2, -1], "a weight is negative"),
        ([[1, 2]], [1], "a witness uses no element of the group"),
        ([[1]], [1], "a witness uses no element of the group"),
        ([[10, -20]], [1], "a witness uses the identity"),
    ],
)
def test_a_false_witness_for_one_group(members, weights, reason):
    with pytest.raises(ProofError, match=f"^{reason}$"):
        shows_below(OneGroup(10, 0, [[1, 3]]), WholeWitness(members, weights), fmpq(4))


@pytest.mark.parametrize(
    ("key", "wrong"), [("points", 2**24), ("points", 2**41 + 1), ("dim", 3), ("dim", 10), ("witnesses", "stored")]
)
def test_version_2_is_only_for_what_version_1_cannot_hold(key, wrong):
    forged = Forgery.of("optimum-streamed")
    forged.statement |= {"version": 2, "points": 2**24 + 1, key: wrong}
    with pytest.raises(InputError, match=f"statement.{key} is missing"):
        forged.check()


def test_no_sweep_past_the_range_of_its_integers():
    assert next(Ledger(Problem(2**31, 2, "all")).sweep(lambda block: arrays([[]] * block.size))) is None
    with pytest.raises(BudgetError, match=r"^the candidates cannot be listed in 64 bits past 2\^31 points$"):
        next(Ledger(Problem(2**31 + 1, 2, "all")).sweep(nothing))


def test_a_ledger_at_the_very_threshold_covers_its_scope():
    scope = Scope(100, 100, 4, "all", fmpq(21, 100))
    ledger = FrameLedger(scope, complete=True)
    check_covers(ledger, scope)
    with pytest.raises(ProofError, match=r"^not every frame was checked$"):
        check_covers(ledger, scope._replace(threshold=fmpq(20, 100)))


@pytest.mark.parametrize(
    ("scope", "size"),
    [
        (Scope(3000, 3000, 4, "rotation", fmpq(7, 1000)), 100),
        (Scope(1000, 1000, 6, "rotation", fmpq(14, 100)), 20),
        (Scope(1000, 1000, 8, "rotation", fmpq(4, 10)), 1),
    ],
)
def test_the_blocks_share_out_the_first_vectors(monkeypatch, scope, size):
    def each(runs):
        return [(x, *head) for low, *head, high in runs.tolist() for x in range(low, high + 1)]

    monkeypatch.setitem(listing.FIRST_VECTORS_A_BLOCK, scope.dim // 2, size)
    blocks = list(listing.plan(scope))
    for form in PERFECT_FORMS[scope.dim // 2]:
        runs = loops.first_vectors(limits_of(form, scope.least, scope.most, flat_threshold(scope.threshold)))
        parts = [each(block.runs) for block in blocks if block.form == form]
        assert [vector for part in parts for vector in part] == each(runs)
        assert len(runs) < len(each(runs))
        if size == 1:
            assert len(parts) == len(each(runs))
        else:
            assert [end // size for end in accumulate(map(len, parts))] == list(range(len(each(runs)) // size + 1))


@pytest.mark.parametrize("scope", [Scope(72, 72, 4, "all", fmpq(27, 100)), Scope(45, 45, 5, "all", fmpq(40, 100))])
def test_each_frame_of_a_block_is_offered_once_and_stays_open(monkeypatch, scope):
    monkeypatch.setattr(ledger_module, "GROUPS_AT_ONCE", 2)
    (block,), offered = listing.plan(scope), []
    every = listing.kernels(block).generators.tolist()
    receipt = ledger_module.check_block(scope, lambda groups: offered.append(groups) or nothing(groups), block)
    assert [groups.generators.tolist() for groups in offered] == [every[i : i + 2] for i in range(0, len(every), 2)]
    assert {groups.form for groups in offered} == {A2}
    assert [[row[:2] for row in group.generators] for group in receipt.open] == every
    assert filled(scope).frames == receipt.frames == len(every) > 2


def test_a_second_layer_has_one_generator_more():
    assert {(layer.form, layer.generators.shape) for layer in listing.second_layers(square(7))} == {(A2, (1, 3, 3))}


def test_one_groups_weights_do_not_help_another():
    """Both have t = 4, and the sum of all the weights would put them below 3."""
    orders, members, weights = np.array([2, 2]), np.array([[[1]], [[1]]]), np.array([[2**44], [2**44]])
    assert witnesses.show_below(orders, members, weights, fmpq(3)).tolist() == [False, False]


@pytest.mark.parametrize("weight", [1, 2**44])
def test_the_identity_is_refused_where_the_arrays_would_settle_the_group(weight):
    with pytest.raises(ProofError, match=r"^a witness uses the identity$"):
        unsettled(square(7), lambda _: ([[[1, 0], [7, 0]]], [[2**44, weight]]), fmpq(4))


def test_an_element_of_weight_zero_is_not_read_and_each_needs_a_weight():
    group = OneGroup(10, 0, [[1, 3]])
    assert shows_below(group, WholeWitness([[1, 3], [0, 0]], [1, 0]), fmpq(4))
    with pytest.raises(ValueError, match="longer"):
        shows_below(group, WholeWitness([[1, 3]], [1, 1]), fmpq(4))

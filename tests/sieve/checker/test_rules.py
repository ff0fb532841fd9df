"""The rules for rows and pairs: the loops against the plain rules, and those against an LP. This loads no prover."""

import random
from itertools import permutations

import numpy as np
import pytest
from flint import fmpq
from oracles import MP, s
from sifting import Told, arrays, chords, maximin

from exactcg.checker.errors import ProofError
from exactcg.checker.sieve import blocks, loops
from exactcg.checker.sieve.blocks import MAX_TOTAL, UNIT, Stage, check_block, tables_of
from exactcg.checker.sieve.characters import Abelian, characters_of
from exactcg.checker.sieve.plain import HeavySet

GROUPS = [
    *(Abelian(orders, has_lines=True) for orders in [(13,), (14,), (6, 2), (4, 2, 2), (2, 2, 2)]),
    Abelian((6, 2), has_lines=False),
]


def receipt(stage, offers):
    """`offers` has the witnesses and tries of each set."""
    sets = np.array(list(offers), np.int16)
    return check_block(stage, Told(lambda _, members: offers[tuple(members)]), sets)


def open_rows(stage, members, witnesses, tries=()):
    grown = receipt(stage, {tuple(members): (witnesses, tries)}).grown.tolist()
    rows = [next(x for x in each if x not in members) for each in grown]
    assert rows == HeavySet(stage, members).open_rows(witnesses, tries)
    return rows


def random_case(seed, group):
    """A stage, and sets of one size with witnesses that are good enough to close some rows."""
    chance, characters = random.Random(seed), characters_of(group)
    size, offers = chance.randint(0, 2), {}
    stage = Stage(group, 2 * size + chance.randint(size == 0, 5), fmpq(chance.randint(15, 30), 10))
    for _ in range(3):
        members, witnesses = tuple(sorted(chance.sample(range(characters.count), size))), []
        for _ in range(chance.randint(0, 5)):
            near = np.argsort(chords(group, members).sum(axis=1), kind="stable")[:5].tolist()
            used = chance.sample(near, chance.randint(1, 4))
            witnesses.append([(g, chance.randint(MAX_TOTAL // 16, MAX_TOTAL // len(used) - 1)) for g in used])
        rows = [chance.randrange(characters.planes) for _ in range(4 * bool(characters.planes and witnesses))]
        tries = [(a, number) for a in rows for number in range(len(witnesses)) if chance.random() < 0.8]
        offers[members] = witnesses, tries
    return stage, offers


@pytest.mark.parametrize("group", GROUPS, ids=str)
def test_the_loops_follow_the_plain_rules(group):
    closed = 0
    for seed in range(40):
        stage, offers = random_case(seed, group)
        plain = {members: HeavySet(stage, members) for members in offers}
        grown = [sorted([*members, a]) for members in offers for a in plain[members].open_rows(*offers[members])]
        finalists = [list(members) for members in offers if plain[members].is_finalist(offers[members][0])]
        found = receipt(stage, offers)
        assert (found.sets, found.grown.tolist(), found.finalists.tolist()) == (len(offers), grown, finalists)
        closed += sum(len(each.open_rows([], [])) for each in plain.values()) - len(grown)
    assert closed > 20


def test_compiled_and_plain_loops_agree(monkeypatch):
    cases = [random_case(seed, group) for group in GROUPS for seed in range(6)]
    compiled = [receipt(*case) for case in cases]
    monkeypatch.setattr(blocks, "fast", lambda function: function)
    assert [str(receipt(*case)) for case in cases] == list(map(str, compiled))


def completions(costs, taken, room):
    """Every way to go on, in order, until the set is full."""
    fitting = [x for x, cost in enumerate(costs) if x not in taken and cost <= room]
    ways = [[x, *rest] for x in fitting for rest in completions(costs, [*taken, x], room - costs[x])]
    return ways if fitting else [[]]


@pytest.mark.parametrize("group", GROUPS, ids=str)
def test_by_brute_force_a_closed_row_has_no_code_at_the_level(group):
    costs, chance, tested = characters_of(group).costs, random.Random(0), 0
    for seed in range(40):
        stage, offers = random_case(seed, group)
        for members, offer in offers.items():
            heavy = HeavySet(stage, members)
            for a in set(heavy.open_rows([], [])) - set(heavy.open_rows(*offer)):
                order = [*members, a, *chance.choice(completions(costs, [*members, a], heavy.room - costs[a]))]
                edges = [[h] for h in members] + [order[: i + 1] for i in range(len(members), len(order))]
                gains = [chords(group, edge) @ costs[edge] / costs[edge].sum() for edge in edges]
                assert maximin(np.array(gains).T)[0] < float(stage.level)
                tested += 1
    assert tested > 20


@pytest.mark.parametrize("level", [fmpq(0), fmpq(1000, 4095), fmpq(11, 7), fmpq(4)])
def test_the_excess_is_rounded_up_and_by_little(level):
    group = Abelian((12, 2), has_lines=True)
    characters, excess = characters_of(group), tables_of(Stage(group, 8, level)).excess
    for (g, x), step in np.ndenumerate(characters.steps(range(characters.count))):
        true = UNIT * (s(int(step), 24) - MP.mpf(int(level.p)) / int(level.q))
        assert -1e-50 < int(excess[g, x]) // int(characters.costs[x]) - true < 2
    assert excess.shape == (13, 64)
    assert not excess[:, 13:].any()


def test_an_excess_that_is_barely_past_a_whole_number():
    assert 0 < UNIT * s(229, 597) - 14285 < 1e-4
    assert tables_of(Stage(Abelian((597,), has_lines=True), 4, fmpq(0))).excess[228, 0] == 2 * 14286


def test_the_lines_that_are_left_bound_the_rest():
    tables = tables_of(Stage(Abelian((4, 2), has_lines=True), 9, fmpq(1)))
    assert loops.room_of(tables, np.array([0, 2, 4], np.int16)) == (5, 1)
    step, is_line, cells = 1 << loops.STEP, np.array([0, 1], np.uint8), np.zeros(2, np.uint8)
    assert loops.highest(is_line, np.array([-5, 7], np.int32)) == (0, 7)
    loops.apply(is_line, 7, 2, np.array([step, 10 * step], np.int32), 0, np.ones(2, np.uint8), cells)
    assert cells.tolist() == [1 + 20, 10 + 11]


def test_a_limit_is_narrowed_and_never_wraps():
    limits = [loops.narrowed(limit) for limit in (-(2**36), -(2**30), 2**30, 2**31, 2**36)]
    assert limits == [1 - 2**31, -(2**30), 2**30, 2**31 - 1, 2**31 - 1]


def test_the_plain_rules_are_strict():
    heavy, step = HeavySet(Stage(Abelian((7,), has_lines=True), 6, fmpq(2)), [0]), 1 << loops.STEP
    assert (heavy.holds([-1, 5, 5]), heavy.holds([0, -5, -5])) == (True, False)
    assert [heavy.rule_p([-2 * step - spare, step, step], 1, 2) for spare in (0, 1)] == [False, True]
    assert [heavy.rule_p([-999 * step, 0, byte * step], 1, 2) for byte in (254, 255)] == [True, False]
    assert (heavy.byte([-1, -1, -step], 2), heavy.rest([-1, -1, -1], [2]), heavy.rest([1, 1, 1], [2, 2, 2])) == (
        0,
        0,
        0,
    )


@pytest.mark.parametrize("level", [fmpq(-1, 5000), fmpq(4001, 1000)])
def test_a_level_out_of_range(level):
    with pytest.raises(ProofError, match=r"^the level is out of the sieve's range$"):
        tables_of(Stage(GROUPS[0], 4, level))


def test_a_witness_that_holds_for_one_order_only():
    """On the element 1 of Z7, the first character is far under the level and the second is over it."""
    heavy = HeavySet(Stage(Abelian((7,), has_lines=True), 4, fmpq(2)), [])
    e = heavy.excesses([(0, MAX_TOTAL - 1)])
    assert [pair for pair in permutations(range(3), 2) if heavy.rule_p(e, *pair)] == [(0, 1)]


def test_a_row_needs_every_pair_and_in_its_own_order():
    """The first witness settles the pairs (0, 0) and (0, 1), the second (0, 0) and (0, 2), and neither any other."""
    stage, both = Stage(Abelian((7,), has_lines=True), 4, fmpq(21, 10)), [[(0, 32000)], [(0, 20000), (1, 12000)]]
    assert open_rows(stage, [], both, [(0, 0), (0, 1)]) == [1, 2]
    assert open_rows(stage, [], both, [(0, 0), (0, 1), (2, 0)]) == [1, 2]
    assert open_rows(stage, [], both, [(0, 0)]) == open_rows(stage, [], both, [(0, 1)]) == [0, 1, 2]
    assert open_rows(stage, [], both, [(1, 0), (1, 1), (2, 0), (2, 1)]) == [0, 1, 2]
    assert open_rows(stage, [], both, [(0, 0), (1, 0), (0, 1)]) == [0, 1, 2]


def test_a_byte_is_never_rounded_down():
    """The checker makes the bytes itself. Each of these numbers is one past a multiple of 2^22, or on it."""
    step, is_line = 1 << loops.STEP, np.zeros(6, np.uint8)
    e, cells = np.array([-step, 0, 1, step, step + 1, 254 * step + 1], np.int32), np.zeros(6, np.uint8)
    loops.apply(is_line, 4, 0, e, 0, np.ones(6, np.uint8), cells)
    assert cells.tolist() == [0, 0, 1, 1, 2, 255]
    loops.apply(is_line, 6, 0, e, 0, np.ones(6, np.uint8), cells)
    assert cells.tolist() == [254, 255, 255, 255, 255, 255]
    assert [loops.limit_of(slack, 5) for slack in (0, 5, 6, step + 5, step + 6, 999 * step)] == [0, 0, 1, 1, 2, 255]


def test_a_pair_that_would_pass_with_a_byte_rounded_down_stays_open():
    """The code (1, 2) of Z5 has d^2 = 5/2. These witnesses miss its row by less than one step."""
    group, witnesses = Abelian((5,), has_lines=True), [[(0, 30000)], [(0, 16400), (1, 16360)]]
    stage = Stage(group, 4, fmpq(5, 2))
    heavy = HeavySet(stage, [])
    e = heavy.excesses(witnesses[1])
    assert e[0] < 0 <= e[0] + e[1]
    assert (e[1] >> loops.STEP << loops.STEP) < heavy.slack_after(e, 0)
    assert open_rows(stage, [], witnesses, [(0, 0), (0, 1)]) == [0, 1]


def test_a_full_set_needs_a_witness_that_is_strictly_under_the_level():
    group, even = Abelian((2, 2), has_lines=True), [(0, 1), (1, 1), (2, 1)]
    for level, left in [(fmpq(8, 3), [[0, 1, 2]]), (fmpq(8, 3) + fmpq(1, 1000), [])]:
        assert receipt(Stage(group, 3, level), {(0, 1, 2): ([even], [])}).finalists.tolist() == left
    assert receipt(Stage(group, 3, fmpq(4)), {(0, 1, 2): ([[(0, 0)]], [])}).finalists.tolist() == [[0, 1, 2]]


COUNTS, LENGTHS = "not one count of witnesses and of tries", "missing or extra witnesses, elements, weights or tries"
WEIGHTS, NUMBER = "a weight is negative, or a witness's weights add up to more than 32768", "no witness of its set"
MALFORMED = [
    *[(0, [2], COUNTS), (0, [4, -1], COUNTS), (4, [3], COUNTS), (4, [4, -1], COUNTS), (4, [2**63 - 1, 2], COUNTS)],
    *[(0, [2, 2], LENGTHS), (1, [2, 1, 2], LENGTHS), (1, [3, 0, 1], LENGTHS), (4, [2, 2], LENGTHS)],
    *[(2, [0, 1, 2], LENGTHS), (3, [1, 1, 1], LENGTHS), (5, [0, 1], LENGTHS), (6, [0, 0], LENGTHS)],
    *[(2, [0, 1, 2, 7], "no element of the group"), (2, [-1, 1, 2, 6], "no element of the group")],
    *[(3, [-1, 1, 1, 1], WEIGHTS), (3, [32767, 2, 1, 1], WEIGHTS)],
    *[(5, [0, 0, 6], "does not start with a plane"), (5, [-1, 0, 0], "does not start with a plane")],
    *[(6, [0, 2, 0], NUMBER), (6, [0, 1, 1], NUMBER), (6, [-1, 1, 0], NUMBER)],
]


def with_array(place, array):
    offer = arrays([([[(0, 32767), (1, 1)], [(2, 0)]], [(0, 0), (0, 1)]), ([[(6, 1)]], [(5, 0)])])
    supply = Told()
    supply.witnesses = lambda *_: [array if i == place else own for i, own in enumerate(offer)]
    return check_block(Stage(GROUPS[1], 6, fmpq(1)), supply, np.array([[0], [1]], np.int16))


@pytest.mark.parametrize(("place", "values", "reason"), MALFORMED, ids=str)
def test_a_malformed_offer(place, values, reason):
    assert with_array(None, None).sets == 2
    with pytest.raises(ProofError, match=reason):
        with_array(place, np.array(values, np.int64 if place == 4 else np.int16))


@pytest.mark.parametrize("kind", [np.float32, np.int32, np.uint16])
def test_weights_that_a_cast_could_change_are_refused(kind):
    with pytest.raises(TypeError):
        with_array(3, np.ones(4, kind))


def test_a_supplier_cannot_change_the_sets_or_the_tables():
    stage, supply = Stage(GROUPS[0], 6, fmpq(1)), Told()
    supply.witnesses = lambda _, sets: sets.fill(1)
    with pytest.raises(ValueError, match="read-only"):
        check_block(stage, supply, np.zeros((1, 1), np.int16))
    shared = [*tables_of(stage), *vars(characters_of(stage.group)).values()]
    assert [each.flags.writeable for each in shared if isinstance(each, np.ndarray)] == [False] * 8

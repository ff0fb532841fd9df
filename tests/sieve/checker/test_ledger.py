"""The ledger of the sieve and the theorems that rest on it, fed by provers that lie. This loads no prover."""

from dataclasses import replace
from functools import cache
from itertools import combinations, islice
from pathlib import Path

import numpy as np
import pytest
from flint import fmpq
from forgery import Forgery, check_text, polygon
from sifting import Told, filled, sifted

from exactcg.checker.code.distance import Size
from exactcg.checker.code.given_distance import distance_value
from exactcg.checker.errors import InputError, ProofError
from exactcg.checker.sieve import loops
from exactcg.checker.sieve.blocks import MAX_TOTAL
from exactcg.checker.sieve.characters import Abelian, characters_of
from exactcg.checker.sieve.finalists import Support, check_no_better, supports_of
from exactcg.checker.sieve.ledger import Distinct, SieveLedger, blocks_of
from exactcg.checker.sweep.candidates import Problem

NOT_ALL = r"^not every set of characters was checked$"
FAILS = r"^nothing shows that the candidate \(signs, generators\) = \(\d, \[\[.*\]\]\) does no better$"
TWENTY = Problem(20, 4, "all")


def single_elements(stage, members):
    return [[(g, MAX_TOTAL - 1)] for g in range(characters_of(stage.group).count)], []


@cache
def honest(name):
    forgery = Forgery.of(name)
    problem = Problem(*(forgery.statement[key] for key in Problem._fields))
    level = fmpq(int(float(forgery.statement["distance"]) ** 2 * 999), 1000)
    return sifted(filled(problem, level, Told(single_elements)), forgery.proof["codes"])


def forged(name="optimum-stored", ties_complete=None):
    """A frozen optimum as a streamed one, of version 3 if it says anything of its ties."""
    forgery = Forgery.of(name)
    forgery.statement["witnesses"] = "streamed"
    if ties_complete is not None:
        forgery.statement |= {"version": 3, "ties_complete": ties_complete}
        forgery.proof = {key: forgery.proof[key] for key in ("value", "codes")}
    return forgery


def checked(forgery, remade):
    return check_text(forgery.text(), lambda problem: remade if problem.dim == forgery.statement["dim"] else None)


def with_ledger(remade, **change):
    return remade._replace(ledger=replace(remade.ledger, **change))


@pytest.mark.parametrize("problem", [Problem(12, 5, "all"), Problem(8, 6, "rotation"), Problem(7, 9, "all")], ids=str)
def test_with_no_witness_every_set_is_visited_once_and_every_full_one_is_left(problem):
    ledger, visited, full = filled(problem, 1), 0, []
    for group in ledger.groups:
        costs = characters_of(group).costs
        for members in (each for size in range(len(costs) + 1) for each in combinations(range(len(costs)), size)):
            room = problem.dim - costs[list(members)].sum()
            visited += room >= 0
            if room >= 0 and (np.delete(costs, members) > room).all():
                full.append(Support(group, members))
    assert (ledger.candidates, sorted(supports_of(ledger))) == (visited, sorted(full))


def test_sets_are_held_once_in_the_order_of_their_coming():
    sets, held = np.random.default_rng(0).integers(6, size=(300, 3)).astype(np.int16), Distinct(3)
    for part in np.split(sets, [0, 1, 2, 9, 100]):
        held.add(part)
    assert list(map(tuple, held.sets.tolist())) == list(dict.fromkeys(map(tuple, sets.tolist())))


def test_the_search_for_a_free_slot_wraps_round():
    for first in range(4):
        sets, held = np.arange(7 * first, 7 * first + 7, dtype=np.int16)[:, None], np.empty((7, 1), np.int16)
        assert loops.enter(np.concatenate([sets, sets]), held, 0, np.full(7, -1, np.int32)) == 7
        assert held.tolist() == sets.tolist()


@pytest.mark.parametrize(("points", "count", "lengths"), [(20, 3, [3]), (20, 130, [64, 64, 2]), (4096, 9, [4, 4, 1])])
def test_the_blocks_have_every_set(points, count, lengths):
    sets = np.arange(count, dtype=np.int16)[:, None]
    blocks = blocks_of(Abelian((points,), has_lines=True), sets)
    assert ([len(block) for block in blocks], np.concatenate(blocks).tolist()) == (lengths, sets.tolist())


def test_a_dropped_block_of_sets():
    with pytest.raises(ProofError, match="a block was skipped"):
        filled(TWENTY, 1, run=lambda work, tasks: islice(map(work, tasks), 1, None))


def test_a_pass_that_is_cut_short_goes_on_where_it_stopped():
    problem = Problem(25, 6, "cyclic")
    whole, cut = filled(problem, 1), filled(problem, 1, run=lambda work, tasks: islice(map(work, tasks), 1))
    assert (cut.candidates, list(supports_of(cut))) == (whole.candidates, list(supports_of(whole)))


def test_a_paused_pass_that_another_has_overtaken():
    ledger = SieveLedger(Problem(7, 4, "all"), fmpq(1))
    next(paused := ledger.sweep(Told()))
    list(ledger.sweep(Told()))
    with pytest.raises(ProofError, match=r"^another pass has moved the ledger on$"):
        list(paused)
    assert ledger.waiting.tolist() == [[0], [1], [2]]


def test_the_level_may_be_the_distance_itself_and_no_more():
    problem, value = Problem(5, 4, "all"), distance_value(Size(5, 4, 5), [64, 25])
    check_no_better(sifted(filled(problem, fmpq(64, 25))), problem, value, strict=True)
    with pytest.raises(ProofError, match=NOT_ALL):
        check_no_better(sifted(filled(problem, fmpq(64, 25) + fmpq(1, 10**99))), problem, value, strict=True)


def test_a_retry_drops_only_what_a_witness_puts_under_the_new_level():
    ledger = filled(Problem(7, 4, "all"), 1)
    ledger.retry(fmpq(1), Told(single_elements))
    assert len(list(supports_of(ledger))) == 3
    ledger.retry(fmpq(5, 2), Told(lambda stage, members: single_elements(stage, members) if 0 in members else ([], [])))
    assert ([support.members for support in supports_of(ledger)], ledger.level) == ([(1, 2)], fmpq(5, 2))
    ledger.retry(fmpq(4), Told(single_elements))
    assert ledger.finalists == []
    with pytest.raises(ProofError, match=r"^a ledger's level cannot be lowered$"):
        ledger.retry(fmpq(3), Told())


@pytest.mark.parametrize("problem", [Problem(4097, 8, "all"), Problem(100, 65, "all")])
def test_a_problem_past_the_limits(problem):
    assert len(SieveLedger(Problem(4096, 64, "cyclic"), fmpq(1)).groups) == 1
    with pytest.raises(ProofError, match=r"^the problem is past the limits of the sieve$"):
        SieveLedger(problem, fmpq(1))


@pytest.mark.parametrize("name", ["stored", "cyclic", "line", "odd", "rotation"])
@pytest.mark.parametrize("ties_complete", [None, True])
def test_the_sieve_proves_what_the_sweep_did(name, ties_complete):
    remade, stored = honest(f"optimum-{name}"), Forgery.of(f"optimum-{name}").check()
    assert checked(forged(f"optimum-{name}", ties_complete), remade) == (stored.sentence, remade.ledger.candidates)


@pytest.mark.parametrize("ties_complete", [None, True])
@pytest.mark.parametrize(
    "change", [{"done": 1}, {"level": fmpq(93, 100)}, {"problem": Problem(20, 4, "rotation")}], ids=str
)
def test_a_dropped_group_a_high_level_or_another_problem(ties_complete, change):
    with pytest.raises(ProofError, match=NOT_ALL):
        checked(forged(ties_complete=ties_complete), with_ledger(honest("optimum-stored"), **change))


def test_version_3_is_proved_by_the_sieve_alone():
    with pytest.raises(ProofError, match=NOT_ALL):
        checked(forged(ties_complete=True), Forgery.of("optimum-stored").remake(TWENTY))
    with pytest.raises(InputError, match="no prover"):
        check_text(forged(ties_complete=True).text())


@pytest.mark.parametrize(
    ("key", "wrong"), [("witnesses", "stored"), ("ties_complete", 1), ("points", 4097), ("dim", 65)]
)
def test_a_statement_of_version_3_out_of_range(key, wrong):
    forgery = forged(ties_complete=True)
    forgery.statement[key] = wrong
    with pytest.raises(InputError, match=key):
        check_text(forgery.text())


@pytest.mark.parametrize("ties_complete", [None, True, False])
def test_a_true_code_called_the_optimum(ties_complete):
    forgery = polygon(7, 4)
    forgery.statement["witnesses"] = "streamed"
    if ties_complete is not None:
        forgery.statement |= {"version": 3, "ties_complete": ties_complete}
        del forgery.proof["ties"], forgery.proof["near"]
    with pytest.raises(ProofError, match=FAILS):
        checked(forgery, sifted(filled(Problem(7, 4, "all"), fmpq(1, 2)), forgery.proof["codes"]))


def test_a_dropped_tie_and_a_false_one():
    remade = honest("optimum-stored")
    assert {tie.code for tie in remade.ties.values()} == {0, 1, 2}
    for name, tie in list(remade.ties.items())[::5]:
        with pytest.raises(ProofError, match=FAILS):
            checked(forged(), remade._replace(ties={key: each for key, each in remade.ties.items() if key != name}))
        other = next(each for each in remade.ties.values() if each.code != tie.code)
        with pytest.raises(ProofError, match="a tie's"):
            checked(forged(), remade._replace(ties={**remade.ties, name: other}))


def test_each_part_of_a_tie_needs_its_own_witness():
    remade = honest("optimum-stored")
    part = Support(Abelian((20,), has_lines=True), (0,))
    with pytest.raises(ProofError, match=r"\(0, \[\[1, 0\]\]\)|\(2, \[\[1, 0, 0\]\]\)"):
        checked(forged(), remade._replace(witnesses={key: w for key, w in remade.witnesses.items() if key != part}))


def tetrahedron(ties_complete):
    """As an orbit of Z4. That of Z2 x Z2 is not listed."""
    forgery, third = polygon(4, 3), [[[0, 2]], [[0, 1]]]
    code = {"signs": 1, "generators": [[1, 2]], "squared_radii": third}
    code["witness"] = {"elements": [[1, 2], [2, 0]], "weights": third}
    forgery.proof = {"value": {"low": [[0, 8]], "high": [[0, 8]], "scale": [[0, 3]]}, "codes": [code]}
    forgery.statement |= {"version": 3, "witnesses": "streamed", "ties_complete": ties_complete, "span": 3}
    forgery.restate()
    return forgery


def test_ties_may_be_left_out_only_if_the_statement_says_so():
    remade = sifted(filled(Problem(4, 3, "all"), 2), tetrahedron(True).proof["codes"])
    sentence, candidates = checked(tetrahedron(False), remade)
    assert ("the largest minimum distance is 1.632993" in sentence, candidates) == (True, 12)
    with pytest.raises(ProofError, match=r"= \(3, \[\[0, 2, 2\], \[2, 0, 2\]\]\) does no better$"):
        checked(tetrahedron(True), remade)
    with pytest.raises(ProofError, match=FAILS):
        checked(tetrahedron(False), remade._replace(witnesses={}))
    with pytest.raises(ProofError, match=NOT_ALL):
        checked(tetrahedron(False), with_ledger(remade, done=0))


def test_the_example_of_the_format_page():
    page = (Path(__file__).parents[3] / "docs/reference/certificate-format-3.md").read_text(encoding="utf-8")
    example = page.partition("```json\n")[2].partition("```")[0].encode()
    assert "1.632993" in check_text(example, lambda problem: sifted(filled(problem, 2))).sentence


def test_a_listed_code_of_version_3_is_checked():
    forgery = forged(ties_complete=True)
    forgery.proof["codes"][1]["generators"] = [[1, 3]]
    with pytest.raises(ProofError, match="not reached"):
        checked(forgery, honest("optimum-stored"))


def test_the_simplex_does_not_pass_its_distance_and_does_reach_it():
    problem = Problem(5, 4, "all")
    remade, exactly, above = sifted(filled(problem, 2)), [5, 2], [2501, 1000]
    check_no_better(remade, problem, distance_value(Size(5, 4, 5), exactly), strict=False)
    check_no_better(remade, problem, distance_value(Size(5, 4, 5), above), strict=True)
    with pytest.raises(ProofError, match=FAILS):
        check_no_better(remade, problem, distance_value(Size(5, 4, 5), exactly), strict=True)
    with pytest.raises(ProofError, match=FAILS):
        check_no_better(remade, problem, distance_value(Size(5, 4, 5), [2499, 1000]), strict=False)

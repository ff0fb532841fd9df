"""The allowance of work. Its prices are pinned, since a higher one could leave an accepted certificate undecided."""

import io
from collections import Counter

import pytest
from flint import fmpq
from forgery import Forgery, check_text, frozen

from exactcg.checker import theorem
from exactcg.checker.arithmetic import meter as module
from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.arithmetic.reals import Reals
from exactcg.checker.certificate.reader import Certificate
from exactcg.checker.code.group import Lattice
from exactcg.checker.code.near import listing, near
from exactcg.checker.errors import BudgetError


@pytest.fixture
def bill(monkeypatch):
    """The units taken from meters that have a limit, by task."""
    tasks, spend = Counter(), Meter.spend

    def record(meter, units, task):
        tasks[task] += units if meter.units < float("inf") else 0
        spend(meter, units, task)

    monkeypatch.setattr(Meter, "spend", record)
    return tasks


def test_a_meter_stops_only_once_it_is_overdrawn():
    meter = Meter(5)
    meter.spend(2, "this")
    meter.spend(3, "this")
    with pytest.raises(BudgetError, match=r"^that takes more work than is allowed for a certificate of this size$"):
        meter.spend(1, "that")


def test_the_allowance_grows_with_the_statement_and_the_proof(bill):
    text = frozen("optimum-stored")
    check_text(text)
    enough = bill.total() - theorem.WORK_A_BYTE * sum(map(len, text.splitlines(keepends=True)[:2]))
    assert check_text(text, work=enough)
    with pytest.raises(BudgetError):
        check_text(text, work=enough - 1)


def test_the_price_of_an_optimum(bill):
    Forgery.of("optimum-layers").check()
    assert bill == {
        "finding the signs of exact numbers": 918,
        "reducing generators": 190,
        "multiplying exact numbers": 573,
        "listing a group": 0,
        "measuring near elements": 56,
    }


def test_the_price_of_a_long_listing(bill):
    next(listing(Lattice(2**20, [[1] * 7, [2**19] + [0] * 6], Meter(10**7))))
    assert bill == {"reducing generators": 84, "listing a group": 176128}


def test_the_price_of_an_enumeration(bill):
    lattice = Lattice(2**512, [[1, 3**300, 5**200]], Meter(10**7))
    assert list(near(lattice, [fmpq(1, 3)] * 3, fmpq(1, 2**335)))
    assert bill == {"reducing generators": 22, "reducing a lattice": 14942, "enumerating near elements": 947}


def test_the_price_of_large_numbers(bill):
    reals = Reals(3, Meter(10**7))
    f = reals.number([(0, 2**5000), (1, 1)])
    reals.ball(reals.times(f, f), 8000)
    assert bill == {"multiplying exact numbers": 245, "finding the signs of exact numbers": 6156}


@pytest.mark.parametrize(
    ("step", "arguments", "price"),
    [
        ("ball", (3, 600), 18),
        ("row_operation", (512, 2**411), 514),
        ("elimination", (3, fmpq(2**127)), 6),
        ("node", (0, 4, fmpq(2**255)), 6),
        ("node", (0, 8, fmpq(2**200)), 6),
    ],
)
def test_the_price_of_one_step(step, arguments, price):
    meter = Meter(1000)
    getattr(meter, step)(*arguments)
    assert meter.units == 1000 - price


def test_the_most_nodes_and_near_elements():
    for step, most in ((lambda n: Meter().node(n, 1, fmpq(1)), module.MAX_NODES), (Meter().measured, module.MAX_NEAR)):
        step(most)
        with pytest.raises(BudgetError, match=r"^the group has too many elements near the identity to go through$"):
            step(most + 1)


@pytest.mark.parametrize("name", ["code-radii", "optimum-odd"])
def test_each_kind_is_metered(name):
    with pytest.raises(BudgetError, match="takes more work"):
        check_text(frozen(name), work=-(10**6))


def test_a_refusal_carries_what_was_proved():
    assert (BudgetError("why", "a part").proved, BudgetError("why").proved) == ("a part", None)


def test_every_byte_read_is_counted():
    statement, proof, *_ = lines = frozen("optimum-odd").splitlines(keepends=True)
    assert Certificate(io.BytesIO(b"".join(lines))).bytes_read == len(statement) + len(proof)

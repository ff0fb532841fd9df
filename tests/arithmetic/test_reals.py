"""Exact signs, against mpmath and against division by the cyclotomic polynomial."""

import random
from functools import reduce
from math import prod

import pytest
from flint import arb, ctx, fmpz, fmpz_poly
from oracles import MP

from exactcg.checker.arithmetic import meter as module
from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.arithmetic.reals import ONE, ZERO, Reals, Z
from exactcg.checker.errors import BudgetError, InternalError

PRIMORIAL = prod(p for p in range(2, 300) if all(p % q for q in range(2, p)))


def measure(terms, modulus):
    return MP.fsum(2 * c * MP.cospi(MP.mpf(2 * e) / modulus) for e, c in terms)


def vanishing(rng, modulus):
    """A few regular polygons about the origin, each turned and weighted."""
    sides = [p for p in range(2, 14) if modulus % p == 0]
    parts = [(rng.choice(sides), rng.randrange(modulus), rng.randint(-3, 3)) for _ in range(rng.randint(1, 3))]
    return [(start + i * modulus // p, c) for p, start, c in parts for i in range(p)]


@pytest.mark.parametrize("modulus", [2, 3, 4, 5, 9, 12, 30, 49, 105, 210, 2**100, 3**40 * 5 * 7**9])
def test_signs_agree_with_mpmath(modulus):
    rng, reals = random.Random(modulus), Reals(modulus)
    for extra in [0, 0, 1, 2, 3] * 4:
        terms = vanishing(rng, modulus) + [(rng.randint(-modulus, modulus), rng.randint(-2, 2)) for _ in range(extra)]
        true = MP.chop(measure(terms, modulus), MP.mpf(10) ** -100)
        assert reals.sign(reals.number(terms)) == MP.sign(true)
        assert reals.is_zero(reals.number(terms)) == (true == 0)


@pytest.mark.parametrize("modulus", [2, 3, 5, 6, 7, 8, 15, 30, 35])
def test_zero_means_divisible_by_the_cyclotomic_polynomial(modulus):
    rng, reals, cyclotomic = random.Random(modulus), Reals(modulus), fmpz_poly.cyclotomic(modulus)
    for extra in (0, 1) * 10:
        f = cyclotomic * fmpz_poly([rng.randint(-1, 1) for _ in range(3)]) + extra * fmpz_poly([0, rng.randint(-1, 1)])
        sparse = sum((c * Z**e for e, c in enumerate(f.coeffs())), ZERO) % reals.cycle
        assert reals.is_zero(sparse) == (f % cyclotomic == 0)


def test_products_keep_the_value():
    reals = Reals(7)
    assert reals.sign(reduce(reals.times, map(reals.s, (1, 2, 3))) - 7) == 0
    assert reals.dot([ONE, 2 * ONE], [reals.s(1), reals.s(8)]) == 3 * reals.s(-1)
    assert reals.times(Z**5, Z**4) == Z**2
    assert reals.dot([], []) == ZERO
    with pytest.raises(ValueError, match="shorter"):
        reals.dot([ONE, ONE], [ONE])


def golden(power):
    """((1 - sqrt 5) / 2)^power: tiny, with huge coefficients."""
    return int(fmpz.fib_ui(power - 1)) - int(fmpz.fib_ui(power)) * Reals(5).number([(1, 1)])


@pytest.mark.parametrize("power", [100, 101, 1000, 1001, 15001])
def test_a_tiny_number_is_not_zero(power):
    assert Reals(5).sign(golden(power)) == (-1) ** power


@pytest.mark.parametrize("bits", [8, 64, 500, 40000])
def test_a_ball_is_as_good_as_asked(bits):
    ball = Reals(5).ball(golden(300), bits)
    assert ball.rel_accuracy_bits() >= bits
    with ctx.workprec(400):
        assert abs(MP.mpf(ball.mid().str(100, radius=False)) / ((MP.sqrt(5) - 1) / 2) ** 300 - 1) < 2 ** -min(bits, 300)


def test_the_precision_of_the_caller_changes_no_sign():
    with ctx.workprec(2):
        assert [Reals(5).sign(golden(power)) for power in (400, 401)] == [1, -1]
        assert ctx.prec == 2


def test_a_ball_that_decides_nothing_gives_no_sign(monkeypatch):
    monkeypatch.setattr(Reals, "ball", lambda *_: arb(0, 1))
    with pytest.raises(InternalError, match=r"^a ball is neither zero nor clear of zero$"):
        Reals(5).sign(ONE)


def test_a_sign_past_the_precision_is_undecided():
    with pytest.raises(BudgetError, match=r"^the sign of an exact number needs too many digits$"):
        Reals(5).sign(golden(30000))


def test_a_modulus_with_many_primes_costs_nothing_where_the_number_is_not_zero():
    terms = [(step**9, step) for step in range(200)]
    assert Reals(PRIMORIAL, Meter(10**4)).sign(Reals(PRIMORIAL).number(terms)) == 1


def test_a_product_past_the_size_is_undecided(monkeypatch):
    reals = Reals(1000)
    f, size = 255 * reals.s(1), 9 * (9 + 9 + 10 + 128)
    monkeypatch.setattr(module, "MAX_PRODUCT_BITS", size)
    assert reals.times(f, f) == f * f % reals.cycle
    monkeypatch.setattr(module, "MAX_PRODUCT_BITS", size - 1)
    with pytest.raises(BudgetError, match=r"^an exact number has too many terms to multiply out$"):
        reals.times(f, f)

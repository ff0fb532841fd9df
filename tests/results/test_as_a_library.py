"""What a caller's threads, processes, notebooks and numbers may ask of the prover."""

import multiprocessing
import pickle
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from functools import partial

import flint
import mpmath
import numpy as np
import pytest

import exactcg
from exactcg.groups import block_form
from exactcg.prover.code import proved
from exactcg.prover.exact import decimals, lp, recheck


def test_eight_threads_agree_with_one_and_leave_the_callers_state_alone(monkeypatch):
    def work(job):
        points, dim, digits = job
        found = exactcg.search(points, dim, jobs=1) if dim else exactcg.evaluate(points, [[1, 3, 4]])
        return found.to_json(digits)

    chance = random.Random(0)
    jobs = [(chance.randrange(9, 40), chance.choice([0, 2, 4, 4]), chance.choice([5, 50, 300])) for _ in range(48)]
    expected, filters, interval = list(map(work, jobs)), list(warnings.filters), sys.getswitchinterval()
    monkeypatch.setattr(flint.ctx, "prec", 11)
    sys.setswitchinterval(1e-5)
    try:
        with mpmath.workprec(17), ThreadPoolExecutor(8) as pool:
            assert list(pool.map(work, jobs)) == expected
            assert (flint.ctx.prec, mpmath.mp.prec, warnings.filters) == (11, 17, filters)
    finally:
        sys.setswitchinterval(interval)


def test_threads_share_no_mpmath_context():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(recheck.context, 60).result() is not recheck.context(60)


@pytest.mark.parametrize("ball", ["0.5 +/- 1e-30", "nan", "0 +/- inf"])
def test_a_wide_ball_gives_no_digits(ball, monkeypatch):
    result = exactcg.evaluate(10, [[1, 3]])
    monkeypatch.setattr(proved, "torus_bound", lambda *arguments: flint.arb(ball))
    with pytest.raises(exactcg.InternalError, match="too wide"):
        result.to_json()


def test_digits_do_not_depend_on_the_precision_in_force(monkeypatch):
    ball = flint.arb(flint.fmpq(12345, 2**14))
    monkeypatch.setattr(flint.ctx, "prec", 2)
    assert decimals.in_units(ball, 6) == (753479, 753479, 753480)


def test_results_cross_between_processes(tmp_path):
    calls = {partial(exactcg.search, dim=4): [10, 20], partial(exactcg.evaluate, generators=[[1, 3]]): [11, 12]}
    with multiprocessing.Pool(1) as pool:
        for call, numbers in calls.items():
            results = pool.map_async(call, numbers).get(120)
            assert [result.to_json() for result in results] == [call(number).to_json() for number in numbers]
        with pytest.raises(exactcg.InputError, match="at least 2"):
            pool.apply_async(exactcg.search, (1, 4)).get(120)
    results[0].save(tmp_path / "code.cert")
    assert exactcg.verify(tmp_path / "code.cert").theorem == results[0].theorem


def test_a_used_result_pickles_with_every_digit():
    result = exactcg.search(20, 4)
    document, ties = result.to_json(), result.ties
    copy = pickle.loads(pickle.dumps(result))  # noqa: S301
    assert (copy.to_json(), copy.ties, copy.distance) == (document, ties, result.distance)


def test_a_notebook_shows_what_was_proved():
    optimum, code = exactcg.search(20, 4)._repr_html_(), exactcg.evaluate(4, [[1, 2]], signs=1)._repr_html_()
    assert all(part in optimum for part in ("optimal in the family all", "0.959849297633", "(1 8) modulo 20", ">3<"))
    assert "8/3" in code
    assert "optimal" not in code


@pytest.mark.parametrize("status", ["kUnknown", "kSolveError", "kInfeasible"])
def test_the_exact_simplex_takes_over_when_highs_gives_up(status, monkeypatch):
    import highspy

    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda self: getattr(highspy.HighsModelStatus, status))
    assert lp.highs_radii([np.array([[1.0, 2.0], [2.0, 1.0]])]) == []
    assert exactcg.search(128, 4).decimal(6) == "0.406179"


@pytest.mark.parametrize("kind", [np.int64, np.uint32, np.float32, Fraction, Decimal, mpmath.mpf, flint.fmpz])
def test_a_budget_may_be_any_real_number(kind):
    assert exactcg.search(np.uint8(10), np.int8(4), budget=kind(10**9), jobs=np.int8(100)).decimal(3) == "1.225"
    with pytest.raises(exactcg.BudgetError, match="past the budget of 5;"):
        exactcg.search(1000, 6, budget=kind(5))


@pytest.mark.parametrize("budget", [-1, -(10**400), float("nan"), "1e9", None, 1j, [1, 2]])
def test_other_budgets_are_refused(budget):
    with pytest.raises(exactcg.InputError, match="budget must be a number"):
        exactcg.search(10, 4, budget=budget)


def test_numpy_numbers_serve_as_tolerance_and_modulus():
    form = block_form([[[0, -1], [1, 0]]], np.float32(1e-6), np.int8(100))
    assert (form.generators, form.modulus, type(form.modulus)) == ([[25]], 100, int)

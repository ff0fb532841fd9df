import random

import pytest
from flint import arb

from exactcg import InternalError, evaluate
from exactcg.checker.arithmetic.precision import precision
from exactcg.checker.arithmetic.reals import Reals
from exactcg.prover.exact import interpolation, simplex, solution


@pytest.mark.parametrize("size", [4, 5, 6])
def test_expansion_and_elimination_give_the_same_determinants(size, monkeypatch):
    reals, chance = Reals(307), random.Random(size)
    matrix = [[reals.s(chance.randrange(307)) for _ in range(size)] for _ in range(size)]
    right = [1] * (size - 1) + [0]
    expanded = solution._solve(matrix, right, reals)
    with pytest.raises(InternalError, match="singular"):
        solution._solve([*matrix[1:], matrix[1]], right, reals)
    monkeypatch.setattr(solution, "MAX_EXPANDED", 0)
    assert solution._solve(matrix, right, reals) == expanded


@pytest.mark.parametrize(("modulus", "size"), [(307, 9), (60, 10), (64, 9)])
@pytest.mark.parametrize("in_balls", [False, True])
def test_interpolation_and_elimination_give_the_same_determinants(modulus, size, in_balls, monkeypatch):
    reals, chance = Reals(modulus), random.Random(size)
    matrix = [[reals.s(chance.randrange(modulus)) for _ in range(size)] for _ in range(size)]
    right = [1] * (size - 1) + [0]
    with monkeypatch.context() as patch:
        patch.setattr(solution, "_cramer", None)
        patch.setattr(interpolation, "_in_doubles" if in_balls else "_in_balls", lambda *_: None)
        interpolated = solution._solve(matrix, right, reals)
    monkeypatch.setattr(solution, "interpolated", lambda *_: None)
    assert solution._solve(matrix, right, reals) == interpolated


def test_a_wide_code_with_rational_radii_is_exact():
    assert str(evaluate(65, [range(1, 33)]).squared_distance) == "65/32"


@pytest.mark.parametrize("start", ["doubles", "none", "infeasible"])
def test_the_simplex_reaches_the_same_value_from_any_start(start, monkeypatch):
    chance = random.Random(0)
    columns = [[arb(chance.randrange(2)) for _ in range(16)] for _ in range(60)]
    if start != "doubles":
        basis = list(range(60, 76) if start == "none" else range(16))
        monkeypatch.setattr(simplex, "_basis_in_doubles", lambda _: basis)
    with precision(300):
        x, y = simplex.maximise(columns, [1] * 60)
        assert abs(sum(x.values()) - sum(y.values())) < 1e-40
        assert all(entry > -1e-40 for entry in [*x.values(), *y.values()])
        assert all(sum(weight * columns[i][j] for i, weight in x.items()) - 1 < 1e-40 for j in range(16))
        assert all(sum(price * column[j] for j, price in y.items()) - 1 > -1e-40 for column in columns)

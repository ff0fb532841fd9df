import random

import pytest

from exactcg import InternalError
from exactcg.checker.reals import Reals
from exactcg.prover.exact import solution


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

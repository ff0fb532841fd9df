"""The second opinion on a code with very many nearly nearest neighbours."""

import pytest

import exactcg
from exactcg.prover.exact.recheck import recheck

E8 = [[4] + [0] * 7, *([0] * i + [-2, 2] + [0] * (6 - i) for i in range(6)), [1] * 8]


def test_the_nearest_neighbour_need_not_be_in_the_first_batch():
    code = exactcg.evaluate(4000, E8, [10**6 + more for more in [44, 72, 92, 71, 92, 58, 62, 84]])
    ((group, radii),) = code._code.codes
    recheck(group, radii, code.decimal(50))
    with pytest.raises(exactcg.InternalError, match="mpmath measures"):
        recheck(group, radii, code.decimal(20).ljust(52, "0"))

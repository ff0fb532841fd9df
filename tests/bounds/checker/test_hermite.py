"""The flat threshold and Hermite's bound."""

import pytest
from flint import fmpq
from oracles import MP

from exactcg.checker.bounds.hermite import excludes, excludes_small_radii, flat_threshold, hermite_power


@pytest.mark.parametrize(("top", "bottom"), [(4, 1), (2, 1), (1, 1), (399, 100), (1, 100), (1, 10**60)])
def test_the_threshold_is_rounded_down_and_close(top, bottom):
    rho, true = flat_threshold(fmpq(top, bottom)), (MP.asin(MP.sqrt(MP.mpf(top) / bottom) / 2) / MP.pi) ** 2
    assert -1e-100 < 1 - MP.mpf(int(rho.p)) / int(rho.q) / true < 1e-30


@pytest.mark.parametrize(("planes", "determinant"), [(1, 2), (2, 3), (3, 4), (4, 4), (5, 4), (6, 3), (7, 2), (8, 1)])
def test_the_root_lattices_attain_hermites_constants(planes, determinant):
    assert hermite_power(planes) == fmpq(2**planes, determinant)


@pytest.mark.parametrize(
    ("planes", "rho", "most", "most_with_a_small_radius"),
    [(1, fmpq(1, 100), 10, 1), (2, fmpq(1, 299), 172, 20), (3, fmpq(1, 96), 256, 69), (4, fmpq(1, 24), 72, 54)],
)
def test_the_largest_order_that_is_not_excluded(planes, rho, most, most_with_a_small_radius):
    assert [excludes(planes, most + more, rho) for more in (0, 1)] == [False, True]
    assert [excludes_small_radii(planes, most_with_a_small_radius + more, rho) for more in (0, 1)] == [False, True]


def test_small_radii_keep_the_bound_from_applying():
    """Two antipodal points in R^10 are denser than Hermite's bound would allow."""
    assert not excludes(5, 3, flat_threshold(fmpq(4)))


def test_no_planes_hold_one_point():
    assert [excludes(0, order, fmpq(1, 4)) for order in (1, 2)] == [False, True]

from math import gcd, prod

import pytest
from flint import fmpq, fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

from exactcg import InputError
from exactcg.checker.code.group import Lattice
from exactcg.groups import failed_conditions, relation_matrix, smith_generators, special_hermite_form
from exactcg.groups.normal_forms import invariant_factors
from exactcg.prover.sweep.reference import matrices


def rows(entries, width, height):
    return st.lists(st.lists(entries, min_size=width, max_size=width), min_size=height, max_size=height)


squares = st.integers(1, 5).flatmap(lambda k: rows(st.integers(-30, 30), k, k)).map(fmpz_mat).filter(lambda b: b.det())
groups = st.tuples(st.integers(2, 360), st.integers(1, 4).flatmap(lambda k: rows(st.integers(0, 359), k, 3)))


@given(squares)
def test_special_hermite_form_meets_theorem_4_1(basis):
    form, unimodular, permutation = special_hermite_form(basis)
    size = basis.nrows()
    assert unimodular * basis * permutation == form
    assert abs(unimodular.det()) == 1
    assert sorted(permutation.tolist(), reverse=True) == [[int(i == j) for j in range(size)] for i in range(size)]
    for j in range(size):
        assert all(form[i, j] == 0 for i in range(j + 1, size))
        for i in range(j):
            assert 0 <= form[i, j] < form[j, j]
            assert 0 < form[i, i] <= gcd(*(int(form[row, j]) for row in range(i, j + 1)))


@given(groups)
def test_smith_generators_are_a_basis_of_the_group(case):
    modulus, generators = case
    lattice = Lattice(modulus, generators)
    orders, basis = smith_generators(lattice.basis, modulus)
    assert orders == lattice.invariants()
    assert [modulus // gcd(modulus, *row) for row in basis] == orders
    assert Lattice(modulus, basis or [[0] * lattice.length]).basis == lattice.basis


@given(st.lists(st.integers(1, 200), max_size=5))
def test_invariant_factors_match_the_smith_form(orders):
    smith = fmpz_mat([[n * (i == j) for j in range(len(orders))] for i, n in enumerate(orders)]).snf()
    assert invariant_factors(orders) == [n for n in (smith[i, i] for i in range(len(orders))) if n > 1]
    assert prod(invariant_factors(orders)) == prod(orders)


def test_the_papers_matrix_for_12_points_is_rejected():
    form = [[2, 3, 0], [0, 6, 6], [0, 0, 12]]
    assert relation_matrix(form, 12).tolist() == [[6, -3, fmpq(3, 2)], [0, 2, -1], [0, 0, 1]]
    assert failed_conditions(form, 12) == ["W = M T^-1 is not integral"]
    with pytest.raises(InputError, match="not integral"):
        smith_generators(form, 12)


def test_the_papers_89_matrices_for_128_points():
    forms = list(matrices(128, 2))
    printed = {1: range(65), 2: range(0, 33, 2), 4: range(0, 17, 4), 8: (0, 8)}
    assert forms == [[[pivot, w], [0, 128 // pivot]] for pivot, entries in printed.items() for w in entries]
    assert not any(failed_conditions(form, 128) for form in forms)
    assert smith_generators([[1, 11], [0, 128]], 128) == ([128], [[1, 11]])


@pytest.mark.parametrize(
    ("form", "failure"),
    [([[2, 1], [0, 64]], "special Hermite"), ([[1, 0], [0, 64]], "det T"), ([[16, 0], [0, 8]], "diagonal")],
)
def test_each_condition_can_fail(form, failure):
    assert any(failure in found for found in failed_conditions(form, 128))


@pytest.mark.parametrize("basis", [[[1, 2], [2, 4]], [[1, 2]], [], [[1.5]], 7, [[1, 2], [3]]])
def test_a_bad_matrix_is_named(basis):
    with pytest.raises(InputError, match="basis"):
        special_hermite_form(basis)

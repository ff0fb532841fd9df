import numpy as np
import pytest
from scipy.linalg import block_diag

import exactcg
from exactcg.groups import block_form, canonical_form


def in_random_basis(modulus, generators, signs, seed=0):
    def matrix(row):
        angles = 2 * np.pi * np.array(row) / modulus
        planes = [[[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]] for a in angles[: len(row) - signs]]
        return block_diag(*planes, *np.cos(angles[len(row) - signs :]))

    size = 2 * len(generators[0]) - signs
    basis = np.linalg.qr(np.random.default_rng(seed).normal(size=(size, size)))[0]
    return np.array([basis @ matrix(row) @ basis.T for row in generators])


@pytest.mark.parametrize(
    ("modulus", "generators", "signs"),
    [
        (128, [[1, 11]], 0),
        (20, [[0, 4, 10], [1, 2, 0]], 1),
        (12, [[1, 1, 5, 6, 6, 0]], 3),
        (100003, [[1, 317, 4001]], 0),
    ],
)
def test_a_group_is_recognised_in_any_basis(modulus, generators, signs):
    form = block_form(in_random_basis(modulus, generators, signs))
    assert (form.modulus, form.signs) == (modulus, signs)
    assert canonical_form(modulus, form.generators, signs) == canonical_form(modulus, generators, signs)


def test_the_initial_vector_in_the_given_basis_has_the_proved_distance(run, tmp_path):
    (matrix,) = stack = in_random_basis(30, [[3, 5, 15]], 1)
    np.save(tmp_path / "g.npy", stack)
    code, out, _ = run("evaluate", "--matrices", tmp_path / "g.npy", "--json")
    start = np.array(out["initial_vector_in_given_basis"])
    nearest = min(np.linalg.norm(np.linalg.matrix_power(matrix, n) @ start - start) for n in range(1, 30))
    assert (code, out["points"], out["tolerance"]) == (0, 30, 1e-12)
    assert nearest == pytest.approx(float(out["distance"]), abs=1e-12)


@pytest.mark.parametrize(("digits", "separator"), [("%.6f", " "), ("%.17g", ","), ("%.9e", "\t")])
def test_printed_matrices_are_read_at_their_own_precision(run, tmp_path, digits, separator):
    np.savetxt(tmp_path / "g.txt", in_random_basis(128, [[1, 11]], 0)[0], digits, separator)
    code, out, _ = run("evaluate", "--matrices", tmp_path / "g.txt")
    assert code == 0
    assert "0.40617945417" in out
    assert "tolerance" in out


def test_exact_entries(run, table):
    path = table("# order 12", "sqrt(3)/2, -1/2", "1/2, sqrt(3)/2", "", "-1, 0", "0, -1", name="g.txt")
    assert run("evaluate", "--matrices", path, "--json")[1]["group"] == [12]


def test_a_given_modulus_reaches_past_the_recognised_orders():
    stack = in_random_basis(2**20, [[1, 1031]], 0)
    with pytest.raises(exactcg.InputError, match="no finite order"):
        block_form(stack)
    assert canonical_form(2**20, block_form(stack, modulus=2**20).generators) == canonical_form(2**20, [[1, 1031]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1, 1], [0, 1]]", "matrix 1 is not orthogonal"),
        ("[[[0, 1], [1, 0]], [[1, 0], [0, -1]]]", "matrices 1 and 2 do not commute"),
        ("[[0.6, -0.8], [0.8, 0.6]]", "no finite order"),
        ("[[1, 0], [0, 1]]", "one point"),
        ("[[1, 0], [0]]", "matrix 1, row 2"),
        ("1 0\n0 x", "line 2"),
        ("[[NaN]]", "row 1"),
        ("1 0 0\n0 1 0", "square"),
        ("1 0\n0 1\n\n1 0", "one size"),
        ("[" * 100_000, "not valid JSON"),
        ('{"matrices": 3}', "list of matrices"),
        ("[]", "no matrix"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_matrices_are_refused_with_the_cause(run, table, text, cause):
    code, _, err = run("evaluate", "--matrices", table(text, name="g.txt"))
    assert code == 2
    assert cause in err


def test_a_pickled_or_cut_array_is_refused(run, tmp_path):
    np.save(tmp_path / "a.npy", np.array([[object()]]), allow_pickle=True)
    np.save(tmp_path / "b.npy", np.eye(40))
    (tmp_path / "b.npy").write_bytes((tmp_path / "b.npy").read_bytes()[:200])
    assert [run("evaluate", "--matrices", tmp_path / name)[0] for name in ("a.npy", "b.npy", "c.npy")] == [2, 2, 2]

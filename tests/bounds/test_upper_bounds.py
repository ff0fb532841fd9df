"""The least upper bound: against the atlas, known values, and a linear program of its own."""

import csv
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.special import eval_gegenbauer

from exactcg import BudgetError, verify
from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.bounds.delsarte import check_delsarte
from exactcg.checker.bounds.rankin import rankin_bound
from exactcg.checker.bounds.torus import check_torus
from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.bounds.delsarte import delsarte_proposal
from exactcg.prover.bounds.levenshtein import Levenshtein
from exactcg.prover.bounds.torus import torus_proposal
from exactcg.prover.bounds.upper_bound import prove_bound
from exactcg.prover.saving import save


@pytest.fixture(scope="module")
def atlas(root):
    with open(root / "proofs" / "data" / "atlas.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 5000
    return [(Problem(int(row["points"]), int(row["dim"]), row["family"]), float(row["distance"])) for row in rows]


def test_no_atlas_row_passes_rankins_bound_or_the_torus_bound(atlas):
    met = 0
    for problem, distance in atlas:
        squares = [rankin_bound(problem.points, problem.dim)]
        if torus := torus_proposal(problem):
            check_torus(problem, torus.squared_distance)
            squares.append(torus.squared_distance)
        gap = float(min(squares)) ** 0.5 - distance
        assert gap > -1e-12, problem
        met += gap < 1e-10
    assert met > 100


def test_no_atlas_row_passes_delsartes_bound(atlas):
    """The bound falls as M grows. So a row that is under the bound for more points is under its own."""
    for dim in {problem.dim for problem, _ in atlas}:
        rows = sorted((problem.points, d) for problem, d in atlas if problem.dim == dim and problem.points > 2 * dim)
        bound = 0
        for points, distance in reversed(rows):
            if distance > bound:
                start = Levenshtein(points, dim)
                proposal = delsarte_proposal(start) or start.rounded()
                check_delsarte(points, dim, proposal.squared_distance, proposal.polynomial, Meter(), strict=True)
                bound = float(proposal.squared_distance) ** 0.5
                assert distance < bound, (points, dim)


@pytest.mark.parametrize(
    ("points", "dim", "square", "method"),
    [
        (2, 1, 4, "rankin"),
        (4, 3, "8/3", "rankin"),
        (60, 30, 2, "rankin"),
        (6, 2, 1, "delsarte"),
        (16, 5, "8/5", "delsarte"),
        (240, 8, 1, "delsarte"),
        (552, 23, "8/5", "delsarte"),
        (196560, 24, 1, "delsarte"),
    ],
)
def test_sharp_bounds_are_exact(points, dim, square, method):
    bound = prove_bound(Problem(points, dim, "all"))
    assert (bound.squared, bound.method) == (Fraction(square), method)


@pytest.mark.parametrize(("points", "dim", "gamma"), [(10**6, 4, (4 / 3) ** 0.5), (2**40, 16, 2), (2**100, 48, 4)])
def test_the_torus_bound_is_its_formula(points, dim, gamma):
    formula = 2 * np.sin(np.pi * (gamma / (dim // 2)) ** 0.5 * float(points) ** (-2 / dim))
    bound = prove_bound(Problem(points, dim, "all"))
    assert (bound.method, float(bound.text)) == ("torus", pytest.approx(formula, rel=2e-11))


def test_a_narrower_family_has_fewer_splits():
    bounds = [prove_bound(Problem(2**16, 16, family)) for family in ("all", "cyclic", "rotation")]
    assert [(bound.method, bound.decimal(4)) for bound in bounds] == [
        ("delsarte", "0.8733"),
        *[("torus", "0.7654")] * 2,
    ]


@pytest.mark.parametrize(("points", "dim"), [(64, 8), (1024, 16), (65536, 16), (16384, 32), (2**17, 24)])
def test_delsartes_bound_is_near_that_of_a_plain_linear_program(points, dim):
    def most_points(distance):
        t, k = np.linspace(-1, 1 - distance**2 / 2, 1500)[:, None], np.arange(1, 21)
        rows = eval_gegenbauer(k, dim / 2 - 1, t) / eval_gegenbauer(k, dim / 2 - 1, 1.0)
        return 1 + linprog(np.ones(20), A_ub=rows, b_ub=-np.ones(len(t))).fun

    bound = prove_bound(Problem(points, dim, "all"))
    assert bound.method == "delsarte"
    assert most_points(float(bound.text)) < points * (1 + 1e-6) < most_points(float(bound.text) * (1 - 1e-4))


@pytest.mark.parametrize("dim", [2, 3, 7, 33, 64, 256])
def test_every_size_gets_a_bound_that_can_be_saved(dim, tmp_path):
    for points in (2, dim + 1, dim + 2, 2 * dim + 1, 2**64, 2**100 + 1, 10**999):
        bound = prove_bound(Problem(points, dim, "all"))
        save(bound, tmp_path / "bound.cert")
        assert verify(tmp_path / "bound.cert").theorem == bound.theorem
        assert 0 < bound.squared <= Fraction(bound.text) ** 2 <= Fraction(bound.decimal(3)) ** 2 <= 4


def test_sizes_past_the_format_are_undecided():
    with pytest.raises(BudgetError, match=r"ends at R\^256"):
        prove_bound(Problem(1000, 257, "all"))

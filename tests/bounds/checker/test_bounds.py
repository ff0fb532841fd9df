"""The checker's upper bounds: known values, and forgeries that are each rejected for their own reason."""

import copy
import json
import re
from pathlib import Path

import pytest
import sympy
from flint import fmpq, fmpq_poly
from forgery import Forgery, check_text, line
from hypothesis import given
from hypothesis import strategies as st
from oracles import MP

from exactcg.checker.arithmetic.meter import Meter
from exactcg.checker.bounds import delsarte
from exactcg.checker.bounds.hermite import HERMITE, hermite_power
from exactcg.checker.bounds.polynomials import T, gegenbauer_basis, gegenbauer_coefficients, is_non_positive
from exactcg.checker.bounds.records import Argument
from exactcg.checker.bounds.theorems import check_spherical, meets
from exactcg.checker.bounds.torus import least_kernels, polygon_is_optimal
from exactcg.checker.code.distance import Size
from exactcg.checker.code.given_distance import distance_value
from exactcg.checker.errors import BudgetError, InputError, ProofError
from exactcg.checker.sweep.candidates import Problem


def whole(polynomial):
    return [int(c) for c in reversed(polynomial.numer().coeffs())]


# The polynomial of Odlyzko and Sloane, and of Levenshtein, for the kissing number 240.
KISSING = whole((T + 1) * (2 * T + 1) ** 2 * T**2 * (2 * T - 1))
RANKIN = Argument("rankin", None)


def bound(points, dim, square, method, polynomial=None, family="all", upper_bound="2.0", **extra):
    top, bottom = square if isinstance(square, tuple) else (square, 1)
    statement = {"format": "exactcg certificate", "version": 2, "kind": "bound", "points": points, "dim": dim}
    statement |= {"family": family, "upper_bound": upper_bound, **extra}
    proof = {"numerator": top, "denominator": bottom, "argument": {"method": method, "polynomial": polynomial}}
    return check_text(line(statement) + line({"bound": proof}) + line({"end": True})).sentence


@pytest.mark.parametrize("dim", [2, 3, 8, 47])
def test_gegenbauers_polynomials_are_sympys(dim):
    t = sympy.Symbol("t")
    for k, ours in enumerate(gegenbauer_basis(dim, 7)):
        theirs = sympy.Poly(
            sympy.gegenbauer(k, sympy.Rational(dim - 2, 2), t) if dim > 2 else sympy.chebyshevt(k, t), t
        )
        assert [str(c / theirs.eval(1)) for c in theirs.all_coeffs()] == [str(c) for c in reversed(ours.coeffs())]


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=8).filter(lambda c: c[-1]), st.integers(2, 64))
def test_an_expansion_is_found_again(coefficients, dim):
    f = sum((c * g for c, g in zip(coefficients, gegenbauer_basis(dim, 8), strict=False)), fmpq_poly())
    assert gegenbauer_coefficients(f, dim) == coefficients


@given(st.lists(st.integers(-6, 6), max_size=7), st.sampled_from([-3, 1]), st.integers(-3, 4), st.integers(0, 2))
def test_the_sign_on_an_interval_is_that_between_the_roots(roots, lead, end, complex_pairs):
    f = lead * (T**2 + fmpq(1, 1000)) ** complex_pairs
    for root in roots:
        f *= T - fmpq(root, 4)
    expected = all(f(fmpq(eighths, 8)) <= 0 for eighths in range(-8, 2 * end + 1))
    assert is_non_positive(f, fmpq(-1), fmpq(end, 4), Meter()) == expected


@pytest.mark.parametrize(("lift", "expected"), [(1, False), (0, True), (-1, True)])
def test_a_peak_that_no_grid_would_see(lift, expected):
    f = fmpq(lift, 10**60) - (T**2 - fmpq(1, 5)) ** 2
    assert is_non_positive(f, fmpq(-1), fmpq(1, 2), Meter()) == expected
    if lift:
        with pytest.raises(BudgetError):
            is_non_positive(f, fmpq(-1), fmpq(1, 2), Meter(500))


def test_blichfeldts_bound():
    for planes in set(range(129)) - set(HERMITE):
        ours = hermite_power(planes)
        formula = (2 / MP.pi) ** planes * MP.gamma(2 + MP.mpf(planes) / 2) ** 2
        assert -1e-60 < MP.mpf(int(ours.p)) / int(ours.q) / formula - 1 < 1e-30
    # The lattices of Coxeter and Todd, Barnes and Wall, and Quebbemann, and an extremal one in R^48.
    for planes, minimum, determinant in [(12, 4, 729), (16, 4, 256), (32, 6, 2**16), (48, 6, 1)]:
        assert hermite_power(planes) > fmpq(minimum**planes, determinant)


@pytest.mark.parametrize(
    ("problem", "kernels"),
    [
        ((96, 6, "all"), {3: 96, 2: 24, 1: 6, 0: 3}),
        ((96, 6, "cyclic"), {3: 96, 2: 48, 1: 48, 0: 48}),
        ((96, 6, "rotation"), {3: 96}),
        ((99, 5, "all"), {2: 99, 1: 99, 0: 99}),
    ],
)
def test_the_least_kernels(problem, kernels):
    assert least_kernels(Problem(*problem)) == kernels


@pytest.mark.parametrize(
    ("points", "dim", "square", "argument", "strictly"),
    [
        (2, 1, fmpq(4), RANKIN, False),
        (9, 8, fmpq(9, 4), RANKIN, False),
        (10, 8, fmpq(2), RANKIN, False),
        (16, 8, fmpq(2), RANKIN, False),
        (16, 8, fmpq(201, 100), RANKIN, True),
        (17, 8, fmpq(2), RANKIN, True),
        (240, 8, fmpq(1), Argument("delsarte", KISSING), False),
        (241, 8, fmpq(1), Argument("delsarte", KISSING), True),
    ],
)
def test_a_distance_that_a_code_reaches_is_excluded_only_weakly(points, dim, square, argument, strictly):
    check_spherical(points, dim, square, argument, Meter(), strict=False)
    if strictly:
        check_spherical(points, dim, square, argument, Meter(), strict=True)
    else:
        with pytest.raises(ProofError, match="leaves room"):
            check_spherical(points, dim, square, argument, Meter(), strict=True)


def test_the_example_of_the_format_page():
    page = (Path(__file__).parents[3] / "docs/reference/certificate-format-2.md").read_text(encoding="utf-8")
    example = re.search(r'^\{"format".*"kind": "bound".*\n.*\n.*\n', page, re.MULTILINE)[0]
    sentence, candidates = check_text(example.encode())
    assert ("above 1.0, by Delsarte's" in sentence, candidates) == (True, 0)


def test_the_sentences_of_true_bounds():
    assert bound(240, 8, 1, "delsarte", KISSING, upper_bound="1.0") == (
        "Among all commutative group codes with 240 points in R^8, none has a minimum distance above 1.0, "
        "by Delsarte's bound."
    )
    assert "above 1.42, by Rankin's" in bound(60, 30, 2, "rankin", upper_bound="1.42")
    assert "cyclic group codes with 100 points" in bound(100, 4, (224, 1000), "torus", family="cyclic")
    assert "made of plane rotations" in bound(256, 8, (95, 100), "torus", family="rotation")


@pytest.mark.parametrize(
    ("forgery", "reason"),
    [
        ((9, 8, 2, "rankin"), "Rankin's bound leaves room"),
        ((9, 8, (224, 100), "rankin"), "Rankin's bound leaves room"),
        ((1000, 8, (199, 100), "rankin"), "Rankin's bound leaves room"),
        ((9, 8, 5, "rankin"), "at most 4"),
        ((9, 8, 5, "torus"), "above 4"),
        ((60, 30, 2, "rankin", None, "all", "1.41"), "stated bound is below"),
        ((60, 30, 2, "rankin", None, "all", "1.5e0"), "is no decimal"),
        ((60, 30, 2, "rankin", [1, 0]), "do not fit"),
        ((60, 30, 2, "delsarte"), "do not fit"),
        ((100, 4, 1, "torus", [1, 0]), "do not fit"),
        ((239, 8, 1, "delsarte", KISSING), "polynomial leaves room"),
        ((241, 9, 1, "delsarte", KISSING), "polynomial leaves room"),
        ((241, 8, (999999, 10**6), "delsarte", KISSING), "positive at an inner product"),
        ((240, 8, (101, 100), "delsarte", KISSING), "polynomial leaves room"),  # True, but not by Lemma 6.
        ((4, 2, 3, "delsarte", [2, 3, 1]), None),
        ((3, 2, 3, "delsarte", [2, 3, 1]), None),
        ((2, 2, 3, "delsarte", [2, 3, 1]), "polynomial leaves room"),
        ((3, 1, 3, "delsarte", [2, 1]), "two dimensions"),
        ((3, 8, 2, "delsarte", [1, 0]), "not positive"),
        ((3, 8, 2, "delsarte", [0, 0]), "not positive"),
        ((3, 8, 2, "delsarte", [-1, -2, -1]), "coefficient is negative"),
        ((20, 8, 2, "delsarte", [1, 0, -1]), "coefficient is negative"),
        ((20, 8, 2, "delsarte", [1, 0, 0]), "positive at an inner product"),  # Only between its ends.
        ((100, 4, (219, 1000), "torus"), "2 planes and 0 sign lines"),  # Just under the optimum.
        ((256, 8, (95, 100), "torus"), "leaves room for a code with . planes and [1-8] sign"),
        ((12, 3, (3, 10), "torus"), "1 planes and 1 sign lines"),  # The antiprism beats the polygon.
        ((16, 4, (399, 100), "torus"), "0 planes and 4 sign lines"),
        ((3, 20, (29, 10), "torus", None, "rotation"), "10 planes"),  # The triangle has d^2 = 3.
        ((17, 16, (21, 10), "torus", None, "rotation"), "8 planes"),  # Only the side condition saves the simplex.
    ],
)
def test_forged_bounds(forgery, reason):
    if reason is None:
        assert "none has" in bound(*forgery)
    else:
        with pytest.raises(ProofError, match=reason):
            bound(*forgery)


def test_a_sharp_bound_needs_a_positive_quotient():
    """t (t + 1) is sharp for the cross-polytope. Its quotient by t is positive, and that by t + 1 is not."""
    assert "none has" in bound(16, 8, 2, "delsarte", [1, 1, 0])
    with pytest.raises(ProofError, match="coefficient is not positive"):
        bound(16, 8, 4, "delsarte", [1, 1, 0])


@pytest.mark.parametrize(
    "fault",
    [
        {"square": (0, 1)},
        {"square": (-2, -1)},
        {"method": "sweep"},
        {"polynomial": [1] * 130},
        {"points": 1},
        {"version": 1},
        {"optimal": True},
    ],
    ids=str,
)
def test_malformed_bounds(fault):
    with pytest.raises(InputError, match="missing, unknown, of the wrong type or out of range"):
        bound(**{"points": 60, "dim": 30, "square": 2, "method": "rankin"} | fault)


@pytest.fixture(scope="module")
def intervals(root):
    paths = (root / "tests" / "data" / "intervals").glob("*.cert")
    return {path.stem: [json.loads(text) for text in path.read_text().splitlines()] for path in paths}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("hemicube", "is 1.2649110640.*ties are not listed"),
        ("heptagon", "is 0.8677674782.*ties are not listed"),
        ("open", "at least 0.4680291634.*at most 0.472897680457"),
    ],
)
def test_frozen_intervals(intervals, name, words):
    assert re.search(words, check_text(b"".join(map(line, intervals[name]))).sentence)


@pytest.mark.parametrize(
    ("name", "statement", "proved", "reason"),
    [
        ("open", {"optimal": True}, {}, "called optimal"),
        ("hemicube", {"optimal": False}, {}, "called optimal"),
        ("hemicube", {"upper_bound": "1.5"}, {"numerator": 10, "argument": vars(RANKIN)}, "called optimal"),
        ("hemicube", {"family": "cyclic"}, {}, "not of the family cyclic"),
        ("hemicube", {"family": "rotation"}, {}, "not of the family rotation"),
        ("hemicube", {"points": 17}, {}, "order is not the number of points"),
        ("hemicube", {"distance": "1." + "3" * 50}, {}, "digits are wrong"),
        ("open", {"upper_bound": "0.47"}, {}, "stated bound is below"),
        ("open", {"optimal": True}, {"numerator": 219, "denominator": 1000}, "torus bound leaves room"),
        ("octagon", {"optimal": True}, {}, "called optimal"),  # In R^3, where the antiprism is better.
    ],
)
def test_forged_intervals(intervals, name, statement, proved, reason):
    first, second, end = copy.deepcopy(intervals[name])
    second["bound"] |= proved
    with pytest.raises(ProofError, match=reason):
        check_text(line(first | statement) + line(second) + line(end))


@pytest.mark.parametrize("place", [fmpq(-1, 3), fmpq(1, 3)])
def test_a_peak_is_found_while_another_piece_is_being_cut(place):
    f = (fmpq(1, 10**6) - (T - place) ** 2) * ((T + place) ** 2 + fmpq(1, 10**6))
    assert not is_non_positive(f, fmpq(-1), fmpq(1), Meter())


def test_the_price_of_a_sign():
    meter = Meter(10**4)
    assert is_non_positive(-(T**2) - 2**2040, fmpq(2**900), fmpq(2**1000), meter)
    assert meter.units == 10**4 - 54
    with pytest.raises(BudgetError, match=r"^finding the sign of a polynomial takes"):
        is_non_positive(-T, fmpq(0), fmpq(1), Meter(19))


def test_a_sharp_bound_needs_a_quotient_that_is_not_sharp(monkeypatch):
    monkeypatch.setattr(delsarte, "_most_points", lambda f, dim: fmpq(240))
    with pytest.raises(ProofError, match=r"^the polynomial leaves room for a code with this many points$"):
        bound(240, 8, 1, "delsarte", KISSING)


def test_the_ends_of_the_range_of_a_bound():
    assert "none has" in bound(9, 4, 4, "torus")
    with pytest.raises(ProofError, match=r"^the bound on d\^2 is not above 0 and at most 4$"):
        check_spherical(9, 4, fmpq(0), RANKIN, Meter(), strict=False)


def test_where_the_polygon_is_optimal():
    sizes = [(points, dim) for dim in range(1, 6) for points in range(7, 11)]
    optimal = [size for size in sizes if polygon_is_optimal(Problem(*size, "all"))]
    assert optimal == [(7, 2), (8, 2), (9, 2), (10, 2), (7, 3), (9, 3)]


def test_a_value_below_the_polygons_does_not_meet_it():
    """The heptagon has d^2 = 0.7530."""
    values = [distance_value(Size(7, 3, 7), [thousandths, 1000]) for thousandths in (753, 754)]
    assert [meets(value, Problem(7, 3, "all"), fmpq(2)) for value in values] == [False, True]


def test_an_interval_whose_code_has_given_radii():
    forged = Forgery.of("code-radii")
    forged.statement |= {"version": 2, "kind": "interval", "family": "all", "upper_bound": "2.0", "optimal": False}
    forged.proof["bound"] = {"numerator": 4, "denominator": 1, "argument": vars(RANKIN)}
    sentence, candidates = forged.check()
    assert (sentence.endswith("and at most 2.0, by Rankin's bound."), candidates) == (True, 0)
    with pytest.raises(BudgetError):
        forged.check(work=-(10**6))
    forged.statement["best_radii"] = True
    with pytest.raises(ProofError, match=r"^a code's witness does not bound its distance$"):
        forged.check()


def test_an_interval_among_rotations(intervals):
    first, second, end = intervals["open"]
    assert "plane rotations" in check_text(line(first | {"family": "rotation"}) + line(second) + line(end)).sentence

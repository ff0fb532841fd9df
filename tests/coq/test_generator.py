"""The data that is proposed to Coq, against a plain model of its check. No test here needs Coq."""

import json
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from coq_model import Numbering, check_case, check_code, check_row, read_mixture, read_nodes, shapes

import exactcg
from exactcg.checker.code.records import MAX_DIM
from exactcg.checker.errors import InternalError
from exactcg.checker.sieve.characters import Abelian
from exactcg.prover.coq import cases, limits, rows, witnesses
from exactcg.prover.coq.lower import code_reaching
from exactcg.prover.coq.mixtures import NUMBERS, WHOLE, product
from exactcg.prover.coq.shapes import every_group, phases_of, shape_of


@pytest.fixture
def optimum(root, tmp_path):
    """The statement of a row."""

    def read(dim, points):
        path = root / "proofs" / "certificates" / f"optimum-all-n{dim}-M{points}.cert"
        if not path.exists():
            exactcg.search(points, dim).save(path := tmp_path / "row.cert")
        with open(path, encoding="utf-8") as file:
            return json.loads(file.readline())

    return read


@pytest.mark.parametrize(
    ("dim", "points"),
    [(1, 2), (2, 2), (2, 5), (2, 64), (3, 4), (3, 16), (4, 8), (4, 200), (5, 24), (6, 12), (6, 50), (7, 16), (9, 10)],
)
def test_a_row_passes_the_check(optimum, dim, points):
    statement = optimum(dim, points)
    row = rows.row(statement)
    check_row(row.text)
    assert (row.dim, row.points) == (dim, points)
    assert Fraction(row.low) < Fraction(statement["distance"]) < Fraction(row.high)
    assert Fraction(row.high) - Fraction(row.low) == Fraction(8, 10**12)


@pytest.mark.parametrize(("dim", "points"), [(4, 20), (5, 16), (6, 12), (7, 18)])
@pytest.mark.parametrize("price", [0, 10**9], ids=["all links", "no links"])
def test_links_and_walks_each_suffice(optimum, monkeypatch, dim, points, price):
    monkeypatch.setattr(cases, "NODE_PRICE", price)
    monkeypatch.setattr(cases, "INTEGER_PRICE", price)
    nodes = check_row(rows.row(optimum(dim, points)).text)
    assert all((len(each) > 1) == (price == 0) for each in nodes.values())


def test_one_witness_proves_a_simplex_in_the_most_dimensions():
    high, shape = "1.416983816868", (2,) * 8  # The distance is sqrt(512 / 255).
    nodes = read_nodes(iter(cases.Case(Abelian(shape, has_lines=True), MAX_DIM, high).written()), len(shape))
    assert [len(mixtures) for _, _, mixtures, _ in nodes] == [1]
    check_case(Numbering(shape), nodes, MAX_DIM, Fraction(high))


def test_the_text_is_cut_and_wrapped_and_always_the_same(optimum, monkeypatch):
    monkeypatch.setattr(rows, "PIECE", 7)
    text = rows.row(optimum(6, 40)).text
    rows.row(optimum(4, 40))
    assert rows.row(optimum(6, 40)).text == text
    assert "Definition Z2xZ20_1 :=" in text
    assert max(map(len, text.splitlines())) <= 120
    check_row(text)


def test_the_model_rejects_ends_on_the_wrong_side(optimum):
    row = rows.row(optimum(4, 20))
    for text in (row.text.replace(row.low, row.high), row.text.replace(row.high, row.low)):
        with pytest.raises(AssertionError):
            check_row(text)


@pytest.mark.parametrize(("dim", "points"), [(4, 20), (6, 10), (9, 10)])
def test_an_upper_end_under_the_optimum_has_no_witness(optimum, dim, points):
    low = rows.row(optimum(dim, points)).low
    with pytest.raises(InternalError, match=f"under {low}"):
        [cases.Case(group, dim, low).written() for group in every_group(points)]


def test_a_code_that_misses_the_lower_end_is_reported(optimum):
    statement = optimum(4, 20)
    with pytest.raises(InternalError, match="does not reach"):
        code_reaching(statement, rows.row(statement).high)


def test_high_precision_stands_in_for_the_compiled_simplex(optimum, monkeypatch):
    high = rows.row(optimum(4, 20)).high
    monkeypatch.setattr(witnesses, "_compiled", lambda function: function)
    monkeypatch.setattr("exactcg.prover.coq.pool.least_payoff", lambda rows, shares: 0.0)
    nodes = read_nodes(iter(cases.Case(Abelian((20,), has_lines=True), 4, high).written()), 1)
    check_case(Numbering((20,)), nodes, 4, Fraction(high))


@pytest.mark.parametrize("shape", [(2,) * 6, (4, 16), (64,)])
def test_one_witness_for_each_heaviest_character_proves_a_cross_polytope(shape):
    high = "1.414213562377"
    nodes = read_nodes(iter(cases.Case(Abelian(shape[::-1], has_lines=True), 32, high).written()), len(shape))
    assert {(len(heavy), len(mixtures)) for _, heavy, mixtures, _ in nodes} == {(0, 1), (1, 1)}
    check_case(Numbering(shape), nodes, 32, Fraction(high))
    assert (limits.refusal(32, 64), "33 points or exactly 64," in limits.refusal(32, 63)) == (None, True)


def test_a_code_is_merged_and_put_in_invariant_factors():
    """Z2 x Z3 modulo 12: a plane and its conjugate, a real character in a plane, a trivial one, and a radius of 0."""
    generators = [[4, 8, 0, 0, 4], [0, 0, 6, 0, 6]]
    statement = {"modulus": 12, "generators": generators, "radii": ["0.5", "0.5", "0.5", "0.5", "0"]}
    group, code = code_reaching(statement, "1.15")
    mixture = read_mixture(iter(code))
    assert (shape_of(group), [x for x, _ in mixture]) == ((6,), [2, 3])
    check_code(Numbering((6,)), mixture, 3, Fraction("1.15"))


@pytest.mark.parametrize("points", [2, 12, 36, 48])
def test_the_groups_and_their_phases_are_coqs(points):
    assert sorted(map(shape_of, every_group(points))) == sorted(shapes(points))
    for group in every_group(points):
        phase = Numbering(shape_of(group)).phase
        assert phases_of(group).tolist() == [[phase(x, g) for g in range(points)] for x in range(points)]


def test_a_product_is_exact():
    random = Random(0)
    for weight, entry in [(WHOLE, 2**57), *((random.randrange(WHOLE), random.randrange(2**57)) for _ in range(200))]:
        assert product(np.int64(weight), np.int64(entry)) == NUMBERS * weight * entry >> 63


def test_every_dimension_is_served_up_to_its_limit():
    for dim in range(1, MAX_DIM + 1):
        most = limits.most_points(dim)
        assert dim + 1 <= most <= NUMBERS
        assert limits.refusal(dim, most) is None
        assert f"R^{dim} is limited to {most:,} points" in limits.refusal(dim, most + 1)
    assert min(limits.most_points(4), limits.most_points(6)) >= 1000

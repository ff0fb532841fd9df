import pytest

import exactcg
from exactcg.checker.sweep.candidates import Problem
from exactcg.groups import canonical_form
from exactcg.prover import optimum
from exactcg.prover.sweep import reference


@pytest.mark.parametrize(
    ("points", "dim", "family"),
    [(128, 4, "all"), (36, 4, "cyclic"), (24, 6, "rotation"), (18, 5, "all"), (12, 6, "all"), (8, 7, "cyclic")],
)
def test_fast_against_reference(points, dim, family):
    problem, result = Problem(points, dim, family), exactcg.search(points, dim, family)
    values = [(reference.squared_distance(group), group) for group in reference.classes(problem)]
    best = max(value for value, _ in values)
    assert best == pytest.approx(float(result.distance**2), abs=1e-9)
    tied = {canonical_form(points, group.generators, group.signs) for value, group in values if value > best - 1e-9}
    assert tied == {canonical_form(points, group.generators, group.signs) for group, _ in result._code.codes}


@pytest.mark.parametrize(("points", "planes", "classes"), [(128, 2, 71), (100, 3, 1398), (24, 4, 795)])
def test_one_matrix_is_kept_of_each_class(points, planes, classes):
    assert sum(1 for _ in reference.classes(Problem(points, 2 * planes, "rotation"))) == classes


def test_the_reference_result_is_certified_too(run):
    code, out, _ = run("search", "-M", 30, "-n", 4, "--method", "reference", "--json")
    assert (code, out) == run("search", "-M", 30, "-n", 4, "--json")[:2]


def test_a_disagreement_is_an_internal_error(monkeypatch):
    monkeypatch.setattr(optimum, "algorithm_1", lambda problem: 1.4)
    with pytest.raises(exactcg.InternalError, match="Algorithm 1 finds"):
        exactcg.search(10, 4, method="reference")

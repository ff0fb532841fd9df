"""Every dimension and every budget gets a code: against known counts, one group, and the dimension below."""

import csv
import re
from fractions import Fraction
from math import asin, pi, sin, sqrt

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import exactcg
from exactcg.cli import main
from exactcg.prover.layers import layering, searches
from exactcg.prover.layers.central import central_layers
from exactcg.prover.layers.circles import best_circles
from exactcg.prover.layers.cost import Means
from exactcg.prover.layers.groups import group_on
from exactcg.prover.layers.proposal import total
from exactcg.prover.layers.proved import certified_layers
from exactcg.prover.layers.shells import arrangements, plans
from exactcg.prover.layers.supports import sparse_layers
from exactcg.prover.running.distance import read_distance
from exactcg.prover.running.settings import Settings

pytestmark = pytest.mark.usefixtures("little_effort")


def test_every_count_of_hopf_foliations_is_beaten(root, no_single_group):
    """The counts are from the tests of meridionalissoftware/hscq. All but one fall with no budget at all."""
    with (root / "proofs/data/hopf.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 10
    for row in rows:
        dim = int(row["dim"])
        assert exactcg.layers(row["distance"], dim, budget=2e8 if dim == 5 else 0).points > int(row["points"]), row


@pytest.mark.parametrize(("dim", "points"), [(4, 24), (8, 240), (16, 4320)])
def test_kissing_configurations(dim, points):
    choice = sparse_layers(dim, dim, Fraction(1), Means(0, dim, 1))
    assert certified_layers(choice.layers, read_distance(1), choice.method).points == points


@pytest.mark.parametrize(("distance", "dim"), [(0.3, 3), (0.4, 5), (0.6, 7), (0.9, 9), (1.2, 15), (1.3, 21)])
def test_all_pairs_in_an_odd_dimension(distance, dim, no_single_group):
    code = exactcg.layers(distance, dim, budget=0)
    code.save("code.cert")
    statement = exactcg.verify("code.cert").statement
    assert (statement["version"], statement["signs"]) == (4, code.signs)
    assert main(["export", "code.cert", "--output", "points.csv", "--digits", "20"]) == 0
    points = np.loadtxt("points.csv", delimiter=",")
    assert points.shape == (code.points, dim)
    assert np.allclose(np.linalg.norm(points, axis=1), 1, rtol=0, atol=1e-14)
    assert pdist(points).min() >= distance - 1e-14
    assert code.points >= exactcg.layers(distance, dim - 1, budget=0).points + 2


def test_version_2_is_written_where_it_serves():
    exactcg.layers(0.5, 4).save("code.cert")
    assert exactcg.verify("code.cert").statement["version"] == 2


@pytest.mark.parametrize("dim", [12, 13])
def test_one_group_gets_the_whole_default_budget(dim, monkeypatch):
    asked = []
    monkeypatch.setattr(searches.Searches, "of_layers", lambda _: [])
    monkeypatch.setattr(searches, "best_group", lambda *given: asked.append(given) or None)
    exactcg.layers(1, dim)
    assert [(given[1], given[2].budget) for given in asked] == [(n, 2e9) for n in range(dim, 11, -1)]


@pytest.mark.parametrize(("distance", "dim"), [(0.9, 4), (0.9, 5)])
def test_with_no_other_search_the_answer_is_the_best_single_group(distance, dim, monkeypatch):
    monkeypatch.setattr(searches.Searches, "of_layers", lambda _: [])
    code = exactcg.layers(distance, dim)
    assert code.points >= exactcg.search(distance=distance, dim=dim).points
    assert "single group" in code.method


@pytest.mark.parametrize(("distance", "dim"), [(0.4, 6), (0.5, 5), (0.002, 4), (0.001, 3)])
def test_the_budget_that_is_named_pays_for_all_tori(distance, dim, no_single_group):
    named = re.search(r"not all tori are used: .* (\S+) searches them", exactcg.layers(distance, dim, budget=0).method)
    assert searches.Searches(read_distance(distance), dim, Settings(float(named[1]))).has_all_tori


@pytest.mark.parametrize("budget", [0, 1e6, 7e7, 3e8, 1.9e9])
@pytest.mark.parametrize(("distance", "dim"), [(0.001, 4), (0.5, 9), (0.6, 24), (0.7, 63)])
def test_the_shares_keep_to_the_budget(distance, dim, budget):
    own = searches.Searches(read_distance(distance), dim, Settings(budget))
    spent = 0
    for each in filter(None, (own, own.below)):
        means = [given for search in each.own for given in search.args if isinstance(given, Means)]
        spent += each.for_one_group + sum(given.work for given in means)
        spent += searches.all_tori_work(each.dim, distance) if each.has_all_tori else 0
    assert budget / 2 <= spent <= budget


@pytest.mark.parametrize(("distance", "dim", "figures"), [("1e-99", 3, 101), ("1e-60", 8, 244), ("1e-99", 24, 900)])
def test_tiny_distances(distance, dim, figures, no_single_group):
    assert exactcg.layers(distance, dim, budget=0).points > 10**figures


def test_a_group_for_a_tiny_distance_is_a_coarse_one_scaled_down():
    layer = group_on([2, 3], 1e-40, 300_000)
    hexagonal = (2 * pi / 1e-40) ** 2 * sqrt(6) / 5 / (sqrt(3) / 2)
    assert certified_layers([layer], read_distance("1e-40"), "by hand").points > 0.97 * hexagonal


def test_jobs_do_not_change_the_roomiest_tori():
    distance, means = read_distance(0.3), Means(2e7, 5, 0.3)
    one, three = (central_layers(distance, 9, means, Settings(jobs=jobs)) for jobs in (1, 3))
    assert one.layers == three.layers


def test_a_code_that_is_too_much_for_a_certificate_is_halved(monkeypatch, no_single_group):
    def small_only(layers, *rest):
        if sum(layer.copies for layer in layers) > 5:
            raise exactcg.BudgetError("too many")
        return certified_layers(layers, *rest)

    monkeypatch.setattr(layering, "certified_layers", small_only)
    code = exactcg.layers(0.1, 4)
    assert (len(code.layers), "not all tori" in code.method) == (4, True)
    assert min(layer.points for layer in code.layers) > 2000


@pytest.mark.parametrize(("planes", "signs"), [(1, 1), (2, 0), (2, 1), (3, 1), (8, 0), (9, 1), (13, 0)])
def test_the_tori_of_every_plan_are_apart(planes, signs):
    for plan in plans(planes, signs, 0.1, 300, 300):
        tori = []
        for shell in plan.shells:
            places = zip(range(shell.copies), arrangements(shell.weights[:planes]), strict=False)
            tori += [[shell.weights[j] / sum(shell.weights) for j in (*p, *[planes] * signs)] for _, p in places]
        assert len(tori) == plan.tori <= 300
        assert pdist(np.sqrt(tori)).min() >= 0.1 - 1e-9


def plain_prisms(distance):
    """The most points on circles in mirrored pairs, by trying every polygon on each."""
    gap = 2 * asin(distance / 2)
    lows = {1: 0} | {n: asin(distance / 2 / sin(pi / n)) for n in range(2, int(2 * pi / gap) + 1)}
    ends, best = {-gap: 0}, 0
    while ends:
        best, before, ends = max(best, *ends.values()), ends, {}
        for last, points in before.items():
            for corners, low in lows.items():
                if (angle := max(low, last + gap)) <= (pi - gap) / 2:
                    ends[angle] = max(ends.get(angle, 0), points + 2 * corners)
    return best


@pytest.mark.parametrize("distance", [1.3, 0.9, 0.71, 0.52, 0.33, 0.21, 0.13])
def test_circles_against_a_plain_search(distance):
    assert plain_prisms(distance) <= total(best_circles(distance)) <= plain_prisms(distance) + 2 * pi / distance

"""Ties against characters: two faithful actions have conjugate images when an isomorphism keeps every trace."""

from itertools import product
from math import cos, pi

import numpy as np
import pytest

import exactcg
from exactcg.groups import smith_generators
from exactcg.groups.group import Group


def character_table(group):
    """The least list of traces over every way to name the elements by the invariant factors. By brute force."""
    modulus = group.modulus
    orders, basis = smith_generators(group.lattice.basis, modulus)
    names = np.array(list(product(*map(range, orders))))
    elements = names @ np.array(basis) % modulus
    sizes = [2] * group.planes + [1] * group.signs
    trace = {
        tuple(g): round(sum(size * cos(2 * pi * b / modulus) for size, b in zip(sizes, g, strict=True)), 8)
        for g in elements.tolist()
    }
    choices = product(*([g for g in elements if not (order * g % modulus).any()] for order in orders))
    namings = (list(map(tuple, (names @ np.array(choice) % modulus).tolist())) for choice in choices)
    return tuple(orders), min(tuple(map(trace.get, naming)) for naming in namings if len(set(naming)) == len(trace))


@pytest.mark.parametrize(
    ("points", "dim", "family"),
    [(2, 4, "all"), (10, 6, "all"), (4, 6, "all"), (8, 5, "all"), (6, 7, "cyclic"), (4, 6, "rotation"), (20, 4, "all")],
)
def test_ties_are_the_first_listed_code_of_each_character(points, dim, family):
    result, first = exactcg.search(points, dim, family), {}
    for code in result._code.proof["codes"]:
        group = Group.of(points, code["generators"], code["signs"])
        first.setdefault(character_table(group), (code["generators"], code["signs"]))
    assert [(tie.generators, tie.signs) for tie in result.ties] == list(first.values())
    assert [(tie["generators"], tie["signs"]) for tie in result.to_json()["ties"]] == list(first.values())
    assert (result.ties[0].generators, result.ties[0].radii) == (result.generators, result.radii)


def test_o4_has_four_classes_of_involutions_and_the_proof_lists_them_finer(run):
    result = exactcg.search(2, 4)
    assert (len(result.ties), len(result._code.proof["codes"])) == (4, 11)
    assert "4 classes attain the optimum" in run("search", "-M", 2, "-n", 4)[1]
    assert "2 classes attain the optimum" in run("search", "-M", 10, "-n", 6)[1]


def test_an_audit_still_knows_the_radii_of_a_conjugate_that_is_not_shown(table):
    """The last plane of the optimum is also two sign lines, which may share its radius."""
    assert [len(tie.radii) for tie in exactcg.search(10, 6).ties] == [3, 4]
    rows = exactcg.audit(table("n,M,radii", "6,10,0.632 0.632 0.316 0.316")).rows
    assert [row.verdict for row in rows] == ["certified"]

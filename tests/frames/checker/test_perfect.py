"""The list of perfect forms, found again by Voronoi's algorithm, and what the proof uses of each."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product
from math import isqrt

import numpy as np
import pytest
from flint import fmpq, fmpq_mat, fmpz_mat

from exactcg.checker.frames import perfect

FORMS = {form.name: form for forms in perfect.PERFECT_FORMS.values() for form in forms}


def value(form, v, w=None):
    return (fmpq_mat([list(v)]) * form * fmpq_mat([list(w or v)]).transpose())[0, 0]


def is_definite(form):
    rows = form.tolist()
    return all(fmpq_mat([row[:size] for row in rows[:size]]).det() > 0 for size in range(1, len(rows) + 1))


def short_vectors(form, norm=2):
    inverse = form.inv()
    bounds = [isqrt(int((norm * inverse[i, i]).floor())) for i in range(form.nrows())]
    return [v for v in product(*(range(-b, b + 1) for b in bounds)) if any(v) and value(form, v) <= norm]


def directions(form):
    """The facets of the Voronoi domain, each as the form that vanishes on it."""
    size, minimal, found = form.nrows(), [v for v in short_vectors(form) if v > tuple(-x for x in v)], {}
    places = list(combinations_with_replacement(range(size), 2))
    for tight in combinations(minimal, len(places) - 1):
        kernel, nullity = fmpz_mat([[v[i] * v[j] for i, j in places] for v in tight]).nullspace()
        half = fmpq_mat(size, size)
        for row, (i, j) in enumerate(places):
            half[i, j] = kernel[row, 0]
        for edge in (half + half.transpose(), -half - half.transpose()) if nullity == 1 else ():
            if all(value(edge, v) >= 0 for v in minimal):
                edge /= sum(value(edge, v) for v in minimal)
                found[str(edge.entries())] = edge
    return list(found.values())


def neighbour(form, edge):
    """Go along the edge until a new vector becomes minimal."""
    low, step = fmpq(0), fmpq(1)
    for _ in range(100):
        trial = form + step * edge
        if not is_definite(trial):
            step = (low + step) / 2
        elif not (falling := [v for v in short_vectors(trial) if value(edge, v) < 0]):
            low, step = step, 2 * step
        elif (first := min((2 - value(form, v)) / value(edge, v) for v in falling)) == step:
            return trial
        else:
            step = first
    raise AssertionError("the edge has no end")


def is_equivalent(form, target):
    """Whether some minimal vectors of the form have the target's Gram matrix, and are a basis."""
    minimal = short_vectors(form)

    def extend(basis):
        j = len(basis)
        fitting = (v for v in minimal if all(value(form, v, u) == target[i, j] for i, u in enumerate(basis)))
        return j == form.nrows() or any(extend([*basis, v]) for v in fitting)

    return form.det() == target.det() and extend([])


@pytest.mark.parametrize("planes", [2, 3, 4])
def test_voronois_algorithm_finds_the_list_and_nothing_else(planes):
    classes = [fmpq_mat([[1 + (i == j) for j in range(planes)] for i in range(planes)])]
    for form in classes:
        for edge in directions(form):
            found = neighbour(form, edge)
            if not any(is_equivalent(found, fmpq_mat(known)) for known in classes if known.det() == found.det()):
                lll = fmpq_mat(found.numer_denom()[0].lll(rep="gram", gram="exact"))
                classes.append(lll * (2 / lll[0, 0]))
    listed = [fmpq_mat(form.gram) for form in perfect.PERFECT_FORMS[planes]]
    assert len(classes) == len(listed)
    assert all(any(is_equivalent(form, gram) for gram in listed) for form in classes)


@pytest.mark.parametrize(("name", "minimal", "edges"), [("A2", 3, 3), ("A3", 6, 6), ("A4", 10, 10), ("D4", 12, 64)])
def test_minimal_vectors_and_edges(name, minimal, edges):
    form = FORMS[name]
    vectors, gram = perfect.minimal_vectors(form), fmpq_mat(form.gram)
    assert (len(vectors), len(perfect.edges(form))) == (minimal, edges)
    assert {*vectors, *(tuple(-x for x in v) for v in vectors)} == set(short_vectors(gram))
    scaled = [
        fmpq_mat(e.direction) / sum(perfect.norm_of(e.direction, v) for v in vectors) for e in perfect.edges(form)
    ]
    assert sorted(str(e.entries()) for e in scaled) == sorted(str(e.entries()) for e in directions(gram))
    assert form.adjugate * form.gram == form.gram.det() * form.gram**0


@pytest.mark.parametrize("name", FORMS)
def test_the_bounds_on_an_edge_hold_and_are_close(name):
    gram, hair = fmpq_mat(FORMS[name].gram), fmpq(1, 10**9)
    for direction, lowest, highest in perfect.edges(FORMS[name]):
        edge = fmpq_mat(direction)
        assert [is_definite(edge - (lowest + h) * gram) for h in (-(hair**4), hair)] == [True, False]
        assert [is_definite((highest + h) * gram - edge) for h in (hair**4, -hair)] == [True, False]


@pytest.mark.parametrize(("name", "order"), [("A2", 12), ("A3", 48), ("A4", 240), ("D4", 1152)])
def test_every_orbit_has_one_vector_inside_the_walls(name, order):
    form = FORMS[name]
    gram, walls = np.array(form.gram.tolist(), int), np.array(form.walls, int)
    bases, roots = [[]], np.array(short_vectors(fmpq_mat(form.gram)))
    for j in range(form.planes):
        bases = [[*b, v] for b in bases for v in roots if all(u @ gram @ v == gram[i, j] for i, u in enumerate(b))]
    assert len(bases) == order
    for x in np.random.default_rng(0).integers(-9, 10, (40, form.planes)):
        orbit = np.unique(x @ np.array(bases), axis=0)
        inside = orbit[(orbit @ walls.T >= 0).all(axis=1)]
        assert 1 <= len(inside) <= (2 if name == "A4" else 1)
        assert (inside >= 0).all()


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("norm", [2, 6, 50])
def test_coordinate_bounds(name, norm):
    inverse = FORMS[name].gram.inv()
    for i, bound in enumerate(perfect.coordinate_bounds(FORMS[name], norm)):
        assert bound**2 <= norm * Fraction(str(inverse[i, i])) < (bound + 1) ** 2

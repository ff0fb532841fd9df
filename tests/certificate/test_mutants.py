"""Certificates changed at random: each is rejected, or still states a truth, as judged by brute force."""

import contextlib
import copy
import itertools
import math
import random
import re
from functools import cache

import numpy as np
import pytest
from flint import fmpz_poly
from forgery import NAMES, Forgery
from oracles import MP, elements, exponent, family_groups, orbits, s, splits

from exactcg.checker.errors import BudgetError, InputError, ProofError

WORDS = ["all", "rotation", "cyclic", "stored", "streamed", "code", "optimum"]


def best_square(modulus, generators):
    """The best d^2 of a group in double precision, from every vertex of its linear program."""
    folded = {tuple(min(b, modulus - b) for b in g) for g in elements(modulus, generators) if any(g)}
    rows = 4 * np.sin(np.pi * np.array(list(folded)) / modulus) ** 2
    length = rows.shape[1]
    bases = np.array(list(itertools.combinations(range(len(rows) + length), length)))
    systems, sides = np.vstack([rows, np.eye(length)])[bases], bases[..., None] < len(rows)
    proper = (abs(np.linalg.det(systems)) > 1e-9) & sides.any(axis=(1, 2))
    y = np.linalg.solve(systems[proper], sides[proper].astype(float))[..., 0].clip(0)
    return (y @ rows.T / y.sum(axis=1, keepdims=True)).min(axis=1).max()


@cache
def best_groups(points, dim, family):
    """The optimum, and by split the groups that attain it."""
    values = {
        (signs, group): best_square(points, group)
        for planes, signs in splits(dim, family)
        for group in family_groups(points, planes, signs, family)
    }
    return (best := max(values.values())), {key for key, value in values.items() if value > best - 1e-10}


def judge(statement, proof):
    """Assert every claim, from the statement and the list of optimal groups alone."""
    modulus, generators, signs = (statement[key] for key in ("modulus", "generators", "signs"))
    group, y = elements(modulus, generators), [MP.mpf(radius) ** 2 for radius in statement["radii"]]
    assert (len(group), 2 * len(y) - signs) == (statement["points"], statement["dim"])
    assert all(2 * b % modulus == 0 for g in group for b in g[len(y) - signs :])
    orders, factors = [exponent(modulus, [g]) for g in group], statement["group"]
    assert all(a > 1 and b % a == 0 for a, b in itertools.pairwise([*factors, 0]))
    for d in range(1, len(group) + 1):
        assert sum(d % order == 0 for order in orders) == math.prod(math.gcd(d, a) for a in factors)
    table = [s(b, modulus) for b in range(modulus)]
    square = min(MP.fsum(w * table[b] for w, b in zip(y, g, strict=True)) for g in group if any(g))
    error = 10 * MP.mpf(10) ** (2 - min(map(len, [statement["distance"], *statement["radii"]])))
    assert abs(sum(y) - 1) < error
    assert abs(MP.sqrt(square) - MP.mpf(statement["distance"])) < error
    turns = np.exp(2j * np.pi * np.array(list(group)) / modulus) * np.array(statement["radii"], float)
    assert np.linalg.matrix_rank(np.hstack([turns.real, turns.imag]), 1e-9) == statement["span"]
    if polynomial := statement["minimal_polynomial"]:
        value, slope = MP.polyval(polynomial, square, derivative=True)
        assert abs(value / slope) < 10 * error
        assert [factor.coeffs() for factor, _ in fmpz_poly(polynomial[::-1]).factor()[1]] == [polynomial[::-1]]
    if text := statement["closed_form"]:
        parts = re.fullmatch(r"\(?(-?\d+)(?: ([+-]) (?:(\d+)\*)?sqrt\((\d+)\))?\)?(?:/(\d+))?", text)
        a, b, c, e = parts[1], (parts[2] or "") + (parts[3] or "1"), parts[4] or 0, parts[5] or 1
        assert abs((int(a) + int(b) * MP.sqrt(int(c))) / int(e) - square) < 10 * error
    if statement.get("best_radii"):
        assert abs(best_square(modulus, generators) - square) < 1e-10
    if statement["kind"] == "optimum":
        best, winners = best_groups(len(group), statement["dim"], statement["family"])
        assert abs(best - square) < 1e-10
        assert winners == {
            (code["signs"], member)
            for code in proof["codes"]
            for member in orbits(modulus, (statement["dim"] - code["signs"]) // 2, [code["generators"]])[0]
        }


def places(parent):
    for key in parent if isinstance(parent, dict) else range(len(parent)):
        yield parent, key
        if isinstance(parent[key], dict | list):
            yield from places(parent[key])


def changed(rng, value, modulus):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return rng.choice([value + 1, value - 1, -value, 0, 2 * value, value + modulus, rng.randrange(modulus)])
    if isinstance(value, str) and value not in WORDS:
        cut = rng.randrange(len(value) + 1)
        return rng.choice([value[:cut], value[:cut] + rng.choice("0123456789+-") + value[cut + 1 :]])
    if isinstance(value, list) and value:
        i = rng.randrange(len(value))
        return rng.choice(
            [value[:i] + value[i + 1 :], [*value, copy.deepcopy(value[i])], rng.sample(value, len(value))]
        )
    return rng.choice([*WORDS, None]) if isinstance(value, str) else value


def mutant(rng, name):
    forged = Forgery.of(name)
    modulus, value = forged.statement["modulus"], forged.proof["value"]
    for _ in range(rng.choice([1, 1, 2, 3])):
        if forged.witnesses and rng.random() < 0.15:
            size, place = rng.randrange(4), rng.randrange(len(forged.witnesses))
            forged.witnesses[place] = [(rng.randint(0, modulus), rng.randrange(9)) for _ in range(size)]
        else:
            parent, key = rng.choice(list(places(rng.choice([forged.statement, forged.proof, value]))))
            parent[key] = changed(rng, parent[key], modulus)
    if rng.random() < 0.3:  # A forger who makes the statement fit the changed proof.
        value["high"] = value["low"]
        with contextlib.suppress(ArithmeticError, LookupError, TypeError, ValueError):
            forged.restate()
    return forged


def survives(forged):
    """Whether the checker accepts; if so, the statement has been judged true."""
    try:
        forged.check()
    except (ProofError, InputError, BudgetError):
        return False
    judge(forged.statement, forged.proof)
    return True


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("code-enclosure", "optimum-ties")])
def test_a_mutant_is_rejected_or_true(name):
    rng = random.Random(name)
    assert survives(Forgery.of(name))
    assert 0 < sum(survives(mutant(rng, name)) for _ in range(200)) < 100


def test_a_mutant_of_the_enclosure_is_rejected_or_states_the_same():
    """This group is too large for brute force, so the frozen statement is the judge."""
    rng, true, accepted = random.Random(0), Forgery.of("code-enclosure").statement, 0
    for _ in range(200):
        forged = mutant(rng, "code-enclosure")
        with contextlib.suppress(ProofError, InputError, BudgetError):
            forged.check(work=10**4)
            accepted, stated = accepted + 1, forged.statement
            assert abs(MP.mpf(stated["distance"]) - MP.mpf(true["distance"])) < 10.0 ** (2 - len(stated["distance"]))
            assert all(stated[key] == true[key] for key in ("points", "dim", "group", "span", "exact"))
    assert 0 < accepted < 100


@pytest.mark.parametrize(("key", "value"), [("family", "all"), ("span", 4), ("group", [2, 8]), ("closed_form", "3/2")])
def test_the_judge_sees_a_false_statement(key, value):
    forged = Forgery.of("optimum-cyclic")
    with pytest.raises(AssertionError):
        judge(forged.statement | {key: value}, forged.proof)

"""A second opinion from PARI/GP, on seeded random cases."""

import json
import random
import subprocess

import pytest
from flint import fmpz_mat

import exactcg
from exactcg.checker.code.group import Lattice
from exactcg.groups import count_lattices, smith_generators, special_hermite_form


@pytest.fixture(scope="module")
def gp(program):
    def ask(expressions):
        script = "".join(f"print({expression})\n" for expression in expressions)
        command = [program("gp"), "-q", "-f", "-s", "200000000"]
        done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
        assert not done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return ask


def by_columns(rows):
    return f"matconcat([v~ | v <- {[[int(entry) for entry in row] for row in rows]}])"


def test_hermite_forms(gp):
    chance = random.Random(1)
    bases = [
        [[chance.randint(-40, 40) for _ in range(k)] for _ in range(k)] for k in chance.choices(range(1, 7), k=150)
    ]
    cases = [(fmpz_mat(basis), special_hermite_form(basis)) for basis in bases if fmpz_mat(basis).det()]
    # PARI's form is by columns and from the far corner: reverse the coordinates, and then the answer.
    mirrored = [by_columns(row[::-1] for row in (basis * order).tolist()) for basis, (_, _, order) in cases]
    answers = gp(f"Vecrev([Vecrev(c) | c <- Vec(mathnf({matrix}))])" for matrix in mirrored)
    assert answers == [form.tolist() for _, (form, _, _) in cases]


def test_group_structure(gp):
    chance, cases = random.Random(2), []
    for _ in range(150):
        modulus, length = chance.choice([12, 64, 360, 1001, 2**70 * 81]), chance.randint(1, 6)
        entry = lambda: chance.randrange(modulus) * chance.choice([1, 2, 4, 6]) % modulus  # noqa: B023, E731
        cases.append((modulus, [[entry() for _ in range(length)] for _ in range(chance.randint(1, 4))]))
    answers = gp(f"Vecrev(matsnf({n} * mathnfmodid({by_columns(rows)}, {n})^-1, 4))" for n, rows in cases)
    assert answers == [Lattice(*case).invariants() for case in cases]
    assert answers == [smith_generators(Lattice(*case).basis, case[0])[0] for case in cases]


def test_counts_of_lattices(gp):
    cases = [(points, planes) for points in (12, 30, 36) for planes in (2, 3)]
    answers = gp(f"#subgrouplist(vector({planes}, i, {points}), [{points}])" for points, planes in cases)
    assert answers == [count_lattices(*case) for case in cases]


def test_minimal_polynomials(gp):
    chance, results = random.Random(3), []
    while len(results) < 25:
        modulus = chance.randint(5, 90)
        result = exactcg.evaluate(modulus, [[1] + [chance.randrange(modulus) for _ in range(chance.randint(1, 3))]])
        results.append(result)

    def number(result, key):
        z = f"Mod(y, polcyclo({result.modulus}, y))"
        return "+".join(f"({c})*({z}^{e}+{z}^-{e})" for e, c in result._code.proof["value"][key])

    questions = (f"Vec(numerator(minpoly(({number(r, 'low')})/({number(r, 'scale')})), 1))" for r in results)
    assert gp(questions) == [result.minimal_polynomial.all_coeffs() for result in results]

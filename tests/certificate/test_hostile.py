"""Oversized certificates get a refusal under caps on memory and time, and large true ones are still accepted."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from forgery import given_code

import exactcg

TOO_MUCH = "takes more work than is allowed for a certificate of this size"
REFUSALS = {
    "zlib_bomb": ("InputError", "the packet is damaged"),
    "endless_line": ("InputError", "the line is over 33554432 bytes"),
    "enormous_integer": ("InputError", "more than 1000 digits"),
    "deep_nesting": ("InputError", "recursion"),
    "nested_empty_lists": ("InputError", "more than 1048576 items"),
    "many_points": ("BudgetError", "too many for stored witnesses"),
    "many_points_and_dimensions": ("BudgetError", "too many for stored witnesses"),
    "many_dimensions": ("ProofError", "witnesses are missing"),
    "many_points_all_open": ("ProofError", "nothing shows that the candidate"),
    "one_witness_many_times": ("ProofError", "leaves room for a code as good"),
    "one_candidate_a_packet": ("ProofError", "more elements than there are coordinates"),
    "many_costly_codes": ("BudgetError", f"listing a group {TOO_MUCH}"),
    "many_small_primes": ("BudgetError", TOO_MUCH),
    "dense_numbers": ("BudgetError", "too many terms to multiply out"),
    "products_just_under_the_limit": ("BudgetError", TOO_MUCH),
    "high_powers": ("BudgetError", "too many terms to multiply out"),
    "big_hermite_form": ("BudgetError", f"reducing generators {TOO_MUCH}"),
    "big_smith_form": ("BudgetError", TOO_MUCH),
    "big_lattice": ("BudgetError", f"reducing a lattice {TOO_MUCH}"),
    "skew_lattice": ("BudgetError", f"reducing a lattice {TOO_MUCH}"),
    "long_enumeration": ("BudgetError", f"enumerating near elements {TOO_MUCH}"),
    "all_elements_near": ("BudgetError", TOO_MUCH),
    "largest_listing": ("BudgetError", f"listing a group {TOO_MUCH}"),
}


@pytest.fixture(scope="module")
def outcomes():
    """The allowance is a tenth of the usual one, to keep the tests short."""
    pytest.importorskip("resource", reason="the caps need POSIX resource limits")
    command = [sys.executable, "-m", "certificate.hostile", "1e6", *REFUSALS]
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # Each thread would reserve address space.
    done = subprocess.run(command, cwd=Path(__file__).parents[1], env=one_thread, capture_output=True, text=True)
    return {name: outcome for name, *outcome in map(json.loads, done.stdout.splitlines())}, done


@pytest.mark.parametrize("name", REFUSALS)
def test_a_hostile_certificate_is_refused_within_the_caps(outcomes, name):
    found, process = outcomes
    assert name in found, f"exit {process.returncode}: {process.stderr}"
    assert found[name][0] == REFUSALS[name][0]
    assert REFUSALS[name][1] in found[name][1]


@pytest.mark.parametrize(
    ("modulus", "length", "radii"), [(2**20, 24, "equal"), (2**100, 8, None), (614889782588491410, 3, None)]
)
def test_a_large_true_code_is_within_the_allowance(modulus, length, radii):
    result = exactcg.evaluate(modulus, [[pow(7**40 + 8, j, modulus) for j in range(length)]], radii)
    assert (result.points, result.dim) == (modulus, 2 * length)


def test_the_cube_in_many_dimensions_is_within_the_allowance():
    cube = given_code(2, [[int(i == j) for j in range(128)] for i in range(128)], 2**128, signs=128)
    cube.proof["value"] = {"low": [[0, 1]], "high": [[0, 1]], "scale": [[0, 32]]}
    cube.restate()
    cube.statement |= {"group": [2] * 128, "span": 128}
    assert f"{2**128} points in R^128" in cube.check()[0]

"""The fixed-point tables are bounds, and close ones."""

import random

import numpy as np
import pytest
from oracles import MP, s

from exactcg.checker.arithmetic import sines
from exactcg.checker.arithmetic.sines import SCALE, sine_table


@pytest.mark.parametrize("modulus", [*range(1, 14), 24, 49, 50, 128, 199, 1000, 65537])
def test_tables_enclose_the_true_values(modulus):
    lower, upper = sine_table(modulus, upper=False), sine_table(modulus, upper=True)
    assert lower.shape == upper.shape == (modulus,)
    assert lower.dtype == upper.dtype == np.int64
    for b in random.Random(modulus).sample(range(modulus), min(modulus, 300)):
        true = MP.nint(SCALE * s(b, modulus) * 2**200) / 2**200
        assert 0 <= int(lower[b]) <= true <= int(upper[b]) <= 4 * SCALE
        assert int(upper[b] - lower[b]) <= 2 + SCALE * MP.sqrt(true / SCALE) / 2**25


def test_the_largest_table_encloses_the_true_values():
    modulus = 2**24
    steps = [
        0,
        1,
        2,
        2896,
        2897,
        2**23 - 1,
        2**23,
        2**23 + 1,
        modulus - 1,
        *random.Random(0).sample(range(modulus), 99),
    ]
    for side in (-1, 1):
        table = sine_table(modulus, upper=side > 0)
        assert all(0 <= side * (int(table[b]) - SCALE * s(b, modulus)) < 2**12 for b in steps)
    sine_table.cache_clear()


@pytest.mark.parametrize("precision", [10, 20, 29])
def test_tables_enclose_the_true_values_even_from_wide_balls(monkeypatch, precision):
    sharp = sine_table(199, upper=False).tolist()
    monkeypatch.setattr(sines, "DOUBLE", precision)
    lower, upper = (sine_table.__wrapped__(199, upper=upper).tolist() for upper in (False, True))
    assert all(lower[b] <= SCALE * s(b, 199) <= upper[b] for b in range(199))
    assert lower != sharp


def test_the_ends_are_exact():
    assert sine_table(2, upper=True).tolist() == sine_table(2, upper=False).tolist() == [0, 4 * SCALE]


def test_a_table_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        sine_table(10, upper=True)[1] = 0

"""Cramer's rule modulo x^N - 1, from the values of the determinants at the roots of unity. It only proposes."""

import numpy as np
from flint import acb, arb, arb_mat, ctx, fmpq, fmpz_mat, fmpz_poly

from ...checker.arithmetic.precision import precision
from ...checker.arithmetic.reals import Real

Entry = tuple[tuple[int, int], ...]  # The terms c x^e of a real number, as pairs (e, c).


def _columns(size: int) -> list[list[int]]:
    """The columns of each determinant: A with b in each place, and then A."""
    return [[size if j == i else j for j in range(size)] for i in range(size + 1)]


def _in_doubles(rows: list[list[Entry]], modulus: int) -> list[list[int]] | None:
    size, powers = len(rows), np.arange(modulus // 2 + 1)
    values = np.zeros((len(powers), size, size + 1))
    for i, j in np.ndindex(size, size + 1):
        for e, c in rows[i][j]:
            if abs(c) > 1 << 10:
                return None
            values[:, i, j] += c * np.cos(2 * np.pi * (powers * e % modulus) / modulus)
    minors = np.array([np.linalg.det(values[:, :, order]) for order in _columns(size)])
    coefficients = np.fft.irfft(minors, modulus)
    rounded = np.rint(coefficients)
    is_clear = np.abs(minors).max() < 2**44 and np.abs(coefficients - rounded).max() < 0.01
    return rounded.astype(np.int64).tolist() if is_clear else None


def _cramer(rows: list[list[arb]]) -> list[arb]:
    matrix = arb_mat([row[:-1] for row in rows])
    if not (determinant := matrix.det()).contains(0):
        solved = matrix.solve(arb_mat([row[-1:] for row in rows]), nonstop=True)
        if all(entry.is_finite() for entry in solved.entries()):
            return [*(solved * determinant).entries(), determinant]
    # Elimination gives wide balls near a singular matrix, so round the entries and expand in whole numbers.
    size, unit = len(rows), 1 << ctx.prec
    whole = [[(entry * unit).mid().floor().unique_fmpz() for entry in row] for row in rows]
    minors = (fmpz_mat([[row[j] for j in order] for row in whole]).det() for order in _columns(size))
    return [arb(minor) / unit**size + arb(0, 1e-9) for minor in minors]


def _in_balls(rows: list[list[Entry]], modulus: int) -> list[list[int]] | None:
    distinct = {entry for row in rows for entry in row}
    heights = (max((c.bit_length() for entry in row for _, c in entry), default=0) for row in rows)
    with precision(128 + sum(12 + height for height in heights)):
        cosines, minors = [arb.cos_pi_fmpq(fmpq(2 * e, modulus)) for e in range(modulus)], []
        for power in range(modulus // 2 + 1):
            value = {entry: sum((c * cosines[e * power % modulus] for e, c in entry), arb(0)) for entry in distinct}
            minors.append(_cramer([[value[entry] for entry in row] for row in rows]))
        minors += minors[(modulus - 1) // 2 : 0 : -1]
        found = [[c.real.unique_fmpz() for c in acb.dft(list(own), inverse=True)] for own in zip(*minors, strict=True)]
    return None if any(c is None for own in found for c in own) else found


def interpolated(rows: list[list[Real]], modulus: int) -> list[fmpz_poly] | None:
    """For a system [A | b]: det A times A^-1 b, and then det A. None if the precision does not suffice."""
    entries = [[tuple((int(e), int(c)) for (e,), c in entry.terms()) for entry in row] for row in rows]
    found = _in_doubles(entries, modulus) or _in_balls(entries, modulus)
    return [fmpz_poly(own) for own in found] if found and any(found[-1]) else None

"""The optima beside the best linear codes: `python proofs/data/against_linear.py` prints the table in the findings.

A binary [m, k, h] code is a group code with 2^k points in R^m and d^2 = 4h / m. A ternary one has 3^k points in R^2m
and d^2 = 3h / m. A shorter code fits too, and a subcode keeps the distance. linear-codes.csv has the best known codes
with h >= 3, from A. E. Brouwer's tables as the GAP package GUAVA has them.
"""

import csv
from fractions import Fraction
from pathlib import Path

SIZES = {2**k: (2, k) for k in range(5, 9)} | {3**k: (3, k) for k in (3, 4)}
DIMS = range(8, 25)


def rows_of(name: str) -> list[dict[str, str]]:
    with open(Path(__file__).with_name(name), encoding="utf-8") as file:
        return list(csv.DictReader(file))


def best_linear(points: int, dim: int) -> Fraction:
    """d^2, of a listed code, the code with one parity check, or the whole space."""
    q, k = SIZES[points]
    listed = [tuple(map(int, row.values())) for row in rows_of("linear-codes.csv")]
    codes = [(k, 1), (k + 1, 2), *((m, h) for field, m, size, h in listed if field == q and size >= k)]
    return max((Fraction((6 - q) * h, m) for m, h in codes if m * (q - 1) <= dim), default=Fraction(0))


def table() -> str:
    """Each cell has the optimum's d^2, and after it the linear code's where that is smaller."""
    optima = {(int(row["points"]), int(row["dim"])): Fraction(row["distance"]) ** 2 for row in rows_of("atlas.csv")}

    def cell(points: int, dim: int) -> str:
        if (points, dim) not in optima:
            return ""
        optimum, linear = optima[points, dim], best_linear(points, dim)
        return f"**{float(optimum):.4f}** > {linear}" if optimum > linear + Fraction(1, 10**9) else str(linear)

    sizes = sorted(SIZES)
    lines = [f"| n | {' | '.join(f'M = {points}' for points in sizes)} |", "| --- " * (len(sizes) + 1) + "|"]
    return "\n".join([*lines, *(f"| {dim} | {' | '.join(cell(points, dim) for points in sizes)} |" for dim in DIMS)])


if __name__ == "__main__":
    print(table())

"""The winners of the heuristic's long races, as data for every search: `python proofs/data/found.py`.

It runs the race at effort 1 and seed 0 for many sizes, and keeps its winners in build/races.csv. So a run that is
interrupted goes on where it stopped. Those that beat every other design go into exactcg/prover/textbook/found.csv.
"""

import csv
import io
from pathlib import Path

from exactcg.checker.sweep.candidates import Problem
from exactcg.files import write_text
from exactcg.prover.heuristic.race import race
from exactcg.prover.running.settings import Settings
from exactcg.prover.textbook import found, shelf

RACES = Path(__file__).parents[2] / "build" / "races.csv"
COLUMNS = ("dim", "points", "squared_distance", "modulus", "signs", "generators")
BINARY_DIMS, TERNARY_DIMS, MOST_POINTS = (*range(10, 33), 40, 48), range(10, 33, 2), 2**21
Row = dict[str, str]


def all_sizes() -> list[tuple[int, int]]:
    """Dimensions and numbers of points: powers of 2 and of 3, and the sizes of the best linear codes."""
    sizes = {(dim, 2**k) for dim in BINARY_DIMS for k in range(5, dim + 5)}
    sizes |= {(dim, 3**k) for dim in TERNARY_DIMS for k in range(4, dim // 2 + 3)}
    with Path(__file__).with_name("linear-codes.csv").open(encoding="utf-8") as file:
        sizes |= {((q - 1) * n, q**k) for q, n, k, _ in (map(int, row.values()) for row in csv.DictReader(file))}
    return sorted((dim, points) for dim, points in sizes if dim >= BINARY_DIMS[0] and 2 * dim < points <= MOST_POINTS)


def save(path: Path, rows: list[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(sorted(rows, key=lambda row: (int(row["dim"]), int(row["points"]))))
    write_text(path, text.getvalue())


def winner(dim: int, points: int) -> Row:
    best = race(Problem(points, dim, "all"), Settings(), 1, 0, 2 * (1 - 2e-12))[0]
    generators = ";".join(" ".join(map(str, row)) for row in best.group.generators)
    cells = dim, points, f"{best.value:.13f}", best.group.modulus, best.group.signs, generators
    return dict(zip(COLUMNS, map(str, cells), strict=True))


def complete(path: Path, sizes: list[tuple[int, int]]) -> list[Row]:
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []
    done = {(int(row["dim"]), int(row["points"])) for row in rows}
    for size in sizes:
        if size not in done:
            rows.append(winner(*size))
            save(path, rows)
    return rows


def needed(rows: list[Row]) -> list[Row]:
    """Those that no built design and no earlier row does as well as, in each of their families."""
    kept: list[Row] = []
    for row in sorted(rows, key=lambda row: (int(row["dim"]), -int(row["points"]))):
        own = found.design_in(row)
        built = [each for each in shelf.with_points(Problem(own.points, own.dim, "all")) if not each.is_at_best]
        rivals = [*built, *(found.design_in(each) for each in kept if int(each["points"]) % own.points == 0)]
        if not any(
            each.square > own.square * (1 - shelf.TIE) and {*own.families} <= {*each.families} for each in rivals
        ):
            kept.append(row)
    return kept


if __name__ == "__main__":
    RACES.parent.mkdir(exist_ok=True)
    save(found.TABLE, needed(complete(RACES, all_sizes())))

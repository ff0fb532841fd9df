"""Our codes against the best linear codes, and our layers against Hopf foliations (docs/reference/textbook.md).

    python -m benchmarks.textbook [--results FILE] [--workers W]

It asks the questions that the file of results lacks, and saves it after each. So a run that is interrupted goes on
where it stopped. Each question gets one core, and its time is that core's.
"""

import argparse
import csv
import io
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import exactcg
from exactcg.files import write_text
from exactcg.prover.largest.guess import work_of_all_tries
from exactcg.prover.running.settings import Settings
from exactcg.prover.searching import answer

DATA = Path(__file__).parent.parent / "proofs" / "data"
SPARE_BUDGET = 6e7  # Beside the tries. It buys the default budget's code, but no long proof that none is larger.
CLEARLY = 1 + Fraction(1, 10**9)
VERDICTS = ("beaten", "met", "missed")


class Question(NamedTuple):
    """The reference has so many points at this squared distance. `given` is the one of the two that we are told."""

    reference: str
    given: str
    dim: int
    points: int
    square: Fraction


Results = dict[Question, dict[str, str]]


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []


def questions() -> list[Question]:
    asked = [
        Question("Hopf", "distance", int(row["dim"]), int(row["points"]), Fraction(row["distance"]) ** 2)
        for row in _rows(DATA / "hopf.csv")
    ]
    for q, n, k, h in (map(int, row.values()) for row in _rows(DATA / "linear-codes.csv")):
        size = (q - 1) * n, q**k, Fraction((6 - q) * h, n)
        asked += [Question(f"[{n} {k} {h}]_{q}", given, *size) for given in ("points", "distance")]
    return asked


def _most_points(question: Question) -> int:
    distance = f"sqrt({question.square})"
    if question.reference == "Hopf":
        return exactcg.layers(distance, question.dim, jobs=1).points
    budget = work_of_all_tries(question.dim) + SPARE_BUDGET
    try:
        return exactcg.search(distance=distance, dim=question.dim, budget=budget, jobs=1).points
    except exactcg.BudgetError as error:
        return error.proved.points if isinstance(error.proved, exactcg.Result) else 0


def ask(question: Question) -> dict[str, str]:
    """Our count or our d^2, how it compares in exact arithmetic, and the seconds."""
    start = time.process_time()
    if question.given == "points":
        code = answer(question.points, question.dim, "all", Settings(jobs=1), method="heuristic")
        ours = f"{float(code.distance) ** 2:.9f}"
        reaches, passes = (code.side_of(question.square * factor) == 1 for factor in (1, CLEARLY))
    else:
        ours = str(points := _most_points(question))
        reaches, passes = points >= question.points, points > question.points
    verdict = "beaten" if passes else "met" if reaches else "missed"
    return {"ours": ours, "verdict": verdict, "seconds": f"{time.process_time() - start:.1f}"}


def read(path: Path) -> Results:
    return {
        Question(row["reference"], row["given"], int(row["dim"]), int(row["points"]), Fraction(row["square"])): row
        for row in _rows(path)
    }


def _warm_up() -> None:
    exactcg.search(5000, 16, method="heuristic", effort=0.02, jobs=1)


def complete(path: Path, asked: list[Question], workers: int) -> Results:
    results = read(path)
    with ProcessPoolExecutor(workers, initializer=_warm_up) as pool:
        waiting = {pool.submit(ask, question): question for question in asked if question not in results}
        try:
            for future in as_completed(waiting):
                question = waiting[future]
                results[question] = {name: str(cell) for name, cell in question._asdict().items()} | future.result()
                text = io.StringIO()
                writer = csv.DictWriter(text, results[question], lineterminator="\n")
                writer.writeheader()
                writer.writerows(results[each] for each in sorted(results, key=lambda each: (*each[2:], *each[:2])))
                write_text(path, text.getvalue())
        finally:
            pool.shutdown(cancel_futures=True)
    return results


def _kind(question: Question) -> str:
    if question.reference == "Hopf":
        return "Hopf foliations"
    field = "binary" if question.reference.endswith("2") else "ternary"
    return f"{field}, {'up to' if question.dim <= 32 else 'past'} R^32"


def totals(results: Results) -> str:
    lines = [f"| reference | given | {' | '.join(VERDICTS)} | median seconds | most |", "| --- " * 7 + "|"]
    for kind, given in sorted({(_kind(question), question.given) for question in results}):
        rows = [row for question, row in results.items() if (_kind(question), question.given) == (kind, given)]
        counts, seconds = Counter(row["verdict"] for row in rows), sorted(float(row["seconds"]) for row in rows)
        cells = kind, given, *(counts[verdict] for verdict in VERDICTS), seconds[len(rows) // 2], seconds[-1]
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--results", type=Path, default=DATA / "textbook.csv", metavar="FILE")
    parser.add_argument("--workers", type=int, default=2, metavar="W")
    arguments = parser.parse_args()
    results = complete(arguments.results, questions(), arguments.workers)
    print(totals(results))
    for question, row in results.items():
        if row["verdict"] == "missed":
            print(f"missed: {question.reference} in R^{question.dim}, given the {question.given}: {row['ours']}")


if __name__ == "__main__":
    main()

"""The sweep against the other two proofs, on the atlas's consecutive rows: `make cross-check`.

Frames take every row in R^4 to R^9, and the sieve a seeded sample of those that are quick to sweep. They must find the
sweep's exact value, codes and ties. The rows that agree are noted in build/cross-check.txt, so that a second run goes
on where the first stopped. An argument, `frames` or `sieve`, runs that part alone.
"""

import csv
import random
import sys
from collections import Counter
from pathlib import Path

from exactcg.checker.frames.scope import framed_splits
from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.frames.descent import Descent
from exactcg.prover.frames.finalists import settle_frames
from exactcg.prover.optimum import prove_optimum
from exactcg.prover.running.estimates import FRAME_DIMS, UNITS_A_SECOND, sweep_work
from exactcg.prover.running.settings import Settings
from exactcg.prover.sweep.finalists import settle
from exactcg.prover.sweep.passes import sweep
from exactcg.prover.sweep.screen import SEARCH_MARGIN, Screen, case_level

ROOT = Path(__file__).parents[2]
CONSECUTIVE_ROWS = 6378  # The later rows are powers of 2 and of 10, mostly beyond the sweep.
SAMPLE = 25  # Rows of each dimension.
DONE = ROOT / "build" / "cross-check.txt"


def by_frames(problem: Problem, distance: float) -> str:
    """Raises unless the proofs agree. Both start just under the atlas's figure. Says whether any split had frames."""
    under, settings = (distance * (1 - 1e-9)) ** 2, Settings()
    screen = Screen(under, SEARCH_MARGIN, rising=True)
    ledger = sweep(problem, screen, settings)
    _, swept = settle(ledger, screen.best, settings)
    descent = Descent(problem, settings, resumable=False)
    account = descent.find(case_level(problem, under))
    _, framed = settle_frames(account, descent)
    if any(swept[key] != framed[key] for key in ("value", "codes", "ties")):
        raise SystemExit(f"{problem}: the proofs disagree")
    return "frames" if framed_splits(account.frames.scope) else "sweep only"


def by_sieve(problem: Problem, distance: float) -> str:
    """Raises unless the two write one certificate, which has the atlas's figure."""
    sifted, swept = prove_optimum(problem, Settings(proof="sieve")), prove_optimum(problem, Settings(proof="sweep"))
    if (sifted.statement, sifted.proof) != (swept.statement, swept.proof) or abs(
        float(swept.distance) - distance
    ) > 1e-12:
        raise SystemExit(f"{problem}: the proofs disagree")
    return "sieve"


def main() -> None:
    DONE.parent.mkdir(exist_ok=True)
    DONE.touch()
    done = {(line.endswith("sieve"), *map(int, line.split(",")[:2])) for line in DONE.read_text().splitlines()}
    rows = list(csv.DictReader((ROOT / "proofs" / "data" / "atlas.csv").read_text().splitlines()))[:CONSECUTIVE_ROWS]
    atlas = {Problem(int(row["points"]), int(row["dim"]), "all"): float(row["distance"]) for row in rows}
    chosen: dict[str, list[Problem]] = {"sieve": [], "frames": [each for each in atlas if each.dim in FRAME_DIMS]}
    for dim in sorted({problem.dim for problem in atlas}):
        quick = [problem for problem in atlas if problem.dim == dim and sweep_work(problem) <= UNITS_A_SECOND]
        chosen["sieve"] += random.Random(0).sample(quick, min(len(quick), SAMPLE))
    for name in sys.argv[1:] or chosen:
        for problem in chosen[name]:
            if (name == "sieve", problem.dim, problem.points) not in done:
                outcome = (by_sieve if name == "sieve" else by_frames)(problem, atlas[problem])
                with DONE.open("a") as file:
                    print(problem.dim, problem.points, outcome, sep=",", file=file)
    outcomes = Counter(line.split(",")[2] for line in DONE.read_text().splitlines())
    print("The rows that agree:", ", ".join(f"{name} {count}" for name, count in outcomes.items()))


if __name__ == "__main__":
    main()

"""Both proofs on the atlas's consecutive rows in R^4 to R^9: `make cross-check`.

They must find the same exact value, the same codes and the same ties. Each starts just under the atlas's figure.
The rows that agree are noted in build/cross-check.txt, so that a second run goes on where the first stopped.
"""

import csv
from pathlib import Path

from exactcg.checker.frames.scope import framed_splits
from exactcg.checker.sweep.candidates import Problem
from exactcg.prover.frames.descent import Descent, case_level
from exactcg.prover.frames.finalists import settle_frames
from exactcg.prover.running.estimates import FRAME_DIMS
from exactcg.prover.running.settings import Settings
from exactcg.prover.sweep.finalists import settle
from exactcg.prover.sweep.passes import sweep
from exactcg.prover.sweep.screen import SEARCH_MARGIN, Screen

ROOT = Path(__file__).parents[2]
CONSECUTIVE_ROWS = 5366  # The later rows are powers of 2 and of 10, mostly beyond the sweep.
DONE = ROOT / "build" / "cross-check.txt"


def compare(problem: Problem, distance: float) -> str:
    """Raises unless the proofs agree. Says whether any split had frames."""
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


def main() -> None:
    DONE.parent.mkdir(exist_ok=True)
    DONE.touch()
    done = {tuple(line.split(",")[:2]) for line in DONE.read_text().splitlines()}
    rows = list(csv.DictReader((ROOT / "proofs" / "data" / "atlas.csv").read_text().splitlines()))
    for row in sorted(rows[:CONSECUTIVE_ROWS], key=lambda row: row["dim"] == "8"):  # R^8 takes most of the time.
        problem = Problem(int(row["points"]), int(row["dim"]), "all")
        if problem.dim in FRAME_DIMS and (row["dim"], row["points"]) not in done:
            outcome = compare(problem, float(row["distance"]))
            with DONE.open("a") as file:
                print(problem.dim, problem.points, outcome, sep=",", file=file)
    lines = DONE.read_text().splitlines()
    print(
        f"The proofs agree on {len(lines)} rows; {sum(line.endswith('frames') for line in lines)} of them have frames."
    )


if __name__ == "__main__":
    main()

"""Seek linear codes, and add those that are new to the file of seeds.

The seeds and the progress are saved as it goes, so a run that is interrupted goes on where it stopped.
"""

import argparse
import json
from pathlib import Path
from tempfile import TemporaryDirectory

from exactcg.files import write_text
from exactcg.prover.linear.seeds import SEEDS

from .replay import not_found_again
from .stages import STAGES, missing
from .store import Store, line


def hunt(store: Store, progress: Path, stages: list[str]) -> None:
    """`progress` holds the number of finished trials of each stage."""
    done = json.loads(progress.read_text(encoding="utf-8")) if progress.exists() else {}
    for name in stages:
        propose, trials = STAGES[name]
        for count in range(done.get(name, 0), len(trials)):
            for seed in propose(store, trials[count]):
                store.offer(seed)
            done[name] = count + 1
            write_text(progress, json.dumps(done))
        print(f"{name}: {len(store.seeds)} seeds, and {len(missing(store))} rows of the reference open", flush=True)
    store.prune()


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs.data.hunt", description=__doc__)
    parser.add_argument("--stages", nargs="+", choices=STAGES, default=list(STAGES), help="default: all, in this order")
    parser.add_argument("--seeds", type=Path, default=SEEDS, help="default: the package's")
    parser.add_argument("--progress", type=Path, default=Path("build/hunt.json"), help="default: %(default)s")
    parser.add_argument("--replay", action="store_true", help="add nothing, but find each seed again")
    options = parser.parse_args()
    store = Store(options.seeds)
    if options.replay:
        with TemporaryDirectory() as folder:
            lost = not_found_again(store, Store(Path(folder, "seeds.csv")))
        print(
            *map(line, lost), f"{len(store.seeds) - len(lost)} of {len(store.seeds)} seeds were found again", sep="\n"
        )
        return 1 if lost else 0
    options.progress.parent.mkdir(parents=True, exist_ok=True)
    hunt(store, options.progress, options.stages)
    return 0


if __name__ == "__main__":
    raise SystemExit(main())

"""Find a seed again, from the name of its search and the number of its trial."""

from collections.abc import Iterator

from exactcg.prover.linear.seeds import Seed

from .stages import STAGES
from .store import Store, binary_length
from .symmetric import symmetric


def _symmetric_again(seed: Seed) -> Iterator[Seed]:
    """The search may have been asked for a smaller dimension than it reached."""
    length = binary_length(seed) if seed.q == 4 else seed.length
    for dimension in range(seed.dimension, 0, -1):
        yield from symmetric(seed.q, length, dimension, seed.distance, seed.trial, mixed=seed.search == "mixed")


def not_found_again(store: Store, scratch: Store) -> list[Seed]:
    """`scratch` is empty. The stages that have no luck, or little, fill it, in their order."""
    found: set[Seed] = set()
    for name, (propose, trials) in STAGES.items():
        if any(seed.search == name for seed in store.seeds):
            for trial in trials:
                for seed in propose(store if name == "lengthened" else scratch, trial):
                    found.add(seed)
                    scratch.offer(seed)
    return [seed for seed in store.seeds if seed not in found and seed not in _symmetric_again(seed)]

"""What is sought, and in which order. A stage is a list of trials, and each trial proposes seeds."""

import csv
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from exactcg.prover.linear.closure import LONGEST
from exactcg.prover.linear.seeds import Seed

from .cyclic import cyclic, nested
from .duals import shortened
from .lengthening import lengthened
from .lifted import lifted
from .quadratic import quadratic
from .store import Store, most_bits
from .symmetric import symmetric

REFERENCE = Path(__file__).parent.with_name("linear-codes.csv")
TABULATED = {2: 48, 3: 20}
# In odd length a ternary constacyclic code is a cyclic one with other signs.
CYCLES = [*((2, n) for n in range(3, 65)), *((3, c) for n in range(3, 33) for c in ((n,) if n % 2 else (n, -n)))]
Parameters = tuple[int, int, int, int]  # q, length, dimension and distance.


def missing(store: Store) -> list[Parameters]:
    """The rows of the reference that the seeds do not give."""
    rows = (map(int, row) for row in csv.reader(REFERENCE.read_text(encoding="utf-8").splitlines()[1:]))
    return [(q, n, k, h) for q, n, k, h in rows if store.distance(q, n, k) < h]


def _reference(store: Store, trial: int) -> Iterator[Seed]:
    """A binary code of odd distance is sought by its extension."""
    wanted = {(q, n + 1, k, h + 1) if q == 2 and h % 2 else (q, n, k, h) for q, n, k, h in missing(store)}
    for q, n, k, h in sorted(wanted, reverse=True):
        if store.distance(q, n, k) < h:
            yield from symmetric(q, n, k, h, trial)


def _longer(store: Store, trial: int) -> Iterator[Seed]:
    """One more dimension, at each length past the reference."""
    for q, step in ((2, 2), (3, 1)):
        for n in range(LONGEST[q], TABULATED[q], -1):
            for h in range(6, store.distance(q, n, 4) + 1, step):
                yield from symmetric(q, n, store.largest(q, n, h) + 1, h, trial)


def _ties(store: Store, trial: int) -> Iterator[Seed]:
    """Codes over Z4 with the distance of the best binary code of their size."""
    for n in range(LONGEST[2], 4, -2):
        for h in range(3, store.distance(2, n, 2) + 1):
            bits = max(most_bits(store.seeds, n, h, mixed=False), store.largest(2, n, h + 1)) + 1
            if 1 < bits <= store.largest(2, n, h):
                yield from symmetric(4, n, bits, h, trial)


def _wins(store: Store, trial: int) -> Iterator[Seed]:
    """Codes over Z4, with or without signs, that are larger than the reference's binary codes."""
    for n in range(TABULATED[2], 16, -1):
        for h in range(6, store.distance(2, n, 6) + 1, 2):
            bits = max(most_bits(store.seeds, n, h, mixed=True), store.largest(2, n, h)) + 1
            yield from symmetric(4, n, bits, h, trial, mixed=True)


STAGES: dict[str, tuple[Callable[[Store, int], Iterator[Seed]], Sequence[int]]] = {
    "cyclic": (lambda store, i: cyclic(*CYCLES[i]), range(len(CYCLES))),
    "nested": (lambda store, i: nested(*CYCLES[i], store.closures[CYCLES[i][0]]), range(len(CYCLES))),
    "quadratic": (lambda store, trial: quadratic(trial), range(5)),
    "reference": (_reference, range(600)),
    "lengthened": (lambda store, trial: lengthened(store.closures[2].codes[32, 17]), range(1)),
    "longer": (_longer, range(16)),
    "lifted": (lambda store, length: lifted(length), range(3, 32, 2)),
    "shortened": (lambda store, length: shortened(length), (23, 31)),
    "ties": (_ties, range(120)),
    "wins": (_wins, range(600)),
}

"""One pass of the sieve over the groups of a problem, screen and checker together."""

import base64
import logging
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from math import inf

import numpy as np
from flint import fmpq

from ...checker.certificate.schema import Json
from ...checker.errors import BudgetError
from ...checker.sieve.characters import Abelian, Sets
from ...checker.sieve.finalists import supports_of
from ...checker.sieve.ledger import Distinct, SieveLedger, blocks_of
from ...checker.sweep.candidates import Problem
from ...text import structure_text
from ..running.checkpoint import Checkpoint
from ..running.estimates import exact
from ..running.parallel import all_cores, threads
from ..running.passes import Snapshot, Status, drive, runner
from ..running.settings import Settings, describe
from .supplier import SieveScreen
from .values import value_of

LISTING = 1  # Names the order of the groups and of their characters. A checkpoint of another is passed over.
MOST_BYTES = 1 << 28  # For the sets of one size, at two bytes a member and six a set. Up to four times that is in use.


def _packed(sets: Sets) -> list[object]:
    return [sets.shape, base64.b64encode(zlib.compress(sets.T.astype("<i2", order="C").data, 1)).decode()]


def _unpacked(shape: list[int], text: str) -> Sets:
    members = np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i2")
    return members.reshape(shape[::-1]).T.astype(np.int16, order="C")


def _snapshot(ledger: SieveLedger) -> Snapshot:
    counts = {"listing": LISTING, "level": str(ledger.level), "done": ledger.done, "candidates": ledger.candidates}
    return partial(_state, counts, ledger.waiting, ledger.grown.sets, list(ledger.finalists))


def _state(counts: Json, waiting: Sets, grown: Sets, finalists: list[tuple[Abelian, Sets]]) -> Json:
    packed = [[group, _packed(sets)] for group, sets in finalists]
    return counts | {"waiting": _packed(waiting), "grown": _packed(grown), "finalists": packed}


def resumed(problem: Problem, checkpoint: Checkpoint | None) -> SieveLedger | None:
    state = checkpoint.load() if checkpoint else None
    if not state or state["listing"] != LISTING:
        return None
    waiting = _unpacked(*state["waiting"])
    grown = Distinct(waiting.shape[1] + 1)
    grown.add(_unpacked(*state["grown"]))
    finalists = [(Abelian(tuple(orders), lines), _unpacked(*sets)) for (orders, lines), sets in state["finalists"]]
    logging.getLogger("exactcg").warning("Resuming %s after %s sets.", describe(problem), f"{state['candidates']:,}")
    return SieveLedger(problem, fmpq(state["level"]), state["done"], waiting, grown, finalists, state["candidates"])


def best_of(ledger: SieveLedger) -> float:
    return max(map(value_of, supports_of(ledger)), default=0.0)


def sift(
    ledger: SieveLedger,
    settings: Settings,
    checkpoint: Checkpoint | None = None,
    *,
    level_for: Callable[[float], float] | None = None,
    enough: float = inf,
) -> None:
    """Go on until the ledger is complete, or a finalist's d^2 passes `enough`.

    After each group, the level rises to `level_for` the best d^2 so far.
    """
    screen, problem = SieveScreen(), ledger.problem

    def one_size() -> Iterator[tuple[Status, Snapshot]]:
        group, (total, size) = ledger.groups[ledger.done], ledger.waiting.shape
        name = f"{structure_text(group.orders[::-1])} ({ledger.done + 1} of {len(ledger.groups)})"
        is_shared = len(blocks_of(group, ledger.waiting)) > 1

        def status() -> tuple[str, int, int]:
            return f"{describe(problem)}, {name}, sets of {size}", total - len(ledger.waiting), total

        for _ in ledger.sweep(screen, run if is_shared else map):
            if len(ledger.grown.sets) * (2 * size + 8) > MOST_BYTES:
                raise BudgetError(
                    f"{describe(problem)} leaves more sets open than the sieve holds, whatever the --budget"
                )
            yield status, _snapshot(ledger)

    def steps() -> Iterator[tuple[Status, Snapshot]]:
        while not ledger.complete:
            done = ledger.done
            while ledger.done == done:
                yield from one_size()
            if (best := best_of(ledger)) > enough:
                return
            if level_for and exact(level_for(best)) > ledger.level:
                ledger.retry(exact(level_for(best)), screen)

    # There are many short passes, and new threads would not be spread over the cores in time.
    with nullcontext(runner(settings)) if settings.scheduler else threads(settings.jobs or all_cores()) as run:
        drive(steps(), settings, checkpoint)

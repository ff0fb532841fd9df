"""One pass over all candidates, screen and checker together."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from math import inf

import numpy as np

from ...checker.sweep.blocks import plan
from ...checker.sweep.candidates import Problem, Split
from ...checker.sweep.ledger import Ledger
from ..running.checkpoint import Checkpoint, ledger_from, ledger_state
from ..running.estimates import estimate_candidates
from ..running.parallel import all_cores
from ..running.passes import Snapshot, Status, drive, runner
from ..running.settings import Settings, describe
from .screen import Screen

SMALL_SEARCH = 30_000


def jobs_for(problem: Problem, settings: Settings, split: Split | None = None) -> int:
    return 1 if estimate_candidates(problem, split) < SMALL_SEARCH else settings.jobs or all_cores()


def sweep(
    problem: Problem,
    screen: Screen,
    settings: Settings,
    checkpoint: Checkpoint | None = None,
    most_open: float = inf,
    split: Split | None = None,
) -> Ledger:
    """A ledger, complete unless more than `most_open` are left open. It holds only what the checker has checked."""
    np.empty(30 << 20, np.uint8)  # Having freed this, glibc reuses the blocks' memory and stops mapping it afresh.
    ledger = Ledger(problem, split=split)
    if checkpoint and (state := checkpoint.load()):
        ledger, screen.best = replace(ledger_from(problem, state), split=split), max(screen.best, state["best"])
        logging.getLogger("exactcg").warning(
            "Resuming %s after %s candidates.", describe(problem), f"{ledger.candidates:,}"
        )

    total = cache(lambda: sum(1 for _ in plan(problem, split)))

    def status() -> tuple[str, int, int]:
        return describe(problem), ledger.blocks, total()

    def steps() -> Iterator[tuple[Status, Snapshot]]:
        retry_at = 0
        for _ in ledger.sweep(screen, runner(settings, jobs_for(problem, settings, split))):
            if ledger.left_open > most_open:
                return
            if screen.rising and ledger.left_open > retry_at:  # This also brings the workers' best home.
                ledger.retry(screen)
                retry_at = ledger.left_open * 5 // 4
            yield status, partial(ledger_state, replace(ledger, open=list(ledger.open)), screen.best)

    drive(steps(), settings, checkpoint)
    return ledger

"""One pass over all candidates, screen and checker together, with progress and checkpoints."""

import logging
from dataclasses import replace
from functools import partial
from math import inf
from time import monotonic
from typing import Any

import numpy as np

from ...checker.blocks import plan
from ...checker.candidates import Problem
from ...checker.code import Value
from ...checker.ledger import Ledger
from ..exact.decimals import as_float
from ..running.budget import check_budget, estimate_candidates
from ..running.checkpoint import Checkpoint, ledger_from, ledger_state
from ..running.parallel import all_cores, cluster_map, thread_map
from ..running.settings import Settings, describe
from .screen import Screen

CHECKPOINT_SECONDS, QUIET_SECONDS, SMALL_SEARCH = 10.0, 0.5, 30_000


def jobs_for(problem: Problem, settings: Settings) -> int:
    return 1 if estimate_candidates(problem) < SMALL_SEARCH else settings.jobs or all_cores()


def sweep(
    problem: Problem, screen: Screen, settings: Settings, checkpoint: Checkpoint | None = None, most_open: float = inf
) -> Ledger:
    """A ledger, complete unless more than `most_open` are left open. It holds only what the checker has checked."""
    np.empty(30 << 20, np.uint8)  # Having freed this, glibc reuses the blocks' memory and stops mapping it afresh.
    ledger = Ledger(problem)
    if checkpoint and (state := checkpoint.load()):
        ledger, screen.best = ledger_from(problem, state), max(screen.best, state["best"])
        logging.getLogger("exactcg").warning(
            "Resuming %s after %s candidates.", describe(problem), f"{ledger.candidates:,}"
        )
    run = partial(thread_map, jobs=jobs_for(problem, settings))
    if settings.scheduler:
        run = partial(cluster_map, scheduler=settings.scheduler)
    started = saved = monotonic()
    total, retry_at, snapshot = 0, 0, None
    try:
        for _ in ledger.sweep(screen, run):
            if ledger.left_open > most_open:
                break
            if screen.rising and ledger.left_open > retry_at:  # This also brings the workers' best home.
                ledger.retry(screen)
                retry_at = ledger.left_open * 5 // 4
            # An interrupt can strike inside the ledger's own updates, so only a copy made here is ever saved.
            snapshot = replace(ledger, open=list(ledger.open))
            if checkpoint and monotonic() - saved > CHECKPOINT_SECONDS:
                if not checkpoint.save(ledger_state(snapshot, screen.best)):
                    checkpoint = None
                saved = monotonic()
            if settings.progress and monotonic() - started > QUIET_SECONDS:
                total = total or sum(1 for _ in plan(problem))
                settings.progress(describe(problem), ledger.blocks, total)
    except KeyboardInterrupt:
        if checkpoint and snapshot:
            checkpoint.save(ledger_state(snapshot, screen.best))
        raise
    return ledger


def sweep_again(problem: Problem, value: Value, cases: int, **running: Any) -> Ledger:
    """The sweep behind a streamed certificate, from the start and with no checkpoint."""
    settings = Settings(**running)
    check_budget(problem, settings.budget)
    return sweep(problem, Screen(as_float(value.reals, value.low, value.scale)), settings, most_open=cases)

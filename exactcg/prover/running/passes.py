"""Driving a ledger through its blocks: on threads or a cluster, with progress and checkpoints."""

from collections.abc import Callable, Iterable
from functools import partial
from time import monotonic

from ...checker.certificate.schema import Json
from ...checker.sweep.ledger import Run
from .checkpoint import Checkpoint
from .parallel import all_cores, cluster_map, thread_map
from .settings import Settings

CHECKPOINT_SECONDS, QUIET_SECONDS = 10.0, 0.5
SAVING_SHARE = 20  # Large checkpoints are made less often, so that they take one part in so many of the time.
Status = Callable[[], tuple[str, int, int]]
"""Gives the name of the work in hand, the steps done and the steps in all."""
Snapshot = Callable[[], Json]
"""Gives a checkpoint's state, from a copy of the ledger that was made between two blocks."""


def runner(settings: Settings, jobs: int | None = None) -> Run:
    if settings.scheduler:
        return partial(cluster_map, scheduler=settings.scheduler)
    return partial(thread_map, jobs=jobs or settings.jobs or all_cores())


def drive(steps: Iterable[tuple[Status, Snapshot]], settings: Settings, checkpoint: Checkpoint | None) -> None:
    """Go through the steps.

    An interrupt can strike inside the ledger's own updates, so only a snapshot is ever saved.
    """
    started = saved = monotonic()
    saving, snapshot = 0.0, None
    try:
        for status, snapshot in steps:
            if checkpoint and monotonic() - saved > max(CHECKPOINT_SECONDS, SAVING_SHARE * saving):
                began = monotonic()
                if not checkpoint.save(snapshot()):
                    checkpoint = None
                saved = monotonic()
                saving = saved - began
            if settings.progress and monotonic() - started > QUIET_SECONDS:
                settings.progress(*status())
    except KeyboardInterrupt:
        if checkpoint and snapshot:
            checkpoint.save(snapshot())
        raise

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
Snapshot = Callable[[], Json]
"""Gives a checkpoint's state, from a copy of the ledger that was made between two blocks."""


def runner(settings: Settings, jobs: int | None = None) -> Run:
    if settings.scheduler:
        return partial(cluster_map, scheduler=settings.scheduler)
    return partial(thread_map, jobs=jobs or settings.jobs or all_cores())


def drive(
    steps: Iterable[tuple[int, Snapshot]],
    count_blocks: Callable[[], int],
    label: str,
    settings: Settings,
    checkpoint: Checkpoint | None,
) -> None:
    """Go through the steps, each of which gives the number of blocks done.

    An interrupt can strike inside the ledger's own updates, so only a snapshot is ever saved.
    """
    started = saved = monotonic()
    total, done, snapshot = 0, 0, None
    try:
        for done, snapshot in steps:
            if checkpoint and monotonic() - saved > CHECKPOINT_SECONDS:
                if not checkpoint.save(snapshot()):
                    checkpoint = None
                saved = monotonic()
            if settings.progress and monotonic() - started > QUIET_SECONDS:
                total = total or count_blocks()
                settings.progress(label, done, total)
    except KeyboardInterrupt:
        if checkpoint and snapshot:
            checkpoint.save(snapshot())
        raise

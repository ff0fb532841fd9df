"""One pass over the frames of a scope, screen and checker together."""

import logging
from collections.abc import Iterator
from functools import cache, partial

from ...checker.certificate.schema import Json
from ...checker.frames.ledger import FrameLedger
from ...checker.frames.listing import plan
from ...checker.frames.scope import Scope
from ...checker.frames.witnesses import OneGroup
from ..running.checkpoint import Checkpoint
from ..running.passes import Snapshot, Status, drive, runner
from ..running.settings import Settings
from .supplier import FrameScreen, require_compiler_for

LISTING = 1  # Names the way that frames are cut into blocks. A checkpoint of another way is passed over.


def _state(threshold: str, blocks: int, frames: int, still_open: list[OneGroup], best: float) -> Json:
    counts = {"blocks": blocks, "frames": frames}
    return {"listing": LISTING, "threshold": threshold, **counts, "open": still_open, "best": best}


def saved_state(checkpoint: Checkpoint | None) -> Json | None:
    state = checkpoint.load() if checkpoint else None
    return state if state and state["listing"] == LISTING else None


def list_frames(
    scope: Scope, screen: FrameScreen, settings: Settings, label: str, checkpoint: Checkpoint | None = None
) -> FrameLedger:
    """A complete ledger. A checkpoint must be named for the scope; it is resumed if it has the same threshold."""
    require_compiler_for(scope)
    ledger, threshold = FrameLedger(scope), str(scope.threshold)
    state = saved_state(checkpoint)
    if state and state["threshold"] == threshold:
        ledger = FrameLedger(scope, state["blocks"], state["frames"], [OneGroup(*group) for group in state["open"]])
        screen.best = max(screen.best, state["best"])
        logging.getLogger("exactcg").warning("Resuming %s after %s frames.", label, f"{ledger.frames:,}")

    total = cache(lambda: sum(1 for _ in plan(scope)))

    def status() -> tuple[str, int, int]:
        return label, ledger.blocks, total()

    def steps() -> Iterator[tuple[Status, Snapshot]]:
        for _ in ledger.sweep(screen, runner(settings)):
            yield status, partial(_state, threshold, ledger.blocks, ledger.frames, [*ledger.open], screen.best)

    drive(steps(), settings, checkpoint)
    return ledger

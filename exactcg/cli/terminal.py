"""What the commands show: tables and a progress bar on a terminal, plain text in a pipe."""

import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from time import monotonic
from typing import Any, NamedTuple

from ..text import printable

STYLES = {"certified": "green", "refuted": "bold red", "undecided": "yellow"}
BAR_AFTER_SECONDS, LINE_EVERY_SECONDS, TICK_SECONDS = 1.0, 10.0, 0.5


def complain(message: str) -> None:
    print(printable(message), file=sys.stderr)


class _Step(NamedTuple):
    """How far a piece of work has come."""

    since: float
    done_at_first: int
    done: int
    total: int
    left: str


class _Meter:
    """Silent on short work. Each piece of work has a bar, or in a pipe a line now and then."""

    def __init__(self) -> None:
        self.started = self.spoke = monotonic()
        self.steps: dict[str, _Step] = {}
        self.tasks: dict[str, Any] = {}
        self.bars: Any = None
        self.lock = threading.RLock()

    def __call__(self, work: str, done: int, total: int) -> None:
        now = monotonic()
        with self.lock:
            since, before = self.steps.get(work, (now, done))[:2]
            seconds = round((now - since) / (done - before) * (total - done)) if done > before else None
            self.steps[work] = _Step(since, before, done, total, "?" if seconds is None else str(timedelta(0, seconds)))
            if done < total:
                return self.show()
            del self.steps[work]
            if work in self.tasks:
                self.bars.remove_task(self.tasks.pop(work))

    def show(self) -> None:
        now = monotonic()
        with self.lock:
            if sys.stderr.isatty():
                for work, step in self.steps.items():
                    if now - self.started > BAR_AFTER_SECONDS and now - step.since > BAR_AFTER_SECONDS / 4:
                        self._draw(work, step.done, step.total, f"{step.left} left")
            elif self.steps and now - self.spoke > LINE_EVERY_SECONDS:
                self.spoke = now
                lines = (f"{work}: {step.done / step.total:.0%}, {step.left} left" for work, step in self.steps.items())
                complain("; ".join(lines))

    def _draw(self, work: str, done: int, total: int, left: str) -> None:
        if self.bars is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn

            columns = "{task.description}", BarColumn(), TaskProgressColumn(), "{task.fields[left]}"
            self.bars = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self.bars.start()
        if work not in self.tasks:
            self.tasks[work] = self.bars.add_task(work, total=total, left=left)
        self.bars.update(self.tasks[work], completed=done, left=left)


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """The meter is also shown by the clock, since one step of the work can be long."""
    meter, ended = _Meter(), threading.Event()

    def tick() -> None:
        with suppress(OSError):  # Standard error may have been closed.
            while not ended.wait(TICK_SECONDS):
                meter.show()

    (clock := threading.Thread(target=tick, daemon=True)).start()
    try:
        yield meter
    finally:
        ended.set()
        clock.join()
        if meter.bars:
            meter.bars.stop()


def grid(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    cells = [[printable(cell) for cell in row] for row in rows]
    if not sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(columns, *cells, strict=True)]
        return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in [columns, *cells])
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    console, table = Console(), Table(*(Column(name, overflow="fold") for name in columns), box=box.SIMPLE_HEAD)
    for row in cells:
        table.add_row(*(Text(cell, STYLES.get(cell, "")) for cell in row))
    with console.capture() as captured:
        console.print(table)
    return captured.get()
